#include "manifolds/check.hpp"

#include <algorithm>
#include <cmath>

#include "linalg/complex.hpp"
#include "linalg/factorisations/orthonormal.hpp"
#include "linalg/vector.hpp"
#include "manifolds/point_storage.hpp"
#include "support/arguments.hpp"
#include "support/constants.hpp"
#include "support/function_ref.hpp"

namespace rmopt {
namespace {

// Relative errors that rounding can explain: in an identity, and in a comparison with finite differences.
constexpr double kExact = 1e-7;
constexpr double kApproximate = 1e-4;

// The rank of the projection takes one call for each entry of a point.
constexpr Index kLargestTraced = 500;

struct Broken {
  std::string verdict;
};

double relative(double error, double size) { return error == 0 ? 0 : std::abs(error) / size; }

double mismatch(ConstSpan a, ConstSpan b) { return relative(distance(a, b), std::max(norm(a), norm(b))); }

Buffer mix(double a, ConstSpan x, double b, ConstSpan y) {
  Buffer out(x.size());
  combine(a, x, b, y, out);
  return out;
}

// Each test relies only on those before it, so the first to fail names the operation at fault.
class Checker {
 public:
  Checker(const Manifold& manifold, Point x, std::uint64_t seed)
      : m_(manifold), x_(x), random_(seed, kProbeStream), a_(gaussian()), u_(m_.size()), v_(m_.size()) {}

  int run() {
    check_point();
    check_projection();
    if (m_.dimension() == 0) return count_;
    check_metric();
    choose_step();
    check_curve(&Manifold::retract, "retract");
    check_transport();
    if (m_.has(kExp)) check_exp();
    if (m_.has(kSecondOrderRetraction)) check_second_order();
    if (m_.has(kHessian) && !g_.empty()) check_hessian();
    if (m_.has(kLog)) check_log();
    if (m_.has(kInverseRetraction)) check_inverse_retraction();
    if (m_.has(kDifferentiatedRetraction)) check_differentiated_retraction();
    return count_;
  }

 private:
  using Move = bool (Manifold::*)(Point, ConstSpan, double, MutablePoint) const;

  void expect(double error, double tolerance, std::string_view invariant) {
    ++count_;
    if (!(error <= tolerance)) throw Broken{text(invariant, ", but the relative error is ", error)};
  }

  // Truncation spoils a long difference and rounding a short one, so the best of several counts.
  void expect_in_the_limit(FunctionRef<double(double)> error_at, std::string_view invariant) {
    double least = kInfinity;
    for (const double fraction : {1e-1, 1e-2, 1e-3, 1e-4, 1e-5}) least = std::min(least, error_at(fraction * step_));
    expect(least, kApproximate, invariant);
  }

  Buffer gaussian() {
    Buffer array(m_.size());
    random_.fill_normal(array);
    return array;
  }

  template <class Operation, class... Arguments>
  Buffer result(Operation operation, const Arguments&... arguments) const {
    Buffer out(m_.size());
    (m_.*operation)(arguments..., out);
    return out;
  }

  Buffer project(Point x, ConstSpan array) const { return result(&Manifold::project, x, array); }

  PointBuffer moved(Move move, Point from, ConstSpan v, double t) const {
    PointBuffer y(m_);
    if ((m_.*move)(from, v, t, y.writable())) return y;
    throw Broken{text(move == &Manifold::exp ? "exp" : "retract",
                      " should have an answer for a short step, but has none at length ", std::abs(t))};
  }

  Buffer velocity(Move move, double t, double h) const {
    return mix(0.5 / h, moved(move, x_, v_, t + h).values(), -0.5 / h, moved(move, x_, v_, t - h).values());
  }

  Buffer acceleration(Move move, double h) const {
    const Buffer sum = mix(1, moved(move, x_, v_, h).values(), 1, moved(move, x_, v_, -h).values());
    return mix(1 / (h * h), sum, -2 / (h * h), x_.values);
  }

