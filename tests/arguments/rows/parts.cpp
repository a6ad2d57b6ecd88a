#include "arguments/rows.hpp"

namespace arguments {
namespace {

const Rows parts_rows{
    ROW(term_l1, "weight=0.1 out"),
    ROW(term_weighted_l1, "weights[count] count=4 out"),
    ROW(term_l2, "weight=0.1 out"),
    ROW(term_linf, "weight=0.1 out"),
    ROW(term_group_rows, "weight=0.1 rows=2 cols=2 out"),
    ROW(term_group_columns, "weight=0.1 rows=2 cols=2 out"),
    ROW(term_nuclear, "weight=0.1 rows=2 cols=2 out"),
    ROW(term_huber, "weight=0.1 width=0.5 out"),
    ROW(term_elastic_net, "l1_weight=0.1 l2_weight=0.5 out"),
    ROW(term_mcp, "weight=0.1 gamma=3 out"),
    ROW(term_scad, "weight=0.1 a=3 out"),
    ROW(term_box, "lower?[size]=-1|0:bound upper?[size]=1|0.5:bound size=4|1 out"),
    ROW(term_shifted, "term shift[size] size=4 out"),
    ROW(term_scaled, "term factor=2 out"),
    ROW(term_custom, "value prox weak_convexity=0 user out"),
    OWNED(term),
    ROW(term_value, "term y[size] size=4 is_complex=0|1 value"),
    ROW(term_prox, "term y[size] size=4 is_complex=0|1 step=0.5 result[size]"),
    ROW(term_weak_convexity, "term rho"),

    ROW(operator_identity, "out"),
    ROW(operator_dense, "a[rows*cols] rows=4 cols=4 out"),
    ROW(operator_sparse_triplets, ENTRIES ":index rows=4 cols=4 out"),
    ROW(operator_sparse_rows,
        "row_starts[rows+1]=0|1|4 col_indices[count]=1|0|2 values[count] count=4:length rows=2 cols=4 out"),
    ROW(operator_selection, "indices[count]=0|3|1 count=4 out"),
    ROW(operator_left_multiply, "b[rows*cols] rows=2 cols=4 out"),
    ROW(operator_complex_left_multiply, "b[2*rows*cols] rows=2 cols=4 out"),
    ROW(operator_custom, "apply adjoint rows=4 cols=4 norm=0|1 user[rows*cols] out"),
    OWNED(operator),
    ROW(operator_output_size, "op" SIZE " output_size"),
    ROW(operator_apply, "op x[size]" SIZE " y[output_size] output_size=4:length"),
    ROW(operator_apply_adjoint, "op y[output_size] output_size=4:length x[size]" SIZE),
    ROW(operator_norm, "op" SIZE " norm"),
    ROW(operator_check_adjoint, "op" SIZE " seed=1:any passed error?"),

    ROW(constraint_ball, "center[size]:point size=4 radius=0.5 out"),
    ROW(constraint_box, "lower?[size]=-1|0:bound upper?[size]=1|0.5:bound size=4|1 out"),
    ROW(constraint_simplex, "total=1 out"),
    ROW(constraint_l1_ball, "radius=1 out"),
    ROW(constraint_custom, "violation projection? oracle? user[1] out"),
    OWNED(constraint),
    ROW(constraint_violation, "constraint manifold" X SIZE " violation"),
    ROW(constraint_project, "constraint manifold" X SIZE " nearest[size]"),
    ROW(constraint_linear_oracle, "constraint manifold" X " gradient[size]" SIZE " y[size]"),

    ROW(reference_quadratic, "out"),
    ROW(reference_quartic, "out"),
    ROW(reference_power, "r=3 out"),
    ROW(reference_log_barrier, "entries[count]=0|2 count=2|0:index quadratic_weight=1 out"),
    ROW(reference_entropy, "out"),
    ROW(reference_custom, "function inverse_gradient? user out"),
    OWNED(reference),
    ROW(reference_evaluate, "reference x[size] size=4 value gradient?[size]"),
    ROW(reference_distance, "reference y[size] x[size] size=4 distance"),

    ROW(mirror_map_potential, "reference out"),
    ROW(mirror_map_logarithm, "out"),
    ROW(mirror_map_cayley, "out"),
    ROW(mirror_map_retraction, "out"),
    ROW(mirror_map_custom, "to_dual to_primal size=4 dual_size=4 user[size*dual_size] out"),
    OWNED(mirror_map),
};

}  // namespace
}  // namespace arguments
