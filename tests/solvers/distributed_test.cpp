// Distributed rows, with a thread standing for each rank.
#include <barrier>
#include <cmath>
#include <numeric>
#include <thread>

#include "fixtures/algorithms.hpp"

namespace {

using namespace fixtures;

constexpr int64_t kRows = 30;
constexpr int64_t kCols = 3;

// Uneven, with one rank that has fewer rows than columns and one that has none.
constexpr std::array<int64_t, 5> kEdges{0, 2, 2, 19, kRows};
constexpr int kRanks = kEdges.size() - 1;

struct Job {
  std::barrier<> barrier{kRanks};
  std::array<Vector, kRanks> shares;
};

struct Rank {
  static int32_t allreduce(double* values, int64_t count, void* user) {
    const Rank& rank = *static_cast<Rank*>(user);
    rank.job->shares[rank.index].assign(values, values + count);
    rank.job->barrier.arrive_and_wait();
    std::fill_n(values, count, 0.0);
    bool in_step = true;
    for (const Vector& share : rank.job->shares) {
      in_step = in_step && size_of(share) == count;
      for (int64_t i = 0; in_step && i < count; ++i) values[i] += share[i];
    }
    rank.job->barrier.arrive_and_wait();
    return in_step ? RMOPT_CONTINUE : -1;
  }

  int64_t first() const { return kEdges[index]; }
  int64_t rows() const { return kEdges[index + 1] - first(); }

  Manifold stiefel() {
    return Manifold(rmopt_manifold_distributed_stiefel, kRows, kCols, first(), rows(), allreduce, this);
  }

  Vector part_of(const Vector& whole) const {
    Vector part;
    for (auto column = whole.begin(); column != whole.end(); column += kRows) {
      part.insert(part.end(), column + first(), column + first() + rows());
    }
    return part;
  }

  // This rank's share of tr X'diag(1, 2, ...)X.
  Cost cost(int64_t cols = kCols) const {
    Vector diagonal(rows());
    std::iota(diagonal.begin(), diagonal.end(), first() + 1);
    return diagonal_cost(diagonal, cols);
  }

