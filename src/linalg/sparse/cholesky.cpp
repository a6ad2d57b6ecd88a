#include "linalg/sparse/cholesky.hpp"

#include <utility>

#include "linalg/lapack.hpp"
#include "support/constants.hpp"
#include "support/error.hpp"

#ifdef RMOPT_HAS_CHOLMOD

#include <cholmod.h>

// Weak, because only some builds of CHOLMOD bring OpenMP with them.
extern "C" {
__attribute__((weak, visibility("default"))) int omp_get_max_active_levels();
__attribute__((weak, visibility("default"))) void omp_set_max_active_levels(int levels);
}

namespace rmopt {
namespace {

// CHOLMOD starts four OpenMP threads for its short loops, whatever the user asks for. They cost more than they save,
// and after a fork they hang. The setting belongs to the calling thread, and is put back.
class WithoutOpenMp {
 public:
  WithoutOpenMp() {
    if (omp_set_max_active_levels == nullptr) return;
    levels_ = omp_get_max_active_levels();
    omp_set_max_active_levels(0);
  }
  WithoutOpenMp(const WithoutOpenMp&) = delete;
  WithoutOpenMp& operator=(const WithoutOpenMp&) = delete;
  ~WithoutOpenMp() {
    if (omp_set_max_active_levels != nullptr) omp_set_max_active_levels(levels_);
  }

 private:
  int levels_ = 0;
};

// Owns what CHOLMOD allocates for one factor.
struct CholmodObjects {
  CholmodObjects() {
    cholmod_start(&common);
    common.print = 0;
    common.nmethods = 1;
    common.final_asis = 0;
    common.final_ll = 1;
    common.grow2 = 0;  // The pattern of L never changes.
    common.quick_return_if_not_posdef = 1;
  }
  CholmodObjects(const CholmodObjects&) = delete;
  CholmodObjects& operator=(const CholmodObjects&) = delete;
  ~CholmodObjects() {
    cholmod_free_factor(&factor, &common);
    cholmod_finish(&common);
  }

  void require_success() const {
    if (common.status >= CHOLMOD_OK) return;
    if (common.status != CHOLMOD_OUT_OF_MEMORY && common.status != CHOLMOD_TOO_LARGE) {
      fail(Status::kInternalError, "CHOLMOD failed with the status ", common.status);
    }
    fail(Status::kOutOfMemory, "the sparse factor does not fit in memory; set linear_solver to conjugate_gradient");
  }

  cholmod_common common{};
  cholmod_factor* factor = nullptr;
};

// CHOLMOD only reads it, though its pointers are not const.
cholmod_sparse cholmod_view(const LowerPattern& pattern, const double* values) {
  cholmod_sparse view{};
  view.nrow = view.ncol = pattern.order();
  view.nzmax = pattern.rows.size();
  view.p = const_cast<std::int32_t*>(pattern.starts.data());
  view.i = const_cast<std::int32_t*>(pattern.rows.data());
  view.x = const_cast<double*>(values);
  view.stype = -1;
  view.itype = CHOLMOD_INT;
  view.xtype = values != nullptr ? CHOLMOD_REAL : CHOLMOD_PATTERN;
  view.dtype = CHOLMOD_DOUBLE;
  view.sorted = view.packed = 1;
  return view;
}

// In a simplicial factor each column is a supernode.
void list_supernodes(const cholmod_factor& l, std::vector<Supernode>& out) {
  const auto integers = [](const void* list) { return static_cast<const std::int32_t*>(list); };
  auto* values = static_cast<double*>(l.x);
  out.resize(l.is_super != 0 ? l.nsuper : l.n);
  for (std::size_t k = 0; k < out.size(); ++k) {
    if (l.is_super != 0) {
      out[k] = {values + integers(l.px)[k], integers(l.s) + integers(l.pi)[k],
                integers(l.pi)[k + 1] - integers(l.pi)[k], integers(l.super)[k + 1] - integers(l.super)[k]};
    } else {
      out[k] = {values + integers(l.p)[k], integers(l.i) + integers(l.p)[k], integers(l.nz)[k], 1};
    }
  }
}

}  // namespace

struct SparseCholesky::State : CholmodObjects {};

bool has_sparse_cholesky() { return true; }

// Not METIS, which replaces the process's signal handlers while it runs.
std::vector<std::int32_t> fill_reducing_order(const LowerPattern& pattern) {
  CholmodObjects objects;
  objects.common.method[0].ordering = CHOLMOD_AMD;
  objects.common.supernodal = CHOLMOD_SIMPLICIAL;
  cholmod_sparse view = cholmod_view(pattern, nullptr);
  objects.factor = cholmod_analyze(&view, &objects.common);
  objects.require_success();
  const auto* order = static_cast<const std::int32_t*>(objects.factor->Perm);
  return {order, order + pattern.order()};
}

SparseCholesky::SparseCholesky(LowerPattern pattern) : pattern_(std::move(pattern)), state_(std::make_unique<State>()) {
  cholmod_common& common = state_->common;
  common.method[0].ordering = CHOLMOD_NATURAL;
  common.postorder = 0;
  cholmod_sparse view = cholmod_view(pattern_, nullptr);
  state_->factor = cholmod_analyze(&view, &common);
  if (common.status != CHOLMOD_TOO_LARGE) state_->require_success();
  entry_count_ = state_->factor != nullptr ? common.lnz : kInfinity;
  flops_ = common.fl;
}

bool SparseCholesky::factor(ConstSpan values) {
  cholmod_sparse view = cholmod_view(pattern_, values.data());
  const WithoutOpenMp serial;
  const BlasTurn turn;
  cholmod_factorize(&view, state_->factor, &state_->common);
  state_->require_success();
  if (state_->factor->minor < state_->factor->n) return false;
  list_supernodes(*state_->factor, supernodes_);
  return true;
}

}  // namespace rmopt

#else

namespace rmopt {
namespace {

[[noreturn]] void lacks_cholmod() { fail(Status::kUnsupported, "this build of rmopt has no CHOLMOD"); }

}  // namespace

struct SparseCholesky::State {};

bool has_sparse_cholesky() { return false; }
std::vector<std::int32_t> fill_reducing_order(const LowerPattern& /*pattern*/) { lacks_cholmod(); }
SparseCholesky::SparseCholesky(LowerPattern pattern) : pattern_(std::move(pattern)) { lacks_cholmod(); }
bool SparseCholesky::factor(ConstSpan /*values*/) { lacks_cholmod(); }

}  // namespace rmopt

#endif

rmopt::SparseCholesky::~SparseCholesky() = default;
