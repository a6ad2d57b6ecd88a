#include "manifolds/composite/product.hpp"

#include <algorithm>
#include <typeinfo>
#include <unordered_map>
#include <utility>

#include "manifolds/composite/power.hpp"
#include "support/arguments.hpp"

namespace rmopt {
namespace {

// A name must leave room in a message for what went wrong.
constexpr std::size_t kLongestName = 160;

// Changes the retraction of each distinct factor once, so that what was shared stays shared, at any depth.
class RetractionChange {
 public:
  explicit RetractionChange(std::string_view name) : name_(name) {}

  ManifoldPtr of_factors(const Manifold& product) {
    std::vector<ManifoldPtr> factors;
    factors.reserve(product.block_count());
    for (Index i = 0; i < product.block_count(); ++i) factors.push_back(of(*product.block(i).manifold));
    return std::make_shared<Product>(factors);
  }

 private:
  // A class derived from a product or a power knows best how to make another of itself.
  ManifoldPtr of(const Manifold& manifold) {
    ManifoldPtr& changed = changed_[&manifold];
    if (changed) return changed;
    if (typeid(manifold) == typeid(Product)) return changed = of_factors(manifold);
    if (typeid(manifold) != typeid(Power)) return changed = manifold.with_retraction(name_);
    return changed = std::make_shared<Power>(of(*manifold.block(0).manifold), manifold.block_count());
  }

  std::string_view name_;
  std::unordered_map<const Manifold*, ManifoldPtr> changed_;
};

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
  return index == 0 ? shared_from_this() : RetractionChange(retractions_[index]).of_factors(*this);
}

}  // namespace rmopt
