// The updates that need no inner solver.
#include <cmath>

#include "linalg/vector.hpp"
#include "solvers/methods/block_mm/prox_step.hpp"
#include "solvers/methods/block_mm/update.hpp"
#include "support/error.hpp"

namespace rmopt {
namespace {

class ModelUpdate final : public BlockUpdate {
 public:
  ModelUpdate(const UpdateContext& context, BlockModel& model, Surrogate surrogate)
      : context_(context), model_(model), surrogate_(surrogate) {}

  StepResult finish(const Turn& turn) override {
    const auto& [objective, point, setup] = context_;
    Scratch scratch;
    const MutablePoint y = scratch_point(scratch, setup.manifold());
    const auto update = [&] {
      return model_.update(context_.setup.index, surrogate_, turn.lambda / context_.objective.scale(), context_.point,
                           y);
    };
    if (objective.meter().call(Meter::Call::kOther, update)) point.move(setup.block, y);
    return kMoved;
  }

 private:
  UpdateContext context_;
  BlockModel& model_;
  Surrogate surrogate_;
};

// An update that descends only if the user is right about it, and so is checked.
class CheckedUpdate : public BlockUpdate {
 public:
  explicit CheckedUpdate(const UpdateContext& context)
      : objective_(context.objective), point_(context.point), setup_(context.setup), manifold_(setup_.manifold()) {}

  StepResult finish(const Turn& turn) final {
    Scratch scratch;
    const Span gradient = scratch.vector(manifold_.size());
    const MutablePoint y = scratch_point(scratch, manifold_);
    const double before = cost_at(turn.anchor, gradient);
    if (before == -kInfinity) return kMoved;
    if (before == kInfinity) {
      fail(Status::kNumericalFailure, "the objective of block ", setup_.index, " has no value at the current point");
    }
    const double noise = turn.noise + 1e3 * kEpsilon * (std::abs(before) + norm(gradient) * norm(turn.anchor.values));
    const double rise = (propose(turn, gradient, y) ? cost_at(y, gradient) : kInfinity) - before;
    // Outside the set of an indicator the objective is infinite, and any value inside is a fall.
    if (rise <= noise || (rise < kInfinity && is_outside_indicator(turn.anchor))) return kMoved;
    point_.move(setup_.block, turn.anchor);
    return refuse(rise / objective_.scale());
  }

 protected:
  /// Writes the block's next value, given the Euclidean gradient at the anchor, which it may overwrite.
  virtual bool propose(const Turn& turn, Span gradient, MutablePoint y) = 0;
  virtual StepResult refuse(double rise) const = 0;

  bool is_outside_indicator(Point u) const {
    return setup_.term && setup_.term->violation(u.values) > kMembershipTolerance * norm(u.values);
  }

  void ask_user(FunctionRef<void()> callback) {
    objective_.meter().call(Meter::Call::kOther, [&] {
      callback();
      return true;
    });
  }

  [[noreturn]] void blame(std::string_view what, double rise) const {
    fail(Status::kCallbackFailed, "the ", what, " of block ", setup_.index,
         rise < kInfinity ? text(" raised the objective by ", rise) : " led to where the objective has no value",
         "; it must minimise a function that lies above the objective and touches it at the block's last value");
  }

  Objective& objective_;
  SweepPoint& point_;
  const BlockSetup& setup_;
  const Manifold& manifold_;

 private:
  double cost_at(Point u, Span gradient) {
    point_.move(setup_.block, u);
    double cost = kNaN;
    if (!point_.evaluate(setup_, cost, gradient)) return kInfinity;
    return setup_.term ? cost + setup_.term->value(u.values) : cost;
  }
};

class UserUpdate final : public CheckedUpdate {
 public:
  using CheckedUpdate::CheckedUpdate;

 private:
  // What a user's own arithmetic may be off by. So small an error is mended, and the rise that this causes is checked.
  static constexpr double kSlack = 1e-8;

