#include "models/block_mm/cp_contractions.hpp"

#include <algorithm>
#include <cmath>

#include "linalg/dense.hpp"
#include "linalg/runtime/workspace.hpp"
#include "linalg/tall.hpp"
#include "linalg/thin_product.hpp"
#include "linalg/vector.hpp"
#include "models/data_check.hpp"
#include "support/arguments.hpp"

namespace rmopt {
namespace {

Buffer ones_where_observed(ConstSpan observed) {
  require_finite("mask", observed);
  const Index missing = std::count(observed.begin(), observed.end(), 0.0);
  if (missing == 0) return {};
  require(missing < observed.size(), "mask is 0 everywhere; at least one entry must be observed");
  Buffer mask(observed.size());
  for (Index k = 0; k < mask.size(); ++k) mask[k] = observed[k] != 0 ? 1 : 0;
  return mask;
}

Buffer without_missing(ConstSpan values, ConstSpan mask) {
  Buffer entries(values);
  for (Index k = 0; k < mask.size(); ++k) entries[k] = mask[k] != 0 ? entries[k] : 0;
  return entries;
}

}  // namespace

CpTensor::CpTensor(ConstSpan values, ConstSpan observed, BasicSpan<const Index> mode_sizes, Index cp_rank)
    : sizes(mode_sizes.begin(), mode_sizes.end()),
      rank(cp_rank),
      mask(ones_where_observed(observed)),
      entries(without_missing(values, mask)),
      square_sum(checked_square_sum("tensor", entries, mode_sizes)),
      offsets{0} {
  // Of two splits that are as even, the later has the longer columns, which the products prefer.
  Index leading = 1;
  for (Index mode = 0; mode < order(); ++mode) {
    offsets.push_back(offsets.back() + sizes[mode] * rank);
    leading *= sizes[mode];
    if (mode > 0 && leading + values.size() / leading > side_sizes[0] + side_sizes[1]) continue;
    bounds = {0, mode + 1, order()};
    side_sizes = {leading, values.size() / leading};
  }
  const Index longer = std::max(side_sizes[0], side_sizes[1]);
  require_memory("the contractions of the tensor",
                 static_cast<double>(checked_product("a contraction of the tensor", longer, rank)) * 4);
  require_memory("the Gram matrices", static_cast<double>(checked_product("a Gram matrix", rank, rank) * order()));
}

Index CpContractions::storage_size(const CpTensor& tensor) {
  return 2 * padded(tensor.offsets.back()) + padded(tensor.order() * tensor.rank * tensor.rank) +
         2 * (padded(tensor.side_sizes[0] * tensor.rank) + padded(tensor.side_sizes[1] * tensor.rank));
}

Index CpContractions::scratch_size(const CpTensor& tensor) {
  return misfit_scratch_size(tensor.side_sizes[1], tensor.rank) +
         3 * padded(std::max(tensor.side_sizes[0], tensor.side_sizes[1])) + padded(tensor.offsets.back()) +
         2 * padded(tensor.rank * tensor.rank);
}

CpContractions::CpContractions(const CpTensor& tensor, ConstSpan entries, Span storage)
    : tensor_(tensor), unfolded_(as_const_matrix(entries, tensor.side_sizes[0], tensor.side_sizes[1])) {
  Index used = 0;
  const auto take = [&](Index size) { return storage.part(std::exchange(used, used + padded(size)), size); };
  factors_ = take(tensor.offsets.back());
  correlations_ = take(tensor.offsets.back());
  grams_ = take(tensor.order() * tensor.rank * tensor.rank);
  for (const Index side : {0, 1}) {
    const Index rows = tensor.side_sizes[side];
    khatri_raos_[side] = as_matrix(take(rows * tensor.rank), rows, tensor.rank);
    contractions_[side] = as_matrix(take(rows * tensor.rank), rows, tensor.rank);
  }
}

void CpContractions::move_to(ConstSpan x) {
  for (Index mode = 0; mode < tensor_.order(); ++mode) {
    const Span kept = flat(tensor_.factor(factors_, mode));
    const ConstSpan given = x.part(tensor_.offsets[mode], kept.size());
    if (has_factors_ && std::equal(kept.begin(), kept.end(), given.begin())) continue;
    copy(given, kept);
    has_correlation_ &= std::bitset<kMaxOrder>().set(mode);
    has_gram_.reset(mode);
    has_khatri_rao_[tensor_.side_of(mode)] = false;
    has_contraction_[1 - tensor_.side_of(mode)] = false;
  }
  has_factors_ = true;
}

// Of one column of the factors in a range of modes. It grows in place, from the back.
void CpContractions::outer_product(Index first_mode, Index end_mode, Index column, Span out) const {
  if (first_mode == end_mode) return fill(out, 1);
  Index length = tensor_.sizes[first_mode];
  copy(tensor_.factor(factors_, first_mode).column(column), out.part(0, length));
  for (Index mode = first_mode + 1; mode < end_mode; ++mode) {
    const ConstSpan weights = tensor_.factor(factors_, mode).column(column);
    for (Index j = weights.size() - 1; j >= 0; --j)
      scale(weights[j], out.part(0, length), out.part(j * length, length));
    length *= weights.size();
  }
}

MatrixView<const double> CpContractions::khatri_rao(Index side) {
  if (!std::exchange(has_khatri_rao_[side], true)) {
    for (Index r = 0; r < tensor_.rank; ++r) {
      outer_product(tensor_.bounds[side], tensor_.bounds[side + 1], r, khatri_raos_[side].column(r));
    }
  }
  return khatri_raos_[side];
}

// The tensor, contracted with the factors of the other side.
MatrixView<const double> CpContractions::contraction(Index side) {
  if (!std::exchange(has_contraction_[side], true)) {
    multiply_by_thin({unfolded_, side == 1}, khatri_rao(1 - side), contractions_[side]);
  }
  return contractions_[side];
}

MatrixView<const double> CpContractions::correlation(Index mode) {
  const auto out = tensor_.factor(correlations_, mode);
  if (has_correlation_[mode]) return out;
  const Index side = tensor_.side_of(mode);
  const auto contracted = contraction(side);
  Index leading = 1;
  for (Index other = tensor_.bounds[side]; other < mode; ++other) leading *= tensor_.sizes[other];
  const Index trailing = contracted.rows / (leading * out.rows);
  const bool has_before = mode > tensor_.bounds[side];
  const bool has_after = mode + 1 < tensor_.bounds[side + 1];

  Scratch scratch;
  const auto before = scratch.matrix(leading, 1);
  const auto after = scratch.matrix(trailing, 1);
  const auto partial = scratch.matrix(leading * out.rows, 1);
  for (Index r = 0; r < tensor_.rank; ++r) {
    ConstSpan rest = contracted.column(r);
    if (has_after) {
      outer_product(mode + 1, tensor_.bounds[side + 1], r, flat(after));
      multiply(as_const_matrix(rest, partial.rows, trailing), after, partial);
      rest = flat(partial);
    }
    if (has_before) {
      outer_product(tensor_.bounds[side], mode, r, flat(before));
      multiply(adjoint(as_const_matrix(rest, leading, out.rows)), before, out.columns(r, 1));
    } else {
      copy(rest, out.column(r));
    }
  }
  has_correlation_.set(mode);
  return out;
}

MatrixView<const double> CpContractions::gram_of(Index mode) {
  const Index rank = tensor_.rank;
  const auto out = as_matrix(grams_.part(mode * rank * rank, rank * rank), rank, rank);
  if (!has_gram_[mode]) gram(tensor_.factor(factors_, mode), out);
  has_gram_.set(mode);
  return out;
}

void CpContractions::normal_matrix(Index mode, MatrixView<double> out) {
  const Span product = flat(out);
  fill(product, 1);
  for (Index other = 0; other < tensor_.order(); ++other) {
    if (other == mode) continue;
    const ConstSpan square = flat(gram_of(other));
    for (Index k = 0; k < product.size(); ++k) product[k] *= square[k];
  }
}

// With M the correlation and G the normal matrix, the cost is |X|² + U·(UG − 2M), and its gradient 2 (UG − M).
double CpContractions::mode_gradient(Index mode, Span gradient) {
  const auto factor = tensor_.factor(factors_, mode);
  const ConstSpan correlated = flat(correlation(mode));
  Scratch scratch;
  const auto normal = scratch.matrix(tensor_.rank, tensor_.rank);
  normal_matrix(mode, normal);
  copy(correlated, gradient);
  multiply(factor, normal, as_matrix(gradient, factor.rows, factor.cols), 2, -2);
  return 0.5 * dot(flat(factor), gradient) - dot(flat(factor), correlated);
}

double CpContractions::evaluate(Span gradient, double least_share) {
  Scratch scratch;
  const Index modes = gradient.empty() ? 1 : tensor_.order();
  if (gradient.empty()) gradient = scratch.vector(tensor_.offsets[1]);
  double cost = 0;
  for (Index mode = 0; mode < modes; ++mode) {
    const double rest = mode_gradient(mode, flat(tensor_.factor(gradient, mode)));
    if (mode == 0) cost = tensor_.square_sum + rest;
  }
  const auto overlaps = scratch.matrix(tensor_.rank, tensor_.rank);
  normal_matrix(-1, overlaps);
  if (cost > least_share * (tensor_.square_sum + absolute_sum(flat(overlaps)))) return cost;
  return squared_misfit(unfolded_, khatri_rao(0), khatri_rao(1));
}

}  // namespace rmopt
