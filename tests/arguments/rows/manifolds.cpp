#include "arguments/rows.hpp"

namespace arguments {
namespace {

// The operators that the driver makes are not positive definite, so the identity stands in for any that is not NULL.
template <auto Create>
rmopt_status with_definite_operator(const rmopt_operator* b, int64_t n, int64_t p, rmopt_manifold** out) {
  rmopt_operator* identity = nullptr;
  if (b != nullptr) rmopt_operator_identity(&identity);
  const rmopt_status status = Create(identity, n, p, out);
  rmopt_operator_destroy(identity);
  return status;
}

#define DEFINITE_ROW(name, words) \
  { entry_of(with_definite_operator<rmopt_##name>), "rmopt_" #name, words }

const Rows manifolds_rows{
    ROW(manifold_euclidean, "rows=4 cols=2 out"),
    ROW(manifold_sphere, "n=4 out"),
    ROW(manifold_stiefel, "n=4 p=2 out"),
    ROW(manifold_grassmann, "n=4 p=2 out"),
    ROW(manifold_complex_euclidean, "rows=4 cols=2 out"),
    ROW(manifold_complex_sphere, "n=4 out"),
    ROW(manifold_complex_stiefel, "n=4 p=2 out"),
    ROW(manifold_complex_grassmann, "n=4 p=2 out"),
    ROW(manifold_unit_phases, "n=4 out"),
    ROW(manifold_oblique, "n=4 p=2 out"),
    ROW(manifold_rotations, "n=3 out"),
    ROW(manifold_rigid_motions, "n=3 out"),
    ROW(manifold_generalised_stiefel, "b[n*n]:definite n=4 p=2 out"),
    ROW(manifold_spd, "n=3 out"),
    ROW(manifold_spd_bures_wasserstein, "n=3 out"),
    ROW(manifold_symmetric, "n=3 out"),
    ROW(manifold_positive_orthant, "rows=4 cols=2 out"),
    ROW(manifold_simplex, "n=4 out"),
    ROW(manifold_hyperbolic, "n=4 out"),
    ROW(manifold_fixed_rank_dense, "rows=4 cols=3 rank=2 out"),
    ROW(manifold_fixed_rank_factored, "rows=4 cols=3 rank=2 out"),
    ROW(manifold_psd_fixed_rank, "n=4 rank=2 out"),
    ROW(manifold_full_rank, "rows=4 cols=2 out"),
    ROW(manifold_skew_symmetric, "n=3 out"),
    ROW(manifold_affine_subspace, "a[rows*cols] b[rows] rows=2 cols=4 out"),
    ROW(manifold_generalised_grassmann, "b[n*n]:definite n=4 p=2 out"),
    DEFINITE_ROW(manifold_generalised_stiefel_operator, "b n=4 p=2 out"),
    DEFINITE_ROW(manifold_generalised_grassmann_operator, "b n=4 p=2 out"),
    ROW(manifold_symplectic_stiefel, "n=2 p=1 out"),
    ROW(manifold_essential, "out"),
    ROW(manifold_complex_oblique, "n=4 p=2 out"),
    ROW(manifold_hpd, "n=3 out"),
    ROW(manifold_doubly_stochastic, "n=3 out"),
    ROW(manifold_couplings, "row_sums[rows]=1|0.5 col_sums[cols]=1|2 rows=3 cols=3 out"),
    ROW(manifold_poincare_ball, "n=4 out"),
    ROW(manifold_complex_psd_fixed_rank, "n=4 rank=2 out"),
    ROW(manifold_tucker, "sizes[order]=3|4 ranks[order]=2 order=3 out"),
    ROW(manifold_tensor_train, "sizes[order]=3|4 ranks[order+1]=1|2|2 order=3 out"),
    ROW(manifold_distributed_euclidean, "rows=4 cols=2" RANK),
    ROW(manifold_distributed_sphere, "n=4" RANK),
    ROW(manifold_distributed_stiefel, "n=4 p=2" RANK),
    ROW(manifold_distributed_grassmann, "n=4 p=2" RANK),
    ROW(manifold_product, "factors[count] count=2 out"),
    ROW(manifold_power, "base count=2 out"),
    ROW(manifold_with_retraction, "manifold name=exp|qr|polar|cayley|factors|quadratic|softmax|svd out"),
    ROW(manifold_custom,
        "name=plane:any rows=4 cols=1 dimension=4:index properties=0|1|2|4|8|16 operations[count] callbacks[count] "
        "count=3|5|7 user[rows*cols] out"),

    OWNED(manifold),
    ROW(manifold_name, "manifold name"),
    ROW(manifold_size, "manifold size"),
    ROW(manifold_dimension, "manifold dimension"),
    ROW(manifold_shape, "manifold rows cols is_complex"),
    ROW(manifold_block_count, "manifold count"),
    ROW(manifold_block_range, "manifold block=0|1|-1:index offset size"),
    ROW(manifold_block, "manifold block=0|1|-1:index out"),
    ROW(manifold_supports, "manifold operation=exp|log|distance|inverse_retract|nearest_point|hessian answer"),
    ROW(manifold_inner, "manifold" X " u[size] v[size]" SIZE " product"),
    ROW(manifold_norm, "manifold" X " v[size]" SIZE " norm"),
    ROW(manifold_project, "manifold" X " array[size]" SIZE " v[size]"),
    ROW(manifold_retract, "manifold" X " v[size]" SIZE " y[size]"),
    ROW(manifold_inverse_retract, "manifold" X Y SIZE " v[size]"),
    ROW(manifold_exp, "manifold" X " v[size]" SIZE " y[size]"),
    ROW(manifold_log, "manifold" X Y SIZE " v[size]"),
    ROW(manifold_distance, "manifold" X Y SIZE " d"),
    ROW(manifold_transport, "manifold" X Y " u[size]" SIZE " v[size]"),
    ROW(manifold_gradient, "manifold" X " euclidean_gradient[size]" SIZE " gradient[size]"),
    ROW(manifold_hessian,
        "manifold" X " euclidean_gradient[size] euclidean_product[size] v[size]" SIZE " product[size]"),
    ROW(manifold_nearest_point, "manifold array[size]" SIZE " x[size]"),
    ROW(manifold_infeasibility, "manifold array[size]" SIZE " distance"),
    ROW(manifold_random_point, "manifold seed=1:any" SIZE " x[size]"),
    ROW(manifold_random_tangent, "manifold" X " seed=1:any" SIZE " v[size]"),
    ROW(manifold_check, "manifold" CHECK " verdict?"),
};

}  // namespace
}  // namespace arguments
