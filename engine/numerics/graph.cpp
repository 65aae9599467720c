#include "engine/numerics/graph.h"

#include <algorithm>

namespace tausmith {

// Tarjan's algorithm, with a stack of its own since a path may hold thousands of nodes.
NodeGroups stronglyConnectedGroups(const NodeGroups& successors) {
    const Index nodes = std::ssize(successors);
    constexpr Index unseen = -1;
    std::vector<Index> place(nodes, unseen); // In `open`; `nodes` once its group is complete.
    std::vector<Index> lowest(nodes);
    std::vector<std::size_t> followed(nodes);
    std::vector<Index> open;
    std::vector<Index> path;
    NodeGroups groups;
    for (Index root = 0; root < nodes; ++root) {
        if (place[root] == unseen)
            path.push_back(root);
        while (!path.empty()) {
            const Index node = path.back();
            if (place[node] == unseen) {
                lowest[node] = place[node] = std::ssize(open);
                open.push_back(node);
            }
            if (followed[node] < successors[node].size()) {
                const Index next = successors[node][followed[node]++];
                if (place[next] == unseen)
                    path.push_back(next);
                else
                    lowest[node] = std::min(lowest[node], place[next]);
                continue;
            }
            path.pop_back();
            if (lowest[node] < place[node]) {
                lowest[path.back()] = std::min(lowest[path.back()], lowest[node]);
                continue;
            }
            auto& group = groups.emplace_back(open.begin() + place[node], open.end());
            open.resize(place[node]);
            for (const Index member : group)
                place[member] = nodes;
            std::ranges::sort(group);
        }
    }
    return groups;
}

} // namespace tausmith