  void check_point() {
    if (m_.has(kNearestPoint)) {
      expect(m_.infeasibility(x_.values), kExact, "nearest_point should leave a point of the manifold where it is");
    }
    if (!m_.has(kOrthonormalColumns)) return;
    const auto [n, p, is_complex] = m_.shape();
    expect(is_complex ? orthonormality_error<Complex>(as_const_matrix<Complex>(x_.values, n, p))
                      : orthonormality_error<double>(as_const_matrix(x_.values, n, p)),
           kExact, "a point should have orthonormal columns, as the manifold declares");
  }

  void check_projection() {
    const Buffer b = gaussian();
    const Buffer pa = project(x_, a_);
    const Buffer pb = project(x_, b);
    const double size = norm(a_) + norm(pa);
    expect(distance(project(x_, mix(2, a_, -3, b)), mix(2, pa, -3, pb)) / size, kExact, "project should be linear");
    expect(distance(project(x_, pa), pa) / size, kExact, "project should leave a tangent as it is");
    if (m_.has(kEuclideanMetric)) {
      expect(relative(dot(pa, b) - dot(a_, pb), size), kExact, "project should be orthogonal");
    }
    if (m_.has(kUniquePoints) || m_.has(kEuclideanMetric))
      g_ = Buffer(m_.has(kUniquePoints) ? ConstSpan(a_) : ConstSpan(pa));
    if (m_.size() <= kLargestTraced && m_.ranks() == nullptr) check_rank();
  }

  void check_rank() {
    Buffer transposed(m_.size());
    double trace = 0;
    for (Index i = 0; i < m_.size(); ++i) {
      Buffer unit(m_.size());
      unit[i] = 1;
      const Buffer column = project(x_, unit);
      trace += column[i];
      transposed[i] = dot(column, a_);
    }
    if (g_.empty()) g_ = std::move(transposed);
    if (std::abs(trace - static_cast<double>(m_.dimension())) < 0.5) return;
    throw Broken{
        text("project should have the rank of the dimension, ", m_.dimension(), ", but has rank ", std::round(trace))};
  }

  void check_metric() {
    for (Buffer* tangent : {&u_, &v_}) {
      *tangent = project(x_, project(x_, gaussian()));
      const double square = m_.inner(x_, *tangent, *tangent);
      if (!(square > 0)) throw Broken{text("inner should be positive on a projected array, but is ", square)};
      scale(1 / std::sqrt(square), *tangent, *tangent);
    }
    const double product = m_.inner(x_, u_, v_);
    expect(std::abs(product - m_.inner(x_, v_, u_)), kExact, "inner should be symmetric");
    expect(std::abs(m_.inner(x_, mix(2, u_, -3, v_), v_) - (2 * product - 3)), kExact, "inner should be bilinear");
    if (g_.empty()) return;
    const Buffer gradient = result(&Manifold::gradient, x_, g_);
    const double size = m_.norm(x_, gradient) + std::abs(dot(g_, v_));
    expect(relative(m_.inner(x_, gradient, v_) - dot(g_, v_), size), kExact,
           "gradient should have inner(gradient(g), v) = g.v");
    if (m_.has(kUniquePoints))
      expect(mismatch(project(x_, gradient), gradient), kExact, "gradient should give a tangent");
  }

  // Long enough to show curvature, but well inside an open set and short of any cut point.
  void choose_step() {
    const double length = norm(x_.values);
    step_ = 0.1 * std::min(length > 0 ? length / norm(v_) : 1, std::max(m_.length_scale(x_), 1.0));
    PointBuffer y(m_);
    const auto is_gentle = [&](double t) {
      return m_.retract(x_, v_, t, y.writable()) && (!m_.has(kExp) || m_.exp(x_, v_, t, y.writable())) &&
             distance(y.values(), mix(1, x_.values, t, v_)) < 0.5 * std::abs(t) * norm(v_);
    };
    for (int halvings = 0; halvings < 10 && !(is_gentle(4 * step_) && is_gentle(-4 * step_)); ++halvings) step_ /= 2;
  }

