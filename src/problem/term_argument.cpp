#include "problem/term_argument.hpp"

#include "linalg/vector.hpp"
#include "parts/maps/linearisation.hpp"
#include "problem/meter.hpp"

namespace rmopt {
namespace {

bool timed_call(Meter& meter, FunctionRef<bool()> function) {
  const double start = now();
  const bool has_value = function();
  meter.callback_seconds += now() - start;
  return has_value;
}

}  // namespace

TermArgument::TermArgument(const TermEntry& entry, Meter& meter)
    : entry_(entry),
      meter_(meter),
      linearisation_(entry.smooth_map ? std::make_unique<Linearisation>(entry.smooth_map) : nullptr) {}

TermArgument::TermArgument(TermArgument&& other) noexcept = default;
TermArgument::~TermArgument() = default;

void TermArgument::forget() {
  if (linearisation_) linearisation_->forget();
}

bool TermArgument::evaluate(ConstSpan x, Span image) {
  const ConstSpan part = entry_.block.of_const(x);
  if (is_linear()) return apply(part, image), true;
  if (!timed_call(meter_, [&] { return linearisation_->evaluate(part); })) return false;
  copy(linearisation_->values(), image);
  return true;
}

bool TermArgument::linearise(ConstSpan x) {
  return is_linear() || timed_call(meter_, [&] { return linearisation_->linearise(entry_.block.of_const(x)); });
}

void TermArgument::apply(ConstSpan v, Span image) const {
  if (linearisation_) return linearisation_->apply(v, image);
  entry_.map ? entry_.map->apply(v, image) : copy(v, image);
}

void TermArgument::apply_adjoint(ConstSpan image, Span v) const {
  if (linearisation_) return linearisation_->apply_adjoint(image, v);
  entry_.map ? entry_.map->apply_adjoint(image, v) : copy(image, v);
}

void TermArgument::add_adjoint(ConstSpan image, Span gradient) const {
  const Span part = entry_.block.of(gradient);
  if (is_identity()) return add_scaled(1, image, part);
  Scratch scratch;
  const Span product = scratch.vector(part.size());
  apply_adjoint(image, product);
  add_scaled(1, product, part);
}

}  // namespace rmopt
