#include "linalg/symmetric_input.hpp"

#include <algorithm>
#include <cmath>

#include "linalg/dense.hpp"
#include "support/arguments.hpp"

namespace rmopt {

Buffer symmetric_copy(std::string_view name, ConstSpan a, Index n) {
  require_finite(name, a);
  double largest = 0;
  for (const double entry : a) largest = std::max(largest, std::abs(entry));
  Buffer result(a);
  const auto matrix = as_matrix(result, n, n);
  for (Index j = 0; j < n; ++j) {
    for (Index i = 0; i < j; ++i) {
      require(std::abs(matrix(i, j) - matrix(j, i)) <= 1e-6 * largest, name, " is not symmetric: entry (", i, ", ", j,
              ") is ", matrix(i, j), " and entry (", j, ", ", i, ") is ", matrix(j, i), "; pass both triangles");
    }
  }
  symmetrise(matrix);
  return result;
}

}  // namespace rmopt
