#include "solvers/steps/newton/set_faces.hpp"

#include <algorithm>
#include <cmath>

#include "linalg/vector.hpp"
#include "parts/box.hpp"

namespace rmopt {

bool displacement(const Manifold& manifold, const Constraint& set, Point u, ConstSpan v, Span out) {
  // Added to the point, a tiny push against a bound would be lost.
  if (const Box* box = set.form().box) {
    for (Index i = 0; i < v.size(); ++i) {
      out[i] = v[i] - std::clamp(v[i], box->lower(i) - u.values[i], box->upper(i) - u.values[i]);
    }
    return true;
  }
  Scratch scratch;
  const MutablePoint y = scratch_point(scratch, manifold);
  if (!(manifold.has(kExp) ? manifold.exp(u, v, 1, y) : manifold.retract(u, v, 1, y))) return false;
  copy(y.values, out);
  if (!set.project(y)) return false;
  subtract(out, y.values, out);
  const SetForm form = set.form();
  // On a face of a simplex or an l1 ball the nonzero entries are all moved by one amount, which v gives with all its
  // digits.
  if (form.kind == SetForm::Kind::kSimplex || form.kind == SetForm::Kind::kL1Ball) {
    const double room = form.size - absolute_sum(u.values);
    double excess = room > kMembershipTolerance * form.size ? -room : 0;
    double count = 0;
    for (Index i = 0; i < v.size(); ++i) {
      const double sign = y.values[i] == 0 ? 0 : std::copysign(1.0, y.values[i]);
      excess += sign * v[i] + (sign * u.values[i] - std::abs(u.values[i]));
      count += std::abs(sign);
    }
    if (form.kind == SetForm::Kind::kL1Ball && count > 0 && !(excess > 0)) return fill(out, 0), true;
    for (Index i = 0; i < v.size(); ++i) {
      if (y.values[i] != 0) out[i] = (y.values[i] > 0 ? excess : -excess) / count;
    }
    return true;
  }
  if (manifold.has(kLog) && !manifold.has(kFlat) && norm(out) > 0) {
    manifold.log(u, y, out);
    subtract(v, out, out);
  }
  manifold.project(u, out, out);
  return true;
}

// A difference would blur the faces that the gradient barely presses against.
bool add_held_part_of_flat_face(const Manifold& manifold, const Constraint& set, Point u, ConstSpan argument,
                                ConstSpan pushed, ConstSpan v, Span out) {
  const SetForm::Kind kind = set.form().kind;
  if (kind == SetForm::Kind::kBox) {
    const Box& box = *set.form().box;
    for (Index i = 0; i < v.size(); ++i) out[i] += pushed[i] != 0 || box.lower(i) == box.upper(i) ? v[i] : 0;
    return true;
  }
  if (kind != SetForm::Kind::kSimplex && (kind != SetForm::Kind::kL1Ball || manifold.shape().is_complex)) return false;
  if (kind == SetForm::Kind::kL1Ball && norm(pushed) == 0) return true;
  Scratch scratch;
  const MutablePoint signs = scratch_point(scratch, manifold);
  combine(1, u.values, 1, argument, signs.values);
  if (!set.project(signs)) return false;
  for (double& entry : signs.values) entry = entry == 0 ? 0 : std::copysign(1.0, entry);
  const double share = dot(signs.values, v) / squared_norm(signs.values);
  for (Index i = 0; i < v.size(); ++i) out[i] += signs.values[i] == 0 ? v[i] : share * signs.values[i];
  return true;
}

}  // namespace rmopt
