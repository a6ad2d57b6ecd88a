/* manifolds/orthogonal */
#ifndef RMOPT_MANIFOLDS_ORTHOGONAL_H
#define RMOPT_MANIFOLDS_ORTHOGONAL_H

#include <rmopt/base.h>

#ifdef __cplusplus
extern "C" {
#endif

#ifdef __cplusplus
}
#endif

#endif
