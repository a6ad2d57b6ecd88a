#include "manifolds/composite/product.hpp"

#include <algorithm>
#include <utility>

#include "support/arguments.hpp"

namespace rmopt {
namespace {

// A name must leave room in a message for what went wrong.
constexpr std::size_t kLongestName = 160;

}  // namespace

Product::Summary Product::summarise(const std::vector<ManifoldPtr>& factors) {
  const Index count = positive_size("the number of factors", std::ssize(factors));
  Summary summary;
  for (const ManifoldPtr& factor : factors) summary.add(*factor, 1);
  std::string list;
  for (Index i = 0; i < count && list.size() <= kLongestName; ++i) append(list, i > 0 ? ", " : "", factors[i]->name());
  summary.name = list.size() <= kLongestName ? text("Product(", list, ")") : text("Product(", count, " factors)");
  return summary;
}

Product::Product(std::vector<ManifoldPtr> factors, Summary summary)
    : Composite(std::move(summary)), factors_(std::move(factors)), retractions_(factors_.front()->retractions()) {
  blocks_.reserve(factors_.size());
  Block next;
  for (const ManifoldPtr& factor : factors_) {
    if (factor.get() != next.manifold) {
      const std::vector<std::string_view> offered = factor->retractions();
      std::erase_if(retractions_, [&](std::string_view name) {
        return name == "factors" || std::find(offered.begin(), offered.end(), name) == offered.end();
      });
    }
    next.manifold = factor.get();
    blocks_.push_back(next);
    next.offset += factor->size();
    next.cache_offset += factor->cache_size();
    next.coordinate_offset += factor->coordinate_size();
  }
  retractions_.insert(retractions_.begin(), "factors");
}

ManifoldPtr Product::with_retraction_at(Index index) const {
  if (index == 0) return shared_from_this();
  std::vector<ManifoldPtr> changed;
  for (std::size_t i = 0; i < factors_.size(); ++i) {
    const bool repeats = i > 0 && factors_[i] == factors_[i - 1];
    changed.push_back(repeats ? changed.back() : factors_[i]->with_retraction(retractions_[index]));
  }
  return std::make_shared<Product>(changed);
}

}  // namespace rmopt
