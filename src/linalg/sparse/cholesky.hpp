#pragma once

#include <cstdint>
#include <memory>
#include <vector>

#include "linalg/sparse/triangular.hpp"

namespace rmopt {

/// A symmetric pattern in compressed columns, of which the entries above the diagonal are ignored. Rows ascend.
struct LowerPattern {
  std::vector<std::int32_t> starts;
  std::vector<std::int32_t> rows;

  Index order() const { return std::ssize(starts) - 1; }
};

/// Whether the library was built with CHOLMOD. Without it, the rest throws kUnsupported.
bool has_sparse_cholesky();

/// An order of elimination that keeps the factor sparse: the first unknown to go, the second, and so on.
std::vector<std::int32_t> fill_reducing_order(const LowerPattern& pattern);

/// A = LLᵀ by CHOLMOD, for matrices on one pattern, in the order given. It allocates as it goes, and throws
/// kOutOfMemory if it cannot.
class SparseCholesky {
 public:
  /// Analyses the pattern.
  explicit SparseCholesky(LowerPattern pattern);
  SparseCholesky(const SparseCholesky&) = delete;
  SparseCholesky& operator=(const SparseCholesky&) = delete;
  ~SparseCholesky();

  const LowerPattern& pattern() const { return pattern_; }
  /// Of L. Infinite if it is too large to be held.
  double entry_count() const { return entry_count_; }
  /// Of one factorisation.
  double flops() const { return flops_; }

  /// False if the matrix with these values is not positive definite.
  [[nodiscard]] bool factor(ConstSpan values);
  /// The latest L. Its values may be changed.
  BasicSpan<const Supernode> supernodes() const { return supernodes_; }

 private:
  struct State;

  LowerPattern pattern_;
  std::unique_ptr<State> state_;
  std::vector<Supernode> supernodes_;
  double entry_count_ = 0;
  double flops_ = 0;
};

}  // namespace rmopt
