#include "engine/numerics/graph.h"

#include <limits>

namespace tausmith {

// Tarjan's algorithm without recursion, since a chain may be as long as the diagram.
Groups strongComponents(const Groups& successors) {
    struct Visit {
        int number = 0; ///< Zero until it is reached.
        int lowest = 0;
        int parent = -1;
        std::size_t nextEdge = 0;
    };
    constexpr int finished = std::numeric_limits<int>::max();
    const int count = successors.size();
    std::vector<Visit> visits(count);
    std::vector<int> open;
    open.reserve(count);
    Groups components;
    components.items.reserve(count);
    components.starts.reserve(count + 1);
    int reached = 0;
    const auto enter = [&](int node, int parent) {
        ++reached;
        visits[node] = {reached, reached, parent};
        open.push_back(node);
        return node;
    };
    for (int root = 0; root < count; ++root) {
        if (visits[root].number != 0)
            continue;
        for (int node = enter(root, -1); node >= 0;) {
            Visit& visit = visits[node];
            if (visit.nextEdge < successors[node].size()) {
                const int next = successors[node][visit.nextEdge++];
                if (visits[next].number == 0)
                    node = enter(next, node);
                else
                    visit.lowest = std::min(visit.lowest, visits[next].number);
                continue;
            }
            if (visit.lowest == visit.number) {
                while (visit.number != finished) {
                    visits[open.back()].number = finished;
                    components.items.push_back(open.back());
                    open.pop_back();
                }
                components.close();
            } else {
                visits[visit.parent].lowest = std::min(visits[visit.parent].lowest, visit.lowest);
            }
            node = visit.parent;
        }
    }
    return components;
}

} // namespace tausmith
