#include "arguments/rows.hpp"

namespace arguments {
namespace {

const Rows distances_rows{
    ROW(term_distance, "manifold points[size*count]:point" SIZE " count=3 weights?[count] power=1|2 out"),
    ROW(term_factor_distance, "manifold point[size]:point" SIZE " count=1|2:length weights?[count] power=1|2 out"),
    ROW(term_pair_distance, "manifold first[count]=0|1 second[count]=0|1 count=1|2 weights?[count] power=1|2 out"),
    ROW(model_geodesic_median, "manifold points[size*count]:point" SIZE " count=3 weights?[count] out"),
    ROW(model_total_variation, "manifold data[size*sizes]:point" SIZE
                               " sizes[order]=3|2 order=2 weights?[sizes] variation_weight=0.1 power=2|1 out"),
};

}  // namespace
}  // namespace arguments
