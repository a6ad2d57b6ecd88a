#include <memory>

#include "linalg/symmetric_input.hpp"
#include "linalg/thin_product.hpp"
#include "linalg/vector.hpp"
#include "manifolds/orthogonal/grassmann.hpp"
#include "models/general/spectral.hpp"

namespace rmopt {

Problem eigenspace(ConstSpan a, Index n, Index p) {
  Problem problem(std::make_shared<Grassmann<double>>(n, p));
  problem.is_model = true;
  const auto matrix = std::make_shared<const Buffer>(symmetric_copy("a", a, n));
  const auto apply = [=](ConstSpan x, Span out) {
    multiply_by_thin(adjoint(as_const_matrix(*matrix, n, n)), as_const_matrix(x, n, p), as_matrix(out, n, p));
    scale(-2, out, out);
  };

  problem.objective = [=](Point x, double& cost, Span gradient) {
    Scratch scratch;
    if (gradient.empty()) gradient = scratch.vector(n * p);
    apply(x.values, gradient);
    cost = 0.5 * dot(x.values, gradient);
    return true;
  };
  problem.hessian = [=](Point /*x*/, ConstSpan direction, Span product) {
    apply(direction, product);
    return true;
  };
  return problem;
}

}  // namespace rmopt
