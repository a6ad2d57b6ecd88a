#include <cmath>

#include "linalg/vector.hpp"
#include "solvers/methods/mirror/mirror_map.hpp"
#include "support/arguments.hpp"

namespace rmopt {
namespace {

class CustomCurve final : public MirrorCurve {
 public:
  CustomCurve(Objective& objective, const CustomMirrorFunctions& functions, Index dual_size)
      : MirrorCurve(objective.manifold()),
        meter_(objective.meter()),
        functions_(functions),
        dual_point_(dual_size),
        dual_tangent_(dual_size),
        dual_step_(dual_size),
        image_(manifold_.size()) {}

  // A user's Dφ may be taken in a metric other than the manifold's, as that of a potential is.
  bool has_velocity() const override { return false; }

  void aim(const Origin& x, Index /*iteration*/, Span /*velocity*/) override {
    meter_.call(Meter::Call::kOther, [&] {
      functions_.to_dual(x.point.values, x.gradient, dual_point_, dual_tangent_);
      return true;
    });
    if (all_finite(dual_point_) && all_finite(dual_tangent_)) return;
    fail(Status::kCallbackFailed, "the to_dual callback wrote NaN or infinity; it must have a value at every iterate");
  }

  bool reach(const Origin& x, double t, MutablePoint y) override {
    scale(-t, dual_tangent_, dual_step_);
    const auto to_primal = [&] { return functions_.to_primal(x.point.values, dual_point_, dual_step_, image_); };
    if (!meter_.call(Meter::Call::kOther, to_primal) || !std::isfinite(absolute_sum(image_))) return false;
    import_point(manifold_, "the result of the to_primal callback", image_, y);
    return true;
  }

 private:
  Meter& meter_;
  const CustomMirrorFunctions& functions_;
  Buffer dual_point_;
  Buffer dual_tangent_;
  Buffer dual_step_;
  Buffer image_;
};

class CustomMap final : public MirrorMap {
 public:
  CustomMap(CustomMirrorFunctions functions, Index size, Index dual_size)
      : functions_(std::move(functions)),
        size_(positive_size("size", size)),
        dual_size_(positive_size("dual_size", dual_size)) {
    require_memory("the dual space", 3 * static_cast<double>(dual_size));
  }

  std::string misfit(const Problem& problem) const override {
    const Manifold& manifold = *problem.manifold;
    if (manifold.ranks() != nullptr) return "a custom map cannot work on distributed rows";
    if (size_ == manifold.size()) return "";
    return text("the custom map is for points of ", size_, " doubles, and those of ", manifold.name(), " have ",
                manifold.size());
  }

  // The problem keeps this map for as long as the curve lasts.
  std::unique_ptr<MirrorCurve> curve(Objective& objective) const override {
    return std::make_unique<CustomCurve>(objective, functions_, dual_size_);
  }

 private:
  CustomMirrorFunctions functions_;
  Index size_;
  Index dual_size_;
};

}  // namespace

MirrorMapPtr custom_map(CustomMirrorFunctions functions, Index size, Index dual_size) {
  return std::make_shared<CustomMap>(std::move(functions), size, dual_size);
}

}  // namespace rmopt
