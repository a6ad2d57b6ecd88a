#include "solvers/methods/cyclic_proximal/distance_sweep.hpp"

#include <algorithm>
#include <array>
#include <cmath>

#include "linalg/vector.hpp"
#include "support/text.hpp"

namespace rmopt {

// One summand, placed in the problem's point.
struct DistanceSweep::Link {
  template <class T>
  BasicSpan<T> pull(BasicSpan<T> pulls, int end) const {
    return pulls.part(pull_offset + end * manifold().coordinate_size(), manifold().coordinate_size());
  }
  const Manifold& manifold() const { return *ends[0].manifold; }
  double length(Point x) const { return term.distance(summand, entry.block.of(x)); }

  const TermEntry& entry;
  const DistanceSum& term;
  const DistanceSum::Summand& summand;
  double weight;
  int end_count;
  std::array<Block, 2> ends;
  Index pull_offset;
};

std::string DistanceSweep::objection(const Problem& problem) {
  for (const TermEntry& entry : problem.terms) {
    const auto* term = dynamic_cast<const DistanceSum*>(entry.term.get());
    if (term == nullptr) return text("takes only plain distances as terms, unlike ", entry.term->name());
    if (is_same_geometry(term->manifold(), *entry.block.manifold)) continue;
    return text("has a distance term for ", term->manifold().name(), " on ", entry.block.manifold->name());
  }
  return problem.terms.empty() ? "needs a distance term" : "";
}

template <class Visit>
void DistanceSweep::for_each_link(const Visit& visit) const {
  Index pull_offset = 0;
  // The objective's own terms are wrapped in its scale.
  for (const TermEntry& entry : objective_.problem().terms) {
    const auto& term = static_cast<const DistanceSum&>(*entry.term);
    const auto place = [&](Index factor) -> Block {
      const Block part = term.manifold().block(factor);
      return {part.manifold, entry.block.offset + part.offset, entry.block.cache_offset + part.cache_offset,
              entry.block.coordinate_offset + part.coordinate_offset};
    };
    for (const DistanceSum::Summand& summand : term.summands()) {
      const std::array ends{place(summand.factor), term.is_of_pairs() ? place(summand.other) : Block{}};
      const Link link{entry, term,       summand, objective_.scale() * summand.weight, term.is_of_pairs() ? 2 : 1,
                      ends,  pull_offset};
      visit(link);
      pull_offset += link.end_count * link.manifold().coordinate_size();
    }
  }
}

DistanceSweep::DistanceSweep(const Objective& objective) : objective_(objective) {
  std::vector<bool> is_end(objective.manifold().size());
  double end_count = 0;
  for_each_link([&](const Link& link) {
    pull_size_ += link.end_count * link.manifold().coordinate_size();
    ++link_count_;
    end_count += link.end_count;
    for (int end = 0; end < link.end_count; ++end) is_end[link.ends[end].offset] = true;
  });
  factor_count_ = std::max(static_cast<double>(std::count(is_end.begin(), is_end.end(), true)), 1.0);
  ends_per_factor_ = std::max(end_count / factor_count_, 1.0);
}

Index DistanceSweep::scratch_size() const {
  const Manifold& manifold = objective_.manifold();
  return padded(link_count_) + 4 * (padded(manifold.size()) + padded(manifold.cache_size()));
}

double DistanceSweep::longest_distance(Point x) const {
  double longest = 0;
  for_each_link([&](const Link& link) { longest = std::max(longest, link.length(x)); });
  return longest;
}

// The typical distance is a median, which outliers do not move, of those that stand clear of rounding.
double DistanceSweep::natural_step(Point x) const {
  const double factor_length = objective_.length_scale(x) / std::sqrt(factor_count_);
  const double rounding = 1e4 * kEpsilon * factor_length;
  Scratch scratch;
  const Span lengths = scratch.vector(link_count_);
  Index count = 0;
  double force = 0;
  double stiffness = 0;
  for_each_link([&](const Link& link) {
    (link.term.is_squared() ? stiffness : force) += link.end_count * link.weight;
    if (const double length = link.term.is_squared() ? 0 : link.length(x); length > rounding) lengths[count++] = length;
  });
  std::nth_element(lengths.begin(), lengths.begin() + count / 2, lengths.begin() + count);
  const double typical = count > 0 ? lengths[count / 2] : factor_length;
  return factor_count_ / (stiffness + force / typical);
}

double DistanceSweep::longest_step(Point x) const {
  constexpr double kReach = 0.5;
  double longest = kInfinity;
  for_each_link([&](const Link& link) {
    if (link.manifold().has(kFlat)) return;
    const double length = link.term.is_squared() ? 1 : link.manifold().length_scale(link.ends[0].of(x));
    longest = std::min(longest, kReach * length / link.weight);
  });
  return longest;
}

bool DistanceSweep::run(double step, ConstSpan old_pulls, MutablePoint x, Span pulls) const {
  bool has_moved = true;
  for_each_link([&](const Link& link) { has_moved = has_moved && apply_prox(link, step, old_pulls, x, pulls); });
  return has_moved;
}

// Weinmann, Demaret and Storath (2014), section 2: each end moves a share of the way along the geodesic to the other.
bool DistanceSweep::apply_prox(const Link& link, double step, ConstSpan old_pulls, MutablePoint x, Span pulls) const {
  const Manifold& manifold = link.manifold();
  Scratch scratch;
  const Span v = scratch.vector(manifold.size());
  const std::array released{scratch_point(scratch, manifold), scratch_point(scratch, manifold)};
  for (int end = 0; end < link.end_count; ++end) {
    const Point here = link.ends[end].of(x);
    manifold.from_coordinates(here, link.pull(old_pulls, end), v);
    if (!manifold.exp(here, v, step, released[end])) return false;
  }
  const double reach = step * link.weight;
  const double ends = link.end_count;
  for (int end = 0; end < link.end_count; ++end) {
    const MutablePoint here = link.ends[end].of(x);
    const Point other = link.end_count == 2 ? Point(released[1 - end]) : link.term.partner(link.summand, {});
    manifold.log(released[end], other, v);
    const double share = link.term.is_squared() ? reach / (1 + ends * reach)
                                                : std::min(1 / ends, reach / manifold.norm(released[end], v));
    if (!manifold.exp(released[end], v, share, here)) return false;
    manifold.log(here, released[end], v);
    scale(1 / step, v, v);
    manifold.to_coordinates(here, v, link.pull(pulls, end));
  }
  return true;
}

void DistanceSweep::add_pulls(ConstSpan pulls, Span total) const {
  for_each_link([&](const Link& link) {
    for (int end = 0; end < link.end_count; ++end)
      add_scaled(1, link.pull(pulls, end), link.ends[end].of_coordinates(total));
  });
}

}  // namespace rmopt
