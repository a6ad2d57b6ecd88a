#include <algorithm>
#include <cmath>
#include <utility>

#include "linalg/vector.hpp"
#include "parts/box.hpp"
#include "parts/constraints/constraint_sets.hpp"
#include "parts/simplex_projection.hpp"
#include "support/arguments.hpp"

namespace rmopt {
namespace {

// A convex subset of a linear space, where a point has no cache and the logarithm is a difference.
class FlatSet : public Constraint {
 public:
  bool has_projection() const final { return true; }
  bool has_linear_oracle() const final { return true; }

 protected:
  void require_flat(const Manifold& manifold) const {
    if (manifold.has(kFlat)) return;
    fail(Status::kUnsupported, "the ", name(), " constraint needs a Euclidean space, unlike ", manifold.name(),
         "; on a curved one use a ball, a set of your own, or the box term");
  }
};

double relative(double excess, double size) { return std::max(excess, 0.0) / (size > 0 ? size : 1); }

class BoxSet final : public FlatSet {
 public:
  explicit BoxSet(Box box) : box_(std::move(box)) {}

  std::string name() const override { return "box"; }
  SetForm form() const override { return {.kind = SetForm::Kind::kBox, .box = &box_}; }

  ConstraintPtr on(const ManifoldPtr& manifold) const override {
    require_flat(*manifold);
    box_.require_size(manifold->size());
    if (manifold->dimension() < manifold->size()) require_shared_bounds(*manifold);
    return shared_from_this();
  }

  // Each entry has a size of its own, so that a huge one does not excuse the others.
  double violation(Point x) const override {
    double largest = 0;
    for (Index i = 0; i < x.values.size(); ++i) {
      const double nearest = std::clamp(x.values[i], box_.lower(i), box_.upper(i));
      if (nearest == x.values[i]) continue;
      const double width = box_.upper(i) - box_.lower(i);
      const double size = nearest != 0 ? std::abs(nearest) : std::min(width, 1.0);
      largest = std::max(largest, relative(std::abs(x.values[i] - nearest), size));
    }
    return largest;
  }

  bool project(MutablePoint x) const override {
    box_.project(x.values, x.values);
    return true;
  }

  bool linear_oracle(Point x, ConstSpan g, MutablePoint y) const override {
    for (Index i = 0; i < g.size(); ++i) {
      y.values[i] = g[i] > 0 ? box_.lower(i) : box_.upper(i);
      if (g[i] == 0) y.values[i] = std::clamp(x.values[i], box_.lower(i), box_.upper(i));
    }
    return all_finite(y.values);
  }

 private:
  // Entries that the manifold ties together must stay so when they are clamped, from either side.
  void require_shared_bounds(const Manifold& manifold) const {
    constexpr double kFar = 1e150;
    Buffer origin(manifold.size());
    Buffer far(manifold.size());
    Buffer tangent(manifold.size());
    for (const double side : {kFar, -kFar}) {
      for (Index i = 0; i < far.size(); ++i) far[i] = side * static_cast<double>(i + 1);
      manifold.project({origin, {}}, far, far);
      box_.project(far, far);
      manifold.project({origin, {}}, far, tangent);
      for (Index i = 0; i < far.size(); ++i) {
        require(std::abs(tangent[i] - far[i]) <= kMembershipTolerance * std::abs(far[i]), "entry ", i, " of ",
                manifold.name(), " mirrors another, and so needs the mirror image of that one's bounds");
      }
    }
  }

  Box box_;
};

class Simplex final : public FlatSet {
 public:
  explicit Simplex(double total) : total_(total) {}

  std::string name() const override { return "simplex"; }
  double simplex_total() const override { return total_; }
  SetForm form() const override { return {.kind = SetForm::Kind::kSimplex, .size = total_}; }

  ConstraintPtr on(const ManifoldPtr& manifold) const override {
    require_flat(*manifold);
    if (!manifold->shape().is_complex) return shared_from_this();
    fail(Status::kUnsupported, "the simplex constraint needs real entries, unlike ", manifold->name());
  }

