#include "parts/operators/operator.hpp"

#include <algorithm>
#include <cmath>

#include "linalg/factorisations/factor.hpp"
#include "linalg/runtime/workspace.hpp"
#include "linalg/vector.hpp"
#include "support/error.hpp"
#include "support/random.hpp"

namespace rmopt {

// Golub and Kahan's bidiagonalisation. Its vectors lose their orthogonality, which repeats the largest singular value
// but does not move it.
double operator_norm(const Operator& map, Index size) {
  constexpr Index kSteps = 24;
  if (map.known_norm() > 0) return map.known_norm();
  Scratch scratch;
  const Span u = scratch.vector(map.output_shape().size());
  const Span v = scratch.vector(size);
  const Span image = scratch.vector(u.size());
  const Span preimage = scratch.vector(size);
  const MatrixView<double> bidiagonal = scratch.matrix(kSteps, kSteps + 1);
  const Span values = scratch.vector(kSteps);
  fill(flat(bidiagonal), 0);
  fill(u, 0);
  Random(0, kProbeStream).fill_normal(v);
  scale(1 / norm(v), v, v);
  double beta = 0;
  for (Index k = 0; k < kSteps; ++k) {
    map.apply(v, image);
    combine(1, image, -beta, u, u);
    const double alpha = bidiagonal(k, k) = norm(u);
    if (!(alpha > 1e-10 * beta && std::isnormal(alpha))) break;
    scale(1 / alpha, u, u);
    map.apply_adjoint(u, preimage);
    combine(1, preimage, -alpha, v, v);
    beta = bidiagonal(k, k + 1) = norm(v);
    if (!(beta > 1e-10 * alpha && std::isnormal(beta))) break;
    scale(1 / beta, v, v);
  }
  if (!svd<double>(bidiagonal, {}, values, {})) {
    fail(Status::kNumericalFailure, "the ", map.name(), " operator overflows on a unit vector; scale it down");
  }
  return values[0];
}

// A product with a Gaussian array is about as large as the norm of the other array.
double adjoint_error(const Operator& map, Index size, std::uint64_t seed) {
  constexpr int kTrials = 2;
  Scratch scratch;
  const Span x = scratch.vector(size);
  const Span y = scratch.vector(map.output_shape().size());
  const Span image = scratch.vector(y.size());
  const Span preimage = scratch.vector(size);
  Random random(seed, kProbeStream);
  double largest = 0;
  for (int trial = 0; trial < kTrials; ++trial) {
    random.fill_normal(x);
    random.fill_normal(y);
    map.apply(x, image);
    map.apply_adjoint(y, preimage);
    const double typical = std::max(norm(image), norm(preimage));
    if (typical > 0) largest = std::max(largest, std::abs(dot(y, image) - dot(preimage, x)) / typical);
  }
  return largest;
}

}  // namespace rmopt
