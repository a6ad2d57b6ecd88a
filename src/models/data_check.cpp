#include "models/data_check.hpp"

#include <algorithm>
#include <cmath>

#include "linalg/vector.hpp"
#include "support/error.hpp"

namespace rmopt {

double checked_square_sum(std::string_view name, ConstSpan values, BasicSpan<const Index> sizes) {
  const double sum = squared_norm(values);
  if (std::isfinite(sum)) return sum;
  const double* bad = std::find_if(values.begin(), values.end(), [](double value) { return !std::isfinite(value); });
  require(bad != values.end(), "the squares of ", name, " overflow; scale it down");
  std::string place;
  Index rest = bad - values.begin();
  for (const Index size : sizes) {
    append(place, place.empty() ? "" : ", ", rest % size);
    rest /= size;
  }
  fail(Status::kInvalidArgument, name, "(", place, ") is ", *bad, "; every entry must be finite");
}

}  // namespace rmopt
