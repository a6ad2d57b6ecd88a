"""The C API, without the prefixes `rmopt_` and `RMOPT_`.

Generated from the C headers by capi/bindings/generate.py; do not edit.

A parameter is a kind and a name. `out` marks a pointer to one result, and `[]` an array.
"""

OK = 0
INVALID_ARGUMENT = 1
UNKNOWN_NAME = 2
UNSUPPORTED = 3
INVALID_STATE = 4
NOT_ON_MANIFOLD = 5
CALLBACK_FAILED = 6
NUMERICAL_FAILURE = 7
OUT_OF_MEMORY = 8
INTERNAL_ERROR = 9
CONTINUE = 0
UNDEFINED = 1
STOP = 2
WHOLE_POINT = -1
OPTION_REAL = 0
OPTION_INT = 1
OPTION_STRING = 2
MANIFOLD_COMPLEX = 1
MANIFOLD_QUOTIENT = 2
MANIFOLD_COMPACT = 4
MANIFOLD_SECOND_ORDER = 8
MANIFOLD_ORTHONORMAL_COLUMNS = 16
FACTOR_EUCLIDEAN = 0
FACTOR_STIEFEL = -1
FACTOR_NONNEGATIVE = -3
RUNNING = 0
CONVERGED = 1
MAX_ITERATIONS = 2
MAX_EVALUATIONS = 3
MAX_SECONDS = 4
STALLED = 5
SMALL_CHANGE = 6
USER_STOP = 7
FAILED = 8
UNBOUNDED = 9
INFEASIBLE = 10

CALLBACKS = """
release_fn(user user) -> void;

block_update_fn(real[] x, real lambda, real[] updated, user user) -> code;
linear_surrogate_fn(real[] x, real[] r, user user) -> code;
schedule_fn(int sweep, out real lambda, user user) -> code;

violation_fn(real[] x, out real violation, user user) -> code;
projection_fn(real[] x, real[] nearest, user user) -> code;
oracle_fn(real[] x, real[] gradient, real[] y, user user) -> code;

geometry_fn(address[] inputs, real[] output, user user) -> code;

allreduce_fn(real[] values, int count, user user) -> code;

map_fn(real[] x, real[] values, user user) -> code;
jacobian_fn(real[] x, real[] entries, user user) -> code;
jacobian_product_fn(real[] x, real[] input, real[] output, user user) -> code;

to_dual_fn(real[] x, real[] tangent, real[] dual_point, real[] dual_tangent, user user) -> code;
to_primal_fn(real[] x, real[] dual_point, real[] dual_step, real[] y, user user) -> code;

operator_fn(real[] input, real[] output, user user) -> code;

objective_fn(real[] x, out real cost, real[] gradient, user user) -> code;
hessian_fn(real[] x, real[] direction, real[] product, user user) -> code;
preconditioner_fn(real[] x, real[] tangent, real[] result, user user) -> code;
batch_fn(real[] x, int[] samples, int count, out real cost, real[] gradient, user user) -> code;

reference_fn(real[] x, int size, out real value, real[] gradient, user user) -> code;
reference_inverse_fn(real[] dual, int size, real[] x, user user) -> code;

progress_fn(handle solver, user user) -> code;
log_fn(text line, user user) -> void;

term_value_fn(real[] y, int size, out real value, user user) -> code;
term_prox_fn(real[] y, int size, real step, real[] result, user user) -> code;
"""

