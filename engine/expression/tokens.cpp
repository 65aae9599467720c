#include "engine/expression/tokens.h"

#include "engine/expression/syntax.h"

#include <algorithm>
#include <charconv>
#include <limits>

namespace tausmith {
namespace {

constexpr char foreignLetter = 'Z';
constexpr char foreignOther = '?';

/// The ASCII character that a writer of this code point meant. Zero for one that cannot be seen.
char meantCharacter(char32_t point) {
    switch (point) {
    case U'\u2010':
    case U'\u2011':
    case U'\u2012':
    case U'\u2013':
    case U'\u2014':
    case U'\u2212':
    case U'\uFE63':
    case U'\uFF0D':
        return '-';
    case U'\u00B7':
    case U'\u00D7':
    case U'\u2217':
    case U'\u22C5':
        return '*';
    case U'\u00F7':
    case U'\u2044':
    case U'\u2215':
        return '/';
    case U'\u02C6':
        return '^';
    case U'\u2019':
    case U'\u2032':
        return '\'';
    case U'\u00A0':
    case U'\u202F':
    case U'\u205F':
    case U'\u3000':
        return ' ';
    case U'\u2028':
    case U'\u2029':
        return '\n';
    case U'\u200B':
    case U'\u2060':
    case U'\uFEFF':
        return 0;
    default:
        break;
    }
    if (point >= 0x2000 && point <= 0x200A)
        return ' ';
    const bool letter = point == 0xB5 || (point >= 0xC0 && point <= 0x24F) || (point >= 0x386 && point <= 0x52F);
    return letter ? foreignLetter : foreignOther;
}

/// The text with one ASCII character for each code point, and where each began.
struct PlainText {
    std::string characters;
    std::vector<std::size_t> offsets;

    explicit PlainText(std::string_view text) {
        for (std::size_t i = 0; i < text.size();) {
            const std::size_t begin = i;
            const auto lead = static_cast<unsigned char>(text[i++]);
            if (lead < 0x80) {
                add(lead == 0 ? foreignOther : static_cast<char>(lead), begin);
                continue;
            }
            const std::size_t length = lead >= 0xF0 ? 4 : (lead >= 0xE0 ? 3 : 2);
            char32_t point = lead & (0x7FU >> length);
            while (i < text.size() && i - begin < length && (text[i] & 0xC0) == 0x80)
                point = (point << 6) | (text[i++] & 0x3F);
            if (lead < 0xC2 || i - begin < length)
                add(foreignOther, begin);
            else if (point == U'\u2026')
                std::ranges::for_each(std::string_view("..."), [&](char dot) { add(dot, begin); });
            else if (const char meant = meantCharacter(point); meant != 0)
                add(meant, begin);
        }
        offsets.push_back(text.size());
    }

    void add(char character, std::size_t offset) {
        characters.push_back(character);
        offsets.push_back(offset);
    }
};

bool isDigit(char c) {
    return c >= '0' && c <= '9';
}

bool isLetter(char c) {
    return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z') || c == '_';
}

bool isOneOf(char c, std::string_view set) {
    return set.find(c) != std::string_view::npos;
}

class Scanner {
public:
    explicit Scanner(std::string_view text) : plain_(text) {}

    Token next() {
        Token token;
        token.afterSpace = skipSpace();
        token.begin = plain_.offsets[at_];
        const char c = peek();
        if (c == 0) {
            token.kind = Token::Kind::End;
        } else if (isDigit(c) || (c == '.' && isDigit(peek(1)))) {
            token.kind = Token::Kind::Number;
            token.number = number();
        } else if (isLetter(c)) {
            token.kind = Token::Kind::Name;
            while (isLetter(peek()) || isDigit(peek()))
                ++at_;
        } else if (c == '\n' || c == '\r') {
            token.kind = Token::Kind::LineBreak;
            ++at_;
        } else {
            token.elementwise = atElementwise();
            at_ += token.elementwise ? 1 : 0;
            token.symbol = plain_.characters[at_++];
            token.kind = isOneOf(token.symbol, "+-*/\\^'()[],;:") ? Token::Kind::Symbol : Token::Kind::Invalid;
        }
        token.end = plain_.offsets[at_];
        return token;
    }

private:
    [[nodiscard]] char peek(std::size_t ahead = 0) const {
        return at_ + ahead < plain_.characters.size() ? plain_.characters[at_ + ahead] : '\0';
    }
    [[nodiscard]] bool at(std::string_view text) const {
        return plain_.characters.compare(at_, text.size(), text) == 0;
    }
    [[nodiscard]] bool atElementwise() const { return peek() == '.' && isOneOf(peek(1), "*/\\^'"); }

    void skipLine() {
        while (peek() != 0 && peek() != '\n' && peek() != '\r')
            ++at_;
    }

    bool skipSpace() {
        const std::size_t start = at_;
        for (;;) {
            if (isOneOf(peek(), " \t\f\v")) {
                ++at_;
            } else if (at("%{\n") || at("%{\r")) {
                at_ = std::min(plain_.characters.find("%}", at_), plain_.characters.size());
            } else if (peek() == '%' || peek() == '#') {
                skipLine();
            } else if (at("...")) {
                skipLine();
                at_ += peek() == '\r' ? 1 : 0;
                at_ += peek() == '\n' ? 1 : 0;
            } else {
                return at_ > start;
            }
        }
    }

    void skipDigits() {
        while (isDigit(peek()))
            ++at_;
    }

    double number() {
        const std::size_t start = at_;
        skipDigits();
        if (peek() == '.' && !atElementwise() && !at("...")) {
            ++at_;
            skipDigits();
        }
        const std::size_t sign = isOneOf(peek(1), "+-") ? 1 : 0;
        if (isOneOf(peek(), "eEdD") && isDigit(peek(1 + sign))) {
            plain_.characters[at_] = 'e';
            at_ += 1 + sign;
            skipDigits();
        }
        double value = std::numeric_limits<double>::infinity(); // Left as it is when out of range.
        std::from_chars(plain_.characters.data() + start, plain_.characters.data() + at_, value);
        return value;
    }

    PlainText plain_;
    std::size_t at_ = 0;
};

} // namespace

std::vector<Token> tokenise(std::string_view text) {
    Scanner scanner(text);
    std::vector<Token> tokens;
    do
        tokens.push_back(scanner.next());
    while (tokens.back().kind != Token::Kind::End);
    return tokens;
}

bool isIdentifier(std::string_view text) {
    const Token first = Scanner(text).next();
    return first.kind == Token::Kind::Name && first.begin == 0 && first.end == text.size();
}

} // namespace tausmith
