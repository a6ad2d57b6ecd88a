#include <algorithm>
#include <cmath>

#include "linalg/vector.hpp"
#include "parts/constraints/constraint_sets.hpp"
#include "parts/constraints/linear_form.hpp"
#include "solvers/methods/conditional_gradient/oracle.hpp"
#include "solvers/methods/conditional_gradient/proximal_step.hpp"

namespace rmopt {
namespace {

class LinearOracle final : public Oracle {
 public:
  explicit LinearOracle(const Piece& piece) : piece_(piece) {}

  bool solve(Point x, ConstSpan g, double /*reach*/, Span d, MutablePoint y) override {
    if (!piece_.set->linear_oracle(x, g, y)) return false;
    piece_.chart().direction(x, y, d);
    return true;
  }

 private:
  Piece piece_;
};

class UserOracle final : public Oracle {
 public:
  UserOracle(const Piece& piece, Objective& objective) : piece_(piece), objective_(objective) {}

  bool solve(Point x, ConstSpan g, double /*reach*/, Span d, MutablePoint y) override {
    Scratch scratch;
    const Span gradient = scratch.vector(g.size());
    const Span answer = scratch.vector(g.size());
    scale(1 / objective_.scale(), g, gradient);
    const auto call = [&] { return (*piece_.user_oracle)(x.values, gradient, answer); };
    if (!objective_.meter().call(Meter::Call::kOther, call)) return false;
    import_answer(piece_.manifold(), piece_.set, "oracle", answer, y);
    piece_.chart().direction(x, y, d);
    return true;
  }

 private:
  Piece piece_;
  Objective& objective_;
};

// In a linear space this is the proximal point method, which converges for any steps and faster for longer ones.
class ProjectedOracle final : public Oracle {
 public:
  ProjectedOracle(const Piece& piece, Index iterations) : piece_(piece), iterations_(iterations), step_(piece) {}

  void reset() override { step_.reset(); }

  bool solve(Point x, ConstSpan g, double reach, Span d, MutablePoint y) override {
    constexpr double kBeyondAnySet = 1e15;
    constexpr int kMaxFailures = 5;  // By then the step is a thousandth, and what is left is rounding.
    const Manifold& manifold = piece_.manifold();
    const bool is_flat = manifold.has(kFlat);
    const double size = manifold.norm(x, g);
    const double force = std::max(size, piece_.term_force(x, reach));
    copy(x, y);
    fill(d, 0);
    if (force == 0) return true;

    Scratch scratch;
    const MutablePoint trial = scratch_point(scratch, manifold);
    const Span slope = scratch.vector(g.size());
    const Span move = scratch.vector(g.size());
    std::optional<LinearForm> form;
    if (piece_.chart().is_geodesic() && !is_flat) form.emplace(manifold, x, g, scratch);
    copy(g, slope);
    double least = 0;
    double step = 0.5 * reach / force;
    int failures = 0;
    for (Index k = 0; k < iterations_ && failures < kMaxFailures; ++k) {
      step_.solve(y, slope, step, move, trial);
      if (manifold.norm(y, move) <= 1e-9 * std::min(reach, step * force)) break;
      piece_.chart().direction(x, trial, move);
      const double value = piece_.model(x, g, move, trial);
      if (!(value < least)) {
        if (is_flat && least < 0) break;
        step /= 4;
        ++failures;
        continue;
      }
      least = value;
      copy(trial, y);
      copy(move, d);
      if (manifold.norm(x, d) > kBeyondAnySet * reach) return false;
      if (is_flat) step *= 4;
      if (!form) continue;
      form->gradient(y, slope);
      scale(size, slope, slope);
    }
    return true;
  }

 private:
  Piece piece_;
  Index iterations_;
  ProximalStep step_;
};

}  // namespace

OraclePtr linear_oracle(const Piece& piece) { return std::make_unique<LinearOracle>(piece); }

OraclePtr user_oracle(const Piece& piece, Objective& objective) {
  return std::make_unique<UserOracle>(piece, objective);
}

OraclePtr projected_oracle(const Piece& piece, std::optional<Index> iterations) {
  return std::make_unique<ProjectedOracle>(piece, iterations.value_or(50));
}

}  // namespace rmopt
