! The C API of rmopt, for Fortran 2018. Compile this file with your program; the headers beside it are its reference.
! Generated from the C headers by capi/bindings/generate.py; do not edit.
!
! Handles are type(c_ptr), and callbacks are passed with c_funloc. To pass NULL for an array, a string or an output,
! leave the argument out. Indices start at 0.
module rmopt
  use, intrinsic :: iso_c_binding
  implicit none

  integer(c_int32_t), parameter :: rmopt_ok = 0
  integer(c_int32_t), parameter :: rmopt_invalid_argument = 1
  integer(c_int32_t), parameter :: rmopt_unknown_name = 2
  integer(c_int32_t), parameter :: rmopt_unsupported = 3
  integer(c_int32_t), parameter :: rmopt_invalid_state = 4
  integer(c_int32_t), parameter :: rmopt_not_on_manifold = 5
  integer(c_int32_t), parameter :: rmopt_callback_failed = 6
  integer(c_int32_t), parameter :: rmopt_numerical_failure = 7
  integer(c_int32_t), parameter :: rmopt_out_of_memory = 8
  integer(c_int32_t), parameter :: rmopt_internal_error = 9
  integer(c_int32_t), parameter :: rmopt_continue = 0
  integer(c_int32_t), parameter :: rmopt_undefined = 1
  integer(c_int32_t), parameter :: rmopt_stop = 2
  integer(c_int32_t), parameter :: rmopt_whole_point = -1
  integer(c_int32_t), parameter :: rmopt_option_real = 0
  integer(c_int32_t), parameter :: rmopt_option_int = 1
  integer(c_int32_t), parameter :: rmopt_option_string = 2
  integer(c_int32_t), parameter :: rmopt_manifold_complex = 1
  integer(c_int32_t), parameter :: rmopt_manifold_quotient = 2
  integer(c_int32_t), parameter :: rmopt_manifold_compact = 4
  integer(c_int32_t), parameter :: rmopt_manifold_second_order = 8
  integer(c_int32_t), parameter :: rmopt_manifold_orthonormal_columns = 16
  integer(c_int32_t), parameter :: rmopt_factor_euclidean = 0
  integer(c_int32_t), parameter :: rmopt_factor_stiefel = -1
  integer(c_int32_t), parameter :: rmopt_factor_nonnegative = -3
  integer(c_int32_t), parameter :: rmopt_running = 0
  integer(c_int32_t), parameter :: rmopt_converged = 1
  integer(c_int32_t), parameter :: rmopt_max_iterations = 2
  integer(c_int32_t), parameter :: rmopt_max_evaluations = 3
  integer(c_int32_t), parameter :: rmopt_max_seconds = 4
  integer(c_int32_t), parameter :: rmopt_stalled = 5
  integer(c_int32_t), parameter :: rmopt_small_change = 6
  integer(c_int32_t), parameter :: rmopt_user_stop = 7
  integer(c_int32_t), parameter :: rmopt_failed = 8
  integer(c_int32_t), parameter :: rmopt_unbounded = 9
  integer(c_int32_t), parameter :: rmopt_infeasible = 10

  abstract interface
    subroutine rmopt_release_fn(user) bind(c)
      import
      type(c_ptr), value :: user
    end subroutine

    integer(c_int32_t) function rmopt_block_update_fn(x, lambda, updated, user) bind(c)
      import
      real(c_double), intent(in) :: x(*)
      real(c_double), value :: lambda
      real(c_double), intent(inout) :: updated(*)
      type(c_ptr), value :: user
    end function

    integer(c_int32_t) function rmopt_linear_surrogate_fn(x, r, user) bind(c)
      import
      real(c_double), intent(in) :: x(*)
      real(c_double), intent(inout) :: r(*)
      type(c_ptr), value :: user
    end function

    integer(c_int32_t) function rmopt_schedule_fn(sweep, lambda, user) bind(c)
      import
      integer(c_int64_t), value :: sweep
      real(c_double), intent(out) :: lambda
      type(c_ptr), value :: user
    end function

    integer(c_int32_t) function rmopt_violation_fn(x, violation, user) bind(c)
      import
      real(c_double), intent(in) :: x(*)
      real(c_double), intent(out) :: violation
      type(c_ptr), value :: user
    end function

    integer(c_int32_t) function rmopt_projection_fn(x, nearest, user) bind(c)
      import
      real(c_double), intent(in) :: x(*)
      real(c_double), intent(inout) :: nearest(*)
      type(c_ptr), value :: user
    end function

    integer(c_int32_t) function rmopt_oracle_fn(x, gradient, y, user) bind(c)
      import
      real(c_double), intent(in) :: x(*)
      real(c_double), intent(in) :: gradient(*)
      real(c_double), intent(inout) :: y(*)
      type(c_ptr), value :: user
    end function

    integer(c_int32_t) function rmopt_geometry_fn(inputs, output, user) bind(c)
      import
      type(c_ptr), intent(in) :: inputs(*)
      real(c_double), intent(inout) :: output(*)
      type(c_ptr), value :: user
    end function

    integer(c_int32_t) function rmopt_allreduce_fn(values, count, user) bind(c)
      import
      real(c_double), intent(inout) :: values(*)
      integer(c_int64_t), value :: count
      type(c_ptr), value :: user
    end function

    integer(c_int32_t) function rmopt_map_fn(x, values, user) bind(c)
      import
      real(c_double), intent(in) :: x(*)
      real(c_double), intent(inout) :: values(*)
      type(c_ptr), value :: user
    end function

    integer(c_int32_t) function rmopt_jacobian_fn(x, entries, user) bind(c)
      import
      real(c_double), intent(in) :: x(*)
      real(c_double), intent(inout) :: entries(*)
      type(c_ptr), value :: user
    end function

    integer(c_int32_t) function rmopt_jacobian_product_fn(x, input, output, user) bind(c)
      import
      real(c_double), intent(in) :: x(*)
      real(c_double), intent(in) :: input(*)
      real(c_double), intent(inout) :: output(*)
      type(c_ptr), value :: user
    end function

    integer(c_int32_t) function rmopt_to_dual_fn(x, tangent, dual_point, dual_tangent, user) bind(c)
      import
      real(c_double), intent(in) :: x(*)
      real(c_double), intent(in) :: tangent(*)
      real(c_double), intent(inout) :: dual_point(*)
      real(c_double), intent(inout) :: dual_tangent(*)
      type(c_ptr), value :: user
    end function

    integer(c_int32_t) function rmopt_to_primal_fn(x, dual_point, dual_step, y, user) bind(c)
      import
      real(c_double), intent(in) :: x(*)
      real(c_double), intent(in) :: dual_point(*)
      real(c_double), intent(in) :: dual_step(*)
      real(c_double), intent(inout) :: y(*)
      type(c_ptr), value :: user
    end function

    integer(c_int32_t) function rmopt_operator_fn(input, output, user) bind(c)
      import
      real(c_double), intent(in) :: input(*)
      real(c_double), intent(inout) :: output(*)
      type(c_ptr), value :: user
    end function

    integer(c_int32_t) function rmopt_objective_fn(x, cost, gradient, user) bind(c)
      import
      real(c_double), intent(in) :: x(*)
      real(c_double), intent(out) :: cost
      real(c_double), intent(inout), optional :: gradient(*)
      type(c_ptr), value :: user
    end function

    integer(c_int32_t) function rmopt_hessian_fn(x, direction, product, user) bind(c)
      import
      real(c_double), intent(in) :: x(*)
      real(c_double), intent(in) :: direction(*)
      real(c_double), intent(inout) :: product(*)
      type(c_ptr), value :: user
    end function

    integer(c_int32_t) function rmopt_preconditioner_fn(x, tangent, result, user) bind(c)
      import
      real(c_double), intent(in) :: x(*)
      real(c_double), intent(in) :: tangent(*)
      real(c_double), intent(inout) :: result(*)
      type(c_ptr), value :: user
    end function

    integer(c_int32_t) function rmopt_batch_fn(x, samples, count, cost, gradient, user) bind(c)
      import
      real(c_double), intent(in) :: x(*)
      integer(c_int64_t), intent(in) :: samples(*)
      integer(c_int64_t), value :: count
      real(c_double), intent(out) :: cost
      real(c_double), intent(inout), optional :: gradient(*)
      type(c_ptr), value :: user
    end function

    integer(c_int32_t) function rmopt_reference_fn(x, size, value, gradient, user) bind(c)
      import
      real(c_double), intent(in) :: x(*)
      integer(c_int64_t), value :: size
      real(c_double), intent(out) :: value
      real(c_double), intent(inout), optional :: gradient(*)
      type(c_ptr), value :: user
    end function

    integer(c_int32_t) function rmopt_reference_inverse_fn(dual, size, x, user) bind(c)
      import
      real(c_double), intent(in) :: dual(*)
      integer(c_int64_t), value :: size
      real(c_double), intent(inout) :: x(*)
      type(c_ptr), value :: user
    end function

    integer(c_int32_t) function rmopt_progress_fn(solver, user) bind(c)
      import
      type(c_ptr), value :: solver
      type(c_ptr), value :: user
    end function

    subroutine rmopt_log_fn(line, user) bind(c)
      import
      character(kind=c_char), intent(in) :: line(*)
      type(c_ptr), value :: user
    end subroutine

    integer(c_int32_t) function rmopt_term_value_fn(y, size, value, user) bind(c)
      import
      real(c_double), intent(in) :: y(*)
      integer(c_int64_t), value :: size
      real(c_double), intent(out) :: value
      type(c_ptr), value :: user
    end function

    integer(c_int32_t) function rmopt_term_prox_fn(y, size, step, result, user) bind(c)
      import
      real(c_double), intent(in) :: y(*)
      integer(c_int64_t), value :: size
      real(c_double), value :: step
      real(c_double), intent(inout) :: result(*)
      type(c_ptr), value :: user
    end function
  end interface

  interface
    type(c_ptr) function rmopt_version() bind(c)
      import
    end function

    type(c_ptr) function rmopt_last_error() bind(c)
      import
    end function

    type(c_ptr) function rmopt_status_name(status) bind(c)
      import
      integer(c_int32_t), value :: status
    end function

    type(c_ptr) function rmopt_kernel_set() bind(c)
      import
    end function

    integer(c_int32_t) function rmopt_problem_set_block_objective(problem, block, objective, user) bind(c)
      import
      type(c_ptr), value :: problem
      integer(c_int64_t), value :: block
      type(c_funptr), value :: objective  ! rmopt_objective_fn
      type(c_ptr), value :: user
    end function

    integer(c_int32_t) function rmopt_problem_set_block_surrogate(problem, block, name) bind(c)
      import
      type(c_ptr), value :: problem
      integer(c_int64_t), value :: block
      character(kind=c_char), intent(in), optional :: name(*)
    end function

    integer(c_int32_t) function rmopt_problem_set_block_linear_surrogate(problem, block, surrogate, user) bind(c)
      import
      type(c_ptr), value :: problem
      integer(c_int64_t), value :: block
      type(c_funptr), value :: surrogate  ! rmopt_linear_surrogate_fn
      type(c_ptr), value :: user
    end function

    integer(c_int32_t) function rmopt_problem_set_block_update(problem, block, update, user) bind(c)
      import
      type(c_ptr), value :: problem
      integer(c_int64_t), value :: block
      type(c_funptr), value :: update  ! rmopt_block_update_fn
      type(c_ptr), value :: user
    end function

    integer(c_int32_t) function rmopt_problem_set_block_lambda(problem, block, lambda, decay) bind(c)
      import
      type(c_ptr), value :: problem
      integer(c_int64_t), value :: block
      real(c_double), value :: lambda
      real(c_double), value :: decay
    end function

    integer(c_int32_t) function rmopt_problem_set_block_schedule(problem, block, schedule, user) bind(c)
      import
      type(c_ptr), value :: problem
      integer(c_int64_t), value :: block
      type(c_funptr), value :: schedule  ! rmopt_schedule_fn
      type(c_ptr), value :: user
    end function

    integer(c_int32_t) function rmopt_algorithm_count(count) bind(c)
      import
      integer(c_int64_t), intent(out), optional :: count
    end function

    integer(c_int32_t) function rmopt_algorithm_at(index, name, help) bind(c)
      import
      integer(c_int64_t), value :: index
      type(c_ptr), intent(out), optional :: name
      type(c_ptr), intent(out), optional :: help
    end function

    integer(c_int32_t) function rmopt_option_count(algorithm, count) bind(c)
      import
      character(kind=c_char), intent(in), optional :: algorithm(*)
      integer(c_int64_t), intent(out), optional :: count
    end function

    integer(c_int32_t) function rmopt_option_at(algorithm, index, name, type, default_value, range, help) bind(c)
      import
      character(kind=c_char), intent(in), optional :: algorithm(*)
      integer(c_int64_t), value :: index
      type(c_ptr), intent(out), optional :: name
      integer(c_int32_t), intent(out), optional :: type
      type(c_ptr), intent(out), optional :: default_value
      type(c_ptr), intent(out), optional :: range
      type(c_ptr), intent(out), optional :: help
    end function

    integer(c_int32_t) function rmopt_statistic_count(algorithm, count) bind(c)
      import
      character(kind=c_char), intent(in), optional :: algorithm(*)
      integer(c_int64_t), intent(out), optional :: count
    end function

    integer(c_int32_t) function rmopt_statistic_at(algorithm, index, name, help) bind(c)
      import
      character(kind=c_char), intent(in), optional :: algorithm(*)
      integer(c_int64_t), value :: index
      type(c_ptr), intent(out), optional :: name
      type(c_ptr), intent(out), optional :: help
    end function

    integer(c_int32_t) function rmopt_constraint_ball(center, size, radius, out) bind(c)
      import
      real(c_double), intent(in), optional :: center(*)
      integer(c_int64_t), value :: size
      real(c_double), value :: radius
      type(c_ptr), intent(out), optional :: out
    end function

    integer(c_int32_t) function rmopt_constraint_box(lower, upper, size, out) bind(c)
      import
      real(c_double), intent(in), optional :: lower(*)
      real(c_double), intent(in), optional :: upper(*)
      integer(c_int64_t), value :: size
      type(c_ptr), intent(out), optional :: out
    end function

    integer(c_int32_t) function rmopt_constraint_simplex(total, out) bind(c)
      import
      real(c_double), value :: total
      type(c_ptr), intent(out), optional :: out
    end function

    integer(c_int32_t) function rmopt_constraint_l1_ball(radius, out) bind(c)
      import
      real(c_double), value :: radius
      type(c_ptr), intent(out), optional :: out
    end function

    integer(c_int32_t) function rmopt_constraint_custom(violation, projection, oracle, user, out) bind(c)
      import
      type(c_funptr), value :: violation  ! rmopt_violation_fn
      type(c_funptr), value :: projection  ! rmopt_projection_fn
      type(c_funptr), value :: oracle  ! rmopt_oracle_fn
      type(c_ptr), value :: user
      type(c_ptr), intent(out), optional :: out
    end function

    subroutine rmopt_constraint_destroy(constraint) bind(c)
      import
      type(c_ptr), value :: constraint
    end subroutine

    integer(c_int32_t) function rmopt_constraint_keep_alive(constraint, user, release) bind(c)
      import
      type(c_ptr), value :: constraint
      type(c_ptr), value :: user
      type(c_funptr), value :: release  ! rmopt_release_fn
    end function

    integer(c_int32_t) function rmopt_constraint_violation(constraint, manifold, x, size, violation) bind(c)
      import
      type(c_ptr), value :: constraint
      type(c_ptr), value :: manifold
      real(c_double), intent(in), optional :: x(*)
      integer(c_int64_t), value :: size
      real(c_double), intent(out), optional :: violation
    end function

    integer(c_int32_t) function rmopt_constraint_project(constraint, manifold, x, size, nearest) bind(c)
      import
      type(c_ptr), value :: constraint
      type(c_ptr), value :: manifold
      real(c_double), intent(in), optional :: x(*)
      integer(c_int64_t), value :: size
      real(c_double), intent(inout), optional :: nearest(*)
    end function

    integer(c_int32_t) function rmopt_constraint_linear_oracle(constraint, manifold, x, gradient, size, y) bind(c)
      import
      type(c_ptr), value :: constraint
      type(c_ptr), value :: manifold
      real(c_double), intent(in), optional :: x(*)
      real(c_double), intent(in), optional :: gradient(*)
      integer(c_int64_t), value :: size
      real(c_double), intent(inout), optional :: y(*)
    end function

    integer(c_int32_t) function rmopt_problem_set_oracle(problem, block, oracle, user) bind(c)
      import
      type(c_ptr), value :: problem
      integer(c_int64_t), value :: block
      type(c_funptr), value :: oracle  ! rmopt_oracle_fn
      type(c_ptr), value :: user
    end function

    integer(c_int32_t) function rmopt_problem_set_differences(problem, differences) bind(c)
      import
      type(c_ptr), value :: problem
      integer(c_int32_t), value :: differences
    end function

    integer(c_int32_t) function rmopt_problem_least_eigenvalue(problem, x, size, seed, eigenvalue, direction) &
        bind(c)
      import
      type(c_ptr), value :: problem
      real(c_double), intent(in), optional :: x(*)
      integer(c_int64_t), value :: size
      integer(c_int64_t), value :: seed
      real(c_double), intent(inout), optional :: eigenvalue(*)
      real(c_double), intent(inout), optional :: direction(*)
    end function

    integer(c_int32_t) function rmopt_term_distance(manifold, points, size, count, weights, power, out) bind(c)
      import
      type(c_ptr), value :: manifold
      real(c_double), intent(in), optional :: points(*)
      integer(c_int64_t), value :: size
      integer(c_int64_t), value :: count
      real(c_double), intent(in), optional :: weights(*)
      integer(c_int64_t), value :: power
      type(c_ptr), intent(out), optional :: out
    end function

    integer(c_int32_t) function rmopt_term_factor_distance(manifold, point, size, count, weights, power, out) &
        bind(c)
      import
      type(c_ptr), value :: manifold
      real(c_double), intent(in), optional :: point(*)
      integer(c_int64_t), value :: size
      integer(c_int64_t), value :: count
      real(c_double), intent(in), optional :: weights(*)
      integer(c_int64_t), value :: power
      type(c_ptr), intent(out), optional :: out
    end function

    integer(c_int32_t) function rmopt_term_pair_distance(manifold, first, second, count, weights, power, out) &
        bind(c)
      import
      type(c_ptr), value :: manifold
      integer(c_int64_t), intent(in), optional :: first(*)
      integer(c_int64_t), intent(in), optional :: second(*)
      integer(c_int64_t), value :: count
      real(c_double), intent(in), optional :: weights(*)
      integer(c_int64_t), value :: power
      type(c_ptr), intent(out), optional :: out
    end function

    integer(c_int32_t) function rmopt_model_geodesic_median(manifold, points, size, count, weights, out) bind(c)
      import
      type(c_ptr), value :: manifold
      real(c_double), intent(in), optional :: points(*)
      integer(c_int64_t), value :: size
      integer(c_int64_t), value :: count
      real(c_double), intent(in), optional :: weights(*)
      type(c_ptr), intent(out), optional :: out
    end function

    integer(c_int32_t) function rmopt_model_total_variation(manifold, data, size, sizes, order, weights, &
        variation_weight, power, out) bind(c)
      import
      type(c_ptr), value :: manifold
      real(c_double), intent(in), optional :: data(*)
      integer(c_int64_t), value :: size
      integer(c_int64_t), intent(in), optional :: sizes(*)
      integer(c_int64_t), value :: order
      real(c_double), intent(in), optional :: weights(*)
      real(c_double), value :: variation_weight
      integer(c_int64_t), value :: power
      type(c_ptr), intent(out), optional :: out
    end function

    integer(c_int32_t) function rmopt_problem_add_residuals(problem, block, map, loss, scale, group_size) bind(c)
      import
      type(c_ptr), value :: problem
      integer(c_int64_t), value :: block
      type(c_ptr), value :: map
      character(kind=c_char), intent(in), optional :: loss(*)
      real(c_double), value :: scale
      integer(c_int64_t), value :: group_size
    end function

    integer(c_int32_t) function rmopt_problem_covariance(problem, x, size, indices, count, estimate_variance, &
        covariance) bind(c)
      import
      type(c_ptr), value :: problem
      real(c_double), intent(in), optional :: x(*)
      integer(c_int64_t), value :: size
      integer(c_int64_t), intent(in), optional :: indices(*)
      integer(c_int64_t), value :: count
      integer(c_int32_t), value :: estimate_variance
      real(c_double), intent(inout), optional :: covariance(*)
    end function

    integer(c_int32_t) function rmopt_manifold_with_retraction(manifold, name, out) bind(c)
      import
      type(c_ptr), value :: manifold
      character(kind=c_char), intent(in), optional :: name(*)
      type(c_ptr), intent(out), optional :: out
    end function

    subroutine rmopt_manifold_destroy(manifold) bind(c)
      import
      type(c_ptr), value :: manifold
    end subroutine

    integer(c_int32_t) function rmopt_manifold_keep_alive(manifold, user, release) bind(c)
      import
      type(c_ptr), value :: manifold
      type(c_ptr), value :: user
      type(c_funptr), value :: release  ! rmopt_release_fn
    end function

    integer(c_int32_t) function rmopt_manifold_name(manifold, name) bind(c)
      import
      type(c_ptr), value :: manifold
      type(c_ptr), intent(out), optional :: name
    end function

    integer(c_int32_t) function rmopt_manifold_size(manifold, size) bind(c)
      import
      type(c_ptr), value :: manifold
      integer(c_int64_t), intent(out), optional :: size
    end function

    integer(c_int32_t) function rmopt_manifold_dimension(manifold, dimension) bind(c)
      import
      type(c_ptr), value :: manifold
      integer(c_int64_t), intent(out), optional :: dimension
    end function

    integer(c_int32_t) function rmopt_manifold_shape(manifold, rows, cols, is_complex) bind(c)
      import
      type(c_ptr), value :: manifold
      integer(c_int64_t), intent(out), optional :: rows
      integer(c_int64_t), intent(out), optional :: cols
      integer(c_int32_t), intent(out), optional :: is_complex
    end function

    integer(c_int32_t) function rmopt_manifold_block_count(manifold, count) bind(c)
      import
      type(c_ptr), value :: manifold
      integer(c_int64_t), intent(out), optional :: count
    end function

    integer(c_int32_t) function rmopt_manifold_block_range(manifold, block, offset, size) bind(c)
      import
      type(c_ptr), value :: manifold
      integer(c_int64_t), value :: block
      integer(c_int64_t), intent(out), optional :: offset
      integer(c_int64_t), intent(out), optional :: size
    end function

    integer(c_int32_t) function rmopt_manifold_block(manifold, block, out) bind(c)
      import
      type(c_ptr), value :: manifold
      integer(c_int64_t), value :: block
      type(c_ptr), intent(out), optional :: out
    end function

    integer(c_int32_t) function rmopt_manifold_supports(manifold, operation, answer) bind(c)
      import
      type(c_ptr), value :: manifold
      character(kind=c_char), intent(in), optional :: operation(*)
      integer(c_int32_t), intent(out), optional :: answer
    end function

    integer(c_int32_t) function rmopt_manifold_inner(manifold, x, u, v, size, product) bind(c)
      import
      type(c_ptr), value :: manifold
      real(c_double), intent(in), optional :: x(*)
      real(c_double), intent(in), optional :: u(*)
      real(c_double), intent(in), optional :: v(*)
      integer(c_int64_t), value :: size
      real(c_double), intent(out), optional :: product
    end function

    integer(c_int32_t) function rmopt_manifold_norm(manifold, x, v, size, norm) bind(c)
      import
      type(c_ptr), value :: manifold
      real(c_double), intent(in), optional :: x(*)
      real(c_double), intent(in), optional :: v(*)
      integer(c_int64_t), value :: size
      real(c_double), intent(out), optional :: norm
    end function

    integer(c_int32_t) function rmopt_manifold_project(manifold, x, array, size, v) bind(c)
      import
      type(c_ptr), value :: manifold
      real(c_double), intent(in), optional :: x(*)
      real(c_double), intent(in), optional :: array(*)
      integer(c_int64_t), value :: size
      real(c_double), intent(inout), optional :: v(*)
    end function

    integer(c_int32_t) function rmopt_manifold_retract(manifold, x, v, size, y) bind(c)
      import
      type(c_ptr), value :: manifold
      real(c_double), intent(in), optional :: x(*)
      real(c_double), intent(in), optional :: v(*)
      integer(c_int64_t), value :: size
      real(c_double), intent(inout), optional :: y(*)
    end function

    integer(c_int32_t) function rmopt_manifold_inverse_retract(manifold, x, y, size, v) bind(c)
      import
      type(c_ptr), value :: manifold
      real(c_double), intent(in), optional :: x(*)
      real(c_double), intent(in), optional :: y(*)
      integer(c_int64_t), value :: size
      real(c_double), intent(inout), optional :: v(*)
    end function

    integer(c_int32_t) function rmopt_manifold_exp(manifold, x, v, size, y) bind(c)
      import
      type(c_ptr), value :: manifold
      real(c_double), intent(in), optional :: x(*)
      real(c_double), intent(in), optional :: v(*)
      integer(c_int64_t), value :: size
      real(c_double), intent(inout), optional :: y(*)
    end function

    integer(c_int32_t) function rmopt_manifold_log(manifold, x, y, size, v) bind(c)
      import
      type(c_ptr), value :: manifold
      real(c_double), intent(in), optional :: x(*)
      real(c_double), intent(in), optional :: y(*)
      integer(c_int64_t), value :: size
      real(c_double), intent(inout), optional :: v(*)
    end function

    integer(c_int32_t) function rmopt_manifold_distance(manifold, x, y, size, d) bind(c)
      import
      type(c_ptr), value :: manifold
      real(c_double), intent(in), optional :: x(*)
      real(c_double), intent(in), optional :: y(*)
      integer(c_int64_t), value :: size
      real(c_double), intent(out), optional :: d
    end function

    integer(c_int32_t) function rmopt_manifold_transport(manifold, x, y, u, size, v) bind(c)
      import
      type(c_ptr), value :: manifold
      real(c_double), intent(in), optional :: x(*)
      real(c_double), intent(in), optional :: y(*)
      real(c_double), intent(in), optional :: u(*)
      integer(c_int64_t), value :: size
      real(c_double), intent(inout), optional :: v(*)
    end function

    integer(c_int32_t) function rmopt_manifold_gradient(manifold, x, euclidean_gradient, size, gradient) bind(c)
      import
      type(c_ptr), value :: manifold
      real(c_double), intent(in), optional :: x(*)
      real(c_double), intent(in), optional :: euclidean_gradient(*)
      integer(c_int64_t), value :: size
      real(c_double), intent(inout), optional :: gradient(*)
    end function

    integer(c_int32_t) function rmopt_manifold_hessian(manifold, x, euclidean_gradient, euclidean_product, v, &
        size, product) bind(c)
      import
      type(c_ptr), value :: manifold
      real(c_double), intent(in), optional :: x(*)
      real(c_double), intent(in), optional :: euclidean_gradient(*)
      real(c_double), intent(in), optional :: euclidean_product(*)
      real(c_double), intent(in), optional :: v(*)
      integer(c_int64_t), value :: size
      real(c_double), intent(inout), optional :: product(*)
    end function

    integer(c_int32_t) function rmopt_manifold_nearest_point(manifold, array, size, x) bind(c)
      import
      type(c_ptr), value :: manifold
      real(c_double), intent(in), optional :: array(*)
      integer(c_int64_t), value :: size
      real(c_double), intent(inout), optional :: x(*)
    end function

    integer(c_int32_t) function rmopt_manifold_infeasibility(manifold, array, size, distance) bind(c)
      import
      type(c_ptr), value :: manifold
      real(c_double), intent(in), optional :: array(*)
      integer(c_int64_t), value :: size
      real(c_double), intent(out), optional :: distance
    end function

    integer(c_int32_t) function rmopt_manifold_random_point(manifold, seed, size, x) bind(c)
      import
      type(c_ptr), value :: manifold
      integer(c_int64_t), value :: seed
      integer(c_int64_t), value :: size
      real(c_double), intent(inout), optional :: x(*)
    end function

    integer(c_int32_t) function rmopt_manifold_random_tangent(manifold, x, seed, size, v) bind(c)
      import
      type(c_ptr), value :: manifold
      real(c_double), intent(in), optional :: x(*)
      integer(c_int64_t), value :: seed
      integer(c_int64_t), value :: size
      real(c_double), intent(inout), optional :: v(*)
    end function

    integer(c_int32_t) function rmopt_manifold_product(factors, count, out) bind(c)
      import
      type(c_ptr), intent(in), optional :: factors(*)
      integer(c_int64_t), value :: count
      type(c_ptr), intent(out), optional :: out
    end function

    integer(c_int32_t) function rmopt_manifold_power(base, count, out) bind(c)
      import
      type(c_ptr), value :: base
      integer(c_int64_t), value :: count
      type(c_ptr), intent(out), optional :: out
    end function

    integer(c_int32_t) function rmopt_manifold_custom(name, rows, cols, dimension, properties, operations, &
        callbacks, count, user, out) bind(c)
      import
      character(kind=c_char), intent(in), optional :: name(*)
      integer(c_int64_t), value :: rows
      integer(c_int64_t), value :: cols
      integer(c_int64_t), value :: dimension
      integer(c_int32_t), value :: properties
      type(c_ptr), intent(in), optional :: operations(*)
      type(c_funptr), intent(in), optional :: callbacks(*)
      integer(c_int64_t), value :: count
      type(c_ptr), value :: user
      type(c_ptr), intent(out), optional :: out
    end function

    integer(c_int32_t) function rmopt_manifold_check(manifold, x, size, seed, passed, verdict) bind(c)
      import
      type(c_ptr), value :: manifold
      real(c_double), intent(in), optional :: x(*)
      integer(c_int64_t), value :: size
      integer(c_int64_t), value :: seed
      integer(c_int32_t), intent(out), optional :: passed
      type(c_ptr), intent(out), optional :: verdict
    end function

    integer(c_int32_t) function rmopt_manifold_distributed_euclidean(rows, cols, first_row, local_rows, allreduce, &
        user, out) bind(c)
      import
      integer(c_int64_t), value :: rows
      integer(c_int64_t), value :: cols
      integer(c_int64_t), value :: first_row
      integer(c_int64_t), value :: local_rows
      type(c_funptr), value :: allreduce  ! rmopt_allreduce_fn
      type(c_ptr), value :: user
      type(c_ptr), intent(out), optional :: out
    end function

    integer(c_int32_t) function rmopt_manifold_distributed_sphere(n, first_row, local_rows, allreduce, user, out) &
        bind(c)
      import
      integer(c_int64_t), value :: n
      integer(c_int64_t), value :: first_row
      integer(c_int64_t), value :: local_rows
      type(c_funptr), value :: allreduce  ! rmopt_allreduce_fn
      type(c_ptr), value :: user
      type(c_ptr), intent(out), optional :: out
    end function

    integer(c_int32_t) function rmopt_manifold_distributed_stiefel(n, p, first_row, local_rows, allreduce, user, &
        out) bind(c)
      import
      integer(c_int64_t), value :: n
      integer(c_int64_t), value :: p
      integer(c_int64_t), value :: first_row
      integer(c_int64_t), value :: local_rows
      type(c_funptr), value :: allreduce  ! rmopt_allreduce_fn
      type(c_ptr), value :: user
      type(c_ptr), intent(out), optional :: out
    end function

    integer(c_int32_t) function rmopt_manifold_distributed_grassmann(n, p, first_row, local_rows, allreduce, user, &
        out) bind(c)
      import
      integer(c_int64_t), value :: n
      integer(c_int64_t), value :: p
      integer(c_int64_t), value :: first_row
      integer(c_int64_t), value :: local_rows
      type(c_funptr), value :: allreduce  ! rmopt_allreduce_fn
      type(c_ptr), value :: user
      type(c_ptr), intent(out), optional :: out
    end function

    integer(c_int32_t) function rmopt_manifold_euclidean(rows, cols, out) bind(c)
      import
      integer(c_int64_t), value :: rows
      integer(c_int64_t), value :: cols
      type(c_ptr), intent(out), optional :: out
    end function

    integer(c_int32_t) function rmopt_manifold_complex_euclidean(rows, cols, out) bind(c)
      import
      integer(c_int64_t), value :: rows
      integer(c_int64_t), value :: cols
      type(c_ptr), intent(out), optional :: out
    end function

    integer(c_int32_t) function rmopt_manifold_symmetric(n, out) bind(c)
      import
      integer(c_int64_t), value :: n
      type(c_ptr), intent(out), optional :: out
    end function

    integer(c_int32_t) function rmopt_manifold_skew_symmetric(n, out) bind(c)
      import
      integer(c_int64_t), value :: n
      type(c_ptr), intent(out), optional :: out
    end function

    integer(c_int32_t) function rmopt_manifold_affine_subspace(a, b, rows, cols, out) bind(c)
      import
      real(c_double), intent(in), optional :: a(*)
      real(c_double), intent(in), optional :: b(*)
      integer(c_int64_t), value :: rows
      integer(c_int64_t), value :: cols
      type(c_ptr), intent(out), optional :: out
    end function

    integer(c_int32_t) function rmopt_manifold_fixed_rank_dense(rows, cols, rank, out) bind(c)
      import
      integer(c_int64_t), value :: rows
      integer(c_int64_t), value :: cols
      integer(c_int64_t), value :: rank
      type(c_ptr), intent(out), optional :: out
    end function

    integer(c_int32_t) function rmopt_manifold_fixed_rank_factored(rows, cols, rank, out) bind(c)
      import
      integer(c_int64_t), value :: rows
      integer(c_int64_t), value :: cols
      integer(c_int64_t), value :: rank
      type(c_ptr), intent(out), optional :: out
    end function

    integer(c_int32_t) function rmopt_manifold_psd_fixed_rank(n, rank, out) bind(c)
      import
      integer(c_int64_t), value :: n
      integer(c_int64_t), value :: rank
      type(c_ptr), intent(out), optional :: out
    end function

    integer(c_int32_t) function rmopt_manifold_complex_psd_fixed_rank(n, rank, out) bind(c)
      import
      integer(c_int64_t), value :: n
      integer(c_int64_t), value :: rank
      type(c_ptr), intent(out), optional :: out
    end function

    integer(c_int32_t) function rmopt_manifold_full_rank(rows, cols, out) bind(c)
      import
      integer(c_int64_t), value :: rows
      integer(c_int64_t), value :: cols
      type(c_ptr), intent(out), optional :: out
    end function

    integer(c_int32_t) function rmopt_manifold_tucker(sizes, ranks, order, out) bind(c)
      import
      integer(c_int64_t), intent(in), optional :: sizes(*)
      integer(c_int64_t), intent(in), optional :: ranks(*)
      integer(c_int64_t), value :: order
      type(c_ptr), intent(out), optional :: out
    end function

    integer(c_int32_t) function rmopt_manifold_tensor_train(sizes, ranks, order, out) bind(c)
      import
      integer(c_int64_t), intent(in), optional :: sizes(*)
      integer(c_int64_t), intent(in), optional :: ranks(*)
      integer(c_int64_t), value :: order
      type(c_ptr), intent(out), optional :: out
    end function

    integer(c_int32_t) function rmopt_manifold_sphere(n, out) bind(c)
      import
      integer(c_int64_t), value :: n
      type(c_ptr), intent(out), optional :: out
    end function

    integer(c_int32_t) function rmopt_manifold_stiefel(n, p, out) bind(c)
      import
      integer(c_int64_t), value :: n
      integer(c_int64_t), value :: p
      type(c_ptr), intent(out), optional :: out
    end function

    integer(c_int32_t) function rmopt_manifold_grassmann(n, p, out) bind(c)
      import
      integer(c_int64_t), value :: n
      integer(c_int64_t), value :: p
      type(c_ptr), intent(out), optional :: out
    end function

    integer(c_int32_t) function rmopt_manifold_oblique(n, p, out) bind(c)
      import
      integer(c_int64_t), value :: n
      integer(c_int64_t), value :: p
      type(c_ptr), intent(out), optional :: out
    end function

    integer(c_int32_t) function rmopt_manifold_rotations(n, out) bind(c)
      import
      integer(c_int64_t), value :: n
      type(c_ptr), intent(out), optional :: out
    end function

    integer(c_int32_t) function rmopt_manifold_rigid_motions(n, out) bind(c)
      import
      integer(c_int64_t), value :: n
      type(c_ptr), intent(out), optional :: out
    end function

    integer(c_int32_t) function rmopt_manifold_generalised_stiefel(b, n, p, out) bind(c)
      import
      real(c_double), intent(in), optional :: b(*)
      integer(c_int64_t), value :: n
      integer(c_int64_t), value :: p
      type(c_ptr), intent(out), optional :: out
    end function

    integer(c_int32_t) function rmopt_manifold_generalised_grassmann(b, n, p, out) bind(c)
      import
      real(c_double), intent(in), optional :: b(*)
      integer(c_int64_t), value :: n
      integer(c_int64_t), value :: p
      type(c_ptr), intent(out), optional :: out
    end function

    integer(c_int32_t) function rmopt_manifold_generalised_stiefel_operator(b, n, p, out) bind(c)
      import
      type(c_ptr), value :: b
      integer(c_int64_t), value :: n
      integer(c_int64_t), value :: p
      type(c_ptr), intent(out), optional :: out
    end function

    integer(c_int32_t) function rmopt_manifold_generalised_grassmann_operator(b, n, p, out) bind(c)
      import
      type(c_ptr), value :: b
      integer(c_int64_t), value :: n
      integer(c_int64_t), value :: p
      type(c_ptr), intent(out), optional :: out
    end function

    integer(c_int32_t) function rmopt_manifold_symplectic_stiefel(n, p, out) bind(c)
      import
      integer(c_int64_t), value :: n
      integer(c_int64_t), value :: p
      type(c_ptr), intent(out), optional :: out
    end function

    integer(c_int32_t) function rmopt_manifold_essential(out) bind(c)
      import
      type(c_ptr), intent(out), optional :: out
    end function

    integer(c_int32_t) function rmopt_manifold_complex_sphere(n, out) bind(c)
      import
      integer(c_int64_t), value :: n
      type(c_ptr), intent(out), optional :: out
    end function

    integer(c_int32_t) function rmopt_manifold_complex_stiefel(n, p, out) bind(c)
      import
      integer(c_int64_t), value :: n
      integer(c_int64_t), value :: p
      type(c_ptr), intent(out), optional :: out
    end function

    integer(c_int32_t) function rmopt_manifold_complex_grassmann(n, p, out) bind(c)
      import
      integer(c_int64_t), value :: n
      integer(c_int64_t), value :: p
      type(c_ptr), intent(out), optional :: out
    end function

    integer(c_int32_t) function rmopt_manifold_complex_oblique(n, p, out) bind(c)
      import
      integer(c_int64_t), value :: n
      integer(c_int64_t), value :: p
      type(c_ptr), intent(out), optional :: out
    end function

    integer(c_int32_t) function rmopt_manifold_unit_phases(n, out) bind(c)
      import
      integer(c_int64_t), value :: n
      type(c_ptr), intent(out), optional :: out
    end function

    integer(c_int32_t) function rmopt_manifold_spd(n, out) bind(c)
      import
      integer(c_int64_t), value :: n
      type(c_ptr), intent(out), optional :: out
    end function

    integer(c_int32_t) function rmopt_manifold_hpd(n, out) bind(c)
      import
      integer(c_int64_t), value :: n
      type(c_ptr), intent(out), optional :: out
    end function

    integer(c_int32_t) function rmopt_manifold_spd_bures_wasserstein(n, out) bind(c)
      import
      integer(c_int64_t), value :: n
      type(c_ptr), intent(out), optional :: out
    end function

    integer(c_int32_t) function rmopt_manifold_positive_orthant(rows, cols, out) bind(c)
      import
      integer(c_int64_t), value :: rows
      integer(c_int64_t), value :: cols
      type(c_ptr), intent(out), optional :: out
    end function

    integer(c_int32_t) function rmopt_manifold_simplex(n, out) bind(c)
      import
      integer(c_int64_t), value :: n
      type(c_ptr), intent(out), optional :: out
    end function

    integer(c_int32_t) function rmopt_manifold_doubly_stochastic(n, out) bind(c)
      import
      integer(c_int64_t), value :: n
      type(c_ptr), intent(out), optional :: out
    end function

    integer(c_int32_t) function rmopt_manifold_couplings(row_sums, col_sums, rows, cols, out) bind(c)
      import
      real(c_double), intent(in), optional :: row_sums(*)
      real(c_double), intent(in), optional :: col_sums(*)
      integer(c_int64_t), value :: rows
      integer(c_int64_t), value :: cols
      type(c_ptr), intent(out), optional :: out
    end function

    integer(c_int32_t) function rmopt_manifold_hyperbolic(n, out) bind(c)
      import
      integer(c_int64_t), value :: n
      type(c_ptr), intent(out), optional :: out
    end function

    integer(c_int32_t) function rmopt_manifold_poincare_ball(n, out) bind(c)
      import
      integer(c_int64_t), value :: n
      type(c_ptr), intent(out), optional :: out
    end function

    integer(c_int32_t) function rmopt_map_dense(map, jacobian, rows, cols, user, out) bind(c)
      import
      type(c_funptr), value :: map  ! rmopt_map_fn
      type(c_funptr), value :: jacobian  ! rmopt_jacobian_fn
      integer(c_int64_t), value :: rows
      integer(c_int64_t), value :: cols
      type(c_ptr), value :: user
      type(c_ptr), intent(out), optional :: out
    end function

    integer(c_int32_t) function rmopt_map_sparse(map, jacobian, row_indices, col_indices, count, rows, cols, user, &
        out) bind(c)
      import
      type(c_funptr), value :: map  ! rmopt_map_fn
      type(c_funptr), value :: jacobian  ! rmopt_jacobian_fn
      integer(c_int64_t), intent(in), optional :: row_indices(*)
      integer(c_int64_t), intent(in), optional :: col_indices(*)
      integer(c_int64_t), value :: count
      integer(c_int64_t), value :: rows
      integer(c_int64_t), value :: cols
      type(c_ptr), value :: user
      type(c_ptr), intent(out), optional :: out
    end function

    integer(c_int32_t) function rmopt_map_matrix_free(map, product, adjoint_product, rows, cols, user, out) &
        bind(c)
      import
      type(c_funptr), value :: map  ! rmopt_map_fn
      type(c_funptr), value :: product  ! rmopt_jacobian_product_fn
      type(c_funptr), value :: adjoint_product  ! rmopt_jacobian_product_fn
      integer(c_int64_t), value :: rows
      integer(c_int64_t), value :: cols
      type(c_ptr), value :: user
      type(c_ptr), intent(out), optional :: out
    end function

    subroutine rmopt_map_destroy(map) bind(c)
      import
      type(c_ptr), value :: map
    end subroutine

    integer(c_int32_t) function rmopt_map_keep_alive(map, user, release) bind(c)
      import
      type(c_ptr), value :: map
      type(c_ptr), value :: user
      type(c_funptr), value :: release  ! rmopt_release_fn
    end function

    integer(c_int32_t) function rmopt_map_check_jacobian(map, manifold, x, size, seed, passed, slope, verdict) &
        bind(c)
      import
      type(c_ptr), value :: map
      type(c_ptr), value :: manifold
      real(c_double), intent(in), optional :: x(*)
      integer(c_int64_t), value :: size
      integer(c_int64_t), value :: seed
      integer(c_int32_t), intent(out), optional :: passed
      real(c_double), intent(out), optional :: slope
      type(c_ptr), intent(out), optional :: verdict
    end function

    integer(c_int32_t) function rmopt_mirror_map_potential(reference, out) bind(c)
      import
      type(c_ptr), value :: reference
      type(c_ptr), intent(out), optional :: out
    end function

    integer(c_int32_t) function rmopt_mirror_map_logarithm(out) bind(c)
      import
      type(c_ptr), intent(out), optional :: out
    end function

    integer(c_int32_t) function rmopt_mirror_map_cayley(out) bind(c)
      import
      type(c_ptr), intent(out), optional :: out
    end function

    integer(c_int32_t) function rmopt_mirror_map_retraction(out) bind(c)
      import
      type(c_ptr), intent(out), optional :: out
    end function

    integer(c_int32_t) function rmopt_mirror_map_custom(to_dual, to_primal, size, dual_size, user, out) bind(c)
      import
      type(c_funptr), value :: to_dual  ! rmopt_to_dual_fn
      type(c_funptr), value :: to_primal  ! rmopt_to_primal_fn
      integer(c_int64_t), value :: size
      integer(c_int64_t), value :: dual_size
      type(c_ptr), value :: user
      type(c_ptr), intent(out), optional :: out
    end function

    subroutine rmopt_mirror_map_destroy(map) bind(c)
      import
      type(c_ptr), value :: map
    end subroutine

    integer(c_int32_t) function rmopt_mirror_map_keep_alive(map, user, release) bind(c)
      import
      type(c_ptr), value :: map
      type(c_ptr), value :: user
      type(c_funptr), value :: release  ! rmopt_release_fn
    end function

    integer(c_int32_t) function rmopt_problem_set_mirror_map(problem, map) bind(c)
      import
      type(c_ptr), value :: problem
      type(c_ptr), value :: map
    end function

    integer(c_int32_t) function rmopt_model_gaussian_inference(n, potential, user, out) bind(c)
      import
      integer(c_int64_t), value :: n
      type(c_funptr), value :: potential  ! rmopt_objective_fn
      type(c_ptr), value :: user
      type(c_ptr), intent(out), optional :: out
    end function

    integer(c_int32_t) function rmopt_model_gaussian_inference_with_nodes(n, node_count, potential, user, out) &
        bind(c)
      import
      integer(c_int64_t), value :: n
      integer(c_int64_t), value :: node_count
      type(c_funptr), value :: potential  ! rmopt_objective_fn
      type(c_ptr), value :: user
      type(c_ptr), intent(out), optional :: out
    end function

    integer(c_int32_t) function rmopt_model_subspace_tracking(data, rows, cols, count, times, rank, out) bind(c)
      import
      real(c_double), intent(in), optional :: data(*)
      integer(c_int64_t), value :: rows
      integer(c_int64_t), value :: cols
      integer(c_int64_t), value :: count
      real(c_double), intent(in), optional :: times(*)
      integer(c_int64_t), value :: rank
      type(c_ptr), intent(out), optional :: out
    end function

    integer(c_int32_t) function rmopt_model_optimistic_likelihood(samples, n, count, mean, covariance, &
        mean_radius, covariance_radius, out) bind(c)
      import
      real(c_double), intent(in), optional :: samples(*)
      integer(c_int64_t), value :: n
      integer(c_int64_t), value :: count
      real(c_double), intent(in), optional :: mean(*)
      real(c_double), intent(in), optional :: covariance(*)
      real(c_double), value :: mean_radius
      real(c_double), value :: covariance_radius
      type(c_ptr), intent(out), optional :: out
    end function

    integer(c_int32_t) function rmopt_model_cp_decomposition(tensor, sizes, order, rank, factors, out) bind(c)
      import
      real(c_double), intent(in), optional :: tensor(*)
      integer(c_int64_t), intent(in), optional :: sizes(*)
      integer(c_int64_t), value :: order
      integer(c_int64_t), value :: rank
      integer(c_int64_t), intent(in), optional :: factors(*)
      type(c_ptr), intent(out), optional :: out
    end function

    integer(c_int32_t) function rmopt_model_cp_decomposition_with_mask(tensor, mask, sizes, order, rank, factors, &
        out) bind(c)
      import
      real(c_double), intent(in), optional :: tensor(*)
      real(c_double), intent(in), optional :: mask(*)
      integer(c_int64_t), intent(in), optional :: sizes(*)
      integer(c_int64_t), value :: order
      integer(c_int64_t), value :: rank
      integer(c_int64_t), intent(in), optional :: factors(*)
      type(c_ptr), intent(out), optional :: out
    end function

    integer(c_int32_t) function rmopt_model_robust_pca(data, rows, cols, rank, threshold, out) bind(c)
      import
      real(c_double), intent(in), optional :: data(*)
      integer(c_int64_t), value :: rows
      integer(c_int64_t), value :: cols
      integer(c_int64_t), value :: rank
      real(c_double), value :: threshold
      type(c_ptr), intent(out), optional :: out
    end function

    integer(c_int32_t) function rmopt_model_frechet_mean(manifold, points, size, count, weights, out) bind(c)
      import
      type(c_ptr), value :: manifold
      real(c_double), intent(in), optional :: points(*)
      integer(c_int64_t), value :: size
      integer(c_int64_t), value :: count
      real(c_double), intent(in), optional :: weights(*)
      type(c_ptr), intent(out), optional :: out
    end function

    integer(c_int32_t) function rmopt_model_nonnegative_factorisation(data, rows, cols, rank, out) bind(c)
      import
      real(c_double), intent(in), optional :: data(*)
      integer(c_int64_t), value :: rows
      integer(c_int64_t), value :: cols
      integer(c_int64_t), value :: rank
      type(c_ptr), intent(out), optional :: out
    end function

    integer(c_int32_t) function rmopt_model_pose_graph(from_indices, to_indices, measurements, count, d, &
        rotation_weights, translation_weights, loss, scale, out) bind(c)
      import
      integer(c_int64_t), intent(in), optional :: from_indices(*)
      integer(c_int64_t), intent(in), optional :: to_indices(*)
      real(c_double), intent(in), optional :: measurements(*)
      integer(c_int64_t), value :: count
      integer(c_int64_t), value :: d
      real(c_double), intent(in), optional :: rotation_weights(*)
      real(c_double), intent(in), optional :: translation_weights(*)
      character(kind=c_char), intent(in), optional :: loss(*)
      real(c_double), value :: scale
      type(c_ptr), intent(out), optional :: out
    end function

    integer(c_int32_t) function rmopt_model_procrustes(a, b, m, n, p, out) bind(c)
      import
      real(c_double), intent(in), optional :: a(*)
      real(c_double), intent(in), optional :: b(*)
      integer(c_int64_t), value :: m
      integer(c_int64_t), value :: n
      integer(c_int64_t), value :: p
      type(c_ptr), intent(out), optional :: out
    end function

    integer(c_int32_t) function rmopt_model_quadratic_sensing(vectors, m, count, measurements, r, out) bind(c)
      import
      real(c_double), intent(in), optional :: vectors(*)
      integer(c_int64_t), value :: m
      integer(c_int64_t), value :: count
      real(c_double), intent(in), optional :: measurements(*)
      integer(c_int64_t), value :: r
      type(c_ptr), intent(out), optional :: out
    end function

    integer(c_int32_t) function rmopt_model_poisson_completion(rows, cols, rank, row_indices, col_indices, counts, &
        count, out) bind(c)
      import
      integer(c_int64_t), value :: rows
      integer(c_int64_t), value :: cols
      integer(c_int64_t), value :: rank
      integer(c_int64_t), intent(in), optional :: row_indices(*)
      integer(c_int64_t), intent(in), optional :: col_indices(*)
      real(c_double), intent(in), optional :: counts(*)
      integer(c_int64_t), value :: count
      type(c_ptr), intent(out), optional :: out
    end function

    integer(c_int32_t) function rmopt_model_poisson_completion_with_prior(rows, cols, rank, row_indices, &
        col_indices, counts, count, prior_counts, out) bind(c)
      import
      integer(c_int64_t), value :: rows
      integer(c_int64_t), value :: cols
      integer(c_int64_t), value :: rank
      integer(c_int64_t), intent(in), optional :: row_indices(*)
      integer(c_int64_t), intent(in), optional :: col_indices(*)
      real(c_double), intent(in), optional :: counts(*)
      integer(c_int64_t), value :: count
      real(c_double), value :: prior_counts
      type(c_ptr), intent(out), optional :: out
    end function

    integer(c_int32_t) function rmopt_model_sparse_pca(data, samples, n, p, weight, out) bind(c)
      import
      real(c_double), intent(in), optional :: data(*)
      integer(c_int64_t), value :: samples
      integer(c_int64_t), value :: n
      integer(c_int64_t), value :: p
      real(c_double), value :: weight
      type(c_ptr), intent(out), optional :: out
    end function

    integer(c_int32_t) function rmopt_model_sparse_pca_covariance(covariance, n, p, weight, out) bind(c)
      import
      real(c_double), intent(in), optional :: covariance(*)
      integer(c_int64_t), value :: n
      integer(c_int64_t), value :: p
      real(c_double), value :: weight
      type(c_ptr), intent(out), optional :: out
    end function

    integer(c_int32_t) function rmopt_model_robust_completion(rows, cols, rank, row_indices, col_indices, values, &
        count, out) bind(c)
      import
      integer(c_int64_t), value :: rows
      integer(c_int64_t), value :: cols
      integer(c_int64_t), value :: rank
      integer(c_int64_t), intent(in), optional :: row_indices(*)
      integer(c_int64_t), intent(in), optional :: col_indices(*)
      real(c_double), intent(in), optional :: values(*)
      integer(c_int64_t), value :: count
      type(c_ptr), intent(out), optional :: out
    end function

    integer(c_int32_t) function rmopt_model_kohn_sham(m, p, beta, out) bind(c)
      import
      integer(c_int64_t), value :: m
      integer(c_int64_t), value :: p
      real(c_double), value :: beta
      type(c_ptr), intent(out), optional :: out
    end function

    integer(c_int32_t) function rmopt_model_eigenspace(a, n, p, out) bind(c)
      import
      real(c_double), intent(in), optional :: a(*)
      integer(c_int64_t), value :: n
      integer(c_int64_t), value :: p
      type(c_ptr), intent(out), optional :: out
    end function

    integer(c_int32_t) function rmopt_operator_identity(out) bind(c)
      import
      type(c_ptr), intent(out), optional :: out
    end function

    integer(c_int32_t) function rmopt_operator_dense(a, rows, cols, out) bind(c)
      import
      real(c_double), intent(in), optional :: a(*)
      integer(c_int64_t), value :: rows
      integer(c_int64_t), value :: cols
      type(c_ptr), intent(out), optional :: out
    end function

    integer(c_int32_t) function rmopt_operator_sparse_triplets(row_indices, col_indices, values, count, rows, &
        cols, out) bind(c)
      import
      integer(c_int64_t), intent(in), optional :: row_indices(*)
      integer(c_int64_t), intent(in), optional :: col_indices(*)
      real(c_double), intent(in), optional :: values(*)
      integer(c_int64_t), value :: count
      integer(c_int64_t), value :: rows
      integer(c_int64_t), value :: cols
      type(c_ptr), intent(out), optional :: out
    end function

    integer(c_int32_t) function rmopt_operator_sparse_rows(row_starts, col_indices, values, count, rows, cols, &
        out) bind(c)
      import
      integer(c_int64_t), intent(in), optional :: row_starts(*)
      integer(c_int64_t), intent(in), optional :: col_indices(*)
      real(c_double), intent(in), optional :: values(*)
      integer(c_int64_t), value :: count
      integer(c_int64_t), value :: rows
      integer(c_int64_t), value :: cols
      type(c_ptr), intent(out), optional :: out
    end function

    integer(c_int32_t) function rmopt_operator_selection(indices, count, out) bind(c)
      import
      integer(c_int64_t), intent(in), optional :: indices(*)
      integer(c_int64_t), value :: count
      type(c_ptr), intent(out), optional :: out
    end function

    integer(c_int32_t) function rmopt_operator_left_multiply(b, rows, cols, out) bind(c)
      import
      real(c_double), intent(in), optional :: b(*)
      integer(c_int64_t), value :: rows
      integer(c_int64_t), value :: cols
      type(c_ptr), intent(out), optional :: out
    end function

    integer(c_int32_t) function rmopt_operator_complex_left_multiply(b, rows, cols, out) bind(c)
      import
      real(c_double), intent(in), optional :: b(*)
      integer(c_int64_t), value :: rows
      integer(c_int64_t), value :: cols
      type(c_ptr), intent(out), optional :: out
    end function

    integer(c_int32_t) function rmopt_operator_custom(apply, adjoint, rows, cols, norm, user, out) bind(c)
      import
      type(c_funptr), value :: apply  ! rmopt_operator_fn
      type(c_funptr), value :: adjoint  ! rmopt_operator_fn
      integer(c_int64_t), value :: rows
      integer(c_int64_t), value :: cols
      real(c_double), value :: norm
      type(c_ptr), value :: user
      type(c_ptr), intent(out), optional :: out
    end function

    subroutine rmopt_operator_destroy(op) bind(c)
      import
      type(c_ptr), value :: op
    end subroutine

    integer(c_int32_t) function rmopt_operator_keep_alive(op, user, release) bind(c)
      import
      type(c_ptr), value :: op
      type(c_ptr), value :: user
      type(c_funptr), value :: release  ! rmopt_release_fn
    end function

    integer(c_int32_t) function rmopt_operator_output_size(op, size, output_size) bind(c)
      import
      type(c_ptr), value :: op
      integer(c_int64_t), value :: size
      integer(c_int64_t), intent(out), optional :: output_size
    end function

    integer(c_int32_t) function rmopt_operator_apply(op, x, size, y, output_size) bind(c)
      import
      type(c_ptr), value :: op
      real(c_double), intent(in), optional :: x(*)
      integer(c_int64_t), value :: size
      real(c_double), intent(inout), optional :: y(*)
      integer(c_int64_t), value :: output_size
    end function

    integer(c_int32_t) function rmopt_operator_apply_adjoint(op, y, output_size, x, size) bind(c)
      import
      type(c_ptr), value :: op
      real(c_double), intent(in), optional :: y(*)
      integer(c_int64_t), value :: output_size
      real(c_double), intent(inout), optional :: x(*)
      integer(c_int64_t), value :: size
    end function

    integer(c_int32_t) function rmopt_operator_norm(op, size, norm) bind(c)
      import
      type(c_ptr), value :: op
      integer(c_int64_t), value :: size
      real(c_double), intent(out), optional :: norm
    end function

    integer(c_int32_t) function rmopt_operator_check_adjoint(op, size, seed, passed, error) bind(c)
      import
      type(c_ptr), value :: op
      integer(c_int64_t), value :: size
      integer(c_int64_t), value :: seed
      integer(c_int32_t), intent(out), optional :: passed
      real(c_double), intent(out), optional :: error
    end function

    integer(c_int32_t) function rmopt_problem_create(manifold, out) bind(c)
      import
      type(c_ptr), value :: manifold
      type(c_ptr), intent(out), optional :: out
    end function

    subroutine rmopt_problem_destroy(problem) bind(c)
      import
      type(c_ptr), value :: problem
    end subroutine

    integer(c_int32_t) function rmopt_problem_keep_alive(problem, user, release) bind(c)
      import
      type(c_ptr), value :: problem
      type(c_ptr), value :: user
      type(c_funptr), value :: release  ! rmopt_release_fn
    end function

    integer(c_int32_t) function rmopt_problem_get_manifold(problem, out) bind(c)
      import
      type(c_ptr), value :: problem
      type(c_ptr), intent(out), optional :: out
    end function

    integer(c_int32_t) function rmopt_problem_set_objective(problem, objective, user) bind(c)
      import
      type(c_ptr), value :: problem
      type(c_funptr), value :: objective  ! rmopt_objective_fn
      type(c_ptr), value :: user
    end function

    integer(c_int32_t) function rmopt_problem_set_batch_objective(problem, batch, sample_count, user) bind(c)
      import
      type(c_ptr), value :: problem
      type(c_funptr), value :: batch  ! rmopt_batch_fn
      integer(c_int64_t), value :: sample_count
      type(c_ptr), value :: user
    end function

    integer(c_int32_t) function rmopt_problem_set_hessian(problem, hessian, user) bind(c)
      import
      type(c_ptr), value :: problem
      type(c_funptr), value :: hessian  ! rmopt_hessian_fn
      type(c_ptr), value :: user
    end function

    integer(c_int32_t) function rmopt_problem_set_preconditioner(problem, preconditioner, user) bind(c)
      import
      type(c_ptr), value :: problem
      type(c_funptr), value :: preconditioner  ! rmopt_preconditioner_fn
      type(c_ptr), value :: user
    end function

    integer(c_int32_t) function rmopt_problem_set_riemannian_derivatives(problem, riemannian) bind(c)
      import
      type(c_ptr), value :: problem
      integer(c_int32_t), value :: riemannian
    end function

    integer(c_int32_t) function rmopt_problem_add_term(problem, block, term, op) bind(c)
      import
      type(c_ptr), value :: problem
      integer(c_int64_t), value :: block
      type(c_ptr), value :: term
      type(c_ptr), value :: op
    end function

    integer(c_int32_t) function rmopt_problem_add_mapped_term(problem, block, term, map) bind(c)
      import
      type(c_ptr), value :: problem
      integer(c_int64_t), value :: block
      type(c_ptr), value :: term
      type(c_ptr), value :: map
    end function

    integer(c_int32_t) function rmopt_problem_set_constraint(problem, block, constraint) bind(c)
      import
      type(c_ptr), value :: problem
      integer(c_int64_t), value :: block
      type(c_ptr), value :: constraint
    end function

    integer(c_int32_t) function rmopt_problem_set_reference(problem, reference) bind(c)
      import
      type(c_ptr), value :: problem
      type(c_ptr), value :: reference
    end function

    integer(c_int32_t) function rmopt_problem_evaluate(problem, x, size, cost, gradient) bind(c)
      import
      type(c_ptr), value :: problem
      real(c_double), intent(in), optional :: x(*)
      integer(c_int64_t), value :: size
      real(c_double), intent(out), optional :: cost
      real(c_double), intent(inout), optional :: gradient(*)
    end function

    integer(c_int32_t) function rmopt_problem_check_gradient(problem, x, size, seed, passed, slope, verdict) &
        bind(c)
      import
      type(c_ptr), value :: problem
      real(c_double), intent(in), optional :: x(*)
      integer(c_int64_t), value :: size
      integer(c_int64_t), value :: seed
      integer(c_int32_t), intent(out), optional :: passed
      real(c_double), intent(out), optional :: slope
      type(c_ptr), intent(out), optional :: verdict
    end function

    integer(c_int32_t) function rmopt_problem_check_hessian(problem, x, size, seed, passed, slope, verdict) &
        bind(c)
      import
      type(c_ptr), value :: problem
      real(c_double), intent(in), optional :: x(*)
      integer(c_int64_t), value :: size
      integer(c_int64_t), value :: seed
      integer(c_int32_t), intent(out), optional :: passed
      real(c_double), intent(out), optional :: slope
      type(c_ptr), intent(out), optional :: verdict
    end function

    integer(c_int32_t) function rmopt_reference_quadratic(out) bind(c)
      import
      type(c_ptr), intent(out), optional :: out
    end function

    integer(c_int32_t) function rmopt_reference_quartic(out) bind(c)
      import
      type(c_ptr), intent(out), optional :: out
    end function

    integer(c_int32_t) function rmopt_reference_power(r, out) bind(c)
      import
      real(c_double), value :: r
      type(c_ptr), intent(out), optional :: out
    end function

    integer(c_int32_t) function rmopt_reference_log_barrier(entries, count, quadratic_weight, out) bind(c)
      import
      integer(c_int64_t), intent(in), optional :: entries(*)
      integer(c_int64_t), value :: count
      real(c_double), value :: quadratic_weight
      type(c_ptr), intent(out), optional :: out
    end function

    integer(c_int32_t) function rmopt_reference_entropy(out) bind(c)
      import
      type(c_ptr), intent(out), optional :: out
    end function

    integer(c_int32_t) function rmopt_reference_custom(function, inverse_gradient, user, out) bind(c)
      import
      type(c_funptr), value :: function  ! rmopt_reference_fn
      type(c_funptr), value :: inverse_gradient  ! rmopt_reference_inverse_fn
      type(c_ptr), value :: user
      type(c_ptr), intent(out), optional :: out
    end function

    subroutine rmopt_reference_destroy(reference) bind(c)
      import
      type(c_ptr), value :: reference
    end subroutine

    integer(c_int32_t) function rmopt_reference_keep_alive(reference, user, release) bind(c)
      import
      type(c_ptr), value :: reference
      type(c_ptr), value :: user
      type(c_funptr), value :: release  ! rmopt_release_fn
    end function

    integer(c_int32_t) function rmopt_reference_evaluate(reference, x, size, value, gradient) bind(c)
      import
      type(c_ptr), value :: reference
      real(c_double), intent(in), optional :: x(*)
      integer(c_int64_t), value :: size
      real(c_double), intent(out), optional :: value
      real(c_double), intent(inout), optional :: gradient(*)
    end function

    integer(c_int32_t) function rmopt_reference_distance(reference, y, x, size, distance) bind(c)
      import
      type(c_ptr), value :: reference
      real(c_double), intent(in), optional :: y(*)
      real(c_double), intent(in), optional :: x(*)
      integer(c_int64_t), value :: size
      real(c_double), intent(out), optional :: distance
    end function

    type(c_ptr) function rmopt_stop_reason_name(stop_reason) bind(c)
      import
      integer(c_int32_t), value :: stop_reason
    end function

    integer(c_int32_t) function rmopt_solver_create(problem, algorithm, out) bind(c)
      import
      type(c_ptr), value :: problem
      character(kind=c_char), intent(in), optional :: algorithm(*)
      type(c_ptr), intent(out), optional :: out
    end function

    subroutine rmopt_solver_destroy(solver) bind(c)
      import
      type(c_ptr), value :: solver
    end subroutine

    integer(c_int32_t) function rmopt_solver_keep_alive(solver, user, release) bind(c)
      import
      type(c_ptr), value :: solver
      type(c_ptr), value :: user
      type(c_funptr), value :: release  ! rmopt_release_fn
    end function

    integer(c_int32_t) function rmopt_solver_set_real(solver, option, value) bind(c)
      import
      type(c_ptr), value :: solver
      character(kind=c_char), intent(in), optional :: option(*)
      real(c_double), value :: value
    end function

    integer(c_int32_t) function rmopt_solver_set_int(solver, option, value) bind(c)
      import
      type(c_ptr), value :: solver
      character(kind=c_char), intent(in), optional :: option(*)
      integer(c_int64_t), value :: value
    end function

    integer(c_int32_t) function rmopt_solver_set_string(solver, option, value) bind(c)
      import
      type(c_ptr), value :: solver
      character(kind=c_char), intent(in), optional :: option(*)
      character(kind=c_char), intent(in), optional :: value(*)
    end function

    integer(c_int32_t) function rmopt_solver_get_real(solver, option, value) bind(c)
      import
      type(c_ptr), value :: solver
      character(kind=c_char), intent(in), optional :: option(*)
      real(c_double), intent(out), optional :: value
    end function

    integer(c_int32_t) function rmopt_solver_get_int(solver, option, value) bind(c)
      import
      type(c_ptr), value :: solver
      character(kind=c_char), intent(in), optional :: option(*)
      integer(c_int64_t), intent(out), optional :: value
    end function

    integer(c_int32_t) function rmopt_solver_get_string(solver, option, value) bind(c)
      import
      type(c_ptr), value :: solver
      character(kind=c_char), intent(in), optional :: option(*)
      type(c_ptr), intent(out), optional :: value
    end function

    integer(c_int32_t) function rmopt_solver_set_progress(solver, progress, user) bind(c)
      import
      type(c_ptr), value :: solver
      type(c_funptr), value :: progress  ! rmopt_progress_fn
      type(c_ptr), value :: user
    end function

    integer(c_int32_t) function rmopt_solver_set_log(solver, log, user) bind(c)
      import
      type(c_ptr), value :: solver
      type(c_funptr), value :: log  ! rmopt_log_fn
      type(c_ptr), value :: user
    end function

    integer(c_int32_t) function rmopt_solver_start(solver, x, size) bind(c)
      import
      type(c_ptr), value :: solver
      real(c_double), intent(in), optional :: x(*)
      integer(c_int64_t), value :: size
    end function

    integer(c_int32_t) function rmopt_solver_step(solver, stop_reason) bind(c)
      import
      type(c_ptr), value :: solver
      integer(c_int32_t), intent(out), optional :: stop_reason
    end function

    integer(c_int32_t) function rmopt_solver_run(solver, stop_reason) bind(c)
      import
      type(c_ptr), value :: solver
      integer(c_int32_t), intent(out), optional :: stop_reason
    end function

    integer(c_int32_t) function rmopt_solver_request_stop(solver) bind(c)
      import
      type(c_ptr), value :: solver
    end function

    integer(c_int32_t) function rmopt_solver_get_point(solver, x, size) bind(c)
      import
      type(c_ptr), value :: solver
      real(c_double), intent(inout), optional :: x(*)
      integer(c_int64_t), value :: size
    end function

    integer(c_int32_t) function rmopt_solver_get_array(solver, name, values, capacity, count) bind(c)
      import
      type(c_ptr), value :: solver
      character(kind=c_char), intent(in), optional :: name(*)
      real(c_double), intent(inout), optional :: values(*)
      integer(c_int64_t), value :: capacity
      integer(c_int64_t), intent(out), optional :: count
    end function

    integer(c_int32_t) function rmopt_solver_get_statistic(solver, name, value) bind(c)
      import
      type(c_ptr), value :: solver
      character(kind=c_char), intent(in), optional :: name(*)
      real(c_double), intent(out), optional :: value
    end function

    integer(c_int32_t) function rmopt_solver_get_history(solver, name, values, capacity, count) bind(c)
      import
      type(c_ptr), value :: solver
      character(kind=c_char), intent(in), optional :: name(*)
      real(c_double), intent(inout), optional :: values(*)
      integer(c_int64_t), value :: capacity
      integer(c_int64_t), intent(out), optional :: count
    end function

    integer(c_int32_t) function rmopt_solver_get_iterate(solver, iteration, x, size) bind(c)
      import
      type(c_ptr), value :: solver
      integer(c_int64_t), value :: iteration
      real(c_double), intent(inout), optional :: x(*)
      integer(c_int64_t), value :: size
    end function

    integer(c_int32_t) function rmopt_solver_get_algorithm(solver, algorithm) bind(c)
      import
      type(c_ptr), value :: solver
      type(c_ptr), intent(out), optional :: algorithm
    end function

    integer(c_int32_t) function rmopt_solver_get_stop_reason(solver, stop_reason) bind(c)
      import
      type(c_ptr), value :: solver
      integer(c_int32_t), intent(out), optional :: stop_reason
    end function

    integer(c_int32_t) function rmopt_solver_get_message(solver, message) bind(c)
      import
      type(c_ptr), value :: solver
      type(c_ptr), intent(out), optional :: message
    end function

    integer(c_int32_t) function rmopt_solver_get_report(solver, report) bind(c)
      import
      type(c_ptr), value :: solver
      type(c_ptr), intent(out), optional :: report
    end function

    integer(c_int32_t) function rmopt_term_l1(weight, out) bind(c)
      import
      real(c_double), value :: weight
      type(c_ptr), intent(out), optional :: out
    end function

    integer(c_int32_t) function rmopt_term_weighted_l1(weights, count, out) bind(c)
      import
      real(c_double), intent(in), optional :: weights(*)
      integer(c_int64_t), value :: count
      type(c_ptr), intent(out), optional :: out
    end function

    integer(c_int32_t) function rmopt_term_l2(weight, out) bind(c)
      import
      real(c_double), value :: weight
      type(c_ptr), intent(out), optional :: out
    end function

    integer(c_int32_t) function rmopt_term_linf(weight, out) bind(c)
      import
      real(c_double), value :: weight
      type(c_ptr), intent(out), optional :: out
    end function

    integer(c_int32_t) function rmopt_term_group_rows(weight, rows, cols, out) bind(c)
      import
      real(c_double), value :: weight
      integer(c_int64_t), value :: rows
      integer(c_int64_t), value :: cols
      type(c_ptr), intent(out), optional :: out
    end function

    integer(c_int32_t) function rmopt_term_group_columns(weight, rows, cols, out) bind(c)
      import
      real(c_double), value :: weight
      integer(c_int64_t), value :: rows
      integer(c_int64_t), value :: cols
      type(c_ptr), intent(out), optional :: out
    end function

    integer(c_int32_t) function rmopt_term_nuclear(weight, rows, cols, out) bind(c)
      import
      real(c_double), value :: weight
      integer(c_int64_t), value :: rows
      integer(c_int64_t), value :: cols
      type(c_ptr), intent(out), optional :: out
    end function

    integer(c_int32_t) function rmopt_term_huber(weight, width, out) bind(c)
      import
      real(c_double), value :: weight
      real(c_double), value :: width
      type(c_ptr), intent(out), optional :: out
    end function

    integer(c_int32_t) function rmopt_term_elastic_net(l1_weight, l2_weight, out) bind(c)
      import
      real(c_double), value :: l1_weight
      real(c_double), value :: l2_weight
      type(c_ptr), intent(out), optional :: out
    end function

    integer(c_int32_t) function rmopt_term_mcp(weight, gamma, out) bind(c)
      import
      real(c_double), value :: weight
      real(c_double), value :: gamma
      type(c_ptr), intent(out), optional :: out
    end function

    integer(c_int32_t) function rmopt_term_scad(weight, a, out) bind(c)
      import
      real(c_double), value :: weight
      real(c_double), value :: a
      type(c_ptr), intent(out), optional :: out
    end function

    integer(c_int32_t) function rmopt_term_box(lower, upper, size, out) bind(c)
      import
      real(c_double), intent(in), optional :: lower(*)
      real(c_double), intent(in), optional :: upper(*)
      integer(c_int64_t), value :: size
      type(c_ptr), intent(out), optional :: out
    end function

    integer(c_int32_t) function rmopt_term_shifted(term, shift, size, out) bind(c)
      import
      type(c_ptr), value :: term
      real(c_double), intent(in), optional :: shift(*)
      integer(c_int64_t), value :: size
      type(c_ptr), intent(out), optional :: out
    end function

    integer(c_int32_t) function rmopt_term_scaled(term, factor, out) bind(c)
      import
      type(c_ptr), value :: term
      real(c_double), value :: factor
      type(c_ptr), intent(out), optional :: out
    end function

    integer(c_int32_t) function rmopt_term_custom(value, prox, weak_convexity, user, out) bind(c)
      import
      type(c_funptr), value :: value  ! rmopt_term_value_fn
      type(c_funptr), value :: prox  ! rmopt_term_prox_fn
      real(c_double), value :: weak_convexity
      type(c_ptr), value :: user
      type(c_ptr), intent(out), optional :: out
    end function

    subroutine rmopt_term_destroy(term) bind(c)
      import
      type(c_ptr), value :: term
    end subroutine

    integer(c_int32_t) function rmopt_term_keep_alive(term, user, release) bind(c)
      import
      type(c_ptr), value :: term
      type(c_ptr), value :: user
      type(c_funptr), value :: release  ! rmopt_release_fn
    end function

    integer(c_int32_t) function rmopt_term_value(term, y, size, is_complex, value) bind(c)
      import
      type(c_ptr), value :: term
      real(c_double), intent(in), optional :: y(*)
      integer(c_int64_t), value :: size
      integer(c_int32_t), value :: is_complex
      real(c_double), intent(out), optional :: value
    end function

    integer(c_int32_t) function rmopt_term_prox(term, y, size, is_complex, step, result) bind(c)
      import
      type(c_ptr), value :: term
      real(c_double), intent(in), optional :: y(*)
      integer(c_int64_t), value :: size
      integer(c_int32_t), value :: is_complex
      real(c_double), value :: step
      real(c_double), intent(inout), optional :: result(*)
    end function

    integer(c_int32_t) function rmopt_term_weak_convexity(term, rho) bind(c)
      import
      type(c_ptr), value :: term
      real(c_double), intent(out), optional :: rho
    end function
  end interface

