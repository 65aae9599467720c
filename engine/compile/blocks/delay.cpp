#include "engine/compile/blocks/blocks.h"

namespace tausmith {

BlockModel modelDelay(BlockReader& reader) {
    BlockModel model = BlockModel::withSize(1, 1);
    model.anyWidth = true;
    model.network.link(model.network.output(0), Network::input(0), 1, reader.delay("delay"));
    return model;
}

} // namespace tausmith
