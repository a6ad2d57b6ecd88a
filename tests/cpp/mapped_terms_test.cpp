// Nonlinear constraints.
#include "expectations.hpp"

namespace {

TEST(MappedTerms, ABoxBehindAMapProjectsOntoTheDisc) {
  const auto radius = [](rmopt::ConstSpan x, rmopt::Span c) { c[0] = x[0] * x[0] + x[1] * x[1]; };
  rmopt::Problem problem(rmopt::manifolds::euclidean(2, 1), distance_to({3, 4}));
  problem.add_term(rmopt::terms::box(0, 1), rmopt::maps::dense(radius, nullptr, 1, 2));
  EXPECT_TRUE(near(minimiser(problem), rmopt::Vector{0.6, 0.8}, 1e-6));
  EXPECT_FAILS(kInvalidArgument, "takes 3 doubles",
               problem.add_term(0, rmopt::terms::box(0, 1), rmopt::maps::dense(radius, nullptr, 1, 3)));
}

}  // namespace
