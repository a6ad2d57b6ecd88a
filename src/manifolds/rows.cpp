#include "manifolds/rows.hpp"

#include <algorithm>
#include <utility>

#include "linalg/complex.hpp"
#include "support/arguments.hpp"

namespace rmopt {
namespace {

Shape local_shape(std::string_view kind, const Rows& rows, Index cols, bool is_complex) {
  if (!rows.ranks) return checked_shape(kind, rows.total, cols, is_complex);
  checked_shape(kind, std::max<Index>(rows.local, 1), cols, is_complex);
  return {rows.local, cols, is_complex};
}

}  // namespace

Rows::Rows(Index total_rows, Index first_row, Index local_rows, std::shared_ptr<const Ranks> all_ranks)
    : total(total_rows), first(first_row), local(local_rows), ranks(std::move(all_ranks)) {
  require(total > 0 && total <= kMaxSize * 1024, "the total number of rows is ", total, "; it must be from 1 to ",
          kMaxSize * 1024);
  require(first >= 0 && local >= 0 && first <= total && local <= total - first, "this rank has ", local,
          " rows from row ", first, "; they must lie within the ", total, " rows of the point");
}

template <class T>
RowManifold<T>::RowManifold(std::string_view kind, Rows rows, Index cols)
    : Manifold(local_shape(kind, rows, cols, kIsComplex<T>)), rows_(std::move(rows)) {}

// Ranks share a seed, so each draws its rows from a stream of its own.
template <class T>
void RowManifold<T>::random_point(Random& random, MutablePoint y) const {
  if (!rows_.ranks) return Manifold::random_point(random, y);
  Random own(random.bits(), rows_.first);
  Manifold::random_point(own, y);
}

template class RowManifold<double>;
template class RowManifold<Complex>;

}  // namespace rmopt
