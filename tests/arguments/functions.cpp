// A row has a word for each parameter, name?[extents]=values:role, of which only the name is needed.
//
//   ?        it may be NULL
//   extents  the length of an array, or the sizes that the callbacks of a `user` need; "block" is that block's size
//   values   the first is right for a problem on the sphere in R^4, and the others are worth a try
//   role     of an integer, which is otherwise a size from 1 to 2^31 - 1:
//              length (must be just that), index (may be 0), capacity (may be larger), any
//            of a string: algorithm, option, choice, statistic, any
//            of reals, which are otherwise finite: point, definite (a matrix), bound (may be infinite)
//            of an output, which is otherwise never NaN: any
#include "arguments/functions.hpp"

#include <stdexcept>

namespace arguments {
namespace {

struct Row {
  Entry entry;
  const char* name;
  const char* words;
};

#define ROW(name, words) \
  { entry_of(rmopt_##name), "rmopt_" #name, words }
#define OWNED(type) ROW(type##_destroy, #type "?"), ROW(type##_keep_alive, #type " user? release")
#define X " x[size]:point"
#define Y " y[size]:point"
#define SIZE " size=4:length"
#define BLOCK "problem block=-1|0|1|2:index"
#define RANK " first_row=0:index local_rows=4:length allreduce user? out"
#define ENTRIES " row_indices[count]=0|1|2|1 col_indices[count]=1|0|2 values[count] count=4"
#define CHECK " x?[size]:point size=4:length seed=1:any passed"

std::vector<Function> make_table() {
  const Row rows[] = {
      ROW(version, ""),
      ROW(last_error, ""),
      ROW(kernel_set, ""),
      ROW(status_name, "status=1:any"),
      ROW(stop_reason_name, "stop_reason=1:any"),
      ROW(algorithm_count, "count"),
      ROW(algorithm_at, "index=1:index name? help?"),
      ROW(option_count, "algorithm=lbfgs:algorithm count"),
      ROW(option_at, "algorithm=lbfgs:algorithm index=1:index name? type? default_value? range? help?"),
      ROW(statistic_count, "algorithm=lbfgs:algorithm count"),
      ROW(statistic_at, "algorithm=lbfgs:algorithm index=1:index name? help?"),

      ROW(manifold_euclidean, "rows=4 cols=2 out"),
      ROW(manifold_sphere, "n=4 out"),
      ROW(manifold_stiefel, "n=4 p=2 out"),
      ROW(manifold_grassmann, "n=4 p=2 out"),
      ROW(manifold_complex_euclidean, "rows=4 cols=2 out"),
      ROW(manifold_complex_sphere, "n=4 out"),
      ROW(manifold_complex_stiefel, "n=4 p=2 out"),
      ROW(manifold_complex_grassmann, "n=4 p=2 out"),
      ROW(manifold_unit_phases, "n=4 out"),
      ROW(manifold_oblique, "n=4 p=2 out"),
      ROW(manifold_rotations, "n=3 out"),
      ROW(manifold_rigid_motions, "n=3 out"),
      ROW(manifold_generalised_stiefel, "b[n*n]:definite n=4 p=2 out"),
      ROW(manifold_spd, "n=3 out"),
      ROW(manifold_spd_bures_wasserstein, "n=3 out"),
      ROW(manifold_symmetric, "n=3 out"),
      ROW(manifold_positive_orthant, "rows=4 cols=2 out"),
      ROW(manifold_simplex, "n=4 out"),
      ROW(manifold_hyperbolic, "n=4 out"),
      ROW(manifold_fixed_rank_dense, "rows=4 cols=3 rank=2 out"),
      ROW(manifold_fixed_rank_factored, "rows=4 cols=3 rank=2 out"),
      ROW(manifold_psd_fixed_rank, "n=4 rank=2 out"),
      ROW(manifold_full_rank, "rows=4 cols=2 out"),
      ROW(manifold_distributed_euclidean, "rows=4 cols=2" RANK),
      ROW(manifold_distributed_sphere, "n=4" RANK),
      ROW(manifold_distributed_stiefel, "n=4 p=2" RANK),
      ROW(manifold_distributed_grassmann, "n=4 p=2" RANK),
      ROW(manifold_product, "factors[count] count=2 out"),
      ROW(manifold_power, "base count=2 out"),
      ROW(manifold_with_retraction, "manifold name=exp|qr|polar|cayley|factors|quadratic|softmax|svd out"),
      ROW(manifold_custom,
          "name=plane:any rows=4 cols=1 dimension=4:index properties=0|1|2|4|8|16 operations[count] callbacks[count] "
          "count=3|5|7 user[rows*cols] out"),

      OWNED(manifold),
      ROW(manifold_name, "manifold name"),
      ROW(manifold_size, "manifold size"),
      ROW(manifold_dimension, "manifold dimension"),
      ROW(manifold_shape, "manifold rows cols is_complex"),
      ROW(manifold_block_count, "manifold count"),
      ROW(manifold_block_range, "manifold block=0|1|-1:index offset size"),
      ROW(manifold_block, "manifold block=0|1|-1:index out"),
      ROW(manifold_supports, "manifold operation=exp|log|distance|inverse_retract|nearest_point|hessian answer"),
      ROW(manifold_inner, "manifold" X " u[size] v[size]" SIZE " product"),
      ROW(manifold_norm, "manifold" X " v[size]" SIZE " norm"),
      ROW(manifold_project, "manifold" X " array[size]" SIZE " v[size]"),
      ROW(manifold_retract, "manifold" X " v[size]" SIZE " y[size]"),
      ROW(manifold_inverse_retract, "manifold" X Y SIZE " v[size]"),
      ROW(manifold_exp, "manifold" X " v[size]" SIZE " y[size]"),
      ROW(manifold_log, "manifold" X Y SIZE " v[size]"),
      ROW(manifold_distance, "manifold" X Y SIZE " d"),
      ROW(manifold_transport, "manifold" X Y " u[size]" SIZE " v[size]"),
      ROW(manifold_gradient, "manifold" X " euclidean_gradient[size]" SIZE " gradient[size]"),
      ROW(manifold_hessian,
          "manifold" X " euclidean_gradient[size] euclidean_product[size] v[size]" SIZE " product[size]"),
      ROW(manifold_nearest_point, "manifold array[size]" SIZE " x[size]"),
      ROW(manifold_infeasibility, "manifold array[size]" SIZE " distance"),
      ROW(manifold_random_point, "manifold seed=1:any" SIZE " x[size]"),
      ROW(manifold_random_tangent, "manifold" X " seed=1:any" SIZE " v[size]"),
      ROW(manifold_check, "manifold" CHECK " verdict?"),

      ROW(term_l1, "weight=0.1 out"),
      ROW(term_weighted_l1, "weights[count] count=4 out"),
      ROW(term_l2, "weight=0.1 out"),
      ROW(term_linf, "weight=0.1 out"),
      ROW(term_group_rows, "weight=0.1 rows=2 cols=2 out"),
      ROW(term_group_columns, "weight=0.1 rows=2 cols=2 out"),
      ROW(term_nuclear, "weight=0.1 rows=2 cols=2 out"),
      ROW(term_huber, "weight=0.1 width=0.5 out"),
      ROW(term_elastic_net, "l1_weight=0.1 l2_weight=0.5 out"),
      ROW(term_mcp, "weight=0.1 gamma=3 out"),
      ROW(term_scad, "weight=0.1 a=3 out"),
      ROW(term_box, "lower?[size]=-1|0:bound upper?[size]=1|0.5:bound size=4|1 out"),
      ROW(term_shifted, "term shift[size] size=4 out"),
      ROW(term_scaled, "term factor=2 out"),
      ROW(term_custom, "value prox weak_convexity=0 user out"),
      OWNED(term),
      ROW(term_value, "term y[size] size=4 is_complex=0|1 value"),
      ROW(term_prox, "term y[size] size=4 is_complex=0|1 step=0.5 result[size]"),
      ROW(term_weak_convexity, "term rho"),

      ROW(operator_identity, "out"),
      ROW(operator_dense, "a[rows*cols] rows=4 cols=4 out"),
      ROW(operator_sparse_triplets, ENTRIES ":index rows=4 cols=4 out"),
      ROW(operator_sparse_rows,
          "row_starts[rows+1]=0|1|4 col_indices[count]=1|0|2 values[count] count=4:length rows=2 cols=4 out"),
      ROW(operator_selection, "indices[count]=0|3|1 count=4 out"),
      ROW(operator_left_multiply, "b[rows*cols] rows=2 cols=4 out"),
      ROW(operator_complex_left_multiply, "b[2*rows*cols] rows=2 cols=4 out"),
      ROW(operator_custom, "apply adjoint rows=4 cols=4 norm=0|1 user[rows*cols] out"),
      OWNED(operator),
      ROW(operator_output_size, "op" SIZE " output_size"),
      ROW(operator_apply, "op x[size]" SIZE " y[output_size] output_size=4:length"),
      ROW(operator_apply_adjoint, "op y[output_size] output_size=4:length x[size]" SIZE),
      ROW(operator_norm, "op" SIZE " norm"),
      ROW(operator_check_adjoint, "op" SIZE " seed=1:any passed error?"),

      ROW(constraint_ball, "center[size]:point size=4 radius=0.5 out"),
      ROW(constraint_box, "lower?[size]=-1|0:bound upper?[size]=1|0.5:bound size=4|1 out"),
      ROW(constraint_simplex, "total=1 out"),
      ROW(constraint_l1_ball, "radius=1 out"),
      ROW(constraint_custom, "violation projection? oracle? user[1] out"),
      OWNED(constraint),
      ROW(constraint_violation, "constraint manifold" X SIZE " violation"),
      ROW(constraint_project, "constraint manifold" X SIZE " nearest[size]"),
      ROW(constraint_linear_oracle, "constraint manifold" X " gradient[size]" SIZE " y[size]"),

      ROW(reference_quadratic, "out"),
      ROW(reference_quartic, "out"),
      ROW(reference_power, "r=3 out"),
      ROW(reference_log_barrier, "entries[count]=0|2 count=2|0:index quadratic_weight=1 out"),
      ROW(reference_entropy, "out"),
      ROW(reference_custom, "function inverse_gradient? user out"),
      OWNED(reference),
      ROW(reference_evaluate, "reference x[size] size=4 value gradient?[size]"),
      ROW(reference_distance, "reference y[size] x[size] size=4 distance"),

      ROW(mirror_map_potential, "reference out"),
      ROW(mirror_map_logarithm, "out"),
      ROW(mirror_map_cayley, "out"),
      ROW(mirror_map_retraction, "out"),
      ROW(mirror_map_custom, "to_dual to_primal size=4 dual_size=4 user[size*dual_size] out"),
      OWNED(mirror_map),

      ROW(problem_create, "manifold out"),
      OWNED(problem),
      ROW(problem_get_manifold, "problem out"),
      ROW(problem_set_objective, "problem objective user[block]"),
      ROW(problem_set_batch_objective, "problem batch sample_count=5|0:index user[block]"),
      ROW(problem_set_hessian, "problem hessian? user[block]"),
      ROW(problem_set_preconditioner, "problem preconditioner? user[block]"),
      ROW(problem_set_riemannian_derivatives, "problem riemannian=1|0"),
      ROW(problem_add_term, BLOCK " term op?"),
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

      ROW(model_kohn_sham, "m=4 p=2 beta=1 out"),
      ROW(model_eigenspace, "a[n*n]:definite n=4 p=2 out"),
      ROW(model_procrustes, "a[m*n] b[m*p] m=5 n=4 p=2 out"),
      ROW(model_frechet_mean, "manifold points[size*count]:point" SIZE " count=3 weights?[count] out"),
      ROW(model_quadratic_sensing, "vectors[m*count] m=3 count=5 measurements[count] r=2 out"),
      ROW(model_poisson_completion, "rows=4 cols=3 rank=2" ENTRIES " out"),
      ROW(model_robust_completion, "rows=4 cols=3 rank=2" ENTRIES " out"),
      ROW(model_sparse_pca, "data[samples*n] samples=5 n=4 p=2 weight=0.1 out"),
      ROW(model_sparse_pca_covariance, "covariance[n*n]:definite n=4 p=2 weight=0.1 out"),
      ROW(model_gaussian_inference, "n=2 potential user[n] out"),
      ROW(model_subspace_tracking, "data[rows*cols*count] rows=4 cols=2 count=3 times?[count] rank=1 out"),
      ROW(model_optimistic_likelihood,
          "samples[n*count] n=2 count=5 mean[n] covariance[n*n]:definite mean_radius=0.5 covariance_radius=0.5 out"),
      ROW(model_cp_decomposition, "tensor[sizes] sizes[order]=3|2|2 order=3 rank=2 factors?[order]=0|-1|1 out"),
      ROW(model_robust_pca, "data[rows*cols] rows=4 cols=3 rank=1 threshold=0.1|0 out"),

      ROW(solver_create, "problem algorithm=lbfgs:algorithm out"),
      OWNED(solver),
      ROW(solver_set_real, "solver option=tolerance:option value=0.01|0.4"),
      ROW(solver_set_int, "solver option=keep_history:option value=2|1|0|-1:index"),
      ROW(solver_set_string, "solver option=line_search:option value=backtracking:choice"),
      ROW(solver_get_real, "solver option=tolerance:option value:any"),
      ROW(solver_get_int, "solver option=keep_history:option value"),
      ROW(solver_get_string, "solver option=line_search:option value"),
      ROW(solver_set_progress, "solver progress? user"),
      ROW(solver_set_log, "solver log? user?"),
      ROW(solver_start, "solver x?[size]:point" SIZE),
      ROW(solver_step, "solver stop_reason?"),
      ROW(solver_run, "solver stop_reason?"),
      ROW(solver_request_stop, "solver"),
      ROW(solver_get_point, "solver x[size]" SIZE),
      ROW(solver_get_array,
          "solver name=gradient|prox_point|multiplier values?[capacity] capacity=4|200:capacity count?"),
      ROW(solver_get_statistic, "solver name=cost:statistic value:any"),
      ROW(solver_get_history, "solver name=cost:statistic values?[capacity]:any capacity=3|200:capacity count?"),
      ROW(solver_get_iterate, "solver iteration=1|0:index x[size]" SIZE),
      ROW(solver_get_algorithm, "solver algorithm"),
      ROW(solver_get_stop_reason, "solver stop_reason"),
      ROW(solver_get_message, "solver message"),
      ROW(solver_get_report, "solver report"),
  };
  std::vector<Function> table;
  for (const Row& row : rows) table.emplace_back(row.entry, row.name, row.words);
  return table;
}

}  // namespace

const std::vector<Function>& functions() {
  static const std::vector<Function> table = make_table();
  return table;
}

const Function& function_named(const std::string& name) {
  for (const Function& function : functions()) {
    if (function.name == name) return function;
  }
  throw std::logic_error(name + " is not in the table");
}

}  // namespace arguments
