#pragma once

#include <string_view>
#include <vector>

#include "linalg/matrix.hpp"
#include "parts/maps/loss.hpp"
#include "problem/problem.hpp"

namespace rmopt {

/// Measured motions between poses, each a d × (d + 1) matrix [R t]. include/rmopt/models/pose_graph.h has the cost.
class PoseGraph {
 public:
  struct Edge {
    Index from;
    Index to;
    // Half the square of a residual is its cost, so these are the roots of twice the weights.
    double rotation_factor;
    double translation_factor;
  };

  /// Checks and copies its arguments. Empty weights are all 1.
  PoseGraph(Index d, BasicSpan<const Index> from, BasicSpan<const Index> to, ConstSpan measurements,
            ConstSpan rotation_weights, ConstSpan translation_weights);

  Index d() const { return d_; }
  /// The doubles in a pose, and the residuals of an edge.
  Index pose_size() const { return d_ * (d_ + 1); }
  Index pose_count() const { return pose_count_; }
  const std::vector<Edge>& edges() const { return edges_; }
  Index residual_count() const { return pose_size() * std::ssize(edges_); }
  ConstMatrix<double> measurement(Index edge) const {
    return as_const_matrix(measurements_.part(edge * pose_size(), pose_size()), d_, d_ + 1);
  }

  void write_residuals(ConstSpan poses, Span out) const;

 private:
  void require_connected() const;

  Index d_;
  Index pose_count_ = 0;
  std::vector<Edge> edges_;
  Buffer measurements_;
};

/// Writes the chordal start, with the first pose at the identity. `loss` is that of an edge's residuals.
void write_chordal_start(const PoseGraph& graph, const Loss& loss, Span poses);

Problem pose_graph_problem(PoseGraph graph, std::string_view loss, double loss_scale);

}  // namespace rmopt
