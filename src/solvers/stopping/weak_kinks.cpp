#include "solvers/stopping/weak_kinks.hpp"

#include <algorithm>
#include <cmath>

#include "linalg/vector.hpp"
#include "solvers/steps/newton/set_faces.hpp"

namespace rmopt {
namespace {

// A kink is weak if a move by this many tolerances, or the force that goes with it, would free the point from it.
constexpr double kWeakWithin = 10;
// Of the probe. A smooth map bends far less than this over so short a way.
constexpr double kClearBend = 1e-2;
// A lean is this many bends long, and so passes a kink that is not quite at the argument.
constexpr double kLeanPerBend = 4;
// Of a direction's largest entry. One that opens a kink by less runs along it.
constexpr double kClearOpening = 1e-6;
// The faces of a cone can be exponentially many. The search closes kinks this many times on each of two paths.
constexpr int kDeepestFace = 4;

// The kinks of the proximal maps and projections that lie next to their arguments. A second difference across such a
// kink points to its open side, so an argument that leans that way frees the direction, and the other way holds it.
class WeakKinks {
 public:
  WeakKinks(const Objective& objective, const NewtonSystem& system, double radius, Scratch& scratch)
      : system_(system), free_(*system.free_directions()) {
    Index size = free_.rows();
    for (const FreeDirections::SetPart& part : free_.sets()) size += part.argument.size();
    arguments_ = scratch.vector(size);
    bends_ = scratch.vector(size);
    leans_ = scratch.vector(size);
    Index offset = 0;
    for (std::size_t i = 0; i < free_.terms().size(); ++i) {
      const FreeDirections::TermPart& part = free_.terms()[i];
      const Span probe = draw_probe(offset, part.argument.size(), radius * part.gain);
      part.balance.multiply(probe);
      find_bend(offset, part.argument, probe, [&](ConstSpan argument, Span out) {
        objective.terms()[i].term->prox(argument, free_.step_of(part), out);
      });
      offset += probe.size();
    }
    for (const FreeDirections::SetPart& part : free_.sets()) {
      const Span probe = draw_probe(offset, part.argument.size(), radius);
      part.block.manifold->project(point_of(part), probe, probe);
      find_bend(offset, part.argument, probe, [&](ConstSpan argument, Span out) {
        displace(part, argument, out);
        scale(-1, out, out);
      });
      offset += probe.size();
    }
  }

  /// Frees them all. Returns whether that changed which directions are held.
  bool open() {
    scale(kLeanPerBend, bends_, leans_);
    if (norm(bends_) == 0) return false;
    Scratch scratch;
    const Span v = scratch.vector(system_.manifold().size());
    const Span before = scratch.vector(v.size());
    const Span after = scratch.vector(v.size());
    Random random(0, kProbeStream);
    system_.manifold().random_tangent(random, system_.point(), v);
    free_.held_part(system_.point(), v, before);
    lean();
    free_.held_part(system_.point(), v, after);
    return distance(before, after) > kClearOpening * norm(v);
  }

  /// Holds those that a direction does not open. Returns whether there was one.
  bool close_against(ConstSpan direction) {
    Scratch scratch;
    const Span tangent = scratch.vector(system_.manifold().size());
    system_.to_tangent(direction, tangent);
    Index offset = 0;
    bool has_closed = false;
    const auto close = [&](ConstSpan change) {
      const double least = kClearOpening * norm(change);
      for (Index k = 0; k < change.size(); ++k, ++offset) {
        const double side = std::copysign(1.0, bends_[offset]);
        if (!(side * leans_[offset] > 0) || side * change[k] > least) continue;
        leans_[offset] = -leans_[offset];
        has_closed = true;
      }
    };
    for (const FreeDirections::TermPart& part : free_.terms()) {
      Scratch inner;
      const Span change = inner.vector(part.argument.size());
      part.map.apply(part.block.of_const(tangent), change);
      part.balance.divide(change);
      close(change);
    }
    for (const FreeDirections::SetPart& part : free_.sets()) close(part.block.of_const(tangent));
    lean();
    return has_closed;
  }

