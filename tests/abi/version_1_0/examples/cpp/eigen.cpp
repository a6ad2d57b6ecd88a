// Eigen matrices laid over rmopt's arrays, with no copy: the p lowest modes of a chain of n springs.
#include <Eigen/Core>
#include <cmath>
#include <iostream>
#include <rmopt/rmopt.hpp>

int main() {
  constexpr int n = 40;
  constexpr int p = 3;
  Eigen::MatrixXd a = 2 * Eigen::MatrixXd::Identity(n, n);
  a.diagonal(1).setConstant(-1);
  a.diagonal(-1).setConstant(-1);

  // f(X) = tr(X'AX) / 2, whose gradient is AX.
  Eigen::MatrixXd ax(n, p);
  rmopt::Problem problem(rmopt::manifolds::grassmann(n, p), [&](rmopt::ConstSpan point, rmopt::Span gradient) {
    const Eigen::Map<const Eigen::MatrixXd> x(point.data(), n, p);
    Eigen::Map<Eigen::MatrixXd> product(gradient.empty() ? ax.data() : gradient.data(), n, p);
    product.noalias() = a * x;
    return x.cwiseProduct(product).sum() / 2;
  });

  // A matrix is a span as it stands, to read or to write.
  Eigen::MatrixXd x = Eigen::MatrixXd::Identity(n, p);
  rmopt::Solver solver(problem);
  const rmopt::StopReason reason = solver.start(x).run();
  solver.point(x);

  // The eigenvalues of A are 2 - 2 cos(k pi / (n + 1)).
  double minimum = 0;
  for (int k = 1; k <= p; ++k) minimum += 1 - std::cos(k * std::acos(-1.0) / (n + 1));
  ax.noalias() = a * x;
  const double cost = x.cwiseProduct(ax).sum() / 2;
  std::cout << to_string(reason) << " at the cost " << cost << "; the known minimum is " << minimum << '\n';
  return reason == rmopt::StopReason::kConverged && std::abs(cost - minimum) < 1e-11 ? 0 : 1;
}
