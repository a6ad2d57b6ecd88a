#include "linalg/lapack.hpp"

#include "support/address_space.hpp"
#include "support/error.hpp"

namespace rmopt {

void prepare_blas() {
  // 128 MiB and a page on x86-64, which is the most that OpenBLAS takes by default.
  constexpr std::size_t kBufferBytes = 135'000'000;
  thread_local bool is_prepared = false;
  if (is_prepared) return;
  if (!can_map(kBufferBytes)) {
    fail(Status::kOutOfMemory, "BLAS needs ", kBufferBytes / 1'000'000,
         " MB of address space, and the process has less left; raise its limit (ulimit -v), or use a smaller problem");
  }
  // This routine takes the buffer whatever its size, and OpenBLAS never gives it back.
  double one = 1;
  LAPACKE_dpotrf_work(LAPACK_COL_MAJOR, 'U', 1, &one, 1);
  is_prepared = true;
}

}  // namespace rmopt
