#include "parts/box.hpp"

#include <algorithm>
#include <utility>

#include "linalg/runtime/workspace.hpp"
#include "linalg/vector.hpp"
#include "parts/terms/standard_terms.hpp"
#include "support/arguments.hpp"

namespace rmopt {
namespace {

std::shared_ptr<const Buffer> spread(ConstSpan bounds, Index size, double absent) {
  auto out = std::make_shared<Buffer>(size);
  for (Index i = 0; i < size; ++i) (*out)[i] = bounds.empty() ? absent : bounds[bounds.size() == 1 ? 0 : i];
  return out;
}

class BoxIndicator final : public Term {
 public:
  explicit BoxIndicator(Box box) : box_(std::move(box)) {}

  std::string name() const override { return "box"; }
  TermPtr on(const Shape& shape) const override {
    box_.require_size(shape.size());
    return shared_from_this();
  }
  double value(ConstSpan /*y*/) const override { return 0; }
  void prox(ConstSpan y, double /*step*/, Span out) const override { box_.project(y, out); }
  void prox_derivative(ConstSpan y, double /*step*/, ConstSpan u, Span out) const override {
    for (Index i = 0; i < y.size(); ++i) out[i] = y[i] > box_.lower(i) && y[i] < box_.upper(i) ? u[i] : 0;
  }
  bool is_indicator() const override { return true; }
  double violation(ConstSpan y) const override { return box_.distance(y); }

 private:
  Box box_;
};

}  // namespace

Box::Box(ConstSpan lower, ConstSpan upper) {
  const Index size = std::max(lower.size(), upper.size());
  require(size > 0, "a box has no bounds; give lower, upper or both");
  require(std::min(lower.size(), upper.size()) <= 1 || lower.size() == upper.size(), "a box has ", lower.size(),
          " lower bounds and ", upper.size(), " upper bounds; they must agree");
  lower_ = spread(lower, size, -kInfinity);
  upper_ = spread(upper, size, kInfinity);
  stride_ = size > 1 ? 1 : 0;
  for (Index i = 0; i < size; ++i) {
    const double low = (*lower_)[i];
    const double high = (*upper_)[i];
    require(low <= high && low < kInfinity && high > -kInfinity, "the box is empty: lower[", i, "] is ", low,
            " and upper[", i, "] is ", high, "; there must be a number from one to the other");
  }
}

void Box::require_size(Index size) const {
  require(stride_ == 0 || lower_->size() == size, "the box has bounds for ", lower_->size(),
          " doubles and its argument has ", size, "; give one pair of bounds, or one for each double");
}

void Box::project(ConstSpan y, Span out) const {
  const ConstSpan low = *lower_;
  const ConstSpan high = *upper_;
  if (stride_ == 0) {
    const double least = low[0];
    const double most = high[0];
    for (Index i = 0; i < y.size(); ++i) out[i] = std::min(std::max(y[i], least), most);
  } else {
    for (Index i = 0; i < y.size(); ++i) out[i] = std::min(std::max(y[i], low[i]), high[i]);
  }
}

double Box::distance(ConstSpan y) const {
  Scratch scratch;
  const Span nearest = scratch.vector(y.size());
  project(y, nearest);
  return rmopt::distance(y, nearest);
}

TermPtr box_term(ConstSpan lower, ConstSpan upper) { return std::make_shared<BoxIndicator>(Box(lower, upper)); }

}  // namespace rmopt
