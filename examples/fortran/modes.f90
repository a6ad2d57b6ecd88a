! The p lowest modes of a chain of n springs: minimise tr(X'AX) / 2 over orthonormal X, with A = tridiag(-1, 2, -1).

module chain
  use rmopt
  implicit none

  integer(c_int64_t), parameter :: n = 40, p = 3

contains

  ! A NULL gradient arrives as an absent argument.
  integer(c_int32_t) function objective(x, cost, gradient, user) bind(c)
    real(c_double), intent(in) :: x(n, p)
    real(c_double), intent(out) :: cost
    real(c_double), intent(out), optional :: gradient(n, p)
    type(c_ptr), value :: user
    real(c_double), pointer :: stiffness
    real(c_double) :: ax(n, p)
    call c_f_pointer(user, stiffness)
    ax = stiffness * (2 * x - eoshift(x, 1) - eoshift(x, -1))
    cost = sum(x * ax) / 2
    if (present(gradient)) gradient = ax
    objective = rmopt_continue
  end function
end module

program modes
  use chain
  implicit none

  real(c_double), parameter :: pi = acos(-1.0_c_double)
  real(c_double), target :: stiffness = 5
  real(c_double) :: x(n, p), cost, minimum
  type(c_ptr) :: manifold, problem, solver
  integer(c_int32_t) :: reason
  integer(c_int64_t) :: k

  call rmopt_stop_on_error(rmopt_manifold_stiefel(n, p, manifold))
  call rmopt_stop_on_error(rmopt_problem_create(manifold, problem))
  call rmopt_stop_on_error(rmopt_problem_set_objective(problem, c_funloc(objective), c_loc(stiffness)))
  call rmopt_stop_on_error(rmopt_solver_create(problem, rmopt_c_string("auto"), solver))
  call rmopt_stop_on_error(rmopt_solver_run(solver, reason))
  call rmopt_stop_on_error(rmopt_solver_get_point(solver, x, n * p))
  call rmopt_solver_destroy(solver)
  call rmopt_problem_destroy(problem)
  call rmopt_manifold_destroy(manifold)

  ! The eigenvalues of A are 2 - 2 cos(k pi / (n + 1)).
  minimum = stiffness * sum([(1 - cos(k * pi / (n + 1)), k = 1, p)])
  if (objective(x, cost, user=c_loc(stiffness)) /= rmopt_continue) error stop 1
  print '(a, f15.12, a, f15.12)', "cost", cost, ", known minimum", minimum
  if (.not. (reason == rmopt_converged .and. abs(cost - minimum) < 1e-10_c_double)) error stop 1
end program
