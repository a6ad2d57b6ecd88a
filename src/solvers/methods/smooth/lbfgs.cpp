#include <algorithm>

#include "solvers/methods/smooth/entries.hpp"
#include "solvers/steps/quasi_newton/lbfgs_memory.hpp"
#include "support/arguments.hpp"

namespace rmopt {
namespace {

// More pairs save evaluations, but each costs two passes over memory, which is cheap only while they all stay cached.
Index default_pairs(const Manifold& manifold) {
  if (manifold.ranks() != nullptr) return 5;  // Ranks differ in size, and must agree.
  return std::clamp<Index>(40000 / manifold.size(), 4, 10);
}

class Lbfgs final : public Algorithm {
 public:
  Lbfgs(Objective& objective, const Settings& settings)
      : Algorithm(objective), search_(objective, settings), direction_(Buffer::uninitialised(manifold_.size())) {
    const Index pairs = settings.optional_integer("memory").value_or(default_pairs(manifold_));
    require_memory("the memory of lbfgs", 2.0 * static_cast<double>(pairs + 4) * static_cast<double>(manifold_.size()));
    const bool scales_columns = settings.choice("scaling") == "columns";
    memory_ = manifold_.has(kEuclideanMetric) && !objective.has_preconditioner()
                  ? make_array_memory(manifold_, pairs, scales_columns ? make_column_scaling(manifold_) : nullptr)
                  : make_transported_memory(objective, pairs);
  }

  void start(Iterate& /*x*/) override {
    memory_->clear();
    search_.reset();
    last_length_ = 0;
  }

  void restart(Iterate& x) override {
    memory_->jump_to(x);
    search_.reset();
  }

  StepResult step(Iterate& x, Iterate& next) override {
    if (!memory_->empty() && advance(x, next)) return kMoved;
    memory_->clear();
    return advance(x, next) ? kMoved : kSearchFailed;
  }

 private:
  bool advance(Iterate& x, Iterate& next) {
    const Path path = memory_->direction(x, direction_);
    double first_step = 1;
    if (memory_->empty()) first_step = std::max(opening_step(x, path.length), 2 * last_length_ / path.length);
    // A step far beyond the size of a compact manifold is worth nothing, and a warm start can ask for one.
    if (manifold_.has(kCompact)) first_step = std::min(first_step, 8 * opening_step(x, path.length));
    if (!search_.search(x, path, first_step, next)) return false;
    memory_->add(x, direction_, next);
    last_length_ = next.step_size * path.length;
    return true;
  }

  LineSearch search_;
  std::unique_ptr<LbfgsMemory> memory_;
  Buffer direction_;
  double last_length_ = 0;
};

}  // namespace

AlgorithmEntry lbfgs_entry() {
  return {
      .name = "lbfgs",
      .help = "Limited-memory BFGS: the fastest choice for most smooth problems.",
      .traits = kDistributedRows,
      .options = Options{Option::integer("memory", kAutomatic, 1, 1000,
                                         "The pairs of steps and gradient changes to keep. Automatic is 10 for a small "
                                         "point, falling to 4 for a large one."),
                         Option::choice("scaling", "columns", {"columns", "scalar"},
                                        "The first guess at the Hessian. On orthonormal columns, \"columns\" lets it "
                                        "differ between them where that fits the steps.")} +
                 LineSearch::options("wolfe", 0.9),
      .create = create_algorithm<Lbfgs>,
  };
}

}  // namespace rmopt
