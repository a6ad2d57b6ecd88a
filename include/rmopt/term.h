/* term */
#ifndef RMOPT_TERM_H
#define RMOPT_TERM_H

#include <rmopt/base.h>

#ifdef __cplusplus
extern "C" {
#endif

#ifdef __cplusplus
}
#endif

#endif
