#include "engine/reduction/sparse_rows.h"

#include <algorithm>

namespace tausmith {

SparseRows::SparseRows(int columns, std::size_t expectedRows, std::size_t expectedEntries) : sums_(columns) {
    entries_.reserve(expectedEntries);
    starts_.reserve(expectedRows + 1);
    starts_.push_back(0);
    touched_.reserve(columns);
}

SparseRows::SparseRows(int rows, int columns, const Coefficients& coefficients)
    : SparseRows(columns, rows, coefficients.size()) {
    // Each row's coefficients as a linked list, in their order.
    std::vector<int> first(rows, -1);
    std::vector<int> next(coefficients.size());
    for (int i = static_cast<int>(coefficients.size()); i-- > 0;) {
        next[i] = first[coefficients[i].row];
        first[coefficients[i].row] = i;
    }
    for (int row = 0; row < rows; ++row) {
        for (int i = first[row]; i >= 0; i = next[i])
            add(coefficients[i].column, coefficients[i].value);
        close();
    }
}

int SparseRows::close(double noise) {
    for (const int column : touched_) {
        Sum& sum = sums_[column];
        if (!(std::abs(sum.value) <= noise * sum.terms) || std::isinf(sum.terms))
            entries_.push_back({column, sum.value});
        sum = {};
    }
    touched_.clear();
    starts_.push_back(entries_.size());
    return size() - 1;
}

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
