// Every term against its definition, which is written out again here.
#include <gtest/gtest.h>

#include <algorithm>
#include <cmath>
#include <numeric>

#include "capi/handles.hpp"
#include "fixtures/terms.hpp"
#include "parts/simplex_projection.hpp"

namespace {

using namespace fixtures;

// A rows x cols matrix of real or complex entries.
struct Layout {
  int64_t rows;
  int64_t cols;
  int32_t is_complex;

  int64_t entries() const { return rows * cols; }
  int64_t size() const { return entries() * (1 + is_complex); }
  double modulus(const Vector& y, int64_t i) const {
    return is_complex != 0 ? std::sqrt(y[2 * i] * y[2 * i] + y[2 * i + 1] * y[2 * i + 1]) : std::abs(y[i]);
  }
};

using Definition = std::function<double(const Vector& y)>;

struct Case {
  std::string name;
  TermHandle term;
  Definition value;
  double weak_convexity = 0;
};

Definition entrywise(Layout layout, double (*of_modulus)(double r)) {
  return [=](const Vector& y) {
    double sum = 0;
    for (int64_t i = 0; i < layout.entries(); ++i) sum += of_modulus(layout.modulus(y, i));
    return sum;
  };
}

// Group g has the entries g * between + k * within.
Definition grouped(Layout layout, int64_t groups, int64_t between, int64_t within) {
  return [=](const Vector& y) {
    double sum = 0;
    for (int64_t g = 0; g < groups; ++g) {
      double square = 0;
      for (int64_t k = 0; k < layout.entries() / groups; ++k) {
        const double r = layout.modulus(y, g * between + k * within);
        square += r * r;
      }
      sum += 0.8 * std::sqrt(square);
    }
    return sum;
  };
}

// [[0, Y], [Y', 0]] has the eigenvalues ±σ, and the real form [[Re, −Im], [Im, Re]] has each σ twice.
double nuclear_norm(Layout layout, const Vector& y) {
  if (std::min(layout.rows, layout.cols) == 1) return norm(y);
  if (layout.size() == 4) return std::sqrt(dot(y, y) + 2 * std::abs(y[0] * y[3] - y[1] * y[2]));
  const int64_t width = 1 + layout.is_complex;
  const int64_t top = width * layout.rows;
  Matrix whole(top + width * layout.cols, top + width * layout.cols);
  for (int64_t j = 0; j < layout.cols; ++j) {
    for (int64_t i = 0; i < layout.rows; ++i) {
      const double* entry = &y[width * (i + j * layout.rows)];
      whole(i, top + j) = entry[0];
      if (width == 1) continue;
      whole(layout.rows + i, top + layout.cols + j) = entry[0];
      whole(layout.rows + i, top + j) = entry[1];
      whole(i, top + layout.cols + j) = -entry[1];
    }
  }
  double sum = 0;
  for (const double value : eigen(whole + transposed(whole)).values) sum += std::abs(value);
  return sum / static_cast<double>(2 * width);
}

double mcp(double r) { return r <= 1.6 ? 0.8 * r - r * r / 4 : 0.64; }
double scad(double r) { return r <= 0.5 ? 0.5 * r : r <= 1.85 ? (3.7 * r - r * r - 0.25) / 5.4 : 0.25 * 4.7 / 2; }

std::vector<Case> cases(Layout layout) {
  const auto [rows, cols, is_complex] = layout;
  Vector weights(layout.entries());
  for (int64_t i = 0; i < layout.entries(); ++i) weights[i] = 0.6 * static_cast<double>((i + 1) % 3);
  const auto weighted = [=](const Vector& y) {
    double sum = 0;
    for (int64_t i = 0; i < layout.entries(); ++i) sum += weights[i] * layout.modulus(y, i);
    return sum;
  };
  const auto largest = [=](const Vector& y) {
    double most = 0;
    for (int64_t i = 0; i < layout.entries(); ++i) most = std::max(most, layout.modulus(y, i));
    return 1.5 * most;
  };
  const Vector shift = gaussian(layout.size(), 1, 99).values;
  const auto shifted_mcp = [=, plain = entrywise(layout, mcp), moved = shift](const Vector& y) mutable {
    for (int64_t i = 0; i < layout.size(); ++i) moved[i] = y[i] - shift[i];
    return 1.5 * plain(moved);
  };
  const TermHandle concave = make_term(rmopt_term_mcp, 0.8, 2.0);
  return {
      {"l1", make_term(rmopt_term_l1, 0.8), entrywise(layout, [](double r) { return 0.8 * r; })},
      {"weighted l1", make_term(rmopt_term_weighted_l1, weights.data(), size_of(weights)), weighted},
      {"l2", make_term(rmopt_term_l2, 0.8), grouped(layout, 1, 0, 1)},
      {"linf", make_term(rmopt_term_linf, 1.5), largest},
      {"rows", make_term(rmopt_term_group_rows, 0.8, rows, cols), grouped(layout, rows, 1, rows)},
      {"columns", make_term(rmopt_term_group_columns, 0.8, rows, cols), grouped(layout, cols, rows, 1)},
      {"nuclear", make_term(rmopt_term_nuclear, 0.8, rows, cols),
       [=](const Vector& y) { return 0.8 * nuclear_norm(layout, y); }},
      {"Huber", make_term(rmopt_term_huber, 0.8, 0.5),
       entrywise(layout, [](double r) { return 0.8 * (r <= 0.5 ? r * r : r - 0.25); })},
      {"elastic net", make_term(rmopt_term_elastic_net, 0.8, 0.6),
       entrywise(layout, [](double r) { return 0.8 * r + 0.3 * r * r; })},
      {"MCP", concave, entrywise(layout, mcp), 0.5},
      {"SCAD", make_term(rmopt_term_scad, 0.5, 3.7), entrywise(layout, scad), 1 / 2.7},
      {"scaled and shifted", make_term(rmopt_term_scaled, shifted_by(concave, shift), 1.5), shifted_mcp, 0.75},
  };
}

double value_of(const TermHandle& term, const Vector& y, int32_t is_complex = 0) {
  double value = 0;
  ok(rmopt_term_value(term, y.data(), size_of(y), is_complex, &value));
  return value;
}

Vector prox_of(const TermHandle& term, Vector y, double step, int32_t is_complex = 0) {
  ok(rmopt_term_prox(term, y.data(), size_of(y), is_complex, step, y.data()));
  return y;
}

Vector along(Vector y, double t, const Vector& u) {
  for (std::size_t i = 0; i < y.size(); ++i) y[i] += t * u[i];
  return y;
}

Definition prox_objective(const Case& entry, const Vector& y, double step) {
  return [&entry, y, step](const Vector& z) {
    double square = 0;
    for (std::size_t i = 0; i < y.size(); ++i) square += (z[i] - y[i]) * (z[i] - y[i]);
    return entry.value(z) + square / (2 * step);
  };
}

// Nested golden sections over z[axis], z[axis + 1], …, which find the minimum of any convex function.
double brute_force(const Definition& objective, Vector& z, std::size_t axis, int sections) {
  if (axis == z.size()) return objective(z);
  const auto at = [&](double t) { return z[axis] = t, brute_force(objective, z, axis + 1, sections); };
  const double ratio = (std::sqrt(5.0) - 1) / 2;
  double near = -6;
  double far = 6;
  double best = near + (1 - ratio) * (far - near);
  double least = at(best);
  for (int k = 0; k < sections; ++k) {
    const double trial = near + ratio * (far - near);
    if (const double value = at(trial); value < least) {
      near = std::exchange(best, trial);
      least = value;
    } else {
      far = std::exchange(near, trial);
    }
  }
  return at(best);
}

constexpr Layout kLayouts[] = {{1, 1, 0}, {5, 3, 0}, {2, 4, 0}, {40, 1, 0}, {3, 2, 1}, {2, 3, 1}};

// Calls check(case, layout, y) for arguments that are small, ordinary and large beside the terms' thresholds.
void for_all(const std::function<void(const Case&, Layout, const Vector&)>& check) {
  uint64_t seed = 0;
  for (const Layout layout : kLayouts) {
    for (const Case& entry : cases(layout)) {
      for (const double size : {0.05, 0.5, 1.0, 4.0}) {
        SCOPED_TRACE(testing::Message() << entry.name << " on " << layout.rows << " x " << layout.cols << ", complex "
                                        << layout.is_complex << ", size " << size);
        check(entry, layout, scaled(size, gaussian(layout.size(), 1, ++seed).values));
      }
    }
  }
}

rmopt::TermPtr inside(const Case& entry, Layout layout) {
  const rmopt_term* handle = entry.term;
  return handle->object->on({layout.rows, layout.cols, layout.is_complex != 0});
}

TEST(Term, ValueAndWeakConvexityAreThoseOfTheDefinition) {
  for_all([](const Case& entry, Layout layout, const Vector& y) {
    EXPECT_NEAR(value_of(entry.term, y, layout.is_complex), entry.value(y), 1e-13 * (1 + entry.value(y)));
    double rho = -1;
    ok(rmopt_term_weak_convexity(entry.term, &rho));
    EXPECT_NEAR(rho, entry.weak_convexity, 1e-15);
  });
}

TEST(Term, ProxIsTheMinimiserThatBruteForceFinds) {
  uint64_t seed = 0;
  for (const Layout layout : {Layout{2, 1, 0}, Layout{1, 1, 1}, Layout{2, 2, 0}, Layout{2, 1, 1}}) {
    const bool is_plane = layout.size() == 2;
    for (const Case& entry : cases(layout)) {
      for (int trial = 0; trial < (is_plane ? 12 : 1); ++trial) {
        SCOPED_TRACE(testing::Message() << entry.name << ", seed " << ++seed);
        const double step = trial % 2 == 0 ? 0.7 : 1.2;
        const Vector y = gaussian(layout.size(), 1, seed).values;
        const Definition objective = prox_objective(entry, y, step);
        Vector found(y.size());
        const double least = brute_force(objective, found, 0, is_plane ? 70 : 18);
        const Vector prox = prox_of(entry.term, y, step, layout.is_complex);
        EXPECT_LE(objective(prox), least + 1e-14);
        EXPECT_LT(distance(prox, found), is_plane ? 1e-6 : 0.05);
      }
    }
  }
}

// Only at its minimiser does a strongly convex function grow at least quadratically in every direction.
TEST(Term, ProxIsOptimalInMoreDimensions) {
  for_all([](const Case& entry, Layout layout, const Vector& y) {
    constexpr double kStep = 0.9;
    const Definition objective = prox_objective(entry, y, kStep);
    const Vector prox = prox_of(entry.term, y, kStep, layout.is_complex);
    std::vector<Vector> directions{y, prox, gaussian(layout.size(), 1, 1).values};
    for (int64_t i = 0; i < layout.size(); ++i) directions.emplace_back(y.size())[i] = 1;
    const double least = objective(prox);
    for (const Vector& u : directions) {
      for (const double t : {-0.3, -1e-5, 1e-5, 0.3}) {
        const double growth = 0.5 * (1 / kStep - entry.weak_convexity) * t * t * dot(u, u);
        ASSERT_GE(objective(along(prox, t, u)), least + growth - 1e-13 * (1 + least + growth));
      }
    }
  });
}

TEST(Term, ProxDerivativeMatchesDifferences) {
  for_all([](const Case& entry, Layout layout, const Vector& y) {
    const Vector u = gaussian(layout.size(), 1, 1000).values;
    const auto prox_at = [&](double t) { return prox_of(entry.term, along(y, t, u), 0.9, layout.is_complex); };
    const Vector expected = scaled(0.5e6, along(prox_at(1e-6), -1, prox_at(-1e-6)));
    const rmopt::TermPtr term = inside(entry, layout);
    Vector product(y.size());
    term->prox_derivative(y, 0.9, u, product);
    EXPECT_LT(distance(product, expected), 1e-7);
    term->Term::prox_derivative(y, 0.9, u, product);
    EXPECT_LT(distance(product, expected), 1e-4);
  });
}

TEST(Term, NoSubgradientExceedsTheLipschitzBound) {
  for_all([](const Case& entry, Layout layout, const Vector& y) {
    const double slope = distance(y, prox_of(entry.term, y, 0.01, layout.is_complex)) / 0.01;
    EXPECT_LE(slope, inside(entry, layout)->lipschitz() * (1 + 1e-10));
  });
}

TEST(Term, NormsKeepTheirDigitsAtTheEndsOfTheRange) {
  for (const Layout layout : kLayouts) {
    const Vector y = gaussian(layout.size(), 1, 5).values;
    for (const Case& entry : cases(layout)) {
      if (entry.name == "Huber") break;
      for (const double unit : {1e-200, 1e200}) {
        SCOPED_TRACE(testing::Message() << entry.name << " at " << unit);
        EXPECT_NEAR(value_of(entry.term, scaled(unit, y), layout.is_complex) / unit, entry.value(y), 1e-12);
        const Vector prox = prox_of(entry.term, scaled(unit, y), unit, layout.is_complex);
        EXPECT_LT(distance(scaled(1 / unit, prox), prox_of(entry.term, y, 1, layout.is_complex)), 1e-12);
      }
    }
  }
}

TEST(Term, ZeroIsKeptExactlyAndAZeroWeightChangesNothing) {
  for (const Layout layout : kLayouts) {
    const Vector zero(layout.size());
    for (const Case& entry : cases(layout)) {
      if (entry.name == "scaled and shifted") continue;
      EXPECT_EQ(prox_of(entry.term, zero, 1, layout.is_complex), zero) << entry.name;
    }
  }
  const Vector y{3, 0, -1, 0.5};
  for (const TermHandle& term : {make_term(rmopt_term_l1, 0.0), make_term(rmopt_term_l2, 0.0),
                                 make_term(rmopt_term_linf, 0.0), make_term(rmopt_term_nuclear, 0.0, 2, 2),
                                 make_term(rmopt_term_mcp, 0.0, 1.0), make_term(rmopt_term_scad, 0.0, 3.0)}) {
    EXPECT_LT(distance(prox_of(term, y, 100), y), 1e-14);
  }
}

TEST(Term, ABoxIsZeroInsideInfiniteOutsideAndProjects) {
  const TermHandle box = box_between({0, -HUGE_VAL, 2}, {1, 0, 2});
  EXPECT_EQ(value_of(box, {1, -7, 2}), 0);
  EXPECT_EQ(value_of(box, {1, 1e-300, 2}), HUGE_VAL);
  EXPECT_EQ(prox_of(box, {5, -7, 0}, 1), (Vector{1, -7, 2}));
  EXPECT_EQ(prox_of(box_between({0}, {}), {5, -7}, 1), (Vector{5, 0}));
  EXPECT_EQ(prox_of(box_between({}, {0}), {5, -7}, 1), (Vector{0, -7}));
}

TEST(Term, SimplexProjectionMatchesSorting) {
  for (const double total : {1e-3, 1.0, 100.0}) {
    const Vector y = gaussian(30, 1, 3).values;
    Vector sorted = y;
    std::sort(sorted.rbegin(), sorted.rend());
    std::partial_sum(sorted.begin(), sorted.end(), sorted.begin());
    double threshold = -HUGE_VAL;
    for (int k = 0; k < 30; ++k) threshold = std::max(threshold, (sorted[k] - total) / (k + 1));
    Vector projected(30);
    rmopt::project_onto_simplex(y, total, projected);
    for (int i = 0; i < 30; ++i) EXPECT_NEAR(projected[i], std::max(y[i] - threshold, 0.0), 1e-14);
  }
  Vector y{3, -2, 0.1};
  rmopt::project_onto_l1_ball(y, 2, y);
  EXPECT_EQ(y, (Vector{1.5, -0.5, 0}));
}

TEST(Term, ACustomTermCallsBackAndIsKeptByThoseMadeFromIt) {
  struct State {
    double written = 0;
    int32_t code = RMOPT_CONTINUE;
    bool released = false;
  } state;
  const auto value = [](const double* y, int64_t, double* out, void*) -> int32_t { return *out = *y * *y / 2, 0; };
  const auto prox = [](const double* y, int64_t, double step, double* out, void* user) {
    *out = *y / (1 + step) + static_cast<State*>(user)->written;
    return static_cast<State*>(user)->code;
  };
  {
    const TermHandle moved = [&] {
      const TermHandle custom = make_term(rmopt_term_custom, +value, +prox, 0.0, &state);
      ok(rmopt_term_keep_alive(custom, &state, [](void* user) { static_cast<State*>(user)->released = true; }));
      return shifted_by(custom, {1});
    }();
    EXPECT_FALSE(state.released);
    EXPECT_EQ(value_of(moved, {5}), 8);
    EXPECT_EQ(prox_of(moved, {5}, 3), Vector{2});
    double y = 5;
    state.written = NAN;
    EXPECT_EQ(refusal(rmopt_term_prox(moved, &y, 1, 0, 1, &y), RMOPT_CALLBACK_FAILED, "wrote NaN"), "");
    state = {0, -3};
    EXPECT_EQ(refusal(rmopt_term_prox(moved, &y, 1, 0, 1, &y), RMOPT_CALLBACK_FAILED, "prox"), "");
    EXPECT_EQ(y, 5);
  }
  EXPECT_TRUE(state.released);
}

std::string invalid(rmopt_status status, const char* words) { return refusal(status, RMOPT_INVALID_ARGUMENT, words); }

TEST(Term, BadParametersAreRefusedByName) {
  rmopt_term* out = nullptr;
  const TermHandle l1 = make_term(rmopt_term_l1, 1.0);
  const Vector bad{1, NAN};
  const Vector zeros{0, 0};
  EXPECT_EQ(invalid(rmopt_term_l1(-1, &out), "weight is -1"), "");
  EXPECT_EQ(invalid(rmopt_term_l2(NAN, &out), "weight"), "");
  EXPECT_EQ(invalid(rmopt_term_linf(HUGE_VAL, &out), "weight"), "");
  EXPECT_EQ(invalid(rmopt_term_weighted_l1(bad.data(), 2, &out), "weights[1]"), "");
  EXPECT_EQ(invalid(rmopt_term_weighted_l1(nullptr, 2, &out), "NULL"), "");
  EXPECT_EQ(invalid(rmopt_term_group_rows(1, 0, 3, &out), "0"), "");
  EXPECT_EQ(invalid(rmopt_term_nuclear(1, INT64_MAX, 3, &out), "nuclear"), "");
  EXPECT_EQ(invalid(rmopt_term_huber(1, 0, &out), "width is 0"), "");
  EXPECT_EQ(invalid(rmopt_term_elastic_net(1, -2, &out), "l2_weight is -2"), "");
  EXPECT_EQ(invalid(rmopt_term_mcp(1, 0, &out), "gamma is 0"), "");
  EXPECT_EQ(invalid(rmopt_term_scad(1, 2, &out), "a is 2"), "");
  EXPECT_EQ(invalid(rmopt_term_box(bad.data(), zeros.data(), 2, &out), "empty: lower[0] is 1"), "");
  EXPECT_EQ(invalid(rmopt_term_box(nullptr, bad.data(), 2, &out), "upper[1]"), "");
  EXPECT_EQ(invalid(rmopt_term_box(nullptr, nullptr, 2, &out), "no bounds"), "");
  EXPECT_EQ(invalid(rmopt_term_shifted(l1, bad.data(), 2, &out), "shift[1]"), "");
  EXPECT_EQ(invalid(rmopt_term_scaled(l1, 0, &out), "factor is 0"), "");
  EXPECT_EQ(invalid(rmopt_term_custom(nullptr, nullptr, 0, nullptr, &out), "NULL"), "");
  EXPECT_EQ(out, nullptr);
}

TEST(Term, AnArgumentThatDoesNotFitIsRefusedWithTheSizes) {
  Vector y{1, 2, 3};
  const auto prox = [&](const TermHandle& term, int32_t is_complex, double step) {
    return rmopt_term_prox(term, y.data(), 3, is_complex, step, y.data());
  };
  const TermHandle l1 = make_term(rmopt_term_l1, 1.0);
  EXPECT_EQ(invalid(prox(make_term(rmopt_term_mcp, 1.0, 2.0), 0, 2), "below 2"), "");
  EXPECT_EQ(invalid(prox(l1, 0, 0), "step is 0"), "");
  EXPECT_EQ(invalid(prox(l1, 1, 1), "even"), "");
  EXPECT_EQ(invalid(prox(make_term(rmopt_term_weighted_l1, y.data(), 2), 0, 1), "2 weights"), "");
  EXPECT_EQ(invalid(prox(shifted_by(l1, {1, 2}), 0, 1), "has 2 doubles"), "");
  EXPECT_EQ(invalid(prox(box_between({1, 2}, {}), 0, 1), "bounds for 2"), "");
  y[2] = NAN;
  EXPECT_EQ(invalid(prox(l1, 0, 1), "y[2]"), "");

  const Problem problem(Manifold(rmopt_manifold_grassmann, 5, 2));
  const auto add = [&](const TermHandle& term) { return rmopt_problem_add_term(problem, 0, term, nullptr); };
  EXPECT_EQ(invalid(add(make_term(rmopt_term_nuclear, 1.0, 2, 5)), "its argument is 5 x 2"), "");
  EXPECT_EQ(refusal(add(l1), RMOPT_UNSUPPORTED, "depends on the basis"), "");
  EXPECT_EQ(refusal(add(make_term(rmopt_term_group_columns, 1.0, 5, 2)), RMOPT_UNSUPPORTED, "basis"), "");
  EXPECT_EQ(add(make_term(rmopt_term_group_rows, 1.0, 5, 2)), RMOPT_OK);
}

}  // namespace