FUNCTIONS = """
version() -> text;
last_error() -> text;
status_name(code status) -> text;
kernel_set() -> text;

problem_set_block_objective(handle problem, int block, callback objective, user user) -> status;
problem_set_block_surrogate(handle problem, int block, text name) -> status;
problem_set_block_linear_surrogate(handle problem, int block, callback surrogate, user user) -> status;
problem_set_block_update(handle problem, int block, callback update, user user) -> status;
problem_set_block_lambda(handle problem, int block, real lambda, real decay) -> status;
problem_set_block_schedule(handle problem, int block, callback schedule, user user) -> status;

algorithm_count(out int count) -> status;
algorithm_at(int index, out text name, out text help) -> status;
option_count(text algorithm, out int count) -> status;
option_at(text algorithm, int index, out text name, out code type, out text default_value, out text range, out text
    help) -> status;
statistic_count(text algorithm, out int count) -> status;
statistic_at(text algorithm, int index, out text name, out text help) -> status;

constraint_ball(real[] center, int size, real radius, out handle out) -> status;
constraint_box(real[] lower, real[] upper, int size, out handle out) -> status;
constraint_simplex(real total, out handle out) -> status;
constraint_l1_ball(real radius, out handle out) -> status;
constraint_custom(callback violation, callback projection, callback oracle, user user, out handle out) -> status;
constraint_destroy(handle constraint) -> void;
constraint_keep_alive(handle constraint, user user, callback release) -> status;
constraint_violation(handle constraint, handle manifold, real[] x, int size, out real violation) -> status;
constraint_project(handle constraint, handle manifold, real[] x, int size, real[] nearest) -> status;
constraint_linear_oracle(handle constraint, handle manifold, real[] x, real[] gradient, int size, real[] y) -> status;
problem_set_oracle(handle problem, int block, callback oracle, user user) -> status;

problem_set_differences(handle problem, code differences) -> status;
problem_least_eigenvalue(handle problem, real[] x, int size, int seed, real[] eigenvalue, real[] direction) -> status;

term_distance(handle manifold, real[] points, int size, int count, real[] weights, int power, out handle out) -> status;
term_factor_distance(handle manifold, real[] point, int size, int count, real[] weights, int power, out handle out) ->
    status;
term_pair_distance(handle manifold, int[] first, int[] second, int count, real[] weights, int power, out handle out) ->
    status;
model_geodesic_median(handle manifold, real[] points, int size, int count, real[] weights, out handle out) -> status;
model_total_variation(handle manifold, real[] data, int size, int[] sizes, int order, real[] weights, real
    variation_weight, int power, out handle out) -> status;

problem_add_residuals(handle problem, int block, handle map, text loss, real scale, int group_size) -> status;
problem_covariance(handle problem, real[] x, int size, int[] indices, int count, code estimate_variance, real[]
    covariance) -> status;

manifold_with_retraction(handle manifold, text name, out handle out) -> status;
manifold_destroy(handle manifold) -> void;
manifold_keep_alive(handle manifold, user user, callback release) -> status;
manifold_name(handle manifold, out text name) -> status;
manifold_size(handle manifold, out int size) -> status;
manifold_dimension(handle manifold, out int dimension) -> status;
manifold_shape(handle manifold, out int rows, out int cols, out code is_complex) -> status;
manifold_block_count(handle manifold, out int count) -> status;
manifold_block_range(handle manifold, int block, out int offset, out int size) -> status;
manifold_block(handle manifold, int block, out handle out) -> status;
manifold_supports(handle manifold, text operation, out code answer) -> status;
manifold_inner(handle manifold, real[] x, real[] u, real[] v, int size, out real product) -> status;
manifold_norm(handle manifold, real[] x, real[] v, int size, out real norm) -> status;
manifold_project(handle manifold, real[] x, real[] array, int size, real[] v) -> status;
manifold_retract(handle manifold, real[] x, real[] v, int size, real[] y) -> status;
manifold_inverse_retract(handle manifold, real[] x, real[] y, int size, real[] v) -> status;
manifold_exp(handle manifold, real[] x, real[] v, int size, real[] y) -> status;
manifold_log(handle manifold, real[] x, real[] y, int size, real[] v) -> status;
manifold_distance(handle manifold, real[] x, real[] y, int size, out real d) -> status;
manifold_transport(handle manifold, real[] x, real[] y, real[] u, int size, real[] v) -> status;
manifold_gradient(handle manifold, real[] x, real[] euclidean_gradient, int size, real[] gradient) -> status;
manifold_hessian(handle manifold, real[] x, real[] euclidean_gradient, real[] euclidean_product, real[] v, int size,
    real[] product) -> status;
manifold_nearest_point(handle manifold, real[] array, int size, real[] x) -> status;
manifold_infeasibility(handle manifold, real[] array, int size, out real distance) -> status;
manifold_random_point(handle manifold, int seed, int size, real[] x) -> status;
manifold_random_tangent(handle manifold, real[] x, int seed, int size, real[] v) -> status;

manifold_product(handle[] factors, int count, out handle out) -> status;
manifold_power(handle base, int count, out handle out) -> status;

manifold_custom(text name, int rows, int cols, int dimension, code properties, text[] operations, callback[] callbacks,
    int count, user user, out handle out) -> status;
manifold_check(handle manifold, real[] x, int size, int seed, out code passed, out text verdict) -> status;

manifold_distributed_euclidean(int rows, int cols, int first_row, int local_rows, callback allreduce, user user, out
    handle out) -> status;
manifold_distributed_sphere(int n, int first_row, int local_rows, callback allreduce, user user, out handle out) ->
    status;
manifold_distributed_stiefel(int n, int p, int first_row, int local_rows, callback allreduce, user user, out handle out)
    -> status;
manifold_distributed_grassmann(int n, int p, int first_row, int local_rows, callback allreduce, user user, out handle
    out) -> status;

manifold_euclidean(int rows, int cols, out handle out) -> status;
manifold_complex_euclidean(int rows, int cols, out handle out) -> status;
manifold_symmetric(int n, out handle out) -> status;
manifold_skew_symmetric(int n, out handle out) -> status;
manifold_affine_subspace(real[] a, real[] b, int rows, int cols, out handle out) -> status;

manifold_fixed_rank_dense(int rows, int cols, int rank, out handle out) -> status;
manifold_fixed_rank_factored(int rows, int cols, int rank, out handle out) -> status;
manifold_psd_fixed_rank(int n, int rank, out handle out) -> status;
manifold_complex_psd_fixed_rank(int n, int rank, out handle out) -> status;
manifold_full_rank(int rows, int cols, out handle out) -> status;
manifold_tucker(int[] sizes, int[] ranks, int order, out handle out) -> status;
manifold_tensor_train(int[] sizes, int[] ranks, int order, out handle out) -> status;

manifold_sphere(int n, out handle out) -> status;
manifold_stiefel(int n, int p, out handle out) -> status;
manifold_grassmann(int n, int p, out handle out) -> status;
manifold_oblique(int n, int p, out handle out) -> status;
manifold_rotations(int n, out handle out) -> status;
manifold_rigid_motions(int n, out handle out) -> status;
manifold_generalised_stiefel(real[] b, int n, int p, out handle out) -> status;
manifold_generalised_grassmann(real[] b, int n, int p, out handle out) -> status;
manifold_generalised_stiefel_operator(handle b, int n, int p, out handle out) -> status;
manifold_generalised_grassmann_operator(handle b, int n, int p, out handle out) -> status;
manifold_symplectic_stiefel(int n, int p, out handle out) -> status;
manifold_essential(out handle out) -> status;
manifold_complex_sphere(int n, out handle out) -> status;
manifold_complex_stiefel(int n, int p, out handle out) -> status;
manifold_complex_grassmann(int n, int p, out handle out) -> status;
manifold_complex_oblique(int n, int p, out handle out) -> status;
manifold_unit_phases(int n, out handle out) -> status;

manifold_spd(int n, out handle out) -> status;
manifold_hpd(int n, out handle out) -> status;
manifold_spd_bures_wasserstein(int n, out handle out) -> status;
manifold_positive_orthant(int rows, int cols, out handle out) -> status;
manifold_simplex(int n, out handle out) -> status;
manifold_doubly_stochastic(int n, out handle out) -> status;
manifold_couplings(real[] row_sums, real[] col_sums, int rows, int cols, out handle out) -> status;
manifold_hyperbolic(int n, out handle out) -> status;
manifold_poincare_ball(int n, out handle out) -> status;

map_dense(callback map, callback jacobian, int rows, int cols, user user, out handle out) -> status;
map_sparse(callback map, callback jacobian, int[] row_indices, int[] col_indices, int count, int rows, int cols, user
    user, out handle out) -> status;
map_matrix_free(callback map, callback product, callback adjoint_product, int rows, int cols, user user, out handle out)
    -> status;
map_destroy(handle map) -> void;
map_keep_alive(handle map, user user, callback release) -> status;
map_check_jacobian(handle map, handle manifold, real[] x, int size, int seed, out code passed, out real slope, out text
    verdict) -> status;

mirror_map_potential(handle reference, out handle out) -> status;
mirror_map_logarithm(out handle out) -> status;
mirror_map_cayley(out handle out) -> status;
mirror_map_retraction(out handle out) -> status;
mirror_map_custom(callback to_dual, callback to_primal, int size, int dual_size, user user, out handle out) -> status;
mirror_map_destroy(handle map) -> void;
mirror_map_keep_alive(handle map, user user, callback release) -> status;
problem_set_mirror_map(handle problem, handle map) -> status;

model_gaussian_inference(int n, callback potential, user user, out handle out) -> status;
model_gaussian_inference_with_nodes(int n, int node_count, callback potential, user user, out handle out) -> status;
model_subspace_tracking(real[] data, int rows, int cols, int count, real[] times, int rank, out handle out) -> status;
model_optimistic_likelihood(real[] samples, int n, int count, real[] mean, real[] covariance, real mean_radius, real
    covariance_radius, out handle out) -> status;
model_cp_decomposition(real[] tensor, int[] sizes, int order, int rank, int[] factors, out handle out) -> status;
model_cp_decomposition_with_mask(real[] tensor, real[] mask, int[] sizes, int order, int rank, int[] factors, out handle
    out) -> status;
model_robust_pca(real[] data, int rows, int cols, int rank, real threshold, out handle out) -> status;

model_frechet_mean(handle manifold, real[] points, int size, int count, real[] weights, out handle out) -> status;

model_nonnegative_factorisation(real[] data, int rows, int cols, int rank, out handle out) -> status;

model_pose_graph(int[] from_indices, int[] to_indices, real[] measurements, int count, int d, real[] rotation_weights,
    real[] translation_weights, text loss, real scale, out handle out) -> status;

model_procrustes(real[] a, real[] b, int m, int n, int p, out handle out) -> status;

model_quadratic_sensing(real[] vectors, int m, int count, real[] measurements, int r, out handle out) -> status;
model_poisson_completion(int rows, int cols, int rank, int[] row_indices, int[] col_indices, real[] counts, int count,
    out handle out) -> status;
model_poisson_completion_with_prior(int rows, int cols, int rank, int[] row_indices, int[] col_indices, real[] counts,
    int count, real prior_counts, out handle out) -> status;
model_sparse_pca(real[] data, int samples, int n, int p, real weight, out handle out) -> status;
model_sparse_pca_covariance(real[] covariance, int n, int p, real weight, out handle out) -> status;

model_robust_completion(int rows, int cols, int rank, int[] row_indices, int[] col_indices, real[] values, int count,
    out handle out) -> status;

model_kohn_sham(int m, int p, real beta, out handle out) -> status;
model_eigenspace(real[] a, int n, int p, out handle out) -> status;

operator_identity(out handle out) -> status;
operator_dense(real[] a, int rows, int cols, out handle out) -> status;
operator_sparse_triplets(int[] row_indices, int[] col_indices, real[] values, int count, int rows, int cols, out handle
    out) -> status;
operator_sparse_rows(int[] row_starts, int[] col_indices, real[] values, int count, int rows, int cols, out handle out)
    -> status;
operator_selection(int[] indices, int count, out handle out) -> status;
operator_left_multiply(real[] b, int rows, int cols, out handle out) -> status;
operator_complex_left_multiply(real[] b, int rows, int cols, out handle out) -> status;
operator_custom(callback apply, callback adjoint, int rows, int cols, real norm, user user, out handle out) -> status;
operator_destroy(handle op) -> void;
operator_keep_alive(handle op, user user, callback release) -> status;
operator_output_size(handle op, int size, out int output_size) -> status;
operator_apply(handle op, real[] x, int size, real[] y, int output_size) -> status;
operator_apply_adjoint(handle op, real[] y, int output_size, real[] x, int size) -> status;
operator_norm(handle op, int size, out real norm) -> status;
operator_check_adjoint(handle op, int size, int seed, out code passed, out real error) -> status;

problem_create(handle manifold, out handle out) -> status;
problem_destroy(handle problem) -> void;
problem_keep_alive(handle problem, user user, callback release) -> status;
problem_get_manifold(handle problem, out handle out) -> status;
problem_set_objective(handle problem, callback objective, user user) -> status;
problem_set_batch_objective(handle problem, callback batch, int sample_count, user user) -> status;
problem_set_hessian(handle problem, callback hessian, user user) -> status;
problem_set_preconditioner(handle problem, callback preconditioner, user user) -> status;
problem_set_riemannian_derivatives(handle problem, code riemannian) -> status;
problem_add_term(handle problem, int block, handle term, handle op) -> status;
problem_add_mapped_term(handle problem, int block, handle term, handle map) -> status;
problem_set_constraint(handle problem, int block, handle constraint) -> status;
problem_set_reference(handle problem, handle reference) -> status;
problem_evaluate(handle problem, real[] x, int size, out real cost, real[] gradient) -> status;
problem_check_gradient(handle problem, real[] x, int size, int seed, out code passed, out real slope, out text verdict)
    -> status;
problem_check_hessian(handle problem, real[] x, int size, int seed, out code passed, out real slope, out text verdict)
    -> status;

reference_quadratic(out handle out) -> status;
reference_quartic(out handle out) -> status;
reference_power(real r, out handle out) -> status;
reference_log_barrier(int[] entries, int count, real quadratic_weight, out handle out) -> status;
reference_entropy(out handle out) -> status;
reference_custom(callback function, callback inverse_gradient, user user, out handle out) -> status;
reference_destroy(handle reference) -> void;
reference_keep_alive(handle reference, user user, callback release) -> status;
reference_evaluate(handle reference, real[] x, int size, out real value, real[] gradient) -> status;
reference_distance(handle reference, real[] y, real[] x, int size, out real distance) -> status;

stop_reason_name(code stop_reason) -> text;
solver_create(handle problem, text algorithm, out handle out) -> status;
solver_destroy(handle solver) -> void;
solver_keep_alive(handle solver, user user, callback release) -> status;
solver_set_real(handle solver, text option, real value) -> status;
solver_set_int(handle solver, text option, int value) -> status;
solver_set_string(handle solver, text option, text value) -> status;
solver_get_real(handle solver, text option, out real value) -> status;
solver_get_int(handle solver, text option, out int value) -> status;
solver_get_string(handle solver, text option, out text value) -> status;
solver_set_progress(handle solver, callback progress, user user) -> status;
solver_set_log(handle solver, callback log, user user) -> status;
solver_start(handle solver, real[] x, int size) -> status;
solver_step(handle solver, out code stop_reason) -> status;
solver_run(handle solver, out code stop_reason) -> status;
solver_request_stop(handle solver) -> status;
solver_get_point(handle solver, real[] x, int size) -> status;
solver_get_array(handle solver, text name, real[] values, int capacity, out int count) -> status;
solver_get_statistic(handle solver, text name, out real value) -> status;
solver_get_history(handle solver, text name, real[] values, int capacity, out int count) -> status;
solver_get_iterate(handle solver, int iteration, real[] x, int size) -> status;
solver_get_algorithm(handle solver, out text algorithm) -> status;
solver_get_stop_reason(handle solver, out code stop_reason) -> status;
solver_get_message(handle solver, out text message) -> status;
solver_get_report(handle solver, out text report) -> status;

term_l1(real weight, out handle out) -> status;
term_weighted_l1(real[] weights, int count, out handle out) -> status;
term_l2(real weight, out handle out) -> status;
term_linf(real weight, out handle out) -> status;
term_group_rows(real weight, int rows, int cols, out handle out) -> status;
term_group_columns(real weight, int rows, int cols, out handle out) -> status;
term_nuclear(real weight, int rows, int cols, out handle out) -> status;
term_huber(real weight, real width, out handle out) -> status;
term_elastic_net(real l1_weight, real l2_weight, out handle out) -> status;
term_mcp(real weight, real gamma, out handle out) -> status;
term_scad(real weight, real a, out handle out) -> status;
term_box(real[] lower, real[] upper, int size, out handle out) -> status;
term_shifted(handle term, real[] shift, int size, out handle out) -> status;
term_scaled(handle term, real factor, out handle out) -> status;
term_custom(callback value, callback prox, real weak_convexity, user user, out handle out) -> status;
term_destroy(handle term) -> void;
term_keep_alive(handle term, user user, callback release) -> status;
term_value(handle term, real[] y, int size, code is_complex, out real value) -> status;
term_prox(handle term, real[] y, int size, code is_complex, real step, real[] result) -> status;
term_weak_convexity(handle term, out real rho) -> status;
"""
