#pragma once

#include <vector>

#include "manifolds/composite/composite.hpp"

namespace rmopt {

/// M₁ × … × Mₖ, with the sum of their metrics.
class Product : public Composite {
 public:
  explicit Product(const std::vector<ManifoldPtr>& factors) : Product(factors, summarise(factors)) {}

  /// "factors", which leaves each factor its own, and then those that all the factors offer.
  std::vector<std::string_view> retractions() const override { return retractions_; }

 protected:
  Product(std::vector<ManifoldPtr> factors, Summary summary);
  static Summary summarise(const std::vector<ManifoldPtr>& factors);

  Block part(Index index) const final { return blocks_[index]; }

 private:
  ManifoldPtr with_retraction_at(Index index) const override;

  std::vector<ManifoldPtr> factors_;
  std::vector<Block> blocks_;
  std::vector<std::string_view> retractions_;
};

}  // namespace rmopt
