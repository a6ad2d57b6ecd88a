// The solvers of the subproblems, against brute force and against their optimality conditions.
#include "solvers/methods/bregman/subproblem.hpp"

#include <gtest/gtest.h>

#include <cmath>

#include "capi/handles.hpp"
#include "fixtures/manifold_catalogue.hpp"
#include "fixtures/matrices.hpp"

namespace {

using namespace fixtures;
using rmopt::StepSpace;
using Function = std::function<double(const Vector&)>;
using Reference = Handle<rmopt_reference>;
using Term = Handle<rmopt_term>;

Vector moved(Vector x, double t, const Vector& v) {
  for (std::size_t i = 0; i < x.size(); ++i) x[i] += t * v[i];
  return x;
}

double sum_of(const Vector& x, const std::function<double(double)>& entry) {
  double sum = 0;
  for (const double value : x) sum += entry(value);
  return sum;
}

// Golden sections, nested, over the span of the first `count` directions from y. The function must be convex.
Vector brute_force(const Function& f, const Vector& y, const std::vector<Vector>& basis, std::size_t count) {
  if (count == 0) return y;
  const auto best_at = [&](double t) { return brute_force(f, moved(y, t, basis[count - 1]), basis, count - 1); };
  const double ratio = (std::sqrt(5.0) - 1) / 2;
  double a = -4;
  double b = 4;
  double t = a + ratio * (b - a);
  double value = f(best_at(t));
  while (std::abs(b - a) > 1e-11) {
    const double other = b - ratio * (b - a);
    const double other_value = f(best_at(other));
    if (other_value < value) {
      b = std::exchange(t, other);
      value = other_value;
    } else {
      a = std::exchange(b, other);
    }
  }
  return best_at(t);
}

// Continued by its tangent below 1e-9, so that brute force meets no infinities.
double barrier(double x) { return x > 1e-9 ? -std::log(x) : -std::log(1e-9) - 1e9 * (x - 1e-9); }
double entropy(double x) { return x > 1e-9 ? x * std::log(x) : 1e-9 * std::log(1e-9) - 1e9 * (x - 1e-9); }

int32_t cosh_sum(const double* x, int64_t size, double* value, double* gradient, void* /*user*/) {
  *value = 0;
  for (int64_t i = 0; i < size; ++i) {
    *value += std::cosh(x[i]);
    if (gradient != nullptr) gradient[i] = std::sinh(x[i]);
  }
  return RMOPT_CONTINUE;
}

int32_t inverse_sinh(const double* dual, int64_t size, double* x, void* /*user*/) {
  for (int64_t i = 0; i < size; ++i) x[i] = std::asinh(dual[i]);
  return RMOPT_CONTINUE;
}

struct ReferenceCase {
  const char* name;
  Reference handle;
  Function formula;
};

std::vector<ReferenceCase> reference_cases() {
  const auto destroy = rmopt_reference_destroy;
  const auto power = [](double r) {
    return [r](const Vector& x) { return std::pow(norm(x), r + 2) / (r + 2) + dot(x, x) / 2; };
  };
  const auto coshes = [](const Vector& x) { return sum_of(x, [](double value) { return std::cosh(value); }); };
  const int64_t second = 1;
  return {
      {"quadratic", {destroy, rmopt_reference_quadratic}, [](const Vector& x) { return dot(x, x) / 2; }},
      {"quartic", {destroy, rmopt_reference_quartic}, power(2)},
      {"power 0.5", {destroy, rmopt_reference_power, 0.5}, power(0.5)},
      {"power 5", {destroy, rmopt_reference_power, 5.0}, power(5)},
      {"barrier", {destroy, rmopt_reference_log_barrier, nullptr, 0, 0.0}, [](auto& x) { return sum_of(x, barrier); }},
      {"barrier on one entry",
       {destroy, rmopt_reference_log_barrier, &second, 1, 0.7},
       [](const Vector& x) { return barrier(x[1]) + 0.35 * dot(x, x); }},
      {"entropy", {destroy, rmopt_reference_entropy}, [](const Vector& x) { return sum_of(x, entropy); }},
      {"custom", {destroy, rmopt_reference_custom, cosh_sum, nullptr, nullptr}, coshes},
      {"custom with an inverse", {destroy, rmopt_reference_custom, cosh_sum, inverse_sinh, nullptr}, coshes},
  };
}

// The library's own view of a problem at a point.
struct Inside {
  Inside(const Problem& problem, const Vector& at)
      : objective(static_cast<rmopt_problem*>(problem)->problem), x(objective.manifold()) {
    rmopt::import_point(objective.manifold(), "x", at, x.writable());
  }

  Vector bregman_step(StepSpace space, const Vector& g, double t) const {
    rmopt::BregmanSubproblem subproblem(objective, space, {1e-11, 5000});
    Vector v(g.size());
    EXPECT_TRUE(subproblem.solve(x, g, t, {}, v));
    return v;
  }

