#include <algorithm>
#include <cmath>
#include <limits>
#include <utility>
#include <vector>

#include "linalg/runtime/parallel.hpp"
#include "parts/operators/standard_operators.hpp"
#include "parts/references/standard_references.hpp"
#include "support/arguments.hpp"

namespace rmopt {
namespace {

// A profile is φ on one entry. `inverse` and `step` give NaN or infinity where they have no answer.

// c x² / 2, on the entries that a barrier leaves free.
struct Free {
  double c;

  bool contains(double /*x*/) const { return true; }
  double value(double x) const { return 0.5 * c * x * x; }
  double gradient(double x) const { return c * x; }
  double inverse(double dual) const { return dual / c; }
  double change(double /*x*/, double v) const { return c * v; }
  double step(double /*x*/, double change) const { return change / c; }
  double inverse_curvature(double /*x*/) const { return 1 / c; }
};

// −log x + c x² / 2.
struct Barrier {
  double c;

  bool contains(double x) const { return x > 0; }
  double value(double x) const { return 0.5 * c * x * x - std::log(x); }
  double gradient(double x) const { return c * x - 1 / x; }
  double inverse(double dual) const {
    const double root = std::hypot(dual, 2 * std::sqrt(c));
    return dual < 0 ? 2 / (root - dual) : (root + dual) / (2 * c);
  }
  double change(double x, double v) const { return v * (c + 1 / (x * (x + v))); }
  double step(double x, double change) const { return change / (c + 1 / (x * inverse(gradient(x) + change))); }
  double inverse_curvature(double x) const { return x * x / (1 + c * x * x); }
};

// x log x.
struct Entropy {
  bool contains(double x) const { return x > 0; }
  double value(double x) const { return x * std::log(x); }
  double gradient(double x) const { return std::log(x) + 1; }
  double inverse(double dual) const { return std::max(std::exp(dual - 1), std::numeric_limits<double>::min()); }
  double change(double x, double v) const { return std::log1p(v / x); }
  double step(double x, double change) const { return x * std::expm1(change); }
  double inverse_curvature(double x) const { return x; }
};

// `Profile` on the listed entries, which ascend, or on all if none is listed; `Free` on the others.
template <class Profile>
class Separable final : public Reference {
 public:
  Separable(const char* name, Profile profile, std::vector<Index> entries = {}, Free others = {})
      : name_(name), profile_(profile), entries_(std::move(entries)), others_(others) {}

  std::string name() const override { return name_; }

  void require_size(Index size) const override {
    if (entries_.empty()) return;
    require(entries_.back() < size, "the ", name_, " reference lists entry ", entries_.back(), " and a point has ",
            size, " doubles; entries count from 0");
  }

  bool contains(ConstSpan x) const override {
    return sum(x, [&](const auto& phi, Index i) { return phi.contains(x[i]) ? 0.0 : 1.0; }) == 0;
  }

  std::string why_outside(ConstSpan x) const override {
    Index first = -1;
    visit(0, x.size(), [&](const auto& phi, Index i) { first = first < 0 && !phi.contains(x[i]) ? i : first; });
    if (first < 0) return "an entry on another rank is not positive";
    return text("entry ", first, " is ", x[first], ", and must be positive");
  }

  double value(ConstSpan x) const override {
    return sum(x, [&](const auto& phi, Index i) { return phi.value(x[i]); });
  }

  void gradient(ConstSpan x, Span out) const override {
    visit(0, x.size(), [&](const auto& phi, Index i) { out[i] = phi.gradient(x[i]); });
  }

  bool has_inverse_gradient() const override { return true; }
  bool inverse_gradient(ConstSpan dual, Span x) const override {
    return all(x, [&](const auto& phi, Index i) {
      x[i] = phi.inverse(dual[i]);
      return std::isfinite(x[i]) && phi.contains(x[i]);
    });
  }

  bool gradient_change(ConstSpan x, ConstSpan v, Span out) const override {
    return all(x, [&](const auto& phi, Index i) {
      out[i] = phi.change(x[i], v[i]);
      return std::isfinite(out[i]) && phi.contains(x[i] + v[i]);
    });
  }

  bool step_for_change(ConstSpan x, ConstSpan change, Span v) const override {
    return all(x, [&](const auto& phi, Index i) {
      v[i] = phi.step(x[i], change[i]);
      return std::isfinite(v[i]);
    });
  }

  bool is_separable() const override { return true; }
  bool is_positive_and_separable() const override { return entries_.empty(); }
  double inverse_curvature(ConstSpan x, ConstSpan u) const override {
    return sum(x, [&](const auto& phi, Index i) { return u[i] * u[i] * phi.inverse_curvature(x[i]); });
  }

  bool is_distributable() const override { return entries_.empty(); }

 private:
  template <class Body>
  void visit(Index first, Index count, const Body& body) const {
    Index i = first;
    const Index end = first + count;
    if (entries_.empty()) {
      for (; i < end; ++i) body(profile_, i);
      return;
    }
    for (auto next = std::lower_bound(entries_.begin(), entries_.end(), first); i < end; ++i) {
      if (next != entries_.end() && *next == i) {
        body(profile_, *next++);
      } else {
        body(others_, i);
      }
    }
  }

  template <class Entry>
  double sum(ConstSpan x, const Entry& entry) const {
    double total = 0;
    sum_over_rows(x.size(), 8 * static_cast<double>(x.size()), {&total, 1}, [&](Index first, Index count, double* out) {
      double share = 0;
      visit(first, count, [&](const auto& phi, Index i) { share += entry(phi, i); });
      *out += share;
    });
    return total;
  }

  // A sum, so that all ranks agree.
  template <class Entry>
  bool all(ConstSpan x, const Entry& holds) const {
    return sum(x, [&](const auto& phi, Index i) { return holds(phi, i) ? 0.0 : 1.0; }) == 0;
  }

  const char* name_;
  Profile profile_;
  std::vector<Index> entries_;
  Free others_;
};

}  // namespace

ReferencePtr log_barrier_reference(BasicSpan<const Index> entries, double quadratic_weight) {
  const double c = nonnegative_number("quadratic_weight", quadratic_weight);
  require(entries.empty() || c > 0,
          "quadratic_weight is 0; with a list of entries it must be above 0, or nothing would hold the others");
  require_indices("entries", entries, kMaxSize);
  std::vector<Index> sorted(entries.begin(), entries.end());
  std::sort(sorted.begin(), sorted.end());
  sorted.erase(std::unique(sorted.begin(), sorted.end()), sorted.end());
  return std::make_shared<Separable<Barrier>>("log barrier", Barrier{c}, std::move(sorted), Free{c});
}

ReferencePtr entropy_reference() { return std::make_shared<Separable<Entropy>>("entropy", Entropy{}); }

}  // namespace rmopt
