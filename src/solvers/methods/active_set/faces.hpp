#pragma once

#include <string>
#include <vector>

#include "solvers/methods/active_set/face.hpp"
#include "solvers/steps/quasi_newton/free_memory.hpp"

namespace rmopt {

/// Why a problem's sets and terms have no faces, in words that follow an algorithm's name; empty if they have.
std::string objection_to_faces(const Problem& problem);

/// The faces of all the blocks of a point, side by side. Its arrays hold the coordinates of each in turn.
class Faces final : public FreeSpace {
 public:
  explicit Faces(const Objective& objective);

  Index size() const { return gradient_.size(); }
  /// The diagonal guess at the inverse Hessian, which the owner sets before `identify`.
  Span steps() { return steps_; }
  ConstSpan residual() const { return residual_; }
  ConstSpan landing() const { return landing_; }

  void reset();
  /// Finds the faces at an evaluated x, and returns its stationarity.
  double identify(const Iterate& x, double accuracy);
  /// Gives that x its prox point and multiplier, where it has room for them.
  void report(Iterate& x) const;
  /// The functions below work at the point that was identified last. This says where it is kept now.
  void refer_to(Point x) { x_ = x; }

  ConstSpan is_free() const override { return is_free_; }
  bool has_dot_product() const override { return has_dot_product_; }
  double inner(ConstSpan a, ConstSpan b) const override;
  bool is_curved() const override;
  void fit_step(Span step) const override;
  void add_curvature(ConstSpan direction, Span out) const override;

  // Each does what the function of that name in Face does.
  bool hold_blocked(ConstSpan direction);
  void solve(ConstSpan g, Span out);
  void align(Span direction);
  void add_force(Span euclidean_gradient) const;
  double reach(ConstSpan direction) const;
  double longest_step(ConstSpan direction) const;
  [[nodiscard]] bool move(ConstSpan direction, double t, MutablePoint y, Span chord);
  double stray_rise(Point y) const;

  /// The change of the residual from x to an evaluated y, with the multipliers fixed and without `add_curvature`.
  void write_change(const Iterate& y, Span change) const;
  /// Carries a direction to y. Only a metric that is no dot product needs it.
  void transport(Point y, Span direction) const;

  void to_tangent(ConstSpan direction, Span tangent) const;
  void from_tangent(ConstSpan tangent, Span direction) const { from_tangent(x_, tangent, direction); }

  /// The square of each entry. A block whose entries share one step gets their mean.
  void write_squares(ConstSpan array, Span out) const;

  /// A bound on the rounding in a difference of costs near x.
  double cost_noise(const Iterate& x) const;

  Index scratch_size() const;

 private:
  struct Piece {
    Block block;
    Index offset = 0;
    Index size = 0;
    std::unique_ptr<Face> face;

    template <class T>
    BasicSpan<T> of(BasicSpan<T> array) const {
      return array.part(offset, size);
    }
    bool needs_transport() const { return face->has_manifold_coordinates() && !block.manifold->has(kCoordinates); }
  };

  void from_tangent(Point x, ConstSpan tangent, Span direction) const;
  double inner(const Piece& piece, ConstSpan a, ConstSpan b) const;

  std::vector<Piece> pieces_;
  std::vector<Index> term_pieces_;  // In the order of the terms.
  Buffer gradient_;
  Buffer steps_;
  Buffer residual_;
  Buffer is_free_;
  Buffer landing_;
  bool has_dot_product_ = true;
  Point x_;
};

}  // namespace rmopt
