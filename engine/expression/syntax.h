#pragma once

#include <stdexcept>
#include <string>
#include <string_view>
#include <vector>

namespace tausmith {

/// A fault in typed text. The message is a sentence that does not name the field.
class ExpressionError : public std::runtime_error {
public:
    ExpressionError(const std::string& message, std::size_t offset) : std::runtime_error(message), offset_(offset) {}
    /// Of the faulty character, in bytes.
    [[nodiscard]] std::size_t offset() const { return offset_; }

private:
    std::size_t offset_;
};

/// An expression in MATLAB's syntax. Round brackets and unary plus leave no node.
struct Syntax {
    enum class Kind {
        Number,
        Name,
        Call,      ///< `name` of the children.
        Negate,    ///< One child.
        Transpose, ///< One child.
        Add,       ///< Two children, as have the next five.
        Subtract,
        Multiply,
        Divide,
        LeftDivide,
        Power,
        Range,  ///< first:last or first:step:last.
        Matrix, ///< Its children are Rows.
        Row,
    };

    Kind kind = Kind::Number;
    double number = 0;
    std::string name;
    std::vector<Syntax> children;
    bool elementwise = false; ///< .* ./ .\ .^
    bool bracketed = false;   ///< It was typed in round brackets.
    std::size_t begin = 0;    ///< Its bytes in the text, its own round brackets included.
    std::size_t end = 0;
    std::size_t at = 0; ///< Of its operator, or of its first character inside the brackets.
};

/// Throws ExpressionError.
[[nodiscard]] Syntax parseExpression(std::string_view text);

/// Whether an expression can use the text as a name: a letter, then letters, digits or underscores.
[[nodiscard]] bool isIdentifier(std::string_view text);

} // namespace tausmith
