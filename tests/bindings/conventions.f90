! Strings, complex arrays, absent arguments and a callback's interface, through the Fortran module.
module overlap
  use rmopt
  implicit none

  complex(c_double_complex), parameter :: wanted(2) = [(0.0_c_double, 0.6_c_double), (0.8_c_double, 0.0_c_double)]

contains

  integer(c_int32_t) function objective(x, cost, gradient, user) bind(c)
    real(c_double), intent(in) :: x(*)
    real(c_double), intent(out) :: cost
    real(c_double), intent(inout), optional :: gradient(*)
    type(c_ptr), value :: user
    cost = -dot_product(x(:4), transfer(wanted, [cost]))
    if (present(gradient)) gradient(:4) = -transfer(wanted, [cost])
    objective = merge(-1, rmopt_continue, c_associated(user))
  end function
end module

program conventions
  use overlap
  implicit none

  procedure(rmopt_objective_fn), pointer :: callback
  complex(c_double_complex), target :: z(2)
  character(20) :: padded = "lbfgs"
  type(c_ptr) :: manifold, problem, solver, name

  if (rmopt_manifold_complex_sphere(-1_c_int64_t, manifold) /= rmopt_invalid_argument) error stop 1
  if (index(rmopt_f_string(rmopt_last_error()), "-1") == 0) error stop 2
  if (len(rmopt_f_string(c_null_ptr)) /= 0) error stop 3

  callback => objective
  call rmopt_stop_on_error(rmopt_manifold_complex_sphere(2_c_int64_t, manifold))
  call rmopt_stop_on_error(rmopt_problem_create(manifold, problem))
  call rmopt_stop_on_error(rmopt_problem_set_objective(problem, c_funloc(callback), c_null_ptr))
  call rmopt_stop_on_error(rmopt_solver_create(problem, rmopt_c_string(padded), solver))
  call rmopt_stop_on_error(rmopt_solver_get_algorithm(solver, name))
  if (rmopt_f_string(name)//"." /= "lbfgs.") error stop 4

  call rmopt_stop_on_error(rmopt_solver_start(solver, size=0_c_int64_t))
  call rmopt_stop_on_error(rmopt_solver_run(solver))
  call rmopt_stop_on_error(rmopt_solver_get_point(solver, rmopt_as_reals(z), 4_c_int64_t))
  if (.not. all(abs(z - wanted) < 1e-6_c_double)) error stop 5

  call rmopt_solver_destroy(solver)
  call rmopt_problem_destroy(problem)
  call rmopt_manifold_destroy(manifold)
end program
