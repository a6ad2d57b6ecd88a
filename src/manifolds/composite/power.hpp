#pragma once

#include "manifolds/composite/composite.hpp"

namespace rmopt {

/// Mᵏ. It holds M once, so its memory does not grow with k.
class Power : public Composite {
 public:
  Power(const ManifoldPtr& base, Index count) : Power(base, summarise(*base, count)) {}

  std::vector<std::string_view> retractions() const override { return base_->retractions(); }

 protected:
  Power(ManifoldPtr base, Summary summary) : Composite(std::move(summary)), base_(std::move(base)) {}
  static Summary summarise(const Manifold& base, Index count);

  Block part(Index index) const final {
    return {base_.get(), index * base_->size(), index * base_->cache_size(), index * base_->coordinate_size()};
  }

 private:
  ManifoldPtr with_retraction_at(Index index) const override;

  ManifoldPtr base_;
};

}  // namespace rmopt
