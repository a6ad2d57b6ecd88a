#include "problem/problem.hpp"

#include <algorithm>

#include "problem/sum_of_losses.hpp"
#include "support/error.hpp"

namespace rmopt {
namespace {

// On a manifold of one block, block 0 and the whole point are the same thing.
Index canonical(const Manifold& manifold, Index block) {
  return manifold.block(block).manifold == &manifold ? kWholePoint : block;
}

void refuse_if_distributed(const Manifold& manifold, std::string_view part) {
  if (manifold.ranks() == nullptr) return;
  fail(Status::kUnsupported, "a manifold with distributed rows takes no ", part,
       "; keep the whole point on every rank and distribute the data");
}

// A Jacobian has entries only at a point, which a description does not have.
class JacobianShape final : public Operator {
 public:
  explicit JacobianShape(Index rows) : rows_(rows) {}

  std::string name() const override { return "Jacobian"; }
  OperatorPtr on(const Shape& /*shape*/) const override { return shared_from_this(); }
  Shape output_shape() const override { return {rows_, 1, false}; }
  void apply(ConstSpan /*x*/, Span /*out*/) const override { refuse(); }
  void apply_adjoint(ConstSpan /*y*/, Span /*out*/) const override { refuse(); }

 private:
  [[noreturn]] static void refuse() { fail(Status::kUnsupported, "this needs a linear operator, not a smooth map"); }

  Index rows_;
};

}  // namespace

void Problem::add_term(Index block, const TermPtr& term, const OperatorPtr& map) {
  refuse_if_distributed(*manifold, "nonsmooth term");
  TermEntry entry{canonical(*manifold, block), manifold->block(block), nullptr, nullptr};
  const Manifold& factor = *entry.block.manifold;
  if (map && !map->is_identity()) entry.map = map->on(factor.shape());
  entry.term = term->on(entry.map ? entry.map->output_shape() : factor.shape());
  // A basis that the Euclidean metric leaves open is open only up to rotation, which is all that a term can ignore.
  const bool is_invariant =
      factor.has(kEuclideanMetric) && entry.term->ignores_basis() && (!entry.map || entry.map->acts_on_the_left());
  if (!factor.has(kUniquePoints) && !is_invariant) {
    fail(Status::kUnsupported, "the ", term->name(), " term depends on the basis, which ", factor.name(),
         " leaves open; use a manifold of matrices, such as Stiefel");
  }
  lifelines.reserve(lifelines.size() + 2);
  terms.push_back(std::move(entry));
  lifelines.push_back(term);
  lifelines.push_back(map);
}

// On a quotient the term must not depend on the basis. As with f, only the user can know.
void Problem::add_mapped_term(Index block, const TermPtr& term, const MapPtr& map) {
  refuse_if_distributed(*manifold, "nonsmooth term");
  TermEntry entry{canonical(*manifold, block), manifold->block(block), nullptr,
                  std::make_shared<JacobianShape>(map->rows()), map};
  map->require_size(entry.block.manifold->size());
  entry.term = term->on(entry.map->output_shape());
  lifelines.reserve(lifelines.size() + 1);
  terms.push_back(std::move(entry));
  lifelines.push_back(term);
}

bool Problem::has_mapped_terms() const {
  return std::any_of(terms.begin(), terms.end(), [](const TermEntry& entry) { return entry.smooth_map != nullptr; });
}

void Problem::set_constraint(Index block, const ConstraintPtr& set) {
  refuse_if_distributed(*manifold, "constraint");
  ConstraintEntry entry{canonical(*manifold, block), manifold->block(block), nullptr};
  for (const ConstraintEntry& other : constraints) {
    require((other.index == kWholePoint) == (entry.index == kWholePoint),
            "a problem takes a constraint on the whole point or constraints on its blocks, not both");
  }
  entry.set = set->on(entry.block.manifold->shared_from_this());
  constraints.reserve(constraints.size() + 1);
  lifelines.push_back(set);
  std::erase_if(constraints, [&](const ConstraintEntry& other) { return other.index == entry.index; });
  constraints.push_back(std::move(entry));
  update_residuals(*this);
}

void Problem::set_reference(ReferencePtr function) {
  function->require_size(manifold->size());
  reference = std::move(function);
}

const Constraint* Problem::constraint_of(Index block) const {
  const Index index = canonical(*manifold, block);
  for (const ConstraintEntry& entry : constraints) {
    if (entry.index == index) return entry.set.get();
  }
  return nullptr;
}

double infeasibility(const Problem& problem, Point x) {
  double largest = problem.manifold->has(kNearestPoint) ? problem.manifold->infeasibility(x.values) : 0;
  for (const ConstraintEntry& entry : problem.constraints) {
    largest = std::max(largest, entry.set->violation(entry.block.of(x)));
  }
  return largest;
}

}  // namespace rmopt
