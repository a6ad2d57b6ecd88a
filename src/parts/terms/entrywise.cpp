#include <algorithm>
#include <array>
#include <cmath>
#include <type_traits>
#include <utility>

#include "linalg/runtime/buffer.hpp"
#include "parts/terms/sparse_norm.hpp"
#include "parts/terms/standard_terms.hpp"
#include "support/arguments.hpp"

namespace rmopt {
namespace {

// A profile is a function of the modulus r of an entry: its `value`, the modulus after the prox (`shrink`), and the
// derivative of that (`slope`). `shrink` has no branches, so that its loop vectorises.

struct Absolute {
  double weight;

  double value(double r) const { return weight * r; }
  double shrink(double r, double step) const { return std::max(r - step * weight, 0.0); }
  double slope(double r, double step) const { return r >= step * weight ? 1 : 0; }
  double weak_convexity() const { return 0; }
  double lipschitz() const { return weight; }
};

struct Huber {
  double weight;
  double width;

  double value(double r) const { return weight * (r < width ? 0.5 * r * (r / width) : r - 0.5 * width); }
  double shrink(double r, double step) const { return std::max(r - step * weight, r * inner_slope(step)); }
  double slope(double r, double step) const { return r > width + step * weight ? 1 : inner_slope(step); }
  double inner_slope(double step) const { return width / (width + step * weight); }
  double weak_convexity() const { return 0; }
  double lipschitz() const { return weight; }
};

struct ElasticNet {
  double l1;
  double l2;

  double value(double r) const { return r * (l1 + 0.5 * l2 * r); }
  double shrink(double r, double step) const { return std::max(r - step * l1, 0.0) * outer_slope(step); }
  double slope(double r, double step) const { return r >= step * l1 ? outer_slope(step) : 0; }
  double outer_slope(double step) const { return 1 / (1 + step * l2); }
  double weak_convexity() const { return 0; }
  double lipschitz() const { return l2 > 0 ? kInfinity : l1; }
};

struct MinimaxConcave {
  double weight;
  double gamma;

  double value(double r) const {
    const double capped = std::min(r, gamma * weight);
    return capped * (weight - 0.5 * capped / gamma);
  }
  double shrink(double r, double step) const {
    return std::min(r, std::max(r - step * weight, 0.0) * middle_slope(step));
  }
  double slope(double r, double step) const {
    return r >= gamma * weight ? 1 : r >= step * weight ? middle_slope(step) : 0;
  }
  double middle_slope(double step) const { return gamma / (gamma - step); }
  double weak_convexity() const { return 1 / gamma; }
  double lipschitz() const { return weight; }
};

struct ClippedAbsolute {
  double weight;
  double a;

  double value(double r) const {
    const double capped = std::min(r, a * weight);
    const double excess = std::max(capped - weight, 0.0);
    return weight * capped - 0.5 * excess * excess / (a - 1);
  }
  // The middle piece is the steep line through (aλ, aλ).
  double shrink(double r, double step) const {
    const double middle = a * weight + (r - a * weight) * middle_slope(step);
    return std::min(r, std::max(std::max(r - step * weight, 0.0), middle));
  }
  double slope(double r, double step) const {
    return r >= a * weight ? 1 : r > (1 + step) * weight ? middle_slope(step) : r >= step * weight ? 1 : 0;
  }
  double middle_slope(double step) const { return (a - 1) / (a - 1 - step); }
  double weak_convexity() const { return 1 / (a - 1); }
  double lipschitz() const { return weight; }
};

template <class Profile>
struct Uniform {
  Profile profile;

  Profile operator[](Index /*entry*/) const { return profile; }
  void require_count(Index /*entries*/) const {}
};

struct Weighted {
  std::shared_ptr<const Buffer> weights;

  Absolute operator[](Index entry) const { return {(*weights)[entry]}; }
  void require_count(Index entries) const {
    require(weights->size() == entries, "the l1 term has ", weights->size(), " weights and its argument has ", entries,
            " entries; give one weight for each entry");
  }
};

// std::hypot is several times slower, and needed only at the ends of the range.
double modulus(double re, double im) {
  const double square = re * re + im * im;
  return square > 1e-280 && square < 1e280 ? std::sqrt(square) : std::hypot(re, im);
}

// Several running sums, so that the additions do not wait for one another.
template <class Entry>
double sum_in_lanes(Index count, const Entry& entry) {
  std::array<double, 4> lanes{};
  Index i = 0;
  for (; i + 4 <= count; i += 4) {
    for (Index lane = 0; lane < 4; ++lane) lanes[lane] += entry(i + lane);
  }
  for (; i < count; ++i) lanes[0] += entry(i);
  return (lanes[0] + lanes[1]) + (lanes[2] + lanes[3]);
}

template <class Profiles>
class Entrywise final : public Term {
 public:
  Entrywise(const char* name, Profiles profiles, Shape shape = {})
      : name_(name), profiles_(std::move(profiles)), shape_(shape) {}

  std::string name() const override { return name_; }

  TermPtr on(const Shape& shape) const override {
    profiles_.require_count(shape.rows * shape.cols);
    return std::make_shared<Entrywise>(name_, profiles_, shape);
  }