  void check_curve(Move move, std::string_view name) {
    const double size = norm(x_.values) + step_ * norm(v_);
    expect(distance(moved(move, x_, v_, 0).values(), x_.values) / size, kExact,
           text(name, " should stay at x for a zero step"));
    if (m_.has(kNearestPoint)) {
      expect(m_.infeasibility(moved(move, x_, v_, step_).values()), kExact,
             text(name, " should give a point of the manifold"));
    }
    const auto horizontal = [&](Point at, Buffer w) { return m_.has(kUniquePoints) ? std::move(w) : project(at, w); };
    expect_in_the_limit([&](double h) { return mismatch(horizontal(x_, velocity(move, 0, h)), v_); },
                        text(name, " should leave x with the velocity v that project gave"));
    if (!m_.has(kUniquePoints)) return;
    const PointBuffer y = moved(move, x_, v_, step_);
    expect_in_the_limit(
        [&](double h) {
          const Buffer w = velocity(move, step_, h);
          return mismatch(project(y, w), w);
        },
        text(name, " should keep to the manifold, moving along the tangents of project"));
  }

  void check_transport() {
    const PointBuffer y = moved(&Manifold::retract, x_, v_, step_);
    const auto carry = [&](Point to, ConstSpan w) { return result(&Manifold::transport, x_, to, w); };
    const Buffer carried = carry(y, u_);
    expect(mismatch(project(y, carried), carried), kExact, "transport should give a tangent at y");
    expect(distance(carry(y, mix(2, u_, -3, v_)), mix(2, carried, -3, carry(y, v_))) / (norm(u_) + norm(v_)), kExact,
           "transport should be linear");
    expect(mismatch(carry(x_, u_), u_), kExact, "transport should change nothing from x to x");
  }

  void check_exp() {
    check_curve(&Manifold::exp, "exp");
    const PointBuffer y = moved(&Manifold::exp, x_, v_, step_);
    expect_in_the_limit(
        [&](double h) { return std::abs(m_.norm(y, project(y, velocity(&Manifold::exp, step_, h))) - 1); },
        "exp should follow a geodesic, at constant speed");
    if (!m_.has(kEmbedded)) return;
    expect_in_the_limit([&](double h) { return step_ * norm(project(x_, acceleration(&Manifold::exp, h))); },
                        "exp should follow a geodesic, with no acceleration along the manifold");
  }

  void check_second_order() {
    if (!m_.has(kUniquePoints) || !(m_.has(kExp) || m_.has(kEuclideanMetric))) return;
    expect_in_the_limit(
        [&](double h) {
          Buffer excess = acceleration(&Manifold::retract, h);
          if (m_.has(kExp)) subtract(excess, acceleration(&Manifold::exp, h), excess);
          return step_ * m_.norm(x_, project(x_, excess));
        },
        "retract should agree with a geodesic to second order, as the manifold declares");
  }

  // The cost is g·x, whose Euclidean Hessian is zero. On a quotient that is no cost, and g must be zero instead.
  void check_hessian() {
    const Buffer zero(m_.size());
    const auto hessian = [&](ConstSpan g, ConstSpan h, ConstSpan w) { return result(&Manifold::hessian, x_, g, h, w); };
    const Buffer flat = hessian(zero, g_, v_);
    expect(relative(m_.inner(x_, flat, u_) - dot(g_, u_), m_.norm(x_, flat) + std::abs(dot(g_, u_))), kExact,
           "hessian should convert h as gradient does where g is zero");
    if (!m_.has(kUniquePoints)) return;
    const Buffer hu = hessian(g_, zero, u_);
    const Buffer hv = hessian(g_, zero, v_);
    const Buffer gradient = result(&Manifold::gradient, x_, g_);
    const double size = m_.norm(x_, hu) + m_.norm(x_, hv) + 1e-2 * m_.norm(x_, gradient) / step_;
    expect(relative(m_.norm(x_, mix(1, project(x_, hv), -1, hv)), size), kExact, "hessian should give a tangent");
    expect(relative(m_.inner(x_, u_, hv) - m_.inner(x_, v_, hu), size), kApproximate, "hessian should be symmetric");
    // Under the Euclidean metric any curve serves, once the gradient's share of its acceleration is taken out.
    const bool is_geodesic = m_.has(kExp) || m_.has(kSecondOrderRetraction);
    if (!is_geodesic && !m_.has(kEuclideanMetric)) return;
    const Buffer weights = mix(1, g_, is_geodesic ? 0 : -1, gradient);
    const Move move = m_.has(kExp) ? &Manifold::exp : &Manifold::retract;
    expect_in_the_limit(
        [&](double h) { return relative(dot(weights, acceleration(move, h)) - m_.inner(x_, v_, hv), size); },
        "hessian should give the second derivative of a cost along a geodesic");
  }

