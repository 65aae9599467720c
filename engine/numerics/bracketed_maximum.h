#pragma once

#include <algorithm>
#include <cmath>

namespace tausmith {

struct FunctionPoint {
    double x = 0;
    double value = 0;
};

/// Climbs to a maximum of f between `left` and `right`, given a point between them that is at least as high as both.
/// Stops once the bracket's ends are within `tolerance` of the top's value, or after `evaluations` of f.
template <class Function>
FunctionPoint bracketedMaximum(const Function& f, FunctionPoint left, FunctionPoint top, FunctionPoint right,
                               double tolerance, int evaluations) {
    for (int i = 0; i < evaluations && top.value - std::min(left.value, right.value) > tolerance; ++i) {
        const double before = top.x - left.x;
        const double after = right.x - top.x;
        const double rise = (top.value - left.value) * after;
        const double fall = (top.value - right.value) * before;
        double step = (rise * after - fall * before) / (2 * (rise + fall));
        // A parabola alone may never move the far end. Mirroring the near end does, and a golden section is the net.
        const double wider = after > before ? after : -before;
        const double narrower = std::min(before, after);
        if (!std::isfinite(step) || i % 4 == 3)
            step = 0.382 * wider;
        else if (std::abs(step) < 0.1 * narrower || std::abs(wider) > 10 * narrower)
            step = std::copysign(std::max(0.05 * std::abs(wider), 0.1 * narrower), wider);
        const FunctionPoint next{top.x + step, f(top.x + step)};
        if (next.value > top.value) {
            (step > 0 ? left : right) = top;
            top = next;
        } else {
            (step > 0 ? right : left) = next;
        }
    }
    return top;
}

} // namespace tausmith
