#pragma once

#include <vector>

#include "linalg/runtime/buffer.hpp"
#include "support/function_ref.hpp"

namespace rmopt {

/// The directions that sets and terms leave free at a point: some of the entries of an array, which may also have to
/// stay normal to a few vectors.
class FreeSpace {
 public:
  virtual ~FreeSpace() = default;

  /// 1 for an entry that may move, and 0 for one that is held.
  virtual ConstSpan is_free() const = 0;
  /// Whether `inner` is the dot product.
  virtual bool has_dot_product() const = 0;
  virtual double inner(ConstSpan a, ConstSpan b) const = 0;

  /// Whether the two functions below are needed to make an earlier step and change of the gradient fit this point.
  virtual bool is_curved() const = 0;
  /// Removes from an earlier step what no longer lies along a curved boundary.
  virtual void fit_step(Span step) const = 0;
  /// out += the Hessian of the terms along a direction.
  virtual void add_curvature(ConstSpan direction, Span out) const = 0;
};

/// The memory of L-BFGS, for directions in a FreeSpace that may change at every step.
///
/// It keeps whole pairs, and runs the two-loop recursion on copies of their free entries alone. For a step that moved
/// no entry that is now held, those are an exact pair of the reduced Hessian.
class FreeMemory {
 public:
  /// Applies a first guess at the inverse Hessian, up to a factor, and gives a free direction.
  using Guess = FunctionRef<void(ConstSpan gradient, Span out)>;

  FreeMemory(Index size, Index pairs);

  void clear() { order_.clear(); }
  bool empty() const { return order_.empty(); }

  /// Keeps a step, the change of the gradient over it, and their inner product.
  void add(ConstSpan step, ConstSpan change, double product);

  /// Calls carry(array) on each step and each change.
  void transport(FunctionRef<void(Span)> carry);

  /// out = H gradient, which is 0 on the held entries. With no pair that fits the space, H is `guess`.
  void apply(const FreeSpace& space, Guess guess, ConstSpan gradient, Span out);

 private:
  struct Pair {
    Buffer step;
    Buffer change;
    double product = 0;
    // Of the free entries, if any is held or the space is curved.
    Buffer free_step;
    Buffer free_change;
    double free_product = 0;  // 0 if the pair does not fit the space.
    bool is_fitted = false;
    double alpha = 0;
  };

  void follow(const FreeSpace& space);
  void fit(const FreeSpace& space, Pair& pair) const;
  Span gather(ConstSpan whole, Span room) const;
  void scatter(ConstSpan part, Span whole) const;
  double inner(const FreeSpace& space, ConstSpan a, ConstSpan b) const;
  ConstSpan step_of(const Pair& pair) const { return is_whole_ ? pair.step : pair.free_step.part(0, free_count_); }
  ConstSpan change_of(const Pair& pair) const {
    return is_whole_ ? pair.change : pair.free_change.part(0, free_count_);
  }

  Index size_;
  std::vector<Pair> pairs_;
  std::vector<Pair*> order_;  // Oldest first.
  Buffer is_free_;            // Of the space that the pairs were fitted to.
  std::vector<Index> free_entries_;
  Index free_count_ = 0;
  bool is_whole_ = false;  // Whether the pairs serve as they are.
};

}  // namespace rmopt
