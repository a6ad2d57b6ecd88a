#include "linalg/sparse/normal_factor.hpp"

#include <algorithm>
#include <cmath>

#include "linalg/runtime/workspace.hpp"
#include "linalg/vector.hpp"
#include "support/buckets.hpp"
#include "support/error.hpp"
#include "support/random.hpp"

namespace rmopt {
namespace {

// Added to the diagonal, relative to it, so that rounding leaves the pivots of a singular matrix positive.
constexpr double kLeastShift = 1e-14;
// A row with w entries puts w² into AᵀA. Beyond this width, that costs more than iterating without a factor.
constexpr Index kWidestPanel = 2048;
// 8 GB, and a factorisation of many minutes.
constexpr double kLargestFactor = 1e9;
// With a fresh factor one iteration is the rule, and one more for each direction that is singular to rounding.
constexpr Index kMostIterationsWhenFresh = 100;

// The nodes that share a panel, and each node with itself. Both triangles are listed.
LowerPattern node_graph(const PanelMatrix& a) {
  std::vector<std::int32_t> nodes;
  std::vector<const PanelMatrix::Panel*> panels;
  for (const PanelMatrix::Panel& panel : a.panels()) {
    nodes.insert(nodes.end(), a.nodes_of(panel).begin(), a.nodes_of(panel).end());
    panels.resize(nodes.size(), &panel);
  }
  const Buckets by_node(nodes, a.node_count());
  LowerPattern graph{{0}, {}};
  std::vector<std::int32_t> seen_from(a.node_count(), -1);
  for (std::int32_t node = 0; node < a.node_count(); ++node) {
    graph.rows.push_back(seen_from[node] = node);
    for (const std::int32_t position : by_node[node]) {
      for (const std::int32_t other : a.nodes_of(*panels[position])) {
        if (std::exchange(seen_from[other], node) != node) graph.rows.push_back(other);
      }
    }
    if (static_cast<double>(graph.rows.size()) > kLargestFactor) return {};
    std::sort(graph.rows.begin() + graph.starts.back(), graph.rows.end());
    graph.starts.push_back(static_cast<std::int32_t>(graph.rows.size()));
  }
  return graph;
}

}  // namespace

// The order is found on the graph of the nodes, which is many times smaller than that of the columns.
std::unique_ptr<NormalFactor> NormalFactor::analyse(const PanelMatrix& a) {
  if (!has_sparse_cholesky() || a.widest_panel() > kWidestPanel || a.cols() == 0) return nullptr;
  std::unique_ptr<NormalFactor> made(new NormalFactor(a));
  const LowerPattern graph = node_graph(a);
  if (graph.starts.empty()) return nullptr;
  std::optional<LowerPattern> pattern = made->lay_out(graph, fill_reducing_order(graph));
  if (!pattern) return nullptr;
  const SparseCholesky& cholesky = made->cholesky_.emplace(std::move(*pattern));
  if (cholesky.entry_count() > kLargestFactor) return nullptr;
  made->values_ = Buffer::uninitialised(std::ssize(cholesky.pattern().rows));
  made->factored_damping_ = Buffer(a.cols());
  // An iteration reads L twice and A once. Factoring costs a few such passes, and its arithmetic runs about four times
  // as fast as theirs. An old factor is replaced once it has cost as many extra iterations as that.
  const double iteration = 4 * (cholesky.entry_count() + static_cast<double>(a.values().size()));
  made->patience_ = 5 + static_cast<Index>(cholesky.flops() / (4 * iteration));
  made->forget();
  return made;
}

// All the columns of a node have the same rows, its own first, so each block of AᵀA is a dense matrix with a stride.
std::optional<LowerPattern> NormalFactor::lay_out(const LowerPattern& graph, const std::vector<std::int32_t>& order) {
  places_.resize(a_.cols());
  std::int32_t next = 0;
  for (const std::int32_t node : order) {
    for (Index k = 0; k < a_.node_width(node); ++k) places_[a_.node_start(node) + k] = next++;
  }
  LowerPattern pattern{{0}, {}};
  std::vector<std::int32_t> rows;
  for (const std::int32_t node : order) {
    rows.clear();
    for (Index k = graph.starts[node]; k < graph.starts[node + 1]; ++k) {
      const std::int32_t* first = &places_[a_.node_start(graph.rows[k])];
      if (*first >= places_[a_.node_start(node)]) rows.insert(rows.end(), first, first + a_.node_width(graph.rows[k]));
    }
    std::sort(rows.begin(), rows.end());
    for (std::int32_t k = 0; k < a_.node_width(node); ++k) {
      if (static_cast<double>(pattern.rows.size() + rows.size()) > kLargestFactor) return std::nullopt;
      diagonal_.push_back(pattern.starts.back() + k);
      pattern.rows.insert(pattern.rows.end(), rows.begin(), rows.end());
      pattern.starts.push_back(static_cast<std::int32_t>(pattern.rows.size()));
    }
  }
  return pattern;
}

void NormalFactor::forget() {
  has_factor_ = is_fresh_ = false;
  shift_ = kLeastShift;
  factorisations_ = 0;
}

void NormalFactor::assemble() {
  const LowerPattern& pattern = cholesky_->pattern();
  Scratch scratch;
  double* const gram = scratch.vector(a_.widest_panel() * a_.widest_panel()).data();
  fill(values_, 0);
  for (const PanelMatrix::Panel& panel : a_.panels()) {
    a_.gram(panel, gram);
    const double* source = gram;
    for (const std::int32_t node : a_.nodes_of(panel)) {
      const Index place = places_[a_.node_start(node)];
      const Index height = pattern.starts[place + 1] - pattern.starts[place];
      const std::int32_t* rows = &pattern.rows[pattern.starts[place]];
      const double* block = source;
      for (const std::int32_t other : a_.nodes_of(panel)) {
        const Index width = a_.node_width(other);
        if (const Index row = places_[a_.node_start(other)]; row >= place) {
          double* target = &values_[std::lower_bound(rows, rows + height, row) - pattern.rows.data()];
          for (Index j = 0; j < a_.node_width(node); ++j) {
            for (Index i = 0; i < width; ++i) target[i + j * height] += block[i + j * panel.width];
          }
        }
        block += width;
      }
      source += a_.node_width(node) * panel.width;
    }
  }
}

// Clears the rows and columns of the unknowns that are held, and damps the others.
void NormalFactor::hold(ConstSpan damping) {
  const LowerPattern& pattern = cholesky_->pattern();
  Scratch scratch;
  const Span ordered = scratch.vector(damping.size());
  for (Index j = 0; j < damping.size(); ++j) ordered[places_[j]] = damping[j];
  const bool holds_any = !all_finite(ordered);
  for (Index j = 0; j < ordered.size(); ++j) {
    for (Index k = pattern.starts[j]; holds_any && k < pattern.starts[j + 1]; ++k) {
      if (ordered[j] == kHeld || ordered[pattern.rows[k]] == kHeld) values_[k] = 0;
    }
    if (ordered[j] != kHeld) values_[diagonal_[j]] += ordered[j];
  }
}

void NormalFactor::factor(ConstSpan damping) {
  has_factor_ = false;
  assemble();
  hold(damping);
  Scratch scratch;
  const Span diagonal = scratch.vector(damping.size());
  for (Index j = 0; j < diagonal.size(); ++j) diagonal[j] = values_[diagonal_[j]] > 0 ? values_[diagonal_[j]] : 1;
  for (;; shift_ *= 100) {
    if (shift_ > 1 || !all_finite(diagonal)) {
      fail(Status::kNumericalFailure, "the squares of the Jacobian's entries overflow; scale the variables");
    }
    for (Index j = 0; j < diagonal.size(); ++j) values_[diagonal_[j]] = (1 + shift_) * diagonal[j];
    ++factorisations_;
    if (cholesky_->factor(values_)) break;
  }
  pin_null_directions(diagonal);
  copy(damping, factored_damping_);
  has_factor_ = is_fresh_ = true;
  extra_iterations_ = 0;
}

// A pivot that is there only because of the shift S would blow up rounding along the null space, and worse once that
// space has turned with A. Row j of L⁻¹√S has a norm near 1 for such a pivot and far below for any other, and products
// with a few random vectors estimate all those norms at once. A large pivot in its place ties that unknown to 0. Only
// the preconditioner changes, so a wrong guess costs an iteration and no accuracy.
void NormalFactor::pin_null_directions(ConstSpan diagonal) {
  constexpr Index kProbes = 4;
  // The mean of the squares falls below this for one true null direction in a thousand.
  constexpr double kNullShare = 0.02;
  Scratch scratch;
  const Span probe = scratch.vector(diagonal.size());
  const Span shares = scratch.vector(diagonal.size());
  Random random(0, kProbeStream);
  fill(shares, 0);
  for (Index k = 0; k < kProbes; ++k) {
    for (Index j = 0; j < probe.size(); ++j)
      probe[j] = std::sqrt(3 * shift_ * diagonal[j]) * (2 * random.uniform() - 1);
    solve_lower(cholesky_->supernodes(), probe);
    for (Index j = 0; j < probe.size(); ++j) shares[j] += probe[j] * probe[j] / kProbes;
  }
  for (const Supernode& node : cholesky_->supernodes()) {
    for (Index k = 0; k < node.width; ++k) {
      if (shares[node.rows[k]] > kNullShare) node.values[k + k * node.height] = std::sqrt(diagonal[node.rows[k]]);
    }
  }
}

void NormalFactor::forward(ConstSpan in, Span ordered) const {
  for (Index j = 0; j < in.size(); ++j) ordered[places_[j]] = in[j];
  solve_lower(cholesky_->supernodes(), ordered);
}

void NormalFactor::backward(Span x) const {
  Scratch scratch;
  const Span ordered = scratch.vector(x.size());
  copy(x, ordered);
  solve_lower_adjoint(cholesky_->supernodes(), ordered);
  for (Index j = 0; j < x.size(); ++j) x[j] = ordered[places_[j]];
}

double NormalFactor::inverse_form(ConstSpan b) const {
  Scratch scratch;
  const Span half = scratch.vector(b.size());
  forward(b, half);
  return squared_norm(half);
}

CgOutcome NormalFactor::solve(ConstSpan damping, ConstSpan b, double relative_residual, double least_residual, Span x) {
  const auto product = [this](ConstSpan in, Span out) { a_.apply_normal(in, out); };
  const auto first = [this](ConstSpan in, Span out) { forward(in, out); };
  const auto second = [this](Span y) { backward(y); };
  const auto iterate = [&](Index most) {
    return solve_damped(product, damping, SplitPreconditioner{first, second}, b,
                        {relative_residual, least_residual, most}, x);
  };
  // A factor with far more damping hides the weak directions from the measure of the residual.
  constexpr double kDampingRatio = 10;
  bool is_alike = has_factor_;
  bool is_same = is_fresh_;
  for (Index j = 0; j < damping.size() && is_alike; ++j) {
    is_alike = factored_damping_[j] <= kDampingRatio * damping[j] && damping[j] <= kDampingRatio * factored_damping_[j];
    is_same = is_same && damping[j] == factored_damping_[j];
  }
  CgOutcome old;
  is_alike = is_alike && (is_same || extra_iterations_ < patience_);
  if (is_alike) old = iterate(is_same ? kMostIterationsWhenFresh : patience_);
  extra_iterations_ += std::max<Index>(old.iterations - 1, 0);
  if (is_alike && (old.is_solved || is_same)) return old;
  factor(damping);
  CgOutcome outcome = iterate(kMostIterationsWhenFresh);
  outcome.iterations += old.iterations;
  return outcome;
}

}  // namespace rmopt
