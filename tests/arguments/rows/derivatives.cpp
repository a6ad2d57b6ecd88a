#include "arguments/rows.hpp"

namespace arguments {
namespace {

const Rows derivative_rows{
    ROW(problem_set_differences, "problem differences=1|0"),
    ROW(problem_least_eigenvalue, "problem" X SIZE " seed=1:any eigenvalue direction?[size]"),
};

}  // namespace
}  // namespace arguments
