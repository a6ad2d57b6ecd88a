#include <algorithm>
#include <cmath>
#include <vector>

#include "linalg/pairs.hpp"
#include "solvers/steps/quasi_newton/lbfgs_memory.hpp"

namespace rmopt {
namespace {

class ArrayMemory final : public LbfgsMemory {
 public:
  ArrayMemory(const Manifold& manifold, Index pairs, std::unique_ptr<ColumnScaling> scaling)
      : manifold_(manifold),
        scaling_(std::move(scaling)),
        capacity_(pairs),
        pairs_(manifold.size(), pairs),
        tables_(2 * pairs * pairs),
        products_(4 * pairs),
        weights_(2 * pairs) {
    order_.reserve(pairs);
    if (!scaling_) return;
    scaled_ = Buffer::uninitialised(manifold.size());
    next_scaled_ = Buffer::uninitialised(manifold.size());
  }

  void clear() override {
    forget_pairs();
    if (scaling_) scaling_->reset();
  }
  bool empty() const override { return order_.empty(); }

  // The two-loop recursion, with each vector held as its weights on the pairs and the gradient.
  Path direction(const Iterate& x, Span direction) override {
    const Span weights = weights_.part(0, 2 * slots_in_use_);
    std::fill(weights.begin(), weights.end(), 0.0);
    const auto alpha = [&](Index slot) -> double& { return weights[2 * slot + 1]; };
    const auto on_s = [&](Index slot) -> double& { return weights[2 * slot]; };
    const auto count = static_cast<Index>(order_.size());
    for (Index a = count - 1; a >= 0; --a) {
      const Index i = order_[a];
      double product = products_[4 * i + Pairs::kStepGradient];
      for (Index b = a + 1; b < count; ++b) product -= alpha(order_[b]) * sy()(i, order_[b]);
      alpha(i) = product / sy()(i, i);
    }
    const double gamma = empty() ? 1 : sy()(order_.back(), order_.back()) / yy()(order_.back(), order_.back());
    for (Index a = 0; a < count; ++a) {
      const Index i = order_[a];
      double product = products_[4 * i + Pairs::kChangeGradient];
      for (const Index j : order_) product -= alpha(j) * yy()(j, i);
      product *= gamma;
      for (Index b = 0; b < a; ++b) product -= on_s(order_[b]) * sy()(order_[b], i);
      on_s(i) = product / sy()(i, i) - alpha(i);
    }
    for (const Index i : order_) alpha(i) *= gamma;

    const Pairs::Combination sum =
        pairs_.combine(-gamma, is_scaled() ? scaled_ : x.gradient, x.gradient, weights, direction);
    if (!manifold_.has(kLooseRetraction)) manifold_.project(x, direction, direction);
    return {direction, std::sqrt(sum.squared_norm), sum.dot_with_gradient};
  }

  void add(const Iterate& x, ConstSpan /*direction*/, const Iterate& next) override {
    if (scaling_ && scaling_->observe(x, next, next_scaled_)) {
      forget_pairs();
      if (is_scaled()) scaling_->apply(x, scaled_);
    }
    const Pairs::Change gradient{x.gradient, next.gradient};
    Pairs::Change preconditioned = gradient;
    if (is_scaled()) {
      scaling_->apply(next, next_scaled_);
      preconditioned = {scaled_, next_scaled_};
      std::swap(scaled_, next_scaled_);
    }
    const Index slot = take_slot();
    const Span products = products_.part(0, 4 * slots_in_use_);
    const double ss = pairs_.replace(slot, {x.values(), next.values()}, gradient, preconditioned, products);
    if (!shows_curvature(ss, products[4 * slot + Pairs::kStepChange], products[4 * slot + Pairs::kChangeChange])) {
      // Its slot stays among the columns, with weight 0, which must not meet an infinity.
      if (!std::isfinite(ss)) clear();
      return;
    }
    order_.push_back(slot);
    for (const Index i : order_) {
      sy()(i, slot) = products[4 * i + Pairs::kStepChange];
      yy()(i, slot) = yy()(slot, i) = products[4 * i + Pairs::kChangeChange];
    }
  }

  void jump_to(const Iterate& x) override {
    pairs_.multiply(x.gradient, products_.part(0, 4 * slots_in_use_));
    if (is_scaled()) scaling_->apply(x, scaled_);
  }

 private:
  bool is_scaled() const { return scaling_ && scaling_->is_active(); }

  void forget_pairs() {
    order_.clear();
    slots_in_use_ = 0;
  }

  MatrixView<double> sy() { return as_matrix(tables_, capacity_, capacity_); }
  MatrixView<double> yy() { return as_matrix(tables_, capacity_, 2 * capacity_).columns(capacity_, capacity_); }

  // That of a rejected pair, a new one, or the oldest.
  Index take_slot() {
    if (static_cast<Index>(order_.size()) < slots_in_use_) {
      for (Index slot = 0;; ++slot) {
        if (std::find(order_.begin(), order_.end(), slot) == order_.end()) return slot;
      }
    }
    if (slots_in_use_ < capacity_) return slots_in_use_++;
    const Index oldest = order_.front();
    order_.erase(order_.begin());
    return oldest;
  }

  const Manifold& manifold_;
  std::unique_ptr<ColumnScaling> scaling_;
  Buffer scaled_;  // The gradient under the scaling.
  Buffer next_scaled_;
  Index capacity_;
  Pairs pairs_;
  Buffer tables_;
  Buffer products_;
  Buffer weights_;
  std::vector<Index> order_;  // The slots of the pairs, oldest first.
  Index slots_in_use_ = 0;
};

}  // namespace

std::unique_ptr<LbfgsMemory> make_array_memory(const Manifold& manifold, Index pairs,
                                               std::unique_ptr<ColumnScaling> scaling) {
  return std::make_unique<ArrayMemory>(manifold, pairs, std::move(scaling));
}

}  // namespace rmopt
