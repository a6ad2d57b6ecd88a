#pragma once

#if defined(__AVX2__)
#include <immintrin.h>
#endif

#include "linalg/kernels/kernel_set.hpp"

// Vector registers for the kernels. Each kernel set compiles these headers with its own instruction set, so everything
// here has internal linkage and calls no inline function from outside: the linker could pick that copy for everyone.
namespace rmopt {
namespace {

#if defined(__AVX512F__)
inline constexpr int kLanes = 8;
#elif defined(__AVX2__)
inline constexpr int kLanes = 4;
#else
inline constexpr int kLanes = 2;
#endif

template <int Width>
struct Register {
  using Type = double;
  using Single = float;
};
template <>
struct Register<2> {
  using Type = double __attribute__((vector_size(16)));
  using Single = float __attribute__((vector_size(8)));
};
template <>
struct Register<4> {
  using Type = double __attribute__((vector_size(32)));
  using Single = float __attribute__((vector_size(16)));
};
template <>
struct Register<8> {
  using Type = double __attribute__((vector_size(64)));
  using Single = float __attribute__((vector_size(32)));
};

template <int Width>
struct Lanes {
  using Vector = typename Register<Width>::Type;

  [[gnu::always_inline]] static Vector load(const double* from) {
    Vector v;
    __builtin_memcpy(&v, from, sizeof v);
    return v;
  }

  [[gnu::always_inline]] static Vector load(const float* from) {
    typename Register<Width>::Single v;
    __builtin_memcpy(&v, from, sizeof v);
    // GCC would split the wider conversions into halves.
#if defined(__AVX512F__)
    if constexpr (Width == 8) return _mm512_maskz_cvtps_pd(0xFF, v);
#endif
#if defined(__AVX2__)
    if constexpr (Width == 4) return _mm256_cvtps_pd(v);
#endif
    if constexpr (Width == 1) {
      return v;
    } else {
      return __builtin_convertvector(v, Vector);
    }
  }

  [[gnu::always_inline]] static void store(double* to, Vector v) { __builtin_memcpy(to, &v, sizeof v); }

  [[gnu::always_inline]] static double sum(Vector v) {
    if constexpr (Width == 8) {
      return Lanes<4>::sum(__builtin_shufflevector(v, v, 0, 1, 2, 3) + __builtin_shufflevector(v, v, 4, 5, 6, 7));
    } else if constexpr (Width == 4) {
      return Lanes<2>::sum(__builtin_shufflevector(v, v, 0, 1) + __builtin_shufflevector(v, v, 2, 3));
    } else if constexpr (Width == 2) {
      return v[0] + v[1];
    } else {
      return v;
    }
  }
};

using Wide = Lanes<kLanes>;
using In = KernelSet::In;
using Out = KernelSet::Out;

}  // namespace
}  // namespace rmopt

/// Unrolls a loop over a register tile, so that its arrays stay in registers.
#define RMOPT_UNROLLED _Pragma("GCC unroll 8")
