#pragma once

#include <memory>
#include <string>

#include "manifolds/manifold.hpp"

namespace rmopt {

/// The rows of a matrix, all on this rank or shared out between several.
struct Rows {
  Rows(Index rows) : total(rows), local(rows) {}
  Rows(Index total_rows, Index first_row, Index local_rows, std::shared_ptr<const Ranks> all_ranks);

  Index total;
  Index first = 0;
  Index local;
  std::shared_ptr<const Ranks> ranks;
};

/// The base of the manifolds of n×p matrices of double or Complex whose operations need only sums over the rows, and
/// which can therefore be distributed.
template <class T>
class RowManifold : public Manifold {
 public:
  const Ranks* ranks() const override { return rows_.ranks.get(); }
  void random_point(Random& random, MutablePoint y) const override;

 protected:
  RowManifold(std::string_view kind, Rows rows, Index cols);

  const Rows& rows() const { return rows_; }
  Index cols() const { return shape().cols; }
  MatrixView<T> write(Span array) const { return as_matrix<T>(array, rows_.local, cols()); }
  MatrixView<const T> read(ConstSpan array) const { return as_const_matrix<T>(array, rows_.local, cols()); }
  static const char* field() { return kIsComplex<T> ? "Complex" : ""; }

 private:
  Rows rows_;
};

}  // namespace rmopt
