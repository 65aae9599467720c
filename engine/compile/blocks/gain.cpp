#include "engine/compile/blocks/blocks.h"

namespace tausmith {

BlockModel modelGain(BlockReader& reader) {
    const RealGrid K = reader.matrix("K");
    checkSignalWidths("K", K.rows, K.columns);
    BlockModel model = BlockModel::withSize(K.columns, K.rows);
    model.anyWidth = K.isScalar();
    linkMatrix(model.network, model.network.output(0), Network::input(0), K);
    return model;
}

} // namespace tausmith
