#include <algorithm>
#include <cmath>

#include "linalg/vector.hpp"
#include "solvers/methods/least_squares/entries.hpp"
#include "solvers/methods/least_squares/step_proposer.hpp"
#include "support/error.hpp"

namespace rmopt {
namespace {

// Shares of the predicted decrease: a step is taken above the first, the radius shrinks below the second, and it grows
// above the third.
constexpr double kAcceptableRatio = 1e-4;
constexpr double kPoorRatio = 0.25;
constexpr double kGoodRatio = 0.75;
// Below the rounding of the cost, the steps in a row that may fail to halve the predicted decrease.
constexpr int kMostIdleSteps = 4;

// Moré's form of the method (1978): Gauss–Newton steps in a trust region of scaled variables. An iteration shrinks the
// region until a step is accepted. Differences are forward ones until their error shows, and central from then on.
class LevenbergMarquardt final : public Algorithm {
 public:
  LevenbergMarquardt(Objective& objective, const Settings& settings)
      : Algorithm(objective),
        losses_(*SumOfLosses::of(objective.problem())),
        radius_factor_(settings.real("initial_radius_factor")),
        model_(make_linear_model(objective, settings.choice_as<LinearSolver>("linear_solver"))),
        bounds_(objective.problem(), model_->basis()),
        proposer_(*model_, bounds_) {
    losses_.use_differences(DifferenceOrder::kForward);
  }

  void start(Iterate& x) override {
    model_->reset();
    order_ = losses_.takes_differences() ? DifferenceOrder::kForward : DifferenceOrder::kCentral;
    restart(x);
  }

  void restart(Iterate& /*x*/) override {
    proposer_.reset();
    radius_ = 0;
    last_prediction_ = kInfinity;
    idle_steps_ = 0;
  }

  void measure(Iterate& x) override {
    if (!differentiate(x)) {
      fail(Status::kNumericalFailure, "the residuals or their Jacobian have no value at a point where they had one");
    }
    model_->move_to(x, order_);
    proposer_.move_to(x);
    const double residual = norm(model_->residuals());
    if (radius_ == 0) radius_ = radius_factor_ * std::max(proposer_.scaled_size(x), residual);
    // A residual is a difference of numbers as large as J x, and is rounded as they are.
    noise_ = objective_.cost_noise(x) + kEpsilon * residual * model_->basis().scaled_size(x, model_->column_norms());
    has_stalled_ = false;
    x.stationarity = bounds_.exist() ? bounds_.free_norm(x, model_->gradient()) : x.gradient_norm;
    x.statistics = {radius_ / std::sqrt(objective_.scale()), static_cast<double>(model_->factorisations()),
                    static_cast<double>(model_->iterations())};
  }

  StepResult step(Iterate& x, Iterate& next) override {
    // Each rejection halves the radius at least, so the prediction is lost in rounding long before.
    constexpr int kMostTrials = 100;
    for (int trials = 0; trials < kMostTrials; ++trials) {
      const Proposal proposal = proposer_.propose(x, radius_);
      const Verdict verdict = proposal.decrease > noise_ ? judge(x, proposal, next) : judge_blindly(x, proposal, next);
      proposer_.conclude(verdict == Verdict::kAccepted);
      if (verdict == Verdict::kAccepted) {
        const bool has_shrunk = proposal.decrease > noise_ || proposal.decrease < last_prediction_ / 2;
        idle_steps_ = has_shrunk ? 0 : idle_steps_ + 1;
        if (has_shrunk) last_prediction_ = proposal.decrease;
        next.step_size = norm(proposer_.step());
        return kMoved;
      }
      if (verdict == Verdict::kRejected) continue;
      if (order_ == DifferenceOrder::kCentral) break;
      order_ = DifferenceOrder::kCentral;
      restart(x);
      measure(x);
    }
    has_stalled_ = true;
    return {StopReason::kStalled, "the trust region shrank to nothing without a step that lowers the cost"};
  }

