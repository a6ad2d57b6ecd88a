#include "solvers/methods/evolution/cma_es.hpp"
#include "solvers/methods/families.hpp"
#include "support/arguments.hpp"

namespace rmopt {
namespace {

// Learning a covariance of order n takes some 30n² samples, of n² operations each.
constexpr Index kLargestCovariance = 2000;

std::string objection_to_dimension(const Problem& problem) {
  const Index dimension = problem.manifold->dimension();
  if (dimension <= kLargestCovariance) return "";
  return text("cannot learn a covariance in ", dimension, " dimensions (its limit is ", kLargestCovariance, ")");
}

}  // namespace

Family evolution_family() {
  return {{
      .name = "cma_es",
      .help =
          "The evolution strategy CMA-ES in tangent coordinates, for a cost with no useful derivatives. An iteration "
          "is a generation.",
      .options =
          {
              Option::real("step_size", kAutomatic, kPositive,
                           "The first standard deviation of each coordinate. Automatic puts the samples about half the "
                           "point's size away."),
              Option::integer("population", kAutomatic, 4, 1000000,
                              "Samples in each generation. Automatic is 4 + 3 log(dimension); more help with many "
                              "local minima, or many kinks."),
          },
      .statistics = {{"cost_spread", "From the least to the greatest cost in the generation.", Unit::kCost},
                     {"searches", "How many searches have begun in this basin. Each fresh one checks the best point."}},
      .objection = objection_to_dimension,
      .create = create_algorithm<CmaEs>,
  }};
}

}  // namespace rmopt
