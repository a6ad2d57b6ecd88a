#include "manifolds/composite/power.hpp"

#include "support/arguments.hpp"

namespace rmopt {

Power::Summary Power::summarise(const Manifold& base, Index count) {
  Summary summary;
  summary.add(base, positive_size("the number of factors", count));
  summary.name = text(base.name(), "^", count);
  return summary;
}

ManifoldPtr Power::with_retraction_at(Index index) const {
  return std::make_shared<Power>(base_->with_retraction(retractions()[index]), block_count());
}

}  // namespace rmopt