  // Where the residuals stay large, JᵀJ can be singular at a minimum, and its step then promises a decrease that is not
  // there. So after a stall the true Hessian decides, unless the promise is lost in rounding anyway.
  bool newton_step(const Iterate& x, Span step) override {
    const ConstSpan coordinates = proposer_.gauss_newton_step();
    if (coordinates.empty() || (has_stalled_ && -dot(model_->gradient(), coordinates) / 2 > noise_)) return false;
    manifold_.from_coordinates(x, coordinates, step);
    return true;
  }

  Index scratch_size() const override {
    return model_->scratch_size() + 2 * padded(losses_.residual_count()) + 6 * padded(manifold_.size());
  }

 private:
  using Proposal = StepProposer::Proposal;

  // kExhausted says that no shorter step would help, though a better Jacobian might.
  enum class Verdict { kAccepted, kRejected, kExhausted };

  // Gives x its gradient from the Jacobians, which the model can then read. It is no new evaluation if the residuals
  // were last evaluated at x.
  bool differentiate(Iterate& x) {
    if (x.known == Iterate::Known::kGradient && losses_.has_jacobians_at(x, order_)) return true;
    const auto linearise = [&] {
      if (!losses_.linearise(x, order_)) return false;
      losses_.write_gradient(x, x.euclidean_gradient);
      return true;
    };
    const Meter::Call kind = losses_.has_values_at(x) ? Meter::Call::kOther : Meter::Call::kEvaluation;
    if (!objective_.meter().call(kind, linearise)) return false;
    scale(objective_.scale(), x.euclidean_gradient, x.euclidean_gradient);
    x.known = Iterate::Known::kEuclideanGradient;
    return objective_.evaluate(x);
  }

  // The decrease of the cost along the proposed step, or −∞ if there is no cost there.
  double try_step(const Iterate& x, Iterate& next) {
    Scratch scratch;
    const Span tangent = scratch.vector(manifold_.size());
    manifold_.from_coordinates(x, proposer_.step(), tangent);
    const MutablePoint y = next.rewrite();
    if (!all_finite(tangent) || !manifold_.retract(x, tangent, 1, y)) return -kInfinity;
    bounds_.snap(x, proposer_.step(), y);
    return objective_.evaluate_cost(next) ? x.cost - next.cost : -kInfinity;
  }

  // A step can lower the cost, and yet send a variable so far out that the residuals no longer depend on it, as with
  // the rate of a decay. No later step could bring it back. One product with a random vector shows such a column.
  bool loses_a_variable(const Iterate& x, const Iterate& next) {
    constexpr double kFarGrowth = 2;
    constexpr double kLostShare = 1e-4;
    Scratch scratch;
    Span probed;
    for (const TangentBasis::Part& part : model_->basis().parts()) {
      for (Index j = 0; part.is_plain && j < part.block.manifold->size(); ++j) {
        const Index entry = part.block.offset + j;
        if (!(std::abs(next.values()[entry]) > kFarGrowth * std::abs(x.values()[entry]))) continue;
        if (probed.empty()) {
          probed = scratch.vector(manifold_.size());
          objective_.meter().call(Meter::Call::kOther, [&] { return losses_.probe_columns(probed), true; });
        }
        const double before = model_->column_norms()[part.block.coordinate_offset + j];
        if (std::abs(probed[entry]) * std::sqrt(objective_.scale()) < kLostShare * before) return true;
      }
    }
    return false;
  }

