#include "linalg/kernels/logarithms.hpp"
#include "linalg/kernels/products.hpp"
#include "linalg/kernels/streaming.hpp"

namespace rmopt {

extern constexpr KernelSet kAvx512Kernels{
    "avx512",           64,           dot_kernel,          combine_kernel, combine_columns_kernel,
    dot_columns_kernel, cross_kernel, multiply_add_kernel, kLanes,         gram_logarithms_kernel};

}  // namespace rmopt
