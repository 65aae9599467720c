#pragma once

#include <map>
#include <optional>
#include <string>
#include <variant>
#include <vector>

// A project as plain values. It holds what the user typed, so a half-drawn or faulty diagram is a Project too.

namespace tausmith {

/// A number, or text as typed: "-1/T", "[3 0; 4 5]", "exp(-h*s)/(5*s+1)", "+-".
using Scalar = std::variant<double, std::string>;
using ScalarRows = std::vector<std::vector<Scalar>>;
using MatrixValue = std::variant<Scalar, ScalarRows>;

/// Keys that this version does not know, each with its JSON text, kept so that they survive saving.
using UnknownKeys = std::map<std::string, std::string>;

struct DelayedTerm {
    Scalar delay;
    MatrixValue matrix;
    UnknownKeys unknown;
    bool operator==(const DelayedTerm&) const = default;
};

struct NamedPort {
    std::string name;
    int width = 1;
    UnknownKeys unknown;
    bool operator==(const NamedPort&) const = default;
};

using FieldValue = std::variant<MatrixValue, std::vector<DelayedTerm>, std::vector<NamedPort>>;

/// All entries or none, or a flag for each.
using Mask = std::variant<bool, std::vector<std::vector<bool>>>;
/// One mask for the field, or one for each of its delayed terms.
using FieldMask = std::variant<Mask, std::vector<Mask>>;

struct Bounds {
    std::optional<double> min;
    std::optional<double> max;
    bool operator==(const Bounds&) const = default;
};

struct Point {
    double x = 0;
    double y = 0;
    bool operator==(const Point&) const = default;
};

struct Block {
    std::string name;
    std::string type;
    std::map<std::string, FieldValue> fields;
    std::map<std::string, FieldMask> tunable;
    std::map<std::string, Bounds> bounds;
    std::optional<Point> position; ///< Of the centre.
    bool flipped = false;          ///< Inputs on the right.
    UnknownKeys unknown;
    bool operator==(const Block&) const = default;
};

struct PortRef {
    std::string block;
    std::string port; ///< May be empty where the block has one port on that side.
    auto operator<=>(const PortRef&) const = default;
};

struct Wire {
    PortRef from;
    PortRef to;
    std::vector<Point> route; ///< The corners between the two ports; empty until it is routed.
    bool pinned = false;      ///< The user shaped the route, so moving a block only stretches it.
    UnknownKeys unknown;
    bool operator==(const Wire&) const = default;
};

struct Parameter {
    std::string name;
    double value = 0;
    bool tunable = false;
    Bounds bounds;
    UnknownKeys unknown;
    bool operator==(const Parameter&) const = default;
};

/// Text on the canvas.
struct Annotation {
    std::string text;
    Point position;
    UnknownKeys unknown;
    bool operator==(const Annotation&) const = default;
};

struct Project {
    std::string title;
    std::string notes;
    std::vector<Parameter> parameters;
    std::vector<Block> blocks;
    std::vector<Wire> wires;
    std::vector<Annotation> annotations;
    UnknownKeys unknown;
    bool operator==(const Project&) const = default;
};

} // namespace tausmith
