#include "solvers/methods/block_mm/sweep_point.hpp"

#include <algorithm>
#include <cmath>

#include "linalg/vector.hpp"

namespace rmopt {
namespace {

// A cost of −∞ ends the run as unbounded, whatever the gradient is.
bool is_usable(double cost, ConstSpan gradient) {
  return cost == -kInfinity || (cost < kInfinity && all_finite(gradient));
}

}  // namespace

SweepPoint::SweepPoint(Objective& objective, BlockModel* model)
    : objective_(objective),
      model_(model != nullptr && model->has_objectives() ? model : nullptr),
      point_(objective.manifold()),
      gradient_(Buffer::uninitialised(objective.manifold().size())) {}

void SweepPoint::load(const Iterate& x) {
  copy(x.point, point_.writable());
  copy(x.euclidean_gradient, gradient_);
  cost_ = x.smooth_cost;
}

bool SweepPoint::store(Iterate& x) {
  if (!evaluate_whole()) return false;
  copy(point_, x.rewrite());
  copy(gradient_, x.euclidean_gradient);
  x.smooth_cost = cost_;
  x.cost = cost_ + objective_.term_cost(x.values(), &x.violation);
  x.known = Iterate::Known::kEuclideanGradient;
  return x.cost < kInfinity;
}

void SweepPoint::move(const Block& block, Point value) {
  const MutablePoint part = block.of(point_.writable());
  if (std::equal(value.values.begin(), value.values.end(), part.values.begin())) return;
  copy(value, part);
  cost_ = kNaN;
}

bool SweepPoint::evaluate(const BlockSetup& setup, double& cost, Span gradient) {
  if (setup.choice->objective) {
    return call([&] { return setup.choice->objective(point_, cost, gradient); }, cost, gradient);
  }
  if (model_ != nullptr && setup.block.manifold != &objective_.manifold()) {
    const auto function = [&] {
      model_->evaluate_block(setup.index, point_, cost, gradient);
      return true;
    };
    return call(function, cost, gradient);
  }
  if (!evaluate_whole()) return false;
  cost = cost_;
  copy(setup.block.of_const(gradient_), gradient);
  return true;
}

void SweepPoint::to_riemannian(const Block& block, ConstSpan gradient, Span out) const {
  if (objective_.problem().riemannian_derivatives) return block.manifold->project(of(block), gradient, out);
  block.manifold->gradient(of(block), gradient, out);
}

bool SweepPoint::evaluate_whole() {
  if (!std::isnan(cost_)) return true;
  double cost = kNaN;
  const auto by_model = [&] {
    model_->evaluate(point_, cost, gradient_);
    return true;
  };
  const bool has_value = model_ != nullptr
                             ? call(by_model, cost, gradient_)
                             : objective_.evaluate_smooth(point_, cost, gradient_) && is_usable(cost, gradient_);
  if (has_value) cost_ = cost;
  return has_value;
}

// Does for another route to f what Objective does for the problem's own.
bool SweepPoint::call(FunctionRef<bool()> function, double& cost, Span gradient) {
  const ReferencePtr& reference = objective_.problem().reference;
  if (reference && !reference->contains(point_.values())) return false;
  if (!objective_.meter().call(Meter::Call::kEvaluation, function)) return false;
  if (objective_.scale() != 1) {
    cost *= objective_.scale();
    scale(objective_.scale(), gradient, gradient);
  }
  return is_usable(cost, gradient);
}

}  // namespace rmopt