  Job* job;
  int index;
};

// A rank that leaves early makes the others' next sum fail, where real ones would wait for ever.
void on_every_rank(const std::function<void(Rank&)>& body) {
  Job job;
  std::vector<std::jthread> threads;
  threads.reserve(kRanks);
  for (int index = 0; index < kRanks; ++index) {
    threads.emplace_back([&, index] {
      Rank rank{&job, index};
      EXPECT_NO_THROW(body(rank)) << rmopt_last_error();
      job.shares[index].clear();
      job.barrier.arrive_and_drop();
    });
  }
}

class Distributed : public AlgorithmSuite {};

TEST_P(Distributed, EachManifoldReachesItsMinimumOrTheAlgorithmIsRefused) {
  const bool is_smooth_solver = GetParam() == "auto" || GetParam() == "lbfgs" || GetParam() == "trust_region" ||
                                GetParam() == "conjugate_gradient" || GetParam() == "gradient_descent" ||
                                GetParam() == "lbfgs_newton" || GetParam() == "bregman" ||
                                GetParam() == "bregman_projection";
  on_every_rank([&](Rank& rank) {
    const auto with = [&](auto create, auto... sizes) {
      return Manifold(create, sizes..., rank.first(), rank.rows(), Rank::allreduce, &rank);
    };
    std::vector<std::tuple<Manifold, int64_t, double>> cases{
        {with(rmopt_manifold_distributed_euclidean, kRows, kCols), kCols, 0},
        {with(rmopt_manifold_distributed_sphere, kRows), 1, 1},
        {with(rmopt_manifold_distributed_grassmann, kRows, kCols), kCols, 6}};
    for (const char* retraction : {"qr", "polar", "cayley", "exp"}) {
      cases.emplace_back(Manifold(rmopt_manifold_with_retraction, rank.stiefel(), retraction), kCols, 6);
    }
    for (const auto& [manifold, cols, minimum] : cases) {
      const std::optional<Solver> solver = solver_for(Problem(manifold, rank.cost(cols)));
      EXPECT_EQ(solver.has_value(), is_smooth_solver) << rmopt_last_error();
      if (!solver) continue;
      EXPECT_EQ(solver->run(), RMOPT_CONVERGED) << solver->message();
      EXPECT_NEAR((*solver)["cost"], minimum, 1e-10);
      if (rank.index == 0) {
        EXPECT_LT((*solver)["feasibility"], 1e-14);
      }
    }
  });
}

RMOPT_FOR_EVERY_ALGORITHM(Distributed);

TEST(DistributedRows, TheIteratesAreThoseOfOneProcess) {
  const Manifold whole(rmopt_manifold_stiefel, kRows, kCols);
  const Vector start = whole.random_point(1);
  Vector diagonal(kRows);
  std::iota(diagonal.begin(), diagonal.end(), 1);
  const Solver serial(Problem(whole, diagonal_cost(diagonal, kCols)), "lbfgs");
  serial.set("memory", 5).set("max_iterations", 10).start(start).run();
  const Vector end = serial.point();
  on_every_rank([&](Rank& rank) {
    const Solver solver(Problem(rank.stiefel(), rank.cost()), "lbfgs");
    solver.set("max_iterations", 10).start(rank.part_of(start)).run();
    EXPECT_LT(distance(solver.point(), rank.part_of(end)), 1e-12);
  });
}

TEST(DistributedRows, AStepTooLongForCholeskyStillGivesOrthonormalColumns) {
  const Vector x = Manifold(rmopt_manifold_stiefel, kRows, kCols).random_point(1);
  const Vector v = (1e9 * (gaussian(kRows, 1, 2) * gaussian(1, kCols, 3))).values;
  on_every_rank([&](Rank& rank) {
    const Manifold manifold = rank.stiefel();
    EXPECT_LT(manifold.infeasibility(manifold.apply(rmopt_manifold_retract, rank.part_of(x), rank.part_of(v))), 1e-13);
  });
}

TEST(DistributedRows, AStopOrFailureOfOneRanksObjectiveEndsThemAll) {
  for (const int32_t code : {int32_t{RMOPT_STOP}, -1}) {
    for (int doomed = 2; doomed < 12; ++doomed) {
      on_every_rank([&](Rank& rank) {
        int calls = 0;
        const Problem problem(rank.stiefel());
        problem.set_objective([&, right = rank.cost()](const double* x, double* cost, double* gradient) {
          *cost = right(x, gradient);
          return ++calls == doomed && rank.index == 2 ? code : RMOPT_CONTINUE;
        });
        const Solver solver(problem, "lbfgs");
        int32_t reason = RMOPT_RUNNING;
        rmopt_solver_run(solver, &reason);
        EXPECT_EQ(reason, code == RMOPT_STOP ? RMOPT_USER_STOP : RMOPT_FAILED);
        EXPECT_EQ(calls, doomed);
        EXPECT_EQ(solver.run(), RMOPT_CONVERGED);
      });
    }
  }
}

TEST(DistributedRows, OneRankMayHaveItsOwnLogProgressCallbackAndTimeLimit) {
  on_every_rank([&](Rank& rank) {
    const Solver solver(Problem(rank.stiefel(), rank.cost()), "lbfgs");
    const auto stop = [](const rmopt_solver*, void*) -> int32_t { return RMOPT_STOP; };
    if (rank.index == 0) {
      ok(rmopt_solver_set_log(
          solver, [](const char*, void*) {}, nullptr));
    }
    if (rank.index == 3) ok(rmopt_solver_set_progress(solver, stop, nullptr));
    EXPECT_EQ(solver.run(), RMOPT_USER_STOP);
    EXPECT_EQ(solver["iterations"], 1);
    if (rank.index == 1) solver.set("max_seconds", 0.0);
    EXPECT_EQ(solver.run(), RMOPT_MAX_SECONDS);
  });
}

TEST(DistributedRows, OneRanksBadRowsOrStartAreRefusedOnAll) {
  const Vector start = Manifold(rmopt_manifold_stiefel, kRows, kCols).random_point(1);
  on_every_rank([&](Rank& rank) {
    for (const int64_t error : {-1, 100}) {
      rmopt_manifold* manifold = nullptr;
      const int64_t rows = rank.rows() + (rank.index == 2 ? error : 0);
      EXPECT_EQ(refusal(rmopt_manifold_distributed_sphere(kRows, rank.first(), rows, Rank::allreduce, &rank, &manifold),
                        RMOPT_INVALID_ARGUMENT, "30"),
                "");
    }
    const Solver solver(Problem(rank.stiefel(), rank.cost()), "lbfgs");
    Vector x = rank.part_of(start);
    const auto refused = [&](const double* values, int64_t size, const char* words) {
      return refusal(rmopt_solver_start(solver, values, size), RMOPT_INVALID_ARGUMENT, words);
    };
    EXPECT_EQ(refused(x.data(), size_of(x) - (rank.index == 2 ? 1 : 0), "size"), "");
    EXPECT_EQ(refused(rank.index == 2 ? nullptr : x.data(), size_of(x), "NULL on some ranks"), "");
    if (rank.index == 2) x[0] = std::nan("");
    EXPECT_EQ(refused(x.data(), size_of(x), "finite"), "");
  });
}

TEST(DistributedRows, TermsAndProductsAreRefused) {
  on_every_rank([&](Rank& rank) {
    const Manifold manifold = rank.stiefel();
    const Handle<rmopt_term> term(rmopt_term_destroy, rmopt_term_l1, 1.0);
    EXPECT_EQ(refusal(rmopt_problem_add_term(Problem(manifold), RMOPT_WHOLE_POINT, term, nullptr), RMOPT_UNSUPPORTED,
                      "distributed"),
              "");
    rmopt_manifold* product = nullptr;
    EXPECT_EQ(refusal(rmopt_manifold_power(manifold, 2, &product), RMOPT_UNSUPPORTED, "distributed"), "");
  });
}

TEST(DistributedRows, BregmanIteratesAreThoseOfOneProcessWithEveryBuiltInReference) {
  using Reference = Handle<rmopt_reference>;
  const Vector start(kRows, 1 / std::sqrt(kRows));
  Vector diagonal(kRows);
  std::iota(diagonal.begin(), diagonal.end(), 1);
  for (const Reference& reference : {Reference(rmopt_reference_destroy, rmopt_reference_quartic),
                                     Reference(rmopt_reference_destroy, rmopt_reference_log_barrier, nullptr, 0, 0.0),
                                     Reference(rmopt_reference_destroy, rmopt_reference_entropy)}) {
    for (const char* algorithm : {"bregman", "bregman_projection"}) {
      const auto end_of = [&](const Problem& problem, const Vector& from) {
        ok(rmopt_problem_set_reference(problem, reference));
        const Solver solver(problem, algorithm);
        EXPECT_EQ(solver.set("max_iterations", 5).start(from).run(), RMOPT_MAX_ITERATIONS);
        return solver.point();
      };
      const Vector end = end_of(Problem(Manifold(rmopt_manifold_sphere, kRows), diagonal_cost(diagonal)), start);
      on_every_rank([&](Rank& rank) {
        const Manifold sphere(rmopt_manifold_distributed_sphere, kRows, rank.first(), rank.rows(), Rank::allreduce,
                              &rank);
        EXPECT_LT(distance(end_of(Problem(sphere, rank.cost(1)), rank.part_of(start)), rank.part_of(end)), 1e-10);
      });
    }
  }
}

}  // namespace
