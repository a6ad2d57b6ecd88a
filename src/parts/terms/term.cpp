#include "parts/terms/term.hpp"

#include <utility>

#include "linalg/runtime/workspace.hpp"
#include "linalg/vector.hpp"
#include "parts/terms/sparse_norm.hpp"
#include "parts/terms/standard_terms.hpp"
#include "support/arguments.hpp"

namespace rmopt {
namespace {

// Operations and destructors recurse through the levels, so their number must not be left to the user.
constexpr int kMaxDepth = 32;

class NestingTerm : public Term {
 public:
  explicit NestingTerm(TermPtr term) : term_(std::move(term)) {}

  static int depth_of(const Term& term) {
    const auto* nesting = dynamic_cast<const NestingTerm*>(&term);
    return nesting != nullptr ? 1 + depth_of(*nesting->term_) : 0;
  }

 protected:
  TermPtr term_;
};

class ScaledTerm final : public NestingTerm {
 public:
  ScaledTerm(TermPtr term, double factor) : NestingTerm(std::move(term)), factor_(factor) {}

  std::string name() const override { return term_->name(); }
  TermPtr on(const Shape& shape) const override { return scaled_term(term_->on(shape), factor_); }
  double value(ConstSpan y) const override { return factor_ * term_->value(y); }
  void prox(ConstSpan y, double step, Span out) const override { term_->prox(y, factor_ * step, out); }
  void prox_derivative(ConstSpan y, double step, ConstSpan u, Span out) const override {
    term_->prox_derivative(y, factor_ * step, u, out);
  }
  double weak_convexity() const override { return factor_ * term_->weak_convexity(); }
  double lipschitz() const override { return factor_ * term_->lipschitz(); }
  bool is_l1() const override { return term_->is_l1(); }
  void l1_weights(Span weights) const override {
    term_->l1_weights(weights);
    scale(factor_, weights, weights);
  }
  std::unique_ptr<SparseNorm> as_sparse_norm() const override {
    std::unique_ptr<SparseNorm> form = term_->as_sparse_norm();
    if (form) form->multiply_by(factor_);
    return form;
  }
  bool is_indicator() const override { return term_->is_indicator(); }
  double violation(ConstSpan y) const override { return term_->violation(y); }
  bool ignores_basis() const override { return term_->ignores_basis(); }
  Index scratch_size() const override { return term_->scratch_size(); }

 private:
  double factor_;
};

class ShiftedTerm final : public NestingTerm {
 public:
  ShiftedTerm(TermPtr term, ConstSpan shift) : NestingTerm(std::move(term)), shift_(shift) {}

  std::string name() const override { return "shifted " + term_->name(); }
  TermPtr on(const Shape& shape) const override {
    require(shift_.size() == shape.size(), "the shift of the ", term_->name(), " term has ", shift_.size(),
            " doubles and its argument has ", shape.size(), "; they must agree");
    return std::make_shared<ShiftedTerm>(term_->on(shape), shift_);
  }
  double value(ConstSpan y) const override {
    Scratch scratch;
    return term_->value(centred(scratch, y));
  }
  void prox(ConstSpan y, double step, Span out) const override {
    Scratch scratch;
    term_->prox(centred(scratch, y), step, out);
    add_scaled(1, shift_, out);
  }
  void prox_derivative(ConstSpan y, double step, ConstSpan u, Span out) const override {
    Scratch scratch;
    term_->prox_derivative(centred(scratch, y), step, u, out);
  }
  double weak_convexity() const override { return term_->weak_convexity(); }
  double lipschitz() const override { return term_->lipschitz(); }
  std::unique_ptr<SparseNorm> as_sparse_norm() const override {
    std::unique_ptr<SparseNorm> form = term_->as_sparse_norm();
    if (form) form->shift_by(shift_);
    return form;
  }
  bool is_indicator() const override { return term_->is_indicator(); }
  double violation(ConstSpan y) const override {
    Scratch scratch;
    return term_->violation(centred(scratch, y));
  }
  Index scratch_size() const override { return padded(shift_.size()) + term_->scratch_size(); }

 private:
  ConstSpan centred(Scratch& scratch, ConstSpan y) const {
    const Span difference = scratch.vector(y.size());
    subtract(y, shift_, difference);
    return difference;
  }

  Buffer shift_;
};

}  // namespace

void Term::prox_derivative(ConstSpan y, double step, ConstSpan u, Span out) const {
  const double length = norm(u);
  if (length == 0) return fill(out, 0);
  const double size = norm(y);
  const double h = 1e-7 * (size > 0 ? size : 1) / length;
  Scratch scratch;
  const Span moved = scratch.vector(y.size());
  const Span base = scratch.vector(y.size());
  combine(1, y, h, u, moved);
  prox(moved, step, out);
  prox(y, step, base);
  combine(1 / h, out, -1 / h, base, out);
}

std::unique_ptr<SparseNorm> Term::as_sparse_norm() const { return nullptr; }

const TermPtr& nestable(const TermPtr& term) {
  require(NestingTerm::depth_of(*term) < kMaxDepth, "the term is already shifted and scaled ", kMaxDepth,
          " times, which is the limit; combine the shifts and the factors");
  return term;
}

TermPtr scaled_term(TermPtr term, double factor) {
  if (factor == 1) return term;
  return std::make_shared<ScaledTerm>(std::move(term), factor);
}

TermPtr shifted_term(TermPtr term, ConstSpan shift) {
  positive_size("the size of shift", shift.size());
  require_finite("shift", shift);
  return std::make_shared<ShiftedTerm>(std::move(term), shift);
}

}  // namespace rmopt
