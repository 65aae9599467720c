#pragma once

#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace tausmith {

/// Text as a cell: quoted where needed, and behind an apostrophe where a spreadsheet would take it for a formula.
[[nodiscard]] std::string csvCell(std::string_view text);

/// The shortest digits that read back exactly, in any locale; or Inf, -Inf or NaN.
[[nodiscard]] std::string csvNumber(double value);

struct CsvColumn {
    std::string heading;
    std::vector<double> values;
};

/// A header and the rows. A column that is shorter than the others ends in empty cells.
[[nodiscard]] std::string csvTable(std::span<const CsvColumn> columns);

} // namespace tausmith
