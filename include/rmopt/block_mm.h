/* block_mm */
#ifndef RMOPT_BLOCK_MM_H
#define RMOPT_BLOCK_MM_H

#include <rmopt/base.h>

#ifdef __cplusplus
extern "C" {
#endif

#ifdef __cplusplus
}
#endif

#endif
