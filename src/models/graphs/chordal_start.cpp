// The start of Martinec and Pajdla (2007): the best rotations without their constraints, projected, and then the best
// translations for those. Both are linear least-squares problems, with one right-hand side for each row of the poses.
#include <algorithm>
#include <array>
#include <cmath>
#include <utility>

#include "linalg/dense.hpp"
#include "linalg/sparse/normal_factor.hpp"
#include "linalg/vector.hpp"
#include "manifolds/orthogonal/rotations.hpp"
#include "models/graphs/pose_graph.hpp"
#include "support/error.hpp"

namespace rmopt {
namespace {

// Minimises Σ ‖factor (u_to − Mᵀ u_from) − target‖² over a vector u for each pose, with that of pose 0 given.
class EdgeEquations {
 public:
  EdgeEquations(const PoseGraph& graph, Index width) : graph_(graph), width_(width), matrix_(node_starts()) {
    for (const PoseGraph::Edge& edge : graph.edges()) {
      const std::array nodes{static_cast<std::int32_t>(edge.from), static_cast<std::int32_t>(edge.to)};
      for (Index i = 0; i < width; ++i) matrix_.add_row(nodes);
    }
    matrix_.allocate();
    factor_ = NormalFactor::analyse(matrix_);
    damping_ = Buffer(matrix_.cols());
    fill(damping_.part(0, width), kHeld);
  }

  void set_edge(Index e, double factor, ConstMatrix<double> m) {
    const MatrixView<double> rows = as_matrix(matrix_.values().part(2 * e * width_ * width_, 0), 2 * width_, width_);
    assign<double>(m, rows.block(0, 0, width_, width_), -factor);
    set_identity(rows.block(width_, 0, width_, width_), factor);
    if (factor_) factor_->mark_stale();
  }

  // On entry u is 0 but for pose 0.
  void solve(ConstSpan target, Span u) {
    constexpr double kAccuracy = 1e-9;
    Buffer misfit(matrix_.rows());
    Buffer b(u.size());
    Buffer change(u.size());
    matrix_.apply(u, misfit);
    subtract(target, misfit, misfit);
    matrix_.apply_adjoint(misfit, b);
    if (factor_) {
      factor_->solve(damping_, b, kAccuracy, 0, change);
    } else {
      Buffer diagonal(u.size());
      matrix_.squared_column_norms(diagonal);
      const auto product = [this](ConstSpan v, Span out) { matrix_.apply_normal(v, out); };
      solve_damped(product, damping_, ConstSpan(diagonal), b, {kAccuracy, 0, most_cg_iterations(u.size())}, change);
    }
    add_scaled(1, change, u);
  }

 private:
  std::vector<std::int32_t> node_starts() const {
    std::vector<std::int32_t> starts;
    for (Index k = 0; k <= graph_.pose_count(); ++k) starts.push_back(static_cast<std::int32_t>(k * width_));
    return starts;
  }

  const PoseGraph& graph_;
  Index width_;
  PanelMatrix matrix_;
  std::unique_ptr<NormalFactor> factor_;
  Buffer damping_;
};

class ChordalStart {
 public:
  ChordalStart(const PoseGraph& graph, Span poses)
      : graph_(graph), d_(graph.d()), poses_(poses), turns_(graph, d_), moves_(graph, 1) {}

  // `trust` multiplies each edge's factors.
  void write(ConstSpan trust) {
    write_rotations(trust);
    write_translations(trust);
  }

 private:
  MatrixView<double> pose(Index k) const { return as_matrix(poses_.part(k * graph_.pose_size(), 0), d_, d_ + 1); }

  void write_rotations(ConstSpan trust) {
    for (Index e = 0; e < trust.size(); ++e) {
      turns_.set_edge(e, trust[e] * graph_.edges()[e].rotation_factor, graph_.measurement(e).columns(0, d_));
    }
    const Buffer zeros(trust.size() * d_);
    for (Index i = 0; i < d_; ++i) {
      Buffer rows(graph_.pose_count() * d_);
      rows[i] = 1;
      turns_.solve(zeros, rows);
      for (Index k = 0; k < rows.size(); ++k) pose(k / d_)(i, k % d_) = rows[k];
    }
    const ManifoldPtr rotations = make_rotations(d_, StiefelRetraction::kQr);
    Buffer unconstrained(d_ * d_);
    for (Index k = 0; k < graph_.pose_count(); ++k) {
      const MatrixView<double> rotation = pose(k).columns(0, d_);
      copy(flat(rotation), unconstrained);
      if (!rotations->nearest(unconstrained, {flat(rotation), {}})) set_identity(rotation);
    }
  }

  void write_translations(ConstSpan trust) {
    const double one = 1;
    const auto factor = [&](Index e) { return trust[e] * graph_.edges()[e].translation_factor; };
    for (Index e = 0; e < trust.size(); ++e) moves_.set_edge(e, factor(e), {&one, 1, 1, 1});
    for (Index i = 0; i < d_; ++i) {
      Buffer target(trust.size());
      for (Index e = 0; e < trust.size(); ++e) {
        const MatrixView<double> origin = pose(graph_.edges()[e].from);
        for (Index k = 0; k < d_; ++k) target[e] += factor(e) * origin(i, k) * graph_.measurement(e)(k, d_);
      }
      Buffer positions(graph_.pose_count());
      moves_.solve(target, positions);
      for (Index k = 0; k < positions.size(); ++k) pose(k)(i, d_) = positions[k];
    }
  }

  const PoseGraph& graph_;
  Index d_;
  Span poses_;
  EdgeEquations turns_;
  EdgeEquations moves_;
};

}  // namespace

// False loop closures would fold the start, and a robust loss cannot unfold it. So the start is made again with the
// weights that the loss gives the edges, until those settle.
void write_chordal_start(const PoseGraph& graph, const Loss& loss, Span poses) {
  constexpr int kMostRounds = 30;
  constexpr double kSettledChange = 0.02;
  // It keeps the equations of a pose whose edges are all in doubt from vanishing.
  constexpr double kLeastTrust = 1e-4;
  ChordalStart start(graph, poses);
  Buffer trust(std::ssize(graph.edges()));
  Buffer residuals(graph.residual_count());
  Buffer weights(graph.residual_count());
  fill(trust, 1);
  double change = kInfinity;
  for (int round = 0; round < kMostRounds && change > kSettledChange; ++round) {
    start.write(trust);
    if (!all_finite(poses)) fail(Status::kNumericalFailure, "the chordal start overflows; scale the data of the graph");
    graph.write_residuals(poses, residuals);
    loss.weights(residuals, weights);
    change = 0;
    for (Index e = 0; e < trust.size(); ++e) {
      const double next = std::max(kLeastTrust, std::sqrt(weights[e * graph.pose_size()]));
      change = std::max(change, std::abs(next - std::exchange(trust[e], next)));
    }
  }
}

}  // namespace rmopt
