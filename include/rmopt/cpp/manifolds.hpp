// All the built-in manifolds.
#pragma once

#include <rmopt/cpp/manifolds/composite.hpp>
#include <rmopt/cpp/manifolds/distributed.hpp>
#include <rmopt/cpp/manifolds/flat.hpp>
#include <rmopt/cpp/manifolds/low_rank.hpp>
#include <rmopt/cpp/manifolds/orthogonal.hpp>
#include <rmopt/cpp/manifolds/positive.hpp>
