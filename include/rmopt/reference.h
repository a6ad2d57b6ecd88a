/* reference */
#ifndef RMOPT_REFERENCE_H
#define RMOPT_REFERENCE_H

#include <rmopt/base.h>

#ifdef __cplusplus
extern "C" {
#endif

#ifdef __cplusplus
}
#endif

#endif
