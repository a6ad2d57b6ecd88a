#include <gtest/gtest.h>

#include <algorithm>
#include <cmath>
#include <numeric>
#include <random>

#include "fixtures/algorithms.hpp"
#include "fixtures/allocations.hpp"
#include "fixtures/manifold_catalogue.hpp"

namespace {

using namespace fixtures;

constexpr const char* kBoth[] = {"mirror_descent", "stochastic_mirror_descent"};

template <class Create, class... Arguments>
Handle<rmopt_mirror_map> map_of(Create create, const Arguments&... arguments) {
  return {rmopt_mirror_map_destroy, create, arguments...};
}

template <class Create, class... Arguments>
Handle<rmopt_reference> reference_of(Create create, const Arguments&... arguments) {
  return {rmopt_reference_destroy, create, arguments...};
}

template <class Create, class... Arguments>
Handle<rmopt_mirror_map> potential_of(Create create, const Arguments&... arguments) {
  return map_of(rmopt_mirror_map_potential, reference_of(create, arguments...));
}

Problem with_map(const Problem& problem, const rmopt_mirror_map* map) {
  ok(rmopt_problem_set_mirror_map(problem, map));
  return problem;
}

template <class Create, class... Arguments>
Problem constrained(const Problem& problem, Create create, const Arguments&... arguments) {
  ok(rmopt_problem_set_constraint(problem, RMOPT_WHOLE_POINT,
                                  Handle<rmopt_constraint>(rmopt_constraint_destroy, create, arguments...)));
  return problem;
}

Manifold vectors(int64_t n) { return Manifold(rmopt_manifold_euclidean, n, 1); }

// The simplex as a manifold, and as a constraint.
std::vector<Problem> on_the_simplex(int64_t n, const Cost& cost) {
  return {sampled_problem(Manifold(rmopt_manifold_simplex, n), cost),
          constrained(sampled_problem(vectors(n), cost), rmopt_constraint_simplex, 1.0)};
}

// ‖x − target‖² / 2.
Cost distance_to(const Vector& target) {
  return [target](const double* x, double* gradient) {
    for (size_t i = 0; i < target.size(); ++i) gradient[i] = x[i] - target[i];
    return std::inner_product(gradient, gradient + target.size(), gradient, 0.0) / 2;
  };
}

// Holds five constant steps of both algorithms to `formula`, which takes the point and the step times the gradient.
void expect_steps(const Problem& problem, const Cost& cost, const Vector& start, double t,
                  const std::function<Vector(Vector x, const Vector& g)>& formula) {
  for (const char* algorithm : kBoth) {
    const Solver solver(problem, algorithm);
    solver.set("step_rule", "constant").set("step_size", t).start(start);
    Vector x = start;
    Vector gradient(x.size());
    for (int k = 0; k < 5; ++k) {
      cost(x.data(), gradient.data());
      x = formula(x, scaled(t, gradient));
      ASSERT_EQ(solver.step(), RMOPT_RUNNING) << solver.message();
      EXPECT_LT(distance(solver.point(), x), 2e-14) << algorithm << ", step " << k;
    }
  }
}

// The root of an increasing function.
double bisect(double low, double high, const std::function<double(double)>& function) {
  for (int k = 0; k < 100; ++k) (function((low + high) / 2) < 0 ? low : high) = (low + high) / 2;
  return low;
}

double sum_of(const Vector& x) { return std::accumulate(x.begin(), x.end(), 0.0); }

const Vector kStart{0.1, 0.2, 0.3, 0.4};
const Cost kCost = distance_to({0.9, -0.3, 0.5, 0.2});

Vector multiplicative_step(Vector x, const Vector& g) {
  for (size_t i = 0; i < x.size(); ++i) x[i] *= std::exp(-g[i]);
  return x;
}

TEST(MirrorDescent, APotentialGivesEuclideanMirrorDescent) {
  const Problem problem = sampled_problem(vectors(4), kCost);
  expect_steps(with_map(problem, potential_of(rmopt_reference_quartic)), kCost, kStart, 0.5,
               [](const Vector& x, const Vector& g) {
                 const Vector dual = (Matrix(4, 1, scaled(1 + dot(x, x), x)) - Matrix(4, 1, g)).values;
                 const double radius = bisect(0, 10, [&](double r) { return r * r * r + r - norm(dual); });
                 return scaled(radius / norm(dual), dual);
               });
  expect_steps(with_map(problem, potential_of(rmopt_reference_entropy)), kCost, kStart, 0.5, multiplicative_step);
}

TEST(MirrorDescent, EntropyOnTheSimplexIsExponentiatedGradient) {
  for (const Problem& problem : on_the_simplex(4, kCost)) {
    // With no map, the reference is one.
    ok(rmopt_problem_set_reference(problem, reference_of(rmopt_reference_entropy)));
    expect_steps(problem, kCost, kStart, 2, [](const Vector& x, const Vector& g) {
      const Vector y = multiplicative_step(x, g);
      return scaled(1 / sum_of(y), y);
    });
  }
}

TEST(MirrorDescent, ALogBarrierOnTheSimplexFindsItsMultiplier) {
  for (const Problem& problem : on_the_simplex(4, kCost)) {
    with_map(problem, potential_of(rmopt_reference_log_barrier, nullptr, 0, 0.0));
    expect_steps(problem, kCost, kStart, 20, [](const Vector& x, const Vector& g) {
      Vector y(4);
      bisect(-100, 100, [&](double shift) {
        for (int i = 0; i < 4; ++i) y[i] = 1 / std::max(1 / x[i] + g[i] - shift, 0.0);
        return sum_of(y) - 1;
      });
      return y;
    });
  }
}

TEST(MirrorDescent, EachSimplexOfAProductKeepsItsOwnSum) {
  const Cost cost = distance_to({0.9, -0.3, 0.5, 0.2, 0.7, 2});
  const Manifold product =
      product_of({Manifold(rmopt_manifold_simplex, 2), Manifold(rmopt_manifold_simplex, 3), vectors(1)});
  expect_steps(with_map(sampled_problem(product, cost), potential_of(rmopt_reference_entropy)), cost,
               {0.5, 0.5, 0.2, 0.3, 0.5, 1}, 0.5, [](const Vector& x, const Vector& g) {
                 const Vector y = multiplicative_step(x, g);
                 const double first = y[0] + y[1];
                 const double second = y[2] + y[3] + y[4];
                 return Vector{y[0] / first, y[1] / first, y[2] / second, y[3] / second, y[4] / second, y[5]};
               });
}

TEST(MirrorDescent, TheLogarithmGivesGeodesicGradientDescent) {
  const Problem problem = sampled_problem(Manifold(rmopt_manifold_sphere, 4), kCost);
  expect_steps(with_map(problem, map_of(rmopt_mirror_map_logarithm)), kCost, {0.5, 0.5, -0.5, 0.5}, 0.7,
               [](const Vector& x, const Vector& g) {
                 const Matrix v = dot(x, g) * Matrix(4, 1, x) - Matrix(4, 1, g);
                 const double angle = norm(v.values);
                 return (std::cos(angle) * Matrix(4, 1, x) + std::sin(angle) / angle * v).values;
               });
}

TEST(MirrorDescent, CayleyGivesEquationThree) {
  for (const int p : {2, 6}) {
    const Manifold stiefel(rmopt_manifold_stiefel, 6, p);
    const Cost cost = distance_to(gaussian(6, p, 1).values);
    expect_steps(with_map(sampled_problem(stiefel, cost), map_of(rmopt_mirror_map_cayley)), cost,
                 stiefel.random_point(2), 0.1, [p](const Vector& point, const Vector& gradient) {
                   const Matrix x(6, p, point);
                   const Matrix half = 0.5 * Matrix(6, p, gradient) * transposed(x);
                   const Matrix w = half - transposed(half);
                   return solved(identity(6) + w, (identity(6) - w) * x).values;
                 });
  }
}

// φ(x) = log x, entry by entry, whose derivative is that of the positive orthant's metric.
struct LogMap {
  static int32_t to_dual(const double* x, const double* tangent, double* point, double* velocity, void* user) {
    for (int i = 0; i < 4; ++i) {
      point[i] = std::log(x[i]);
      velocity[i] = tangent[i] / x[i];
    }
    return static_cast<LogMap*>(user)->dual_code;
  }
  static int32_t to_primal(const double* /*x*/, const double* point, const double* step, double* y, void* user) {
    const LogMap& self = *static_cast<LogMap*>(user);
    for (int i = 0; i < 4; ++i) {
      if (std::abs(step[i]) > self.longest) return RMOPT_UNDEFINED;
      y[i] = self.sign * std::exp(point[i] + step[i]);
    }
    return self.primal_code;
  }
  Handle<rmopt_mirror_map> handle() { return map_of(rmopt_mirror_map_custom, to_dual, to_primal, 4, 4, this); }

