#pragma once

#include "support/span.hpp"

// Arithmetic on whole points and tangents. Arguments have equal lengths, and an output may be one of the inputs. Sums
// run over all threads and ranks, so where rows can be distributed these are not for small, replicated matrices.
namespace rmopt {

void copy(ConstSpan from, Span to);
void fill(Span x, double value);

/// out = a x.
void scale(double a, ConstSpan x, Span out);

/// out = a x + b y.
void combine(double a, ConstSpan x, double b, ConstSpan y, Span out);

/// y += a x.
inline void add_scaled(double a, ConstSpan x, Span y) { combine(a, x, 1, y, y); }

/// out = x − y.
inline void subtract(ConstSpan x, ConstSpan y, Span out) { combine(1, x, -1, y, out); }

/// For complex arrays this is the real part of the Hermitian product.
double dot(ConstSpan x, ConstSpan y);

inline double squared_norm(ConstSpan x) { return dot(x, x); }

/// Correct even where the squared norm would overflow or underflow.
double norm(ConstSpan x);

/// ‖x − y‖.
double distance(ConstSpan x, ConstSpan y);

/// The norm of the entries v[i] / max(|x[i]|, floor).
double relative_norm(ConstSpan v, ConstSpan x, double floor);

/// The largest |v[i]| / sizes[i], or a few times that: it is their 8-norm, since ranks can share only sums.
double largest_ratio(ConstSpan v, ConstSpan sizes);

/// The norm of the entries v[i] weights[i].
double weighted_norm(ConstSpan v, ConstSpan weights);

/// The sum of the absolute values.
double absolute_sum(ConstSpan x);

/// Looks at this rank's values only.
bool all_finite(ConstSpan x);

}  // namespace rmopt
