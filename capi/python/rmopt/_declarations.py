"""The C API, without the prefix `rmopt_`. A test holds these lines to the headers.

A parameter is a kind and, where that does not say it all, a name. `reals` is read and `buffer` is written. A function
returns a status, and a callback a code, unless an arrow says otherwise.
"""

CALLBACKS = """
release_fn(user) -> void;
block_update_fn(reals x, real lambda, buffer updated, user);
linear_surrogate_fn(reals x, buffer r, user);
schedule_fn(int sweep, out real lambda, user);
violation_fn(reals x, out real violation, user);
projection_fn(reals x, buffer nearest, user);
oracle_fn(reals x, reals gradient, buffer y, user);
geometry_fn(arrays inputs, buffer output, user);
allreduce_fn(buffer values, int count, user);
to_dual_fn(reals x, reals tangent, buffer dual_point, buffer dual_tangent, user);
to_primal_fn(reals x, reals dual_point, reals dual_step, buffer y, user);
operator_fn(reals input, buffer output, user);
objective_fn(reals x, out real cost, buffer gradient, user);
hessian_fn(reals x, reals direction, buffer product, user);
preconditioner_fn(reals x, reals tangent, buffer result, user);
batch_fn(reals x, ints samples, int count, out real cost, buffer gradient, user);
reference_fn(reals x, int size, out real value, buffer gradient, user);
reference_inverse_fn(reals dual, int size, buffer x, user);
progress_fn(solver, user);
log_fn(text line, user) -> void;
term_value_fn(reals y, int size, out real value, user);
term_prox_fn(reals y, int size, real step, buffer result, user);
"""