  bool propose(const Turn& turn, Span array, MutablePoint y) override {
    ask_user([&] { setup_.choice->update(point_, turn.lambda / objective_.scale(), array); });
    if (!all_finite(array))
      fail(Status::kCallbackFailed, "the update of block ", setup_.index, " wrote NaN or infinity");
    const double drift = manifold_.has(kNearestPoint) ? manifold_.infeasibility(array) : 0;
    copy(array, y.values);
    if (!(drift <= 16 * kEpsilon ? manifold_.prepare(y) : drift <= kSlack && manifold_.nearest(array, y))) {
      fail(Status::kCallbackFailed, "the update of block ", setup_.index, " left ", manifold_.name(), ": ",
           manifold_.infeasibility_formula(), " = ", drift);
    }
    const double violation = setup_.set ? setup_.set->violation(y) : 0;
    if (violation > kMembershipTolerance && !(violation <= kSlack && setup_.set->project(y))) {
      fail(Status::kCallbackFailed, "the update of block ", setup_.index, " left its ", setup_.set->name(),
           " constraint by ", violation);
    }
    if (is_outside_indicator(y)) {
      fail(Status::kCallbackFailed, "the update of block ", setup_.index, " left the set of its ", setup_.term->name(),
           " term by ", setup_.term->violation(y.values));
    }
    return true;
  }

  StepResult refuse(double rise) const override { blame("update", rise); }
};

// Li et al., (27): on orthonormal columns the proximal term is linear too, and the minimiser is a polar factor.
class LinearUpdate final : public CheckedUpdate {
 public:
  using CheckedUpdate::CheckedUpdate;

 private:
  bool propose(const Turn& turn, Span array, MutablePoint y) override {
    if (setup_.choice->linear_part) {
      ask_user([&] { setup_.choice->linear_part(point_, array); });
      if (!all_finite(array)) {
        fail(Status::kCallbackFailed, "the linear surrogate of block ", setup_.index, " wrote NaN or infinity");
      }
    }
    combine(setup_.choice->linear_part ? 2 * objective_.scale() : -1, array, turn.lambda, turn.anchor.values, array);
    if (norm(array) == 0 || !manifold_.nearest(array, y)) copy(turn.anchor, y);
    return true;
  }

  StepResult refuse(double rise) const override {
    if (setup_.choice->linear_part) blame("linear surrogate", rise);
    return {StopReason::kStalled, "the linear surrogate does not lie above f, which is not concave; raise lambda"};
  }
};

// Li et al., (22) and (23).
class FixedStepUpdate final : public CheckedUpdate {
 public:
  explicit FixedStepUpdate(const UpdateContext& context)
      : CheckedUpdate(context), prox_(manifold_, setup_.term, setup_.set.get()) {}

 private:
  bool propose(const Turn& turn, Span array, MutablePoint y) override {
    if (!(turn.lambda > (setup_.term ? setup_.term->weak_convexity() : 0))) return false;
    if (setup_.is_smooth() && manifold_.has(kEmbedded | kNearestPoint)) {
      combine(1, turn.anchor.values, -1 / turn.lambda, array, array);
      return manifold_.nearest(array, y);
    }
    Scratch scratch;
    const Span gradient = scratch.vector(manifold_.size());
    point_.to_riemannian(setup_.block, array, gradient);
    return prox_.take(turn.anchor, gradient, 1 / turn.lambda, array, y);
  }

  StepResult refuse(double /*rise*/) const override {
    return {StopReason::kStalled,
            "lambda is too small for the prox-linear surrogate to lie above f; raise it, or leave it unset"};
  }

  ProxStep prox_;
};

}  // namespace

std::unique_ptr<BlockUpdate> make_model_update(const UpdateContext& context, BlockModel& model, Surrogate surrogate) {
  return std::make_unique<ModelUpdate>(context, model, surrogate);
}

std::unique_ptr<BlockUpdate> make_user_update(const UpdateContext& context) {
  return std::make_unique<UserUpdate>(context);
}

std::unique_ptr<BlockUpdate> make_linear_update(const UpdateContext& context) {
  if (context.setup.is_smooth()) return std::make_unique<LinearUpdate>(context);
  fail(Status::kUnsupported, "the surrogate \"linear\" takes no term or constraint, and block ", context.setup.index,
       " has one; use \"prox_linear\" there");
}

std::unique_ptr<BlockUpdate> make_fixed_step_update(const UpdateContext& context) {
  return std::make_unique<FixedStepUpdate>(context);
}

}  // namespace rmopt