  Verdict judge(const Iterate& x, const Proposal& proposal, Iterate& next) {
    double decrease = try_step(x, next);
    if (decrease < kPoorRatio * proposal.decrease && proposer_.bend(x, proposal, decrease))
      decrease = try_step(x, next);
    double ratio = decrease / proposal.decrease;

    // Near a minimum the ratio of a converging run is between 0 and 2. One well outside shows an error in the gradient.
    constexpr double kNearShare = 1e-8;
    constexpr double kWidestRatio = 1.5;
    const bool blames_gradient = proposal.decrease < kNearShare * x.cost && !(std::abs(ratio - 1) < kWidestRatio);
    if (blames_gradient && order_ == DifferenceOrder::kForward) return Verdict::kExhausted;

    if (ratio > kAcceptableRatio && (!differentiate(next) || loses_a_variable(x, next))) ratio = decrease = -kInfinity;
    if (ratio > kGoodRatio) radius_ = std::max(radius_, 2 * proposal.length);
    if (ratio < kPoorRatio && !proposal.is_secant) {
      // The minimum of the parabola that has the slope and the two costs, but from a quarter to half of the way.
      const double slope = -dot(model_->gradient(), proposer_.step());
      radius_ = std::clamp(slope / (2 * (slope - decrease)), 0.25, 0.5) * std::min(proposal.length, radius_);
    }
    return ratio > kAcceptableRatio ? Verdict::kAccepted : Verdict::kRejected;
  }

  // The cost is too coarse to judge the step. Steps still refine the point, for as long as they shrink.
  Verdict judge_blindly(const Iterate& x, const Proposal& proposal, Iterate& next) {
    if (proposal.decrease < -noise_) {
      radius_ = std::min(proposal.length, radius_) / 4;  // The bounds spoilt it, and spoil a shorter one less.
      return Verdict::kRejected;
    }
    // Secant steps shrink unevenly. With differences each is costly, and most likely their noise.
    const int patience = losses_.takes_differences() ? 0 : kMostIdleSteps;
    const bool is_shrinking =
        proposal.decrease > 0 && (proposal.decrease < last_prediction_ / 2 || idle_steps_ < patience);
    if (!is_shrinking || order_ == DifferenceOrder::kForward) return Verdict::kExhausted;
    const bool has_moved = try_step(x, next) >= -noise_ && !std::ranges::equal(next.values(), x.values());
    return has_moved && differentiate(next) ? Verdict::kAccepted : Verdict::kExhausted;
  }

  const SumOfLosses& losses_;
  double radius_factor_;
  std::unique_ptr<LinearModel> model_;
  StepBounds bounds_;
  StepProposer proposer_;
  // Jacobians that take no differences count as central.
  DifferenceOrder order_ = DifferenceOrder::kCentral;
  double radius_ = 0;
  double noise_ = 0;
  double last_prediction_ = kInfinity;
  int idle_steps_ = 0;
  bool has_stalled_ = false;
};

std::string objection_to_least_squares(const Problem& problem) {
  const SumOfLosses* losses = SumOfLosses::of(problem);
  if (losses == nullptr) return "needs residuals, which rmopt_problem_add_residuals adds";
  if (losses->has_own_objective()) return "needs residuals alone, with no other objective";
  for (const ConstraintEntry& entry : problem.constraints) {
    if (!is_box(entry) || !entry.block.manifold->has(kOpen | kEuclideanMetric)) {
      return "keeps to no constraint but a box in a Euclidean space";
    }
  }
  return "";
}

}  // namespace

AlgorithmEntry levenberg_marquardt_entry() {
  return {
      .name = "levenberg_marquardt",
      .help = "Gauss-Newton steps in a trust region, for residuals with a plain or a robust loss, and bounds.",
      .traits = kConstraints,
      .options = {Option::choice("linear_solver", "auto", {"auto", "qr", "cholesky", "conjugate_gradient"},
                                 "How steps are found. Automatic is qr for a small or dense Jacobian, cholesky for a "
                                 "sparse one if the build has CHOLMOD, and otherwise conjugate_gradient."),
                  Option::real("initial_radius_factor", 1, kPositive,
                               "The first radius, over the size of the start in scaled variables.")},
      .statistics = {{"radius", "The radius of the trust region, in the unit of the residuals."},
                     {"factorisations", "QR or Cholesky factorisations since the start."},
                     {"inner_iterations", "Conjugate gradient steps since the start."}},
      .objection = objection_to_least_squares,
      .create = create_algorithm<LevenbergMarquardt>,
  };
}

}  // namespace rmopt
