#include <algorithm>
#include <cmath>

#include "linalg/vector.hpp"
#include "parts/references/standard_references.hpp"
#include "support/arguments.hpp"
#include "support/constants.hpp"

namespace rmopt {
namespace {

class Quadratic final : public Reference {
 public:
  std::string name() const override { return "quadratic"; }
  double value(ConstSpan x) const override { return 0.5 * squared_norm(x); }
  void gradient(ConstSpan x, Span out) const override { copy(x, out); }

  bool has_inverse_gradient() const override { return true; }
  bool inverse_gradient(ConstSpan dual, Span x) const override { return gradient_change({}, dual, x); }
  bool gradient_change(ConstSpan /*x*/, ConstSpan v, Span out) const override {
    copy(v, out);
    return true;
  }
  bool step_for_change(ConstSpan x, ConstSpan change, Span v) const override { return gradient_change(x, change, v); }

  bool is_quadratic() const override { return true; }
  bool is_radial() const override { return true; }
  bool radial_step(ConstSpan /*x*/, std::optional<ConstSpan> /*inside*/, ConstSpan g, double t, Span v) const override {
    scale(-t, g, v);
    return true;
  }
  bool is_distributable() const override { return true; }
};

// ‖x‖^(r+2) / (r + 2) + ‖x‖² / 2, whose gradient is a(‖x‖²) x with a(s) = 1 + s^(r/2).
class PowerOfNorm final : public Reference {
 public:
  explicit PowerOfNorm(double r) : r_(r) {}

  std::string name() const override { return r_ == 2 ? "quartic" : "power"; }

  double value(ConstSpan x) const override {
    const double s = squared_norm(x);
    return s * (power(s) / (r_ + 2) + 0.5);
  }

  void gradient(ConstSpan x, Span out) const override { scale(1 + power(squared_norm(x)), x, out); }

  bool has_inverse_gradient() const override { return true; }
  bool inverse_gradient(ConstSpan dual, Span x) const override {
    const double a = factor_after(0, squared_norm(dual));
    scale(1 / a, dual, x);
    return std::isfinite(a);
  }

  bool gradient_change(ConstSpan x, ConstSpan v, Span out) const override {
    const double s = squared_norm(x);
    const double growth = std::max(2 * dot(x, v) + squared_norm(v), -s);
    const double rise = power_change(s, growth);
    combine(rise, x, 1 + power(s + growth), v, out);
    return std::isfinite(rise);
  }

  bool step_for_change(ConstSpan x, ConstSpan change, Span v) const override {
    return radial_step(x, x, change, -1, v);
  }

  bool is_radial() const override { return true; }

  // He et al., Proposition 3.1. With b the factor a at x + v, the step is v = −(t g + (b − a) inside) / b.
  bool radial_step(ConstSpan x, std::optional<ConstSpan> inside, ConstSpan g, double t, Span v) const override {
    const double s = squared_norm(x);
    const double a = 1 + power(s);
    const double xx = inside ? squared_norm(*inside) : 0;
    const double xg = xx > 0 ? t * dot(*inside, g) : 0;
    const double gg = std::pow(t * norm(g), 2);
    double b = factor_after(std::max(s - xx, 0.0), std::max(a * a * xx - 2 * a * xg + gg, 0.0));
    if (xx == 0) {
      scale(-t / b, g, v);
      return std::isfinite(b);
    }
    double rise = b - a;
    // A short step leaves few digits in b − a. One Newton step on an equation for that difference restores them.
    if (std::abs(rise) < 0.01 * (a - 1)) {
      const double along = -(xg + rise * xx) / b;
      const double growth = 2 * along + (gg + rise * (2 * xg + rise * xx)) / (b * b);
      const double slope = s + growth > 0 ? r_ * (b - 1) * (xx + growth) / (b * (s + growth)) : 0;
      rise -= (rise - power_change(s, growth)) / (1 + slope);
      b = a + rise;
    }
    combine(-t / b, g, -rise / b, *inside, v);
    return std::isfinite(b);
  }

  bool is_distributable() const override { return true; }

 private:
  double power(double s) const { return r_ == 2 ? s : std::pow(s, r_ / 2); }

  double power_change(double s, double growth) const {
    if (r_ == 2) return growth;
    if (std::abs(growth) >= 0.5 * s) return power(std::max(s + growth, 0.0)) - power(s);
    return power(s) * std::expm1(r_ / 2 * std::log1p(growth / s));
  }

  // The root of b = a(outside + dual / b²), where `outside` is the squared norm of the part of x that cannot move.
  double factor_after(double outside, double dual) const {
    if (r_ == 2) {
      // With θ = 1/b this is the cubic (3.6), dual θ³ + (outside + 1) θ = 1. The hyperbolic form of Cardano's formula
      // has no cancellation.
      const double linear = outside + 1;
      const double u = 1.5 * std::sqrt(3 * dual / linear) / linear;
      return u < 1e-9 ? linear : linear * u / (3 * std::sinh(std::asinh(u) / 3));
    }
    // The equation is concave in b, so Newton's method climbs to the root from this lower bound.
    double b = std::max(1 + power(outside), std::pow(dual, r_ / (2 * r_ + 2)));
    for (int k = 0; k < 200 && dual > 0; ++k) {
      const double moving = dual / (b * b);
      const double value = power(outside + moving);
      const double step = (1 + value - b) / (1 + r_ * value * moving / (b * (outside + moving)));
      if (!(step > kEpsilon * b)) break;
      b += step;
    }
    return b;
  }

  double r_;
};

}  // namespace

ReferencePtr quadratic_reference() { return std::make_shared<Quadratic>(); }

ReferencePtr power_reference(double r) {
  require(r > 0 && r <= 100, "r is ", r, "; it must be above 0 and at most 100");
  return std::make_shared<PowerOfNorm>(r);
}

}  // namespace rmopt
