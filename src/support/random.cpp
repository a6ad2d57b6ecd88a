#include "support/random.hpp"

#include <cmath>
#include <utility>

namespace rmopt {
namespace {

std::uint64_t mix(std::uint64_t z) {
  z = (z ^ (z >> 30U)) * 0xbf58476d1ce4e5b9U;
  z = (z ^ (z >> 27U)) * 0x94d049bb133111ebU;
  return z ^ (z >> 31U);
}

// Marsaglia's polar method gives two independent normal values at a time.
std::pair<double, double> normal_pair(Random& random) {
  while (true) {
    const double u = 2 * random.uniform() - 1;
    const double v = 2 * random.uniform() - 1;
    const double square = u * u + v * v;
    if (square >= 1) continue;
    const double factor = std::sqrt(-2 * std::log(square) / square);
    return {u * factor, v * factor};
  }
}

}  // namespace

Random::Random(std::uint64_t seed, std::uint64_t stream) : state_(mix(mix(seed + 1) + stream)) {}

std::uint64_t Random::bits() { return mix(state_ += 0x9e3779b97f4a7c15U); }

double Random::uniform() { return (static_cast<double>(bits() >> 12U) + 0.5) * 0x1p-52; }

// The bias of the remainder is below 2⁻³² for every count that an array can have.
Index Random::below(Index count) { return static_cast<Index>(bits() % static_cast<std::uint64_t>(count)); }

double Random::normal() { return normal_pair(*this).first; }

void Random::fill_normal(Span values) {
  for (Index i = 0; i < values.size(); i += 2) {
    const auto [first, second] = normal_pair(*this);
    values[i] = first;
    if (i + 1 < values.size()) values[i + 1] = second;
  }
}

void Random::shuffle(BasicSpan<Index> values) {
  for (Index i = values.size() - 1; i > 0; --i) std::swap(values[i], values[below(i + 1)]);
}

}  // namespace rmopt
