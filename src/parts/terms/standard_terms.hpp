#pragma once

#include "parts/terms/term.hpp"

// The terms that ship with the library. Each checks its arguments; include/rmopt/term.h has the formulas.
namespace rmopt {

// Sums over the entries, real or complex, of a function of the modulus.
TermPtr l1_term(double weight);
TermPtr weighted_l1_term(ConstSpan weights);
TermPtr huber_term(double weight, double width);
TermPtr elastic_net_term(double l1_weight, double l2_weight);
TermPtr mcp_term(double weight, double gamma);
TermPtr scad_term(double weight, double a);

TermPtr l2_term(double weight);
TermPtr linf_term(double weight);

enum class Groups { kRows, kColumns };
TermPtr group_term(double weight, Index rows, Index cols, Groups groups);
TermPtr nuclear_term(double weight, Index rows, Index cols);

/// The indicator of Box(lower, upper).
TermPtr box_term(ConstSpan lower, ConstSpan upper);

/// Returns `term`, or refuses it if a user has shifted and scaled it as often as is allowed.
const TermPtr& nestable(const TermPtr& term);

/// `shape` read as a rows × cols matrix, or an error that names the `term`.
Shape reshaped(std::string_view term, const Shape& shape, Index rows, Index cols);

}  // namespace rmopt
