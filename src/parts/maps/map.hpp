#pragma once

#include <cstdint>
#include <functional>
#include <memory>
#include <vector>

#include "support/lifeline.hpp"
#include "support/span.hpp"

namespace rmopt {

class ColumnGroups;
class Map;
using MapPtr = std::shared_ptr<const Map>;

/// Where the entries of a sparse Jacobian lie, in the order in which they are written. Entries at one place add up.
struct Pattern {
  std::vector<std::int32_t> rows;
  std::vector<std::int32_t> cols;

  Index size() const { return std::ssize(rows); }
};

/// A smooth function c from `cols` doubles to `rows`, with its Euclidean Jacobian J. It is immutable; a solver
/// evaluates it through a Linearisation of its own.
class Map final : public Lifeline {
 public:
  /// These write every entry of their outputs, and return false where they have no value.
  using Function = std::function<bool(ConstSpan x, Span out)>;
  using Product = std::function<bool(ConstSpan x, ConstSpan input, Span out)>;

  enum class Form { kDense, kSparse, kProducts };

  /// `jacobian` writes a column-major matrix, or is empty for differences.
  Map(Index rows, Index cols, Function value, Function jacobian);
  /// `jacobian` writes the entries of a pattern, whose indices must be in range, or is empty for differences.
  Map(Index rows, Index cols, Function value, Function jacobian, Pattern pattern);
  /// `apply` gives J v and `adjoint` Jᵀw.
  Map(Index rows, Index cols, Function value, Product apply, Product adjoint);
  ~Map() override;

  Index rows() const { return rows_; }
  Index cols() const { return cols_; }
  Form form() const { return form_; }
  /// Empty unless the form is sparse.
  const Pattern& pattern() const { return pattern_; }
  /// The doubles that hold the Jacobian: none if it is given by products.
  Index entry_count() const { return form_ == Form::kDense ? rows_ * cols_ : pattern_.size(); }
  bool takes_differences() const { return groups_ != nullptr; }

  /// Writes c(x). False if it has no finite value.
  [[nodiscard]] bool value(ConstSpan x, Span out) const;

  /// Throws kInvalidArgument unless its argument has `size` doubles.
  void require_size(Index size) const;

 private:
  friend class Linearisation;

  Index rows_;
  Index cols_;
  Form form_;
  Function value_;
  Function jacobian_;
  Product apply_;
  Product adjoint_;
  Pattern pattern_;
  std::unique_ptr<const ColumnGroups> groups_;
};

}  // namespace rmopt
