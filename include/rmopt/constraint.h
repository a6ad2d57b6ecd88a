/* constraint */
#ifndef RMOPT_CONSTRAINT_H
#define RMOPT_CONSTRAINT_H

#include <rmopt/base.h>

#ifdef __cplusplus
extern "C" {
#endif

#ifdef __cplusplus
}
#endif

#endif
