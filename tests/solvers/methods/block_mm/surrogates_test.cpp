// Each surrogate is written out here from its definition, and one sweep of the library is held against it.
#include <gtest/gtest.h>

#include <cmath>

#include "fixtures/matrices.hpp"

namespace {

using namespace fixtures;

using Function = std::function<double(const Vector&)>;

constexpr int64_t kSize = 6;

Matrix positive_definite(int64_t n, uint64_t seed) {
  const Matrix root = gaussian(n + 2, n, seed);
  return transposed(root) * root;
}

double cost_of(const Cost& cost, const Vector& x) {
  Vector gradient(x.size());
  return cost(x.data(), gradient.data());
}

Vector gradient_of(const Cost& cost, const Vector& x) {
  Vector gradient(x.size());
  cost(x.data(), gradient.data());
  return gradient;
}

Vector first_sweep(const Solver& solver, const Vector& z) {
  solver.set("inner_tolerance", 1e-9).start(z).step();
  EXPECT_EQ(solver["iterations"], 1);
  return solver.point();
}

// Sharp at z, above f everywhere, and least at y, both far from y and near it.
void expect_minimised_majoriser(const Manifold& manifold, const Function& f, const Function& g, const Vector& z,
                                const Vector& y) {
  EXPECT_NEAR(g(z), f(z), 1e-12);
  EXPECT_LT(g(y), g(z));
  for (int64_t seed = 100; seed < 140; ++seed) {
    const Vector near = manifold.apply(rmopt_manifold_retract, y, scaled(1e-4, manifold.random_tangent(y, seed)));
    for (const Vector& u : {manifold.random_point(seed), near}) {
      EXPECT_GE(g(u), f(u) - 1e-12);
      EXPECT_GE(g(u), g(y) - 1e-12);
    }
  }
}

void expect_descent_to(const Solver& solver, double minimum) {
  EXPECT_EQ(solver.run(), RMOPT_CONVERGED) << solver.message();
  EXPECT_NEAR(solver["cost"], minimum, 1e-9);
  const Vector costs = solver.history("cost");
  for (std::size_t k = 1; k < costs.size(); ++k) EXPECT_LE(costs[k], costs[k - 1] + 1e-12) << "sweep " << k;
}

class Surrogates : public testing::Test {
 protected:
  const Matrix a_ = positive_definite(kSize, 1);
  const Vector spectrum_ = eigen(a_).values;
  const Cost cost_ = trace_cost(a_, 1);
  const Function f_ = [this](const Vector& x) { return cost_of(cost_, x); };
  const Manifold sphere_{rmopt_manifold_sphere, kSize};
  const Problem problem_{sphere_, cost_};
  const Vector z_ = sphere_.random_point(2);
  const Solver solver_{problem_, "block_mm"};
};

TEST_F(Surrogates, ExactMinimisesTheCostItself) {
  expect_minimised_majoriser(sphere_, f_, f_, z_, first_sweep(solver_.set("surrogate", "exact"), z_));
  expect_descent_to(solver_, spectrum_.back());
}

TEST_F(Surrogates, EuclideanProximalAddsTheSquaredChord) {
  const Function g = [&](const Vector& u) { return f_(u) + 1.5 * std::pow(distance(u, z_), 2); };
  solver_.set("surrogate", "euclidean_proximal").set("lambda", 3.0);
  expect_minimised_majoriser(sphere_, f_, g, z_, first_sweep(solver_, z_));
  expect_descent_to(solver_, spectrum_.back());
}

TEST_F(Surrogates, RiemannianProximalAddsTheSquaredArc) {
  const Function g = [&](const Vector& u) { return f_(u) + 1.5 * std::pow(2 * std::asin(distance(u, z_) / 2), 2); };
  solver_.set("surrogate", "riemannian_proximal").set("lambda", 3.0);
  expect_minimised_majoriser(sphere_, f_, g, z_, first_sweep(solver_, z_));
  expect_descent_to(solver_, spectrum_.back());
}

TEST_F(Surrogates, ProxLinearWithTheLipschitzConstantIsAProjectedGradientStep) {
  const double lambda = 2 * spectrum_.front();
  const Vector slope = gradient_of(cost_, z_);
  const Function g = [&](const Vector& u) {
    return f_(z_) + dot(slope, u) - dot(slope, z_) + lambda / 2 * std::pow(distance(u, z_), 2);
  };
  solver_.set("surrogate", "prox_linear").set("lambda", lambda);
  expect_minimised_majoriser(sphere_, f_, g, z_, first_sweep(solver_, z_));
  expect_descent_to(solver_, spectrum_.back());
}

TEST_F(Surrogates, BacktrackingFindsAWeightWhoseSurrogateLiesAboveTheCostAtEachNewPoint) {
  const Solver solver(Problem(Manifold(rmopt_manifold_euclidean, kSize, 1), cost_), "block_mm");
  expect_descent_to(solver.set("surrogate", "prox_linear").set("keep_iterates", -1).start(z_), 0);
  for (int64_t k = 0; k < 20; ++k) {
    const Vector z = solver.iterate(k);
    const Vector y = solver.iterate(k + 1);
    const Vector slope = gradient_of(cost_, z);
    const double lambda = norm(slope) / distance(y, z);
    for (int64_t i = 0; i < kSize; ++i) EXPECT_NEAR(y[i], z[i] - slope[i] / lambda, 1e-13);
    EXPECT_LE(f_(y), f_(z) - dot(slope, slope) / (2 * lambda) + 1e-12);
  }
}

TEST_F(Surrogates, EachWorksWithNoWeightGiven) {
  for (const char* name : {"auto", "prox_linear", "euclidean_proximal", "riemannian_proximal", "exact"}) {
    SCOPED_TRACE(name);
    expect_descent_to(solver_.set("surrogate", name).start(z_), spectrum_.back());
  }
}

TEST_F(Surrogates, AWeightThatIsTooSmallStallsAndSaysSo) {
  for (const char* name : {"prox_linear", "linear"}) {
    EXPECT_EQ(solver_.set("surrogate", name).set("lambda", 0.01).start(z_).run(), RMOPT_STALLED);
    EXPECT_NE(solver_.message().find("lambda"), std::string::npos) << solver_.message();
    EXPECT_LE(f_(solver_.point()), f_(z_));
  }
}

// A Hermitian matrix acts on interleaved complex columns as this real symmetric one.
Matrix realified(const Matrix& real, const Matrix& imaginary) {
  Matrix a(2 * real.rows, 2 * real.cols);
  for (int64_t j = 0; j < real.cols; ++j) {
    for (int64_t i = 0; i < real.rows; ++i) {
      a(2 * i, 2 * j) = a(2 * i + 1, 2 * j + 1) = real(i, j);
      a(2 * i + 1, 2 * j) = imaginary(i, j);
      a(2 * i, 2 * j + 1) = -imaginary(i, j);
    }
  }
  return a;
}

TEST(LinearSurrogate, LiesAboveAConcaveCostOnRealAndComplexColumns) {
  const Matrix root = realified(gaussian(kSize, kSize, 3), gaussian(kSize, kSize, 4));
  for (const bool is_complex : {false, true}) {
    SCOPED_TRACE(is_complex);
    const Matrix a = is_complex ? transposed(root) * root : positive_definite(kSize, 5);
    const Manifold manifold(is_complex ? rmopt_manifold_complex_stiefel : rmopt_manifold_stiefel, kSize, 2);
    const Cost cost = trace_cost(-1.0 * a, 2);
    const Vector z = manifold.random_point(6);
    const Vector r = (a * Matrix(a.rows, 2, z)).values;
    const Function f = [&](const Vector& u) { return cost_of(cost, u); };
    const Function g = [&](const Vector& u) { return dot(r, z) - 2 * dot(r, u) + 0.35 * std::pow(distance(u, z), 2); };
    const Solver solver(Problem(manifold, cost), "block_mm");
    expect_minimised_majoriser(manifold, f, g, z, first_sweep(solver.set("surrogate", "linear").set("lambda", 0.7), z));
    const Vector values = eigen(a).values;
    expect_descent_to(solver, -values[0] - values[is_complex ? 2 : 1]);
  }
}

TEST_F(Surrogates, AUsersLinearSurrogateServesAConvexCost) {
  Matrix shifted = spectrum_.front() * identity(kSize) - a_;
  const auto write_r = [](const double* x, double* r, void* user) -> int32_t {
    const Matrix product = *static_cast<const Matrix*>(user) * Matrix(kSize, 1, Vector(x, x + kSize));
    std::copy(product.values.begin(), product.values.end(), r);
    return RMOPT_CONTINUE;
  };
  ok(rmopt_problem_set_block_linear_surrogate(problem_, 0, write_r, &shifted));
  const Vector r = (shifted * Matrix(kSize, 1, z_)).values;
  const Function g = [&](const Vector& u) { return f_(z_) + 2 * dot(r, z_) - 2 * dot(r, u); };
  const Solver solver(problem_, "block_mm");
  expect_minimised_majoriser(sphere_, f_, g, z_, first_sweep(solver, z_));
  expect_descent_to(solver, spectrum_.back());

  shifted = a_;
  EXPECT_EQ(refusal(rmopt_solver_run(solver.start(z_), nullptr), RMOPT_CALLBACK_FAILED, "linear surrogate of block 0"),
            "");
}

// f(a, b) = (a − 1)² + (b − 2)² + ab, whose minimum is 1, at (0, 2).
class TwoBlocks : public testing::Test {
 protected:
  static double cost(const double* x, double* gradient) {
    gradient[0] = 2 * (x[0] - 1) + x[1];
    gradient[1] = 2 * (x[1] - 2) + x[0];
    return (x[0] - 1) * (x[0] - 1) + (x[1] - 2) * (x[1] - 2) + x[0] * x[1];
  }

