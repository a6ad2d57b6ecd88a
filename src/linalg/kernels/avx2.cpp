#include "linalg/kernels/logarithms.hpp"
#include "linalg/kernels/products.hpp"
#include "linalg/kernels/streaming.hpp"

namespace rmopt {

extern constexpr KernelSet kAvx2Kernels{"avx2",
                                        64,
                                        dot_kernel,
                                        combine_kernel,
                                        combine_columns_kernel<double>,
                                        dot_columns_kernel<double>,
                                        cross_kernel,
                                        multiply_add_kernel,
                                        kLanes,
                                        gram_logarithms_kernel,
                                        to_single_kernel,
                                        combine_columns_kernel<float>,
                                        dot_columns_kernel<float>};

}  // namespace rmopt
