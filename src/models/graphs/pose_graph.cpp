#include "models/graphs/pose_graph.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <numeric>
#include <utility>

#include "manifolds/composite/power.hpp"
#include "manifolds/orthogonal/rigid_motions.hpp"
#include "problem/sum_of_losses.hpp"
#include "support/arguments.hpp"

namespace rmopt {
namespace {

double residual_factor(std::string_view name, ConstSpan weights, Index edge) {
  const double weight = weights.empty() ? 1 : weights[edge];
  require(weight > 0 && std::isfinite(weight), name, "[", edge, "] is ", weight, "; it must be positive and finite");
  return std::numbers::sqrt2 * std::sqrt(weight);
}

// The residuals of an edge are the entries of [Rj tj] − [Ri ti] [R t; 0 1], times its factors. They are linear in the
// arrays of the poses. Calls body(row, column, coefficient) for each of their terms.
template <Index kD, class Body>
void for_terms_in(const PoseGraph& graph, const Body& body) {
  constexpr Index kSize = kD * (kD + 1);
  for (Index e = 0; const PoseGraph::Edge& edge : graph.edges()) {
    const double* motion = graph.measurement(e).data;
    for (Index j = 0; j <= kD; ++j) {
      const double factor = j < kD ? edge.rotation_factor : edge.translation_factor;
      for (Index i = 0; i < kD; ++i) {
        const Index entry = i + j * kD;
        const Index row = e * kSize + entry;
        body(row, edge.to * kSize + entry, factor);
        if (j == kD) body(row, edge.from * kSize + entry, -factor);
        for (Index k = 0; k < kD; ++k) body(row, edge.from * kSize + i + k * kD, -factor * motion[k + j * kD]);
      }
    }
    ++e;
  }
}

template <class Body>
void for_terms(const PoseGraph& graph, const Body& body) {
  graph.d() == 2 ? for_terms_in<2>(graph, body) : for_terms_in<3>(graph, body);
}

MapPtr residual_map(const std::shared_ptr<const PoseGraph>& graph) {
  const Index terms = graph->residual_count() * (graph->d() + 1) + std::ssize(graph->edges()) * graph->d();
  Pattern pattern{std::vector<std::int32_t>(terms), std::vector<std::int32_t>(terms)};
  Index k = 0;
  for_terms(*graph, [&](Index row, Index column, double /*coefficient*/) {
    pattern.rows[k] = static_cast<std::int32_t>(row);
    pattern.cols[k++] = static_cast<std::int32_t>(column);
  });
  const auto value = [graph](ConstSpan x, Span out) { return graph->write_residuals(x, out), true; };
  const auto jacobian = [graph](ConstSpan /*x*/, Span entries) {
    double* next = entries.data();
    for_terms(*graph, [&](Index /*row*/, Index /*column*/, double coefficient) { *next++ = coefficient; });
    return true;
  };
  return std::make_shared<Map>(graph->residual_count(), graph->pose_count() * graph->pose_size(), value, jacobian,
                               std::move(pattern));
}

}  // namespace

PoseGraph::PoseGraph(Index d, BasicSpan<const Index> from, BasicSpan<const Index> to, ConstSpan measurements,
                     ConstSpan rotation_weights, ConstSpan translation_weights)
    : d_(d), measurements_(measurements) {
  // It leaves room for rotations that were printed with three decimals.
  constexpr double kLargestInfeasibility = 1e-2;
  checked_product("the Jacobian of the pose graph", from.size(), pose_size() * (d + 2));
  require_finite("measurements", measurements);
  const RigidMotions motions(d);
  edges_.reserve(from.size());
  for (Index e = 0; e < from.size(); ++e) {
    for (const Index pose : {from[e], to[e]}) {
      require(pose >= 0 && pose < kMaxSize / pose_size(), "edge ", e, " has the pose index ", pose,
              "; poses are numbered from 0, with no gaps");
      pose_count_ = std::max(pose_count_, pose + 1);
    }
    require(from[e] != to[e], "edge ", e, " joins pose ", from[e], " to itself; remove it");
    const double error = motions.infeasibility(flat(measurement(e)));
    require(error <= kLargestInfeasibility, "the measurement of edge ", e,
            " is no rigid motion [R t]: ", motions.infeasibility_formula(), " is ", error);
    edges_.push_back({from[e], to[e], residual_factor("rotation_weights", rotation_weights, e),
                      residual_factor("translation_weights", translation_weights, e)});
  }
  require_connected();
}

void PoseGraph::require_connected() const {
  // The edges touch at most twice their number of poses, so a larger index leaves a gap among those.
  std::vector<bool> has_edge(std::min(pose_count_, 2 * std::ssize(edges_) + 1));
  for (const Edge& edge : edges_) {
    for (const Index pose : {edge.from, edge.to}) {
      if (pose < std::ssize(has_edge)) has_edge[pose] = true;
    }
  }
  const auto gap = std::find(has_edge.begin(), has_edge.end(), false);
  require(gap == has_edge.end(), "the graph is not connected: pose ", gap - has_edge.begin(),
          " is in no edge, and the largest index is ", pose_count_ - 1, "; number the poses from 0, with no gaps");

  std::vector<Index> parents(pose_count_);
  std::iota(parents.begin(), parents.end(), 0);
  const auto root = [&](Index pose) {
    while (parents[pose] != pose) pose = parents[pose] = parents[parents[pose]];
    return pose;
  };
  Index pieces = pose_count_;
  for (const Edge& edge : edges_) {
    const Index first = root(edge.from);
    const Index second = root(edge.to);
    parents[std::max(first, second)] = std::min(first, second);
    pieces -= first != second ? 1 : 0;
  }
  for (Index pose = 1; pose < pose_count_; ++pose) {
    require(root(pose) == 0, "the graph is not connected: it is in ", pieces,
            " pieces, and no path joins pose 0 to pose ", pose,
            "; add an edge between them, or solve each piece alone");
  }
}

void PoseGraph::write_residuals(ConstSpan poses, Span out) const {
  std::fill(out.begin(), out.end(), 0);
  for_terms(*this, [&](Index row, Index column, double coefficient) { out[row] += coefficient * poses[column]; });
}

Problem pose_graph_problem(PoseGraph graph, std::string_view loss, double loss_scale) {
  const auto shared = std::make_shared<const PoseGraph>(std::move(graph));
  // The squares of an edge's residuals add up to twice its cost.
  const Loss edge_loss(loss, std::numbers::sqrt2 * positive_number("the scale of the loss", loss_scale),
                       shared->pose_size());
  Problem problem(std::make_shared<Power>(std::make_shared<RigidMotions>(shared->d()), shared->pose_count()));
  add_residuals(problem, kWholePoint, residual_map(shared), edge_loss);
  problem.is_model = true;
  problem.start = [shared, edge_loss](Random& /*random*/, MutablePoint x) {
    write_chordal_start(*shared, edge_loss, x.values);
  };
  return problem;
}

}  // namespace rmopt
