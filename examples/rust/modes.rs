//! The lowest mode of a chain of n springs: minimise x'Ax over unit vectors, with A = tridiag(-1, 2, -1).
use std::ffi::{c_void, CStr};
use std::panic::{self, AssertUnwindSafe};
use std::{ptr, slice, thread};

include!(concat!(env!("RMOPT_INCLUDE_DIR"), "/rmopt/rmopt.rs"));
use rmopt::*;

fn check(status: i32) -> Result<(), String> {
    match status {
        RMOPT_OK => Ok(()),
        _ => Err(unsafe { CStr::from_ptr(rmopt_last_error()) }.to_string_lossy().into_owned()),
    }
}

/// A handle and its destructor, which does nothing while the handle is null.
struct Handle<T>(*mut T, unsafe extern "C" fn(*mut T));

impl<T> Drop for Handle<T> {
    fn drop(&mut self) {
        unsafe { (self.1)(self.0) }
    }
}

/// Returns the cost, and writes the gradient if it is wanted.
type Objective<'a> = &'a mut dyn FnMut(&[f64], Option<&mut [f64]>) -> f64;

struct Closure<'a> {
    objective: Objective<'a>,
    size: usize,
    outcome: thread::Result<()>,
}

// A panic must not unwind into the library, so it waits in `outcome` while a failure code ends the run.
unsafe extern "C" fn trampoline(x: *const f64, cost: *mut f64, gradient: *mut f64, user: *mut c_void) -> i32 {
    let closure = &mut *user.cast::<Closure>();
    let x = slice::from_raw_parts(x, closure.size);
    let gradient = (!gradient.is_null()).then(|| slice::from_raw_parts_mut(gradient, closure.size));
    closure.outcome = panic::catch_unwind(AssertUnwindSafe(|| *cost = (closure.objective)(x, gradient)));
    if closure.outcome.is_ok() { RMOPT_CONTINUE } else { -1 }
}

/// The stop reason and the point.
fn minimise_on_sphere(size: usize, objective: Objective) -> Result<(i32, Vec<f64>), String> {
    // Declared before the handles, so that it outlives them.
    let mut closure = Closure { objective, size, outcome: Ok(()) };
    let mut sphere = Handle(ptr::null_mut(), rmopt_manifold_destroy);
    let mut problem = Handle(ptr::null_mut(), rmopt_problem_destroy);
    let mut solver = Handle(ptr::null_mut(), rmopt_solver_destroy);
    let (mut reason, mut x) = (0, vec![0.0; size]);
    unsafe {
        check(rmopt_manifold_sphere(size as i64, &mut sphere.0))?;
        check(rmopt_problem_create(sphere.0, &mut problem.0))?;
        check(rmopt_problem_set_objective(problem.0, Some(trampoline), ptr::addr_of_mut!(closure).cast()))?;
        check(rmopt_solver_create(problem.0, b"auto\0".as_ptr().cast(), &mut solver.0))?;
        let status = rmopt_solver_run(solver.0, &mut reason);
        closure.outcome.unwrap_or_else(|payload| panic::resume_unwind(payload));
        check(status)?;
        check(rmopt_solver_get_point(solver.0, x.as_mut_ptr(), size as i64))?;
    }
    Ok((reason, x))
}

fn main() -> Result<(), String> {
    let n = 40;
    let mut energy = |x: &[f64], gradient: Option<&mut [f64]>| -> f64 {
        let ax = |i: usize| 2.0 * x[i] - if i > 0 { x[i - 1] } else { 0.0 } - x.get(i + 1).unwrap_or(&0.0);
        for (i, entry) in gradient.into_iter().flatten().enumerate() {
            *entry = 2.0 * ax(i);
        }
        (0..n).map(|i| x[i] * ax(i)).sum()
    };
    let (reason, x) = minimise_on_sphere(n, &mut energy)?;

    let cost = energy(&x, None);
    let minimum = 2.0 - 2.0 * (std::f64::consts::PI / (n + 1) as f64).cos();
    println!("cost {cost:.12}, known minimum {minimum:.12}");
    assert!(reason == RMOPT_CONVERGED && (cost - minimum).abs() < 1e-11);
    Ok(())
}
