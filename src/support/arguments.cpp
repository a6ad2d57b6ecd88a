#include "support/arguments.hpp"

#include <cmath>

#include "support/system.hpp"

namespace rmopt {

Index positive_size(std::string_view name, Index value) {
  require(value > 0, name, " is ", value, "; it must be at least 1");
  require(value <= kMaxSize, name, " is ", value, "; it must be at most ", kMaxSize);
  return value;
}

Index checked_product(std::string_view name, Index rows, Index cols) {
  require(rows > 0 && cols > 0, name, " has size ", rows, " x ", cols, "; both must be at least 1");
  require(rows <= kMaxSize / cols, name, " has size ", rows, " x ", cols, "; an array can hold at most ", kMaxSize,
          " doubles");
  return rows * cols;
}

double positive_number(std::string_view name, double value) {
  require(std::isfinite(value) && value > 0, name, " is ", value, "; it must be finite and above 0");
  return value;
}

double nonnegative_number(std::string_view name, double value) {
  require(std::isfinite(value) && value >= 0, name, " is ", value, "; it must be finite and at least 0");
  return value;
}

void require_finite(std::string_view name, ConstSpan values) {
  for (Index i = 0; i < values.size(); ++i) {
    require(std::isfinite(values[i]), name, "[", i, "] is ", values[i], "; every entry must be finite");
  }
}

void require_memory(std::string_view name, double doubles) {
  const double bytes = doubles * sizeof(double);
  if (bytes < 1e8) return;
  if (const double limit = memory_limit(); bytes > limit) {
    fail(Status::kOutOfMemory, name, " needs ", bytes / 1e9, " GB and the process can have ", limit / 1e9,
         " GB; use a smaller problem, or distribute its rows");
  }
}

}  // namespace rmopt
