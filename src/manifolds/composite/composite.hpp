#pragma once

#include "manifolds/manifold.hpp"
#include "support/function_ref.hpp"

namespace rmopt {

/// What products and powers share: a point is its parts' points end to end, and each operation acts on every part.
class Composite : public Manifold {
 public:
  std::string name() const override { return summary_.name; }
  Capabilities capabilities() const override { return summary_.capabilities; }
  Index dimension() const override { return summary_.dimension; }
  Index scratch_size() const override;
  Index block_count() const override { return summary_.count; }

  bool prepare(MutablePoint x) const override;
  double inner(Point x, ConstSpan u, ConstSpan v) const override;
  void project(Point x, ConstSpan array, Span v) const override;
  bool retract(Point x, ConstSpan v, double t, MutablePoint y) const override;
  void transport(Point x, Point y, ConstSpan u, Span v) const override;
  void gradient(Point x, ConstSpan euclidean, Span riemannian) const override;
  void hessian(Point x, ConstSpan gradient, ConstSpan product, ConstSpan v, Span out) const override;
  bool nearest(ConstSpan array, MutablePoint y) const override;
  /// The largest over the parts, so that one bad part does not hide among many good ones.
  double infeasibility(ConstSpan array) const override;
  std::string_view infeasibility_formula() const override { return "the relative distance of its worst factor"; }
  void random_point(Random& random, MutablePoint y) const override;
  double length_scale(Point x) const override;

  Index coordinate_size() const override { return summary_.coordinate_size; }
  void to_coordinates(Point x, ConstSpan v, Span coordinates) const override;
  void from_coordinates(Point x, ConstSpan coordinates, Span v) const override;
  void gradient_coordinates(Point x, ConstSpan euclidean, Span coordinates) const override;

  bool exp(Point x, ConstSpan v, double t, MutablePoint y) const override;
  void log(Point x, Point y, Span v) const override;
  double distance(Point x, Point y) const override;
  void inverse_retract(Point x, Point y, Span v) const override;
  void retraction_derivative(Point x, ConstSpan v, ConstSpan u, Span out) const override;
  void retraction_derivative_adjoint(Point x, ConstSpan v, ConstSpan array, Span out) const override;

 protected:
  /// What is known of the whole, gathered once so that no query has to visit the parts.
  struct Summary {
    /// Appends `copies` of a part. Throws if it cannot be one, or the whole grows too large.
    void add(const Manifold& part, Index copies);

    std::string name;
    Shape shape;
    Capabilities capabilities = ~(kOrthonormalColumns | kWhitenedColumns);
    Index count = 0;
    Index dimension = 0;
    Index cache_size = 0;
    Index coordinate_size = 0;
    Index part_scratch = 0;
    Index largest_part = 0;
    int depth = 0;
  };

  explicit Composite(Summary summary) : Manifold(summary.shape, summary.cache_size), summary_(std::move(summary)) {}

  virtual Block part(Index index) const = 0;
  Block factor(Index index) const override { return part(index); }

 private:
  template <class Body>
  void for_parts(const Body& body) const;
  bool all_parts(FunctionRef<bool(const Block&)> succeeds) const;
  Span measure_parts(Scratch& scratch, FunctionRef<double(const Block&)> measure) const;
  void need(Capability capability) const;

  Summary summary_;
};

}  // namespace rmopt
