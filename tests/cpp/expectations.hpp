// What the tests of the C++ interface expect of arrays and failures, and the problem that they share.
#pragma once

#include <gtest/gtest.h>

#include <cmath>
#include <functional>
#include <rmopt/rmopt.hpp>
#include <string>

static_assert(__cplusplus == 201703L, "the interface promises C++17");

inline testing::AssertionResult near(rmopt::ConstSpan actual, rmopt::ConstSpan expected, double tolerance = 1e-12) {
  if (actual.size() != expected.size()) return testing::AssertionFailure() << "the length is " << actual.size();
  for (rmopt::Index i = 0; i < actual.size(); ++i) {
    if (std::abs(actual[i] - expected[i]) <= tolerance) continue;
    return testing::AssertionFailure() << "entry " << i << " is " << actual[i] << ", not " << expected[i];
  }
  return testing::AssertionSuccess();
}

/// Whether `body` throws an Error with this status, and these words in its message.
inline testing::AssertionResult fails(rmopt::Status status, const char* words, const std::function<void()>& body) {
  try {
    body();
  } catch (const rmopt::Error& error) {
    const bool matches = error.status() == status && std::string(error.what()).find(words) != std::string::npos;
    return testing::AssertionResult(matches) << to_string(error.status()) << ": " << error.what();
  }
  return testing::AssertionFailure() << "nothing was thrown";
}

#define EXPECT_FAILS(status, words, ...) \
  EXPECT_TRUE(fails(rmopt::Status::status, words, [&] { static_cast<void>(__VA_ARGS__); }))

/// x' diag(1, 2, ...) x, whose minimum on a sphere is 1.
inline double rayleigh(rmopt::ConstSpan x, rmopt::Span gradient) {
  double cost = 0;
  for (int i = 0; i < x.size(); ++i) {
    cost += (i + 1) * x[i] * x[i];
    if (!gradient.empty()) gradient[i] = 2 * (i + 1) * x[i];
  }
  return cost;
}

/// |x - target|^2 / 2.
inline rmopt::Objective distance_to(const rmopt::Vector& target) {
  return [target](rmopt::ConstSpan x, rmopt::Span gradient) {
    double cost = 0;
    for (int i = 0; i < x.size(); ++i) {
      cost += (x[i] - target.at(i)) * (x[i] - target.at(i)) / 2;
      if (!gradient.empty()) gradient[i] = x[i] - target.at(i);
    }
    return cost;
  };
}

/// A callback's copy, which also holds the wrapper to the lengths of its spans.
inline void assign(rmopt::Span to, rmopt::ConstSpan from) {
  ASSERT_EQ(to.size(), from.size());
  for (int i = 0; i < to.size(); ++i) to[i] = from[i];
}

inline rmopt::Vector minimiser(const rmopt::Problem& problem, const char* algorithm = "auto") {
  rmopt::Solver solver(problem, algorithm);
  EXPECT_EQ(solver.run(), rmopt::StopReason::kConverged) << solver.message();
  return solver.point();
}
