#include "models/block_mm/gaussian_nodes.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <vector>

#include "linalg/factorisations/factor.hpp"
#include "linalg/vector.hpp"
#include "support/constants.hpp"
#include "support/error.hpp"
#include "support/random.hpp"

namespace rmopt {
namespace {

// The z below which a standard normal variable falls with probability p. The logarithm of the tail is concave and the
// start lies beyond the root, so Newton's method on it converges from one side.
double normal_quantile(double p) {
  constexpr int kNewtonSteps = 6;
  const double wanted = std::max(std::min(p, 1 - p), kEpsilon);
  double z = std::sqrt(-2 * std::log(2 * wanted));
  for (int step = 0; step < kNewtonSteps; ++step) {
    const double tail = 0.5 * std::erfc(z / std::sqrt(2.0));
    z += std::log(tail / wanted) * tail * std::sqrt(2 * kPi) * std::exp(0.5 * z * z);
  }
  return p < 0.5 ? -z : z;
}

Index next_prime(Index after) {
  const auto is_prime = [](Index number) {
    for (Index divisor = 2; divisor * divisor <= number; ++divisor) {
      if (number % divisor == 0) return false;
    }
    return true;
  };
  Index number = after + 1;
  while (!is_prime(number)) ++number;
  return number;
}

// One coordinate of Halton's sequence: the digits of each index in reverse, as a fraction. Each place permutes its
// digits at random, without which coordinates with large bases would move together.
void write_halton_coordinate(Index base, Random& random, Span values) {
  std::vector<Index> digits(base);
  std::iota(digits.begin(), digits.end(), 0);
  fill(values, 0);
  double width = 1;
  for (Index place = 1; place < values.size(); place *= base) {
    random.shuffle(digits);
    width /= static_cast<double>(base);
    for (Index k = 0; k < values.size(); ++k) values[k] += width * static_cast<double>(digits[k / place % base]);
  }
  for (double& value : values) value += width * random.uniform();
}

}  // namespace

// Every direction sees nearly a normal distribution, whatever n is. A rule with 2n nodes on the axes has the same
// moments up to the third, but puts them at the radius √n, where a single coordinate has no mass.
Buffer gaussian_nodes(Index n, Index pairs) {
  Buffer values(pairs * n);
  const auto nodes = as_matrix(values, pairs, n);
  Random random(0, kSamplingStream);
  Index base = 1;
  for (Index j = 0; j < n; ++j) {
    base = next_prime(base);
    write_halton_coordinate(base, random, nodes.column(j));
    for (double& value : nodes.column(j)) value = normal_quantile(value);
  }
  // The opposites cancel the odd moments, and orthogonal columns make the second ones exact.
  if (!householder_qr(nodes)) fail(Status::kInternalError, "the nodes of the Gaussian rule are not finite");
  scale(std::sqrt(static_cast<double>(pairs)), values, values);
  return values;
}

}  // namespace rmopt
