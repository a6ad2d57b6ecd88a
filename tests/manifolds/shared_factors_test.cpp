#include <gtest/gtest.h>

#include "fixtures/allocations.hpp"
#include "fixtures/manifold_catalogue.hpp"

namespace {

using namespace fixtures;

// It has 2^depth copies of one sphere in each half, and only a few objects for each level.
Manifold nested_product(const Manifold& sphere, int depth) {
  Manifold whole = sphere;
  for (int level = 0; level < depth; ++level) {
    whole = product_of({whole, sphere, Manifold(rmopt_manifold_power, whole, 1)});
  }
  return whole;
}

TEST(SharedFactors, ChangeTheirRetractionOnceEach) {
  const Manifold deep = nested_product(Manifold(rmopt_manifold_sphere, 2), 15);
  const int64_t before = allocation_count();
  const Manifold changed(rmopt_manifold_with_retraction, deep, "exp");
  EXPECT_LT(allocation_count() - before, 1000);
  EXPECT_EQ(changed.size(), deep.size());
}

TEST(SharedFactors, AllGetTheNewRetraction) {
  const Manifold changed(rmopt_manifold_with_retraction, nested_product(Manifold(rmopt_manifold_sphere, 3), 3), "exp");
  const Vector x = changed.random_point(1);
  const Vector v = changed.random_tangent(x, 2);
  EXPECT_EQ(changed.apply(rmopt_manifold_retract, x, v), changed.apply(rmopt_manifold_exp, x, v));
}

}  // namespace
