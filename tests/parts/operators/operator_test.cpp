#include <gtest/gtest.h>

#include <cmath>

#include "fixtures/terms.hpp"

namespace {

using namespace fixtures;

using Indices = std::vector<int64_t>;

// The context of a custom operator, whose adjoint is whatever matrix it is given.
struct Products {
  Matrix forward;
  Matrix backward;

  OperatorHandle handle(double norm = 0) {
    return make_operator(rmopt_operator_custom, multiply<&Products::forward>, multiply<&Products::backward>,
                         forward.rows, forward.cols, norm, this);
  }

  template <Matrix Products::*kWhich>
  static int32_t multiply(const double* input, double* output, void* user) {
    const Matrix& a = static_cast<Products*>(user)->*kWhich;
    for (int64_t j = 0; j < a.cols; ++j) {
      for (int64_t i = 0; i < a.rows; ++i) output[i] += a(i, j) * input[j];
    }
    return RMOPT_CONTINUE;
  }
};

double norm_of(const OperatorHandle& op, int64_t size) {
  double value = 0;
  ok(rmopt_operator_norm(op, size, &value));
  return value;
}

double spectral_norm(const Matrix& a) { return std::sqrt(eigen(transposed(a) * a).values[0]); }

void expect_matrix(const OperatorHandle& op, const Matrix& a) {
  int64_t output_size = 0;
  ok(rmopt_operator_output_size(op, a.cols, &output_size));
  ASSERT_EQ(output_size, a.rows);
  const Vector x = gaussian(a.cols, 1, 1).values;
  const Vector y = gaussian(a.rows, 1, 2).values;
  Vector image(a.rows, NAN);
  Vector preimage(a.cols, NAN);
  ok(rmopt_operator_apply(op, x.data(), a.cols, image.data(), a.rows));
  ok(rmopt_operator_apply_adjoint(op, y.data(), a.rows, preimage.data(), a.cols));
  EXPECT_LT(distance(image, times(a, x)), 1e-13);
  EXPECT_LT(distance(preimage, times(transposed(a), y)), 1e-13);
  EXPECT_NEAR(norm_of(op, a.cols), spectral_norm(a), 1e-12);
  int32_t passed = 0;
  ok(rmopt_operator_check_adjoint(op, a.cols, 0, &passed, nullptr));
  EXPECT_EQ(passed, 1);
}

// `copies` of b along the diagonal.
Matrix repeated(const Matrix& b, int64_t copies) {
  Matrix a(b.rows * copies, b.cols * copies);
  for (int64_t j = 0; j < a.cols; ++j) {
    for (int64_t i = 0; i < b.rows; ++i) a(j / b.cols * b.rows + i, j) = b(i, j % b.cols);
  }
  return a;
}

TEST(Operator, IdentityDenseAndCustomActAsTheirMatrices) {
  expect_matrix(make_operator(rmopt_operator_identity), identity(4));
  for (const Matrix& a : {gaussian(7, 4, 3), gaussian(1, 5, 4), gaussian(5, 1, 5), Matrix(3, 2)}) {
    expect_matrix(operator_of(a), a);
    Products products{a, transposed(a)};
    expect_matrix(products.handle(), a);
  }
}

TEST(Operator, SparseFormsAddRepeatedEntriesAndAllowEmptyRows) {
  const Matrix a(4, 3, {0, 0, 5, 0, 3, 0, 0, 0, -1, 0, 2, 0});
  const Indices rows{2, 0, 2, 0, 0};
  const Indices cols{2, 1, 0, 2, 1};
  const Vector values{2, 1, 5, -1, 2};
  expect_matrix(make_operator(rmopt_operator_sparse_triplets, rows.data(), cols.data(), values.data(), 5, 4, 3), a);
  const Indices starts{0, 3, 3, 5, 5};
  const Indices columns{1, 2, 1, 2, 0};
  const Vector entries{1, -1, 2, 2, 5};
  expect_matrix(make_operator(rmopt_operator_sparse_rows, starts.data(), columns.data(), entries.data(), 5, 4, 3), a);
  expect_matrix(make_operator(rmopt_operator_sparse_triplets, nullptr, nullptr, nullptr, 0, 2, 3), Matrix(2, 3));
}

TEST(Operator, ASelectionMayRepeatEntries) {
  const Indices indices{3, 0, 3};
  Matrix a(3, 5);
  a(0, 3) = a(1, 0) = a(2, 3) = 1;
  expect_matrix(make_operator(rmopt_operator_selection, indices.data(), 3), a);
}

TEST(Operator, LeftMultiplicationActsOnEachColumn) {
  const Matrix b = gaussian(4, 3, 6);
  expect_matrix(make_operator(rmopt_operator_left_multiply, b.values.data(), 4, 3), repeated(b, 2));
  Matrix real_form(4, 6);
  for (int64_t j = 0; j < 3; ++j) {
    for (int64_t i = 0; i < 4; i += 2) {
      real_form(i, 2 * j) = real_form(i + 1, 2 * j + 1) = b(i, j);
      real_form(i + 1, 2 * j) = b(i + 1, j);
      real_form(i, 2 * j + 1) = -b(i + 1, j);
    }
  }
  expect_matrix(make_operator(rmopt_operator_complex_left_multiply, b.values.data(), 2, 3), repeated(real_form, 2));
}

TEST(Operator, OnAComplexBlockSelectionsAndRealProductsGiveComplexEntries) {
  const Vector x{3, 4, 0, 8};
  const Indices indices{0, 0, 1};
  const Vector sum{1, 1};
  for (const auto& [op, expected] :
       {std::pair{make_operator(rmopt_operator_selection, indices.data(), 3), 18.0},
        std::pair{make_operator(rmopt_operator_left_multiply, sum.data(), 1, 2), std::sqrt(153.0)}}) {
    const Problem problem(Manifold(rmopt_manifold_complex_euclidean, 2, 1));
    double cost = 0;
    ok(rmopt_problem_evaluate(with_term(problem, make_term(rmopt_term_l1, 1.0), op), x.data(), 4, &cost, nullptr));
    EXPECT_NEAR(cost, expected, 1e-14);
  }
}

TEST(Operator, TheNormIsEstimatedAtAnyScaleUnlessItIsGiven) {
  const Matrix a = gaussian(150, 100, 7);
  for (const double unit : {1e-200, 1.0, 1e200}) {
    const double ratio = norm_of(operator_of(unit * a), 100) / unit / spectral_norm(a);
    EXPECT_GT(ratio, 0.999);
    EXPECT_LT(ratio, 1 + 1e-12);
  }
  Products products{a, transposed(a)};
  EXPECT_EQ(norm_of(products.handle(40), 100), 40);
}

TEST(Operator, AWrongAdjointFailsTheCheckAndStopsASolver) {
  const Matrix a = gaussian(30, 30, 8);
  Matrix one_entry_off = transposed(a);
  one_entry_off(3, 7) += 0.1;
  for (const Matrix& wrong : {a, 1.01 * transposed(a), Matrix(30, 30), one_entry_off}) {
    Products products{a, wrong};
    int32_t passed = 1;
    double error = 0;
    ok(rmopt_operator_check_adjoint(products.handle(), 30, 0, &passed, &error));
    EXPECT_EQ(passed, 0);
    EXPECT_GT(error, 1e-4);
    const Problem problem(Manifold(rmopt_manifold_sphere, 30));
    const Solver solver(with_term(problem, make_term(rmopt_term_l1, 1.0), products.handle(1)), "auto");
    EXPECT_EQ(refusal(rmopt_solver_run(solver, nullptr), RMOPT_INVALID_ARGUMENT, "adjoint of the custom"), "");
  }
}

TEST(Operator, ACallbackThatWritesNaNIsBlamed) {
  Products products{Matrix(1, 1, {NAN}), identity(1)};
  double x = 1;
  EXPECT_EQ(refusal(rmopt_operator_apply(products.handle(), &x, 1, &x, 1), RMOPT_CALLBACK_FAILED, "wrote NaN"), "");
}

std::string invalid(rmopt_status status, const char* words) { return refusal(status, RMOPT_INVALID_ARGUMENT, words); }

TEST(Operator, BadEntriesAndIndicesAreRefusedWithTheirValues) {
  rmopt_operator* out = nullptr;
  const Vector values{1, 2, NAN};
  const Indices good{0, 1, 2};
  const Indices bad{0, 7, 2, -1};
  const double* v = values.data();
  EXPECT_EQ(invalid(rmopt_operator_dense(v, 1, 3, &out), "a[2]"), "");
  EXPECT_EQ(invalid(rmopt_operator_dense(nullptr, 1, 3, &out), "NULL"), "");
  EXPECT_EQ(invalid(rmopt_operator_dense(v, 100000, 100000, &out), "100000"), "");
  EXPECT_EQ(invalid(rmopt_operator_left_multiply(v, 3, 0, &out), "0"), "");
  EXPECT_EQ(invalid(rmopt_operator_sparse_triplets(bad.data(), good.data(), v, 2, 3, 3, &out), "row_indices[1] is 7"),
            "");
  EXPECT_EQ(invalid(rmopt_operator_sparse_triplets(good.data(), bad.data(), v, 2, 3, 3, &out), "col_indices[1] is 7"),
            "");
  EXPECT_EQ(invalid(rmopt_operator_sparse_triplets(good.data(), good.data(), v, 3, 3, 3, &out), "values[2]"), "");
  EXPECT_EQ(invalid(rmopt_operator_sparse_rows(bad.data(), good.data(), v, 2, 2, 3, &out), "row_starts[1] is 7"), "");
  EXPECT_EQ(invalid(rmopt_operator_sparse_rows(good.data(), good.data(), v, 1, 2, 3, &out), "from 0 to 2"), "");
  EXPECT_EQ(invalid(rmopt_operator_selection(bad.data(), 4, &out), "indices[3] is -1"), "");
  EXPECT_EQ(invalid(rmopt_operator_selection(bad.data(), 0, &out), "is 0"), "");
  EXPECT_EQ(invalid(rmopt_operator_custom(nullptr, nullptr, 1, 1, 0, nullptr, &out), "NULL"), "");
  EXPECT_EQ(out, nullptr);
}

TEST(Operator, OneOfTheWrongSizeIsRefusedWithBothSizes) {
  const Matrix b = gaussian(4, 3, 9);
  const int64_t beyond = 6;
  const Problem problem(Manifold(rmopt_manifold_stiefel, 3, 2));
  const TermHandle l2 = make_term(rmopt_term_l2, 1.0);
  const auto add = [&](const OperatorHandle& op) { return rmopt_problem_add_term(problem, 0, l2, op); };
  EXPECT_EQ(invalid(add(operator_of(b)), "4 x 3 and its argument has 6"), "");
  EXPECT_EQ(invalid(add(make_operator(rmopt_operator_left_multiply, b.values.data(), 3, 4)), "needs 3 columns"), "");
  EXPECT_EQ(invalid(add(make_operator(rmopt_operator_complex_left_multiply, b.values.data(), 2, 3)), "is real"), "");
  EXPECT_EQ(invalid(add(make_operator(rmopt_operator_selection, &beyond, 1)), "is 6 and its argument has 6"), "");
  Vector x(4);
  EXPECT_EQ(invalid(rmopt_operator_apply(operator_of(b), x.data(), 3, x.data(), 3), "3 doubles to 4"), "");

  const Problem subspaces(Manifold(rmopt_manifold_grassmann, 3, 2));
  EXPECT_EQ(
      refusal(rmopt_problem_add_term(subspaces, 0, l2, operator_of(gaussian(2, 6, 1))), RMOPT_UNSUPPORTED, "basis"),
      "");
  EXPECT_EQ(
      rmopt_problem_add_term(subspaces, 0, l2, make_operator(rmopt_operator_left_multiply, b.values.data(), 4, 3)),
      RMOPT_OK);
}

}  // namespace
