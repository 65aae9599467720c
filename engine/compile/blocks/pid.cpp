#include "engine/compile/blocks/blocks.h"

namespace tausmith {

BlockModel modelPid(BlockReader& reader) {
    const Real Kp = reader.number("Kp");
    const Real Ki = reader.number("Ki");
    const Real Kd = reader.number("Kd");
    const Real Tf = reader.number("Tf", 0);
    BlockModel model = BlockModel::withSize(1, 1);
    Network& network = model.network;
    const int u = Network::input(0);
    const int y = network.output(0);
    network.link(y, u, Kp);
    if (!Ki.is(0)) {
        const int integral = network.add(Network::Node::State);
        network.link(integral, u);
        network.link(y, integral, Ki);
    }
    if (!Kd.is(0)) {
        if (Tf.is(0))
            throw FieldError("Tf", "A derivative without a filter is improper. Give Tf a small positive value, such "
                                   "as a tenth of Kd/Kp.");
        // Kd s/(Tf s + 1) u = (Kd/Tf)(u - lagged), where lagged = u/(Tf s + 1).
        const int lagged = network.add(Network::Node::State);
        network.link(lagged, lagged, -1 / Tf);
        network.link(lagged, u, 1 / Tf);
        network.link(y, u, Kd / Tf);
        network.link(y, lagged, -Kd / Tf);
    }
    return model;
}

} // namespace tausmith
