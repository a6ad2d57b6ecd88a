#include "solvers/methods/conditional_gradient/subproblem.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "linalg/vector.hpp"
#include "support/error.hpp"

namespace rmopt {
namespace {

bool has_closed_form(const Piece& piece) {
  return piece.user_oracle == nullptr && piece.set != nullptr && piece.set->has_linear_oracle() && !piece.term;
}

OraclePtr choose_oracle(const Piece& piece, Objective& objective, const Settings& settings) {
  const std::optional<Index> iterations = settings.optional_integer("max_inner_iterations");
  if (piece.user_oracle != nullptr) return user_oracle(piece, objective);
  if (has_closed_form(piece)) return linear_oracle(piece);
  if (piece.set != nullptr) return projected_oracle(piece, iterations);
  if (piece.is_sparse_sphere()) return sphere_oracle(piece, iterations);
  return tangent_oracle(piece, iterations, settings.choice_as<InnerSolver>("inner_solver"));
}

void stay(const Block& block, Point x, Direction& out) {
  fill(block.of(out.tangent), 0);
  copy(block.of(x), block.of(out.target.writable()));
}

// Rounding adds up over the steps, and a retraction's curve may leave a convex set.
bool keep_inside(const Constraint* set, MutablePoint y) {
  if (set == nullptr) return true;
  const double outside = set->violation(y);
  if (outside <= 0.1 * kMembershipTolerance) return true;
  return set->has_projection() ? set->project(y) : outside <= kMembershipTolerance;
}

}  // namespace

Options Subproblem::options() {
  return {
      Option::integer("max_inner_iterations", kAutomatic, 1, 1000000,
                      "The most iterations for a subproblem with no closed form. Automatic is 50 over a set, and "
                      "otherwise 2."),
      Option::real("radius", kAutomatic, kPositive,
                   "About how far one inner iteration moves. Automatic is the size of the point."),
      Option::choice(
          "inner_solver", "proximal", {"proximal", "subgradient"},
          "How Algorithm 2 of Chen and Fukuda finds a direction on a whole manifold: exactly, after adding a "
          "proximal term, or as printed, by a few subgradient steps."),
  };
}

Subproblem::Subproblem(Objective& objective, const Settings& settings)
    : objective_(objective),
      radius_(settings.optional_real("radius")),
      pieces_(split_into_pieces(objective.problem(), objective.terms())),
      solvers_(pieces_.size()) {
  for (std::size_t i = 0; i < pieces_.size(); ++i) {
    solvers_[i].oracle = choose_oracle(pieces_[i], objective, settings);
    if (ProximalStep::applies_to(pieces_[i])) solvers_[i].proximal.emplace(pieces_[i]);
  }
}

Direction Subproblem::new_direction() const {
  const Manifold& manifold = objective_.manifold();
  return {Buffer(manifold.size()), PointBuffer(manifold), Buffer(static_cast<Index>(pieces_.size()))};
}

void Subproblem::reset() {
  for (Solvers& solvers : solvers_) {
    solvers.oracle->reset();
    if (solvers.proximal) solvers.proximal->reset();
  }
}

Index Subproblem::scratch_size() const {
  Index largest = 0;
  for (std::size_t i = 0; i < pieces_.size(); ++i) {
    const Manifold& manifold = pieces_[i].manifold();
    const Index own = solvers_[i].proximal ? solvers_[i].proximal->scratch_size() : 0;
    largest = std::max(largest, own + 12 * (padded(manifold.size()) + padded(manifold.cache_size())));
  }
  return largest;
}

bool Subproblem::is_exact() const { return std::all_of(pieces_.begin(), pieces_.end(), has_closed_form); }

bool Subproblem::can_restrict() const { return std::any_of(pieces_.begin(), pieces_.end(), ProximalStep::applies_to); }

double Subproblem::term_force(Point x) const {
  const double length = objective_.length_scale(x);
  double force = 0;
  for (const Piece& piece : pieces_) force = std::hypot(force, piece.term_force(piece.block.of(x), length));
  return force;
}

void Subproblem::total(Point x, Direction& out) const {
  out.slope = std::accumulate(out.changes.begin(), out.changes.end(), 0.0);
  out.length = objective_.manifold().norm(x, out.tangent);
}

void Subproblem::solve(Point x, ConstSpan g, Direction& out, bool bounded_only) {
  const double length = objective_.length_scale(x);
  for (Index i = 0; i < out.changes.size(); ++i) {
    const Piece& piece = pieces_[i];
    const Block& block = piece.block;
    double change = 0;
    if (piece.is_bounded() || !bounded_only) {
      const double reach =
          radius_.value_or(piece.manifold().has(kCompact) ? piece.manifold().length_scale(block.of(x)) : length);
      const Span d = block.of(out.tangent);
      const MutablePoint y = block.of(out.target.writable());
      if (!solvers_[i].oracle->solve(block.of(x), block.of_const(g), reach, d, y)) {
        fail(Status::kNumericalFailure, "the subproblem is unbounded on ", piece.manifold().name(),
             ": the linear model falls for ever; bound the set, or use an algorithm that projects");
      }
      change = piece.model(block.of(x), block.of_const(g), d, y);
    }
    // x itself is a candidate, with the value 0.
    out.changes[i] = change < 0 ? change : 0;
    if (out.changes[i] == 0) stay(block, x, out);
  }
  total(x, out);
}

// The least of the restricted model on the segment from x along `whole`.
double Subproblem::shorten(const Piece& piece, Point x, double step, double change, ConstSpan whole,
                           Direction& out) const {
  const Block& block = piece.block;
  const ConstSpan d = block.of_const(whole);
  const double fraction = change < 0 ? std::min(-step * change / piece.manifold().inner(block.of(x), d, d), 1.0) : 0;
  scale(fraction, d, block.of(out.tangent));
  const MutablePoint y = block.of(out.target.writable());
  if (fraction > 0 && piece.chart().move(block.of(x), d, fraction, y) && keep_inside(piece.set, y)) {
    return fraction * change;
  }
  stay(block, x, out);
  return 0;
}

double Subproblem::solve_restricted(const Iterate& x, double step, const Direction& whole, Direction& out) {
  const Point at = x;
  const double length = objective_.length_scale(x);
  double residual = 0;
  for (Index i = 0; i < out.changes.size(); ++i) {
    const Piece& piece = pieces_[i];
    const Block& block = piece.block;
    if (!solvers_[i].proximal) {
      out.changes[i] = shorten(piece, x, step, whole.changes[i], whole.tangent, out);
      residual = std::hypot(residual, whole.changes[i] / length);
      continue;
    }
    const Span d = block.of(out.tangent);
    const double part =
        solvers_[i].proximal->solve(block.of(at), block.of_const(x.gradient), step, d, block.of(out.target.writable()));
    residual = std::hypot(residual, part);
    // The model itself is at least this negative, but is a difference that rounding swamps near a solution.
    const double size = piece.manifold().norm(block.of(at), d);
    out.changes[i] = -size * (size / step);
  }
  total(x, out);
  return residual;
}

void Subproblem::write_prox_point(Point x, Span out) const {
  if (objective_.terms().empty()) return copy(x.values, out);
  Index offset = 0;
  for (const TermEntry& entry : objective_.terms()) {
    const std::optional<ProximalStep>& proximal = solvers_[std::max<Index>(entry.index, 0)].proximal;
    copy(proximal ? proximal->prox_point() : entry.block.of_const(x.values), out.part(offset, entry.output_size()));
    offset += entry.output_size();
  }
}

void Subproblem::total_gradient(const Iterate& y, Span out) const {
  copy(y.gradient, out);
  for (std::size_t i = 0; i < pieces_.size(); ++i) {
    const Block& block = pieces_[i].block;
    if (solvers_[i].proximal) solvers_[i].proximal->add_term_gradient(block.of(Point(y)), block.of(out));
  }
}

double Subproblem::gap(const Direction& whole, const Direction& restricted) const {
  double sum = 0;
  for (Index i = 0; i < whole.changes.size(); ++i) sum -= (pieces_[i].is_bounded() ? whole : restricted).changes[i];
  return sum;
}

bool Subproblem::aim(Point x, ConstSpan g, Point p, Direction& out) const {
  copy(p, out.target.writable());
  for (Index i = 0; i < out.changes.size(); ++i) {
    const Block& block = pieces_[i].block;
    const Span d = block.of(out.tangent);
    try {
      pieces_[i].chart().direction(block.of(x), block.of(p), d);
    } catch (const Error& error) {
      if (error.status() != Status::kNumericalFailure) throw;
      return false;
    }
    out.changes[i] = pieces_[i].model(block.of(x), block.of_const(g), d, block.of(p));
  }
  total(x, out);
  return true;
}

bool Subproblem::move(Point x, const Direction& direction, double t, MutablePoint y) const {
  return std::all_of(pieces_.begin(), pieces_.end(), [&](const Piece& piece) {
    const Block& block = piece.block;
    // A whole step lands on a vertex or a bound exactly.
    if (t == 1 && piece.set != nullptr) {
      copy(block.of(Point(direction.target)), block.of(y));
    } else if (!piece.chart().move(block.of(x), block.of_const(direction.tangent), t, block.of(y))) {
      return false;
    }
    return keep_inside(piece.set, block.of(y));
  });
}

}  // namespace rmopt
