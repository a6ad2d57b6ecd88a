#include "manifolds/rows.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "linalg/complex.hpp"
#include "support/arguments.hpp"
#include "support/constants.hpp"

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
  // The sum comes first, so that all ranks refuse together.
  const bool fits = total > 0 && first >= 0 && local >= 0 && first <= total && local <= total - first;
  double held = fits ? static_cast<double>(local) : kNaN;
  ranks->sum({&held, 1});
  require(total > 0 && total <= kMaxSize * 1024, "the total number of rows is ", total, "; it must be from 1 to ",
          kMaxSize * 1024);
  require(fits, "this rank has ", local, " rows from row ", first, "; they must lie within the ", total,
          " rows of the point");
  require(!std::isnan(held), "the rows of another rank do not lie within the ", total, " rows of the point");
  require(held == static_cast<double>(total), "the ranks have ", held, " rows in all, and the point has ", total);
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
