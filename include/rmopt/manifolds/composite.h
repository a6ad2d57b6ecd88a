/* manifolds/composite */
#ifndef RMOPT_MANIFOLDS_COMPOSITE_H
#define RMOPT_MANIFOLDS_COMPOSITE_H

#include <rmopt/base.h>

#ifdef __cplusplus
extern "C" {
#endif

#ifdef __cplusplus
}
#endif

#endif