  // The proximal update of b, until its third call, which gives `wrong` if that is set.
  static int32_t update(const double* x, double lambda, double* updated, void* user) {
    auto& test = *static_cast<TwoBlocks*>(user);
    test.weights_.push_back(lambda);
    *updated = test.weights_.size() == 3 && test.wrong_ ? *test.wrong_ : (4 - x[0] + lambda * x[1]) / (2 + lambda);
    return RMOPT_CONTINUE;
  }

  const Manifold line_{rmopt_manifold_euclidean, 1, 1};
  const Problem problem_{Manifold(rmopt_manifold_power, line_, 2), cost};
  Vector weights_;
  std::optional<double> wrong_;
};

TEST_F(TwoBlocks, ASweepTakesTheBlocksInOrderAndEachSeesTheLast) {
  ok(rmopt_problem_set_block_surrogate(problem_, 0, "prox_linear"));
  ok(rmopt_problem_set_block_lambda(problem_, 0, 4, 1));
  const Solver solver(problem_, "block_mm");
  const Vector x = first_sweep(solver.set("surrogate", "euclidean_proximal").set("lambda", 1.0), {3, 5});
  EXPECT_DOUBLE_EQ(x[0], 0.75);
  EXPECT_NEAR(x[1], (4 - 0.75 + 5) / 3, 1e-9);
  expect_descent_to(solver, 1);
}

TEST_F(TwoBlocks, AUsersUpdateGetsConstantGeometricOrScheduledWeights) {
  ok(rmopt_problem_set_block_update(problem_, 1, update, this));
  const auto first_weights = [&](const Solver& solver) {
    weights_.clear();
    expect_descent_to(solver.start({3, 5}), 1);
    return Vector(weights_.begin(), weights_.begin() + 3);
  };
  EXPECT_EQ(first_weights(Solver(problem_, "block_mm")), (Vector{0, 0, 0}));
  EXPECT_EQ(first_weights(Solver(problem_, "block_mm").set("lambda", 2.0)), (Vector{2, 2, 2}));
  EXPECT_EQ(first_weights(Solver(problem_, "block_mm").set("lambda", 2.0).set("lambda_decay", 0.5)),
            (Vector{2, 1, 0.5}));
  const auto schedule = [](int64_t sweep, double* lambda, void*) -> int32_t {
    *lambda = 6 / static_cast<double>(sweep + 1);
    return RMOPT_CONTINUE;
  };
  ok(rmopt_problem_set_block_schedule(problem_, RMOPT_WHOLE_POINT, schedule, nullptr));
  EXPECT_EQ(first_weights(Solver(problem_, "block_mm").set("lambda", 2.0)), (Vector{6, 3, 2}));
}

TEST_F(TwoBlocks, AnUpdateThatClimbsOrLeavesItsSetIsNamedAndLosesNothing) {
  const double lower = -10;
  const double upper = 10;
  const Handle<rmopt_constraint> box(rmopt_constraint_destroy, rmopt_constraint_box, &lower, &upper, 1);
  ok(rmopt_problem_set_constraint(problem_, 1, box));
  ok(rmopt_problem_set_block_update(problem_, 1, update, this));
  for (const auto& [wrong, words] :
       {std::pair{9.0, "block 1 raised"}, {11.0, "block 1 left its box"}, {NAN, "block 1 wrote NaN"}}) {
    wrong_ = wrong;
    weights_.clear();
    const Solver solver(problem_, "block_mm");
    EXPECT_EQ(refusal(rmopt_solver_run(solver.start({3, 5}), nullptr), RMOPT_CALLBACK_FAILED, words), "");
    EXPECT_EQ(solver["iterations"], 2);
    EXPECT_EQ(cost_of(cost, solver.point()), solver.history("cost").back());
    expect_descent_to(solver, 1);
  }
}

TEST_F(Surrogates, AnUpdateThatLeavesTheManifoldIsNamed) {
  const auto doubled = [](const double* x, double, double* updated, void*) -> int32_t {
    for (int64_t i = 0; i < kSize; ++i) updated[i] = 2 * x[i];
    return RMOPT_CONTINUE;
  };
  ok(rmopt_problem_set_block_update(problem_, 0, doubled, nullptr));
  const Solver solver(problem_, "block_mm");
  EXPECT_EQ(refusal(rmopt_solver_run(solver.start(z_), nullptr), RMOPT_CALLBACK_FAILED, "block 0 left Sphere"), "");
  EXPECT_EQ(solver.point(), z_);
}

TEST_F(TwoBlocks, BlockObjectivesSpareTheWholeOne) {
  int whole_calls = 0;
  const Problem problem(problem_.manifold(), [&](const double* x, double* gradient) {
    ++whole_calls;
    return cost(x, gradient);
  });
  std::array<int, 2> blocks{0, 1};
  const auto marginal = [](const double* x, double* value, double* gradient, void* user) -> int32_t {
    const int i = *static_cast<int*>(user);
    *value = x[i] * (x[i] - 2 * (i + 1) + x[1 - i]);
    if (gradient != nullptr) *gradient = 2 * x[i] - 2 * (i + 1) + x[1 - i];
    return RMOPT_CONTINUE;
  };
  for (int& block : blocks) ok(rmopt_problem_set_block_objective(problem, block, marginal, &block));
  const Solver solver(problem, "block_mm");
  expect_descent_to(solver.set("tolerance", 1e-10).start({3, 5}), 1);
  EXPECT_EQ(whole_calls, solver["iterations"] + 1);
}

TEST_F(TwoBlocks, ChoicesThatCannotWorkAreRefused) {
  EXPECT_EQ(refusal(rmopt_problem_set_block_surrogate(problem_, 0, "proxlinear"), RMOPT_UNKNOWN_NAME, "prox_linear"),
            "");
  EXPECT_EQ(refusal(rmopt_problem_set_block_surrogate(problem_, 1, "linear"), RMOPT_UNSUPPORTED, "block 1"), "");
  EXPECT_EQ(refusal(rmopt_problem_set_block_surrogate(problem_, 2, "exact"), RMOPT_INVALID_ARGUMENT, "block is 2"), "");
  EXPECT_EQ(refusal(rmopt_problem_set_block_lambda(problem_, 0, -1, 1), RMOPT_INVALID_ARGUMENT, "lambda"), "");
  EXPECT_EQ(refusal(rmopt_problem_set_block_lambda(problem_, 0, 1, 2), RMOPT_INVALID_ARGUMENT, "decay is 2"), "");
  EXPECT_EQ(refusal(rmopt_problem_set_block_update(problem_, RMOPT_WHOLE_POINT, update, this), RMOPT_INVALID_ARGUMENT,
                    "one block"),
            "");
  const Solver solver(problem_, "block_mm");
  EXPECT_EQ(refusal(rmopt_solver_run(solver.set("surrogate", "linear"), nullptr), RMOPT_UNSUPPORTED, "block 0"), "");

  const auto negative = [](int64_t, double* lambda, void*) -> int32_t {
    *lambda = -1;
    return RMOPT_CONTINUE;
  };
  ok(rmopt_problem_set_block_schedule(problem_, 1, negative, nullptr));
  EXPECT_EQ(
      refusal(rmopt_solver_run(Solver(problem_, "block_mm"), nullptr), RMOPT_CALLBACK_FAILED, "schedule of block 1"),
      "");
}

}  // namespace
