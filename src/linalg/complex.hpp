#pragma once

#include <complex>

namespace rmopt {

using Complex = std::complex<double>;

/// std::conj would make a real number complex.
inline double conjugate(double value) { return value; }
inline Complex conjugate(Complex value) { return std::conj(value); }

}  // namespace rmopt
