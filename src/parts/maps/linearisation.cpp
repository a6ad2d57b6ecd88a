#include "parts/maps/linearisation.hpp"

#include <algorithm>
#include <utility>

#include "linalg/dense.hpp"
#include "linalg/runtime/workspace.hpp"
#include "linalg/vector.hpp"
#include "support/arguments.hpp"
#include "support/constants.hpp"

namespace rmopt {

Linearisation::Linearisation(MapPtr map) : map_(std::move(map)) {
  // Differences keep a few more arrays like the argument and the value.
  require_memory("the Jacobian", static_cast<double>(map_->entry_count() + 8 * (map_->rows() + map_->cols())));
  point_ = Buffer::uninitialised(map_->cols());
  values_ = Buffer::uninitialised(map_->rows());
  entries_ = Buffer::uninitialised(map_->entry_count());
  if (map_->takes_differences()) differences_.emplace(*map_, *map_->groups_);
}

void Linearisation::keep_within(Box box) {
  if (differences_) differences_->keep_within(std::move(box));
}

bool Linearisation::has_values_at(ConstSpan x) const {
  return known_ != Known::kNothing && std::equal(x.begin(), x.end(), point_.begin());
}

bool Linearisation::evaluate(ConstSpan x) {
  if (has_values_at(x)) return true;
  forget();
  copy(x, point_);
  if (!map_->value(x, values_)) return false;
  known_ = Known::kValues;
  return true;
}

bool Linearisation::linearise(ConstSpan x, DifferenceOrder order) {
  if (!evaluate(x)) return false;
  if (has_jacobian(order)) return true;
  known_ = Known::kValues;
  if (differences_ && !differences_->differentiate(x, values_, order, entries_)) return false;
  if (map_->jacobian_ && !map_->jacobian_(x, entries_)) return false;
  if (!all_finite(entries_)) return false;
  known_ = known_after(order);
  return true;
}

void Linearisation::apply(ConstSpan v, Span out) const {
  if (map_->form() == Map::Form::kDense) {
    multiply<double>(matrix(), as_const_matrix(v, v.size(), 1), as_matrix(out, out.size(), 1));
  } else if (map_->form() == Map::Form::kSparse) {
    const Pattern& pattern = map_->pattern();
    fill(out, 0);
    for (Index k = 0; k < pattern.size(); ++k) out[pattern.rows[k]] += entries_[k] * v[pattern.cols[k]];
  } else if (!map_->apply_(point_, v, out)) {
    fill(out, kNaN);
  }
}

void Linearisation::apply_adjoint(ConstSpan w, Span out) const {
  if (map_->form() == Map::Form::kDense) {
    multiply<double>(adjoint(matrix()), as_const_matrix(w, w.size(), 1), as_matrix(out, out.size(), 1));
  } else if (map_->form() == Map::Form::kSparse) {
    const Pattern& pattern = map_->pattern();
    fill(out, 0);
    for (Index k = 0; k < pattern.size(); ++k) out[pattern.cols[k]] += entries_[k] * w[pattern.rows[k]];
  } else if (!map_->adjoint_(point_, w, out)) {
    fill(out, kNaN);
  }
}

void Linearisation::write_dense(MatrixView<double> out) const {
  if (map_->form() == Map::Form::kDense) return assign<double>(matrix(), out);
  if (map_->form() == Map::Form::kSparse) {
    const Pattern& pattern = map_->pattern();
    for (Index j = 0; j < out.cols; ++j) fill(out.column(j), 0);
    for (Index k = 0; k < pattern.size(); ++k) out(pattern.rows[k], pattern.cols[k]) += entries_[k];
    return;
  }
  Scratch scratch;
  const Span unit = scratch.vector(out.cols);
  fill(unit, 0);
  for (Index j = 0; j < out.cols; ++j) {
    unit[j] = 1;
    apply(unit, out.column(j));
    unit[j] = 0;
  }
}

}  // namespace rmopt
