#include "expectations.hpp"

TEST(Models, NonnegativeFactorisationSplitsAnOuterProduct) {
  const rmopt::Vector data{1, 2, 3, 2, 4, 6};
  const rmopt::Vector x = minimiser(rmopt::models::nonnegative_factorisation(data, 3, 2, 1));
  const rmopt::Vector product{x[0] * x[3], x[1] * x[3], x[2] * x[3], x[0] * x[4], x[1] * x[4], x[2] * x[4]};
  EXPECT_TRUE(near(product, data, 1e-7));
  EXPECT_FAILS(kInvalidArgument, "data", rmopt::models::nonnegative_factorisation(data, 3, 3, 1));
}
