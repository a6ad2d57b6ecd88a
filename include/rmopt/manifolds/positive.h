/* manifolds/positive */
#ifndef RMOPT_MANIFOLDS_POSITIVE_H
#define RMOPT_MANIFOLDS_POSITIVE_H

#include <rmopt/base.h>

#ifdef __cplusplus
extern "C" {
#endif

#ifdef __cplusplus
}
#endif

#endif
