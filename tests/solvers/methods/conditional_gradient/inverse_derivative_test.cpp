// The closed forms with which Algorithm 2 inverts a differentiated retraction.
#include <gtest/gtest.h>

#include "capi/handles.hpp"
#include "fixtures/matrices.hpp"
#include "manifolds/invertible_derivative.hpp"
#include "manifolds/point_storage.hpp"

namespace {

using namespace fixtures;
using Map = rmopt::InvertibleDerivative::Map;

void expect_inverses(const Manifold& manifold, double length) {
  const rmopt::Manifold& object = *static_cast<rmopt_manifold*>(manifold)->object;
  const auto& closed_form = dynamic_cast<const rmopt::InvertibleDerivative&>(object);
  const Vector start = manifold.random_point(1);
  const Vector v = scaled(length, manifold.random_tangent(start, 2));
  const Vector end = manifold.apply(rmopt_manifold_retract, start, v);
  rmopt::PointBuffer x(object);
  rmopt::PointBuffer y(object);
  rmopt::import_point(object, "x", start, x.writable());
  rmopt::import_point(object, "y", end, y.writable());
  Vector image(v.size());
  Vector found(v.size());

  const Vector at_start = manifold.random_tangent(start, 3);
  object.retraction_derivative(x, v, at_start, image);
  ASSERT_TRUE(closed_form.invert(Map::kDerivative, x, v, y, image, found));
  EXPECT_LT(distance(found, at_start), 1e-11);

  const Vector at_end = manifold.random_tangent(end, 4);
  object.retraction_derivative_adjoint(x, v, at_end, image);
  ASSERT_TRUE(closed_form.invert(Map::kAdjoint, x, v, y, image, found));
  EXPECT_LT(distance(found, at_end), 1e-11);
}

TEST(InvertibleDerivative, StiefelUndoesItsDerivativeAndTheAdjoint) {
  for (const Manifold& frames :
       {Manifold(rmopt_manifold_stiefel, 9, 4), Manifold(rmopt_manifold_stiefel, 5, 1),
        Manifold(rmopt_manifold_complex_stiefel, 5, 3), Manifold(rmopt_manifold_rotations, 3)}) {
    for (const char* retraction : {"polar", "qr"}) {
      for (const double length : {0.0, 0.3, 8.0}) {
        SCOPED_TRACE(testing::Message() << frames.size() << " doubles, " << retraction << ", length " << length);
        expect_inverses(Manifold(rmopt_manifold_with_retraction, frames, retraction), length);
      }
    }
  }
}

}  // namespace
