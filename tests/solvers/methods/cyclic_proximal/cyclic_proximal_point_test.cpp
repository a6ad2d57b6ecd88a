// The promises of the run loop, which the suites for every algorithm cannot try without a distance term.
#include <gtest/gtest.h>

#include <array>

#include "fixtures/allocations.hpp"
#include "fixtures/matrices.hpp"

namespace {

using namespace fixtures;

class CyclicProximalPoint : public testing::Test {
 protected:
  CyclicProximalPoint() {
    problem_.set_objective(
        [this, right = diagonal_cost(Vector(16, 0.1))](const double* x, double* cost, double* gradient) {
          std::array<double, 16> unwanted{};
          *cost = right(x, gradient != nullptr ? gradient : unwanted.data());
          return ++calls_ == doomed_ ? code_ : RMOPT_CONTINUE;
        });
    const Vector data = signal_.random_point(1);
    const std::vector<int64_t> ends{0, 1, 2, 3};
    const Handle<rmopt_term> fit(rmopt_term_destroy, rmopt_term_factor_distance, signal_, data.data(), 16, 4, nullptr,
                                 2);
    const Handle<rmopt_term> variation(rmopt_term_destroy, rmopt_term_pair_distance, signal_, ends.data(), &ends[1], 3,
                                       nullptr, 1);
    for (const auto& term : {fit, variation}) ok(rmopt_problem_add_term(problem_, RMOPT_WHOLE_POINT, term, nullptr));
  }

  Solver solver() const { return {problem_, "cyclic_proximal_point"}; }

  const Manifold signal_{rmopt_manifold_power, Manifold(rmopt_manifold_spd, 2), 4};
  const Problem problem_{signal_};
  int calls_ = 0;
  int doomed_ = 0;
  int32_t code_ = RMOPT_CONTINUE;
};

TEST_F(CyclicProximalPoint, AStepAllocatesNothing) {
  const Solver stepped = solver().start({});
  const int64_t before = allocation_count();
  for (int k = 0; k < 15; ++k) ASSERT_EQ(rmopt_solver_step(stepped, nullptr), RMOPT_OK);
  EXPECT_EQ(allocation_count(), before);
  EXPECT_EQ(stepped["iterations"], 15);
}

TEST_F(CyclicProximalPoint, AStopOrAPointWithNoValueAtAnyCallLosesNothing) {
  const Solver whole = solver();
  ASSERT_EQ(whole.run(), RMOPT_CONVERGED) << whole.message();
  for (doomed_ = 2; doomed_ < 25; ++doomed_) {
    calls_ = 0;
    code_ = RMOPT_STOP;
    const Solver stopped = solver();
    EXPECT_EQ(stopped.run(), RMOPT_USER_STOP);
    EXPECT_EQ(stopped.run(), RMOPT_CONVERGED);
    EXPECT_EQ(stopped.point(), whole.point());
    calls_ = 0;
    code_ = RMOPT_UNDEFINED;
    const Solver diverted = solver();
    EXPECT_EQ(diverted.run(), RMOPT_CONVERGED);
    EXPECT_LT(distance(diverted.point(), whole.point()), 1e-6);
  }
}

}  // namespace
