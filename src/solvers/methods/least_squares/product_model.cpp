#include <utility>

#include "linalg/vector.hpp"
#include "manifolds/point_storage.hpp"
#include "solvers/methods/least_squares/linear_model.hpp"

namespace rmopt {
namespace {

// J is never formed: a product goes through the manifold's coordinates and the Euclidean Jacobians. It takes those
// over, because trial points are evaluated while it still needs them.
class ProductModel final : public LinearModel {
 public:
  ProductModel(Objective& objective, TangentBasis basis)
      : LinearModel(objective, std::move(basis)), point_(manifold_), linearisations_(losses_.make_linearisations()) {}

  void apply(ConstSpan step, Span out) override {
    Scratch scratch;
    const Span tangent = scratch.vector(manifold_.size());
    manifold_.from_coordinates(point_, step, tangent);
    for_maps([&](const Linearisation& map, const Block& block, Index first) {
      map.apply(block.of_const(tangent), out.part(first, map.map().rows()));
    });
    for (Index i = 0; i < out.size(); ++i) out[i] *= row_weights_[i];
  }

  void apply_adjoint(ConstSpan w, Span out) override {
    Scratch scratch;
    const Span weighted = scratch.vector(w.size());
    const Span sum = scratch.vector(manifold_.size());
    const Span part = scratch.vector(manifold_.size());
    for (Index i = 0; i < w.size(); ++i) weighted[i] = row_weights_[i] * w[i];
    fill(sum, 0);
    for_maps([&](const Linearisation& map, const Block& block, Index first) {
      map.apply_adjoint(weighted.part(first, map.map().rows()), block.of(part));
      add_scaled(1, block.of(part), block.of(sum));
    });
    pull_back(sum, out);
  }

  void pull_back(ConstSpan array, Span coordinates) override {
    manifold_.gradient_coordinates(point_, array, coordinates);
  }

 private:
  // Calls body(linearisation, block, first row) for each map.
  template <class Body>
  void for_maps(const Body& body) {
    objective_.meter().call(Meter::Call::kOther, [&] {
      Index first = 0;
      for (Index k = 0; const ResidualEntry& entry : losses_.entries()) {
        body(linearisations_[k++], entry.block, first);
        first += entry.map->rows();
      }
      return true;
    });
  }

  // For random z of variance 1, the mean square of Jᵀz is the squared norms of the columns. Eight probes give each
  // norm to about a quarter, which is plenty for a scale.
  void load(Point x, Span squared_norms) override {
    constexpr int kProbes = 8;
    copy(x, point_.writable());
    losses_.exchange_linearisations(linearisations_);
    Scratch scratch;
    const Span probe = scratch.vector(row_weights_.size());
    const Span image = scratch.vector(squared_norms.size());
    Random random(0, kProbeStream);
    fill(squared_norms, 0);
    for (int k = 0; k < kProbes; ++k) {
      for (double& entry : probe) entry = random.bits() % 2 == 0 ? 1 : -1;
      apply_adjoint(probe, image);
      for (Index j = 0; j < image.size(); ++j) squared_norms[j] += image[j] * image[j] / kProbes;
    }
  }

  PointBuffer point_;
  std::vector<Linearisation> linearisations_;
};

}  // namespace

std::unique_ptr<LinearModel> make_product_model(Objective& objective, TangentBasis basis) {
  return std::make_unique<ProductModel>(objective, std::move(basis));
}

}  // namespace rmopt
