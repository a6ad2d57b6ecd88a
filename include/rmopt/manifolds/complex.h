/* Complex manifolds. Each is declared beside its real namesake. */
#ifndef RMOPT_MANIFOLDS_COMPLEX_H
#define RMOPT_MANIFOLDS_COMPLEX_H

#include <rmopt/manifolds/flat.h>
#include <rmopt/manifolds/low_rank.h>
#include <rmopt/manifolds/orthogonal.h>
#include <rmopt/manifolds/positive.h>

#endif
