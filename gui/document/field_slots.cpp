#include "gui/document/field_slots.h"

#include "gui/document/field_values.h"

#include <algorithm>

namespace tausmith::gui {
namespace {

using Terms = std::vector<DelayedTerm>;

Mask shortestForm(Mask mask) {
    const auto* flags = std::get_if<std::vector<std::vector<bool>>>(&mask);
    if (flags == nullptr || !anySet(mask))
        return anySet(mask);
    const bool all = std::ranges::all_of(
        *flags, [](const std::vector<bool>& row) { return std::find(row.begin(), row.end(), false) == row.end(); });
    return all ? Mask(true) : std::move(mask);
}

std::vector<Mask> masksOfTerms(const Block& block, const std::string& field) {
    const Terms* terms = termsOf(block, field);
    if (terms == nullptr)
        return block.fields.contains(field) ? std::vector{maskAt(block, {field})} : std::vector<Mask>();
    std::vector<Mask> masks(terms->size());
    for (int term = 0; term < std::ssize(masks); ++term)
        masks[term] = maskAt(block, {field, term});
    return masks;
}

void storeMask(Block& block, const std::string& field, FieldMask mask) {
    block.tunable[field] = std::move(mask);
    if (!isTunable(block, field)) {
        block.tunable.erase(field);
        block.bounds.erase(field);
    }
}

} // namespace

const Terms* termsOf(const Block& block, const std::string& field) {
    const auto found = block.fields.find(field);
    return found == block.fields.end() ? nullptr : std::get_if<Terms>(&found->second);
}

const MatrixValue* valueAt(const Block& block, const Slot& slot) {
    if (const Terms* terms = termsOf(block, slot.field))
        return slot.term >= 0 && slot.term < std::ssize(*terms) ? &(*terms)[slot.term].matrix : nullptr;
    const auto found = block.fields.find(slot.field);
    return found == block.fields.end() ? nullptr : std::get_if<MatrixValue>(&found->second);
}

void setValueAt(Block& block, const Slot& slot, MatrixValue value, QSize size) {
    if (slot.term >= 0 && termsOf(block, slot.field) != nullptr)
        std::get<Terms>(block.fields[slot.field]).at(slot.term).matrix = std::move(value);
    else
        block.fields[slot.field] = std::move(value);
    const Mask mask = maskAt(block, slot);
    if (!size.isEmpty() && !std::holds_alternative<bool>(mask))
        setMaskAt(block, slot, flagsOf(mask, size));
}

void removeField(Block& block, const std::string& field) {
    block.fields.erase(field);
    storeMask(block, field, Mask(false));
}

Mask maskAt(const Block& block, const Slot& slot) {
    const auto found = block.tunable.find(slot.field);
    if (found == block.tunable.end())
        return false;
    if (const auto* shared = std::get_if<Mask>(&found->second))
        return *shared;
    const auto& masks = std::get<std::vector<Mask>>(found->second);
    const int term = std::max(slot.term, 0);
    return term < std::ssize(masks) ? masks[term] : Mask(false);
}

void setMaskAt(Block& block, const Slot& slot, Mask mask) {
    if (slot.term < 0) {
        storeMask(block, slot.field, shortestForm(std::move(mask)));
        return;
    }
    std::vector<Mask> masks = masksOfTerms(block, slot.field);
    masks.at(slot.term) = shortestForm(std::move(mask));
    storeMask(block, slot.field, std::move(masks));
}

std::vector<std::vector<bool>> flagsOf(const Mask& mask, QSize size) {
    const auto* all = std::get_if<bool>(&mask);
    auto flags = all != nullptr ? std::vector<std::vector<bool>>() : std::get<1>(mask);
    if (size.width() == 1 && flags.size() == 1 && std::ssize(flags.front()) == size.height()) {
        // A flat list also serves for a column.
        const std::vector<bool> flat = std::move(flags.front());
        flags.clear();
        for (const bool flag : flat)
            flags.push_back({flag});
    }
    flags.resize(size.height());
    for (std::vector<bool>& row : flags)
        row.resize(size.width(), all != nullptr && *all);
    return flags;
}

void addDelayedTerm(Block& block, const std::string& field, const MatrixValue& matrix) {
    std::vector<Mask> masks = masksOfTerms(block, field);
    Terms terms = termsOf(block, field) != nullptr ? *termsOf(block, field) : Terms();
    if (const MatrixValue* plain = valueAt(block, {field}))
        terms.push_back({.delay = 0.0, .matrix = *plain});
    double delay = 1;
    while (std::ranges::count(terms, Scalar(delay), &DelayedTerm::delay) > 0)
        ++delay;
    terms.push_back({.delay = delay, .matrix = matrix});
    masks.resize(terms.size(), false);
    block.fields[field] = std::move(terms);
    storeMask(block, field, std::move(masks));
}

void removeDelayedTerm(Block& block, const Slot& slot) {
    std::vector<Mask> masks = masksOfTerms(block, slot.field);
    Terms terms = *termsOf(block, slot.field);
    terms.erase(terms.begin() + slot.term);
    masks.erase(masks.begin() + slot.term);
    if (terms.empty()) {
        removeField(block, slot.field);
    } else if (terms.size() == 1 && terms.front().delay == Scalar(0.0)) {
        block.fields[slot.field] = terms.front().matrix;
        storeMask(block, slot.field, masks.front());
    } else {
        block.fields[slot.field] = std::move(terms);
        storeMask(block, slot.field, std::move(masks));
    }
}

} // namespace tausmith::gui