  int32_t dual_code = RMOPT_CONTINUE;
  int32_t primal_code = RMOPT_CONTINUE;
  double longest = INFINITY;
  double sign = 1;
};

Problem on_the_orthant(const Cost& cost) {
  return sampled_problem(Manifold(rmopt_manifold_positive_orthant, 4, 1), cost);
}

TEST(MirrorDescent, ACustomMapTakesTheStepsThatItDescribes) {
  LogMap map;
  expect_steps(with_map(on_the_orthant(kCost), map.handle()), kCost, kStart, 0.5, [](const Vector& x, Vector g) {
    for (int i = 0; i < 4; ++i) g[i] *= x[i];
    return multiplicative_step(x, g);
  });
}

TEST(MirrorDescent, ACustomMapCanShortenStopOrFailAStepAndLosesNothing) {
  const Vector target{1, 2, 3, 4};
  LogMap map{.longest = 0.1};
  const Solver solver(with_map(on_the_orthant(distance_to(target)), map.handle()), "mirror_descent");
  solver.start(kStart).step();
  const Vector first = solver.point();
  int32_t reason = 0;
  map.primal_code = RMOPT_STOP;
  EXPECT_EQ(solver.run(), RMOPT_USER_STOP);
  map = {.dual_code = 7};
  EXPECT_EQ(refusal(rmopt_solver_run(solver, &reason), RMOPT_CALLBACK_FAILED, "to_dual"), "");
  map = {.sign = -1};
  EXPECT_EQ(refusal(rmopt_solver_run(solver, &reason), RMOPT_NOT_ON_MANIFOLD, "to_primal"), "");
  EXPECT_EQ(solver.point(), first);
  map = {.longest = 0.1};
  EXPECT_EQ(solver.run(), RMOPT_CONVERGED) << solver.message();
  EXPECT_LT(distance(solver.point(), target), 1e-6);
}

TEST(MirrorDescent, AMapLivesUntilItsLastSolverIsGone) {
  int released = 0;
  {
    const Solver solver = [&] {
      const auto map = map_of(rmopt_mirror_map_logarithm);
      ok(rmopt_mirror_map_keep_alive(map, &released, [](void* count) { ++*static_cast<int*>(count); }));
      const Problem problem = with_map(quadratic_on_sphere(), map);
      const Solver made(problem, "mirror_descent");
      with_map(problem, nullptr);
      return made;
    }();
    EXPECT_EQ(solver.run(), RMOPT_CONVERGED);
    EXPECT_EQ(released, 0);
  }
  EXPECT_EQ(released, 1);
}

TEST(MirrorDescent, AMapThatDoesNotFitIsRefusedWithTheReason) {
  const Problem sphere = quadratic_on_sphere();
  const Problem flat = sampled_problem(vectors(4), kCost);
  LogMap custom;
  const auto set = rmopt_problem_set_mirror_map;
  EXPECT_EQ(refusal(set(flat, map_of(rmopt_mirror_map_cayley)), RMOPT_UNSUPPORTED, "orthonormal columns"), "");
  EXPECT_EQ(refusal(set(sphere, potential_of(rmopt_reference_entropy)), RMOPT_UNSUPPORTED, "unlike Sphere"), "");
  EXPECT_EQ(refusal(set(sphere, custom.handle()), RMOPT_UNSUPPORTED, "points of 4 doubles"), "");
  EXPECT_EQ(refusal(set(on_the_simplex(4, kCost)[0], potential_of(rmopt_reference_quartic)), RMOPT_UNSUPPORTED,
                    "unlike Simplex"),
            "");
  EXPECT_EQ(Solver(sphere, "mirror_descent").start({-0.48, 0.6, 0.64}).run(), RMOPT_CONVERGED);

  rmopt_solver* solver = nullptr;
  constrained(with_map(flat, potential_of(rmopt_reference_quartic)), rmopt_constraint_l1_ball, 1.0);
  EXPECT_EQ(refusal(rmopt_solver_create(flat, "mirror_descent", &solver), RMOPT_UNSUPPORTED, "cannot keep to"), "");

  rmopt_mirror_map* map = nullptr;
  const rmopt_reference_fn function = [](const double*, int64_t, double*, double*, void*) -> int32_t { return 0; };
  EXPECT_EQ(refusal(rmopt_mirror_map_potential(reference_of(rmopt_reference_custom, function, nullptr, nullptr), &map),
                    RMOPT_UNSUPPORTED, "inverse"),
            "");
  EXPECT_EQ(refusal(rmopt_mirror_map_custom(LogMap::to_dual, nullptr, 4, 4, nullptr, &map), RMOPT_INVALID_ARGUMENT,
                    "to_primal"),
            "");
  EXPECT_EQ(refusal(rmopt_mirror_map_custom(LogMap::to_dual, LogMap::to_primal, 4, 0, nullptr, &map),
                    RMOPT_INVALID_ARGUMENT, "dual_size"),
            "");
}

TEST(MirrorDescent, DecayingStepsFollowTheirSchedule) {
  for (const char* algorithm : kBoth) {
    const Solver solver(sampled_problem(vectors(4), kCost), algorithm);
    solver.set("step_rule", "decaying").set("step_size", 0.5).set("decay_delay", 1.0).set("max_iterations", 4).run();
    EXPECT_LT(distance(solver.history("step_size"), {0, 0.5, 0.5 / std::sqrt(2), 0.5 / std::sqrt(3), 0.25}), 1e-15);
  }
}

TEST(MirrorDescent, NoStepIsLongerThanTheRadius) {
  const Vector target{0.8, 0.2, 0.4, 0.4};
  const Problem sphere = sampled_problem(Manifold(rmopt_manifold_sphere, 4), distance_to(target));
  const Problem flat =
      with_map(sampled_problem(vectors(4), distance_to(target)), potential_of(rmopt_reference_entropy));
  for (const Problem& problem : {with_map(sphere, map_of(rmopt_mirror_map_cayley)), flat}) {
    for (const char* algorithm : kBoth) {
      const Solver solver(problem, algorithm);
      solver.set("radius", 0.02).set("keep_iterates", -1).start({0.1, 0.7, 0.1, 0.7});
      EXPECT_EQ(solver.run(), RMOPT_CONVERGED) << solver.message();
      double longest = 0;
      for (int k = 0; k < solver["iterations"]; ++k) {
        longest = std::max(longest, problem.manifold().distance(solver.iterate(k), solver.iterate(k + 1)));
      }
      EXPECT_LE(longest, 0.02 + 1e-15);
      EXPECT_GT(longest, 0.018);
    }
  }
}

// The gap max_i (x·g − g_i) bounds the distance of a convex cost from its least value on the simplex.
TEST(MirrorDescent, SearchedStepsReachAMinimumOnTheBoundaryOfTheSimplex) {
  for (int seed = 0; seed < 10; ++seed) {
    const Matrix a = gaussian(60, 40, seed);
    const Vector b = gaussian(40, 1, 100 + seed).values;
    const Cost cost = [&, quadratic = trace_cost(transposed(a) * a, 1)](const double* x, double* gradient) {
      const double value = quadratic(x, gradient) + 10 * std::inner_product(b.begin(), b.end(), x, 0.0);
      for (int i = 0; i < 40; ++i) gradient[i] += 10 * b[i];
      return value;
    };
    for (const bool has_entropy : {false, true}) {
      for (const Problem& problem : on_the_simplex(40, cost)) {
        if (has_entropy) with_map(problem, potential_of(rmopt_reference_entropy));
        const Solver solver(problem, "mirror_descent");
        solver.set("tolerance", 1e-7).start(Vector(40, 1.0 / 40));
        EXPECT_EQ(solver.run(), RMOPT_CONVERGED) << seed << " " << has_entropy << " " << solver.message();
        const Vector x = solver.point();
        Vector g(40);
        cost(x.data(), g.data());
        EXPECT_LT(dot(x, g) - *std::min_element(g.begin(), g.end()), 1e-5) << seed << " " << has_entropy;
        EXPECT_NEAR(sum_of(x), 1, 1e-14);
        EXPECT_LT(*std::min_element(x.begin(), x.end()), 1e-9);
      }
    }
  }
}

TEST(MirrorDescent, AnEntryThatIsAllButZeroAndShouldGrowIsNotConvergence) {
  const Vector target{0.2, 0.3, 0.5};
  for (const Problem& problem : on_the_simplex(3, distance_to(target))) {
    const Solver solver(with_map(problem, potential_of(rmopt_reference_entropy)), "mirror_descent");
    EXPECT_EQ(solver.start({0.45, 0.55, 1e-30}).run(), RMOPT_CONVERGED) << solver.message();
    EXPECT_LT(distance(solver.point(), target), 1e-6);
  }
}

TEST(MirrorDescent, ASeededStartOnASimplexIsInTheDomainOfEntropy) {
  for (const Problem& problem : on_the_simplex(50, distance_to(Vector(50, 1)))) {
    const Solver solver(with_map(problem, potential_of(rmopt_reference_entropy)), "mirror_descent");
    EXPECT_EQ(solver.run(), RMOPT_CONVERGED) << solver.message();
    EXPECT_LT(distance(solver.point(), Vector(50, 0.02)), 1e-7);
  }
}

TEST(MirrorDescent, ProjectedStepsFindTheMinimumInACapOfTheSphere) {
  const Vector pole{0, 0, 1};
  for (const char* algorithm : kBoth) {
    const Solver solver(constrained(quadratic_on_sphere(), rmopt_constraint_ball, pole.data(), 3, 0.5), algorithm);
    EXPECT_EQ(solver.set("tolerance", 1e-10).start({0.1, 0.2, std::sqrt(0.95)}).run(), RMOPT_CONVERGED)
        << solver.message();
    const Vector x = solver.point();
    EXPECT_LT(distance(x, {std::copysign(std::sin(0.5), x[0]), 0, std::cos(0.5)}), 1e-9);
  }
}

TEST(MirrorDescent, StepsOfABentCurveAllocateNothing) {
  LogMap custom;
  std::vector<Problem> problems = on_the_simplex(4, kCost);
  for (const Problem& problem : problems) with_map(problem, potential_of(rmopt_reference_entropy));
  problems.push_back(on_the_simplex(4, kCost)[1]);
  problems.push_back(with_map(on_the_orthant(kCost), custom.handle()));
  for (const Problem& problem : problems) {
    for (const char* algorithm : kBoth) {
      const Solver solver(problem, algorithm);
      solver.start(kStart);
      const int64_t before = allocation_count();
      for (int k = 0; k < 5; ++k) solver.step();
      EXPECT_EQ(allocation_count(), before) << algorithm;
    }
  }
}

// `cost`, with noise on its gradient that has the mean 0 and is drawn from the seeds of the batch.
Problem stream_of(const Manifold& manifold, const Cost& cost, double noise) {
  const Problem problem(manifold);
  const auto batch = [=, size = manifold.size()](const double* x, const int64_t* seeds, int64_t /*count*/,
                                                 double* value, double* gradient) -> int32_t {
    Vector exact(size);
    *value = cost(x, exact.data());
    std::minstd_rand random(seeds[0]);
    for (int64_t i = 0; i < size; ++i) {
      const double error = noise * (random() % 2 == 0 ? 1 : -1);
      *value += error * x[i];
      if (gradient != nullptr) gradient[i] = exact[i] + error;
    }
    return RMOPT_CONTINUE;
  };
  problem.set_batch_objective(batch, 0);
  return problem;
}

TEST(StochasticMirrorDescent, ExponentiatedGradientAveragesOutTheNoiseOfAStream) {
  const Problem problem = stream_of(Manifold(rmopt_manifold_simplex, 4), kCost, 0.1);
  const Solver solver(with_map(problem, potential_of(rmopt_reference_entropy)), "stochastic_mirror_descent");
  EXPECT_EQ(solver.run(), RMOPT_MAX_ITERATIONS);
  EXPECT_LT(distance(solver.point(), {0.7, 0, 0.3, 0}), 0.03);
}

class EveryManifold : public testing::TestWithParam<ManifoldCase> {};

TEST_P(EveryManifold, MirrorDescentNeedsNoMapAndItsStochasticFormTakesAStream) {
  const Manifold manifold = GetParam().make();
  const Vector target = manifold.random_point(1);
  const Vector start = manifold.apply(rmopt_manifold_retract, target, scaled(0.3, manifold.random_tangent(target, 2)));
  const Problem planted = planted_problem(GetParam(), manifold, target);
  const Solver solver(planted, "mirror_descent");
  EXPECT_EQ(solver.start(start).run(), RMOPT_CONVERGED) << solver.message();
  EXPECT_LT(solver["cost"], 1e-10);

  const Cost cost = [&](const double* x, double* gradient) {
    double value = 0;
    ok(rmopt_problem_evaluate(planted, x, size_of(target), &value, gradient));
    return value;
  };
  const Solver sampled(stream_of(manifold, cost, 0), "stochastic_mirror_descent");
  sampled.set("max_iterations", 500).start(start).run();
  EXPECT_LT(sampled["cost"], 0.02 * solver.history("cost")[0]) << sampled.message();
}

INSTANTIATE_TEST_SUITE_P(Mirror, EveryManifold, testing::ValuesIn(typical_manifold_cases()),
                         [](const auto& case_info) { return case_info.param.name; });

}  // namespace
