#pragma once

#include "engine/expansion/majorant.h"
#include "engine/expansion/tapped_form.h"
#include "engine/numerics/tableau.h"

namespace tausmith {

/// Expands by one elimination on the tapped form at each point. It suits any loop, and is the most accurate.
class DenseExpansion final : public Expansion {
public:
    explicit DenseExpansion(const LoopForm& loop);

    bool expandAt(Complex s, const ComplexVector& factors, Depth depth = Depth::Slopes) override;
    const Remainder& remainder(const Vector& radii) override;
    [[nodiscard]] Index degree() const override { return form_.states; }
    [[nodiscard]] double cost() const override;

    /// How much log det can change at the current, finite point when each coefficient errs by a relative unit.
    [[nodiscard]] double sensitivity() const;

private:
    struct DelayedEntry {
        Index row;
        Index channel;
        double value;
    };

    void addCoefficient(Tableau& tableau, Index row, Index signal, Complex value) const;
    void assemble();
    void findSlopes();
    void boundAtInfinity(const Vector& radii);
    [[nodiscard]] Complex signal(Index tap, Index input) const;
    [[nodiscard]] Index stateColumn(Index state) const { return tableau_.right() + value_.cols() + state; }
    [[nodiscard]] Index channelColumn(Index channel) const { return stateColumn(form_.states + channel); }

    TappedForm form_;
    std::vector<DelayedEntry> delayed_;
    Tableau constant_; // Right of M: the inputs, a unit on each state's equation, and the channels' injections.
    Tableau tableau_;
    Complex s_;
    ComplexVector factors_;
    ComplexMatrix stateRows_; // At infinity, x = (1/s) stateRows [x; y; w].
    Matrix moduli_;           // Of the responses to states and channels; found when first needed.
    bool moduliFound_ = false;
    Majorant majorant_;
};

} // namespace tausmith
