#include "tests/engine/properties/random_feedback.h"

#include "engine/numerics/lapack.h"
#include "engine/numerics/random.h"

namespace tausmith::test {

namespace {

MatrixValue rowsOf(const Matrix& matrix) {
    ScalarRows rows(matrix.rows());
    for (Index i = 0; i < matrix.rows(); ++i)
        for (Index j = 0; j < matrix.cols(); ++j)
            rows[i].emplace_back(matrix(i, j));
    return rows;
}

/// Of about that size in the 2-norm.
Matrix randomMatrix(Random& random, Index rows, Index columns, double size) {
    Matrix matrix(rows, columns);
    for (Index i = 0; i < matrix.size(); ++i)
        matrix(i) = random.uniform(-1, 1) * size / std::sqrt(static_cast<double>(std::max(rows, columns)));
    return matrix;
}

template <class Item>
void reorder(std::vector<Item>& items, Random& random) {
    for (Index i = std::ssize(items) - 1; i > 0; --i)
        std::swap(items[i], items[random.below(i + 1)]);
}

} // namespace

Project randomFeedback(int seed, const Disguise& disguise) {
    Random random(seed);
    Random other(seed, 1);
    const Index n = 1 + random.below(4);
    const Index width = 1 + random.below(2);
    const bool neutral = seed % 2 == 1;
    const double feedthrough = seed % 3 == 0 ? 1 : 0;
    const double T = disguise.timeScale;

    Matrix P = Matrix::Identity(n, n);
    if (disguise.mixStates) {
        P += randomMatrix(other, n, n, 0.8);
        P.row(0) *= 1e3;
    }
    const Matrix inverse = solve(P, Matrix(Matrix::Identity(n, n)));
    const auto product = [](const Matrix& left, const Matrix& right) { return Matrix(left.lazyProduct(right)); };
    const auto onStates = [&](const Matrix& matrix) { return rowsOf(product(product(P, matrix), inverse)); };

    // A skew part gives resonances.
    const Matrix skew = randomMatrix(random, n, n, 3);
    const Matrix A = skew - skew.transpose() - random.uniform(0.1, 1.2) * Matrix::Identity(n, n);
    std::vector<DelayedTerm> terms{{0.0, onStates(A / T)}};
    terms.push_back({T * random.uniform(0.1, 2), onStates(randomMatrix(random, n, n, 0.8) / T)});
    Block plant{.name = "P", .type = "state_space", .fields = {{"A", terms}}};
    plant.fields["B"] = rowsOf(product(P, randomMatrix(random, n, width, 2)) / T);
    plant.fields["C"] = rowsOf(disguise.signalScale * product(randomMatrix(random, width, n, 2), inverse));
    plant.fields["D"] = rowsOf(disguise.signalScale * randomMatrix(random, width, width, feedthrough));
    if (neutral)
        plant.fields["H"] =
            std::vector<DelayedTerm>{{T * random.uniform(0.2, 1.5), onStates(randomMatrix(random, n, n, 0.6))}};

    const auto block = [](const char* name, const char* type, const char* field, const MatrixValue& value) {
        return Block{.name = name, .type = type, .fields = {{field, value}}};
    };
    const Matrix K = randomMatrix(random, width, width, 1) / disguise.signalScale;
    Project project;
    project.blocks = {block("w", "input", "width", Scalar(static_cast<double>(width))),
                      block("error", "sum", "signs", Scalar("+-")),
                      plant,
                      block("lag", "delay", "delay", Scalar(T * random.uniform(0.1, 1.5))),
                      block("K", "gain", "K", rowsOf(K)),
                      block("weight", "gain", "K", Scalar(disguise.outputScale / disguise.signalScale)),
                      {.name = "z", .type = "output"}};
    project.wires = {{{"w"}, {"error", "in1"}}, {{"error"}, {"P"}},  {{"P"}, {"lag"}},   {{"lag"}, {"K"}},
                     {{"K"}, {"error", "in2"}}, {{"P"}, {"weight"}}, {{"weight"}, {"z"}}};
    if (disguise.shuffle) {
        reorder(project.blocks, other);
        reorder(project.wires, other);
    }
    return project;
}

} // namespace tausmith::test
