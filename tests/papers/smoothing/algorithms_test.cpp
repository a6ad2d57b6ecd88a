// Peng, Wu, Hu and Deng's Algorithms 1 to 4, against a transcription that shares no code with the library.
#include <gtest/gtest.h>

#include <algorithm>
#include <cmath>

#include "fixtures/terms.hpp"

namespace {

using namespace fixtures;

constexpr int64_t kSize = 6;
constexpr int64_t kSamples = 20;
constexpr double kWeight = 0.4;

Vector along(Vector y, double t, const Vector& u) {
  for (std::size_t i = 0; i < y.size(); ++i) y[i] += t * u[i];
  return y;
}

Vector unit(const Vector& x) { return scaled(1 / norm(x), x); }

// The mean of −(d_j·x)² plus h(Ax) on the sphere, where h is MCP, or ℓ1 if ρ is 0. The retraction has α = 1, β = 1/2.
struct Paper {
  explicit Paper(double weak_convexity) : rho(weak_convexity), mu0(rho > 0 ? 1 / (2 * rho) : 0.5) {}

  double f(const Vector& x, const std::vector<int64_t>& batch, Vector& gradient) const {
    const Vector scores = times(data, x);
    const auto count = static_cast<double>(batch.size());
    double cost = 0;
    gradient.assign(kSize, 0);
    for (const int64_t j : batch) {
      cost -= scores[j] * scores[j] / count;
      for (int64_t i = 0; i < kSize; ++i) gradient[i] -= 2 * scores[j] * data(j, i) / count;
    }
    return cost;
  }

  double h(const Vector& z) const {
    double sum = 0;
    for (const double t : z) {
      sum += rho * std::abs(t) <= kWeight ? kWeight * std::abs(t) - rho * t * t / 2 : kWeight * kWeight / (2 * rho);
    }
    return sum;
  }

  Vector prox(Vector y, double mu) const {
    for (double& t : y) {
      if (rho * std::abs(t) <= kWeight)
        t = std::copysign(std::max(std::abs(t) - mu * kWeight, 0.0), t) / (1 - mu * rho);
    }
    return y;
  }

  // Equation (4.1).
  double smoothed(const Vector& x, double mu) const {
    Vector unwanted;
    const Vector z = prox(times(a, x), mu);
    return f(x, all, unwanted) + h(z) + std::pow(distance(z, times(a, x)), 2) / (2 * mu);
  }

  // Equations (4.2) and (4.3).
  Vector gradient(const Vector& x, double mu, const std::vector<int64_t>& batch) const {
    Vector g;
    f(x, batch, g);
    g = along(g, 1 / mu, times(transposed(a), along(times(a, x), -1, prox(times(a, x), mu))));
    return along(g, -dot(g, x), x);
  }

  double mu(int k, double power) const { return mu0 * std::pow(k, -power); }
  // Equation (4.5).
  double ell(double smoothing) const { return constant + a_norm * a_norm / smoothing; }
  double omega1() const { return ell(mu0); }
  // Equation (4.47).
  double stochastic_step(int k) const {
    return 2 * std::pow(a_norm * a_norm / mu0, 3) / omega1() / std::pow(ell(mu(k, 0.2)), 3);
  }
  double weight(int k) const { return stochastic_step(k) * (2 - ell(mu(k, 0.2)) * stochastic_step(k)); }
  // F₁(x¹) − F* + μ₁ℓ_h², with the least of f for F*.
  double omega2() const { return smoothed(start, mu0) + ell_f / 2 + mu0 * ell_h * ell_h; }

  Problem problem() {
    Problem made(Manifold(rmopt_manifold_sphere, kSize));
    made.set_batch_objective(
        [this](const double* x, const int64_t* samples, int64_t count, double* cost, double* gradient) {
          if (count < kSamples) calls.push_back({{x, x + kSize}, {samples, samples + count}});
          Vector g;
          *cost = f({x, x + kSize}, {samples, samples + count}, g);
          if (gradient != nullptr) std::copy(g.begin(), g.end(), gradient);
          return RMOPT_CONTINUE;
        },
        kSamples);
    const TermHandle term = rho > 0 ? make_term(rmopt_term_mcp, kWeight, 1 / rho) : make_term(rmopt_term_l1, kWeight);
    return with_term(made, term, operator_of(a));
  }

