#include "solvers/sampling/sampler.hpp"

#include <algorithm>
#include <numeric>

#include "support/arguments.hpp"

namespace rmopt {

Options Sampler::options() {
  return {
      Option::integer("batch_size", 64, 1, kMaxSize, "Samples in each batch. Reshuffling takes at most all of them."),
      Option::choice("sampling", "reshuffle", {"reshuffle", "replacement"},
                     "Whether a finite sum is passed through in a new random order each time, or sampled with "
                     "replacement."),
  };
}

Sampler::Sampler(const Problem& problem, const Settings& settings)
    : sample_count_(problem.sample_count),
      reshuffles_(sample_count_ > 0 && settings.choice("sampling") == "reshuffle"),
      seed_(settings.integer("seed")) {
  const Index size = settings.integer("batch_size");
  require_memory("sampling", static_cast<double>(reshuffles_ ? 2 * sample_count_ : size));
  batch_.resize(reshuffles_ ? std::min(size, sample_count_) : size);
  order_.resize(reshuffles_ ? sample_count_ : 0);
  reset();
}

void Sampler::reset() {
  random_ = Random(seed_, kSamplingStream);
  std::iota(order_.begin(), order_.end(), 0);
  position_ = sample_count_;
  advance();
}

Index Sampler::next_sample() {
  if (sample_count_ == 0) return static_cast<Index>(random_.bits() >> 1U);
  if (!reshuffles_) return random_.below(sample_count_);
  if (position_ == sample_count_) {
    random_.shuffle(order_);
    position_ = 0;
  }
  return order_[position_++];
}

void Sampler::advance() {
  for (Index& sample : batch_) sample = next_sample();
}

Index Sampler::batches_per_pass() const { return (sample_count_ + batch().size() - 1) / batch().size(); }

}  // namespace rmopt
