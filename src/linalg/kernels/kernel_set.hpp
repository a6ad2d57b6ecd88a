#pragma once

#include "linalg/matrix.hpp"

namespace rmopt {

/// The inner loops, compiled for one instruction set. They are serial and take no memory; the callers in linalg split
/// the rows. Sums are added to what `sums` holds.
struct KernelSet {
  using In = MatrixView<const double>;
  using Out = MatrixView<double>;

  const char* name;

  /// The most columns for which any of the products below beats OpenBLAS on the same instruction set.
  Index widest;

  double (*dot)(Index n, const double* x, const double* y);

  /// out = a x + b y.
  void (*combine)(Index n, double a, const double* x, double b, const double* y, double* out);

  /// out = a x + columns · weights. Adds y·out and out·out to `sums`.
  void (*combine_columns)(double a, const double* x, const double* y, In columns, const double* weights, double* out,
                          double* sums);

  /// Adds column j · x to sums[2j], and column j · y to sums[2j + 1], for an even number of columns.
  void (*dot_columns)(In columns, const double* x, const double* y, double* sums);

  /// sums += aᵀb. With `upper`, entries below the diagonal may be left out.
  void (*cross)(In a, In b, bool upper, Out sums);

  /// out = c + a m, where c may have no data or be `out`. With `upper`, m is upper triangular and a may be `out`.
  void (*multiply_add)(In a, In m, In c, bool upper, Out out);

  /// How many matrices `gram_logarithms` takes at once.
  Index lanes;

  /// For `count` upper triangular n×n factors R and one W, with C = R W: sum += weight · log(CᵀC), and the squared norm
  /// of that logarithm goes to `squares`. One that it cannot take accurately is left out, with a square of −1. `work`
  /// is aligned to a cache line, and has room for lanes · (2n + 3) n.
  void (*gram_logarithms)(Index n, Index count, const double* const* factors, const double* w, const double* weights,
                          double* work, double* sum, double* squares);

  /// out = a x, rounded to single precision, and the two kernels above for columns stored so.
  void (*to_single)(Index n, double a, const double* x, float* out);
  void (*combine_single_columns)(double a, const double* x, const double* y, MatrixView<const float> columns,
                                 const double* weights, double* out, double* sums);
  void (*dot_single_columns)(MatrixView<const float> columns, const double* x, const double* y, double* sums);
};

/// The fastest set that this processor can run, unless the environment variable RMOPT_KERNELS names a slower one.
const KernelSet& kernels();

}  // namespace rmopt
