/* models/procrustes */
#ifndef RMOPT_MODELS_PROCRUSTES_H
#define RMOPT_MODELS_PROCRUSTES_H

#include <rmopt/base.h>

#ifdef __cplusplus
extern "C" {
#endif

#ifdef __cplusplus
}
#endif

#endif
