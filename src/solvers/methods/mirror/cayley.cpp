#include "solvers/methods/mirror/cayley.hpp"

#include <cmath>

#include "linalg/complex.hpp"
#include "linalg/factorisations/orthonormal.hpp"
#include "solvers/methods/mirror/cayley_transform.hpp"
#include "support/text.hpp"

namespace rmopt {
namespace {

template <class T>
class CayleyCurve final : public MirrorCurve {
 public:
  explicit CayleyCurve(const Manifold& manifold)
      : MirrorCurve(manifold),
        shape_(manifold.shape()),
        transform_(shape_.rows, shape_.cols, manifold.ranks() != nullptr) {}

  void aim(const Origin& x, Index /*iteration*/, Span velocity) override {
    velocity_ = as_matrix<T>(velocity, shape_.rows, shape_.cols);
    transform_.aim(read(x.point.values), read(x.gradient), x.gradient_norm > 0 ? x.gradient_norm : 1, velocity_);
  }

  bool reach(const Origin& x, double t, MutablePoint y) override {
    const auto image = as_matrix<T>(y.values, shape_.rows, shape_.cols);
    return transform_.reach(read(x.point.values), read(x.gradient), velocity_, t, image) && repair_drift(manifold_, y);
  }

 private:
  MatrixView<const T> read(ConstSpan array) const { return as_const_matrix<T>(array, shape_.rows, shape_.cols); }

  Shape shape_;
  CayleyTransform<T> transform_;
  MatrixView<T> velocity_;
};

class CayleyMap final : public MirrorMap {
 public:
  std::string misfit(const Problem& problem) const override {
    const std::string reason = objection_to_cayley(problem);
    return reason.empty() ? reason : "the Cayley map " + reason;
  }

  std::unique_ptr<MirrorCurve> curve(Objective& objective) const override { return cayley_curve(objective.manifold()); }
};

// The drift allowed is a few times what a repair leaves, and less than a line search takes for noise in the cost.
template <class T>
bool repair_columns(MatrixView<T> y) {
  constexpr double kInaccurate = 1e-6;
  const double drift = orthonormality_error<T>(y);
  return drift <= 8 * kEpsilon * std::sqrt(static_cast<double>(y.cols)) || (drift <= kInaccurate && orthonormalise(y));
}

}  // namespace

std::string objection_to_cayley(const Problem& problem) {
  if (has_cayley_curves(*problem.manifold)) return "";
  return text("needs a manifold with ", describe(kOrthonormalColumns), ", unlike ", problem.manifold->name());
}

std::unique_ptr<MirrorCurve> cayley_curve(const Manifold& manifold) {
  if (manifold.shape().is_complex) return std::make_unique<CayleyCurve<Complex>>(manifold);
  return std::make_unique<CayleyCurve<double>>(manifold);
}

bool repair_drift(const Manifold& manifold, MutablePoint y) {
  const auto [rows, cols, is_complex] = manifold.shape();
  return (is_complex ? repair_columns(as_matrix<Complex>(y.values, rows, cols))
                     : repair_columns(as_matrix(y.values, rows, cols))) &&
         manifold.prepare(y);
}

MirrorMapPtr cayley_map() { return std::make_shared<CayleyMap>(); }

}  // namespace rmopt