  Solver exact() {
    Solver solver(problem(), "smoothing");
    return solver.set("initial_smoothing", mu0).set("lipschitz", constant).set("residual_weight", 1.0);
  }

  Solver stochastic() {
    Solver solver(problem(), "stochastic_smoothing");
    solver.set("initial_smoothing", mu0).set("lipschitz", constant).set("step_rule", "cubic").set("output", "random");
    return solver.set("batch_size", 2).set("sampling", "replacement").set("keep_iterates", -1);
  }

  double rho;
  double mu0;
  Matrix data = gaussian(kSamples, kSize, 1);
  Matrix a = gaussian(4, kSize, 2);
  Vector start = unit(gaussian(kSize, 1, 3).values);
  std::vector<int64_t> all{0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15, 16, 17, 18, 19};
  double a_norm = std::sqrt(eigen(transposed(a) * a).values[0]);
  double ell_f = 2 * eigen(transposed(data) * data).values[0] / kSamples;
  double ell_h = kWeight * 2;
  double constant = ell_f + (ell_f + a_norm * ell_h);  // α²ℓ_f + 2Gβ.
  std::vector<std::pair<Vector, std::vector<int64_t>>> calls;
};

class PengEtAl : public testing::TestWithParam<double> {
 protected:
  Paper paper_{GetParam()};
};

// The iteration of an iterate that the solver kept.
int64_t iteration_of(const Solver& solver, const Vector& x) {
  int64_t k = 0;
  while (solver.iterate(k) != x) ++k;
  return k;
}

TEST_P(PengEtAl, Algorithm1HasThePapersIteratesAndReportsBothHalvesOfItsTest) {
  const Solver solver = paper_.exact().start(paper_.start);
  Vector x = paper_.start;
  for (int k = 1; k <= 50; ++k) {
    const double mu = paper_.mu(k, 1.0 / 3);
    const Vector g = paper_.gradient(x, mu, paper_.all);
    const Vector image = times(paper_.a, x);
    const Vector z = paper_.prox(image, mu);
    ASSERT_LT(distance(solver.point(), x), 1e-12) << k;
    EXPECT_NEAR(solver["smoothing"], mu, 1e-15);
    EXPECT_NEAR(solver["smoothed_gradient_norm"], norm(g), 1e-11);
    EXPECT_NEAR(solver["prox_residual"], distance(image, z), 1e-12);
    EXPECT_NEAR(solver["stationarity"], std::max(norm(g), distance(image, z)), 1e-11);
    EXPECT_LT(distance(solver.array("prox_point"), z), 1e-11);
    EXPECT_LT(distance(solver.array("multiplier"), scaled(1 / mu, along(image, -1, z))), 1e-11);
    Vector unwanted;
    EXPECT_NEAR(solver["cost"], paper_.f(x, paper_.all, unwanted) + paper_.h(image), 1e-12);
    x = unit(along(x, -1 / paper_.ell(mu), g));
    solver.step();
  }
}

TEST_P(PengEtAl, TheCorrectedPointIsThatOfEquation48AndMeetsBothOfItsBounds) {
  const Matrix& a = paper_.a;
  const Matrix gram = a * transposed(a);
  const double sigma_min = std::sqrt(eigen(gram).values.back());
  const double omega3 =
      std::pow(paper_.ell_f * paper_.mu0 * paper_.ell_h / (sigma_min * paper_.a_norm), 2) * paper_.mu0;
  const Solver solver = paper_.exact().set("tolerance", 0.0).start(paper_.start);
  double least = HUGE_VAL;
  for (int k = 1; k <= 1000; ++k, solver.step()) {
    const Vector x = solver.point();
    const Vector corrected = solver.array("corrected_point");
    const Matrix residual(4, 1, along(times(a, x), -1, paper_.prox(times(a, x), paper_.mu(k, 1.0 / 3))));
    ASSERT_LT(distance(corrected, along(x, -1, (transposed(a) * solved(gram, residual)).values)), 1e-12) << k;
    EXPECT_LE(distance(corrected, x), paper_.mu0 * paper_.ell_h / sigma_min / std::cbrt(k));

    // The multiplier is a subgradient of h at A x*.
    Vector g;
    paper_.f(corrected, paper_.all, g);
    g = along(g, 1, times(transposed(a), solver.array("multiplier")));
    least = std::min(least, norm(along(g, -dot(g, x), x)));
    EXPECT_LE(least, 2 * std::sqrt(paper_.omega1() * (omega3 * std::log(3 * k) + 2 * paper_.omega2())) / std::cbrt(k));
    // Equation (4.17), which is much the sharper.
    EXPECT_LE(norm(along(g, -dot(g, x), x)),
              paper_.ell_f * distance(corrected, x) + solver["smoothed_gradient_norm"] + 1e-12);
  }
}

Solver sparse_images(const Matrix& a) {
  const Problem problem(Manifold(rmopt_manifold_sphere, a.cols), diagonal_cost(gaussian(a.cols, 1, 5).values));
  const Solver solver(with_term(problem, make_term(rmopt_term_l1, 1 / norm(a.values)), operator_of(a)), "smoothing");
  solver.set("max_iterations", 30).run();
  return solver;
}

TEST(CorrectedPoint, MapsToTheProxPointWhateverTheScaleAndConditionOfTheOperator) {
  for (const double size : {1e-100, 1.0, 1e100}) {
    Matrix a = gaussian(40, 60, 4);
    for (int64_t k = 0; k < 2400; ++k) a.values[k] *= size * std::pow(1e-5, static_cast<double>(k % 40) / 39);
    const Solver solver = sparse_images(a);
    const Vector z = solver.array("prox_point");
    EXPECT_GT(distance(times(a, solver.point()), z), 1e-6 * size);
    EXPECT_LT(distance(times(a, solver.array("corrected_point")), z), 1e-12 * size);
  }
}

TEST(CorrectedPoint, IsRefusedIfTheOperatorIsNotSurjective) {
  Vector out(6);
  const rmopt_status status =
      rmopt_solver_get_array(sparse_images(gaussian(20, 6, 4)), "corrected_point", out.data(), 6, nullptr);
  EXPECT_EQ(refusal(status, RMOPT_UNSUPPORTED, "not surjective"), "");
}

TEST_P(PengEtAl, Algorithm2GivesTheBestIterateOfItsEpochAndStopsWhereThePaperDoes) {
  // Too small a bound makes the gradient norms rise and fall.
  for (const double constant : {paper_.constant, 0.0}) {
    Paper paper(GetParam());
    paper.constant = constant;
    const double alpha = constant > 0 ? 1 : 0.4;
    paper.a_norm *= alpha;
    constexpr double kTolerance = 0.1;
    const Solver solver = paper.exact().set("retraction_bound", alpha).set("epochs", 1).set("tolerance", kTolerance);
    solver.start(paper.start);
    Vector x = paper.start;
    Vector best;
    double least = 0;
    int earlier = 0;
    bool stops = false;
    for (int k = 1, next_epoch = 1; k <= (constant > 0 ? 1000 : 20) && !stops; ++k) {
      if (k == next_epoch) least = HUGE_VAL, next_epoch *= 2;
      const double mu = paper.mu(k, 1.0 / 3);
      x = unit(along(x, -1 / paper.ell(mu), paper.gradient(x, mu, paper.all)));
      const double next_mu = paper.mu(k + 1, 1.0 / 3);
      if (const double size = norm(paper.gradient(x, next_mu, paper.all)); size <= least) {
        least = size;
        best = x;
        stops = size <= kTolerance && distance(times(paper.a, x), paper.prox(times(paper.a, x), next_mu)) <= kTolerance;
      }
      earlier += best != x ? 1 : 0;
      ASSERT_EQ(solver.set("max_iterations", k).run(), stops ? RMOPT_CONVERGED : RMOPT_MAX_ITERATIONS) << k;
      ASSERT_LT(distance(solver.point(), best), 1e-8) << k;
    }
    EXPECT_TRUE(constant > 0 ? stops : earlier > 0) << constant;
  }
}

TEST_P(PengEtAl, Algorithms3And4HaveThePapersIterates) {
  for (const int epochs : {0, 1}) {
    paper_.calls.clear();
    const Solver solver = paper_.stochastic().set("epochs", epochs).set("max_iterations", 40).start(paper_.start);
    solver.run();
    Vector x = paper_.start;
    for (int k = 1; k <= 40; ++k) {
      const Vector kept = solver.iterate(k - 1);
      const auto call =
          std::find_if(paper_.calls.begin(), paper_.calls.end(), [&](auto& c) { return c.first == kept; });
      ASSERT_NE(call, paper_.calls.end());
      x = unit(along(x, -paper_.stochastic_step(k), paper_.gradient(x, paper_.mu(k, 0.2), call->second)));
      ASSERT_LT(distance(solver.iterate(k), x), 1e-12) << k;
    }
    const int drawn = static_cast<int>(iteration_of(solver, solver.point())) + 1;
    const double mu = paper_.mu(drawn, 0.2);
    EXPECT_NEAR(solver["smoothed_gradient_norm"], norm(paper_.gradient(solver.point(), mu, paper_.all)), 1e-12);
  }
}

TEST_P(PengEtAl, TheMultiplierGivesTheGradientOfTheEnvelope) {
  for (const double mu : {0.5, 0.01}) {
    const Solver solver = paper_.exact().set("initial_smoothing", mu).start(paper_.start);
    const Vector g = along(solver.array("gradient"), 1, times(transposed(paper_.a), solver.array("multiplier")));
    double square = 0;
    for (int64_t i = 0; i < kSize; ++i) {
      Vector v = scaled(-paper_.start[i], paper_.start);
      v[i] += 1;
      const auto at = [&](double t) { return paper_.smoothed(unit(along(paper_.start, t, v)), mu); };
      const double slope = (at(1e-6) - at(-1e-6)) / 2e-6;
      EXPECT_NEAR(dot(g, v), slope, 1e-8);
      square += slope * slope;
    }
    EXPECT_NEAR(solver["smoothed_gradient_norm"], std::sqrt(square), 1e-8);
  }
}

// Pearson's statistic for 3000 draws, against its 99.9% point.
TEST(PengEtAlOutput, IsDrawnWithThePapersProbabilities) {
  struct Row {
    int epochs, iterations, first, last;
    double limit;
  };
  for (const Row row : {Row{0, 8, 1, 8, 24.3}, Row{1, 10, 4, 7, 16.3}}) {
    constexpr int kDraws = 3000;
    Paper paper(0.5);
    paper.constant = 0.1;  // The first step is then near 2 / ℓ, so that the weights are far from the steps.
    const Solver solver = paper.stochastic().set("epochs", row.epochs).set("max_iterations", row.iterations);
    Vector counts(row.iterations + 2);
    for (int seed = 0; seed < kDraws; ++seed) {
      paper.calls.clear();
      solver.set("seed", seed).start(paper.start).run();
      const int64_t k = iteration_of(solver, solver.point()) + 1;
      ASSERT_TRUE(k >= row.first && k <= row.last) << k;
      ++counts[k];
    }
    double total = 0;
    for (int k = row.first; k <= row.last; ++k) total += paper.weight(k);
    double statistic = 0;
    for (int k = row.first; k <= row.last; ++k) {
      const double expected = kDraws * paper.weight(k) / total;
      statistic += (counts[k] - expected) * (counts[k] - expected) / expected;
    }
    EXPECT_LT(statistic, row.limit);
  }
}

// The constants of the theorems are loose, so the exponent is held too: K^(1/3) times the measure must not grow.
TEST_P(PengEtAl, TheStationarityFallsAsFastAsTheorems2And3Say) {
  for (const bool with_constants : {true, false}) {
    const Solver solver = with_constants ? paper_.exact() : Solver(paper_.problem(), "smoothing");
    solver.set("max_iterations", 4095).start(paper_.start).run();
    const Vector gradients = solver.history("smoothed_gradient_norm");
    const Vector residuals = solver.history("prox_residual");
    const double mu0 = solver.history("smoothing")[0];
    ASSERT_EQ(gradients.size(), 4096U);
    for (int k = 1; k <= 4096; ++k) ASSERT_LE(residuals[k - 1], mu0 * paper_.ell_h / std::cbrt(k) * (1 + 1e-12));
    const auto of_epoch = [&](int first) {
      return std::cbrt(first) * *std::min_element(&gradients[first - 1], &gradients[2 * first - 1]);
    };
    for (int first = 1; first <= 2048; first *= 2) {
      EXPECT_LE(of_epoch(first), 2 * std::sqrt(paper_.omega1() * paper_.omega2()));
      EXPECT_LE(of_epoch(first), first >= 256 ? of_epoch(first / 64) : HUGE_VAL) << first;
    }
  }
}

// The expectation over the draw is summed exactly, and that over the batches is a mean of four runs.
TEST_P(PengEtAl, TheExpectedGradientFallsAsFastAsTheorem5AndCorollary2Say) {
  double variance = 0;  // A bound, for batches of two.
  for (int64_t j = 0; j < kSamples; ++j) {
    double square = 0;
    for (int64_t i = 0; i < kSize; ++i) square += paper_.data(j, i) * paper_.data(j, i);
    variance += 2 * square * square / kSamples;
  }
  constexpr int kLongest = 4096;
  Vector squares(kLongest + 1);
  for (int seed = 0; seed < 4; ++seed) {
    const Solver solver = paper_.stochastic().set("seed", seed).set("max_iterations", kLongest).start(paper_.start);
    solver.run();
    for (int k = 1; k <= kLongest; ++k) {
      squares[k] += std::pow(norm(paper_.gradient(solver.iterate(k - 1), paper_.mu(k, 0.2), paper_.all)), 2) / 4;
    }
  }
  double sum = 0;
  double weights = 0;
  double noise = 0;
  Vector rates;
  for (int k = 1; k <= kLongest; ++k) {
    sum += paper_.weight(k) * squares[k];
    weights += paper_.weight(k);
    noise += variance * paper_.ell(paper_.mu(k, 0.2)) * std::pow(paper_.stochastic_step(k), 2);
    ASSERT_LE(sum / weights, (2 * paper_.omega2() + noise) / weights);
    rates.push_back(sum / weights * std::pow(k, 0.4) / std::log(3 * k));
  }
  // The exponent can show only once the paper's short steps have left the start behind.
  for (int k = 512; k < kLongest; k *= 2) EXPECT_LT(rates[2 * k - 1], rates[k - 1]) << k;
}

INSTANTIATE_TEST_SUITE_P(Terms, PengEtAl, testing::Values(0.0, 0.5),
                         [](const auto& rho) { return rho.param > 0 ? "MCP" : "l1"; });

TEST(PengEtAlInput, ASmoothingTooLargeForTheTermAndAnIndicatorAreRefused) {
  Paper paper(0.5);
  for (const char* algorithm : {"smoothing", "stochastic_smoothing", "augmented_lagrangian"}) {
    const Solver solver(paper.problem(), algorithm);
    EXPECT_EQ(refusal(rmopt_solver_run(solver.set("initial_smoothing", 1.5), nullptr), RMOPT_INVALID_ARGUMENT,
                      "is 1.5 and the MCP term has weak convexity 0.5; it must be at most 1"),
              "");
    EXPECT_EQ(solver.set("initial_smoothing", 1.0).step(), RMOPT_RUNNING);
  }
  rmopt_solver* solver = nullptr;
  EXPECT_EQ(refusal(rmopt_solver_create(with_term(paper.problem(), box_between({0}, {})), "smoothing", &solver),
                    RMOPT_UNSUPPORTED, "use augmented_lagrangian"),
            "");
}

}  // namespace
