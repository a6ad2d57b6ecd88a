#include "solvers/methods/active_set/faces.hpp"

#include <algorithm>
#include <cmath>

#include "linalg/vector.hpp"
#include "solvers/methods/active_set/pattern_face.hpp"
#include "solvers/steps/block_choices.hpp"
#include "support/text.hpp"

namespace rmopt {
namespace {

bool has_parts_on(const Problem& problem, bool whole_point) {
  const auto is_there = [&](const auto& entry) { return (entry.index == kWholePoint) == whole_point; };
  return std::any_of(problem.terms.begin(), problem.terms.end(), is_there) ||
         std::any_of(problem.constraints.begin(), problem.constraints.end(), is_there);
}

std::unique_ptr<Face> make_set_face(const Manifold& manifold, const FaceArrays& arrays, const Constraint* set) {
  const SetForm form = set != nullptr ? set->form() : SetForm{};
  if (set == nullptr || form.kind == SetForm::Kind::kBall) return make_ball_face(manifold, arrays, set);
  return (form.kind == SetForm::Kind::kBox ? make_box_face : make_simplex_face)(manifold, arrays, form);
}

std::unique_ptr<Face> make_term_face(const Manifold& manifold, const FaceArrays& arrays, const Term& term) {
  if (is_euclidean_space(manifold)) return std::make_unique<PatternFace>(manifold, arrays, term);
  return make_curved_pattern_face(manifold, arrays, term);
}

std::string objection_to_term(const Problem& problem, const TermEntry& entry) {
  const Manifold& manifold = *entry.block.manifold;
  if (!entry.term->as_sparse_norm()) {
    return text("takes an l1, l2, group or elastic net term, and not this ", entry.term->name(), " term");
  }
  if (!manifold.has(kEmbedded)) {
    return text("takes a term only on a manifold with ", describe(kEmbedded & ~manifold.capabilities()), ", unlike ",
                manifold.name());
  }
  const auto overlaps = [&](const ConstraintEntry& set) {
    return set.index == entry.index || set.index == kWholePoint || entry.index == kWholePoint;
  };
  const bool has_set = std::any_of(problem.constraints.begin(), problem.constraints.end(), overlaps);
  return has_set ? "cannot take a term and a constraint on one block" : "";
}

}  // namespace

std::string objection_to_faces(const Problem& problem) {
  if (problem.extension<BlockChoicesMark>() != nullptr && !(problem.terms.empty() && problem.constraints.empty())) {
    return "cannot follow the choices that were made for single blocks";
  }
  for (const TermEntry& entry : problem.terms) {
    if (std::string reason = objection_to_term(problem, entry); !reason.empty()) return reason;
  }
  for (const ConstraintEntry& entry : problem.constraints) {
    const SetForm::Kind kind = entry.set->form().kind;
    if (kind == SetForm::Kind::kOther) {
      return text("takes a box, a simplex, a ball or a real l1 ball, and not this ", entry.set->name(), " constraint");
    }
    if (kind != SetForm::Kind::kBall && !is_euclidean_space(*entry.block.manifold)) {
      return text("takes the ", entry.set->name(),
                  " constraint only where the entries are independent, unlike those of ", entry.block.manifold->name());
    }
  }
  return "";
}

Faces::Faces(const Objective& objective) {
  const Problem& problem = objective.problem();
  const bool is_split = has_parts_on(problem, false);
  pieces_.resize(is_split ? problem.manifold->block_count() : 1);
  std::vector<const Constraint*> sets(pieces_.size());
  for (const ConstraintEntry& entry : problem.constraints) sets[std::max<Index>(entry.index, 0)] = entry.set.get();
  std::vector<const Term*> terms(pieces_.size());
  for (const TermEntry& entry : objective.terms()) {
    term_pieces_.push_back(std::max<Index>(entry.index, 0));
    terms[term_pieces_.back()] = entry.term.get();
  }

  Index size = 0;
  for (Index k = 0; k < std::ssize(pieces_); ++k) {
    const Block block = problem.manifold->block(is_split ? k : kWholePoint);
    const bool has_entries = terms[k] != nullptr || is_euclidean_space(*block.manifold);
    pieces_[k] = {block, size, has_entries ? block.manifold->size() : block.manifold->coordinate_size()};
    size += pieces_[k].size;
  }
  for (Buffer* array : {&gradient_, &steps_, &residual_, &is_free_, &landing_}) *array = Buffer(size);
  for (Index k = 0; k < std::ssize(pieces_); ++k) {
    Piece& piece = pieces_[k];
    const auto part = [&](Buffer& array) { return piece.of(Span(array)); };
    const FaceArrays arrays{part(gradient_), part(steps_), part(residual_), part(is_free_), part(landing_)};
    const Manifold& manifold = *piece.block.manifold;
    piece.face =
        terms[k] != nullptr ? make_term_face(manifold, arrays, *terms[k]) : make_set_face(manifold, arrays, sets[k]);
    has_dot_product_ = has_dot_product_ && !piece.needs_transport();
  }
}

void Faces::reset() {
  for (const Piece& piece : pieces_) piece.face->reset();
}

double Faces::identify(const Iterate& x, double accuracy) {
  x_ = x;
  from_tangent(x.gradient, gradient_);
  double stationarity = 0;
  for (const Piece& piece : pieces_)
    stationarity = std::hypot(stationarity, piece.face->identify(piece.block.of(x_), accuracy));
  return stationarity;
}

void Faces::report(Iterate& x) const {
  if (term_pieces_.empty() && !x.prox_point.empty()) copy(x.values(), x.prox_point);
  Index offset = 0;
  for (const Index k : term_pieces_) {
    const Piece& piece = pieces_[k];
    piece.face->report(piece.block.of(x_), x.prox_point.part(offset, piece.size),
                       x.multiplier.part(offset, piece.size));
    offset += piece.size;
  }
}

double Faces::inner(const Piece& piece, ConstSpan a, ConstSpan b) const {
  if (!piece.needs_transport()) return dot(piece.of(a), piece.of(b));
  return piece.block.manifold->coordinate_inner(piece.block.of(x_), piece.of(a), piece.of(b));
}

double Faces::inner(ConstSpan a, ConstSpan b) const {
  if (has_dot_product_) return dot(a, b);
  double sum = 0;
  for (const Piece& piece : pieces_) sum += inner(piece, a, b);
  return sum;
}

bool Faces::is_curved() const {
  return std::any_of(pieces_.begin(), pieces_.end(), [](const Piece& piece) { return piece.face->is_curved(); });
}

void Faces::fit_step(Span step) const {
  for (const Piece& piece : pieces_) piece.face->fit_step(piece.block.of(x_), piece.of(step));
}

void Faces::align(Span direction) {
  for (const Piece& piece : pieces_) piece.face->align(piece.block.of(x_), piece.of(direction));
}

void Faces::add_curvature(ConstSpan direction, Span out) const {
  for (const Piece& piece : pieces_) piece.face->add_curvature(piece.of(direction), piece.of(out));
}

void Faces::add_force(Span euclidean_gradient) const {
  for (const Piece& piece : pieces_) piece.face->add_force(piece.block.of(euclidean_gradient));
}

bool Faces::hold_blocked(ConstSpan direction) {
  bool has_any = false;
  for (const Piece& piece : pieces_) has_any |= piece.face->hold_blocked(piece.block.of(x_), piece.of(direction));
  return has_any;
}

void Faces::solve(ConstSpan g, Span out) {
  for (const Piece& piece : pieces_) piece.face->solve(piece.block.of(x_), piece.of(g), piece.of(out));
}

double Faces::reach(ConstSpan direction) const {
  double least = kInfinity;
  for (const Piece& piece : pieces_)
    least = std::fmin(least, piece.face->reach(piece.block.of(x_), piece.of(direction)));
  return least;
}

double Faces::longest_step(ConstSpan direction) const {
  double least = kInfinity;
  for (const Piece& piece : pieces_) {
    least = std::fmin(least, piece.face->longest_step(piece.block.of(x_), piece.of(direction)));
  }
  return least;
}

bool Faces::move(ConstSpan direction, double t, MutablePoint y, Span chord) {
  return std::all_of(pieces_.begin(), pieces_.end(), [&](const Piece& piece) {
    return piece.face->move(piece.block.of(x_), piece.of(direction), t, piece.block.of(y), piece.of(chord));
  });
}

double Faces::stray_rise(Point y) const {
  double sum = 0;
  for (const Piece& piece : pieces_) sum += piece.face->stray_rise(piece.block.of(y));
  return sum;
}

void Faces::write_change(const Iterate& y, Span change) const {
  from_tangent(y, y.gradient, change);
  Scratch scratch;
  const Span carried = scratch.vector(has_dot_product_ ? 0 : size());
  if (!has_dot_product_) {
    copy(gradient_, carried);
    transport(y, carried);
  }
  subtract(change, has_dot_product_ ? ConstSpan(gradient_) : carried, change);
  for (const Piece& piece : pieces_) {
    piece.face->add_force_change(piece.block.of(x_), piece.block.of(Point(y)), piece.of(change));
  }
}

void Faces::transport(Point y, Span direction) const {
  for (const Piece& piece : pieces_) {
    if (piece.needs_transport())
      transport_coordinates(*piece.block.manifold, piece.block.of(x_), piece.block.of(y), piece.of(direction));
  }
}

void Faces::to_tangent(ConstSpan direction, Span tangent) const {
  for (const Piece& piece : pieces_) {
    const Manifold& manifold = *piece.block.manifold;
    if (piece.face->has_manifold_coordinates()) {
      manifold.from_coordinates(piece.block.of(x_), piece.of(direction), piece.block.of(tangent));
    } else {
      copy(piece.of(direction), piece.block.of(tangent));
    }
  }
}

void Faces::from_tangent(Point x, ConstSpan tangent, Span direction) const {
  for (const Piece& piece : pieces_) {
    if (piece.face->has_manifold_coordinates()) {
      piece.block.manifold->to_coordinates(piece.block.of(x), piece.block.of_const(tangent), piece.of(direction));
    } else {
      copy(piece.block.of_const(tangent), piece.of(direction));
    }
  }
}

void Faces::write_squares(ConstSpan array, Span out) const {
  for (const Piece& piece : pieces_) {
    if (piece.face->has_entry_steps()) {
      for (Index i = piece.offset; i < piece.offset + piece.size; ++i) out[i] = array[i] * array[i];
    } else {
      fill(piece.of(out), inner(piece, array, array) / static_cast<double>(piece.size));
    }
  }
}

double Faces::cost_noise(const Iterate& x) const {
  double size = std::abs(x.smooth_cost) + std::abs(x.cost - x.smooth_cost);
  for (const Piece& piece : pieces_) {
    size += piece.face->cost_size(piece.block.of(x_), piece.block.of_const(x.euclidean_gradient));
  }
  return 64 * kEpsilon * size;
}

Index Faces::scratch_size() const {
  Index largest = 0;
  for (const Piece& piece : pieces_) largest = std::max(largest, piece.face->scratch_size());
  return largest;
}

}  // namespace rmopt
