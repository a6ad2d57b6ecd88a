/* models/robust_completion */
#ifndef RMOPT_MODELS_ROBUST_COMPLETION_H
#define RMOPT_MODELS_ROBUST_COMPLETION_H

#include <rmopt/base.h>

#ifdef __cplusplus
extern "C" {
#endif

#ifdef __cplusplus
}
#endif

#endif
