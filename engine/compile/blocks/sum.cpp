#include "engine/compile/blocks/blocks.h"

namespace tausmith {

BlockModel modelSum(BlockReader& reader) {
    const std::string signs = reader.signs("signs");
    const int count = static_cast<int>(signs.size());
    BlockModel model{
        .network = {count, 1}, .inputWidths = std::vector(count, 1), .outputWidths = {1}, .anyWidth = true};
    for (int i = 0; i < count; ++i)
        model.network.link(model.network.output(0), Network::input(i), signs[i] == '+' ? 1 : -1);
    return model;
}

} // namespace tausmith
