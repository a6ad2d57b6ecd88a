#pragma once

#include "manifolds/composite/product.hpp"
#include "manifolds/orthogonal/stiefel.hpp"

namespace rmopt {

/// SE(n) as the matrices [R t]. Its geometry is that of SO(n) × Rⁿ, but to a user it is one block.
class RigidMotions final : public Product {
 public:
  explicit RigidMotions(Index n, StiefelRetraction retraction = StiefelRetraction::kQr)
      : RigidMotions(parts(n, retraction)) {}

  std::vector<std::string_view> retractions() const override { return part(0).manifold->retractions(); }
  std::string_view infeasibility_formula() const override { return "|R'R - I| (infinite if det R <= 0)"; }
  Index block_count() const override { return 1; }

 private:
  explicit RigidMotions(const std::vector<ManifoldPtr>& parts) : Product(parts, summarise_as_matrix(parts)) {}
  static std::vector<ManifoldPtr> parts(Index n, StiefelRetraction retraction);
  static Summary summarise_as_matrix(const std::vector<ManifoldPtr>& parts);

  Block factor(Index /*index*/) const override { return {this}; }
  ManifoldPtr with_retraction_at(Index index) const override;
};

}  // namespace rmopt
