#pragma once

#include <algorithm>
#include <cstddef>
#include <span>
#include <vector>

namespace tausmith {

/// Items sorted into numbered groups.
struct Groups {
    std::vector<int> items;
    std::vector<int> starts{0};

    [[nodiscard]] int size() const { return static_cast<int>(starts.size()) - 1; }
    [[nodiscard]] std::span<const int> operator[](int group) const {
        return {items.data() + starts[group], items.data() + starts[group + 1]};
    }
    void close() { starts.push_back(static_cast<int>(items.size())); }
};

/// The strongly connected components of a graph in which node i points to the nodes in successors[i].
/// Each comes after all those that it points to.
[[nodiscard]] Groups strongComponents(const Groups& successors);

/// The same for the graph with a link from i to j wherever linked(i, j), each component in ascending order.
/// A symmetric test gives the connected components.
template <class Linked>
[[nodiscard]] std::vector<std::vector<std::ptrdiff_t>> connectedGroups(std::ptrdiff_t nodes, Linked linked) {
    Groups successors;
    for (int i = 0; i < nodes; ++i) {
        for (int j = 0; j < nodes; ++j)
            if (i != j && linked(i, j))
                successors.items.push_back(j);
        successors.close();
    }
    const Groups components = strongComponents(successors);
    std::vector<std::vector<std::ptrdiff_t>> groups;
    groups.reserve(components.size());
    for (int group = 0; group < components.size(); ++group)
        std::ranges::sort(groups.emplace_back(components[group].begin(), components[group].end()));
    return groups;
}

} // namespace tausmith