  // The sum is compensated, since its rounding would otherwise grow with the length and pass for a violation.
  double violation(Point x) const override {
    double least = 0;
    double sum = -total_;
    double lost = 0;
    for (const double entry : x.values) {
      least = std::min(least, entry);
      const double before = std::exchange(sum, sum + entry);
      lost += std::abs(before) >= std::abs(entry) ? (before - sum) + entry : (entry - sum) + before;
    }
    return std::isfinite(sum) ? relative(std::max(-least, std::abs(sum + lost)), total_) : std::abs(sum);
  }

  bool project(MutablePoint x) const override {
    project_onto_simplex(x.values, total_, x.values);
    return all_finite(x.values);
  }

  bool linear_oracle(Point /*x*/, ConstSpan g, MutablePoint y) const override {
    fill(y.values, 0);
    y.values[std::min_element(g.begin(), g.end()) - g.begin()] = total_;
    return true;
  }

 private:
  double total_;
};

class L1Ball final : public FlatSet {
 public:
  L1Ball(double radius, bool is_complex) : radius_(radius), width_(is_complex ? 2 : 1) {}

  std::string name() const override { return "l1 ball"; }
  // With complex entries its faces are curved.
  SetForm form() const override {
    return width_ == 1 ? SetForm{.kind = SetForm::Kind::kL1Ball, .size = radius_} : SetForm{};
  }

  ConstraintPtr on(const ManifoldPtr& manifold) const override {
    require_flat(*manifold);
    return std::make_shared<L1Ball>(radius_, manifold->shape().is_complex);
  }

  double violation(Point x) const override {
    Scratch scratch;
    return relative(absolute_sum(moduli(x.values, scratch)) - radius_, radius_);
  }

  bool project(MutablePoint x) const override {
    Scratch scratch;
    const Span before = moduli(x.values, scratch);
    const Span after = scratch.vector(before.size());
    project_onto_l1_ball(before, radius_, after);
    for (Index i = 0; i < x.values.size(); ++i) {
      const Index entry = i / width_;
      if (after[entry] != before[entry]) x.values[i] = x.values[i] / before[entry] * after[entry] + 0.0;
    }
    return all_finite(x.values);
  }

  bool linear_oracle(Point /*x*/, ConstSpan g, MutablePoint y) const override {
    Scratch scratch;
    const Span sizes = moduli(g, scratch);
    const Index top = std::max_element(sizes.begin(), sizes.end()) - sizes.begin();
    fill(y.values, 0);
    for (Index i = top * width_; i < (top + 1) * width_ && sizes[top] > 0; ++i) {
      y.values[i] = -g[i] / sizes[top] * radius_;
    }
    return true;
  }

 private:
  Span moduli(ConstSpan array, Scratch& scratch) const {
    const Span sizes = scratch.vector(array.size() / width_);
    for (Index i = 0; i < sizes.size(); ++i) {
      sizes[i] = width_ == 1 ? std::abs(array[i]) : std::hypot(array[2 * i], array[2 * i + 1]);
    }
    return sizes;
  }

  double radius_;
  Index width_;  // Doubles in an entry.
};

}  // namespace

ConstraintPtr box_constraint(ConstSpan lower, ConstSpan upper) { return std::make_shared<BoxSet>(Box(lower, upper)); }

ConstraintPtr simplex_constraint(double total) {
  require(!(total < 0), "the simplex is empty: its total is ", total, ", and must be at least 0");
  return std::make_shared<Simplex>(nonnegative_number("the simplex's total", total));
}

ConstraintPtr l1_ball_constraint(double radius) {
  require(!(radius < 0), "the l1 ball is empty: its radius is ", radius, ", and must be at least 0");
  return std::make_shared<L1Ball>(nonnegative_number("the l1 ball's radius", radius), false);
}

}  // namespace rmopt
