#include "arguments/rows.hpp"

namespace arguments {
namespace {

const Rows problem_rows{
    ROW(problem_create, "manifold out"),
    OWNED(problem),
    ROW(problem_get_manifold, "problem out"),
    ROW(problem_set_objective, "problem objective user[block]"),
    ROW(problem_set_batch_objective, "problem batch sample_count=5|0:index user[block]"),
    ROW(problem_set_hessian, "problem hessian? user[block]"),
    ROW(problem_set_preconditioner, "problem preconditioner? user[block]"),
    ROW(problem_set_riemannian_derivatives, "problem riemannian=1|0"),
    ROW(problem_add_term, BLOCK " term op?"),
    ROW(problem_add_mapped_term, BLOCK " term map"),
    ROW(problem_set_constraint, BLOCK " constraint"),
    ROW(problem_set_reference, "problem reference"),
    ROW(problem_set_mirror_map, "problem map?"),
    ROW(problem_set_oracle, BLOCK " oracle? user[block]"),
    ROW(problem_set_block_objective, BLOCK " objective? user[block]"),
    ROW(problem_set_block_surrogate,
        BLOCK " name=exact|auto|prox_linear|euclidean_proximal|riemannian_proximal|linear"),
    ROW(problem_set_block_linear_surrogate, BLOCK " surrogate user[block]"),
    ROW(problem_set_block_update, BLOCK " update? user[block]"),
    ROW(problem_set_block_lambda, BLOCK " lambda=30 decay=0.5|1"),
    ROW(problem_set_block_schedule, BLOCK " schedule? user"),
    ROW(problem_evaluate, "problem" X SIZE " cost gradient?[size]"),
    ROW(problem_check_gradient, "problem" CHECK " slope?:any verdict?"),
    ROW(problem_check_hessian, "problem" CHECK " slope?:any verdict?"),
};

}  // namespace
}  // namespace arguments