contains

  ! A Fortran string as the library takes it: without trailing blanks, and ending in NUL.
  pure function rmopt_c_string(text) result(terminated)
    character(*), intent(in) :: text
    character(len_trim(text) + 1, c_char) :: terminated
    terminated = trim(text)//c_null_char
  end function

  ! A copy of a string that the library gave. A null pointer gives an empty string.
  function rmopt_f_string(address) result(text)
    type(c_ptr), intent(in) :: address
    character(:), allocatable :: text
    character(kind=c_char), pointer :: letters(:)
    interface
      integer(c_size_t) function strlen(start) bind(c)
        import
        type(c_ptr), value :: start
      end function
    end interface
    if (c_associated(address)) then
      call c_f_pointer(address, letters, [strlen(address)])
      allocate (character(size(letters)) :: text)
      text(:) = transfer(letters, text)
    else
      text = ""
    end if
  end function

  ! The memory of a contiguous complex array, which must be a target, as the doubles that the library takes.
  function rmopt_as_reals(array) result(reals)
    complex(c_double_complex), target :: array(..)
    real(c_double), pointer, contiguous :: reals(:)
    if (.not. is_contiguous(array)) error stop "rmopt_as_reals needs a contiguous array"
    call c_f_pointer(c_loc(array), reals, [2 * size(array, kind=c_int64_t)])
  end function

  ! Ends the program with the library's message if a call failed.
  subroutine rmopt_stop_on_error(status)
    integer(c_int32_t), intent(in) :: status
    character(:), allocatable :: message
    if (status == rmopt_ok) return
    message = rmopt_f_string(rmopt_last_error())
    error stop message
  end subroutine
end module
