#pragma once

#include <algorithm>
#include <numeric>
#include <vector>

namespace tausmith {

/// The numbers from 0 up to a count, in sets that can be joined.
class DisjointSets {
public:
    explicit DisjointSets(std::size_t count) : parent_(count) { std::iota(parent_.begin(), parent_.end(), 0); }

    /// The lowest number in the item's set.
    [[nodiscard]] int root(int item) {
        while (parent_[item] != item)
            item = parent_[item] = parent_[parent_[item]];
        return item;
    }

    void join(int a, int b) {
        a = root(a);
        b = root(b);
        parent_[std::max(a, b)] = std::min(a, b);
    }

private:
    std::vector<int> parent_;
};

} // namespace tausmith
