#pragma once

#include <memory>
#include <utility>

#include "manifolds/manifold.hpp"
#include "parts/terms/term.hpp"

namespace rmopt {

/// Solves TangentProx's subproblem for one term on one manifold.
class BlockProx {
 public:
  struct Task {
    Point x;
    ConstSpan gradient;
    double step;
    double accuracy;
    Span direction;
    Span prox_point;
    /// On entry, a guess.
    Span multiplier;

    /// How far the prox point may be from x + v, for a v of this `length`, where the prox moves its argument by `pull`.
    /// Such an error changes h by up to error · pull / step, which must not undo the gain of length² / step.
    double allowed_error(double length, double pull) const {
      return accuracy * length * (pull > length ? length / pull : 1);
    }
  };

  struct Outcome {
    /// The distance from the prox point to x + v.
    double error = 0;
    Index iterations = 0;
  };

  BlockProx(const Manifold& manifold, TermPtr term) : manifold_(manifold), term_(std::move(term)) {}
  BlockProx(const BlockProx&) = delete;
  BlockProx& operator=(const BlockProx&) = delete;
  virtual ~BlockProx() = default;

  /// Forgets what it keeps from one solve to the next.
  virtual void reset() {}
  virtual Outcome solve(const Task& task) = 0;
  virtual Index scratch_size() const { return 16 * padded(manifold_.size()) + term_->scratch_size(); }

 protected:
  const Manifold& manifold_;
  TermPtr term_;
};

/// Semismooth Newton on the normal part of the multiplier, for a manifold with the Euclidean metric.
std::unique_ptr<BlockProx> newton_prox(const Manifold& manifold, const TermPtr& term);

/// Accelerated proximal gradient ascent on the dual, for any metric.
std::unique_ptr<BlockProx> dual_ascent_prox(const Manifold& manifold, const TermPtr& term);

}  // namespace rmopt
