#include <algorithm>
#include <vector>

#include "linalg/vector.hpp"
#include "solvers/steps/quasi_newton/lbfgs_memory.hpp"

namespace rmopt {
namespace {

class TransportedMemory final : public LbfgsMemory {
 public:
  TransportedMemory(const Manifold& manifold, Index pairs, Preconditioner& preconditioner)
      : manifold_(manifold), preconditioner_(preconditioner) {
    for (Index i = 0; i <= pairs; ++i) pairs_.push_back({Buffer(manifold_.size()), Buffer(manifold_.size())});
  }

  void clear() override { count_ = 0; }
  bool empty() const override { return count_ == 0; }
  void jump_to(const Iterate& /*x*/) override { clear(); }

  Path direction(const Iterate& x, Span direction) override {
    Scratch scratch;
    const Span q = scratch.vector(manifold_.size());
    const Span alpha = scratch.vector(count_);
    scale(-1, x.gradient, q);
    for (Index i = count_ - 1; i >= 0; --i) {
      alpha[i] = manifold_.inner(x, pairs_[i].s, q) / pairs_[i].sy;
      add_scaled(-alpha[i], pairs_[i].y, q);
    }
    const double gamma = empty() ? 1 : initial_scale(x, direction);
    preconditioner_.apply_to_tangent(x, q, direction);
    // A preconditioner that is not positive here is passed over.
    scale(gamma, manifold_.inner(x, q, direction) > 0 ? direction : q, direction);
    for (Index i = 0; i < count_; ++i) {
      add_scaled(alpha[i] - manifold_.inner(x, pairs_[i].y, direction) / pairs_[i].sy, pairs_[i].s, direction);
    }
    return {direction, manifold_.norm(x, direction), manifold_.inner(x, x.gradient, direction)};
  }

  // The transports may be a user's and throw, so the memory counts as empty until they are through.
  void add(const Iterate& x, ConstSpan direction, const Iterate& next) override {
    const Index count = std::exchange(count_, 0);
    scale(next.step_size, direction, pairs_[count].s);
    copy(x.gradient, pairs_[count].y);
    for (Index i = 0; i <= count; ++i) {
      manifold_.transport(x, next, pairs_[i].s, pairs_[i].s);
      manifold_.transport(x, next, pairs_[i].y, pairs_[i].y);
    }
    Pair& pair = pairs_[count];
    subtract(next.gradient, pair.y, pair.y);
    pair.sy = manifold_.inner(next, pair.s, pair.y);
    const bool keep =
        shows_curvature(manifold_.inner(next, pair.s, pair.s), pair.sy, manifold_.inner(next, pair.y, pair.y));
    count_ = keep ? count + 1 : count;
    // Pairs age even when none is added, since each transport distorts them a little more.
    if (count_ == 0 || (keep && count_ < static_cast<Index>(pairs_.size()))) return;
    std::rotate(pairs_.begin(), pairs_.begin() + 1, pairs_.end());
    --count_;
  }

 private:
  struct Pair {
    Buffer s;
    Buffer y;
    double sy = 0;
  };

  // s·y / y·Py for the latest pair.
  double initial_scale(const Iterate& x, Span spare) {
    const Pair& latest = pairs_[count_ - 1];
    preconditioner_.apply_to_tangent(x, latest.y, spare);
    const double product = manifold_.inner(x, latest.y, spare);
    return latest.sy / (product > 0 ? product : manifold_.inner(x, latest.y, latest.y));
  }

  const Manifold& manifold_;
  Preconditioner& preconditioner_;
  std::vector<Pair> pairs_;  // Oldest first, with one spare.
  Index count_ = 0;
};

}  // namespace

std::unique_ptr<LbfgsMemory> make_transported_memory(const Manifold& manifold, Index pairs,
                                                     Preconditioner& preconditioner) {
  return std::make_unique<TransportedMemory>(manifold, pairs, preconditioner);
}

}  // namespace rmopt
