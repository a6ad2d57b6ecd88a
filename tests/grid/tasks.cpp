#include "grid/tasks.hpp"

#include <cmath>
#include <numeric>

#include "fixtures/matrices.hpp"

namespace grid {
namespace {

using namespace fixtures;

constexpr int64_t kSamples = 100;
constexpr double kWeight = 0.1;

// The planted cost less pull · x.
struct Smooth {
  double operator()(const double* x, double* gradient, double factor = 1) const {
    const double cost = planted(x, nullptr, gradient) - std::inner_product(pull.begin(), pull.end(), x, 0.0);
    for (int64_t i = 0; gradient != nullptr && i < size_of(pull); ++i) gradient[i] = factor * (gradient[i] - pull[i]);
    return factor * cost;
  }

  PlantedCost planted;
  Vector pull;
};

// Half the samples count half, and the others one and a half.
Problem problem_of(const Manifold& manifold, const Smooth& f, Kind kind) {
  Problem problem(manifold);
  const auto whole = [f](const double* x, double* cost, double* gradient) {
    *cost = f(x, gradient);
    return RMOPT_CONTINUE;
  };
  const auto batch = [f](const double* x, const int64_t* samples, int64_t count, double* cost, double* gradient) {
    const auto odd = std::count_if(samples, samples + count, [](int64_t sample) { return sample % 2 != 0; });
    *cost = f(x, gradient, 0.5 + static_cast<double>(odd) / static_cast<double>(count));
    return RMOPT_CONTINUE;
  };
  if (kind != kSampled && kind != kStream) problem.set_objective(whole);
  if (kind != kSmooth) problem.set_batch_objective(batch, kind == kStream ? 0 : kSamples);
  return problem;
}

bool is_taken(rmopt_status status) {
  if (status != RMOPT_UNSUPPORTED) ok(status);
  return status == RMOPT_OK;
}

// The term is a weight times |Ax − b|₁. Every fourth entry of A·target sits on its kink, and the pull balances a
// subgradient there. The objective is convex in the arrays and least at the target, so that is the minimum.
std::optional<Problem> with_term(const Manifold& manifold, Smooth f, const Vector& target, Kind kind) {
  int64_t rows = 0;
  int64_t cols = 0;
  int32_t is_complex = 0;
  ok(rmopt_manifold_shape(manifold, &rows, &cols, &is_complex));
  const int64_t n = size_of(target);
  const Matrix a = kind == kTerm ? identity(n) : (1 / std::sqrt(n)) * gaussian(8, n, 3);
  const int64_t width = kind == kTerm && is_complex != 0 ? 2 : 1;
  Matrix b = a * Matrix(n, 1, target);
  Matrix subgradient(a.rows, 1);
  for (int64_t i = 0; i < a.rows; i += width) {
    const bool is_on_kink = i / width % 4 == 0;
    subgradient(i, 0) = is_on_kink ? 0.3 * kWeight : -kWeight;
    if (!is_on_kink) b(i, 0) += 1;
  }
  f.pull = (transposed(a) * subgradient).values;
  const Problem problem = problem_of(manifold, f, kind);
  const Handle<rmopt_term> l1(rmopt_term_destroy, rmopt_term_l1, kWeight);
  const Handle<rmopt_term> term(rmopt_term_destroy, rmopt_term_shifted, l1, b.values.data(), a.rows);
  const Handle<rmopt_operator> map(rmopt_operator_destroy, rmopt_operator_dense, a.values.data(), a.rows, a.cols);
  const rmopt_operator* used = kind == kOperator ? static_cast<rmopt_operator*>(map) : nullptr;
  if (!is_taken(rmopt_problem_add_term(problem, RMOPT_WHOLE_POINT, term, used))) return std::nullopt;
  return problem;
}

// The ball leaves the target out, so the answer lies on its boundary, with the gradient pointing at its centre.
std::optional<Task> in_ball(const Manifold& manifold, const Smooth& f, const Vector& center, const Vector& target) {
  const Problem problem = problem_of(manifold, f, kConstrained);
  int32_t has_distance = 0;
  ok(rmopt_manifold_supports(manifold, "distance", &has_distance));
  const double radius = has_distance != 0 ? manifold.distance(center, target) / 2 : 1;
  const Handle<rmopt_constraint> ball(rmopt_constraint_destroy, rmopt_constraint_ball, center.data(), size_of(center),
                                      radius);
  if (!is_taken(rmopt_problem_set_constraint(problem, RMOPT_WHOLE_POINT, ball))) return std::nullopt;
  const auto error = [=](const Vector& x) {
    Vector euclidean(x.size());
    f(x.data(), euclidean.data());
    const Matrix gradient(size_of(x), 1, manifold.apply(rmopt_manifold_gradient, x, euclidean));
    const Matrix inward(size_of(x), 1, manifold.apply(rmopt_manifold_log, x, center));
    if (manifold.norm(x, inward.values) > radius * (1 + 1e-9)) return HUGE_VAL;
    return manifold.norm(x, ((1 / manifold.norm(x, gradient.values)) * gradient - (1 / radius) * inward).values);
  };
  return Task{problem, walk_from(manifold, center, radius, 7), error};
}

}  // namespace

std::optional<Task> make_task(const ManifoldCase& entry, Kind kind) {
  const Manifold manifold = entry.make();
  const Vector start = manifold.random_point(1);
  const Vector target = walk_from(manifold, start, 1.0);
  const Smooth f{planted_cost(entry, target), Vector(target.size())};
  if (kind == kConstrained) return in_ball(manifold, f, start, target);
  const std::optional<Problem> problem =
      kind == kTerm || kind == kOperator ? with_term(manifold, f, target, kind) : problem_of(manifold, f, kind);
  if (!problem) return std::nullopt;
  return Task{*problem, start,
              [=](const Vector& x) { return std::sqrt(f(x.data(), nullptr) / f(start.data(), nullptr)); }};
}

}  // namespace grid
