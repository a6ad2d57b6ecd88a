/* Status codes, handle types, and the rules that hold for every function.
 *
 * - A call that can fail returns rmopt_status, and its results through its last arguments. On failure an output handle
 *   is NULL, the objects are as before, and rmopt_last_error() says why. No pointer may be NULL unless it says so.
 * - Arrays are flat doubles, column-major, with complex numbers interleaved. Lengths count doubles, and indices start
 *   at 0. The library copies what it keeps.
 * - Handles share ownership: destroy them in any order. Destroying NULL does nothing.
 * - Only problems and solvers change after they are made. Use each of those from one thread at a time, except that
 *   any number of threads may create solvers from one problem.
 */
#ifndef RMOPT_BASE_H
#define RMOPT_BASE_H

#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

#if defined(__GNUC__)
#define RMOPT_API __attribute__((visibility("default")))
#else
#define RMOPT_API
#endif

typedef int32_t rmopt_status;

enum {
  RMOPT_OK = 0,
  RMOPT_INVALID_ARGUMENT = 1,  /* a NULL, a wrong length or type, a value out of range */
  RMOPT_UNKNOWN_NAME = 2,      /* of an algorithm, option, choice, statistic, array or retraction */
  RMOPT_UNSUPPORTED = 3,       /* these parts cannot work together */
  RMOPT_INVALID_STATE = 4,     /* not at this moment */
  RMOPT_NOT_ON_MANIFOLD = 5,   /* a point is too far from its manifold to be projected onto it */
  RMOPT_CALLBACK_FAILED = 6,   /* a callback returned a failure, or threw */
  RMOPT_NUMERICAL_FAILURE = 7, /* there is no answer for these numbers */
  RMOPT_OUT_OF_MEMORY = 8,
  RMOPT_INTERNAL_ERROR = 9 /* a defect in rmopt */
};

/* What a callback returns. Anything else is a failure, and ends the run with RMOPT_CALLBACK_FAILED.
 * Callbacks run on the thread that called the library. Their output arrays arrive zeroed, and a cost as NaN. Their
 * pointers never overlap, and last only for the call. */
enum {
  RMOPT_CONTINUE = 0,
  RMOPT_UNDEFINED = 1, /* no value here: try a shorter step, as after a cost of NaN or +inf */
  RMOPT_STOP = 2       /* end the run with RMOPT_USER_STOP */
};

/* In place of the index of a factor of a product. */
enum { RMOPT_WHOLE_POINT = -1 };

typedef struct rmopt_manifold rmopt_manifold;
typedef struct rmopt_term rmopt_term;
typedef struct rmopt_operator rmopt_operator;
typedef struct rmopt_constraint rmopt_constraint;
typedef struct rmopt_reference rmopt_reference;
typedef struct rmopt_problem rmopt_problem;
typedef struct rmopt_solver rmopt_solver;

/* Given to rmopt_<type>_keep_alive, and called once when the last owner of the object is gone, on that owner's thread.
 * A binding frees the object's closures there. It is not called if keep_alive fails. */
typedef void (*rmopt_release_fn)(void* user);

/* "major.minor.patch". */
RMOPT_API const char* rmopt_version(void);

/* The message of this thread's last failure, or "". It lasts until this thread's next failure. */
RMOPT_API const char* rmopt_last_error(void);

/* The name of a status, such as "invalid_argument"; "unknown" for any other number. */
RMOPT_API const char* rmopt_status_name(rmopt_status status);

/* The kernels in use: "avx512", "avx2" or "baseline". They are the best that the processor runs, unless the environment
 * variable RMOPT_KERNELS names a lesser set when the library first computes. */
RMOPT_API const char* rmopt_kernel_set(void);

#ifdef __cplusplus
}
#endif

#endif