  rmopt::Objective objective;
  rmopt::PointBuffer x;
};

// On a manifold of dimension 2, or for the ambient space one whose points have two entries.
void expect_brute_force_agrees(const Manifold& manifold, const Vector& x, StepSpace space, double l1_weight) {
  constexpr double kStep = 0.7;
  std::vector<Vector> basis{{1, 0}, {0, 1}};
  if (space == StepSpace::kTangent) {
    basis = {manifold.random_tangent(x, 1), manifold.random_tangent(x, 2)};
    basis[1] = moved(basis[1], -dot(basis[0], basis[1]), basis[0]);
    basis[1] = scaled(1 / norm(basis[1]), basis[1]);
  }
  const Vector g = manifold.random_tangent(x, 3);
  for (const ReferenceCase& reference : reference_cases()) {
    SCOPED_TRACE(reference.name);
    const Problem problem(manifold);
    ok(rmopt_problem_set_reference(problem, reference.handle));
    if (l1_weight > 0) ok(rmopt_problem_add_term(problem, -1, Term(rmopt_term_destroy, rmopt_term_l1, l1_weight), {}));
    Vector linear = g;
    for (std::size_t i = 0; i < x.size(); ++i) {
      Vector unit(x.size());
      unit[i] = 1;
      linear[i] -= (reference.formula(moved(x, 1e-5, unit)) - reference.formula(moved(x, -1e-5, unit))) / 2e-5 / kStep;
    }
    const auto model = [&](const Vector& y) {
      return dot(linear, y) + reference.formula(y) / kStep +
             l1_weight * sum_of(y, [](double e) { return std::abs(e); });
    };
    const Vector v = Inside(problem, x).bregman_step(space, g, kStep);
    EXPECT_LT(distance(moved(x, 1, v), brute_force(model, x, basis, 2)), 1e-5);
    EXPECT_GT(norm(v), 1e-2);
  }
}

TEST(BregmanSubproblem, TangentStepsAgreeWithBruteForce) {
  const Manifold circle(rmopt_manifold_sphere, 2);
  const Manifold line(rmopt_manifold_euclidean, 1, 1);
  for (const double weight : {0.0, 1.5}) {
    SCOPED_TRACE(weight);
    expect_brute_force_agrees(Manifold(rmopt_manifold_sphere, 3), {0.48, 0.6, 0.64}, StepSpace::kTangent, weight);
    expect_brute_force_agrees(Manifold(rmopt_manifold_euclidean, 2, 1), {0.3, 0.9}, StepSpace::kTangent, weight);
    expect_brute_force_agrees(product_of({circle, circle}), {0.6, 0.8, 0.28, 0.96}, StepSpace::kTangent, weight);
    // Here x has both a tangent and a normal part, which (3.6) must not confuse.
    expect_brute_force_agrees(product_of({circle, line}), {0.6, 0.8, 0.4}, StepSpace::kTangent, weight);
  }
}

TEST(BregmanSubproblem, AmbientStepsAgreeWithBruteForce) {
  expect_brute_force_agrees(Manifold(rmopt_manifold_sphere, 2), {0.6, 0.8}, StepSpace::kAmbient, 0);
}

TEST(BregmanSubproblem, AVeryShortStepKeepsItsDigits) {
  const Vector x{0.48, 0.6, 0.64};
  for (const Manifold& manifold : {Manifold(rmopt_manifold_sphere, 3), Manifold(rmopt_manifold_euclidean, 3, 1)}) {
    for (const ReferenceCase& reference : reference_cases()) {
      if (std::string(reference.name).starts_with("custom")) continue;
      const Problem problem(manifold);
      ok(rmopt_problem_set_reference(problem, reference.handle));
      const Vector g = manifold.random_tangent(x, 1);
      const auto velocity = [&](double t) { return scaled(1 / t, Inside(problem, x).bregman_step({}, g, t)); };
      EXPECT_LT(distance(velocity(1e-15), velocity(1e-7)), 1e-6) << reference.name;
    }
  }
}

TEST(BregmanSubproblem, TheScalarEquationOnTheSphereSurvivesLongStepsAndTinyEntries) {
  const Manifold sphere(rmopt_manifold_sphere, 4);
  const Vector x{1e-8, 0.48, 0.6, 0.64};
  const Vector g = sphere.random_tangent(x, 1);
  const Problem problem(sphere);
  ok(rmopt_problem_set_reference(problem,
                                 Reference(rmopt_reference_destroy, rmopt_reference_log_barrier, nullptr, 0, 0)));
  for (const double t : {1.0, 1e2, 1e4}) {
    const Vector y = moved(x, 1, Inside(problem, x).bregman_step(StepSpace::kTangent, g, t));
    const auto multiplier = [&](int i) { return (t * g[i] - 1 / y[i] + 1 / x[i]) / x[i]; };
    EXPECT_NEAR(dot(x, y), 1, 1e-14);
    for (int i = 2; i < 4; ++i) EXPECT_NEAR(multiplier(i), multiplier(1), 1e-7 * t);
  }
}

TEST(BregmanSubproblem, OnFixedRankMatricesTheAmbientQuarticStepIsTheTangentOne) {  // Proposition 4.1.
  const auto gap_on = [](const Manifold& manifold) {
    const Problem problem(manifold);
    ok(rmopt_problem_set_reference(problem, Reference(rmopt_reference_destroy, rmopt_reference_quartic)));
    const Vector x = manifold.random_point(1);
    const Vector g = manifold.random_tangent(x, 2);
    const Inside inside(problem, x);
    const Vector tangent = inside.bregman_step(StepSpace::kTangent, g, 3);
    return distance(tangent, inside.bregman_step(StepSpace::kAmbient, g, 3)) / norm(tangent);
  };
  EXPECT_LT(gap_on(Manifold(rmopt_manifold_fixed_rank_dense, 7, 5, 2)), 1e-12);
  EXPECT_GT(gap_on(Manifold(rmopt_manifold_stiefel, 7, 2)), 1e-2);
}

// v is optimal exactly if it is a tangent, s is a subgradient at x + v, and g + grad(s) + v / t = 0.
void expect_optimal(const Manifold& manifold, const Term& term, int32_t is_complex, double t) {
  const Problem problem(manifold);
  ok(rmopt_problem_add_term(problem, RMOPT_WHOLE_POINT, term, nullptr));
  const Vector x = manifold.random_point(1);
  const Vector g = manifold.random_tangent(x, 2);
  const Inside inside(problem, x);
  rmopt::TangentProx prox(inside.objective);
  const double residual = prox.solve(inside.x, g, t, 1e-9);
  const Vector v(prox.direction().begin(), prox.direction().end());
  const Vector s(prox.multiplier().begin(), prox.multiplier().end());
  const Vector z = moved(x, 1, v);
  Vector fixed_point = moved(z, t, s);
  ok(rmopt_term_prox(term, fixed_point.data(), size_of(x), is_complex, t, fixed_point.data()));
  EXPECT_LT(distance(fixed_point, z), 1e-7);
  EXPECT_LT(distance(Vector(prox.prox_point().begin(), prox.prox_point().end()), z), 1e-7);
  EXPECT_LT(distance(manifold.apply(rmopt_manifold_project, x, v), v), 1e-10);
  EXPECT_LT(norm(moved(moved(g, 1, manifold.apply(rmopt_manifold_gradient, x, s)), 1 / t, v)), 1e-9);
  EXPECT_NEAR(residual, manifold.norm(x, v) / t, 1e-6);
}

TEST(TangentProx, MeetsItsOptimalityConditionsForEachKindOfManifoldAndTerm) {
  const auto destroy = rmopt_term_destroy;
  const std::vector<Manifold> manifolds{Manifold(rmopt_manifold_stiefel, 12, 3),
                                        Manifold(rmopt_manifold_stiefel, 40, 26),
                                        Manifold(rmopt_manifold_complex_stiefel, 8, 3),
                                        Manifold(rmopt_manifold_oblique, 6, 4),
                                        Manifold(rmopt_manifold_euclidean, 5, 2),
                                        Manifold(rmopt_manifold_fixed_rank_dense, 7, 5, 2),
                                        Manifold(rmopt_manifold_spd, 3)};
  for (const Manifold& manifold : manifolds) {
    int64_t rows = 0;
    int64_t cols = 0;
    int32_t is_complex = 0;
    ok(rmopt_manifold_shape(manifold, &rows, &cols, &is_complex));
    const std::vector<Term> terms{{destroy, rmopt_term_l1, 0.3},
                                  {destroy, rmopt_term_linf, 0.8},
                                  {destroy, rmopt_term_group_rows, 0.6, rows, cols},
                                  {destroy, rmopt_term_nuclear, 0.5, rows, cols},
                                  {destroy, rmopt_term_elastic_net, 0.2, 0.5}};
    for (std::size_t k = 0; k < terms.size(); ++k) {
      for (const double t : {0.05, 1.0}) {
        SCOPED_TRACE(testing::Message() << rows << " x " << cols << ", term " << k << ", step " << t);
        expect_optimal(manifold, terms[k], is_complex, t);
      }
    }
  }
}

TEST(TangentProx, AStepLostInRoundingDoesNotLookStationary) {
  const Manifold plane(rmopt_manifold_euclidean, 2, 1);
  const Problem problem(plane);
  ok(rmopt_problem_add_term(problem, RMOPT_WHOLE_POINT, Term(rmopt_term_destroy, rmopt_term_l1, 1.0), nullptr));
  const Inside inside(problem, {1, 2});
  EXPECT_GT(rmopt::TangentProx(inside.objective).solve(inside.x, Vector{1, 1}, 1e-20), 1);
}

}  // namespace
