/* models/frechet_mean */
#ifndef RMOPT_MODELS_FRECHET_MEAN_H
#define RMOPT_MODELS_FRECHET_MEAN_H

#include <rmopt/base.h>

#ifdef __cplusplus
extern "C" {
#endif

#ifdef __cplusplus
}
#endif

#endif
