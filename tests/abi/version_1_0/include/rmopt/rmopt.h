/* rmopt: optimisation on Riemannian manifolds. This header is all of the C API; base.h has its rules. */
#ifndef RMOPT_RMOPT_H
#define RMOPT_RMOPT_H

#include <rmopt/base.h>
#include <rmopt/block_mm.h>
#include <rmopt/catalogue.h>
#include <rmopt/constraint.h>
#include <rmopt/manifold.h>
#include <rmopt/manifolds/complex.h>
#include <rmopt/manifolds/composite.h>
#include <rmopt/manifolds/custom.h>
#include <rmopt/manifolds/distributed.h>
#include <rmopt/manifolds/low_rank.h>
#include <rmopt/manifolds/orthogonal.h>
#include <rmopt/manifolds/positive.h>
#include <rmopt/mirror_map.h>
#include <rmopt/models/blocks.h>
#include <rmopt/models/frechet_mean.h>
#include <rmopt/models/procrustes.h>
#include <rmopt/models/recovery.h>
#include <rmopt/models/robust_completion.h>
#include <rmopt/models/spectral.h>
#include <rmopt/operator.h>
#include <rmopt/problem.h>
#include <rmopt/reference.h>
#include <rmopt/solver.h>
#include <rmopt/term.h>

#endif
