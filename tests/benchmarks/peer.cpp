#include "tests/benchmarks/peer.h"

#include <array>

// The four trailing arguments are the lengths of Fortran's strings.
extern "C" void ab13dd_(const char* dico, const char* jobe, const char* equil, const char* jobd, const int* n,
                        const int* m, const int* p, double* fpeak, double* a, const int* lda, double* e, const int* lde,
                        double* b, const int* ldb, double* c, const int* ldc, double* d, const int* ldd, double* gpeak,
                        const double* tol, int* iwork, double* dwork, const int* ldwork, std::complex<double>* cwork,
                        const int* lcwork, int* info, std::size_t, std::size_t, std::size_t, std::size_t);

namespace tausmith::bench {

double slicotNorm(LoopForm loop) {
    const int n = static_cast<int>(loop.states());
    const int m = static_cast<int>(loop.inputs());
    const int p = static_cast<int>(loop.outputs());
    const int realWork = 15 * n * n + p * p + m * m + (6 * n + 3) * (p + m) + 4 * p * m + n * m + 22 * n + 7 * (p + m);
    const int complexWork = (n + m) * (n + p) + 3 * (p + m);
    Vector work(realWork);
    ComplexVector moreWork(complexWork);
    std::vector<int> indices(n);
    std::array<double, 2> frequency{0, 1};
    std::array<double, 2> gain{};
    const double tolerance = 1e-10;
    double unusedE = 0;
    const int one = 1;
    int info = 0;
    ab13dd_("C", "I", "S", loop.Dzw.isZero(0) ? "Z" : "D", &n, &m, &p, frequency.data(), loop.A.data(), &n, &unusedE,
            &one, loop.Bw.data(), &n, loop.Cz.data(), &p, loop.Dzw.data(), &p, gain.data(), &tolerance, indices.data(),
            work.data(), &realWork, moreWork.data(), &complexWork, &info, 1, 1, 1, 1);
    return info == 0 ? gain[0] / gain[1] : infinity;
}

LoopForm withPade(const LoopForm& loop, int order) {
    // exp(-s) = p(-s) / p(s), with p made monic, in companion form.
    Vector p(order + 1);
    p[order] = 1;
    for (int k = order; k > 0; --k)
        p[k - 1] = p[k] * k * (2 * order - k + 1) / (order - k + 1);
    const double through = order % 2 == 0 ? 1 : -1;
    const Index n = loop.states();
    const Index size = n + order * loop.channels();
    Matrix A = Matrix::Zero(size, size);
    Matrix intoFilters = Matrix::Zero(size, loop.channels());
    Matrix fromFilters = Matrix::Zero(loop.channels(), size);
    for (Index c = 0; c < loop.channels(); ++c) {
        const Index first = n + order * c;
        const double rate = 1 / loop.delayOf(c);
        A.block(first, first + 1, order - 1, order - 1).diagonal().setConstant(rate);
        A.row(first + order - 1).segment(first, order) = -rate * p.head(order).transpose();
        intoFilters(first + order - 1, c) = rate;
        for (int k = 0; k < order; ++k)
            fromFilters(c, first + k) = ((k % 2 == 0 ? 1 : -1) - through) * p[k];
    }
    fromFilters.leftCols(n) = through * loop.Cd;
    LoopForm plain{
        .Bw = intoFilters * loop.Ddw, .Cz = loop.Dzd * fromFilters, .Dzw = loop.Dzw + through * loop.Dzd * loop.Ddw};
    A.leftCols(n) += intoFilters * loop.Cd;
    A.topRows(n) = loop.Bd * fromFilters;
    A.topLeftCorner(n, n) += loop.A;
    plain.A = std::move(A);
    plain.Bw.topRows(n) = loop.Bw + through * loop.Bd * loop.Ddw;
    plain.Cz.leftCols(n) += loop.Cz;
    return plain;
}

} // namespace tausmith::bench
