#include "arguments/rows.hpp"

namespace arguments {
namespace {

const Rows maps_rows{
    ROW(map_dense, "map jacobian? rows=4 cols=4 user[rows*cols] out"),
    ROW(map_sparse,
        "map sparse_jacobian? row_indices[count]=0|1|2|1 col_indices[count]=1|0|2 count=4:index rows=4 cols=4 "
        "user[rows*cols] out"),
    ROW(map_matrix_free, "map product adjoint_product rows=4 cols=4 user[rows*cols] out"),
    OWNED(map),
    ROW(map_check_jacobian, "map manifold" CHECK " slope?:any verdict?"),
    ROW(problem_add_residuals, BLOCK " map loss=squared|huber|soft_l1|cauchy|arctan scale=0.5 group_size=1|2"),
    ROW(problem_covariance,
        "problem" X SIZE " indices[count]=0|3 count=2 estimate_variance=0|1 covariance[count*count]"),
    ROW(model_pose_graph,
        "from_indices[count]=0|1|2 to_indices[count]=1|2|0 measurements[d*d+1*count]:motion count=3 d=2|3 "
        "rotation_weights?[count] translation_weights?[count] loss=squared|huber|cauchy scale=0.5 out"),
};

}  // namespace
}  // namespace arguments
