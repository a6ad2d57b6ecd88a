#include "solvers/methods/conditional_gradient/conditional_gradient.hpp"
#include "solvers/methods/families.hpp"
#include "support/text.hpp"

namespace rmopt {
namespace {

template <bool kIsAccelerated>
std::unique_ptr<Algorithm> create(Objective& objective, const Settings& settings) {
  return std::make_unique<ConditionalGradient>(objective, settings, kIsAccelerated);
}

std::string objection_to_momentum(const Problem& problem) {
  if (std::string reason = objection_to_subproblem(problem); !reason.empty()) return reason;
  for (const Piece& piece : split_into_pieces(problem, problem.terms)) {
    if (Chart::is_invertible(piece.manifold())) continue;
    return text("needs a logarithm or an inverse retraction, and ", piece.manifold().name(),
                " has neither with its present retraction");
  }
  return "";
}

}  // namespace

Family conditional_gradient_family() {
  const AlgorithmEntry plain{
      .name = "conditional_gradient",
      .help = "The generalised Frank-Wolfe method of Chen and Fukuda. It needs no projection onto a constraint set.",
      .traits = kTerms | kConstraints | kReportsProxPoint,
      .options = ConditionalGradient::options(),
      .statistics = {{"gap",
                      "The decrease that the subproblem predicts. On a geodesically convex problem over a set, it "
                      "bounds the error in the cost.",
                      Unit::kCost},
                     {"restricted", "1 once the safeguard has restricted the subproblem, and 0 before."}},
      .objection = objection_to_subproblem,
      .create = create<false>,
  };
  AlgorithmEntry accelerated = plain;
  accelerated.name = "accelerated_conditional_gradient";
  accelerated.help = "The conditional gradient method with a running mean of gradients in its subproblem.";
  accelerated.objection = objection_to_momentum;
  accelerated.create = create<true>;
  return {plain, accelerated};
}

}  // namespace rmopt
