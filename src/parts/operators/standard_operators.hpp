#pragma once

#include "parts/operators/operator.hpp"

// The operators that ship with the library. Each checks its arguments; include/rmopt/operator.h describes them.
namespace rmopt {

using Indices = BasicSpan<const Index>;

OperatorPtr identity_operator();
OperatorPtr dense_operator(ConstSpan a, Index rows, Index cols);
OperatorPtr left_multiplication(ConstSpan b, const Shape& shape);

OperatorPtr sparse_operator_from_triplets(Indices row_indices, Indices col_indices, ConstSpan values, Index rows,
                                          Index cols);
OperatorPtr sparse_operator_from_rows(Indices row_starts, Indices col_indices, ConstSpan values, Index cols);
OperatorPtr selection_operator(Indices indices);

/// A rows × cols matrix that acts on the flat doubles of its argument.
class FlatOperator : public Operator {
 public:
  OperatorPtr on(const Shape& shape) const override;
  Shape output_shape() const override { return {rows_, 1, false}; }

 protected:
  FlatOperator(Index rows, Index cols);

  Index rows_;
  Index cols_;
};

/// Throws kInvalidArgument, and names the entry, unless every index is from 0 to `count` − 1.
void require_indices(std::string_view name, Indices indices, Index count);

}  // namespace rmopt