 private:
  Point point_of(const FreeDirections::SetPart& part) const { return part.block.of(Point(system_.point())); }

  void displace(const FreeDirections::SetPart& part, ConstSpan argument, Span out) const {
    if (!displacement(*part.block.manifold, *part.set, point_of(part), argument, out)) fill(out, 0);
  }

  // No entry is small, and no two are alike.
  Span draw_probe(Index offset, Index size, double radius) {
    const Span probe = leans_.part(offset, size);
    for (double& entry : probe) entry = (1 + random_.uniform()) * ((random_.bits() & 1U) != 0 ? radius : -radius);
    return probe;
  }

  void find_bend(Index offset, ConstSpan argument, ConstSpan probe, FunctionRef<void(ConstSpan, Span)> map) {
    const Span bend = bends_.part(offset, probe.size());
    Scratch scratch;
    const Span moved = scratch.vector(probe.size());
    const Span image = scratch.vector(probe.size());
    copy(argument, arguments_.part(offset, probe.size()));
    map(argument, bend);
    scale(-2, bend, bend);
    for (const double side : {1.0, -1.0}) {
      combine(1, argument, side, probe, moved);
      map(moved, image);
      add_scaled(1, image, bend);
    }
    for (Index k = 0; k < bend.size(); ++k) {
      if (!(std::abs(bend[k]) > kClearBend * std::abs(probe[k]) + 8 * kEpsilon * std::abs(image[k]))) bend[k] = 0;
    }
  }

  void lean() {
    Index offset = 0;
    const auto write = [&](Span argument) {
      combine(1, arguments_.part(offset, argument.size()), 1, leans_.part(offset, argument.size()), argument);
      offset += argument.size();
    };
    for (FreeDirections::TermPart& part : free_.terms()) write(part.argument);
    for (FreeDirections::SetPart& part : free_.sets()) {
      write(part.argument);
      part.block.manifold->project(point_of(part), part.argument, part.argument);
      displace(part, part.argument, part.displacement);
    }
  }

  const NewtonSystem& system_;
  FreeDirections& free_;
  Random random_{0, kProbeStream};
  // For each term and then each set.
  Span arguments_;  // As they were.
  Span bends_;
  Span leans_;
};

// Tries the most negative curvature on the directions that are free at present, both ways.
bool leave_along_face(const Objective& objective, NewtonSystem& system, Escape& escape, NewtonMove& move) {
  Scratch scratch;
  const HeldRows rows(objective, system, scratch);
  find_escape(system, rows.normals(), escape);
  for (int side = 0; side < 2 && escape.curvature < 0; ++side) {
    if (move.follow(escape, &rows)) return true;
    scale(-1, escape.direction, escape.direction);
  }
  return false;
}

}  // namespace

bool leave_saddle_among_kinks(const Objective& objective, NewtonSystem& system, Escape& escape, double tolerance,
                              NewtonMove& move) {
  Scratch scratch;
  WeakKinks kinks(objective, system, kWeakWithin * tolerance * system.units().length(), scratch);
  if (!kinks.open() && !(escape.curvature < 0)) return false;
  if (leave_along_face(objective, system, escape, move)) return true;
  if (!(escape.curvature < 0)) return false;

  // Each way runs into some of the kinks, so the search goes on along those.
  const Span first = scratch.vector(system.size());
  const Span last = scratch.vector(system.size());
  copy(escape.direction, first);
  for (const double side : {1.0, -1.0}) {
    kinks.open();
    scale(side, first, last);
    for (int depth = 0; depth < kDeepestFace && kinks.close_against(last); ++depth) {
      if (leave_along_face(objective, system, escape, move)) return true;
      if (!(escape.curvature < 0)) break;
      scale(system.inner(escape.direction, last) < 0 ? -1 : 1, escape.direction, last);
    }
  }
  return false;
}

}  // namespace rmopt
