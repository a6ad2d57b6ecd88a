#include <algorithm>

#include "linalg/vector.hpp"
#include "solvers/loop/solver.hpp"
#include "solvers/methods/block_mm/prox_linear.hpp"
#include "solvers/methods/block_mm/update.hpp"
#include "support/error.hpp"

namespace rmopt {
namespace {

class SubproblemUpdate final : public BlockUpdate {
 public:
  SubproblemUpdate(const UpdateContext& context, Surrogate surrogate, InnerLimits limits)
      : point_(context.point),
        setup_(context.setup),
        manifold_(setup_.manifold()),
        surrogate_(surrogate),
        limits_(limits),
        is_riemannian_(surrogate == Surrogate::kRiemannianProximal ||
                       context.objective.problem().riemannian_derivatives),
        solver_(subproblem(), inner_algorithm(), Solver::Role::kInner) {
    solver_.set_integer("max_iterations", kUnlimited);
    solver_.allocate();
    solver_.on_start = [this] { first_stationarity_ = solver_.result().stationarity; };
  }

  void reset() override {
    if (!solver_.has_started()) return;
    solver_.set_integer("seed", 0);  // This restarts its algorithm.
    solver_.allocate();
  }

  void begin(const Turn& turn) override {
    turn_ = turn;
    solver_.set_real("tolerance", turn.negligible);
    solver_.restart(turn.anchor);
  }

  // Stepping, rather than running to a limit, ends on the latest iterate and not on the best. Where costs differ only
  // by rounding, the best may well be the start.
  StepResult finish(const Turn& turn) override {
    while (solver_.step() == StopReason::kRunning && solver_.iterations() < limits_.iterations &&
           solver_.result().stationarity > std::min(limits_.reduction * first_stationarity_, turn.tolerance)) {
    }
    point_.move(setup_.block, solver_.result());
    return kMoved;
  }

  Index inner_iterations() const override { return solver_.iterations(); }

 private:
  // For a subproblem, "block_mm" stands for prox-linear steps, which take any term and set.
  const char* inner_algorithm() {
    if (surrogate_ == Surrogate::kProxLinear) return "block_mm";
    if (setup_.is_smooth()) return "lbfgs";
    const char* name = setup_.term ? "proximal_newton" : "projected_lbfgs";
    return find_algorithm(name).objection(subproblem()).empty() ? name : "block_mm";
  }

  Problem subproblem() {
    Problem problem(manifold_.shared_from_this());
    problem.objective = [this](Point u, double& cost, Span gradient) { return evaluate(u, cost, gradient); };
    problem.riemannian_derivatives = is_riemannian_;
    if (setup_.term) problem.terms.push_back({kWholePoint, {&manifold_}, setup_.term, nullptr});
    if (setup_.set) problem.constraints.push_back({kWholePoint, {&manifold_}, setup_.set});
    problem.set_extension(std::make_shared<const ProxLinearRequest>(surrogate_ == Surrogate::kProxLinear));
    return problem;
  }

  bool evaluate(Point u, double& cost, Span gradient) {
    Scratch scratch;
    if (gradient.empty()) gradient = scratch.vector(manifold_.size());
    point_.move(setup_.block, u);
    if (!point_.evaluate(setup_, cost, gradient)) return false;
    if (is_riemannian_) point_.to_riemannian(setup_.block, gradient, gradient);
    if (!is_proximal(surrogate_) || turn_.lambda == 0) return true;

    const Span pull = scratch.vector(manifold_.size());
    if (surrogate_ == Surrogate::kRiemannianProximal) {
      if (!logarithm(u, pull)) return false;
      cost += 0.5 * turn_.lambda * manifold_.inner(u, pull, pull);
    } else {
      subtract(turn_.anchor.values, u.values, pull);
      cost += 0.5 * turn_.lambda * squared_norm(pull);
      if (is_riemannian_) manifold_.gradient(u, pull, pull);
    }
    add_scaled(-turn_.lambda, pull, gradient);
    return true;
  }

  // A trial too far away to have a logarithm is one to back off from.
  bool logarithm(Point u, Span out) const {
    try {
      manifold_.log(u, turn_.anchor, out);
      return true;
    } catch (const Error& error) {
      if (error.status() != Status::kNumericalFailure) throw;
      return false;
    }
  }

  SweepPoint& point_;
  const BlockSetup& setup_;
  const Manifold& manifold_;
  Surrogate surrogate_;
  InnerLimits limits_;
  bool is_riemannian_;  // The subproblem's gradient.
  Turn turn_;
  double first_stationarity_ = 0;
  Solver solver_;
};

}  // namespace

std::unique_ptr<BlockUpdate> make_subproblem_update(const UpdateContext& context, Surrogate surrogate,
                                                    InnerLimits limits) {
  if (surrogate == Surrogate::kProxLinear) limits.iterations = 1;
  return std::make_unique<SubproblemUpdate>(context, surrogate, limits);
}

}  // namespace rmopt
