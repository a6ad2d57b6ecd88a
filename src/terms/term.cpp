#include "terms/term.hpp"

#include <utility>

#include "linalg/vector.hpp"
#include "linalg/workspace.hpp"

namespace rmopt {
namespace {

class ScaledTerm final : public Term {
 public:
  ScaledTerm(TermPtr term, double factor) : term_(std::move(term)), factor_(factor) {}

  std::string name() const override { return term_->name(); }
  TermPtr on(const Shape& shape) const override { return scaled_term(term_->on(shape), factor_); }
  double value(ConstSpan y) const override { return factor_ * term_->value(y); }
  void prox(ConstSpan y, double step, Span out) const override { term_->prox(y, factor_ * step, out); }
  void prox_derivative(ConstSpan y, double step, ConstSpan u, Span out) const override {
    term_->prox_derivative(y, factor_ * step, u, out);
  }
  double weak_convexity() const override { return factor_ * term_->weak_convexity(); }
  bool is_indicator() const override { return term_->is_indicator(); }
  double violation(ConstSpan y) const override { return term_->violation(y); }
  bool ignores_basis() const override { return term_->ignores_basis(); }

 private:
  TermPtr term_;
  double factor_;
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

TermPtr scaled_term(TermPtr term, double factor) {
  if (factor == 1) return term;
  return std::make_shared<ScaledTerm>(std::move(term), factor);
}

}  // namespace rmopt
