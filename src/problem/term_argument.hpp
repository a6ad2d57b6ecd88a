#pragma once

#include <memory>

#include "problem/problem.hpp"

namespace rmopt {

class Linearisation;
class Meter;

/// What a term is applied to: x itself, A x, or a smooth map c(x). Its derivative J is the identity, A, or the Jacobian
/// at the point of the latest `linearise`. Only its constructor and `another` allocate.
///
/// A map's time counts as that of the callbacks. Like an operator, it is not held to the budget of calls.
class TermArgument {
 public:
  /// Both must outlive it.
  TermArgument(const TermEntry& entry, Meter& meter);
  TermArgument(TermArgument&& other) noexcept;
  ~TermArgument();

  /// The same argument with a point of its own.
  TermArgument another() const { return {entry_, meter_}; }

  bool is_identity() const { return !entry_.map; }
  bool is_linear() const { return !entry_.smooth_map; }
  Index input_size() const { return entry_.block.manifold->size(); }
  Index output_size() const { return entry_.output_size(); }

  /// A user's data may change between runs.
  void forget();

  // These take the array of a whole point, and are false where a map has no finite value or Jacobian.
  [[nodiscard]] bool evaluate(ConstSpan x, Span image);
  [[nodiscard]] bool linearise(ConstSpan x);

  /// image = J v and v = Jᵀ image, for an array v like the block.
  void apply(ConstSpan v, Span image) const;
  void apply_adjoint(ConstSpan image, Span v) const;
  /// Adds Jᵀ image to a Euclidean gradient of the whole point.
  void add_adjoint(ConstSpan image, Span gradient) const;

 private:
  const TermEntry& entry_;
  Meter& meter_;
  std::unique_ptr<Linearisation> linearisation_;
};

}  // namespace rmopt
