#include <algorithm>

#include "solvers/methods/smooth/entries.hpp"
#include "solvers/steps/digit_pace.hpp"

namespace rmopt {
namespace {

// L-BFGS for as long as it is quick, and then the trust region. On a well-conditioned problem a gradient gains as much
// as a Hessian product, and needs no restarts. On an ill-conditioned one the long runs of conjugate gradients win.
class LbfgsNewton final : public Algorithm {
 public:
  LbfgsNewton(Objective& objective, const Settings& settings)
      : Algorithm(objective),
        patience_(settings.integer("patience")),
        preconditioner_(make_preconditioner(objective, settings)),
        lbfgs_(make_lbfgs(objective, settings, preconditioner_)),
        newton_(make_trust_region(objective, settings, preconditioner_)) {}

  void start(Iterate& x) override {
    newton_->start(x);
    lbfgs_->start(x);
    pace_.reset(x.gradient_norm);
    uses_newton_ = false;
  }

  void restart(Iterate& x) override { (uses_newton_ ? newton_ : lbfgs_)->restart(x); }

  StepResult step(Iterate& x, Iterate& next) override {
    if (!uses_newton_ && pace_.steps_on_this_digit() >= patience_ && objective_.has_hessian()) {
      newton_->restart(x);
      uses_newton_ = true;
    }
    if (uses_newton_) return newton_->step(x, next);
    const StepResult result = lbfgs_->step(x, next);
    if (result.stop != StopReason::kRunning) return result;
    pace_.record(next.gradient_norm);
    return kMoved;
  }

  void measure(Iterate& x) override { newton_->measure(x); }
  Preconditioner* preconditioner() override { return preconditioner_.get(); }

 private:
  Index patience_;
  SharedPreconditioner preconditioner_;
  std::unique_ptr<Algorithm> lbfgs_;
  std::unique_ptr<Algorithm> newton_;
  DigitPace pace_;
  bool uses_newton_ = false;
};

}  // namespace

AlgorithmEntry lbfgs_newton_entry() {
  const AlgorithmEntry newton = trust_region_entry();
  return {
      .name = "lbfgs_newton",
      .help = "lbfgs while that converges quickly, and then trust_region if the problem has a Hessian.",
      .traits = kDistributedRows,
      .options = Options{Option::integer("patience", 200, 0, kUnlimited,
                                         "The iterations that lbfgs may take for one digit of the gradient.")} +
                 lbfgs_entry().options + newton.options,
      .statistics = newton.statistics,
      .create = create_algorithm<LbfgsNewton>,
  };
}

}  // namespace rmopt
