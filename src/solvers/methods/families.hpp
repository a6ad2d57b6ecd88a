#pragma once

#include "solvers/loop/registry.hpp"

// The registry rows of each folder of algorithms, defined in its family.cpp.
namespace rmopt {

Family smooth_family();
Family bregman_family();
Family smoothing_family();
Family conditional_gradient_family();
Family block_mm_family();
Family mirror_family();
Family active_set_family();
Family block_lbfgs_family();
Family cyclic_proximal_family();
Family evolution_family();
Family least_squares_family();
Family stochastic_gradient_family();

inline constexpr Family (*kFamilies[])() = {
    smooth_family,          bregman_family,   smoothing_family,     conditional_gradient_family,
    block_mm_family,        mirror_family,    active_set_family,    block_lbfgs_family,
    cyclic_proximal_family, evolution_family, least_squares_family, stochastic_gradient_family,
};

}  // namespace rmopt
