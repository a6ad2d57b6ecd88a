#include "problem/jacobian_check.hpp"

#include <algorithm>
#include <cmath>

#include "linalg/vector.hpp"
#include "manifolds/point_storage.hpp"
#include "parts/maps/linearisation.hpp"
#include "support/constants.hpp"
#include "support/error.hpp"

namespace rmopt {

// The gradient of w · c is Jᵀw, and for a random w it is right only if J is.
DerivativeCheck check_jacobian(const MapPtr& map, const ManifoldPtr& manifold, ConstSpan x, std::uint64_t seed) {
  if (manifold->ranks() != nullptr) fail(Status::kUnsupported, "a manifold with distributed rows takes no map");
  map->require_size(manifold->size());
  Linearisation linearisation(map);
  Random random(seed, kAlgorithmStream);
  PointBuffer at(*manifold);
  x.data() != nullptr ? import_point(*manifold, "x", x, at.writable()) : manifold->random_point(random, at.writable());
  require(linearisation.linearise(at.values()), "the map or its Jacobian has no finite value at x; check elsewhere");

  Buffer v(map->cols());
  Buffer image(map->rows());
  Buffer w(map->rows());
  Buffer preimage(map->cols());
  manifold->random_tangent(random, at, v);
  random.fill_normal(w);
  linearisation.apply(v, image);
  linearisation.apply_adjoint(w, preimage);
  const double typical = std::max(norm(image), norm(preimage) * norm(v) / std::sqrt(static_cast<double>(v.size())));
  const double mismatch = std::abs(dot(w, image) - dot(preimage, v));

  Problem problem(manifold);
  problem.objective = [&](Point y, double& cost, Span gradient) {
    if (!(gradient.empty() ? linearisation.evaluate(y.values) : linearisation.linearise(y.values))) return false;
    cost = dot(w, linearisation.values());
    if (!gradient.empty()) linearisation.apply_adjoint(w, gradient);
    return true;
  };
  DerivativeCheck check = check_derivative(problem, 1, at.values(), seed);
  check.verdict = "the Jacobian" + check.verdict.substr(check.verdict.find(" looks"));
  if (check.passed && !(mismatch <= kAdjointTolerance * typical)) {
    check.passed = false;
    check.verdict = text("the Jacobian looks wrong: its adjoint is right, and its product with a tangent is off by a ",
                         "relative ", mismatch / typical);
  }
  return check;
}

}  // namespace rmopt
