#pragma once

#include "engine/numerics/matrix.h"

#include <vector>

namespace tausmith {

using NodeGroups = std::vector<std::vector<Index>>;

/// The strongly connected components, each in ascending order. A component comes after all that it leads to.
[[nodiscard]] NodeGroups stronglyConnectedGroups(const NodeGroups& successors);

/// The same for the graph with a link from i to j wherever linked(i, j). A symmetric test gives connected components.
template <class Linked>
[[nodiscard]] NodeGroups connectedGroups(Index nodes, Linked linked) {
    NodeGroups successors(nodes);
    for (Index i = 0; i < nodes; ++i)
        for (Index j = 0; j < nodes; ++j)
            if (i != j && linked(i, j))
                successors[i].push_back(j);
    return stronglyConnectedGroups(successors);
}

} // namespace tausmith
