/* models/blocks */
#ifndef RMOPT_MODELS_BLOCKS_H
#define RMOPT_MODELS_BLOCKS_H

#include <rmopt/base.h>

#ifdef __cplusplus
extern "C" {
#endif

#ifdef __cplusplus
}
#endif

#endif
