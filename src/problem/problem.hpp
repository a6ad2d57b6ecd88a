#pragma once

#include <functional>
#include <memory>
#include <vector>

#include "manifolds/manifold.hpp"
#include "parts/constraints/constraint.hpp"
#include "parts/operators/operator.hpp"
#include "parts/references/reference.hpp"
#include "parts/terms/term.hpp"

namespace rmopt {

class Map;

/// One summand h(A x) or h(c(x)) of the objective, on one block or on the whole point.
struct TermEntry {
  Index index;  ///< Of the block, or kWholePoint.
  Block block;
  TermPtr term;
  /// Null for the identity. Behind a smooth map it gives only the shape of the Jacobian; TermArgument applies either.
  OperatorPtr map;
  std::shared_ptr<const Map> smooth_map = nullptr;

  Index output_size() const { return map ? map->output_shape().size() : block.manifold->size(); }
};

struct ConstraintEntry {
  Index index;  ///< Of the block, or kWholePoint.
  Block block;
  ConstraintPtr set;
};

/// Something that only one family of algorithms reads, such as a block's update or a mirror map.
class Extension {
 public:
  virtual ~Extension() = default;
};

/// Minimise f(x) + Σ h(c(x)) over x in C ⊂ M. It is a description: copies are cheap, and share their immutable parts.
///
/// The functions return false where they have no value. An empty `gradient` asks for the cost alone. They must write
/// every entry of their outputs, and may run on several threads at once, for different solvers.
struct Problem {
  explicit Problem(ManifoldPtr domain) : manifold(std::move(domain)) {}

  ManifoldPtr manifold;

  std::function<bool(Point x, double& cost, Span gradient)> objective;
  std::function<bool(Point x, ConstSpan direction, Span product)> hessian;
  /// Applies an approximation of the inverse Riemannian Hessian to a tangent.
  std::function<bool(Point x, ConstSpan tangent, Span result)> preconditioner;
  /// The mean over `samples`, so that f is the mean over all of them.
  std::function<bool(Point x, BasicSpan<const Index> samples, double& cost, Span gradient)> batch_objective;
  /// 0 for an endless stream, whose samples are random seeds.
  Index sample_count = 0;
  /// The gradients and Hessians above are Riemannian already.
  bool riemannian_derivatives = false;

  /// If positive, a lower bound on the Riemannian Hessian of f everywhere, which spares a solver from probing for one.
  double least_curvature = 0;

  /// Writes the start that `start(NULL)` uses. Without it that is a random point.
  std::function<void(Random& random, MutablePoint x)> start;
  /// The Scratch that the functions above take.
  Index scratch_size = 0;
  /// A ready-made problem, whose objective belongs with its other parts and cannot be replaced.
  bool is_model = false;

  /// What `auto` tries first, if anything.
  std::string_view preferred_algorithm;

  std::vector<TermEntry> terms;
  std::vector<ConstraintEntry> constraints;
  ReferencePtr reference;
  /// What the user handed in, kept for as long as any copy of the problem.
  std::vector<std::shared_ptr<const Lifeline>> lifelines;

  /// Each checks that the part fits, and changes nothing if it does not.
  void add_term(Index block, const TermPtr& term, const OperatorPtr& map = nullptr);
  void add_mapped_term(Index block, const TermPtr& term, const std::shared_ptr<const Map>& map);
  void set_constraint(Index block, const ConstraintPtr& set);
  void set_reference(ReferencePtr function);

  bool has_smooth_part() const { return objective || batch_objective; }
  bool has_mapped_terms() const;
  /// Whether f itself can be evaluated, and not only sampled. An absent f is 0.
  bool has_exact_objective() const { return objective || !batch_objective || sample_count > 0; }
  /// The set of one block (or of kWholePoint), or null.
  const Constraint* constraint_of(Index block) const;

  /// The extension of type T, or null.
  template <class T>
  const T* extension() const {
    for (const auto& candidate : extensions_) {
      if (const auto* found = dynamic_cast<const T*>(candidate.get())) return found;
    }
    return nullptr;
  }

  /// Replaces the extension of type T. To change one, copy it, edit the copy and set that.
  template <class T>
  void set_extension(std::shared_ptr<const T> replacement) {
    const Extension* old = extension<T>();
    extensions_.push_back(std::move(replacement));
    std::erase_if(extensions_, [old](const auto& candidate) { return candidate.get() == old; });
  }

 private:
  std::vector<std::shared_ptr<const Extension>> extensions_;
};

/// How far a point is off the manifold or out of the constraint sets.
double infeasibility(const Problem& problem, Point x);

}  // namespace rmopt
