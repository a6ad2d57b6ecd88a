#include "solvers/methods/least_squares/linear_model.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "linalg/sparse/cholesky.hpp"
#include "linalg/vector.hpp"
#include "support/error.hpp"

namespace rmopt {
namespace {

// The fall in the residual of conjugate gradients. A diagonal preconditioner hides the weak directions from it, so a
// finished solve must go far.
constexpr double kRoughFall = 1e-3;
constexpr double kFinishedFall = 1e-9;

// Up to this many coordinates, QR is as quick as anything, and the most accurate.
constexpr Index kSmallProblem = 64;
// A Jacobian with more than this share of its entries gains nothing from being sparse.
constexpr double kDenseShare = 0.25;
// A row that touches a curved factor gets an entry for each of its coordinates.
constexpr Index kLargestSparsePart = 128;

}  // namespace

LinearModel::LinearModel(Objective& objective, TangentBasis basis)
    : objective_(objective),
      manifold_(objective.manifold()),
      losses_(*SumOfLosses::of(objective.problem())),
      basis_(std::move(basis)),
      row_weights_(Buffer::uninitialised(losses_.residual_count())),
      residuals_(Buffer::uninitialised(losses_.residual_count())),
      gradient_(manifold_.coordinate_size()),
      column_norms_(manifold_.coordinate_size()) {}

void LinearModel::move_to(Point x, DifferenceOrder order) {
  // Forward differences are too rough to tell a weak direction from none, so they are believed until they fail.
  constexpr double kExactAccuracy = 100 * kEpsilon;
  constexpr double kCentralAccuracy = 1e-9;
  accuracy_ = losses_.takes_differences() && order == DifferenceOrder::kCentral ? kCentralAccuracy : kExactAccuracy;
  Index first = 0;
  for (Index k = 0; const ResidualEntry& entry : losses_.entries()) {
    entry.loss.weights(losses_.linearisation(k++).values(), row_weights_.part(first, entry.map->rows()));
    first += entry.map->rows();
  }
  const double root = std::sqrt(objective_.scale());
  for (double& weight : row_weights_) weight = weight == 1 ? root : std::sqrt(weight * objective_.scale());
  weigh_latest_values(residuals_);
  load(x, column_norms_);
  for (double& entry : column_norms_) entry = std::sqrt(entry);
  if (!all_finite(column_norms_)) {
    fail(Status::kNumericalFailure, "a column of the Jacobian has no finite norm; scale its variable");
  }
  basis_.level_redundant_scales(column_norms_);
  apply_adjoint(residuals_, gradient_);
}

void LinearModel::weigh_latest_values(Span out) const {
  Index row = 0;
  for (Index k = 0; k < std::ssize(losses_.entries()); ++k) {
    for (const double value : losses_.linearisation(k).values()) {
      out[row] = row_weights_[row] * value;
      ++row;
    }
  }
}

double LinearModel::decrease(ConstSpan step) {
  Scratch scratch;
  const Span image = scratch.vector(residuals_.size());
  apply(step, image);
  return -dot(gradient_, step) - squared_norm(image) / 2;
}

void LinearModel::apply_normal(ConstSpan v, Span out) {
  Scratch scratch;
  const Span image = scratch.vector(residuals_.size());
  apply(v, image);
  apply_adjoint(image, out);
}

void LinearModel::write_descent(ConstSpan target, Span b) {
  target.data() == residuals_.data() ? copy(gradient_, b) : apply_adjoint(target, b);
  scale(-1, b, b);
}

void LinearModel::write_damping(double lambda, ConstSpan scales, Span damping) {
  for (Index j = 0; j < scales.size(); ++j) damping[j] = scales[j] == kHeld ? kHeld : lambda * scales[j] * scales[j];
}

CgOutcome LinearModel::iterate(ConstSpan damping, ConstSpan b, const CgLimits& limits, Span x) {
  Scratch scratch;
  const Span diagonal = scratch.vector(x.size());
  for (Index j = 0; j < x.size(); ++j) diagonal[j] = column_norms_[j] * column_norms_[j];
  const auto product = [this](ConstSpan v, Span out) {
    // A long solve must heed a stop and the time limit.
    objective_.meter().call(Meter::Call::kOther, [] { return true; });
    apply_normal(v, out);
  };
  const CgOutcome outcome = solve_damped(product, damping, ConstSpan(diagonal), b, limits, x);
  iterations_ += outcome.iterations;
  return outcome;
}

// As in Steihaug's method, the radius ends the iteration, and takes the place of a damping.
LinearModel::Solution LinearModel::solve(ConstSpan target, ConstSpan scales, double radius, Effort effort, Span step) {
  Scratch scratch;
  const Span b = scratch.vector(step.size());
  const Span damping = scratch.vector(step.size());
  write_descent(target, b);
  write_damping(0, scales, damping);
  const CgLimits limits{effort == Effort::kRough ? kRoughFall : kFinishedFall, accuracy_ * norm(target),
                        most_cg_iterations(step.size()), radius, scales};
  const CgOutcome outcome = iterate(damping, b, limits, step);
  if (outcome.is_outside) scale(radius / scaled_norm(scales, step), step, step);
  return {outcome.is_outside, outcome.is_solved};
}

bool LinearModel::solve_normal(ConstSpan b, Span z) {
  Scratch scratch;
  const Span damping = scratch.vector(z.size());
  fill(damping, 0);
  return iterate(damping, b, {kFinishedFall, 0, most_cg_iterations(z.size())}, z).is_solved && solves_normal(b, z);
}

// The part of b outside the range stays in the residual, whatever z is. For a direction that is spread over a million
// unknowns, that is still a thousandth.
bool LinearModel::solves_normal(ConstSpan b, ConstSpan z) {
  constexpr double kLargestResidual = 1e-5;
  Scratch scratch;
  const Span residual = scratch.vector(b.size());
  const Span weights = scratch.vector(b.size());
  apply_normal(z, residual);
  subtract(residual, b, residual);
  for (Index j = 0; j < b.size(); ++j) weights[j] = column_norms_[j] > 0 ? 1 / column_norms_[j] : 1;
  return scaled_norm(weights, residual) <= kLargestResidual * scaled_norm(weights, b);
}

Index LinearModel::scratch_size() const {
  return 3 * padded(residuals_.size()) + 14 * padded(std::max(manifold_.size(), gradient_.size()));
}

std::unique_ptr<LinearModel> make_linear_model(Objective& objective, LinearSolver solver) {
  const Manifold& manifold = objective.manifold();
  const SumOfLosses& losses = *SumOfLosses::of(objective.problem());
  TangentBasis basis(manifold);
  double entries = 0;
  bool has_entries = true;
  for (const ResidualEntry& entry : losses.entries()) {
    entries += static_cast<double>(entry.map->entry_count());
    has_entries = has_entries && entry.map->form() != Map::Form::kProducts;
  }
  const Index rows = losses.residual_count();
  const bool can_be_sparse = has_entries && basis.largest_curved_part() <= kLargestSparsePart;
  // The basis of a factor must be no larger than the Jacobian's part for it.
  const bool is_dense = has_entries && basis.largest_curved_part() <= std::max(2 * rows, kLargestSparsePart) &&
                        entries > kDenseShare * static_cast<double>(rows) * static_cast<double>(manifold.size());
  const bool is_small = manifold.coordinate_size() <= kSmallProblem;

  if (solver == LinearSolver::kCholesky && !(can_be_sparse && has_sparse_cholesky())) {
    fail(Status::kUnsupported, "linear_solver = cholesky needs ",
         can_be_sparse ? "a build with CHOLMOD" : "a Jacobian with entries, and no large curved factor", "; use auto");
  }
  if (solver == LinearSolver::kQr || (solver == LinearSolver::kAuto && (is_small || is_dense))) {
    return make_dense_model(objective, std::move(basis));
  }
  if (can_be_sparse) return make_sparse_model(objective, std::move(basis), solver != LinearSolver::kConjugateGradient);
  if (manifold.has(kCoordinates)) return make_product_model(objective, std::move(basis));
  if (solver == LinearSolver::kConjugateGradient) manifold.lacks(kCoordinates);
  return make_dense_model(objective, std::move(basis));
}

}  // namespace rmopt
