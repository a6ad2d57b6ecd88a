#include "manifolds/positive/couplings.hpp"

#include <algorithm>
#include <cmath>

#include "linalg/dense.hpp"
#include "linalg/vector.hpp"
#include "manifolds/positive/edge_multipliers.hpp"
#include "manifolds/positive/positive_orthant.hpp"
#include "support/arguments.hpp"
#include "support/constants.hpp"

namespace rmopt {
namespace {

// Marginals that were normalised in single precision have totals that agree this well.
constexpr double kSameTotal = 1e-6;

// Within these bounds on a sum, neither the least entry nor the product of two sums leaves the range of a double.
constexpr double kLeastSum = 1e-100;
constexpr double kLargestSum = 1e100;

double checked_total(std::string_view name, ConstSpan sums) {
  for (Index i = 0; i < sums.size(); ++i) {
    require(sums[i] >= kLeastSum && sums[i] <= kLargestSum, name, "[", i, "] is ", sums[i], "; it must be from ",
            kLeastSum, " to ", kLargestSum, ", so leave out a row or column that has no mass");
  }
  return absolute_sum(sums);
}

}  // namespace

ManifoldPtr Couplings::doubly_stochastic(Index n) {
  checked_shape("DoublyStochastic", n, n);
  Buffer ones(n);
  fill(ones, 1);
  return std::make_shared<Couplings>(text("DoublyStochastic(", n, ")"), Buffer(ConstSpan(ones)),
                                     Buffer(ConstSpan(ones)));
}

ManifoldPtr Couplings::with_marginals(ConstSpan row_sums, ConstSpan col_sums) {
  const double row_total = checked_total("row_sums", row_sums);
  const double col_total = checked_total("col_sums", col_sums);
  require(std::abs(row_total - col_total) <= kSameTotal * row_total, "row_sums add up to ", row_total,
          " and col_sums to ", col_total, "; scale them to the same total");
  Buffer matched(col_sums);
  scale(row_total / col_total, matched, matched);
  return std::make_shared<Couplings>(text("Couplings(", row_sums.size(), ", ", col_sums.size(), ")"), Buffer(row_sums),
                                     std::move(matched));
}

Couplings::Couplings(std::string name, Buffer row_sums, Buffer col_sums)
    : Manifold(checked_shape(name, row_sums.size(), col_sums.size()),
               std::min(row_sums.size(), col_sums.size()) * std::min(row_sums.size(), col_sums.size())),
      name_(std::move(name)),
      row_sums_(std::move(row_sums)),
      col_sums_(std::move(col_sums)) {}

Capabilities Couplings::capabilities() const {
  return kStandard | kUniquePoints | kCoordinates | kPositiveEntries | kInverseRetraction;
}

Marginals Couplings::wide_marginals() const {
  return is_tall() ? Marginals{col_sums_, row_sums_} : Marginals{row_sums_, col_sums_};
}

MatrixView<double> Couplings::wide_copy(Scratch& scratch, ConstSpan array) const {
  const auto wide = scratch.matrix(order(), size() / order());
  assign({as_const_matrix(array, shape().rows, shape().cols), is_tall()}, wide);
  return wide;
}

void Couplings::store(MatrixView<const double> wide, Span array) const {
  assign({wide, is_tall()}, as_matrix(array, shape().rows, shape().cols));
}

bool Couplings::prepare(MutablePoint x) const {
  Scratch scratch;
  return all_positive(x.values) &&
         factor_marginal_system(wide_copy(scratch, x.values), as_matrix(x.cache, order(), order()));
}

bool Couplings::balance(MutablePoint y) const {
  Scratch scratch;
  const auto wide = wide_copy(scratch, y.values);
  if (!scale_to_marginals(wide_marginals(), wide)) return false;
  store(wide, y.values);
  return prepare(y);
}

double Couplings::inner(Point x, ConstSpan u, ConstSpan v) const {
  double sum = 0;
  for (Index i = 0; i < size(); ++i) sum += u[i] / x.values[i] * v[i];
  return sum;
}

void Couplings::project(Point x, ConstSpan array, Span v) const {
  if (dimension() == 0) return fill(v, 0);
  Scratch scratch;
  const auto wide = wide_copy(scratch, array);
  cancel_marginals(wide_copy(scratch, x.values), as_const_matrix(x.cache, order(), order()), wide);
  store(wide, v);
}

// x exp(v / x), with its rows and columns scaled.
bool Couplings::retract(Point x, ConstSpan v, double t, MutablePoint y) const {
  for (Index i = 0; i < size(); ++i) y.values[i] = x.values[i] * std::exp(t * (v[i] / x.values[i]));
  return all_finite(y.values) && balance(y);
}

void Couplings::transport(Point x, Point y, ConstSpan u, Span v) const {
  to_coordinates(x, u, v);
  from_coordinates(y, v, v);
}

void Couplings::gradient(Point x, ConstSpan euclidean, Span riemannian) const {
  for (Index i = 0; i < size(); ++i) riemannian[i] = x.values[i] * euclidean[i];
  project(x, riemannian, riemannian);
  settle_edge_multipliers({row_sums_, col_sums_}, as_const_matrix(x.values, shape().rows, shape().cols),
                          as_matrix(riemannian, shape().rows, shape().cols));
}

// The projection of x h + v grad / 2x.
void Couplings::hessian(Point x, ConstSpan gradient, ConstSpan product, ConstSpan v, Span out) const {
  this->gradient(x, gradient, out);
  for (Index i = 0; i < size(); ++i) out[i] = x.values[i] * product[i] + v[i] * (out[i] / x.values[i]) / 2;
  project(x, out, out);
}

bool Couplings::nearest(ConstSpan array, MutablePoint y) const {
  if (!std::isfinite(rmopt::norm(array))) return false;
  Scratch scratch;
  const auto wide = wide_copy(scratch, array);
  const auto projected = scratch.matrix(wide.rows, wide.cols);
  const Marginals marginals = wide_marginals();
  if (!project_onto_marginals(marginals, wide, projected)) return false;
  const double total = absolute_sum(marginals.rows);
  for (Index j = 0; j < wide.cols; ++j) {
    for (Index i = 0; i < wide.rows; ++i) {
      if (projected(i, j) <= 0) projected(i, j) = kEpsilon * marginals.rows[i] * (marginals.cols[j] / total);
    }
  }
  store(projected, y.values);
  return balance(y);
}

double Couplings::infeasibility(ConstSpan array) const {
  if (!all_positive(array)) return kInfinity;
  const auto x = as_const_matrix(array, shape().rows, shape().cols);
  Scratch scratch;
  const Span sums = scratch.vector(x.rows);
  fill(sums, 0);
  double largest = 0;
  for (Index j = 0; j < x.cols; ++j) {
    add_scaled(1, x.column(j), sums);
    largest = std::max(largest, std::abs(absolute_sum(x.column(j)) / col_sums_[j] - 1));
  }
  for (Index i = 0; i < x.rows; ++i) largest = std::max(largest, std::abs(sums[i] / row_sums_[i] - 1));
  return largest;
}

// Well inside, since a solver is slow to leave the boundary.
void Couplings::random_point(Random& random, MutablePoint y) const {
  for (double& entry : y.values) entry = std::exp(random.normal() / 2);
  if (!balance(y)) fail(Status::kNumericalFailure, "found no random point on ", name(), "; give a start");
}

// The map x → 2√x is an isometry into a sphere of twice this radius.
double Couplings::length_scale(Point /*x*/) const { return std::sqrt(absolute_sum(row_sums_)); }

void Couplings::to_coordinates(Point x, ConstSpan v, Span coordinates) const {
  for (Index i = 0; i < size(); ++i) coordinates[i] = v[i] / std::sqrt(x.values[i]);
}

void Couplings::from_coordinates(Point x, ConstSpan coordinates, Span v) const {
  for (Index i = 0; i < size(); ++i) v[i] = coordinates[i] * std::sqrt(x.values[i]);
  project(x, v, v);
}

// The projection removes just what the scaling of the rows and columns added.
void Couplings::inverse_retract(Point x, Point y, Span v) const {
  for (Index i = 0; i < size(); ++i) v[i] = x.values[i] * log_ratio(y.values[i], x.values[i]);
  project(x, v, v);
}

}  // namespace rmopt
