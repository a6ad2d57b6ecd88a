/* A program that uses the shared library in a hard place, which its argument names. It ends with 0 if all went well. */
#define _GNU_SOURCE
#include <dlfcn.h>
#include <pthread.h>
#include <rmopt/rmopt.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

static void expect(int condition, const char* what) {
  if (condition) return;
  fprintf(stderr, "expected %s; the last error is \"%s\"\n", what, rmopt_last_error());
  _exit(1);
}

static void ok(rmopt_status status) { expect(status == RMOPT_OK, "success"); }

/* Calls that overlap do their harm only now and then, so this stands in front of one routine and looks for them. */
static int must_take_turns;
static int calls_in_flight;
static int calls_seen;

void cblas_dgemm(int layout, int a_form, int b_form, int m, int n, int k, double alpha, const double* a, int a_stride,
                 const double* b, int b_stride, double beta, double* c, int c_stride) {
  __typeof__(cblas_dgemm)* routine = NULL;
  *(void**)&routine = dlsym(RTLD_NEXT, "cblas_dgemm");
  expect(__sync_add_and_fetch(&calls_in_flight, 1) == 1 || !must_take_turns, "one call of BLAS at a time");
  if (__sync_add_and_fetch(&calls_seen, 1) % 64 == 0) usleep(100);
  routine(layout, a_form, b_form, m, n, k, alpha, a, a_stride, b, b_stride, beta, c, c_stride);
  __sync_sub_and_fetch(&calls_in_flight, 1);
}

/* The mean of three points, each of which is `copies` positive definite matrices. Its steps are mostly LAPACK's. */
static rmopt_problem* mean_problem(int64_t order, int64_t copies) {
  const int64_t size = order * order * copies;
  double* points = malloc(3 * size * sizeof *points);
  rmopt_manifold* matrices = NULL;
  rmopt_manifold* power = NULL;
  rmopt_problem* problem = NULL;
  ok(rmopt_manifold_spd(order, &matrices));
  ok(rmopt_manifold_power(matrices, copies, &power));
  for (int i = 0; i < 3; ++i) ok(rmopt_manifold_random_point(power, i, size, points + i * size));
  ok(rmopt_model_frechet_mean(power, points, size, 3, NULL, &problem));
  rmopt_manifold_destroy(power);
  rmopt_manifold_destroy(matrices);
  free(points);
  return problem;
}

static rmopt_status solve(const rmopt_problem* problem, int threads, double* cost) {
  rmopt_solver* solver = NULL;
  rmopt_status status = rmopt_solver_create(problem, "auto", &solver);
  if (status == RMOPT_OK) status = rmopt_solver_set_int(solver, "threads", threads);
  if (status == RMOPT_OK) status = rmopt_solver_set_int(solver, "max_iterations", 3);
  if (status == RMOPT_OK) status = rmopt_solver_run(solver, NULL);
  if (status == RMOPT_OK) status = rmopt_solver_get_statistic(solver, "cost", cost);
  rmopt_solver_destroy(solver);
  return status;
}

static rmopt_problem* shared_problem;
static double usual_cost;

static void prepare(int64_t order, int64_t copies) {
  shared_problem = mean_problem(order, copies);
  ok(solve(shared_problem, 1, &usual_cost));
}

static void solve_as_usual(int threads) {
  double cost = 0;
  ok(solve(shared_problem, threads, &cost));
  expect(cost == usual_cost, "the cost of one thread alone");
}

static pthread_t start(void* (*body)(void*)) {
  pthread_t thread;
  expect(pthread_create(&thread, NULL, body, NULL) == 0, "a new thread");
  return thread;
}

static void* solve_for_ever(void* unused) {
  for (;;) solve_as_usual(1);
  return unused;
}

static void solve_and_check(void) {
  int32_t passed = 0;
  const char* verdict = NULL;
  const char* name = NULL;
  solve_as_usual(1);
  ok(rmopt_option_at("auto", 0, &name, NULL, &verdict, NULL, NULL));
  expect(strcmp(name, "tolerance") == 0 && strcmp(verdict, "auto") == 0, "the table of options");
  ok(rmopt_problem_check_gradient(shared_problem, NULL, 0, 0, &passed, NULL, &verdict));
  expect(passed && strstr(verdict, "looks right") != NULL, "a verdict");
}

/* A handler that is registered before the library's first call runs after all that the library registers. */
static void during_exit(void) {
  atexit(solve_and_check);
  prepare(40, 1);
  solve_and_check();
  start(solve_for_ever);
}

static pthread_barrier_t barrier;

static void* solve_with_the_others(void* unused) {
  pthread_barrier_wait(&barrier);
  for (int i = 0; i < 5; ++i) solve_as_usual(1);
  return unused;
}

static void solve_twice_at_once(void (*meanwhile)(void)) {
  pthread_barrier_init(&barrier, NULL, 3);
  const pthread_t first = start(solve_with_the_others);
  const pthread_t second = start(solve_with_the_others);
  meanwhile();
  pthread_barrier_wait(&barrier);
  pthread_join(first, NULL);
  pthread_join(second, NULL);
  expect(calls_seen > 0, "calls of BLAS");
}

static void solve_on_more_threads(void) {
  for (int threads = 2; threads <= 8; threads *= 2) solve_as_usual(threads);
}

static void on_serial_blas(void) {
  int (*parallel)(void) = NULL;
  *(void**)&parallel = dlsym(RTLD_DEFAULT, "openblas_get_parallel");
  expect(parallel != NULL && parallel() == 0, "the serial OpenBLAS");
  must_take_turns = 1;
  prepare(20, 200);
  solve_twice_at_once(solve_on_more_threads);

  /* A child must not wait for the turn that a thread of its parent had. */
  start(solve_for_ever);
  for (int i = 0; i < 4; ++i) {
    int status = 1;
    const pid_t child = fork();
    if (child == 0) {
      alarm(60);
      calls_in_flight = 0;
      solve_as_usual(2);
      _exit(0);
    }
    expect(waitpid(child, &status, 0) == child && status == 0, "a forked child to solve");
  }
}

/* Enough for the solvers, and not for a second buffer of OpenBLAS. */
static void leave_little_room(void) {
  long pages = 0;
  FILE* sizes = fopen("/proc/self/statm", "r");
  expect(sizes != NULL && fscanf(sizes, "%ld", &pages) == 1, "the size of the process");
  fclose(sizes);
  const rlim_t bytes = pages * sysconf(_SC_PAGESIZE) + (60 << 20);
  const struct rlimit limit = {bytes, bytes};
  expect(setrlimit(RLIMIT_AS, &limit) == 0, "a limit");
  must_take_turns = 1;
}

int main(int argc, char** argv) {
  expect(argc == 2, "the name of a case");
  if (strcmp(argv[1], "exit") == 0) {
    during_exit();
  } else if (strcmp(argv[1], "serial_blas") == 0) {
    on_serial_blas();
  } else {
    expect(strcmp(argv[1], "address_space") == 0, "a known case");
    prepare(100, 1);
    solve_twice_at_once(leave_little_room);
  }
  return 0;
}
