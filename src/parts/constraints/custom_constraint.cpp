#include <algorithm>
#include <cmath>
#include <utility>

#include "linalg/vector.hpp"
#include "parts/constraints/constraint_sets.hpp"
#include "support/constants.hpp"
#include "support/error.hpp"

namespace rmopt {
namespace {

constexpr double kSinglePrecision = 1e-6;

class CustomConstraint final : public Constraint {
 public:
  CustomConstraint(ConstraintFunctions functions, ManifoldPtr manifold, ConstraintPtr origin)
      : functions_(std::move(functions)), manifold_(std::move(manifold)), origin_(std::move(origin)) {}

  std::string name() const override { return "custom"; }

  ConstraintPtr on(const ManifoldPtr& manifold) const override {
    return std::make_shared<CustomConstraint>(functions_, manifold, shared_from_this());
  }

  double violation(Point x) const override {
    const double outside = functions_.violation(x.values);
    if (std::isnan(outside)) fail(Status::kCallbackFailed, "the violation callback gave NaN, or wrote nothing");
    return std::max(outside, 0.0);
  }

  bool has_projection() const override { return static_cast<bool>(functions_.project); }

  bool project(MutablePoint x) const override {
    Scratch scratch;
    const Span answer = scratch.vector(manifold_->size());
    if (!has_projection() || !functions_.project(x.values, answer)) return false;
    import_answer(*manifold_, this, "projection", answer, x);
    return true;
  }

  bool has_linear_oracle() const override { return static_cast<bool>(functions_.linear_oracle); }

  // A unit gradient has the same answer, and hides the solver's scaling of the cost.
  bool linear_oracle(Point x, ConstSpan g, MutablePoint y) const override {
    Scratch scratch;
    const Span unit = scratch.vector(manifold_->size());
    const Span answer = scratch.vector(manifold_->size());
    const double length = manifold_->norm(x, g);
    for (Index i = 0; i < g.size(); ++i) unit[i] = length > 0 ? g[i] / length : 0;
    if (!has_linear_oracle() || !functions_.linear_oracle(x.values, unit, answer)) return false;
    import_answer(*manifold_, this, "linear oracle", answer, y);
    return true;
  }

 private:
  ConstraintFunctions functions_;
  ManifoldPtr manifold_;
  ConstraintPtr origin_;
};

}  // namespace

void import_answer(const Manifold& manifold, const Constraint* set, std::string_view callback, ConstSpan array,
                   MutablePoint y) {
  double off = all_finite(array) ? 0 : kInfinity;
  if (off == 0 && manifold.has(kNearestPoint)) off = manifold.infeasibility(array);
  copy(array, y.values);
  if (!(off <= 16 * kEpsilon ? manifold.prepare(y) : off <= kSinglePrecision && manifold.nearest(array, y))) {
    fail(Status::kCallbackFailed, "the ", callback, " callback gave a point that is not on ", manifold.name(), ": ",
         manifold.infeasibility_formula(), " = ", off);
  }
  if (const double outside = set != nullptr ? set->violation(y) : 0; outside > kSinglePrecision) {
    fail(Status::kCallbackFailed, "the ", callback, " callback gave a point that is outside the ", set->name(),
         " constraint by ", outside, "; check the callback, and that the set is not empty");
  }
}

ConstraintPtr custom_constraint(ConstraintFunctions functions) {
  return std::make_shared<CustomConstraint>(std::move(functions), nullptr, nullptr);
}

}  // namespace rmopt
