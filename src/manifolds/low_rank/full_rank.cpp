#include "manifolds/low_rank/full_rank.hpp"

#include "linalg/factorisations/spectrum.hpp"
#include "linalg/vector.hpp"
#include "support/constants.hpp"
#include "support/error.hpp"

namespace rmopt {
namespace {

Index spectrum_size(std::string_view kind, Index rows, Index cols) {
  checked_shape(kind, rows, cols);
  require(cols <= rows, kind, " has ", rows, " rows and rank = ", cols, "; the rank must be from 1 to ", rows);
  return cols * (cols + 1);
}

}  // namespace

FullRank::FullRank(std::string_view kind, Index rows, Index cols, double raised_level)
    : Manifold({rows, cols}, spectrum_size(kind, rows, cols)), raised_level_(raised_level) {}

std::string FullRank::name() const { return text("FullRank(", rows(), ", ", cols(), ")"); }

// Singular matrices wall the square ones into two parts. Among tall ones a path can step round them at no cost.
Capabilities FullRank::capabilities() const {
  return kStandard | kEmbedded | kOpen | kCone | kExp | kInverseRetraction | kDifferentiatedRetraction |
         kSecondOrderRetraction | kLooseRetraction | (rows() > cols() ? kLog : 0U);
}

bool FullRank::prepare(MutablePoint x) const {
  const Span values = x.cache.part(cols() * cols(), cols());
  return right_singular_pairs(read(x.values), as_matrix(x.cache, cols(), cols()), values) && is_full_rank(values);
}

bool FullRank::raise_rank(MutablePoint y, double level, double fallback_size) const {
  return raise_to_full_rank(write(y.values), level, fallback_size, as_matrix(y.cache, cols(), cols()),
                            y.cache.part(cols() * cols(), cols()));
}

void FullRank::project(Point /*x*/, ConstSpan array, Span v) const { copy(array, v); }

bool FullRank::retract(Point x, ConstSpan v, double t, MutablePoint y) const {
  combine(1, x.values, t, v, y.values);
  return raise_rank(y, raised_level_, rmopt::norm(singular_values(x)));
}

bool FullRank::nearest(ConstSpan array, MutablePoint y) const {
  copy(array, y.values);
  return raise_rank(y, kClearOfRounding, 0);
}

double FullRank::infeasibility(ConstSpan array) const { return is_full_rank(read(array)) ? 0 : kInfinity; }

void FullRank::log(Point x, Point y, Span v) const {
  if (!has(kLog)) lacks(kLog);
  inverse_retract(x, y, v);
}

void FullRank::inverse_retract(Point x, Point y, Span v) const { subtract(y.values, x.values, v); }

void FullRank::retraction_derivative(Point /*x*/, ConstSpan /*v*/, ConstSpan u, Span out) const { copy(u, out); }

}  // namespace rmopt
