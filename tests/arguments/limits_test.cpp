// The limits of docs/limits.md.
#include <gtest/gtest.h>
#include <sys/resource.h>
#include <unistd.h>

#include <fstream>

#include "fixtures/terms.hpp"
#include "linalg/factorisations/factor.hpp"
#include "linalg/runtime/buffer.hpp"
#include "support/error.hpp"

namespace {

using namespace fixtures;

constexpr int64_t kMost = 2147483647;

template <class Create, class... Arguments>
rmopt_status try_manifold(Create create, Arguments... arguments) {
  rmopt_manifold* made = nullptr;
  const rmopt_status status = create(arguments..., &made);
  rmopt_manifold_destroy(made);
  return status;
}

// The message of the Error that `body` throws.
std::string error_of(const std::function<void()>& body) {
  try {
    body();
  } catch (const rmopt::Error& error) {
    return error.what();
  }
  return "";
}

TEST(Limits, AnArrayHoldsWhatAnInt32Counts) {
  const Manifold pair(rmopt_manifold_sphere, 2);
  for (const int64_t excess : {0, 1}) {
    const rmopt_status expected = excess == 0 ? RMOPT_OK : RMOPT_INVALID_ARGUMENT;
    EXPECT_EQ(try_manifold(rmopt_manifold_sphere, kMost + excess), expected);
    EXPECT_EQ(try_manifold(rmopt_manifold_complex_sphere, kMost / 2 + excess), expected);
    EXPECT_EQ(try_manifold(rmopt_manifold_unit_phases, kMost / 2 + excess), expected);
    EXPECT_EQ(try_manifold(rmopt_manifold_stiefel, kMost / 3 + excess, 3), expected);
    EXPECT_EQ(try_manifold(rmopt_manifold_spd, 46340 + excess), expected);
    EXPECT_EQ(try_manifold(rmopt_manifold_rigid_motions, 46340 + excess), expected);
    EXPECT_EQ(try_manifold(rmopt_manifold_fixed_rank_factored, kMost / 2 - 5 + excess, 5, 2), expected);
    EXPECT_EQ(try_manifold(rmopt_manifold_power, pair, kMost / 2 + excess), expected);
  }
}

TEST(Limits, ProductsNestToADepthOf32) {
  Manifold nested(rmopt_manifold_sphere, 2);
  for (int depth = 0; depth < 32; ++depth) nested = Manifold(rmopt_manifold_power, nested, 1);
  rmopt_manifold* factor = nested;
  EXPECT_EQ(refusal(try_manifold(rmopt_manifold_product, &factor, 1), RMOPT_INVALID_ARGUMENT, "limit is 32"), "");
}

TEST(Limits, TermsNestToADepthOf32) {
  TermHandle nested = make_term(rmopt_term_l1, 1.0);
  for (int k = 0; k < 16; ++k) nested = make_term(rmopt_term_scaled, shifted_by(nested, {1}), 2.0);
  const double y = 17;
  double value = 0;
  ok(rmopt_term_value(nested, &y, 1, 0, &value));
  EXPECT_EQ(value, 65536);
  rmopt_term* deeper = nullptr;
  EXPECT_EQ(refusal(rmopt_term_scaled(nested, 2, &deeper), RMOPT_INVALID_ARGUMENT, "32 times"), "");
  EXPECT_EQ(refusal(rmopt_term_shifted(nested, &y, 1, &deeper), RMOPT_INVALID_ARGUMENT, "32 times"), "");
}

// No test machine holds such matrices, and the refusal comes before they are read.
TEST(Limits, FactorisationsWhoseWorkLapackCannotCountAreRefused) {
  using View = rmopt::MatrixView<double>;
  const auto eigen = [] { EXPECT_FALSE(rmopt::eigendecompose(View{nullptr, 32001, 32001, 32001}, {})); };
  const auto svd = [] { EXPECT_FALSE(rmopt::svd<double>(View{nullptr, 30000, 19001, 30000}, {}, {}, {})); };
  EXPECT_NE(error_of(eigen).find("order 32001"), std::string::npos);
  EXPECT_NE(error_of(svd).find("order 19001"), std::string::npos);
}

// Sanitizers need terabytes of address space, so their runs leave this suite out.
class Memory : public testing::Test {
 protected:
  void SetUp() override {
    // The child is a new process, in which BLAS and the helper threads have not yet taken any memory.
    GTEST_FLAG_SET(death_test_style, "threadsafe");
  }

  /// As `ulimit -v` does. A hang ends in SIGXCPU.
  static void leave_megabytes(rlim_t megabytes) {
    rlim_t pages = 0;
    std::ifstream("/proc/self/statm") >> pages;
    const rlimit space{pages * getpagesize() + (megabytes << 20U), RLIM_INFINITY};
    const rlimit seconds{30, 30};
    if (setrlimit(RLIMIT_AS, &space) != 0 || setrlimit(RLIMIT_CPU, &seconds) != 0) std::_Exit(2);
  }

