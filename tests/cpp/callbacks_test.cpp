// What becomes of a lambda, of its answer and of its exception.
#include <memory>
#include <optional>
#include <thread>
#include <type_traits>
#include <utility>

#include "expectations.hpp"

namespace {

using namespace rmopt;

static_assert(!std::is_convertible_v<void (*)(ConstSpan, Span), Objective>, "an objective must return its cost");
static_assert(!std::is_convertible_v<decltype(RMOPT_STOP), Value>);
static_assert(!std::is_convertible_v<bool (*)(const Solver&), Progress>, "true could mean stop or go on");
static_assert(!std::is_copy_constructible_v<Problem> && std::is_nothrow_move_constructible_v<Solver>);

// It is no std::exception, so only the object itself can match.
struct Own {
  int number;
};

int number_thrown_by(const std::function<void()>& body) {
  try {
    body();
  } catch (const Own& own) {
    return own.number;
  }
  return 0;
}

TEST(Exceptions, OneFromTheObjectiveComesOutOfRunWhichCanThenGoOn) {
  int calls = 0;
  Solver solver(Problem(manifolds::sphere(9), [&](ConstSpan x, Span gradient) {
    if (++calls == 6) throw Own{calls};
    return rayleigh(x, gradient);
  }));
  EXPECT_EQ(number_thrown_by([&] { solver.run(); }), 6);
  EXPECT_EQ(solver.stop_reason(), StopReason::kFailed);
  EXPECT_LT(rayleigh(solver.point(), {}), solver.history("cost").front());
  EXPECT_EQ(solver.run(), StopReason::kConverged);
}

TEST(Exceptions, OneFromAnyKindOfCallbackComesOutAsItself) {
  const auto value = [](auto...) -> double { throw Own{1}; };
  const auto array = [](const auto&...) { throw Own{1}; };
  const Manifold sphere = manifolds::sphere(2);
  const auto problem = [&] { return Problem(sphere, rayleigh); };
  Geometry geometry;
  geometry.project = array;
  geometry.nearest_point = array;
  const std::function<void()> calls[] = {
      [&] {
        Problem(sphere, value).evaluate({1, 0});
      },
      [&] { Solver(Problem(sphere, value)).start(); },
      [&] { Solver(problem().set_hessian(array), "trust_region").run(); },
      [&] { Solver(problem()).set_progress(array).step(); },
      [&] { Solver(problem()).set_log(array).run(); },
      [&] { Solver(problem()).set_log(array).set("verbosity", 1).run(); },
      [&] { Solver(problem().add_term(terms::custom(value, array))).run(); },
      [&] { operators::custom(array, array, 2, 2).norm(2); },
      [&] { references::custom(value).evaluate({1}); },
      [&] { Solver(problem().set_constraint(constraints::custom(value, array, nullptr, 2))).run(); },
      [&] { Solver(problem().set_mirror_map(mirror_maps::custom(array, array, 2, 2)), "mirror_descent").run(); },
      [&] { Solver(Problem(manifolds::custom("Any", 2, 1, 1, geometry), rayleigh)).run(); },
      [&] { Solver(Problem(manifolds::distributed_sphere(2, 0, 2, array), rayleigh)).run(); },
  };
  for (const auto& call : calls) EXPECT_EQ(number_thrown_by(call), 1) << "call " << &call - calls;
}

TEST(Exceptions, OneFromAnInnerSolverGoesOnlyAsFarAsItIsLetGo) {
  const Problem inner(manifolds::sphere(2), [](ConstSpan, Span) -> double { throw Own{3}; });
  Solver catching(Problem(manifolds::sphere(3), [&](ConstSpan x, Span gradient) {
    EXPECT_EQ(number_thrown_by([&] { Solver(inner).run(); }), 3);
    return rayleigh(x, gradient);
  }));
  EXPECT_EQ(catching.run(), StopReason::kConverged);
  Solver passing(Problem(manifolds::sphere(3), [&](ConstSpan, Span) { return inner.evaluate({1, 0}); }));
  EXPECT_EQ(number_thrown_by([&] { passing.run(); }), 3);
  passing = Solver(Problem(manifolds::sphere(3), rayleigh));
  passing.set_progress([&](const Solver&) { passing.run(); });
  EXPECT_FAILS(kInvalidState, "running", passing.run());
}

TEST(Exceptions, ThreadsThatShareALambdaEachGetTheirOwn) {
  static thread_local int mine = 0;
  const Problem problem(manifolds::sphere(2), [](ConstSpan, Span) -> double {
    std::this_thread::yield();
    throw Own{mine};
  });
  const auto work = [&](int number) {
    mine = number;
    for (int i = 0; i < 50; ++i) EXPECT_EQ(number_thrown_by([&] { Solver(problem).run(); }), number);
  };
  std::thread other(work, 1);
  work(2);
  other.join();
}

TEST(Replies, UndefinedShortensTheStepAndStopEndsTheRun) {
  int undefined = 0;
  bool stop = true;
  // 100 x - log x, whose minimum is close to the edge of its domain.
  Solver solver(Problem(manifolds::euclidean(1), [&](ConstSpan x, Span gradient) -> Value {
    if (x[0] < 1 && std::exchange(stop, false)) return Reply::kStop;
    if (x[0] <= 0) return ++undefined, Reply::kUndefined;
    if (!gradient.empty()) gradient[0] = 100 - 1 / x[0];
    return 100 * x[0] - std::log(x[0]);
  }));
  EXPECT_EQ(solver.start({2.0}).run(), StopReason::kUserStop);
  EXPECT_EQ(solver.run(), StopReason::kConverged);
  EXPECT_TRUE(near(solver.point(), {0.01}, 1e-7));
  EXPECT_GT(undefined, 0);
}

TEST(Ownership, ALambdaLivesExactlyAsLongAsItsLastUser) {
  std::weak_ptr<int> watch;
  std::optional<Solver> solver;
  {
    const auto token = std::make_shared<int>(2);
    watch = token;
    // It can be moved but not copied.
    Problem problem(manifolds::sphere(3), [token, shift = std::make_unique<double>(5)](ConstSpan x, Span gradient) {
      return rayleigh(x, gradient) + *shift + *token;
    });
    solver.emplace(problem);
    problem.set_objective(rayleigh);
  }
  EXPECT_EQ(solver->run(), StopReason::kConverged);
  EXPECT_NEAR(solver->statistic("cost"), 8, 1e-12);
  EXPECT_FALSE(watch.expired());
  solver.reset();
  EXPECT_TRUE(watch.expired());
}

TEST(Ownership, AProblemHoldsWhatItsPartsKeepAlive) {
  const auto token = std::make_shared<int>();
  const auto holding = [&](auto part) {
    part.keep_alive(token);
    return part;
  };
  {
    Problem problem(holding(manifolds::euclidean(2)), rayleigh);
    problem.add_term(holding(terms::l1(1)).scaled(2), holding(operators::selection({0})))
        .set_constraint(holding(constraints::box(0, 1)))
        .set_reference(holding(references::quartic()))
        .set_mirror_map(holding(mirror_maps::retraction()));
    EXPECT_EQ(token.use_count(), 7);
  }
  EXPECT_EQ(token.use_count(), 1);
  const auto value = [token](ConstSpan) { return 0; };
  EXPECT_FAILS(kInvalidArgument, "prox", terms::custom(value, nullptr));
  EXPECT_EQ(token.use_count(), 2);
}

TEST(Ownership, HandlesPassToAndFromC) {
  rmopt_manifold* raw = nullptr;
  ASSERT_EQ(rmopt_manifold_block(manifolds::power(manifolds::sphere(3), 2).handle(), 1, &raw), RMOPT_OK);
  EXPECT_EQ(Manifold(raw).name(), "Sphere(3)");
}

TEST(Ownership, AnEmptyCallbackOrHandleIsRefused) {
  Problem problem(manifolds::sphere(3));
  EXPECT_FAILS(kInvalidArgument, "NULL", problem.set_objective(std::function<double(ConstSpan, Span)>()));
  EXPECT_FAILS(kInvalidArgument, "NULL", Solver(Problem(static_cast<rmopt_problem*>(nullptr))));
}

}  // namespace
