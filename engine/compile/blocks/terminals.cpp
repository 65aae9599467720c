#include "engine/compile/blocks/blocks.h"

namespace tausmith {

// The DDAE's B drives this block's outputs, and its C reads the other one's inputs.

BlockModel modelInput(BlockReader& reader) {
    const std::vector<int> widths = reader.has("width") ? reader.widths("width") : std::vector{1};
    if (widths.size() != 1)
        throw FieldError("width", "One number is needed here, not a list.");
    return {.network = {0, widths.front()}, .outputWidths = widths};
}

BlockModel modelOutput(BlockReader& /*reader*/) {
    return {.network = {1, 0}, .inputWidths = {1}, .anyWidth = true};
}

} // namespace tausmith
