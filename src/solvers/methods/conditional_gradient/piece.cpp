#include "solvers/methods/conditional_gradient/piece.hpp"

#include <algorithm>
#include <cmath>

#include "solvers/methods/conditional_gradient/proximal_step.hpp"
#include "support/text.hpp"

namespace rmopt {
namespace {

struct Placement {
  bool on_whole = false;
  bool on_blocks = false;
};

Placement placement(const Problem& problem) {
  Placement found;
  const auto note = [&](Index index) { (index == kWholePoint ? found.on_whole : found.on_blocks) = true; };
  for (const TermEntry& entry : problem.terms) note(entry.index);
  for (const ConstraintEntry& entry : problem.constraints) note(entry.index);
  if (const auto* oracles = problem.extension<UserOracles>()) {
    for (const auto& entry : oracles->of_block) note(entry.first);
  }
  return found;
}

std::string objection_to_piece(const Piece& piece) {
  const Manifold& manifold = piece.manifold();
  const bool term_may_bound_it = piece.term && !std::isfinite(piece.term->lipschitz());
  if (piece.set == nullptr && !manifold.has(kCompact) && !term_may_bound_it) {
    return text("has an unbounded subproblem on ", manifold.name(), " unless a constraint bounds it");
  }
  if (piece.aims_at_points() && !Chart::is_invertible(manifold)) {
    return text("needs a logarithm or an inverse retraction to aim at a point, and ", manifold.name(), " has neither");
  }
  if (piece.user_oracle != nullptr || ProximalStep::applies_to(piece)) return "";
  if (piece.term) {
    return text("cannot minimise the ", piece.term->name(),
                " term over a set with no projection unless rmopt_problem_set_oracle gives it an oracle");
  }
  return piece.set->has_linear_oracle() ? "" : "needs a constraint with a linear oracle or a projection";
}

}  // namespace

bool Piece::is_sparse_sphere() const {
  const Shape& shape = manifold().shape();
  return set == nullptr && term && term->is_l1() && shape.cols == 1 && !shape.is_complex &&
         manifold().has(kOrthonormalColumns | kEmbedded | kExp | kLog) && manifold().dimension() > 0;
}

double Piece::model(Point x, ConstSpan g, ConstSpan d, Point y) const {
  return manifold().inner(x, g, d) + (term ? term->value(y.values) - term->value(x.values) : 0);
}

double Piece::term_force(Point x, double length) const {
  if (!term) return 0;
  const double bound = term->lipschitz();
  return std::isfinite(bound) ? bound : std::abs(term->value(x.values)) / length;
}

std::vector<Piece> split_into_pieces(const Problem& problem, const std::vector<TermEntry>& terms) {
  const bool is_split = placement(problem).on_blocks;
  std::vector<Piece> pieces(is_split ? problem.manifold->block_count() : 1);
  for (std::size_t i = 0; i < pieces.size(); ++i) {
    pieces[i].block = problem.manifold->block(is_split ? static_cast<Index>(i) : kWholePoint);
  }
  const auto piece_of = [&](Index index) -> Piece& { return pieces[std::max<Index>(index, 0)]; };
  for (const TermEntry& entry : terms) piece_of(entry.index).term = entry.term;
  for (const ConstraintEntry& entry : problem.constraints) piece_of(entry.index).set = entry.set.get();
  if (const auto* oracles = problem.extension<UserOracles>()) {
    for (const auto& [index, oracle] : oracles->of_block) piece_of(index).user_oracle = &oracle;
  }
  return pieces;
}

std::string objection_to_subproblem(const Problem& problem) {
  if (const Placement found = placement(problem); found.on_whole && found.on_blocks) {
    return "needs its terms, constraints and oracles all on blocks or all on the whole point";
  }
  for (const Piece& piece : split_into_pieces(problem, problem.terms)) {
    if (std::string reason = objection_to_piece(piece); !reason.empty()) return reason;
  }
  return "";
}

}  // namespace rmopt
