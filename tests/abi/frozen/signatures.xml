<abi-corpus version='2.1'>
  <elf-function-symbols>
    <elf-symbol name='rmopt_algorithm_at' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='rmopt_algorithm_count' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='rmopt_constraint_ball' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='rmopt_constraint_box' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='rmopt_constraint_custom' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='rmopt_constraint_destroy' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='rmopt_constraint_keep_alive' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='rmopt_constraint_l1_ball' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='rmopt_constraint_linear_oracle' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='rmopt_constraint_project' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='rmopt_constraint_simplex' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='rmopt_constraint_violation' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='rmopt_kernel_set' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='rmopt_last_error' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='rmopt_manifold_affine_subspace' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='rmopt_manifold_block' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='rmopt_manifold_block_count' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='rmopt_manifold_block_range' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='rmopt_manifold_check' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='rmopt_manifold_complex_euclidean' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='rmopt_manifold_complex_grassmann' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='rmopt_manifold_complex_oblique' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='rmopt_manifold_complex_psd_fixed_rank' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='rmopt_manifold_complex_sphere' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='rmopt_manifold_complex_stiefel' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='rmopt_manifold_couplings' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='rmopt_manifold_custom' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='rmopt_manifold_destroy' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='rmopt_manifold_dimension' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='rmopt_manifold_distance' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='rmopt_manifold_distributed_euclidean' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='rmopt_manifold_distributed_grassmann' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='rmopt_manifold_distributed_sphere' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='rmopt_manifold_distributed_stiefel' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='rmopt_manifold_doubly_stochastic' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='rmopt_manifold_essential' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='rmopt_manifold_euclidean' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='rmopt_manifold_exp' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='rmopt_manifold_fixed_rank_dense' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='rmopt_manifold_fixed_rank_factored' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='rmopt_manifold_full_rank' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='rmopt_manifold_generalised_grassmann' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='rmopt_manifold_generalised_grassmann_operator' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='rmopt_manifold_generalised_stiefel' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='rmopt_manifold_generalised_stiefel_operator' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='rmopt_manifold_gradient' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='rmopt_manifold_grassmann' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='rmopt_manifold_hessian' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='rmopt_manifold_hpd' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='rmopt_manifold_hyperbolic' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='rmopt_manifold_infeasibility' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='rmopt_manifold_inner' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='rmopt_manifold_inverse_retract' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='rmopt_manifold_keep_alive' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='rmopt_manifold_log' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='rmopt_manifold_name' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='rmopt_manifold_nearest_point' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='rmopt_manifold_norm' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='rmopt_manifold_oblique' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='rmopt_manifold_poincare_ball' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='rmopt_manifold_positive_orthant' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='rmopt_manifold_power' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='rmopt_manifold_product' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='rmopt_manifold_project' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='rmopt_manifold_psd_fixed_rank' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='rmopt_manifold_random_point' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='rmopt_manifold_random_tangent' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='rmopt_manifold_retract' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='rmopt_manifold_rigid_motions' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='rmopt_manifold_rotations' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='rmopt_manifold_shape' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='rmopt_manifold_simplex' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='rmopt_manifold_size' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='rmopt_manifold_skew_symmetric' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='rmopt_manifold_spd' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='rmopt_manifold_spd_bures_wasserstein' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='rmopt_manifold_sphere' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='rmopt_manifold_stiefel' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='rmopt_manifold_supports' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='rmopt_manifold_symmetric' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='rmopt_manifold_symplectic_stiefel' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='rmopt_manifold_tensor_train' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='rmopt_manifold_transport' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='rmopt_manifold_tucker' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='rmopt_manifold_unit_phases' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='rmopt_manifold_with_retraction' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='rmopt_map_check_jacobian' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='rmopt_map_dense' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='rmopt_map_destroy' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='rmopt_map_keep_alive' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='rmopt_map_matrix_free' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='rmopt_map_sparse' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='rmopt_mirror_map_cayley' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='rmopt_mirror_map_custom' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='rmopt_mirror_map_destroy' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='rmopt_mirror_map_keep_alive' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='rmopt_mirror_map_logarithm' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='rmopt_mirror_map_potential' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='rmopt_mirror_map_retraction' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='rmopt_model_cp_decomposition' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='rmopt_model_cp_decomposition_with_mask' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='rmopt_model_eigenspace' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='rmopt_model_frechet_mean' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='rmopt_model_gaussian_inference' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='rmopt_model_gaussian_inference_with_nodes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='rmopt_model_geodesic_median' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='rmopt_model_kohn_sham' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='rmopt_model_nonnegative_factorisation' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='rmopt_model_optimistic_likelihood' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='rmopt_model_poisson_completion' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='rmopt_model_poisson_completion_with_prior' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='rmopt_model_pose_graph' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='rmopt_model_procrustes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='rmopt_model_quadratic_sensing' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='rmopt_model_robust_completion' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='rmopt_model_robust_pca' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='rmopt_model_sparse_pca' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='rmopt_model_sparse_pca_covariance' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='rmopt_model_subspace_tracking' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='rmopt_model_total_variation' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='rmopt_operator_apply' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='rmopt_operator_apply_adjoint' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='rmopt_operator_check_adjoint' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='rmopt_operator_complex_left_multiply' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='rmopt_operator_custom' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='rmopt_operator_dense' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='rmopt_operator_destroy' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='rmopt_operator_identity' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='rmopt_operator_keep_alive' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='rmopt_operator_left_multiply' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='rmopt_operator_norm' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='rmopt_operator_output_size' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='rmopt_operator_selection' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='rmopt_operator_sparse_rows' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='rmopt_operator_sparse_triplets' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='rmopt_option_at' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='rmopt_option_count' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='rmopt_problem_add_mapped_term' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='rmopt_problem_add_residuals' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='rmopt_problem_add_term' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='rmopt_problem_check_gradient' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='rmopt_problem_check_hessian' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='rmopt_problem_covariance' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='rmopt_problem_create' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='rmopt_problem_destroy' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='rmopt_problem_evaluate' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='rmopt_problem_get_manifold' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='rmopt_problem_keep_alive' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='rmopt_problem_least_eigenvalue' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='rmopt_problem_set_batch_objective' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='rmopt_problem_set_block_lambda' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='rmopt_problem_set_block_linear_surrogate' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='rmopt_problem_set_block_objective' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='rmopt_problem_set_block_schedule' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='rmopt_problem_set_block_surrogate' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='rmopt_problem_set_block_update' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='rmopt_problem_set_constraint' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='rmopt_problem_set_differences' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='rmopt_problem_set_hessian' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='rmopt_problem_set_mirror_map' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='rmopt_problem_set_objective' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='rmopt_problem_set_oracle' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='rmopt_problem_set_preconditioner' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='rmopt_problem_set_reference' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='rmopt_problem_set_riemannian_derivatives' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='rmopt_reference_custom' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='rmopt_reference_destroy' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='rmopt_reference_distance' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='rmopt_reference_entropy' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='rmopt_reference_evaluate' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='rmopt_reference_keep_alive' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='rmopt_reference_log_barrier' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='rmopt_reference_power' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='rmopt_reference_quadratic' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='rmopt_reference_quartic' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='rmopt_solver_create' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='rmopt_solver_destroy' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='rmopt_solver_get_algorithm' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='rmopt_solver_get_array' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='rmopt_solver_get_history' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='rmopt_solver_get_int' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='rmopt_solver_get_iterate' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='rmopt_solver_get_message' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='rmopt_solver_get_point' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='rmopt_solver_get_real' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='rmopt_solver_get_report' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='rmopt_solver_get_statistic' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='rmopt_solver_get_stop_reason' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='rmopt_solver_get_string' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='rmopt_solver_keep_alive' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='rmopt_solver_request_stop' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='rmopt_solver_run' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='rmopt_solver_set_int' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='rmopt_solver_set_log' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='rmopt_solver_set_progress' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='rmopt_solver_set_real' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='rmopt_solver_set_string' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='rmopt_solver_start' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='rmopt_solver_step' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='rmopt_statistic_at' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='rmopt_statistic_count' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='rmopt_status_name' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='rmopt_stop_reason_name' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='rmopt_term_box' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='rmopt_term_custom' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='rmopt_term_destroy' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='rmopt_term_distance' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='rmopt_term_elastic_net' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='rmopt_term_factor_distance' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='rmopt_term_group_columns' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='rmopt_term_group_rows' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='rmopt_term_huber' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='rmopt_term_keep_alive' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='rmopt_term_l1' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='rmopt_term_l2' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='rmopt_term_linf' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='rmopt_term_mcp' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='rmopt_term_nuclear' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='rmopt_term_pair_distance' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='rmopt_term_prox' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='rmopt_term_scad' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='rmopt_term_scaled' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='rmopt_term_shifted' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='rmopt_term_value' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='rmopt_term_weak_convexity' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='rmopt_term_weighted_l1' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='rmopt_version' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
  </elf-function-symbols>
  <abi-instr address-size='64' path='api.c' language='LANG_C11'>
    <type-decl name='char' size-in-bits='8' id='a84c031d'/>
    <type-decl name='double' size-in-bits='64' id='a0eb0f08'/>
    <type-decl name='int' size-in-bits='32' id='95e97e5e'/>
    <type-decl name='long int' size-in-bits='64' id='95e97e5f'/>
    <typedef-decl name='__int32_t' type-id='95e97e5e' id='33f57a65'/>
    <typedef-decl name='__int64_t' type-id='95e97e5f' id='0c9942d2'/>
    <typedef-decl name='int32_t' type-id='33f57a65' id='3ff5601b'/>
    <typedef-decl name='int64_t' type-id='0c9942d2' id='9da381c4'/>
    <typedef-decl name='rmopt_allreduce_fn' type-id='7fedaa37' id='b17bdf6d'/>
    <typedef-decl name='rmopt_batch_fn' type-id='1cc16b6d' id='5bf3a22e'/>
    <typedef-decl name='rmopt_block_update_fn' type-id='eba62209' id='1b7a4059'/>
    <typedef-decl name='rmopt_constraint' type-id='51eb5661' id='6a7f1944'/>
    <typedef-decl name='rmopt_geometry_fn' type-id='e9b88dd7' id='4dbc530c'/>
    <typedef-decl name='rmopt_hessian_fn' type-id='9d391532' id='80cfd6eb'/>
    <typedef-decl name='rmopt_jacobian_fn' type-id='25090238' id='b31ea787'/>
    <typedef-decl name='rmopt_jacobian_product_fn' type-id='9d391532' id='ac8931db'/>
    <typedef-decl name='rmopt_linear_surrogate_fn' type-id='25090238' id='3c830660'/>
    <typedef-decl name='rmopt_log_fn' type-id='f30b7aa7' id='1af28d74'/>
    <typedef-decl name='rmopt_manifold' type-id='21fb653a' id='bcea8a57'/>
    <typedef-decl name='rmopt_map' type-id='929cd23c' id='1b7b13af'/>
    <typedef-decl name='rmopt_map_fn' type-id='25090238' id='b35fdf84'/>
    <typedef-decl name='rmopt_mirror_map' type-id='8d0617e8' id='18f82825'/>
    <typedef-decl name='rmopt_objective_fn' type-id='8708ff99' id='df5ea57f'/>
    <typedef-decl name='rmopt_operator' type-id='94e88e82' id='ad66d24f'/>
    <typedef-decl name='rmopt_operator_fn' type-id='25090238' id='9abe5ee4'/>
    <typedef-decl name='rmopt_oracle_fn' type-id='9d391532' id='a5c1234a'/>
    <typedef-decl name='rmopt_preconditioner_fn' type-id='9d391532' id='5b23a7a3'/>
    <typedef-decl name='rmopt_problem' type-id='9f4e4fd1' id='881762f6'/>
    <typedef-decl name='rmopt_progress_fn' type-id='3c00c726' id='6a5bdedd'/>
    <typedef-decl name='rmopt_projection_fn' type-id='25090238' id='083653cf'/>
    <typedef-decl name='rmopt_reference' type-id='e9fdf467' id='e2af49dc'/>
    <typedef-decl name='rmopt_reference_fn' type-id='a35815d6' id='b9d1d559'/>
    <typedef-decl name='rmopt_reference_inverse_fn' type-id='ed9e84ad' id='05cc1414'/>
    <typedef-decl name='rmopt_release_fn' type-id='b7f9d8e6' id='72977231'/>
    <typedef-decl name='rmopt_schedule_fn' type-id='fd42e553' id='e401a1a3'/>
    <typedef-decl name='rmopt_solver' type-id='ec54c8ed' id='60433c90'/>
    <typedef-decl name='rmopt_status' type-id='3ff5601b' id='71361839'/>
    <typedef-decl name='rmopt_term' type-id='239ca5d8' id='65f21d35'/>
    <typedef-decl name='rmopt_term_prox_fn' type-id='731baba4' id='3cdd866c'/>
    <typedef-decl name='rmopt_term_value_fn' type-id='ed9e84ad' id='2346a974'/>
    <typedef-decl name='rmopt_to_dual_fn' type-id='cee8e74b' id='87108f4e'/>
    <typedef-decl name='rmopt_to_primal_fn' type-id='c1ef213c' id='019473c3'/>
    <typedef-decl name='rmopt_violation_fn' type-id='25090238' id='738aa253'/>
    <qualified-type-def type-id='a84c031d' const='yes' id='9b45d938'/>
    <pointer-type-def type-id='9b45d938' size-in-bits='64' id='80f4b756'/>
    <qualified-type-def type-id='80f4b756' const='yes' id='b99c00c9'/>
    <pointer-type-def type-id='b99c00c9' size-in-bits='64' id='13956559'/>
    <pointer-type-def type-id='80f4b756' size-in-bits='64' id='7d3cd834'/>
    <qualified-type-def type-id='a0eb0f08' const='yes' id='c80c3491'/>
    <pointer-type-def type-id='c80c3491' size-in-bits='64' id='a6370261'/>
    <qualified-type-def type-id='a6370261' const='yes' id='9b369e3e'/>
    <pointer-type-def type-id='9b369e3e' size-in-bits='64' id='6afad97c'/>
    <qualified-type-def type-id='9da381c4' const='yes' id='f07b7694'/>
    <pointer-type-def type-id='f07b7694' size-in-bits='64' id='505bed1a'/>
    <qualified-type-def type-id='6a7f1944' const='yes' id='ac242c54'/>
    <pointer-type-def type-id='ac242c54' size-in-bits='64' id='7af20a5a'/>
    <qualified-type-def type-id='4dbc530c' const='yes' id='39f4bcbc'/>
    <pointer-type-def type-id='39f4bcbc' size-in-bits='64' id='d244e022'/>
    <qualified-type-def type-id='bcea8a57' const='yes' id='32314de7'/>
    <pointer-type-def type-id='32314de7' size-in-bits='64' id='d09d79b7'/>
    <qualified-type-def type-id='1b7b13af' const='yes' id='c6c1bf3f'/>
    <pointer-type-def type-id='c6c1bf3f' size-in-bits='64' id='f7ffce0f'/>
    <qualified-type-def type-id='18f82825' const='yes' id='edd66515'/>
    <pointer-type-def type-id='edd66515' size-in-bits='64' id='a781622d'/>
    <qualified-type-def type-id='ad66d24f' const='yes' id='66150b5f'/>
    <pointer-type-def type-id='66150b5f' size-in-bits='64' id='2821092f'/>
    <qualified-type-def type-id='881762f6' const='yes' id='32a24766'/>
    <pointer-type-def type-id='32a24766' size-in-bits='64' id='01763ca4'/>
    <qualified-type-def type-id='e2af49dc' const='yes' id='c020600c'/>
    <pointer-type-def type-id='c020600c' size-in-bits='64' id='98f75bd2'/>
    <qualified-type-def type-id='60433c90' const='yes' id='8fa5dac0'/>
    <pointer-type-def type-id='8fa5dac0' size-in-bits='64' id='0c179e5e'/>
    <qualified-type-def type-id='65f21d35' const='yes' id='d8da1445'/>
    <pointer-type-def type-id='d8da1445' size-in-bits='64' id='ce4e2abd'/>
    <pointer-type-def type-id='a0eb0f08' size-in-bits='64' id='7408d286'/>
    <pointer-type-def type-id='3ff5601b' size-in-bits='64' id='4aafb922'/>
    <pointer-type-def type-id='9da381c4' size-in-bits='64' id='cb785ebf'/>
    <pointer-type-def type-id='6a7f1944' size-in-bits='64' id='b8edf0b9'/>
    <pointer-type-def type-id='b8edf0b9' size-in-bits='64' id='b191b769'/>
    <pointer-type-def type-id='bcea8a57' size-in-bits='64' id='d51434a8'/>
    <qualified-type-def type-id='d51434a8' const='yes' id='2336967b'/>
    <pointer-type-def type-id='2336967b' size-in-bits='64' id='bfeea183'/>
    <pointer-type-def type-id='d51434a8' size-in-bits='64' id='f0cea8a6'/>
    <pointer-type-def type-id='1b7b13af' size-in-bits='64' id='09e0cd4a'/>
    <pointer-type-def type-id='09e0cd4a' size-in-bits='64' id='ece34e20'/>
    <pointer-type-def type-id='18f82825' size-in-bits='64' id='9f2110de'/>
    <pointer-type-def type-id='9f2110de' size-in-bits='64' id='750db01c'/>
    <pointer-type-def type-id='ad66d24f' size-in-bits='64' id='f53fa7c0'/>
    <pointer-type-def type-id='f53fa7c0' size-in-bits='64' id='fd35555e'/>
    <pointer-type-def type-id='881762f6' size-in-bits='64' id='f65cb929'/>
    <pointer-type-def type-id='f65cb929' size-in-bits='64' id='d6f73fb9'/>
    <pointer-type-def type-id='e2af49dc' size-in-bits='64' id='fee8897f'/>
    <pointer-type-def type-id='fee8897f' size-in-bits='64' id='9d1030cf'/>
    <pointer-type-def type-id='60433c90' size-in-bits='64' id='52dbb7ad'/>
    <pointer-type-def type-id='52dbb7ad' size-in-bits='64' id='f6e1e985'/>
    <pointer-type-def type-id='65f21d35' size-in-bits='64' id='85ecc20e'/>
    <pointer-type-def type-id='85ecc20e' size-in-bits='64' id='f7b59eac'/>
    <pointer-type-def type-id='ddf7bcd3' size-in-bits='64' id='e9b88dd7'/>
    <pointer-type-def type-id='5889f39a' size-in-bits='64' id='c1ef213c'/>
    <pointer-type-def type-id='c8388277' size-in-bits='64' id='cee8e74b'/>
    <pointer-type-def type-id='3c340e98' size-in-bits='64' id='9d391532'/>
    <pointer-type-def type-id='db42a4b9' size-in-bits='64' id='1cc16b6d'/>
    <pointer-type-def type-id='f72f73fd' size-in-bits='64' id='8708ff99'/>
    <pointer-type-def type-id='61a2a5fe' size-in-bits='64' id='25090238'/>
    <pointer-type-def type-id='3f77e645' size-in-bits='64' id='eba62209'/>
    <pointer-type-def type-id='4d8ba32c' size-in-bits='64' id='a35815d6'/>
    <pointer-type-def type-id='9e5032d1' size-in-bits='64' id='ed9e84ad'/>
    <pointer-type-def type-id='54780a22' size-in-bits='64' id='731baba4'/>
    <pointer-type-def type-id='9be4bce4' size-in-bits='64' id='3c00c726'/>
    <pointer-type-def type-id='3b22d593' size-in-bits='64' id='7fedaa37'/>
    <pointer-type-def type-id='2904d407' size-in-bits='64' id='fd42e553'/>
    <pointer-type-def type-id='b3738d83' size-in-bits='64' id='f30b7aa7'/>
    <pointer-type-def type-id='c5c76c9c' size-in-bits='64' id='b7f9d8e6'/>
    <pointer-type-def type-id='48b5725f' size-in-bits='64' id='eaa32e2f'/>
    <class-decl name='rmopt_constraint' is-struct='yes' visibility='default' is-declaration-only='yes' id='51eb5661'/>
    <class-decl name='rmopt_manifold' is-struct='yes' visibility='default' is-declaration-only='yes' id='21fb653a'/>
    <class-decl name='rmopt_map' is-struct='yes' visibility='default' is-declaration-only='yes' id='929cd23c'/>
    <class-decl name='rmopt_mirror_map' is-struct='yes' visibility='default' is-declaration-only='yes' id='8d0617e8'/>
    <class-decl name='rmopt_operator' is-struct='yes' visibility='default' is-declaration-only='yes' id='94e88e82'/>
    <class-decl name='rmopt_problem' is-struct='yes' visibility='default' is-declaration-only='yes' id='9f4e4fd1'/>
    <class-decl name='rmopt_reference' is-struct='yes' visibility='default' is-declaration-only='yes' id='e9fdf467'/>
    <class-decl name='rmopt_solver' is-struct='yes' visibility='default' is-declaration-only='yes' id='ec54c8ed'/>
    <class-decl name='rmopt_term' is-struct='yes' visibility='default' is-declaration-only='yes' id='239ca5d8'/>
    <type-decl name='void' id='48b5725f'/>
    <function-decl name='rmopt_version' mangled-name='rmopt_version' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='rmopt_version'>
      <return type-id='80f4b756'/>
    </function-decl>
    <function-decl name='rmopt_last_error' mangled-name='rmopt_last_error' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='rmopt_last_error'>
      <return type-id='80f4b756'/>
    </function-decl>
    <function-decl name='rmopt_status_name' mangled-name='rmopt_status_name' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='rmopt_status_name'>
      <parameter type-id='71361839'/>
      <return type-id='80f4b756'/>
    </function-decl>
    <function-decl name='rmopt_kernel_set' mangled-name='rmopt_kernel_set' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='rmopt_kernel_set'>
      <return type-id='80f4b756'/>
    </function-decl>
    <function-decl name='rmopt_map_dense' mangled-name='rmopt_map_dense' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='rmopt_map_dense'>
      <parameter type-id='b35fdf84'/>
      <parameter type-id='b31ea787'/>
      <parameter type-id='9da381c4'/>
      <parameter type-id='9da381c4'/>
      <parameter type-id='eaa32e2f'/>
      <parameter type-id='ece34e20'/>
      <return type-id='71361839'/>
    </function-decl>
    <function-decl name='rmopt_map_sparse' mangled-name='rmopt_map_sparse' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='rmopt_map_sparse'>
      <parameter type-id='b35fdf84'/>
      <parameter type-id='b31ea787'/>
      <parameter type-id='505bed1a'/>
      <parameter type-id='505bed1a'/>
      <parameter type-id='9da381c4'/>
      <parameter type-id='9da381c4'/>
      <parameter type-id='9da381c4'/>
      <parameter type-id='eaa32e2f'/>
      <parameter type-id='ece34e20'/>
      <return type-id='71361839'/>
    </function-decl>
    <function-decl name='rmopt_map_matrix_free' mangled-name='rmopt_map_matrix_free' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='rmopt_map_matrix_free'>
      <parameter type-id='b35fdf84'/>
      <parameter type-id='ac8931db'/>
      <parameter type-id='ac8931db'/>
      <parameter type-id='9da381c4'/>
      <parameter type-id='9da381c4'/>
      <parameter type-id='eaa32e2f'/>
      <parameter type-id='ece34e20'/>
      <return type-id='71361839'/>
    </function-decl>
    <function-decl name='rmopt_map_destroy' mangled-name='rmopt_map_destroy' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='rmopt_map_destroy'>
      <parameter type-id='09e0cd4a'/>
      <return type-id='48b5725f'/>
    </function-decl>
    <function-decl name='rmopt_map_keep_alive' mangled-name='rmopt_map_keep_alive' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='rmopt_map_keep_alive'>
      <parameter type-id='f7ffce0f'/>
      <parameter type-id='eaa32e2f'/>
      <parameter type-id='72977231'/>
      <return type-id='71361839'/>
    </function-decl>
    <function-decl name='rmopt_map_check_jacobian' mangled-name='rmopt_map_check_jacobian' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='rmopt_map_check_jacobian'>
      <parameter type-id='f7ffce0f'/>
      <parameter type-id='d09d79b7'/>
      <parameter type-id='a6370261'/>
      <parameter type-id='9da381c4'/>
      <parameter type-id='9da381c4'/>
      <parameter type-id='4aafb922'/>
      <parameter type-id='7408d286'/>
      <parameter type-id='7d3cd834'/>
      <return type-id='71361839'/>
    </function-decl>
    <function-decl name='rmopt_problem_create' mangled-name='rmopt_problem_create' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='rmopt_problem_create'>
      <parameter type-id='d09d79b7'/>
      <parameter type-id='d6f73fb9'/>
      <return type-id='71361839'/>
    </function-decl>
    <function-decl name='rmopt_problem_destroy' mangled-name='rmopt_problem_destroy' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='rmopt_problem_destroy'>
      <parameter type-id='f65cb929'/>
      <return type-id='48b5725f'/>
    </function-decl>
    <function-decl name='rmopt_problem_keep_alive' mangled-name='rmopt_problem_keep_alive' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='rmopt_problem_keep_alive'>
      <parameter type-id='01763ca4'/>
      <parameter type-id='eaa32e2f'/>
      <parameter type-id='72977231'/>
      <return type-id='71361839'/>
    </function-decl>
    <function-decl name='rmopt_problem_get_manifold' mangled-name='rmopt_problem_get_manifold' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='rmopt_problem_get_manifold'>
      <parameter type-id='01763ca4'/>
      <parameter type-id='f0cea8a6'/>
      <return type-id='71361839'/>
    </function-decl>
    <function-decl name='rmopt_problem_set_objective' mangled-name='rmopt_problem_set_objective' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='rmopt_problem_set_objective'>
      <parameter type-id='f65cb929'/>
      <parameter type-id='df5ea57f'/>
      <parameter type-id='eaa32e2f'/>
      <return type-id='71361839'/>
    </function-decl>
    <function-decl name='rmopt_problem_set_batch_objective' mangled-name='rmopt_problem_set_batch_objective' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='rmopt_problem_set_batch_objective'>
      <parameter type-id='f65cb929'/>
      <parameter type-id='5bf3a22e'/>
      <parameter type-id='9da381c4'/>
      <parameter type-id='eaa32e2f'/>
      <return type-id='71361839'/>
    </function-decl>
    <function-decl name='rmopt_problem_set_hessian' mangled-name='rmopt_problem_set_hessian' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='rmopt_problem_set_hessian'>
      <parameter type-id='f65cb929'/>
      <parameter type-id='80cfd6eb'/>
      <parameter type-id='eaa32e2f'/>
      <return type-id='71361839'/>
    </function-decl>
    <function-decl name='rmopt_problem_set_preconditioner' mangled-name='rmopt_problem_set_preconditioner' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='rmopt_problem_set_preconditioner'>
      <parameter type-id='f65cb929'/>
      <parameter type-id='5b23a7a3'/>
      <parameter type-id='eaa32e2f'/>
      <return type-id='71361839'/>
    </function-decl>
    <function-decl name='rmopt_problem_set_riemannian_derivatives' mangled-name='rmopt_problem_set_riemannian_derivatives' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='rmopt_problem_set_riemannian_derivatives'>
      <parameter type-id='f65cb929'/>
      <parameter type-id='3ff5601b'/>
      <return type-id='71361839'/>
    </function-decl>
    <function-decl name='rmopt_problem_add_term' mangled-name='rmopt_problem_add_term' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='rmopt_problem_add_term'>
      <parameter type-id='f65cb929'/>
      <parameter type-id='9da381c4'/>
      <parameter type-id='ce4e2abd'/>
      <parameter type-id='2821092f'/>
      <return type-id='71361839'/>
    </function-decl>
    <function-decl name='rmopt_problem_add_mapped_term' mangled-name='rmopt_problem_add_mapped_term' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='rmopt_problem_add_mapped_term'>
      <parameter type-id='f65cb929'/>
      <parameter type-id='9da381c4'/>
      <parameter type-id='ce4e2abd'/>
      <parameter type-id='f7ffce0f'/>
      <return type-id='71361839'/>
    </function-decl>
    <function-decl name='rmopt_problem_set_constraint' mangled-name='rmopt_problem_set_constraint' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='rmopt_problem_set_constraint'>
      <parameter type-id='f65cb929'/>
      <parameter type-id='9da381c4'/>
      <parameter type-id='7af20a5a'/>
      <return type-id='71361839'/>
    </function-decl>
    <function-decl name='rmopt_problem_set_reference' mangled-name='rmopt_problem_set_reference' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='rmopt_problem_set_reference'>
      <parameter type-id='f65cb929'/>
      <parameter type-id='98f75bd2'/>
      <return type-id='71361839'/>
    </function-decl>
    <function-decl name='rmopt_problem_evaluate' mangled-name='rmopt_problem_evaluate' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='rmopt_problem_evaluate'>
      <parameter type-id='01763ca4'/>
      <parameter type-id='a6370261'/>
      <parameter type-id='9da381c4'/>
      <parameter type-id='7408d286'/>
      <parameter type-id='7408d286'/>
      <return type-id='71361839'/>
    </function-decl>
    <function-decl name='rmopt_problem_check_gradient' mangled-name='rmopt_problem_check_gradient' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='rmopt_problem_check_gradient'>
      <parameter type-id='01763ca4'/>
      <parameter type-id='a6370261'/>
      <parameter type-id='9da381c4'/>
      <parameter type-id='9da381c4'/>
      <parameter type-id='4aafb922'/>
      <parameter type-id='7408d286'/>
      <parameter type-id='7d3cd834'/>
      <return type-id='71361839'/>
    </function-decl>
    <function-decl name='rmopt_problem_check_hessian' mangled-name='rmopt_problem_check_hessian' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='rmopt_problem_check_hessian'>
      <parameter type-id='01763ca4'/>
      <parameter type-id='a6370261'/>
      <parameter type-id='9da381c4'/>
      <parameter type-id='9da381c4'/>
      <parameter type-id='4aafb922'/>
      <parameter type-id='7408d286'/>
      <parameter type-id='7d3cd834'/>
      <return type-id='71361839'/>
    </function-decl>
    <function-decl name='rmopt_problem_set_block_objective' mangled-name='rmopt_problem_set_block_objective' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='rmopt_problem_set_block_objective'>
      <parameter type-id='f65cb929'/>
      <parameter type-id='9da381c4'/>
      <parameter type-id='df5ea57f'/>
      <parameter type-id='eaa32e2f'/>
      <return type-id='71361839'/>
    </function-decl>
    <function-decl name='rmopt_problem_set_block_surrogate' mangled-name='rmopt_problem_set_block_surrogate' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='rmopt_problem_set_block_surrogate'>
      <parameter type-id='f65cb929'/>
      <parameter type-id='9da381c4'/>
      <parameter type-id='80f4b756'/>
      <return type-id='71361839'/>
    </function-decl>
    <function-decl name='rmopt_problem_set_block_linear_surrogate' mangled-name='rmopt_problem_set_block_linear_surrogate' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='rmopt_problem_set_block_linear_surrogate'>
      <parameter type-id='f65cb929'/>
      <parameter type-id='9da381c4'/>
      <parameter type-id='3c830660'/>
      <parameter type-id='eaa32e2f'/>
      <return type-id='71361839'/>
    </function-decl>
    <function-decl name='rmopt_problem_set_block_update' mangled-name='rmopt_problem_set_block_update' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='rmopt_problem_set_block_update'>
      <parameter type-id='f65cb929'/>
      <parameter type-id='9da381c4'/>
      <parameter type-id='1b7a4059'/>
      <parameter type-id='eaa32e2f'/>
      <return type-id='71361839'/>
    </function-decl>
    <function-decl name='rmopt_problem_set_block_lambda' mangled-name='rmopt_problem_set_block_lambda' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='rmopt_problem_set_block_lambda'>
      <parameter type-id='f65cb929'/>
      <parameter type-id='9da381c4'/>
      <parameter type-id='a0eb0f08'/>
      <parameter type-id='a0eb0f08'/>
      <return type-id='71361839'/>
    </function-decl>
    <function-decl name='rmopt_problem_set_block_schedule' mangled-name='rmopt_problem_set_block_schedule' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='rmopt_problem_set_block_schedule'>
      <parameter type-id='f65cb929'/>
      <parameter type-id='9da381c4'/>
      <parameter type-id='e401a1a3'/>
      <parameter type-id='eaa32e2f'/>
      <return type-id='71361839'/>
    </function-decl>
    <function-decl name='rmopt_algorithm_count' mangled-name='rmopt_algorithm_count' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='rmopt_algorithm_count'>
      <parameter type-id='cb785ebf'/>
      <return type-id='71361839'/>
    </function-decl>
    <function-decl name='rmopt_algorithm_at' mangled-name='rmopt_algorithm_at' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='rmopt_algorithm_at'>
      <parameter type-id='9da381c4'/>
      <parameter type-id='7d3cd834'/>
      <parameter type-id='7d3cd834'/>
      <return type-id='71361839'/>
    </function-decl>
    <function-decl name='rmopt_option_count' mangled-name='rmopt_option_count' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='rmopt_option_count'>
      <parameter type-id='80f4b756'/>
      <parameter type-id='cb785ebf'/>
      <return type-id='71361839'/>
    </function-decl>
    <function-decl name='rmopt_option_at' mangled-name='rmopt_option_at' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='rmopt_option_at'>
      <parameter type-id='80f4b756'/>
      <parameter type-id='9da381c4'/>
      <parameter type-id='7d3cd834'/>
      <parameter type-id='4aafb922'/>
      <parameter type-id='7d3cd834'/>
      <parameter type-id='7d3cd834'/>
      <parameter type-id='7d3cd834'/>
      <return type-id='71361839'/>
    </function-decl>
    <function-decl name='rmopt_statistic_count' mangled-name='rmopt_statistic_count' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='rmopt_statistic_count'>
      <parameter type-id='80f4b756'/>
      <parameter type-id='cb785ebf'/>
      <return type-id='71361839'/>
    </function-decl>
    <function-decl name='rmopt_statistic_at' mangled-name='rmopt_statistic_at' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='rmopt_statistic_at'>
      <parameter type-id='80f4b756'/>
      <parameter type-id='9da381c4'/>
      <parameter type-id='7d3cd834'/>
      <parameter type-id='7d3cd834'/>
      <return type-id='71361839'/>
    </function-decl>
    <function-decl name='rmopt_constraint_ball' mangled-name='rmopt_constraint_ball' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='rmopt_constraint_ball'>
      <parameter type-id='a6370261'/>
      <parameter type-id='9da381c4'/>
      <parameter type-id='a0eb0f08'/>
      <parameter type-id='b191b769'/>
      <return type-id='71361839'/>
    </function-decl>
    <function-decl name='rmopt_constraint_box' mangled-name='rmopt_constraint_box' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='rmopt_constraint_box'>
      <parameter type-id='a6370261'/>
      <parameter type-id='a6370261'/>
      <parameter type-id='9da381c4'/>
      <parameter type-id='b191b769'/>
      <return type-id='71361839'/>
    </function-decl>
    <function-decl name='rmopt_constraint_simplex' mangled-name='rmopt_constraint_simplex' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='rmopt_constraint_simplex'>
      <parameter type-id='a0eb0f08'/>
      <parameter type-id='b191b769'/>
      <return type-id='71361839'/>
    </function-decl>
    <function-decl name='rmopt_constraint_l1_ball' mangled-name='rmopt_constraint_l1_ball' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='rmopt_constraint_l1_ball'>
      <parameter type-id='a0eb0f08'/>
      <parameter type-id='b191b769'/>
      <return type-id='71361839'/>
    </function-decl>
    <function-decl name='rmopt_constraint_custom' mangled-name='rmopt_constraint_custom' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='rmopt_constraint_custom'>
      <parameter type-id='738aa253'/>
      <parameter type-id='083653cf'/>
      <parameter type-id='a5c1234a'/>
      <parameter type-id='eaa32e2f'/>
      <parameter type-id='b191b769'/>
      <return type-id='71361839'/>
    </function-decl>
    <function-decl name='rmopt_constraint_destroy' mangled-name='rmopt_constraint_destroy' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='rmopt_constraint_destroy'>
      <parameter type-id='b8edf0b9'/>
      <return type-id='48b5725f'/>
    </function-decl>
    <function-decl name='rmopt_constraint_keep_alive' mangled-name='rmopt_constraint_keep_alive' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='rmopt_constraint_keep_alive'>
      <parameter type-id='7af20a5a'/>
      <parameter type-id='eaa32e2f'/>
      <parameter type-id='72977231'/>
      <return type-id='71361839'/>
    </function-decl>
    <function-decl name='rmopt_constraint_violation' mangled-name='rmopt_constraint_violation' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='rmopt_constraint_violation'>
      <parameter type-id='7af20a5a'/>
      <parameter type-id='d09d79b7'/>
      <parameter type-id='a6370261'/>
      <parameter type-id='9da381c4'/>
      <parameter type-id='7408d286'/>
      <return type-id='71361839'/>
    </function-decl>
    <function-decl name='rmopt_constraint_project' mangled-name='rmopt_constraint_project' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='rmopt_constraint_project'>
      <parameter type-id='7af20a5a'/>
      <parameter type-id='d09d79b7'/>
      <parameter type-id='a6370261'/>
      <parameter type-id='9da381c4'/>
      <parameter type-id='7408d286'/>
      <return type-id='71361839'/>
    </function-decl>
    <function-decl name='rmopt_constraint_linear_oracle' mangled-name='rmopt_constraint_linear_oracle' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='rmopt_constraint_linear_oracle'>
      <parameter type-id='7af20a5a'/>
      <parameter type-id='d09d79b7'/>
      <parameter type-id='a6370261'/>
      <parameter type-id='a6370261'/>
      <parameter type-id='9da381c4'/>
      <parameter type-id='7408d286'/>
      <return type-id='71361839'/>
    </function-decl>
    <function-decl name='rmopt_problem_set_oracle' mangled-name='rmopt_problem_set_oracle' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='rmopt_problem_set_oracle'>
      <parameter type-id='f65cb929'/>
      <parameter type-id='9da381c4'/>
      <parameter type-id='a5c1234a'/>
      <parameter type-id='eaa32e2f'/>
      <return type-id='71361839'/>
    </function-decl>
    <function-decl name='rmopt_problem_set_differences' mangled-name='rmopt_problem_set_differences' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='rmopt_problem_set_differences'>
      <parameter type-id='f65cb929'/>
      <parameter type-id='3ff5601b'/>
      <return type-id='71361839'/>
    </function-decl>
    <function-decl name='rmopt_problem_least_eigenvalue' mangled-name='rmopt_problem_least_eigenvalue' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='rmopt_problem_least_eigenvalue'>
      <parameter type-id='01763ca4'/>
      <parameter type-id='a6370261'/>
      <parameter type-id='9da381c4'/>
      <parameter type-id='9da381c4'/>
      <parameter type-id='7408d286'/>
      <parameter type-id='7408d286'/>
      <return type-id='71361839'/>
    </function-decl>
    <function-decl name='rmopt_term_distance' mangled-name='rmopt_term_distance' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='rmopt_term_distance'>
      <parameter type-id='d09d79b7'/>
      <parameter type-id='a6370261'/>
      <parameter type-id='9da381c4'/>
      <parameter type-id='9da381c4'/>
      <parameter type-id='a6370261'/>
      <parameter type-id='9da381c4'/>
      <parameter type-id='f7b59eac'/>
      <return type-id='71361839'/>
    </function-decl>
    <function-decl name='rmopt_term_factor_distance' mangled-name='rmopt_term_factor_distance' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='rmopt_term_factor_distance'>
      <parameter type-id='d09d79b7'/>
      <parameter type-id='a6370261'/>
      <parameter type-id='9da381c4'/>
      <parameter type-id='9da381c4'/>
      <parameter type-id='a6370261'/>
      <parameter type-id='9da381c4'/>
      <parameter type-id='f7b59eac'/>
      <return type-id='71361839'/>
    </function-decl>
    <function-decl name='rmopt_term_pair_distance' mangled-name='rmopt_term_pair_distance' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='rmopt_term_pair_distance'>
      <parameter type-id='d09d79b7'/>
      <parameter type-id='505bed1a'/>
      <parameter type-id='505bed1a'/>
      <parameter type-id='9da381c4'/>
      <parameter type-id='a6370261'/>
      <parameter type-id='9da381c4'/>
      <parameter type-id='f7b59eac'/>
      <return type-id='71361839'/>
    </function-decl>
    <function-decl name='rmopt_model_geodesic_median' mangled-name='rmopt_model_geodesic_median' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='rmopt_model_geodesic_median'>
      <parameter type-id='d09d79b7'/>
      <parameter type-id='a6370261'/>
      <parameter type-id='9da381c4'/>
      <parameter type-id='9da381c4'/>
      <parameter type-id='a6370261'/>
      <parameter type-id='d6f73fb9'/>
      <return type-id='71361839'/>
    </function-decl>
    <function-decl name='rmopt_model_total_variation' mangled-name='rmopt_model_total_variation' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='rmopt_model_total_variation'>
      <parameter type-id='d09d79b7'/>
      <parameter type-id='a6370261'/>
      <parameter type-id='9da381c4'/>
      <parameter type-id='505bed1a'/>
      <parameter type-id='9da381c4'/>
      <parameter type-id='a6370261'/>
      <parameter type-id='a0eb0f08'/>
      <parameter type-id='9da381c4'/>
      <parameter type-id='d6f73fb9'/>
      <return type-id='71361839'/>
    </function-decl>
    <function-decl name='rmopt_problem_add_residuals' mangled-name='rmopt_problem_add_residuals' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='rmopt_problem_add_residuals'>
      <parameter type-id='f65cb929'/>
      <parameter type-id='9da381c4'/>
      <parameter type-id='f7ffce0f'/>
      <parameter type-id='80f4b756'/>
      <parameter type-id='a0eb0f08'/>
      <parameter type-id='9da381c4'/>
      <return type-id='71361839'/>
    </function-decl>
    <function-decl name='rmopt_problem_covariance' mangled-name='rmopt_problem_covariance' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='rmopt_problem_covariance'>
      <parameter type-id='01763ca4'/>
      <parameter type-id='a6370261'/>
      <parameter type-id='9da381c4'/>
      <parameter type-id='505bed1a'/>
      <parameter type-id='9da381c4'/>
      <parameter type-id='3ff5601b'/>
      <parameter type-id='7408d286'/>
      <return type-id='71361839'/>
    </function-decl>
    <function-decl name='rmopt_manifold_euclidean' mangled-name='rmopt_manifold_euclidean' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='rmopt_manifold_euclidean'>
      <parameter type-id='9da381c4'/>
      <parameter type-id='9da381c4'/>
      <parameter type-id='f0cea8a6'/>
      <return type-id='71361839'/>
    </function-decl>
    <function-decl name='rmopt_manifold_complex_euclidean' mangled-name='rmopt_manifold_complex_euclidean' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='rmopt_manifold_complex_euclidean'>
      <parameter type-id='9da381c4'/>
      <parameter type-id='9da381c4'/>
      <parameter type-id='f0cea8a6'/>
      <return type-id='71361839'/>
    </function-decl>
    <function-decl name='rmopt_manifold_symmetric' mangled-name='rmopt_manifold_symmetric' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='rmopt_manifold_symmetric'>
      <parameter type-id='9da381c4'/>
      <parameter type-id='f0cea8a6'/>
      <return type-id='71361839'/>
    </function-decl>
    <function-decl name='rmopt_manifold_skew_symmetric' mangled-name='rmopt_manifold_skew_symmetric' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='rmopt_manifold_skew_symmetric'>
      <parameter type-id='9da381c4'/>
      <parameter type-id='f0cea8a6'/>
      <return type-id='71361839'/>
    </function-decl>
    <function-decl name='rmopt_manifold_affine_subspace' mangled-name='rmopt_manifold_affine_subspace' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='rmopt_manifold_affine_subspace'>
      <parameter type-id='a6370261'/>
      <parameter type-id='a6370261'/>
      <parameter type-id='9da381c4'/>
      <parameter type-id='9da381c4'/>
      <parameter type-id='f0cea8a6'/>
      <return type-id='71361839'/>
    </function-decl>
    <function-decl name='rmopt_manifold_sphere' mangled-name='rmopt_manifold_sphere' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='rmopt_manifold_sphere'>
      <parameter type-id='9da381c4'/>
      <parameter type-id='f0cea8a6'/>
      <return type-id='71361839'/>
    </function-decl>
    <function-decl name='rmopt_manifold_stiefel' mangled-name='rmopt_manifold_stiefel' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='rmopt_manifold_stiefel'>
      <parameter type-id='9da381c4'/>
      <parameter type-id='9da381c4'/>
      <parameter type-id='f0cea8a6'/>
      <return type-id='71361839'/>
    </function-decl>
    <function-decl name='rmopt_manifold_grassmann' mangled-name='rmopt_manifold_grassmann' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='rmopt_manifold_grassmann'>
      <parameter type-id='9da381c4'/>
      <parameter type-id='9da381c4'/>
      <parameter type-id='f0cea8a6'/>
      <return type-id='71361839'/>
    </function-decl>
    <function-decl name='rmopt_manifold_oblique' mangled-name='rmopt_manifold_oblique' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='rmopt_manifold_oblique'>
      <parameter type-id='9da381c4'/>
      <parameter type-id='9da381c4'/>
      <parameter type-id='f0cea8a6'/>
      <return type-id='71361839'/>
    </function-decl>
    <function-decl name='rmopt_manifold_rotations' mangled-name='rmopt_manifold_rotations' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='rmopt_manifold_rotations'>
      <parameter type-id='9da381c4'/>
      <parameter type-id='f0cea8a6'/>
      <return type-id='71361839'/>
    </function-decl>
    <function-decl name='rmopt_manifold_rigid_motions' mangled-name='rmopt_manifold_rigid_motions' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='rmopt_manifold_rigid_motions'>
      <parameter type-id='9da381c4'/>
      <parameter type-id='f0cea8a6'/>
      <return type-id='71361839'/>
    </function-decl>
    <function-decl name='rmopt_manifold_generalised_stiefel' mangled-name='rmopt_manifold_generalised_stiefel' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='rmopt_manifold_generalised_stiefel'>
      <parameter type-id='a6370261'/>
      <parameter type-id='9da381c4'/>
      <parameter type-id='9da381c4'/>
      <parameter type-id='f0cea8a6'/>
      <return type-id='71361839'/>
    </function-decl>
    <function-decl name='rmopt_manifold_generalised_grassmann' mangled-name='rmopt_manifold_generalised_grassmann' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='rmopt_manifold_generalised_grassmann'>
      <parameter type-id='a6370261'/>
      <parameter type-id='9da381c4'/>
      <parameter type-id='9da381c4'/>
      <parameter type-id='f0cea8a6'/>
      <return type-id='71361839'/>
    </function-decl>
    <function-decl name='rmopt_manifold_generalised_stiefel_operator' mangled-name='rmopt_manifold_generalised_stiefel_operator' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='rmopt_manifold_generalised_stiefel_operator'>
      <parameter type-id='2821092f'/>
      <parameter type-id='9da381c4'/>
      <parameter type-id='9da381c4'/>
      <parameter type-id='f0cea8a6'/>
      <return type-id='71361839'/>
    </function-decl>
    <function-decl name='rmopt_manifold_generalised_grassmann_operator' mangled-name='rmopt_manifold_generalised_grassmann_operator' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='rmopt_manifold_generalised_grassmann_operator'>
      <parameter type-id='2821092f'/>
      <parameter type-id='9da381c4'/>
      <parameter type-id='9da381c4'/>
      <parameter type-id='f0cea8a6'/>
      <return type-id='71361839'/>
    </function-decl>
    <function-decl name='rmopt_manifold_symplectic_stiefel' mangled-name='rmopt_manifold_symplectic_stiefel' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='rmopt_manifold_symplectic_stiefel'>
      <parameter type-id='9da381c4'/>
      <parameter type-id='9da381c4'/>
      <parameter type-id='f0cea8a6'/>
      <return type-id='71361839'/>
    </function-decl>
    <function-decl name='rmopt_manifold_essential' mangled-name='rmopt_manifold_essential' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='rmopt_manifold_essential'>
      <parameter type-id='f0cea8a6'/>
      <return type-id='71361839'/>
    </function-decl>
    <function-decl name='rmopt_manifold_complex_sphere' mangled-name='rmopt_manifold_complex_sphere' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='rmopt_manifold_complex_sphere'>
      <parameter type-id='9da381c4'/>
      <parameter type-id='f0cea8a6'/>
      <return type-id='71361839'/>
    </function-decl>
    <function-decl name='rmopt_manifold_complex_stiefel' mangled-name='rmopt_manifold_complex_stiefel' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='rmopt_manifold_complex_stiefel'>
      <parameter type-id='9da381c4'/>
      <parameter type-id='9da381c4'/>
      <parameter type-id='f0cea8a6'/>
      <return type-id='71361839'/>
    </function-decl>
    <function-decl name='rmopt_manifold_complex_grassmann' mangled-name='rmopt_manifold_complex_grassmann' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='rmopt_manifold_complex_grassmann'>
      <parameter type-id='9da381c4'/>
      <parameter type-id='9da381c4'/>
      <parameter type-id='f0cea8a6'/>
      <return type-id='71361839'/>
    </function-decl>
    <function-decl name='rmopt_manifold_complex_oblique' mangled-name='rmopt_manifold_complex_oblique' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='rmopt_manifold_complex_oblique'>
      <parameter type-id='9da381c4'/>
      <parameter type-id='9da381c4'/>
      <parameter type-id='f0cea8a6'/>
      <return type-id='71361839'/>
    </function-decl>
    <function-decl name='rmopt_manifold_unit_phases' mangled-name='rmopt_manifold_unit_phases' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='rmopt_manifold_unit_phases'>
      <parameter type-id='9da381c4'/>
      <parameter type-id='f0cea8a6'/>
      <return type-id='71361839'/>
    </function-decl>
    <function-decl name='rmopt_manifold_with_retraction' mangled-name='rmopt_manifold_with_retraction' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='rmopt_manifold_with_retraction'>
      <parameter type-id='d09d79b7'/>
      <parameter type-id='80f4b756'/>
      <parameter type-id='f0cea8a6'/>
      <return type-id='71361839'/>
    </function-decl>
    <function-decl name='rmopt_manifold_destroy' mangled-name='rmopt_manifold_destroy' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='rmopt_manifold_destroy'>
      <parameter type-id='d51434a8'/>
      <return type-id='48b5725f'/>
    </function-decl>
    <function-decl name='rmopt_manifold_keep_alive' mangled-name='rmopt_manifold_keep_alive' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='rmopt_manifold_keep_alive'>
      <parameter type-id='d09d79b7'/>
      <parameter type-id='eaa32e2f'/>
      <parameter type-id='72977231'/>
      <return type-id='71361839'/>
    </function-decl>
    <function-decl name='rmopt_manifold_name' mangled-name='rmopt_manifold_name' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='rmopt_manifold_name'>
      <parameter type-id='d09d79b7'/>
      <parameter type-id='7d3cd834'/>
      <return type-id='71361839'/>
    </function-decl>
    <function-decl name='rmopt_manifold_size' mangled-name='rmopt_manifold_size' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='rmopt_manifold_size'>
      <parameter type-id='d09d79b7'/>
      <parameter type-id='cb785ebf'/>
      <return type-id='71361839'/>
    </function-decl>
    <function-decl name='rmopt_manifold_dimension' mangled-name='rmopt_manifold_dimension' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='rmopt_manifold_dimension'>
      <parameter type-id='d09d79b7'/>
      <parameter type-id='cb785ebf'/>
      <return type-id='71361839'/>
    </function-decl>
    <function-decl name='rmopt_manifold_shape' mangled-name='rmopt_manifold_shape' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='rmopt_manifold_shape'>
      <parameter type-id='d09d79b7'/>
      <parameter type-id='cb785ebf'/>
      <parameter type-id='cb785ebf'/>
      <parameter type-id='4aafb922'/>
      <return type-id='71361839'/>
    </function-decl>
    <function-decl name='rmopt_manifold_block_count' mangled-name='rmopt_manifold_block_count' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='rmopt_manifold_block_count'>
      <parameter type-id='d09d79b7'/>
      <parameter type-id='cb785ebf'/>
      <return type-id='71361839'/>
    </function-decl>
    <function-decl name='rmopt_manifold_block_range' mangled-name='rmopt_manifold_block_range' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='rmopt_manifold_block_range'>
      <parameter type-id='d09d79b7'/>
      <parameter type-id='9da381c4'/>
      <parameter type-id='cb785ebf'/>
      <parameter type-id='cb785ebf'/>
      <return type-id='71361839'/>
    </function-decl>
    <function-decl name='rmopt_manifold_block' mangled-name='rmopt_manifold_block' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='rmopt_manifold_block'>
      <parameter type-id='d09d79b7'/>
      <parameter type-id='9da381c4'/>
      <parameter type-id='f0cea8a6'/>
      <return type-id='71361839'/>
    </function-decl>
    <function-decl name='rmopt_manifold_supports' mangled-name='rmopt_manifold_supports' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='rmopt_manifold_supports'>
      <parameter type-id='d09d79b7'/>
      <parameter type-id='80f4b756'/>
      <parameter type-id='4aafb922'/>
      <return type-id='71361839'/>
    </function-decl>
    <function-decl name='rmopt_manifold_inner' mangled-name='rmopt_manifold_inner' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='rmopt_manifold_inner'>
      <parameter type-id='d09d79b7'/>
      <parameter type-id='a6370261'/>
      <parameter type-id='a6370261'/>
      <parameter type-id='a6370261'/>
      <parameter type-id='9da381c4'/>
      <parameter type-id='7408d286'/>
      <return type-id='71361839'/>
    </function-decl>
    <function-decl name='rmopt_manifold_norm' mangled-name='rmopt_manifold_norm' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='rmopt_manifold_norm'>
      <parameter type-id='d09d79b7'/>
      <parameter type-id='a6370261'/>
      <parameter type-id='a6370261'/>
      <parameter type-id='9da381c4'/>
      <parameter type-id='7408d286'/>
      <return type-id='71361839'/>
    </function-decl>
    <function-decl name='rmopt_manifold_project' mangled-name='rmopt_manifold_project' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='rmopt_manifold_project'>
      <parameter type-id='d09d79b7'/>
      <parameter type-id='a6370261'/>
      <parameter type-id='a6370261'/>
      <parameter type-id='9da381c4'/>
      <parameter type-id='7408d286'/>
      <return type-id='71361839'/>
    </function-decl>
    <function-decl name='rmopt_manifold_retract' mangled-name='rmopt_manifold_retract' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='rmopt_manifold_retract'>
      <parameter type-id='d09d79b7'/>
      <parameter type-id='a6370261'/>
      <parameter type-id='a6370261'/>
      <parameter type-id='9da381c4'/>
      <parameter type-id='7408d286'/>
      <return type-id='71361839'/>
    </function-decl>
    <function-decl name='rmopt_manifold_inverse_retract' mangled-name='rmopt_manifold_inverse_retract' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='rmopt_manifold_inverse_retract'>
      <parameter type-id='d09d79b7'/>
      <parameter type-id='a6370261'/>
      <parameter type-id='a6370261'/>
      <parameter type-id='9da381c4'/>
      <parameter type-id='7408d286'/>
      <return type-id='71361839'/>
    </function-decl>
    <function-decl name='rmopt_manifold_exp' mangled-name='rmopt_manifold_exp' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='rmopt_manifold_exp'>
      <parameter type-id='d09d79b7'/>
      <parameter type-id='a6370261'/>
      <parameter type-id='a6370261'/>
      <parameter type-id='9da381c4'/>
      <parameter type-id='7408d286'/>
      <return type-id='71361839'/>
    </function-decl>
    <function-decl name='rmopt_manifold_log' mangled-name='rmopt_manifold_log' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='rmopt_manifold_log'>
      <parameter type-id='d09d79b7'/>
      <parameter type-id='a6370261'/>
      <parameter type-id='a6370261'/>
      <parameter type-id='9da381c4'/>
      <parameter type-id='7408d286'/>
      <return type-id='71361839'/>
    </function-decl>
    <function-decl name='rmopt_manifold_distance' mangled-name='rmopt_manifold_distance' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='rmopt_manifold_distance'>
      <parameter type-id='d09d79b7'/>
      <parameter type-id='a6370261'/>
      <parameter type-id='a6370261'/>
      <parameter type-id='9da381c4'/>
      <parameter type-id='7408d286'/>
      <return type-id='71361839'/>
    </function-decl>
    <function-decl name='rmopt_manifold_transport' mangled-name='rmopt_manifold_transport' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='rmopt_manifold_transport'>
      <parameter type-id='d09d79b7'/>
      <parameter type-id='a6370261'/>
      <parameter type-id='a6370261'/>
      <parameter type-id='a6370261'/>
      <parameter type-id='9da381c4'/>
      <parameter type-id='7408d286'/>
      <return type-id='71361839'/>
    </function-decl>
    <function-decl name='rmopt_manifold_gradient' mangled-name='rmopt_manifold_gradient' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='rmopt_manifold_gradient'>
      <parameter type-id='d09d79b7'/>
      <parameter type-id='a6370261'/>
      <parameter type-id='a6370261'/>
      <parameter type-id='9da381c4'/>
      <parameter type-id='7408d286'/>
      <return type-id='71361839'/>
    </function-decl>
    <function-decl name='rmopt_manifold_hessian' mangled-name='rmopt_manifold_hessian' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='rmopt_manifold_hessian'>
      <parameter type-id='d09d79b7'/>
      <parameter type-id='a6370261'/>
      <parameter type-id='a6370261'/>
      <parameter type-id='a6370261'/>
      <parameter type-id='a6370261'/>
      <parameter type-id='9da381c4'/>
      <parameter type-id='7408d286'/>
      <return type-id='71361839'/>
    </function-decl>
    <function-decl name='rmopt_manifold_nearest_point' mangled-name='rmopt_manifold_nearest_point' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='rmopt_manifold_nearest_point'>
      <parameter type-id='d09d79b7'/>
      <parameter type-id='a6370261'/>
      <parameter type-id='9da381c4'/>
      <parameter type-id='7408d286'/>
      <return type-id='71361839'/>
    </function-decl>
    <function-decl name='rmopt_manifold_infeasibility' mangled-name='rmopt_manifold_infeasibility' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='rmopt_manifold_infeasibility'>
      <parameter type-id='d09d79b7'/>
      <parameter type-id='a6370261'/>
      <parameter type-id='9da381c4'/>
      <parameter type-id='7408d286'/>
      <return type-id='71361839'/>
    </function-decl>
    <function-decl name='rmopt_manifold_random_point' mangled-name='rmopt_manifold_random_point' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='rmopt_manifold_random_point'>
      <parameter type-id='d09d79b7'/>
      <parameter type-id='9da381c4'/>
      <parameter type-id='9da381c4'/>
      <parameter type-id='7408d286'/>
      <return type-id='71361839'/>
    </function-decl>
    <function-decl name='rmopt_manifold_random_tangent' mangled-name='rmopt_manifold_random_tangent' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='rmopt_manifold_random_tangent'>
      <parameter type-id='d09d79b7'/>
      <parameter type-id='a6370261'/>
      <parameter type-id='9da381c4'/>
      <parameter type-id='9da381c4'/>
      <parameter type-id='7408d286'/>
      <return type-id='71361839'/>
    </function-decl>
    <function-decl name='rmopt_manifold_product' mangled-name='rmopt_manifold_product' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='rmopt_manifold_product'>
      <parameter type-id='bfeea183'/>
      <parameter type-id='9da381c4'/>
      <parameter type-id='f0cea8a6'/>
      <return type-id='71361839'/>
    </function-decl>
    <function-decl name='rmopt_manifold_power' mangled-name='rmopt_manifold_power' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='rmopt_manifold_power'>
      <parameter type-id='d09d79b7'/>
      <parameter type-id='9da381c4'/>
      <parameter type-id='f0cea8a6'/>
      <return type-id='71361839'/>
    </function-decl>
    <function-decl name='rmopt_manifold_custom' mangled-name='rmopt_manifold_custom' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='rmopt_manifold_custom'>
      <parameter type-id='80f4b756'/>
      <parameter type-id='9da381c4'/>
      <parameter type-id='9da381c4'/>
      <parameter type-id='9da381c4'/>
      <parameter type-id='3ff5601b'/>
      <parameter type-id='13956559'/>
      <parameter type-id='d244e022'/>
      <parameter type-id='9da381c4'/>
      <parameter type-id='eaa32e2f'/>
      <parameter type-id='f0cea8a6'/>
      <return type-id='71361839'/>
    </function-decl>
    <function-decl name='rmopt_manifold_check' mangled-name='rmopt_manifold_check' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='rmopt_manifold_check'>
      <parameter type-id='d09d79b7'/>
      <parameter type-id='a6370261'/>
      <parameter type-id='9da381c4'/>
      <parameter type-id='9da381c4'/>
      <parameter type-id='4aafb922'/>
      <parameter type-id='7d3cd834'/>
      <return type-id='71361839'/>
    </function-decl>
    <function-decl name='rmopt_manifold_distributed_euclidean' mangled-name='rmopt_manifold_distributed_euclidean' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='rmopt_manifold_distributed_euclidean'>
      <parameter type-id='9da381c4'/>
      <parameter type-id='9da381c4'/>
      <parameter type-id='9da381c4'/>
      <parameter type-id='9da381c4'/>
      <parameter type-id='b17bdf6d'/>
      <parameter type-id='eaa32e2f'/>
      <parameter type-id='f0cea8a6'/>
      <return type-id='71361839'/>
    </function-decl>
    <function-decl name='rmopt_manifold_distributed_sphere' mangled-name='rmopt_manifold_distributed_sphere' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='rmopt_manifold_distributed_sphere'>
      <parameter type-id='9da381c4'/>
      <parameter type-id='9da381c4'/>
      <parameter type-id='9da381c4'/>
      <parameter type-id='b17bdf6d'/>
      <parameter type-id='eaa32e2f'/>
      <parameter type-id='f0cea8a6'/>
      <return type-id='71361839'/>
    </function-decl>
    <function-decl name='rmopt_manifold_distributed_stiefel' mangled-name='rmopt_manifold_distributed_stiefel' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='rmopt_manifold_distributed_stiefel'>
      <parameter type-id='9da381c4'/>
      <parameter type-id='9da381c4'/>
      <parameter type-id='9da381c4'/>
      <parameter type-id='9da381c4'/>
      <parameter type-id='b17bdf6d'/>
      <parameter type-id='eaa32e2f'/>
      <parameter type-id='f0cea8a6'/>
      <return type-id='71361839'/>
    </function-decl>
    <function-decl name='rmopt_manifold_distributed_grassmann' mangled-name='rmopt_manifold_distributed_grassmann' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='rmopt_manifold_distributed_grassmann'>
      <parameter type-id='9da381c4'/>
      <parameter type-id='9da381c4'/>
      <parameter type-id='9da381c4'/>
      <parameter type-id='9da381c4'/>
      <parameter type-id='b17bdf6d'/>
      <parameter type-id='eaa32e2f'/>
      <parameter type-id='f0cea8a6'/>
      <return type-id='71361839'/>
    </function-decl>
    <function-decl name='rmopt_manifold_fixed_rank_dense' mangled-name='rmopt_manifold_fixed_rank_dense' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='rmopt_manifold_fixed_rank_dense'>
      <parameter type-id='9da381c4'/>
      <parameter type-id='9da381c4'/>
      <parameter type-id='9da381c4'/>
      <parameter type-id='f0cea8a6'/>
      <return type-id='71361839'/>
    </function-decl>
    <function-decl name='rmopt_manifold_fixed_rank_factored' mangled-name='rmopt_manifold_fixed_rank_factored' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='rmopt_manifold_fixed_rank_factored'>
      <parameter type-id='9da381c4'/>
      <parameter type-id='9da381c4'/>
      <parameter type-id='9da381c4'/>
      <parameter type-id='f0cea8a6'/>
      <return type-id='71361839'/>
    </function-decl>
    <function-decl name='rmopt_manifold_psd_fixed_rank' mangled-name='rmopt_manifold_psd_fixed_rank' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='rmopt_manifold_psd_fixed_rank'>
      <parameter type-id='9da381c4'/>
      <parameter type-id='9da381c4'/>
      <parameter type-id='f0cea8a6'/>
      <return type-id='71361839'/>
    </function-decl>
    <function-decl name='rmopt_manifold_complex_psd_fixed_rank' mangled-name='rmopt_manifold_complex_psd_fixed_rank' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='rmopt_manifold_complex_psd_fixed_rank'>
      <parameter type-id='9da381c4'/>
      <parameter type-id='9da381c4'/>
      <parameter type-id='f0cea8a6'/>
      <return type-id='71361839'/>
    </function-decl>
    <function-decl name='rmopt_manifold_full_rank' mangled-name='rmopt_manifold_full_rank' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='rmopt_manifold_full_rank'>
      <parameter type-id='9da381c4'/>
      <parameter type-id='9da381c4'/>
      <parameter type-id='f0cea8a6'/>
      <return type-id='71361839'/>
    </function-decl>
    <function-decl name='rmopt_manifold_tucker' mangled-name='rmopt_manifold_tucker' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='rmopt_manifold_tucker'>
      <parameter type-id='505bed1a'/>
      <parameter type-id='505bed1a'/>
      <parameter type-id='9da381c4'/>
      <parameter type-id='f0cea8a6'/>
      <return type-id='71361839'/>
    </function-decl>
    <function-decl name='rmopt_manifold_tensor_train' mangled-name='rmopt_manifold_tensor_train' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='rmopt_manifold_tensor_train'>
      <parameter type-id='505bed1a'/>
      <parameter type-id='505bed1a'/>
      <parameter type-id='9da381c4'/>
      <parameter type-id='f0cea8a6'/>
      <return type-id='71361839'/>
    </function-decl>
    <function-decl name='rmopt_manifold_spd' mangled-name='rmopt_manifold_spd' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='rmopt_manifold_spd'>
      <parameter type-id='9da381c4'/>
      <parameter type-id='f0cea8a6'/>
      <return type-id='71361839'/>
    </function-decl>
    <function-decl name='rmopt_manifold_hpd' mangled-name='rmopt_manifold_hpd' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='rmopt_manifold_hpd'>
      <parameter type-id='9da381c4'/>
      <parameter type-id='f0cea8a6'/>
      <return type-id='71361839'/>
    </function-decl>
    <function-decl name='rmopt_manifold_spd_bures_wasserstein' mangled-name='rmopt_manifold_spd_bures_wasserstein' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='rmopt_manifold_spd_bures_wasserstein'>
      <parameter type-id='9da381c4'/>
      <parameter type-id='f0cea8a6'/>
      <return type-id='71361839'/>
    </function-decl>
    <function-decl name='rmopt_manifold_positive_orthant' mangled-name='rmopt_manifold_positive_orthant' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='rmopt_manifold_positive_orthant'>
      <parameter type-id='9da381c4'/>
      <parameter type-id='9da381c4'/>
      <parameter type-id='f0cea8a6'/>
      <return type-id='71361839'/>
    </function-decl>
    <function-decl name='rmopt_manifold_simplex' mangled-name='rmopt_manifold_simplex' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='rmopt_manifold_simplex'>
      <parameter type-id='9da381c4'/>
      <parameter type-id='f0cea8a6'/>
      <return type-id='71361839'/>
    </function-decl>
    <function-decl name='rmopt_manifold_doubly_stochastic' mangled-name='rmopt_manifold_doubly_stochastic' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='rmopt_manifold_doubly_stochastic'>
      <parameter type-id='9da381c4'/>
      <parameter type-id='f0cea8a6'/>
      <return type-id='71361839'/>
    </function-decl>
    <function-decl name='rmopt_manifold_couplings' mangled-name='rmopt_manifold_couplings' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='rmopt_manifold_couplings'>
      <parameter type-id='a6370261'/>
      <parameter type-id='a6370261'/>
      <parameter type-id='9da381c4'/>
      <parameter type-id='9da381c4'/>
      <parameter type-id='f0cea8a6'/>
      <return type-id='71361839'/>
    </function-decl>
    <function-decl name='rmopt_manifold_hyperbolic' mangled-name='rmopt_manifold_hyperbolic' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='rmopt_manifold_hyperbolic'>
      <parameter type-id='9da381c4'/>
      <parameter type-id='f0cea8a6'/>
      <return type-id='71361839'/>
    </function-decl>
    <function-decl name='rmopt_manifold_poincare_ball' mangled-name='rmopt_manifold_poincare_ball' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='rmopt_manifold_poincare_ball'>
      <parameter type-id='9da381c4'/>
      <parameter type-id='f0cea8a6'/>
      <return type-id='71361839'/>
    </function-decl>
    <function-decl name='rmopt_mirror_map_potential' mangled-name='rmopt_mirror_map_potential' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='rmopt_mirror_map_potential'>
      <parameter type-id='98f75bd2'/>
      <parameter type-id='750db01c'/>
      <return type-id='71361839'/>
    </function-decl>
    <function-decl name='rmopt_mirror_map_logarithm' mangled-name='rmopt_mirror_map_logarithm' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='rmopt_mirror_map_logarithm'>
      <parameter type-id='750db01c'/>
      <return type-id='71361839'/>
    </function-decl>
    <function-decl name='rmopt_mirror_map_cayley' mangled-name='rmopt_mirror_map_cayley' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='rmopt_mirror_map_cayley'>
      <parameter type-id='750db01c'/>
      <return type-id='71361839'/>
    </function-decl>
    <function-decl name='rmopt_mirror_map_retraction' mangled-name='rmopt_mirror_map_retraction' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='rmopt_mirror_map_retraction'>
      <parameter type-id='750db01c'/>
      <return type-id='71361839'/>
    </function-decl>
    <function-decl name='rmopt_mirror_map_custom' mangled-name='rmopt_mirror_map_custom' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='rmopt_mirror_map_custom'>
      <parameter type-id='87108f4e'/>
      <parameter type-id='019473c3'/>
      <parameter type-id='9da381c4'/>
      <parameter type-id='9da381c4'/>
      <parameter type-id='eaa32e2f'/>
      <parameter type-id='750db01c'/>
      <return type-id='71361839'/>
    </function-decl>
    <function-decl name='rmopt_mirror_map_destroy' mangled-name='rmopt_mirror_map_destroy' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='rmopt_mirror_map_destroy'>
      <parameter type-id='9f2110de'/>
      <return type-id='48b5725f'/>
    </function-decl>
    <function-decl name='rmopt_mirror_map_keep_alive' mangled-name='rmopt_mirror_map_keep_alive' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='rmopt_mirror_map_keep_alive'>
      <parameter type-id='a781622d'/>
      <parameter type-id='eaa32e2f'/>
      <parameter type-id='72977231'/>
      <return type-id='71361839'/>
    </function-decl>
    <function-decl name='rmopt_problem_set_mirror_map' mangled-name='rmopt_problem_set_mirror_map' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='rmopt_problem_set_mirror_map'>
      <parameter type-id='f65cb929'/>
      <parameter type-id='a781622d'/>
      <return type-id='71361839'/>
    </function-decl>
    <function-decl name='rmopt_model_gaussian_inference' mangled-name='rmopt_model_gaussian_inference' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='rmopt_model_gaussian_inference'>
      <parameter type-id='9da381c4'/>
      <parameter type-id='df5ea57f'/>
      <parameter type-id='eaa32e2f'/>
      <parameter type-id='d6f73fb9'/>
      <return type-id='71361839'/>
    </function-decl>
    <function-decl name='rmopt_model_gaussian_inference_with_nodes' mangled-name='rmopt_model_gaussian_inference_with_nodes' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='rmopt_model_gaussian_inference_with_nodes'>
      <parameter type-id='9da381c4'/>
      <parameter type-id='9da381c4'/>
      <parameter type-id='df5ea57f'/>
      <parameter type-id='eaa32e2f'/>
      <parameter type-id='d6f73fb9'/>
      <return type-id='71361839'/>
    </function-decl>
    <function-decl name='rmopt_model_subspace_tracking' mangled-name='rmopt_model_subspace_tracking' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='rmopt_model_subspace_tracking'>
      <parameter type-id='a6370261'/>
      <parameter type-id='9da381c4'/>
      <parameter type-id='9da381c4'/>
      <parameter type-id='9da381c4'/>
      <parameter type-id='a6370261'/>
      <parameter type-id='9da381c4'/>
      <parameter type-id='d6f73fb9'/>
      <return type-id='71361839'/>
    </function-decl>
    <function-decl name='rmopt_model_optimistic_likelihood' mangled-name='rmopt_model_optimistic_likelihood' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='rmopt_model_optimistic_likelihood'>
      <parameter type-id='a6370261'/>
      <parameter type-id='9da381c4'/>
      <parameter type-id='9da381c4'/>
      <parameter type-id='a6370261'/>
      <parameter type-id='a6370261'/>
      <parameter type-id='a0eb0f08'/>
      <parameter type-id='a0eb0f08'/>
      <parameter type-id='d6f73fb9'/>
      <return type-id='71361839'/>
    </function-decl>
    <function-decl name='rmopt_model_cp_decomposition' mangled-name='rmopt_model_cp_decomposition' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='rmopt_model_cp_decomposition'>
      <parameter type-id='a6370261'/>
      <parameter type-id='505bed1a'/>
      <parameter type-id='9da381c4'/>
      <parameter type-id='9da381c4'/>
      <parameter type-id='505bed1a'/>
      <parameter type-id='d6f73fb9'/>
      <return type-id='71361839'/>
    </function-decl>
    <function-decl name='rmopt_model_cp_decomposition_with_mask' mangled-name='rmopt_model_cp_decomposition_with_mask' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='rmopt_model_cp_decomposition_with_mask'>
      <parameter type-id='a6370261'/>
      <parameter type-id='a6370261'/>
      <parameter type-id='505bed1a'/>
      <parameter type-id='9da381c4'/>
      <parameter type-id='9da381c4'/>
      <parameter type-id='505bed1a'/>
      <parameter type-id='d6f73fb9'/>
      <return type-id='71361839'/>
    </function-decl>
    <function-decl name='rmopt_model_robust_pca' mangled-name='rmopt_model_robust_pca' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='rmopt_model_robust_pca'>
      <parameter type-id='a6370261'/>
      <parameter type-id='9da381c4'/>
      <parameter type-id='9da381c4'/>
      <parameter type-id='9da381c4'/>
      <parameter type-id='a0eb0f08'/>
      <parameter type-id='d6f73fb9'/>
      <return type-id='71361839'/>
    </function-decl>
    <function-decl name='rmopt_model_frechet_mean' mangled-name='rmopt_model_frechet_mean' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='rmopt_model_frechet_mean'>
      <parameter type-id='d09d79b7'/>
      <parameter type-id='a6370261'/>
      <parameter type-id='9da381c4'/>
      <parameter type-id='9da381c4'/>
      <parameter type-id='a6370261'/>
      <parameter type-id='d6f73fb9'/>
      <return type-id='71361839'/>
    </function-decl>
    <function-decl name='rmopt_model_nonnegative_factorisation' mangled-name='rmopt_model_nonnegative_factorisation' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='rmopt_model_nonnegative_factorisation'>
      <parameter type-id='a6370261'/>
      <parameter type-id='9da381c4'/>
      <parameter type-id='9da381c4'/>
      <parameter type-id='9da381c4'/>
      <parameter type-id='d6f73fb9'/>
      <return type-id='71361839'/>
    </function-decl>
    <function-decl name='rmopt_model_pose_graph' mangled-name='rmopt_model_pose_graph' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='rmopt_model_pose_graph'>
      <parameter type-id='505bed1a'/>
      <parameter type-id='505bed1a'/>
      <parameter type-id='a6370261'/>
      <parameter type-id='9da381c4'/>
      <parameter type-id='9da381c4'/>
      <parameter type-id='a6370261'/>
      <parameter type-id='a6370261'/>
      <parameter type-id='80f4b756'/>
      <parameter type-id='a0eb0f08'/>
      <parameter type-id='d6f73fb9'/>
      <return type-id='71361839'/>
    </function-decl>
    <function-decl name='rmopt_model_procrustes' mangled-name='rmopt_model_procrustes' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='rmopt_model_procrustes'>
      <parameter type-id='a6370261'/>
      <parameter type-id='a6370261'/>
      <parameter type-id='9da381c4'/>
      <parameter type-id='9da381c4'/>
      <parameter type-id='9da381c4'/>
      <parameter type-id='d6f73fb9'/>
      <return type-id='71361839'/>
    </function-decl>
    <function-decl name='rmopt_model_quadratic_sensing' mangled-name='rmopt_model_quadratic_sensing' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='rmopt_model_quadratic_sensing'>
      <parameter type-id='a6370261'/>
      <parameter type-id='9da381c4'/>
      <parameter type-id='9da381c4'/>
      <parameter type-id='a6370261'/>
      <parameter type-id='9da381c4'/>
      <parameter type-id='d6f73fb9'/>
      <return type-id='71361839'/>
    </function-decl>
    <function-decl name='rmopt_model_poisson_completion' mangled-name='rmopt_model_poisson_completion' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='rmopt_model_poisson_completion'>
      <parameter type-id='9da381c4'/>
      <parameter type-id='9da381c4'/>
      <parameter type-id='9da381c4'/>
      <parameter type-id='505bed1a'/>
      <parameter type-id='505bed1a'/>
      <parameter type-id='a6370261'/>
      <parameter type-id='9da381c4'/>
      <parameter type-id='d6f73fb9'/>
      <return type-id='71361839'/>
    </function-decl>
    <function-decl name='rmopt_model_poisson_completion_with_prior' mangled-name='rmopt_model_poisson_completion_with_prior' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='rmopt_model_poisson_completion_with_prior'>
      <parameter type-id='9da381c4'/>
      <parameter type-id='9da381c4'/>
      <parameter type-id='9da381c4'/>
      <parameter type-id='505bed1a'/>
      <parameter type-id='505bed1a'/>
      <parameter type-id='a6370261'/>
      <parameter type-id='9da381c4'/>
      <parameter type-id='a0eb0f08'/>
      <parameter type-id='d6f73fb9'/>
      <return type-id='71361839'/>
    </function-decl>
    <function-decl name='rmopt_model_sparse_pca' mangled-name='rmopt_model_sparse_pca' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='rmopt_model_sparse_pca'>
      <parameter type-id='a6370261'/>
      <parameter type-id='9da381c4'/>
      <parameter type-id='9da381c4'/>
      <parameter type-id='9da381c4'/>
      <parameter type-id='a0eb0f08'/>
      <parameter type-id='d6f73fb9'/>
      <return type-id='71361839'/>
    </function-decl>
    <function-decl name='rmopt_model_sparse_pca_covariance' mangled-name='rmopt_model_sparse_pca_covariance' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='rmopt_model_sparse_pca_covariance'>
      <parameter type-id='a6370261'/>
      <parameter type-id='9da381c4'/>
      <parameter type-id='9da381c4'/>
      <parameter type-id='a0eb0f08'/>
      <parameter type-id='d6f73fb9'/>
      <return type-id='71361839'/>
    </function-decl>
    <function-decl name='rmopt_model_robust_completion' mangled-name='rmopt_model_robust_completion' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='rmopt_model_robust_completion'>
      <parameter type-id='9da381c4'/>
      <parameter type-id='9da381c4'/>
      <parameter type-id='9da381c4'/>
      <parameter type-id='505bed1a'/>
      <parameter type-id='505bed1a'/>
      <parameter type-id='a6370261'/>
      <parameter type-id='9da381c4'/>
      <parameter type-id='d6f73fb9'/>
      <return type-id='71361839'/>
    </function-decl>
    <function-decl name='rmopt_model_kohn_sham' mangled-name='rmopt_model_kohn_sham' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='rmopt_model_kohn_sham'>
      <parameter type-id='9da381c4'/>
      <parameter type-id='9da381c4'/>
      <parameter type-id='a0eb0f08'/>
      <parameter type-id='d6f73fb9'/>
      <return type-id='71361839'/>
    </function-decl>
    <function-decl name='rmopt_model_eigenspace' mangled-name='rmopt_model_eigenspace' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='rmopt_model_eigenspace'>
      <parameter type-id='a6370261'/>
      <parameter type-id='9da381c4'/>
      <parameter type-id='9da381c4'/>
      <parameter type-id='d6f73fb9'/>
      <return type-id='71361839'/>
    </function-decl>
    <function-decl name='rmopt_operator_identity' mangled-name='rmopt_operator_identity' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='rmopt_operator_identity'>
      <parameter type-id='fd35555e'/>
      <return type-id='71361839'/>
    </function-decl>
    <function-decl name='rmopt_operator_dense' mangled-name='rmopt_operator_dense' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='rmopt_operator_dense'>
      <parameter type-id='a6370261'/>
      <parameter type-id='9da381c4'/>
      <parameter type-id='9da381c4'/>
      <parameter type-id='fd35555e'/>
      <return type-id='71361839'/>
    </function-decl>
    <function-decl name='rmopt_operator_sparse_triplets' mangled-name='rmopt_operator_sparse_triplets' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='rmopt_operator_sparse_triplets'>
      <parameter type-id='505bed1a'/>
      <parameter type-id='505bed1a'/>
      <parameter type-id='a6370261'/>
      <parameter type-id='9da381c4'/>
      <parameter type-id='9da381c4'/>
      <parameter type-id='9da381c4'/>
      <parameter type-id='fd35555e'/>
      <return type-id='71361839'/>
    </function-decl>
    <function-decl name='rmopt_operator_sparse_rows' mangled-name='rmopt_operator_sparse_rows' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='rmopt_operator_sparse_rows'>
      <parameter type-id='505bed1a'/>
      <parameter type-id='505bed1a'/>
      <parameter type-id='a6370261'/>
      <parameter type-id='9da381c4'/>
      <parameter type-id='9da381c4'/>
      <parameter type-id='9da381c4'/>
      <parameter type-id='fd35555e'/>
      <return type-id='71361839'/>
    </function-decl>
    <function-decl name='rmopt_operator_selection' mangled-name='rmopt_operator_selection' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='rmopt_operator_selection'>
      <parameter type-id='505bed1a'/>
      <parameter type-id='9da381c4'/>
      <parameter type-id='fd35555e'/>
      <return type-id='71361839'/>
    </function-decl>
    <function-decl name='rmopt_operator_left_multiply' mangled-name='rmopt_operator_left_multiply' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='rmopt_operator_left_multiply'>
      <parameter type-id='a6370261'/>
      <parameter type-id='9da381c4'/>
      <parameter type-id='9da381c4'/>
      <parameter type-id='fd35555e'/>
      <return type-id='71361839'/>
    </function-decl>
    <function-decl name='rmopt_operator_complex_left_multiply' mangled-name='rmopt_operator_complex_left_multiply' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='rmopt_operator_complex_left_multiply'>
      <parameter type-id='a6370261'/>
      <parameter type-id='9da381c4'/>
      <parameter type-id='9da381c4'/>
      <parameter type-id='fd35555e'/>
      <return type-id='71361839'/>
    </function-decl>
    <function-decl name='rmopt_operator_custom' mangled-name='rmopt_operator_custom' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='rmopt_operator_custom'>
      <parameter type-id='9abe5ee4'/>
      <parameter type-id='9abe5ee4'/>
      <parameter type-id='9da381c4'/>
      <parameter type-id='9da381c4'/>
      <parameter type-id='a0eb0f08'/>
      <parameter type-id='eaa32e2f'/>
      <parameter type-id='fd35555e'/>
      <return type-id='71361839'/>
    </function-decl>
    <function-decl name='rmopt_operator_destroy' mangled-name='rmopt_operator_destroy' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='rmopt_operator_destroy'>
      <parameter type-id='f53fa7c0'/>
      <return type-id='48b5725f'/>
    </function-decl>
    <function-decl name='rmopt_operator_keep_alive' mangled-name='rmopt_operator_keep_alive' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='rmopt_operator_keep_alive'>
      <parameter type-id='2821092f'/>
      <parameter type-id='eaa32e2f'/>
      <parameter type-id='72977231'/>
      <return type-id='71361839'/>
    </function-decl>
    <function-decl name='rmopt_operator_output_size' mangled-name='rmopt_operator_output_size' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='rmopt_operator_output_size'>
      <parameter type-id='2821092f'/>
      <parameter type-id='9da381c4'/>
      <parameter type-id='cb785ebf'/>
      <return type-id='71361839'/>
    </function-decl>
    <function-decl name='rmopt_operator_apply' mangled-name='rmopt_operator_apply' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='rmopt_operator_apply'>
      <parameter type-id='2821092f'/>
      <parameter type-id='a6370261'/>
      <parameter type-id='9da381c4'/>
      <parameter type-id='7408d286'/>
      <parameter type-id='9da381c4'/>
      <return type-id='71361839'/>
    </function-decl>
    <function-decl name='rmopt_operator_apply_adjoint' mangled-name='rmopt_operator_apply_adjoint' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='rmopt_operator_apply_adjoint'>
      <parameter type-id='2821092f'/>
      <parameter type-id='a6370261'/>
      <parameter type-id='9da381c4'/>
      <parameter type-id='7408d286'/>
      <parameter type-id='9da381c4'/>
      <return type-id='71361839'/>
    </function-decl>
    <function-decl name='rmopt_operator_norm' mangled-name='rmopt_operator_norm' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='rmopt_operator_norm'>
      <parameter type-id='2821092f'/>
      <parameter type-id='9da381c4'/>
      <parameter type-id='7408d286'/>
      <return type-id='71361839'/>
    </function-decl>
    <function-decl name='rmopt_operator_check_adjoint' mangled-name='rmopt_operator_check_adjoint' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='rmopt_operator_check_adjoint'>
      <parameter type-id='2821092f'/>
      <parameter type-id='9da381c4'/>
      <parameter type-id='9da381c4'/>
      <parameter type-id='4aafb922'/>
      <parameter type-id='7408d286'/>
      <return type-id='71361839'/>
    </function-decl>
    <function-decl name='rmopt_reference_quadratic' mangled-name='rmopt_reference_quadratic' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='rmopt_reference_quadratic'>
      <parameter type-id='9d1030cf'/>
      <return type-id='71361839'/>
    </function-decl>
    <function-decl name='rmopt_reference_quartic' mangled-name='rmopt_reference_quartic' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='rmopt_reference_quartic'>
      <parameter type-id='9d1030cf'/>
      <return type-id='71361839'/>
    </function-decl>
    <function-decl name='rmopt_reference_power' mangled-name='rmopt_reference_power' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='rmopt_reference_power'>
      <parameter type-id='a0eb0f08'/>
      <parameter type-id='9d1030cf'/>
      <return type-id='71361839'/>
    </function-decl>
    <function-decl name='rmopt_reference_log_barrier' mangled-name='rmopt_reference_log_barrier' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='rmopt_reference_log_barrier'>
      <parameter type-id='505bed1a'/>
      <parameter type-id='9da381c4'/>
      <parameter type-id='a0eb0f08'/>
      <parameter type-id='9d1030cf'/>
      <return type-id='71361839'/>
    </function-decl>
    <function-decl name='rmopt_reference_entropy' mangled-name='rmopt_reference_entropy' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='rmopt_reference_entropy'>
      <parameter type-id='9d1030cf'/>
      <return type-id='71361839'/>
    </function-decl>
    <function-decl name='rmopt_reference_custom' mangled-name='rmopt_reference_custom' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='rmopt_reference_custom'>
      <parameter type-id='b9d1d559'/>
      <parameter type-id='05cc1414'/>
      <parameter type-id='eaa32e2f'/>
      <parameter type-id='9d1030cf'/>
      <return type-id='71361839'/>
    </function-decl>
    <function-decl name='rmopt_reference_destroy' mangled-name='rmopt_reference_destroy' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='rmopt_reference_destroy'>
      <parameter type-id='fee8897f'/>
      <return type-id='48b5725f'/>
    </function-decl>
    <function-decl name='rmopt_reference_keep_alive' mangled-name='rmopt_reference_keep_alive' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='rmopt_reference_keep_alive'>
      <parameter type-id='98f75bd2'/>
      <parameter type-id='eaa32e2f'/>
      <parameter type-id='72977231'/>
      <return type-id='71361839'/>
    </function-decl>
    <function-decl name='rmopt_reference_evaluate' mangled-name='rmopt_reference_evaluate' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='rmopt_reference_evaluate'>
      <parameter type-id='98f75bd2'/>
      <parameter type-id='a6370261'/>
      <parameter type-id='9da381c4'/>
      <parameter type-id='7408d286'/>
      <parameter type-id='7408d286'/>
      <return type-id='71361839'/>
    </function-decl>
    <function-decl name='rmopt_reference_distance' mangled-name='rmopt_reference_distance' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='rmopt_reference_distance'>
      <parameter type-id='98f75bd2'/>
      <parameter type-id='a6370261'/>
      <parameter type-id='a6370261'/>
      <parameter type-id='9da381c4'/>
      <parameter type-id='7408d286'/>
      <return type-id='71361839'/>
    </function-decl>
    <function-decl name='rmopt_stop_reason_name' mangled-name='rmopt_stop_reason_name' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='rmopt_stop_reason_name'>
      <parameter type-id='3ff5601b'/>
      <return type-id='80f4b756'/>
    </function-decl>
    <function-decl name='rmopt_solver_create' mangled-name='rmopt_solver_create' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='rmopt_solver_create'>
      <parameter type-id='01763ca4'/>
      <parameter type-id='80f4b756'/>
      <parameter type-id='f6e1e985'/>
      <return type-id='71361839'/>
    </function-decl>
    <function-decl name='rmopt_solver_destroy' mangled-name='rmopt_solver_destroy' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='rmopt_solver_destroy'>
      <parameter type-id='52dbb7ad'/>
      <return type-id='48b5725f'/>
    </function-decl>
    <function-decl name='rmopt_solver_keep_alive' mangled-name='rmopt_solver_keep_alive' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='rmopt_solver_keep_alive'>
      <parameter type-id='0c179e5e'/>
      <parameter type-id='eaa32e2f'/>
      <parameter type-id='72977231'/>
      <return type-id='71361839'/>
    </function-decl>
    <function-decl name='rmopt_solver_set_real' mangled-name='rmopt_solver_set_real' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='rmopt_solver_set_real'>
      <parameter type-id='52dbb7ad'/>
      <parameter type-id='80f4b756'/>
      <parameter type-id='a0eb0f08'/>
      <return type-id='71361839'/>
    </function-decl>
    <function-decl name='rmopt_solver_set_int' mangled-name='rmopt_solver_set_int' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='rmopt_solver_set_int'>
      <parameter type-id='52dbb7ad'/>
      <parameter type-id='80f4b756'/>
      <parameter type-id='9da381c4'/>
      <return type-id='71361839'/>
    </function-decl>
    <function-decl name='rmopt_solver_set_string' mangled-name='rmopt_solver_set_string' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='rmopt_solver_set_string'>
      <parameter type-id='52dbb7ad'/>
      <parameter type-id='80f4b756'/>
      <parameter type-id='80f4b756'/>
      <return type-id='71361839'/>
    </function-decl>
    <function-decl name='rmopt_solver_get_real' mangled-name='rmopt_solver_get_real' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='rmopt_solver_get_real'>
      <parameter type-id='0c179e5e'/>
      <parameter type-id='80f4b756'/>
      <parameter type-id='7408d286'/>
      <return type-id='71361839'/>
    </function-decl>
    <function-decl name='rmopt_solver_get_int' mangled-name='rmopt_solver_get_int' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='rmopt_solver_get_int'>
      <parameter type-id='0c179e5e'/>
      <parameter type-id='80f4b756'/>
      <parameter type-id='cb785ebf'/>
      <return type-id='71361839'/>
    </function-decl>
    <function-decl name='rmopt_solver_get_string' mangled-name='rmopt_solver_get_string' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='rmopt_solver_get_string'>
      <parameter type-id='0c179e5e'/>
      <parameter type-id='80f4b756'/>
      <parameter type-id='7d3cd834'/>
      <return type-id='71361839'/>
    </function-decl>
    <function-decl name='rmopt_solver_set_progress' mangled-name='rmopt_solver_set_progress' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='rmopt_solver_set_progress'>
      <parameter type-id='52dbb7ad'/>
      <parameter type-id='6a5bdedd'/>
      <parameter type-id='eaa32e2f'/>
      <return type-id='71361839'/>
    </function-decl>
    <function-decl name='rmopt_solver_set_log' mangled-name='rmopt_solver_set_log' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='rmopt_solver_set_log'>
      <parameter type-id='52dbb7ad'/>
      <parameter type-id='1af28d74'/>
      <parameter type-id='eaa32e2f'/>
      <return type-id='71361839'/>
    </function-decl>
    <function-decl name='rmopt_solver_start' mangled-name='rmopt_solver_start' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='rmopt_solver_start'>
      <parameter type-id='52dbb7ad'/>
      <parameter type-id='a6370261'/>
      <parameter type-id='9da381c4'/>
      <return type-id='71361839'/>
    </function-decl>
    <function-decl name='rmopt_solver_step' mangled-name='rmopt_solver_step' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='rmopt_solver_step'>
      <parameter type-id='52dbb7ad'/>
      <parameter type-id='4aafb922'/>
      <return type-id='71361839'/>
    </function-decl>
    <function-decl name='rmopt_solver_run' mangled-name='rmopt_solver_run' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='rmopt_solver_run'>
      <parameter type-id='52dbb7ad'/>
      <parameter type-id='4aafb922'/>
      <return type-id='71361839'/>
    </function-decl>
    <function-decl name='rmopt_solver_request_stop' mangled-name='rmopt_solver_request_stop' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='rmopt_solver_request_stop'>
      <parameter type-id='52dbb7ad'/>
      <return type-id='71361839'/>
    </function-decl>
    <function-decl name='rmopt_solver_get_point' mangled-name='rmopt_solver_get_point' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='rmopt_solver_get_point'>
      <parameter type-id='0c179e5e'/>
      <parameter type-id='7408d286'/>
      <parameter type-id='9da381c4'/>
      <return type-id='71361839'/>
    </function-decl>
    <function-decl name='rmopt_solver_get_array' mangled-name='rmopt_solver_get_array' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='rmopt_solver_get_array'>
      <parameter type-id='0c179e5e'/>
      <parameter type-id='80f4b756'/>
      <parameter type-id='7408d286'/>
      <parameter type-id='9da381c4'/>
      <parameter type-id='cb785ebf'/>
      <return type-id='71361839'/>
    </function-decl>
    <function-decl name='rmopt_solver_get_statistic' mangled-name='rmopt_solver_get_statistic' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='rmopt_solver_get_statistic'>
      <parameter type-id='0c179e5e'/>
      <parameter type-id='80f4b756'/>
      <parameter type-id='7408d286'/>
      <return type-id='71361839'/>
    </function-decl>
    <function-decl name='rmopt_solver_get_history' mangled-name='rmopt_solver_get_history' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='rmopt_solver_get_history'>
      <parameter type-id='0c179e5e'/>
      <parameter type-id='80f4b756'/>
      <parameter type-id='7408d286'/>
      <parameter type-id='9da381c4'/>
      <parameter type-id='cb785ebf'/>
      <return type-id='71361839'/>
    </function-decl>
    <function-decl name='rmopt_solver_get_iterate' mangled-name='rmopt_solver_get_iterate' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='rmopt_solver_get_iterate'>
      <parameter type-id='0c179e5e'/>
      <parameter type-id='9da381c4'/>
      <parameter type-id='7408d286'/>
      <parameter type-id='9da381c4'/>
      <return type-id='71361839'/>
    </function-decl>
    <function-decl name='rmopt_solver_get_algorithm' mangled-name='rmopt_solver_get_algorithm' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='rmopt_solver_get_algorithm'>
      <parameter type-id='0c179e5e'/>
      <parameter type-id='7d3cd834'/>
      <return type-id='71361839'/>
    </function-decl>
    <function-decl name='rmopt_solver_get_stop_reason' mangled-name='rmopt_solver_get_stop_reason' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='rmopt_solver_get_stop_reason'>
      <parameter type-id='0c179e5e'/>
      <parameter type-id='4aafb922'/>
      <return type-id='71361839'/>
    </function-decl>
    <function-decl name='rmopt_solver_get_message' mangled-name='rmopt_solver_get_message' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='rmopt_solver_get_message'>
      <parameter type-id='0c179e5e'/>
      <parameter type-id='7d3cd834'/>
      <return type-id='71361839'/>
    </function-decl>
    <function-decl name='rmopt_solver_get_report' mangled-name='rmopt_solver_get_report' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='rmopt_solver_get_report'>
      <parameter type-id='0c179e5e'/>
      <parameter type-id='7d3cd834'/>
      <return type-id='71361839'/>
    </function-decl>
    <function-decl name='rmopt_term_l1' mangled-name='rmopt_term_l1' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='rmopt_term_l1'>
      <parameter type-id='a0eb0f08'/>
      <parameter type-id='f7b59eac'/>
      <return type-id='71361839'/>
    </function-decl>
    <function-decl name='rmopt_term_weighted_l1' mangled-name='rmopt_term_weighted_l1' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='rmopt_term_weighted_l1'>
      <parameter type-id='a6370261'/>
      <parameter type-id='9da381c4'/>
      <parameter type-id='f7b59eac'/>
      <return type-id='71361839'/>
    </function-decl>
    <function-decl name='rmopt_term_l2' mangled-name='rmopt_term_l2' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='rmopt_term_l2'>
      <parameter type-id='a0eb0f08'/>
      <parameter type-id='f7b59eac'/>
      <return type-id='71361839'/>
    </function-decl>
    <function-decl name='rmopt_term_linf' mangled-name='rmopt_term_linf' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='rmopt_term_linf'>
      <parameter type-id='a0eb0f08'/>
      <parameter type-id='f7b59eac'/>
      <return type-id='71361839'/>
    </function-decl>
    <function-decl name='rmopt_term_group_rows' mangled-name='rmopt_term_group_rows' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='rmopt_term_group_rows'>
      <parameter type-id='a0eb0f08'/>
      <parameter type-id='9da381c4'/>
      <parameter type-id='9da381c4'/>
      <parameter type-id='f7b59eac'/>
      <return type-id='71361839'/>
    </function-decl>
    <function-decl name='rmopt_term_group_columns' mangled-name='rmopt_term_group_columns' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='rmopt_term_group_columns'>
      <parameter type-id='a0eb0f08'/>
      <parameter type-id='9da381c4'/>
      <parameter type-id='9da381c4'/>
      <parameter type-id='f7b59eac'/>
      <return type-id='71361839'/>
    </function-decl>
    <function-decl name='rmopt_term_nuclear' mangled-name='rmopt_term_nuclear' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='rmopt_term_nuclear'>
      <parameter type-id='a0eb0f08'/>
      <parameter type-id='9da381c4'/>
      <parameter type-id='9da381c4'/>
      <parameter type-id='f7b59eac'/>
      <return type-id='71361839'/>
    </function-decl>
    <function-decl name='rmopt_term_huber' mangled-name='rmopt_term_huber' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='rmopt_term_huber'>
      <parameter type-id='a0eb0f08'/>
      <parameter type-id='a0eb0f08'/>
      <parameter type-id='f7b59eac'/>
      <return type-id='71361839'/>
    </function-decl>
    <function-decl name='rmopt_term_elastic_net' mangled-name='rmopt_term_elastic_net' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='rmopt_term_elastic_net'>
      <parameter type-id='a0eb0f08'/>
      <parameter type-id='a0eb0f08'/>
      <parameter type-id='f7b59eac'/>
      <return type-id='71361839'/>
    </function-decl>
    <function-decl name='rmopt_term_mcp' mangled-name='rmopt_term_mcp' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='rmopt_term_mcp'>
      <parameter type-id='a0eb0f08'/>
      <parameter type-id='a0eb0f08'/>
      <parameter type-id='f7b59eac'/>
      <return type-id='71361839'/>
    </function-decl>
    <function-decl name='rmopt_term_scad' mangled-name='rmopt_term_scad' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='rmopt_term_scad'>
      <parameter type-id='a0eb0f08'/>
      <parameter type-id='a0eb0f08'/>
      <parameter type-id='f7b59eac'/>
      <return type-id='71361839'/>
    </function-decl>
    <function-decl name='rmopt_term_box' mangled-name='rmopt_term_box' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='rmopt_term_box'>
      <parameter type-id='a6370261'/>
      <parameter type-id='a6370261'/>
      <parameter type-id='9da381c4'/>
      <parameter type-id='f7b59eac'/>
      <return type-id='71361839'/>
    </function-decl>
    <function-decl name='rmopt_term_shifted' mangled-name='rmopt_term_shifted' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='rmopt_term_shifted'>
      <parameter type-id='ce4e2abd'/>
      <parameter type-id='a6370261'/>
      <parameter type-id='9da381c4'/>
      <parameter type-id='f7b59eac'/>
      <return type-id='71361839'/>
    </function-decl>
    <function-decl name='rmopt_term_scaled' mangled-name='rmopt_term_scaled' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='rmopt_term_scaled'>
      <parameter type-id='ce4e2abd'/>
      <parameter type-id='a0eb0f08'/>
      <parameter type-id='f7b59eac'/>
      <return type-id='71361839'/>
    </function-decl>
    <function-decl name='rmopt_term_custom' mangled-name='rmopt_term_custom' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='rmopt_term_custom'>
      <parameter type-id='2346a974'/>
      <parameter type-id='3cdd866c'/>
      <parameter type-id='a0eb0f08'/>
      <parameter type-id='eaa32e2f'/>
      <parameter type-id='f7b59eac'/>
      <return type-id='71361839'/>
    </function-decl>
    <function-decl name='rmopt_term_destroy' mangled-name='rmopt_term_destroy' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='rmopt_term_destroy'>
      <parameter type-id='85ecc20e'/>
      <return type-id='48b5725f'/>
    </function-decl>
    <function-decl name='rmopt_term_keep_alive' mangled-name='rmopt_term_keep_alive' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='rmopt_term_keep_alive'>
      <parameter type-id='ce4e2abd'/>
      <parameter type-id='eaa32e2f'/>
      <parameter type-id='72977231'/>
      <return type-id='71361839'/>
    </function-decl>
    <function-decl name='rmopt_term_value' mangled-name='rmopt_term_value' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='rmopt_term_value'>
      <parameter type-id='ce4e2abd'/>
      <parameter type-id='a6370261'/>
      <parameter type-id='9da381c4'/>
      <parameter type-id='3ff5601b'/>
      <parameter type-id='7408d286'/>
      <return type-id='71361839'/>
    </function-decl>
    <function-decl name='rmopt_term_prox' mangled-name='rmopt_term_prox' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='rmopt_term_prox'>
      <parameter type-id='ce4e2abd'/>
      <parameter type-id='a6370261'/>
      <parameter type-id='9da381c4'/>
      <parameter type-id='3ff5601b'/>
      <parameter type-id='a0eb0f08'/>
      <parameter type-id='7408d286'/>
      <return type-id='71361839'/>
    </function-decl>
    <function-decl name='rmopt_term_weak_convexity' mangled-name='rmopt_term_weak_convexity' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='rmopt_term_weak_convexity'>
      <parameter type-id='ce4e2abd'/>
      <parameter type-id='7408d286'/>
      <return type-id='71361839'/>
    </function-decl>
    <function-type size-in-bits='64' id='ddf7bcd3'>
      <parameter type-id='6afad97c'/>
      <parameter type-id='7408d286'/>
      <parameter type-id='eaa32e2f'/>
      <return type-id='3ff5601b'/>
    </function-type>
    <function-type size-in-bits='64' id='5889f39a'>
      <parameter type-id='a6370261'/>
      <parameter type-id='a6370261'/>
      <parameter type-id='a6370261'/>
      <parameter type-id='7408d286'/>
      <parameter type-id='eaa32e2f'/>
      <return type-id='3ff5601b'/>
    </function-type>
    <function-type size-in-bits='64' id='c8388277'>
      <parameter type-id='a6370261'/>
      <parameter type-id='a6370261'/>
      <parameter type-id='7408d286'/>
      <parameter type-id='7408d286'/>
      <parameter type-id='eaa32e2f'/>
      <return type-id='3ff5601b'/>
    </function-type>
    <function-type size-in-bits='64' id='3c340e98'>
      <parameter type-id='a6370261'/>
      <parameter type-id='a6370261'/>
      <parameter type-id='7408d286'/>
      <parameter type-id='eaa32e2f'/>
      <return type-id='3ff5601b'/>
    </function-type>
    <function-type size-in-bits='64' id='db42a4b9'>
      <parameter type-id='a6370261'/>
      <parameter type-id='505bed1a'/>
      <parameter type-id='9da381c4'/>
      <parameter type-id='7408d286'/>
      <parameter type-id='7408d286'/>
      <parameter type-id='eaa32e2f'/>
      <return type-id='3ff5601b'/>
    </function-type>
    <function-type size-in-bits='64' id='f72f73fd'>
      <parameter type-id='a6370261'/>
      <parameter type-id='7408d286'/>
      <parameter type-id='7408d286'/>
      <parameter type-id='eaa32e2f'/>
      <return type-id='3ff5601b'/>
    </function-type>
    <function-type size-in-bits='64' id='61a2a5fe'>
      <parameter type-id='a6370261'/>
      <parameter type-id='7408d286'/>
      <parameter type-id='eaa32e2f'/>
      <return type-id='3ff5601b'/>
    </function-type>
    <function-type size-in-bits='64' id='3f77e645'>
      <parameter type-id='a6370261'/>
      <parameter type-id='a0eb0f08'/>
      <parameter type-id='7408d286'/>
      <parameter type-id='eaa32e2f'/>
      <return type-id='3ff5601b'/>
    </function-type>
    <function-type size-in-bits='64' id='4d8ba32c'>
      <parameter type-id='a6370261'/>
      <parameter type-id='9da381c4'/>
      <parameter type-id='7408d286'/>
      <parameter type-id='7408d286'/>
      <parameter type-id='eaa32e2f'/>
      <return type-id='3ff5601b'/>
    </function-type>
    <function-type size-in-bits='64' id='9e5032d1'>
      <parameter type-id='a6370261'/>
      <parameter type-id='9da381c4'/>
      <parameter type-id='7408d286'/>
      <parameter type-id='eaa32e2f'/>
      <return type-id='3ff5601b'/>
    </function-type>
    <function-type size-in-bits='64' id='54780a22'>
      <parameter type-id='a6370261'/>
      <parameter type-id='9da381c4'/>
      <parameter type-id='a0eb0f08'/>
      <parameter type-id='7408d286'/>
      <parameter type-id='eaa32e2f'/>
      <return type-id='3ff5601b'/>
    </function-type>
    <function-type size-in-bits='64' id='9be4bce4'>
      <parameter type-id='0c179e5e'/>
      <parameter type-id='eaa32e2f'/>
      <return type-id='3ff5601b'/>
    </function-type>
    <function-type size-in-bits='64' id='3b22d593'>
      <parameter type-id='7408d286'/>
      <parameter type-id='9da381c4'/>
      <parameter type-id='eaa32e2f'/>
      <return type-id='3ff5601b'/>
    </function-type>
    <function-type size-in-bits='64' id='2904d407'>
      <parameter type-id='9da381c4'/>
      <parameter type-id='7408d286'/>
      <parameter type-id='eaa32e2f'/>
      <return type-id='3ff5601b'/>
    </function-type>
    <function-type size-in-bits='64' id='b3738d83'>
      <parameter type-id='80f4b756'/>
      <parameter type-id='eaa32e2f'/>
      <return type-id='48b5725f'/>
    </function-type>
    <function-type size-in-bits='64' id='c5c76c9c'>
      <parameter type-id='eaa32e2f'/>
      <return type-id='48b5725f'/>
    </function-type>
  </abi-instr>
</abi-corpus>
