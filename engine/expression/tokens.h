#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace tausmith {

struct Token {
    enum class Kind { Number, Name, Symbol, LineBreak, Invalid, End };

    Kind kind = Kind::End;
    char symbol = 0;          ///< One of + - * / \ ^ ' ( ) [ ] , ; : whatever it was typed as.
    bool elementwise = false; ///< A dot came before the symbol.
    bool afterSpace = false;
    double number = 0; ///< Infinite if it is too large or too small for a double.
    std::size_t begin = 0;
    std::size_t end = 0;
};

/// Never fails, and ends with an End. Comments and continuations count as space.
[[nodiscard]] std::vector<Token> tokenise(std::string_view text);

} // namespace tausmith
