#include "engine/compile/blocks/blocks.h"

#include <numeric>

namespace tausmith {

BlockModel modelMux(BlockReader& reader) {
    const std::vector<int> widths = reader.widths("widths");
    const int total = std::reduce(widths.begin(), widths.end());
    BlockModel model{.network = {total, total}, .inputWidths = widths, .outputWidths = {total}};
    for (int i = 0; i < total; ++i)
        model.network.link(model.network.output(i), Network::input(i));
    return model;
}

BlockModel modelDemux(BlockReader& reader) {
    BlockModel model = modelMux(reader);
    std::swap(model.inputWidths, model.outputWidths);
    return model;
}

} // namespace tausmith
