! The p lowest modes of a chain of n springs: minimise tr(X'AX) / 2 over orthonormal X, with A = tridiag(-1, 2, -1).

! The part of the C API that this program uses. Every handle is a c_ptr.
module rmopt
  use, intrinsic :: iso_c_binding
  implicit none

  integer(c_int32_t), parameter :: rmopt_ok = 0, rmopt_continue = 0, rmopt_converged = 1

  interface
    integer(c_int32_t) function rmopt_manifold_stiefel(n, p, manifold) bind(c)
      import
      integer(c_int64_t), value :: n, p
      type(c_ptr), intent(out) :: manifold
    end function

    integer(c_int32_t) function rmopt_problem_create(manifold, problem) bind(c)
      import
      type(c_ptr), value :: manifold
      type(c_ptr), intent(out) :: problem
    end function

    integer(c_int32_t) function rmopt_problem_set_objective(problem, objective, user) bind(c)
      import
      type(c_ptr), value :: problem, user
      type(c_funptr), value :: objective
    end function

    integer(c_int32_t) function rmopt_solver_create(problem, algorithm, solver) bind(c)
      import
      type(c_ptr), value :: problem
      character(kind=c_char), intent(in) :: algorithm(*)
      type(c_ptr), intent(out) :: solver
    end function

    integer(c_int32_t) function rmopt_solver_run(solver, stop_reason) bind(c)
      import
      type(c_ptr), value :: solver
      integer(c_int32_t), intent(out) :: stop_reason
    end function

    integer(c_int32_t) function rmopt_solver_get_point(solver, x, size) bind(c)
      import
      type(c_ptr), value :: solver
      real(c_double), intent(out) :: x(*)
      integer(c_int64_t), value :: size
    end function

    subroutine rmopt_manifold_destroy(manifold) bind(c)
      import
      type(c_ptr), value :: manifold
    end subroutine

    subroutine rmopt_problem_destroy(problem) bind(c)
      import
      type(c_ptr), value :: problem
    end subroutine

    subroutine rmopt_solver_destroy(solver) bind(c)
      import
      type(c_ptr), value :: solver
    end subroutine

    type(c_ptr) function rmopt_last_error() bind(c)
      import
    end function

    integer(c_size_t) function strlen(text) bind(c)
      import
      type(c_ptr), value :: text
    end function
  end interface

contains

  subroutine check(status)
    use, intrinsic :: iso_fortran_env, only: error_unit
    integer(c_int32_t), intent(in) :: status
    character(kind=c_char), pointer :: message(:)
    if (status == rmopt_ok) return
    call c_f_pointer(rmopt_last_error(), message, [strlen(rmopt_last_error())])
    write (error_unit, '(*(a))') message
    error stop 1
  end subroutine
end module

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

  call check(rmopt_manifold_stiefel(n, p, manifold))
  call check(rmopt_problem_create(manifold, problem))
  call check(rmopt_problem_set_objective(problem, c_funloc(objective), c_loc(stiffness)))
  call check(rmopt_solver_create(problem, "auto"//c_null_char, solver))
  call check(rmopt_solver_run(solver, reason))
  call check(rmopt_solver_get_point(solver, x, n * p))
  call rmopt_solver_destroy(solver)
  call rmopt_problem_destroy(problem)
  call rmopt_manifold_destroy(manifold)

  ! The eigenvalues of A are 2 - 2 cos(k pi / (n + 1)).
  minimum = stiffness * sum([(1 - cos(k * pi / (n + 1)), k = 1, p)])
  if (objective(x, cost, user=c_loc(stiffness)) /= rmopt_continue) error stop 1
  print '(a, f15.12, a, f15.12)', "cost", cost, ", known minimum", minimum
  if (.not. (reason == rmopt_converged .and. abs(cost - minimum) < 1e-10_c_double)) error stop 1
end program
