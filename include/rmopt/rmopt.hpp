// rmopt: optimisation on Riemannian manifolds. This header is all of the C++17 API.
//
// It is a layer over the C API, whose headers hold the contracts. rmopt_<type>_<name> is the method <name> of the class
// <Type>, or for a constructor the function <type>s::<name>, with its arguments in the same order. Only the readers of
// options keep their "get_". A span stands for a pointer and its length, results are returned, and a failure throws
// rmopt::Error. Nothing in rmopt::detail is public.
#pragma once

#if __cplusplus < 201703L
#error "rmopt.hpp needs C++17 or later: compile with -std=c++17, or include <rmopt/rmopt.h> for the C API"
#endif

#include <rmopt/cpp/catalogue.hpp>
#include <rmopt/cpp/constraint.hpp>
#include <rmopt/cpp/custom_manifold.hpp>
#include <rmopt/cpp/distances.hpp>
#include <rmopt/cpp/manifolds.hpp>
#include <rmopt/cpp/manifolds/composite.hpp>
#include <rmopt/cpp/manifolds/distributed.hpp>
#include <rmopt/cpp/manifolds/flat.hpp>
#include <rmopt/cpp/manifolds/low_rank.hpp>
#include <rmopt/cpp/manifolds/orthogonal.hpp>
#include <rmopt/cpp/manifolds/positive.hpp>
#include <rmopt/cpp/map.hpp>
#include <rmopt/cpp/mirror_map.hpp>
#include <rmopt/cpp/models.hpp>
#include <rmopt/cpp/nonnegative_factorisation.hpp>
#include <rmopt/cpp/operator.hpp>
#include <rmopt/cpp/pose_graph.hpp>
#include <rmopt/cpp/problem.hpp>
#include <rmopt/cpp/reference.hpp>
#include <rmopt/cpp/solver.hpp>
#include <rmopt/cpp/term.hpp>
