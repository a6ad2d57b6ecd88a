// Nonnegative matrix factorisation: see rmopt/models/nonnegative_factorisation.h.
#pragma once

#include <rmopt/cpp/problem.hpp>

namespace rmopt {
inline namespace v1 {
namespace models {

inline Problem nonnegative_factorisation(ConstSpan data, Index rows, Index cols, Index rank) {
  return detail::create<Problem>(rmopt_model_nonnegative_factorisation, detail::shaped("data", data, {rows, cols}),
                                 rows, cols, rank);
}

}  // namespace models
}  // namespace v1
}  // namespace rmopt