  /// Ends the child with what went wrong.
  [[noreturn]] static void report(const std::string& faults) {
    std::fputs(faults.c_str(), stderr);
    std::_Exit(faults.empty() ? 0 : 1);
  }

  static rmopt_status first_step(const Problem& problem, const char* algorithm, int threads = 1) {
    rmopt_solver* solver = nullptr;
    rmopt_status status = rmopt_solver_create(problem, algorithm, &solver);
    if (status == RMOPT_OK) status = rmopt_solver_set_int(solver, "threads", threads);
    if (status == RMOPT_OK) status = rmopt_solver_step(solver, nullptr);
    rmopt_solver_destroy(solver);
    return status;
  }

  static std::string unless_ok(rmopt_status status) { return status == RMOPT_OK ? "" : rmopt_last_error(); }

  static void ask_for_too_much() {
    leave_megabytes(1000);
    std::string faults;
    const auto expect_refusal = [&](rmopt_status status) { faults += refusal(status, RMOPT_OUT_OF_MEMORY, " GB"); };
    const char* algorithm = nullptr;
    for (int64_t i = 0; rmopt_algorithm_at(i, &algorithm, nullptr) == RMOPT_OK; ++i) {
      const rmopt_status status = first_step(Problem::model(rmopt_model_kohn_sham, 20000000, 2, 1.0), algorithm);
      if (status != RMOPT_UNSUPPORTED) expect_refusal(status);
    }
    int32_t passed = 0;
    double norm = 0;
    rmopt_operator* op = nullptr;
    expect_refusal(rmopt_manifold_check(Manifold(rmopt_manifold_spd, 10000), nullptr, 0, 1, &passed, nullptr));
    expect_refusal(rmopt_problem_check_gradient(Problem::model(rmopt_model_kohn_sham, 50000000, 1, 1.0), nullptr, 0, 1,
                                                &passed, nullptr, nullptr));
    expect_refusal(rmopt_operator_norm(make_operator(rmopt_operator_identity), kMost, &norm));
    expect_refusal(rmopt_operator_sparse_triplets(nullptr, nullptr, nullptr, 0, kMost, kMost, &op));
    // Quick means that it did not fill the memory first.
    std::string word;
    std::ifstream status("/proc/self/status");
    while (status >> word && word != "VmHWM:") continue;
    if (!(status >> word) || std::stol(word) > 200000) faults += "it wrote to " + word + " kB";
    report(faults + unless_ok(first_step(Problem::model(rmopt_model_kohn_sham, 100, 50, 1.0), "lbfgs")));
  }

  static void starve_blas() {
    leave_megabytes(40);
    const rmopt_status status = first_step(Problem::model(rmopt_model_kohn_sham, 100, 100, 1.0), "lbfgs");
    report(refusal(status, RMOPT_OUT_OF_MEMORY, "BLAS needs"));
  }

  static void starve_threads() {
    ok(first_step(Problem::model(rmopt_model_kohn_sham, 100, 100, 1.0), "lbfgs"));
    const Solver solver(Problem::model(rmopt_model_kohn_sham, 200000, 2, 1.0), "gradient_descent");
    // A refused start allocates the arrays, and starts no thread.
    const double wrong = 0;
    const std::string faults =
        refusal(rmopt_solver_start(solver.set("threads", 16), &wrong, 1), RMOPT_INVALID_ARGUMENT, "size");
    leave_megabytes(8);
    report(faults + unless_ok(rmopt_solver_step(solver, nullptr)));
  }
};

TEST_F(Memory, WhatCannotFitIsRefusedBeforeItIsWrittenAndSmallProblemsStillRun) {
  EXPECT_EXIT(ask_for_too_much(), testing::ExitedWithCode(0), "^$");
}

TEST_F(Memory, NoRoomForTheBufferOfBlasIsARefusalAndNoHang) {
  EXPECT_EXIT(starve_blas(), testing::ExitedWithCode(0), "^$");
}

TEST_F(Memory, NoRoomForMoreThreadsLeavesTheWorkToOne) {
  EXPECT_EXIT(starve_threads(), testing::ExitedWithCode(0), "^$");
}

TEST_F(Memory, ArraysThatFitOneByOneAreRefusedTogether) {
  const int64_t doubles = sysconf(_SC_PHYS_PAGES) * getpagesize() / 8;
  std::vector<rmopt::Buffer> held;
  const auto take = [&] { held.push_back(rmopt::Buffer::uninitialised(doubles * 3 / 10)); };
  for (int k = 0; k < 3; ++k) take();
  EXPECT_NE(error_of(take).find("all else that rmopt holds"), std::string::npos);
  held.pop_back();
  EXPECT_EQ(error_of(take), "");
}

}  // namespace
