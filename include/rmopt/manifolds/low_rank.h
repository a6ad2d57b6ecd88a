/* manifolds/low_rank */
#ifndef RMOPT_MANIFOLDS_LOW_RANK_H
#define RMOPT_MANIFOLDS_LOW_RANK_H

#include <rmopt/base.h>

#ifdef __cplusplus
extern "C" {
#endif

#ifdef __cplusplus
}
#endif

#endif
