#include <algorithm>
#include <utility>

#include "linalg/complex.hpp"
#include "linalg/dense.hpp"
#include "linalg/runtime/buffer.hpp"
#include "linalg/vector.hpp"
#include "parts/operators/standard_operators.hpp"
#include "support/arguments.hpp"

namespace rmopt {
namespace {

class Identity final : public Operator {
 public:
  explicit Identity(Shape shape = {}) : shape_(shape) {}

  std::string name() const override { return "identity"; }
  OperatorPtr on(const Shape& shape) const override { return std::make_shared<Identity>(shape); }
  Shape output_shape() const override { return shape_; }
  void apply(ConstSpan x, Span out) const override { copy(x, out); }
  void apply_adjoint(ConstSpan y, Span out) const override { copy(y, out); }
  double known_norm() const override { return 1; }
  bool acts_on_the_left() const override { return true; }
  bool is_identity() const override { return true; }

 private:
  Shape shape_;
};

class Dense final : public FlatOperator {
 public:
  Dense(ConstSpan a, Index rows, Index cols) : FlatOperator(rows, cols), a_(a) {}

  std::string name() const override { return "dense"; }
  void apply(ConstSpan x, Span out) const override {
    multiply<double>(matrix(), as_const_matrix(x, cols_, 1), as_matrix(out, rows_, 1));
  }
  void apply_adjoint(ConstSpan y, Span out) const override {
    multiply<double>(adjoint(matrix()), as_const_matrix(y, rows_, 1), as_matrix(out, cols_, 1));
  }

 private:
  MatrixView<const double> matrix() const { return as_const_matrix(a_, rows_, cols_); }

  Buffer a_;
};

// B is rows × inner, and X is inner × cols.
template <class T>
class LeftMultiplication final : public Operator {
 public:
  LeftMultiplication(std::shared_ptr<const Buffer> b, Index rows, Index inner, Index cols = 1)
      : b_(std::move(b)), rows_(rows), inner_(inner), cols_(cols) {}

  std::string name() const override { return "left multiplication"; }

  OperatorPtr on(const Shape& shape) const override {
    require(shape.rows == inner_, "the left multiplication is by a ", rows_, " x ", inner_,
            " matrix and its argument is ", shape.rows, " x ", shape.cols, "; the matrix needs ", shape.rows,
            " columns");
    require(shape.is_complex || !kIsComplex<T>,
            "the left multiplication is by a complex matrix and its argument is real; use a real matrix");
    checked_product("the result of the left multiplication", rows_, shape.cols * (shape.is_complex ? 2 : 1));
    if (shape.is_complex == kIsComplex<T>) return std::make_shared<LeftMultiplication>(b_, rows_, inner_, shape.cols);
    auto widened = std::make_shared<Buffer>(2 * b_->size());
    for (Index i = 0; i < b_->size(); ++i) (*widened)[2 * i] = (*b_)[i];
    return std::make_shared<LeftMultiplication<Complex>>(std::move(widened), rows_, inner_, shape.cols);
  }

  Shape input_shape(Index size) const override {
    const Index column = inner_ * kDoublesIn<T>;
    require(size % column == 0, "size is ", size, "; the left multiplication takes columns of ", column, " doubles");
    return {inner_, size / column, kIsComplex<T>};
  }

  Shape output_shape() const override { return {rows_, cols_, kIsComplex<T>}; }
  void apply(ConstSpan x, Span out) const override {
    multiply<T>(matrix(), as_const_matrix<T>(x, inner_, cols_), as_matrix<T>(out, rows_, cols_));
  }
  void apply_adjoint(ConstSpan y, Span out) const override {
    multiply<T>(adjoint(matrix()), as_const_matrix<T>(y, rows_, cols_), as_matrix<T>(out, inner_, cols_));
  }
  bool acts_on_the_left() const override { return true; }

 private:
  MatrixView<const T> matrix() const { return as_const_matrix<T>(*b_, rows_, inner_); }

  std::shared_ptr<const Buffer> b_;
  Index rows_;
  Index inner_;
  Index cols_;
};

}  // namespace

FlatOperator::FlatOperator(Index rows, Index cols)
    : rows_(positive_size("rows", rows)), cols_(positive_size("cols", cols)) {}

OperatorPtr FlatOperator::on(const Shape& shape) const {
  require(shape.size() == cols_, "the ", name(), " operator is ", rows_, " x ", cols_, " and its argument has ",
          shape.size(), " doubles; it needs one column for each",
          shape.cols > 1 && shape.rows == cols_ ? ", or use a left multiplication" : "");
  return shared_from_this();
}

OperatorPtr identity_operator() { return std::make_shared<Identity>(); }

OperatorPtr dense_operator(ConstSpan a, Index rows, Index cols) {
  require_finite("a", a);
  return std::make_shared<Dense>(a, rows, cols);
}

OperatorPtr left_multiplication(ConstSpan b, const Shape& shape) {
  require_finite("b", b);
  auto kept = std::make_shared<const Buffer>(b);
  if (shape.is_complex) return std::make_shared<LeftMultiplication<Complex>>(std::move(kept), shape.rows, shape.cols);
  return std::make_shared<LeftMultiplication<double>>(std::move(kept), shape.rows, shape.cols);
}

}  // namespace rmopt