FUNCTIONS = """
version() -> text;
last_error() -> text;
status_name(code status) -> text;
kernel_set() -> text;

problem_set_block_objective(problem, int block, objective_fn, user);
problem_set_block_surrogate(problem, int block, text name);
problem_set_block_linear_surrogate(problem, int block, linear_surrogate_fn, user);
problem_set_block_update(problem, int block, block_update_fn, user);
problem_set_block_lambda(problem, int block, real lambda, real decay);
problem_set_block_schedule(problem, int block, schedule_fn, user);

algorithm_count(out int count);
algorithm_at(int index, out text name, out text help);
option_count(text algorithm, out int count);
option_at(text algorithm, int index, out text name, out code type, out text default_value, out text range,
    out text help);
statistic_count(text algorithm, out int count);
statistic_at(text algorithm, int index, out text name, out text help);

constraint_ball(reals center, int size, real radius, out constraint);
constraint_box(reals lower, reals upper, int size, out constraint);
constraint_simplex(real total, out constraint);
constraint_l1_ball(real radius, out constraint);
constraint_custom(violation_fn, projection_fn, oracle_fn, user, out constraint);
constraint_destroy(constraint) -> void;
constraint_keep_alive(constraint, key user, release_fn);
constraint_violation(constraint, manifold, reals x, int size, out real violation);
constraint_project(constraint, manifold, reals x, int size, buffer nearest);
constraint_linear_oracle(constraint, manifold, reals x, reals gradient, int size, buffer y);
problem_set_oracle(problem, int block, oracle_fn, user);

manifold_euclidean(int rows, int cols, out manifold);
manifold_sphere(int n, out manifold);
manifold_stiefel(int n, int p, out manifold);
manifold_grassmann(int n, int p, out manifold);
manifold_with_retraction(manifold, text name, out manifold);
manifold_destroy(manifold) -> void;
manifold_keep_alive(manifold, key user, release_fn);
manifold_name(manifold, out text name);
manifold_size(manifold, out int size);
manifold_dimension(manifold, out int dimension);
manifold_shape(manifold, out int rows, out int cols, out code is_complex);
manifold_block_count(manifold, out int count);
manifold_block_range(manifold, int block, out int offset, out int size);
manifold_block(manifold, int block, out manifold);
manifold_supports(manifold, text operation, out code answer);
manifold_inner(manifold, reals x, reals u, reals v, int size, out real product);
manifold_norm(manifold, reals x, reals v, int size, out real norm);
manifold_project(manifold, reals x, reals array, int size, buffer v);
manifold_retract(manifold, reals x, reals v, int size, buffer y);
manifold_inverse_retract(manifold, reals x, reals y, int size, buffer v);
manifold_exp(manifold, reals x, reals v, int size, buffer y);
manifold_log(manifold, reals x, reals y, int size, buffer v);
manifold_distance(manifold, reals x, reals y, int size, out real d);
manifold_transport(manifold, reals x, reals y, reals u, int size, buffer v);
manifold_gradient(manifold, reals x, reals euclidean_gradient, int size, buffer gradient);
manifold_hessian(manifold, reals x, reals euclidean_gradient, reals euclidean_product, reals v, int size,
    buffer product);
manifold_nearest_point(manifold, reals array, int size, buffer x);
manifold_infeasibility(manifold, reals array, int size, out real distance);
manifold_random_point(manifold, int seed, int size, buffer x);
manifold_random_tangent(manifold, reals x, int seed, int size, buffer v);

manifold_complex_euclidean(int rows, int cols, out manifold);
manifold_complex_sphere(int n, out manifold);
manifold_complex_stiefel(int n, int p, out manifold);
manifold_complex_grassmann(int n, int p, out manifold);
manifold_unit_phases(int n, out manifold);

manifold_product(manifolds factors, int count, out manifold);
manifold_power(manifold base, int count, out manifold);

manifold_custom(text name, int rows, int cols, int dimension, code properties, texts operations, geometry_fns callbacks,
    int count, user, out manifold);
manifold_check(manifold, reals x, int size, int seed, out code passed, out text verdict);

manifold_distributed_euclidean(int rows, int cols, int first_row, int local_rows, allreduce_fn, user, out manifold);
manifold_distributed_sphere(int n, int first_row, int local_rows, allreduce_fn, user, out manifold);
manifold_distributed_stiefel(int n, int p, int first_row, int local_rows, allreduce_fn, user, out manifold);
manifold_distributed_grassmann(int n, int p, int first_row, int local_rows, allreduce_fn, user, out manifold);

manifold_fixed_rank_dense(int rows, int cols, int rank, out manifold);
manifold_fixed_rank_factored(int rows, int cols, int rank, out manifold);
manifold_psd_fixed_rank(int n, int rank, out manifold);
manifold_full_rank(int rows, int cols, out manifold);

manifold_oblique(int n, int p, out manifold);
manifold_rotations(int n, out manifold);
manifold_rigid_motions(int n, out manifold);
manifold_generalised_stiefel(reals b, int n, int p, out manifold);

manifold_spd(int n, out manifold);
manifold_spd_bures_wasserstein(int n, out manifold);
manifold_symmetric(int n, out manifold);
manifold_positive_orthant(int rows, int cols, out manifold);
manifold_simplex(int n, out manifold);
manifold_hyperbolic(int n, out manifold);

mirror_map_potential(reference, out mirror_map);
mirror_map_logarithm(out mirror_map);
mirror_map_cayley(out mirror_map);
mirror_map_retraction(out mirror_map);
mirror_map_custom(to_dual_fn, to_primal_fn, int size, int dual_size, user, out mirror_map);
mirror_map_destroy(mirror_map) -> void;
mirror_map_keep_alive(mirror_map, key user, release_fn);
problem_set_mirror_map(problem, mirror_map);

model_gaussian_inference(int n, objective_fn potential, user, out problem);
model_subspace_tracking(reals data, int rows, int cols, int count, reals times, int rank, out problem);
model_optimistic_likelihood(reals samples, int n, int count, reals mean, reals covariance, real mean_radius,
    real covariance_radius, out problem);
model_cp_decomposition(reals tensor, ints sizes, int order, int rank, ints factors, out problem);
model_robust_pca(reals data, int rows, int cols, int rank, real threshold, out problem);

model_frechet_mean(manifold, reals points, int size, int count, reals weights, out problem);

model_procrustes(reals a, reals b, int m, int n, int p, out problem);

model_quadratic_sensing(reals vectors, int m, int count, reals measurements, int r, out problem);
model_poisson_completion(int rows, int cols, int rank, ints row_indices, ints col_indices, reals counts, int count,
    out problem);
model_sparse_pca(reals data, int samples, int n, int p, real weight, out problem);
model_sparse_pca_covariance(reals covariance, int n, int p, real weight, out problem);

model_robust_completion(int rows, int cols, int rank, ints row_indices, ints col_indices, reals values, int count,
    out problem);

model_kohn_sham(int m, int p, real beta, out problem);
model_eigenspace(reals a, int n, int p, out problem);

operator_identity(out operator);
operator_dense(reals a, int rows, int cols, out operator);
operator_sparse_triplets(ints row_indices, ints col_indices, reals values, int count, int rows, int cols, out operator);
operator_sparse_rows(ints row_starts, ints col_indices, reals values, int count, int rows, int cols, out operator);
operator_selection(ints indices, int count, out operator);
operator_left_multiply(reals b, int rows, int cols, out operator);
operator_complex_left_multiply(reals b, int rows, int cols, out operator);
operator_custom(operator_fn apply, operator_fn adjoint, int rows, int cols, real norm, user, out operator);
operator_destroy(operator) -> void;
operator_keep_alive(operator, key user, release_fn);
operator_output_size(operator, int size, out int output_size);
operator_apply(operator, reals x, int size, buffer y, int output_size);
operator_apply_adjoint(operator, reals y, int output_size, buffer x, int size);
operator_norm(operator, int size, out real norm);
operator_check_adjoint(operator, int size, int seed, out code passed, out real error);

problem_create(manifold, out problem);
problem_destroy(problem) -> void;
problem_keep_alive(problem, key user, release_fn);
problem_get_manifold(problem, out manifold);
problem_set_objective(problem, objective_fn, user);
problem_set_batch_objective(problem, batch_fn, int sample_count, user);
problem_set_hessian(problem, hessian_fn, user);
problem_set_preconditioner(problem, preconditioner_fn, user);
problem_set_riemannian_derivatives(problem, code riemannian);
problem_add_term(problem, int block, term, operator);
problem_set_constraint(problem, int block, constraint);
problem_set_reference(problem, reference);
problem_evaluate(problem, reals x, int size, out real cost, buffer gradient);
problem_check_gradient(problem, reals x, int size, int seed, out code passed, out real slope, out text verdict);
problem_check_hessian(problem, reals x, int size, int seed, out code passed, out real slope, out text verdict);

reference_quadratic(out reference);
reference_quartic(out reference);
reference_power(real r, out reference);
reference_log_barrier(ints entries, int count, real quadratic_weight, out reference);
reference_entropy(out reference);
reference_custom(reference_fn function, reference_inverse_fn inverse_gradient, user, out reference);
reference_destroy(reference) -> void;
reference_keep_alive(reference, key user, release_fn);
reference_evaluate(reference, reals x, int size, out real value, buffer gradient);
reference_distance(reference, reals y, reals x, int size, out real distance);

stop_reason_name(code stop_reason) -> text;
solver_create(problem, text algorithm, out solver);
solver_destroy(solver) -> void;
solver_keep_alive(solver, key user, release_fn);
solver_set_real(solver, text option, real value);
solver_set_int(solver, text option, int value);
solver_set_string(solver, text option, text value);
solver_get_real(solver, text option, out real value);
solver_get_int(solver, text option, out int value);
solver_get_string(solver, text option, out text value);
solver_set_progress(solver, progress_fn, user);
solver_set_log(solver, log_fn, user);
solver_start(solver, reals x, int size);
solver_step(solver, out code stop_reason);
solver_run(solver, out code stop_reason);
solver_request_stop(solver);
solver_get_point(solver, buffer x, int size);
solver_get_array(solver, text name, buffer values, int capacity, out int count);
solver_get_statistic(solver, text name, out real value);
solver_get_history(solver, text name, buffer values, int capacity, out int count);
solver_get_iterate(solver, int iteration, buffer x, int size);
solver_get_algorithm(solver, out text algorithm);
solver_get_stop_reason(solver, out code stop_reason);
solver_get_message(solver, out text message);
solver_get_report(solver, out text report);

term_l1(real weight, out term);
term_weighted_l1(reals weights, int count, out term);
term_l2(real weight, out term);
term_linf(real weight, out term);
term_group_rows(real weight, int rows, int cols, out term);
term_group_columns(real weight, int rows, int cols, out term);
term_nuclear(real weight, int rows, int cols, out term);
term_huber(real weight, real width, out term);
term_elastic_net(real l1_weight, real l2_weight, out term);
term_mcp(real weight, real gamma, out term);
term_scad(real weight, real a, out term);
term_box(reals lower, reals upper, int size, out term);
term_shifted(term, reals shift, int size, out term);
term_scaled(term, real factor, out term);
term_custom(term_value_fn, term_prox_fn, real weak_convexity, user, out term);
term_destroy(term) -> void;
term_keep_alive(term, key user, release_fn);
term_value(term, reals y, int size, code is_complex, out real value);
term_prox(term, reals y, int size, code is_complex, real step, buffer result);
term_weak_convexity(term, out real rho);
"""
