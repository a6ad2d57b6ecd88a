// The maps whose dual space is the tangent space: the inverses of the exponential map and of the retraction.
#include "linalg/vector.hpp"
#include "solvers/methods/mirror/mirror_map.hpp"
#include "support/text.hpp"

namespace rmopt {
namespace {

class TangentCurve final : public MirrorCurve {
 public:
  TangentCurve(const Manifold& manifold, bool is_geodesic) : MirrorCurve(manifold), is_geodesic_(is_geodesic) {}

  void aim(const Origin& x, Index /*iteration*/, Span velocity) override { scale(-1, x.gradient, velocity); }

  bool reach(const Origin& x, double t, MutablePoint y) override {
    return is_geodesic_ ? manifold_.exp(x.point, x.gradient, -t, y) : manifold_.retract(x.point, x.gradient, -t, y);
  }

 private:
  bool is_geodesic_;
};

class TangentMap final : public MirrorMap {
 public:
  explicit TangentMap(bool is_geodesic) : is_geodesic_(is_geodesic) {}

  std::string misfit(const Problem& problem) const override {
    if (!is_geodesic_ || problem.manifold->has(kExp)) return "";
    return text("the logarithm map needs a manifold with ", describe(kExp), ", unlike ", problem.manifold->name());
  }

  std::unique_ptr<MirrorCurve> curve(Objective& objective) const override {
    return std::make_unique<TangentCurve>(objective.manifold(), is_geodesic_);
  }

 private:
  bool is_geodesic_;
};

}  // namespace

MirrorMapPtr logarithm_map() { return std::make_shared<TangentMap>(true); }

MirrorMapPtr retraction_map() { return std::make_shared<TangentMap>(false); }

}  // namespace rmopt
