#include "arguments/rows.hpp"

namespace arguments {
namespace {

const Rows nonnegative_factorisation_rows{
    ROW(model_nonnegative_factorisation, "data[rows*cols] rows=4 cols=3 rank=2 out"),
};

}  // namespace
}  // namespace arguments
