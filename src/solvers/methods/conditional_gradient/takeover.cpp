#include "solvers/methods/conditional_gradient/takeover.hpp"

#include <algorithm>
#include <utility>

#include "solvers/loop/registry.hpp"
#include "solvers/methods/conditional_gradient/piece.hpp"

namespace rmopt {
namespace {

// Gives an iterate a multiplier until the end of a scope.
class LentMultiplier {
 public:
  LentMultiplier(Buffer& multiplier, Iterate& x) : owner_(multiplier), x_(x) { std::swap(owner_, x_.multiplier); }
  LentMultiplier(const LentMultiplier&) = delete;
  LentMultiplier& operator=(const LentMultiplier&) = delete;
  ~LentMultiplier() { std::swap(owner_, x_.multiplier); }

 private:
  Buffer& owner_;
  Iterate& x_;
};

}  // namespace

bool Takeover::applies_to(const Problem& problem) {
  const std::vector<Piece> pieces = split_into_pieces(problem, problem.terms);
  return !problem.terms.empty() &&
         std::none_of(pieces.begin(), pieces.end(), [](const Piece& piece) { return piece.is_bounded(); });
}

Takeover::Takeover(Objective& objective) {
  const AlgorithmEntry& newton = find_algorithm("proximal_newton");
  const AlgorithmEntry& entry =
      newton.objection(objective.problem()).empty() ? newton : find_algorithm("proximal_gradient");
  method_ = entry.create(objective, Settings(entry.name, entry.options));
  Index size = 0;
  for (const TermEntry& term : objective.terms()) size += term.output_size();
  multiplier_ = Buffer(size);
}

void Takeover::measure(Iterate& x) {
  const LentMultiplier lent(multiplier_, x);
  if (!has_started_) method_->start(x);
  method_->measure(x);
  has_started_ = true;
}

StepResult Takeover::step(Iterate& x, Iterate& next) {
  const LentMultiplier lent(multiplier_, x);
  return method_->step(x, next);
}

bool Takeover::confirm(Iterate& x, double threshold) {
  const LentMultiplier lent(multiplier_, x);
  return method_->confirm(x, threshold);
}

}  // namespace rmopt
