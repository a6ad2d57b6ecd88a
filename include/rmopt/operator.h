/* operator */
#ifndef RMOPT_OPERATOR_H
#define RMOPT_OPERATOR_H

#include <rmopt/base.h>

#ifdef __cplusplus
extern "C" {
#endif

#ifdef __cplusplus
}
#endif

#endif
