#pragma once

#include "solvers/loop/algorithm.hpp"
#include "solvers/methods/evolution/evidence.hpp"
#include "solvers/methods/evolution/moving_chart.hpp"
#include "solvers/methods/evolution/search_distribution.hpp"

namespace rmopt {

/// CMA-ES in a chart that follows its mean. One iteration is one generation, and its iterate is the best sample. An
/// interrupted generation goes on where it was. The iterates count as estimates, since their gradients are guesses, so
/// it is Evidence that ends a run and not the loop's test.
class CmaEs final : public Algorithm {
 public:
  enum OwnStatistic { kCostSpread, kSearches };

  CmaEs(Objective& objective, const Settings& settings);

  void start(Iterate& x) override;
  StepResult step(Iterate& x, Iterate& next) override;
  void measure(Iterate& x) override;
  bool makes_steady_progress() const override { return false; }
  Index scratch_size() const override;

 private:
  void begin_at_best();
  bool survey_finds_lower_cost();
  bool sample_generation();
  void follow_mean();
  double draw_sample(Index k, Random& random);
  Generation summarise(Span gradient);

  const Settings& settings_;
  Index dimension_;
  Buffer costs_;
  MovingChart chart_;
  SearchDistribution distribution_;
  Evidence evidence_;
  Random random_;
  double first_deviation_ = 0;
  double least_unit_ = 0;       // For a solution at the origin.
  double fresh_deviation_ = 0;  // If positive, the next generation starts anew from the best point.
  StepResult ending_;           // For the next step, once the best point is the iterate.

  Index drawn_ = 0;
  Index surveyed_ = 0;
  Iterate sample_;
  Iterate leader_;  // Of this generation, or of a walk.
  Iterate best_;
  Buffer lowest_;  // For each entry, over this generation.
  Buffer highest_;
};

}  // namespace rmopt
