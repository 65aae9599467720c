#pragma once

#include "engine/exchange/mat_file.h"

#include <span>
#include <string>
#include <string_view>
#include <vector>

// What the readers of binary MAT files and of Octave's text saves share.

namespace tausmith {

using Dimensions = std::vector<std::size_t>;

inline constexpr std::size_t maxMatDepth = 32;          ///< Of structs and cells within each other.
inline constexpr std::size_t maxMatParts = 100'000;     ///< Variables, pages, cells or fields.
inline constexpr std::size_t maxMatValues = 32'000'000; ///< Numbers in a whole file.

/// The product of the lengths, or maxMatValues + 1 where it would be larger.
[[nodiscard]] std::size_t entryCount(const Dimensions& dimensions);

/// Makes the variables of one file, and keeps their total size within the limits.
class MatVariables {
public:
    /// A variable without pages yet, or with the problem that it is too large to have them.
    [[nodiscard]] MatVariable announce(std::string name, const Dimensions& dimensions, std::string_view type);

    /// Gives an announced variable its numbers, which come column by column.
    static void fill(MatVariable& variable, const Dimensions& dimensions, std::span<const double> numbers);

    /// Gives an announced variable the matrices of its cells.
    static void fillFromCells(MatVariable& variable, const Dimensions& dimensions, std::vector<MatVariable> cells);

    [[nodiscard]] static MatVariable unusable(std::string name, const std::string& summary);
    [[nodiscard]] static MatVariable complex(std::string name, const Dimensions& dimensions);
    /// `className` is empty where it is not known.
    [[nodiscard]] static MatVariable object(const std::string& name, const std::string& className);

private:
    std::size_t values_ = 0;
};

/// Both throw InputError.
[[nodiscard]] std::vector<MatVariable> readMatBytes(std::string bytes);
[[nodiscard]] std::vector<MatVariable> readOctaveText(std::string_view text);

struct Mat5Survey {
    std::string plainFile;            ///< The same file, uncompressed, with its objects left out or emptied.
    std::vector<MatVariable> objects; ///< Those objects.
};

/// Checks the frame of a version 5 to 7 file, since matio fills in zeros where one is damaged or cut short, and names
/// the objects in it, which matio cannot. Throws InputError.
[[nodiscard]] Mat5Survey surveyMat5(std::string_view bytes);

} // namespace tausmith
