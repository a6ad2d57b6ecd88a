// Li et al., section 5.2. On the manifold the cost is |X|² − Σ |XᵢᵀU(tᵢ)|², their (34), which is concave in Q = [H Y].
#include <algorithm>
#include <array>
#include <cmath>
#include <numeric>

#include "linalg/dense.hpp"
#include "linalg/factorisations/factor.hpp"
#include "linalg/factorisations/orthonormal.hpp"
#include "linalg/factorisations/partial_svd.hpp"
#include "linalg/vector.hpp"
#include "manifolds/composite/product.hpp"
#include "manifolds/flat/euclidean.hpp"
#include "manifolds/orthogonal/stiefel.hpp"
#include "models/block_mm/blocks.hpp"
#include "models/data_check.hpp"
#include "solvers/methods/block_mm/plan.hpp"
#include "support/arguments.hpp"

namespace rmopt {
namespace {

constexpr Index kFrame = 0;

struct Track {
  Index count() const { return times.size(); }
  Index frame_size() const { return rows * 2 * rank; }
  MatrixView<const double> matrix() const { return as_const_matrix(data, rows, cols * count()); }

  /// XᵀQ, for all times at once.
  MatrixView<double> coordinates(ConstSpan x, Scratch& scratch) const {
    const auto out = scratch.matrix(cols * count(), 2 * rank);
    multiply(adjoint(matrix()), as_const_matrix(x, rows, 2 * rank), out);
    return out;
  }

  Index rows;
  Index cols;
  Index rank;
  double square_sum;
  Buffer data;
  Buffer times;
};

double evaluate_track(const Track& track, ConstSpan x, Span gradient) {
  Scratch scratch;
  const auto p = track.coordinates(x, scratch);
  double captured = 0;
  for (Index j = 0; j < track.rank; ++j) {
    double slope = 0;
    for (Index i = 0; i < track.count(); ++i) {
      const double cosine = std::cos(x[track.frame_size() + j] * track.times[i]);
      const double sine = std::sin(x[track.frame_size() + j] * track.times[i]);
      for (Index row = i * track.cols; row < (i + 1) * track.cols; ++row) {
        double& h = p(row, j);
        double& y = p(row, track.rank + j);
        const double loading = h * cosine + y * sine;
        captured += loading * loading;
        slope -= 2 * track.times[i] * loading * (y * cosine - h * sine);
        h = loading * cosine;
        y = loading * sine;
      }
    }
    if (!gradient.empty()) gradient[track.frame_size() + j] = slope;
  }
  if (!gradient.empty()) multiply(track.matrix(), p, as_matrix(gradient, track.rows, 2 * track.rank), -2);
  return track.square_sum - captured;
}

class TrackingModel final : public BlockModel {
 public:
  explicit TrackingModel(std::shared_ptr<const Track> track) : track_(std::move(track)) {}

  bool solves(Index block, Surrogate surrogate, bool /*has_weight*/) const override {
    return surrogate == Surrogate::kAuto || (block == kFrame && surrogate == Surrogate::kLinear);
  }

  bool update(Index block, Surrogate /*surrogate*/, double lambda, Point x, MutablePoint out) override {
    return block == kFrame ? update_frame(lambda, x.values, out.values) : update_angles(lambda, x.values, out.values);
  }

 private:
  // (31).
  bool update_frame(double lambda, ConstSpan x, Span out) const {
    const Track& track = *track_;
    Scratch scratch;
    const Span gradient = scratch.vector(x.size());
    const Span target = gradient.part(0, out.size());
    evaluate_track(track, x, gradient);
    combine(lambda, x.part(0, out.size()), -1, target, target);
    return norm(target) > 0 && polar_factor(as_const_matrix(target, track.rows, 2 * track.rank),
                                            as_matrix(out, track.rows, 2 * track.rank));
  }

  // (32). Each time adds −r cos u to the cost, with u = 2θt − φ. For |u| ≤ π, the parabola that touches this and has
  // its vertex at u = 0 lies above it, and has the curvature r sin(u) / u.
  bool update_angles(double lambda, ConstSpan x, Span out) const {
    const Track& track = *track_;
    Scratch scratch;
    const auto p = track.coordinates(x, scratch);
    for (Index j = 0; j < track.rank; ++j) {
      const double angle = x[track.frame_size() + j];
      double slope = 0;
      double curvature = lambda;
      for (Index i = 0; i < track.count(); ++i) {
        const ConstSpan h = p.column(j).part(i * track.cols, track.cols);
        const ConstSpan y = p.column(track.rank + j).part(i * track.cols, track.cols);
        const double even = 0.5 * (squared_norm(h) - squared_norm(y));
        const double odd = dot(h, y);
        const double t = track.times[i];
        const double r = std::hypot(even, odd);
        const double u = std::remainder(2 * angle * t - std::atan2(odd, even), 2 * kPi);
        slope += 2 * r * t * std::sin(u);
        curvature += 4 * r * t * t * (u == 0 ? 1 : std::sin(u) / u);
      }
      out[j] = curvature > 0 ? angle - slope / curvature : angle;
    }
    return all_finite(out);
  }