  void check_log() {
    const auto log_error = [&](double h) {
      return m_.norm(x_, mix(1 / h, result(&Manifold::log, x_, moved(&Manifold::retract, x_, v_, h)), -1, v_));
    };
    expect_in_the_limit([&](double h) { return log_error(h / 10); }, "log should invert a short retraction");
    // The step may have passed a cut point, so log need not give it back; but it must lead to the same point.
    const PointBuffer y = moved(&Manifold::retract, x_, v_, step_);
    if (m_.has(kExp)) {
      const PointBuffer end = moved(&Manifold::exp, x_, result(&Manifold::log, x_, y), 1);
      expect(m_.norm(y, result(&Manifold::log, y, end)) / step_, 10 * kExact, "log should invert exp");
    }
    const double length = m_.norm(x_, result(&Manifold::log, x_, y));
    expect(relative(m_.distance(x_, y) - length, length), kExact, "distance should be the norm of log");
    expect(relative(m_.distance(y, x_) - length, length), kExact, "distance should be symmetric");
  }

  void check_inverse_retraction() {
    const PointBuffer y = moved(&Manifold::retract, x_, v_, step_);
    const Buffer back = result(&Manifold::inverse_retract, x_, y);
    // Near a cut point of a quotient, a shorter tangent may lead to another array for the same point.
    const Buffer rest = m_.has(kUniquePoints)
                            ? mix(1, back, -step_, v_)
                            : result(&Manifold::inverse_retract, y, moved(&Manifold::retract, x_, back, 1));
    expect(m_.norm(m_.has(kUniquePoints) ? x_ : y, rest) / step_, kExact, "inverse_retract should invert retract");
  }

  void check_differentiated_retraction() {
    const Buffer step = mix(step_, v_, 0, v_);
    const Buffer derivative = result(&Manifold::retraction_derivative, x_, step, u_);
    const auto beside = [&](double h) { return moved(&Manifold::retract, x_, mix(1, step, h, u_), 1); };
    expect_in_the_limit(
        [&](double h) { return mismatch(mix(0.5 / h, beside(h).values(), -0.5 / h, beside(-h).values()), derivative); },
        "retraction_derivative should match differences of retract");
    const Buffer pulled_back = result(&Manifold::retraction_derivative_adjoint, x_, step, a_);
    expect(relative(dot(pulled_back, u_) - dot(a_, derivative), norm(a_) * norm(u_)), kExact,
           "retraction_derivative_adjoint should be the adjoint of retraction_derivative");
    expect(mismatch(project(x_, pulled_back), pulled_back), kExact,
           "retraction_derivative_adjoint should give a tangent");
  }

  const Manifold& m_;
  Point x_;
  Random random_;
  Buffer a_;
  // A Euclidean gradient, which on a quotient must vanish on what the projection removes. Empty if none is known.
  Buffer g_;
  Buffer u_;
  Buffer v_;
  double step_ = 0;
  int count_ = 0;
};

}  // namespace

ManifoldCheck check_manifold(const Manifold& manifold, ConstSpan x, std::uint64_t seed) {
  require_memory("a check", 16 * static_cast<double>(manifold.size() + manifold.cache_size()));
  PointBuffer point(manifold);
  if (x.data() != nullptr) import_point(manifold, "x", x, point.writable());
  std::string fault;
  try {
    Random random(seed);
    if (x.data() == nullptr) manifold.random_point(random, point.writable());
    const int count = Checker(manifold, point, seed).run();
    return {true, text(manifold.name(), " looks right: ", count, " invariants hold")};
  } catch (const Broken& broken) {
    fault = broken.verdict;
  } catch (const Error& error) {
    if (error.status() != Status::kNumericalFailure) throw;
    fault = error.what();
  }
  return {false, text(manifold.name(), " looks wrong: ", fault)};
}

}  // namespace rmopt
