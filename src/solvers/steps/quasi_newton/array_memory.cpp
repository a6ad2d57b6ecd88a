#include <algorithm>
#include <cmath>
#include <vector>

#include "linalg/pairs.hpp"
#include "linalg/vector.hpp"
#include "solvers/steps/quasi_newton/lbfgs_memory.hpp"

namespace rmopt {
namespace {

// The pairs only steer the direction, so seven digits do. That pays once they outgrow the processor's second cache.
// Ranks differ in size, and must agree.
Pairs::Precision precision_for(const Manifold& manifold, Index pairs) {
  constexpr Index kCachedDoubles = 50000;
  const bool is_large = manifold.ranks() == nullptr && 2 * pairs * manifold.coordinate_size() > kCachedDoubles;
  return is_large ? Pairs::Precision::kSingle : Pairs::Precision::kDouble;
}

class ArrayMemory final : public LbfgsMemory {
 public:
  ArrayMemory(const Manifold& manifold, Index pairs, Preconditioner& preconditioner)
      : manifold_(manifold),
        preconditioner_(preconditioner),
        has_own_coordinates_(!tangents_are_coordinates(manifold)),
        scaled_(Buffer::uninitialised(manifold.coordinate_size())),
        next_scaled_(Buffer::uninitialised(manifold.coordinate_size())),
        step_(Buffer::uninitialised(has_own_coordinates_ ? manifold.coordinate_size() : 0)),
        capacity_(pairs),
        pairs_(manifold.coordinate_size(), pairs, precision_for(manifold, pairs)),
        tables_(2 * pairs * pairs),
        products_(4 * pairs),
        weights_(2 * pairs) {
    order_.reserve(pairs);
  }

  void clear() override {
    order_.clear();
    slots_in_use_ = 0;
    is_scaled_ = false;
  }
  bool empty() const override { return order_.empty(); }

  // The two-loop recursion, with each vector held as its weights on the pairs and the gradient.
  Path direction(const Iterate& x, Span direction) override {
    if (empty()) scale_gradient(x);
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

    const ConstSpan gradient = x.gradient_coordinates();
    const Pairs::Combination sum = pairs_.combine(-gamma, is_scaled_ ? scaled_ : gradient, gradient, weights,
                                                  has_own_coordinates_ ? step_ : direction);
    length_ = std::sqrt(sum.squared_norm);
    if (has_own_coordinates_) {
      manifold_.from_coordinates(x, step_, direction);
    } else if (!manifold_.has(kLooseRetraction)) {
      manifold_.project(x, direction, direction);
    }
    return {.direction = direction, .length = length_, .slope = sum.dot_with_gradient, .coordinates = step_};
  }

  // The preconditioner may be a user's and throw, so nothing changes before it is through.
  void add(const Iterate& x, ConstSpan /*direction*/, const Iterate& next) override {
    if (preconditioner_.observe(x, next)) {
      clear();
      scale_gradient(x);
    }
    const Pairs::Change gradient{x.gradient_coordinates(), next.gradient_coordinates()};
    Pairs::Change preconditioned = gradient;
    if (is_scaled_) {
      preconditioner_.apply(next, gradient.to, next_scaled_);
      preconditioned = {scaled_, next_scaled_};
      std::swap(scaled_, next_scaled_);
    }
    preconditioned.unit = std::max(x.gradient_norm, next.gradient_norm) * (is_scaled_ ? gain_ : 1);
    Pairs::Change step = has_own_coordinates_ ? Pairs::Change{step_, step_, next.step_size, 0}
                                              : Pairs::Change{x.values(), next.values()};
    step.unit = next.step_size * length_;
    const Index slot = take_slot();
    const Span products = products_.part(0, 4 * slots_in_use_);
    const double ss = pairs_.replace(slot, step, gradient, preconditioned, products);
    if (!is_worth_keeping(ss, products[4 * slot + Pairs::kStepChange], products[4 * slot + Pairs::kChangeChange])) {
      // Its slot stays among the columns, with weight 0, which must not meet an infinity.
      if (!std::isfinite(ss + products[4 * slot + Pairs::kStepChange] + products[4 * slot + Pairs::kChangeChange]))
        clear();
      return;
    }
    order_.push_back(slot);
    for (const Index i : order_) {
      sy()(i, slot) = products[4 * i + Pairs::kStepChange];
      yy()(i, slot) = yy()(slot, i) = products[4 * i + Pairs::kChangeChange];
    }
  }

  void jump_to(const Iterate& x) override {
    pairs_.multiply(x.gradient_coordinates(), products_.part(0, 4 * slots_in_use_));
    if (is_scaled_) preconditioner_.apply(x, x.gradient_coordinates(), scaled_);
  }

 private:
  // A preconditioner that is not positive here is passed over until the memory is next empty.
  void scale_gradient(const Iterate& x) {
    is_scaled_ = false;
    if (preconditioner_.is_identity()) return;
    preconditioner_.apply(x, x.gradient_coordinates(), scaled_);
    is_scaled_ = dot(scaled_, x.gradient_coordinates()) > 0;
    gain_ = norm(scaled_) / x.gradient_norm;
  }

  // Under a preconditioner the three products have different units, and only their signs mean anything.
  bool is_worth_keeping(double ss, double sy, double yy) const {
    return is_scaled_ ? sy > 0 && yy > 0 && std::isnormal(sy / yy) && std::isfinite(ss) : shows_curvature(ss, sy, yy);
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
  Preconditioner& preconditioner_;
  bool has_own_coordinates_;
  bool is_scaled_ = false;
  double gain_ = 1;    // Of the preconditioner, when the memory was last empty.
  double length_ = 0;  // Of the last direction.
  Buffer scaled_;      // The gradient under the preconditioner.
  Buffer next_scaled_;
  Buffer step_;  // The last direction, in coordinates.
  Index capacity_;
  Pairs pairs_;
  Buffer tables_;
  Buffer products_;
  Buffer weights_;
  std::vector<Index> order_;  // The slots of the pairs, oldest first.
  Index slots_in_use_ = 0;
};

}  // namespace

std::unique_ptr<LbfgsMemory> make_array_memory(const Manifold& manifold, Index pairs, Preconditioner& preconditioner) {
  return std::make_unique<ArrayMemory>(manifold, pairs, preconditioner);
}

}  // namespace rmopt
