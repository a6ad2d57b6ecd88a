/* mirror_map */
#ifndef RMOPT_MIRROR_MAP_H
#define RMOPT_MIRROR_MAP_H

#include <rmopt/base.h>

#ifdef __cplusplus
extern "C" {
#endif

#ifdef __cplusplus
}
#endif

#endif