  double value(ConstSpan y) const override {
    if (!shape_.is_complex) return sum_in_lanes(y.size(), [&](Index i) { return profiles_[i].value(std::abs(y[i])); });
    return sum_in_lanes(entries(), [&](Index i) { return profiles_[i].value(modulus(y[2 * i], y[2 * i + 1])); });
  }

  void prox(ConstSpan y, double step, Span out) const override {
    // A local copy, which the stores to `out` cannot alias.
    const Profiles profiles = profiles_;
    if (!shape_.is_complex) {
      // Adding 0 turns −0 into 0.
      for (Index i = 0; i < y.size(); ++i) out[i] = std::copysign(profiles[i].shrink(std::abs(y[i]), step), y[i]) + 0.0;
      return;
    }
    for (Index i = 0; i < entries(); ++i) {
      const double r = modulus(y[2 * i], y[2 * i + 1]);
      const double factor = r == 0 ? 0 : profiles[i].shrink(r, step) / r;
      out[2 * i] = factor * y[2 * i];
      out[2 * i + 1] = factor * y[2 * i + 1];
    }
  }

  void prox_derivative(ConstSpan y, double step, ConstSpan u, Span out) const override {
    const Profiles profiles = profiles_;
    if (!shape_.is_complex) {
      for (Index i = 0; i < y.size(); ++i) out[i] = profiles[i].slope(std::abs(y[i]), step) * u[i];
      return;
    }
    // The modulus changes by the slope, and the phase is kept.
    for (Index i = 0; i < entries(); ++i) {
      const double r = modulus(y[2 * i], y[2 * i + 1]);
      const double radial = profiles[i].slope(r, step);
      const double angular = r == 0 ? radial : profiles[i].shrink(r, step) / r;
      const double re = r == 0 ? 0 : y[2 * i] / r;
      const double im = r == 0 ? 0 : y[2 * i + 1] / r;
      const double along = (radial - angular) * (re * u[2 * i] + im * u[2 * i + 1]);
      out[2 * i] = angular * u[2 * i] + along * re;
      out[2 * i + 1] = angular * u[2 * i + 1] + along * im;
    }
  }

  double weak_convexity() const override { return profiles_[0].weak_convexity(); }

  double lipschitz() const override {
    double largest = 0;
    for (Index i = 0; i < entries(); ++i) largest = std::max(largest, profiles_[i].lipschitz());
    if (largest == 0 || largest == kInfinity) return largest;
    return largest *
           std::sqrt(sum_in_lanes(entries(), [&](Index i) { return std::pow(profiles_[i].lipschitz() / largest, 2); }));
  }

  bool is_l1() const override { return std::is_same_v<decltype(profiles_[0]), Absolute> && !shape_.is_complex; }

  void l1_weights(Span weights) const override {
    for (Index i = 0; i < weights.size(); ++i) weights[i] = profiles_[i].lipschitz();
  }

  std::unique_ptr<SparseNorm> as_sparse_norm() const override {
    using Profile = decltype(profiles_[0]);
    const Grouping groups{shape_.is_complex ? 2 : 1, entries(), 1};
    if constexpr (std::is_same_v<Profile, ElasticNet>) {
      return std::make_unique<SparseNorm>(
          groups, [&](Index) { return profiles_[0].l1; }, profiles_[0].l2);
    } else if constexpr (std::is_same_v<Profile, Absolute>) {
      return std::make_unique<SparseNorm>(groups, [&](Index i) { return profiles_[i].weight; });
    } else {
      return nullptr;
    }
  }

 private:
  Index entries() const { return shape_.rows * shape_.cols; }

  const char* name_;
  Profiles profiles_;
  Shape shape_;
};

template <class Profile>
TermPtr uniform(const char* name, Profile profile) {
  return std::make_shared<Entrywise<Uniform<Profile>>>(name, Uniform<Profile>{profile});
}

}  // namespace

TermPtr l1_term(double weight) { return uniform("l1", Absolute{nonnegative_number("weight", weight)}); }

TermPtr weighted_l1_term(ConstSpan weights) {
  positive_size("the number of weights", weights.size());
  for (Index i = 0; i < weights.size(); ++i) {
    require(std::isfinite(weights[i]) && weights[i] >= 0, "weights[", i, "] is ", weights[i],
            "; every weight must be finite and at least 0");
  }
  return std::make_shared<Entrywise<Weighted>>("l1", Weighted{std::make_shared<Buffer>(weights)});
}

TermPtr huber_term(double weight, double width) {
  return uniform("Huber", Huber{nonnegative_number("weight", weight), positive_number("width", width)});
}

TermPtr elastic_net_term(double l1_weight, double l2_weight) {
  return uniform("elastic net",
                 ElasticNet{nonnegative_number("l1_weight", l1_weight), nonnegative_number("l2_weight", l2_weight)});
}

TermPtr mcp_term(double weight, double gamma) {
  const MinimaxConcave profile{nonnegative_number("weight", weight), positive_number("gamma", gamma)};
  return weight > 0 ? uniform("MCP", profile) : uniform("MCP", Absolute{0});
}

TermPtr scad_term(double weight, double a) {
  require(std::isfinite(a) && a > 2, "a is ", a, "; it must be finite and above 2, and 3.7 is usual");
  const ClippedAbsolute profile{nonnegative_number("weight", weight), a};
  return weight > 0 ? uniform("SCAD", profile) : uniform("SCAD", Absolute{0});
}

}  // namespace rmopt
