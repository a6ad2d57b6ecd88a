#include "arguments/rows.hpp"

namespace arguments {
namespace {

const Rows models_rows{
    ROW(model_kohn_sham, "m=4 p=2 beta=1 out"),
    ROW(model_eigenspace, "a[n*n]:definite n=4 p=2 out"),
    ROW(model_procrustes, "a[m*n] b[m*p] m=5 n=4 p=2 out"),
    ROW(model_frechet_mean, "manifold points[size*count]:point" SIZE " count=3 weights?[count] out"),
    ROW(model_quadratic_sensing, "vectors[m*count] m=3 count=5 measurements[count] r=2 out"),
    ROW(model_poisson_completion, "rows=4 cols=3 rank=2" ENTRIES " out"),
    ROW(model_poisson_completion_with_prior, "rows=4 cols=3 rank=2" ENTRIES " prior_counts=2|0 out"),
    ROW(model_robust_completion, "rows=4 cols=3 rank=2" ENTRIES " out"),
    ROW(model_sparse_pca, "data[samples*n] samples=5 n=4 p=2 weight=0.1 out"),
    ROW(model_sparse_pca_covariance, "covariance[n*n]:definite n=4 p=2 weight=0.1 out"),
    ROW(model_gaussian_inference, "n=2 potential user[n] out"),
    ROW(model_gaussian_inference_with_nodes, "n=2 node_count=8|4|0:index potential user[n] out"),
    ROW(model_subspace_tracking, "data[rows*cols*count] rows=4 cols=2 count=3 times?[count] rank=1 out"),
    ROW(model_optimistic_likelihood,
        "samples[n*count] n=2 count=5 mean[n] covariance[n*n]:definite mean_radius=0.5 covariance_radius=0.5 out"),
    ROW(model_cp_decomposition, "tensor[sizes] sizes[order]=3|2|2 order=3 rank=2 factors?[order]=0|-1|1 out"),
    ROW(model_cp_decomposition_with_mask,
        "tensor[sizes] mask[sizes] sizes[order]=3|2|2 order=3 rank=2 factors?[order]=0|-3|1 out"),
    ROW(model_robust_pca, "data[rows*cols] rows=4 cols=3 rank=1 threshold=0.1|0 out"),
};

}  // namespace
}  // namespace arguments
