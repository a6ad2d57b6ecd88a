/* models/recovery */
#ifndef RMOPT_MODELS_RECOVERY_H
#define RMOPT_MODELS_RECOVERY_H

#include <rmopt/base.h>

#ifdef __cplusplus
extern "C" {
#endif

#ifdef __cplusplus
}
#endif

#endif
