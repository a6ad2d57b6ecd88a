/* Lists of the algorithms, and of the options and statistics of each.
 *
 * The strings are static, and any output of an *_at function may be NULL. Positions can change between versions; names
 * do not. For "auto" the lists hold what every algorithm has.
 */
#ifndef RMOPT_CATALOGUE_H
#define RMOPT_CATALOGUE_H

#include <rmopt/base.h>

#ifdef __cplusplus
extern "C" {
#endif

enum { RMOPT_OPTION_REAL = 0, RMOPT_OPTION_INT = 1, RMOPT_OPTION_STRING = 2 };

RMOPT_API rmopt_status rmopt_algorithm_count(int64_t* count);
RMOPT_API rmopt_status rmopt_algorithm_at(int64_t index, const char** name, const char** help);

RMOPT_API rmopt_status rmopt_option_count(const char* algorithm, int64_t* count);
/* The default and the range are text: "1e-08" and "[0, 1)", or "wolfe" and "backtracking, nonmonotone or wolfe". */
RMOPT_API rmopt_status rmopt_option_at(const char* algorithm, int64_t index, const char** name, int32_t* type,
                                       const char** default_value, const char** range, const char** help);

RMOPT_API rmopt_status rmopt_statistic_count(const char* algorithm, int64_t* count);
RMOPT_API rmopt_status rmopt_statistic_at(const char* algorithm, int64_t index, const char** name, const char** help);

#ifdef __cplusplus
}
#endif

#endif
