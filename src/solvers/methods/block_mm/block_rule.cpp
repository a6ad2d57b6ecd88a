#include "solvers/methods/block_mm/block_rule.hpp"

#include <cmath>

#include "support/error.hpp"

namespace rmopt {
namespace {

std::function<double(Index)> weights_in(const Settings& settings) {
  const std::optional<double> lambda = settings.value("lambda", Option::Type::kReal).real;
  const double decay = settings.real("lambda_decay");
  require(lambda || decay == 1, "option \"lambda_decay\" is ", decay, ", and needs the option \"lambda\"");
  return lambda ? geometric_weights(*lambda, decay) : nullptr;
}

// Accuracy in one block is wasted once the others move. A lone block under a set or a term has no such limit, and
// gains from long runs of nonmonotone steps.
Index default_inner_iterations(const UpdateContext& context, Surrogate asked) {
  if (asked != Surrogate::kAuto) return 1000;
  const bool is_alone = context.setup.manifold().size() == context.objective.manifold().size();
  return is_alone && !context.setup.is_smooth() ? 100 : 10;
}

Surrogate general_surrogate(const Manifold& manifold, bool has_weight) {
  if (!has_weight) return Surrogate::kExact;
  if (manifold.has(kEmbedded)) return Surrogate::kEuclideanProximal;
  return manifold.has(kLog) ? Surrogate::kRiemannianProximal : Surrogate::kProxLinear;
}

}  // namespace

Options block_rule_options() {
  return {
      Option::choice("surrogate", "auto", {kSurrogateNames.begin(), kSurrogateNames.end()},
                     "What each block minimises. Automatic is a model's own update, or else a few inner iterations on "
                     "f, with a proximal term if lambda is set."),
      Option::real("lambda", kAutomatic, kNonnegative,
                   "The weight of the proximal term. Automatic backtracks for prox_linear, is the stationarity over "
                   "the size of the point for the two proximal surrogates, and is otherwise 0.",
                   Unit::kCost),
      Option::real("lambda_decay", 1, {0, 1, false, true}, "What lambda is multiplied by after each sweep."),
      Option::real("inner_tolerance", 0.1, {0, 1, true},
                   "A subproblem of sweep n = 1, 2, ... is solved when its stationarity is down to this part of its "
                   "first, and to this part of the run's first over n squared."),
      Option::integer("max_inner_iterations", kAutomatic, 1, kUnlimited,
                      "The most iterations on one subproblem. Automatic is 1000 for a named surrogate, 100 for a lone "
                      "block with a term or a constraint, and otherwise 10."),
  };
}

BlockRule::BlockRule(const UpdateContext& context, BlockModel* model, const Settings& settings)
    : block(context.setup.index), surrogate(context.setup.choice->surrogate), weights(weights_in(settings)) {
  const BlockSetup& setup = context.setup;
  if (setup.choice->weight) weights = setup.choice->weight;
  if (setup.choice->update) {
    update = make_user_update(context);
    return;
  }
  if (surrogate == Surrogate::kAuto) surrogate = settings.choice_as<Surrogate>("surrogate");
  if (surrogate == Surrogate::kAuto) surrogate = plan_of(context.objective.problem()).joint_surrogate;
  const bool has_weight = weights != nullptr;
  if (model != nullptr && setup.is_as_modelled && !setup.choice->linear_part &&
      model->solves(block, surrogate, has_weight)) {
    update = make_model_update(context, *model, surrogate);
    return;
  }

  const InnerLimits limits{
      settings.real("inner_tolerance"),
      settings.optional_integer("max_inner_iterations").value_or(default_inner_iterations(context, surrogate))};
  if (surrogate == Surrogate::kAuto) surrogate = general_surrogate(setup.manifold(), has_weight);
  require_fit(surrogate, setup.manifold(), block);
  if (surrogate == Surrogate::kLinear) {
    update = make_linear_update(context);
  } else if (surrogate == Surrogate::kProxLinear && has_weight) {
    update = make_fixed_step_update(context);
  } else {
    update = make_subproblem_update(context, surrogate, limits);
  }
}

double BlockRule::weight(Index sweep, double automatic, Objective& objective) const {
  if (surrogate == Surrogate::kExact) return 0;
  if (!weights) return is_proximal(surrogate) ? automatic : 0;
  double lambda = 0;
  objective.meter().call(Meter::Call::kOther, [&] {
    lambda = weights(sweep);
    return true;
  });
  if (lambda >= 0 && std::isfinite(lambda)) return lambda * objective.scale();
  fail(Status::kCallbackFailed, "the schedule of block ", block, " gave lambda = ", lambda, " for sweep ", sweep,
       "; it must be finite and at least 0");
}

}  // namespace rmopt
