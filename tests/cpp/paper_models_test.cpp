// The variants of the papers' models: each wrapper against a closed form.
#include <cmath>

#include "expectations.hpp"

namespace {

using namespace rmopt;

TEST(Models, AMaskLeavesEntriesOutOfTheCpCost) {
  const Problem model = models::cp_decomposition_with_mask({1, NAN, 2, 4, 3, 6}, {1, 0, 1, 1, 1, 0}, {2, 3}, 1,
                                                           {kFactorNonnegative, kFactorEuclidean});
  EXPECT_NEAR(model.evaluate({1, 0, 1, 2, 3}), 16, 1e-12);
}

// Equal counts make the rank-one estimate equal to them.
TEST(Models, APriorAddsItsCountsToEveryEntryOfAPoissonMatrix) {
  const Problem model = models::poisson_completion_with_prior(2, 2, 1, {0, 1}, {0, 1}, {4, 4}, 2);
  EXPECT_NEAR(model.evaluate({2, 2, 2, 2}), 2 * (2 - 4 * std::log(2)) + 2 * (0.5 - std::log(2)), 1e-12);
}

TEST(Models, FourNodesFindAGaussianInThePlane) {
  const auto potential = [](ConstSpan z, Span gradient) {
    if (!gradient.empty()) gradient[0] = z[0] - 3, gradient[1] = 4 * z[1];
    return (z[0] - 3) * (z[0] - 3) / 2 + 2 * z[1] * z[1];
  };

  EXPECT_TRUE(near(minimiser(models::gaussian_inference_with_nodes(2, 4, potential)), {3, 0, 1, 0, 0, 0.25}, 1e-5));
}

}  // namespace
