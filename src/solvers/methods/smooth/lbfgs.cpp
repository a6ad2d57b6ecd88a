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
  Lbfgs(Objective& objective, const Settings& settings, SharedPreconditioner shared)
      : Algorithm(objective),
        search_(objective, settings),
        preconditioner_(std::move(shared)),
        direction_(Buffer::uninitialised(manifold_.size())) {
    const Index pairs = settings.optional_integer("memory").value_or(default_pairs(manifold_));
    require_memory("the memory of lbfgs", 2.0 * static_cast<double>(pairs + 4) * static_cast<double>(manifold_.size()));
    memory_ =
        (manifold_.has(kCoordinates) ? make_array_memory : make_transported_memory)(manifold_, pairs, *preconditioner_);
  }

  void start(Iterate& /*x*/) override {
    memory_->clear();
    preconditioner_->reset();
    search_.reset();
    last_length_ = 0;
  }

  void restart(Iterate& x) override {
    preconditioner_->take_change() ? memory_->clear() : memory_->jump_to(x);
    search_.reset();
  }

  StepResult step(Iterate& x, Iterate& next) override {
    if (preconditioner_->take_change()) memory_->clear();
    if (!memory_->empty() && advance(x, next)) return kMoved;
    memory_->clear();
    return advance(x, next) ? kMoved : kSearchFailed;
  }

  Preconditioner* preconditioner() override { return preconditioner_.get(); }

 private:
  bool advance(Iterate& x, Iterate& next) {
    const Path path = memory_->direction(x, direction_);
    double first_step = 1;
    if (memory_->empty() && !preconditioner_->has_scale()) {
      first_step = std::max(opening_step(x, path.length), 2 * last_length_ / path.length);
    }
    if (!manifold_.has(kFlat)) first_step = std::min(first_step, objective_.longest_move(x) / path.length);
    if (!search_.search(x, path, first_step, next)) return false;
    memory_->add(x, direction_, next);
    last_length_ = next.step_size * path.length;
    return true;
  }

  LineSearch search_;
  SharedPreconditioner preconditioner_;
  std::unique_ptr<LbfgsMemory> memory_;
  Buffer direction_;
  double last_length_ = 0;
};

}  // namespace

std::unique_ptr<Algorithm> make_lbfgs(Objective& objective, const Settings& settings, SharedPreconditioner shared) {
  return std::make_unique<Lbfgs>(objective, settings, std::move(shared));
}

AlgorithmEntry lbfgs_entry() {
  return {
      .name = "lbfgs",
      .help = "Limited-memory BFGS: the fastest choice for most smooth problems.",
      .traits = kDistributedRows,
      .options = Options{Option::integer("memory", kAutomatic, 1, 1000,
                                         "The pairs of steps and gradient changes to keep. Automatic is 10 for a small "
                                         "point, falling to 4 for a large one."),
                         scaling_option()} +
                 LineSearch::options("wolfe", 0.9),
      .create =
          [](Objective& objective, const Settings& settings) {
            return make_lbfgs(objective, settings, make_preconditioner(objective, settings));
          },
  };
}

}  // namespace rmopt