  std::shared_ptr<const Track> track_;
};

// Writes the leading subspace of the listed matrices, and returns their mean time.
double fit_subspace(const Track& track, BasicSpan<const Index> listed, MatrixView<double> basis) {
  Scratch scratch;
  const auto gathered = scratch.matrix(track.rows, std::max(listed.size() * track.cols, track.rank));
  const auto right = scratch.matrix(gathered.cols, track.rank);
  const Span values = scratch.vector(track.rank);
  fill(flat(gathered), 0);
  double time = 0;
  for (Index k = 0; k < listed.size(); ++k) {
    assign(track.matrix().columns(listed[k] * track.cols, track.cols), gathered.columns(k * track.cols, track.cols));
    time += track.times[listed[k]];
  }
  if (!partial_svd(gathered, {}, 8, {basis, values, right})) set_identity(basis);
  return time / static_cast<double>(listed.size());
}

// The geodesic through the subspaces that fit the first and the last quarter of the times.
void start_track(const Track& track, Span x) {
  const Index k = track.rank;
  Scratch scratch;
  const auto order = scratch.array<Index>(track.count());
  std::iota(order.begin(), order.end(), 0);
  std::sort(order.begin(), order.end(),
            [&](Index a, Index b) { return std::pair(track.times[a], a) < std::pair(track.times[b], b); });
  const Index quarter = (track.count() + 3) / 4;
  const auto early = scratch.matrix(track.rows, k);
  const auto late = scratch.matrix(track.rows, k);
  const double early_time = fit_subspace(track, order.part(0, quarter), early);
  const double late_time = fit_subspace(track, order.part(track.count() - quarter, quarter), late);

  const auto overlap = scratch.matrix(k, k);
  const auto left = scratch.matrix(k, k);
  const auto right = scratch.matrix(k, k);
  const Span cosines = scratch.vector(k);
  const auto frame = as_matrix(x, track.rows, 2 * k);
  multiply(adjoint(early), late, overlap);
  const bool has_angles = svd(overlap, left, cosines, right);
  multiply(early, left, frame.columns(0, k));
  multiply(late, adjoint(right), frame.columns(k, k));
  if (!has_angles || !householder_qr(frame)) fail(Status::kNumericalFailure, "found no first geodesic; give a start");

  for (Index j = 0; j < k; ++j) {
    const double angle = late_time > early_time ? std::acos(std::min(cosines[j], 1.0)) / (late_time - early_time) : 0;
    const double cosine = std::cos(angle * early_time);
    const double sine = std::sin(angle * early_time);
    for (Index i = 0; i < track.rows; ++i) {
      const double h = std::exchange(frame(i, j), cosine * frame(i, j) - sine * frame(i, k + j));
      frame(i, k + j) = sine * h + cosine * frame(i, k + j);
    }
    x[track.frame_size() + j] = angle;
  }
}

}  // namespace

Problem subspace_tracking(ConstSpan data, Index rows, Index cols, Index count, ConstSpan times, Index rank) {
  require(positive_size("rank", rank) <= rows / 2, "rank is ", rank,
          "; a geodesic needs twice as many rows, and data has ", rows);
  const double square_sum = checked_square_sum("data", data, std::array{rows, cols, count});
  require_finite("times", times);
  Buffer instants(count);
  for (Index i = 0; i < count; ++i) {
    instants[i] =
        times.empty() ? static_cast<double>(i) / static_cast<double>(std::max<Index>(count - 1, 1)) : times[i];
  }
  const auto track =
      std::make_shared<const Track>(Track{rows, cols, rank, square_sum, Buffer(data), std::move(instants)});

  Problem problem(std::make_shared<Product>(std::vector<ManifoldPtr>{std::make_shared<Stiefel<double>>(rows, 2 * rank),
                                                                     std::make_shared<Euclidean<double>>(rank, 1)}));
  problem.scratch_size = padded(cols * count * 2 * rank);
  problem.objective = [track](Point x, double& cost, Span gradient) {
    cost = evaluate_track(*track, x.values, gradient);
    return true;
  };
  problem.start = [track](Random& /*random*/, MutablePoint x) { start_track(*track, x.values); };
  make_block_model(problem, [track] { return std::make_unique<TrackingModel>(track); });
  // The linear surrogate is loose in Y where an angle is small, and then needs thousands of sweeps.
  problem.preferred_algorithm = "lbfgs";
  return problem;
}

}  // namespace rmopt
