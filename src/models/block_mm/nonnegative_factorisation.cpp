#include "models/block_mm/nonnegative_factorisation.hpp"

#include <algorithm>
#include <array>
#include <cmath>

#include "linalg/dense.hpp"
#include "linalg/factorisations/partial_svd.hpp"
#include "linalg/tall.hpp"
#include "linalg/thin_product.hpp"
#include "linalg/vector.hpp"
#include "manifolds/composite/product.hpp"
#include "manifolds/flat/euclidean.hpp"
#include "models/block_mm/cp_updates.hpp"
#include "models/data_check.hpp"
#include "parts/constraints/constraint_sets.hpp"
#include "solvers/methods/block_mm/plan.hpp"
#include "support/arguments.hpp"

namespace rmopt {
namespace {

// The data A, fitted as U₀ U₁ᵀ. Side 0 is W, and side 1 is the transpose of H.
struct NmfData {
  MatrixView<const double> matrix() const { return as_const_matrix(values, sizes[0], sizes[1]); }

  void read_side(Index side, ConstSpan x, MatrixView<double> out) const {
    if (side == 0) return copy(x.part(0, sizes[0] * rank), flat(out));
    assign(adjoint(as_const_matrix(x.part(sizes[0] * rank, sizes[1] * rank), rank, sizes[1])), out);
  }

  void write_block(Index side, MatrixView<const double> factor, Span block) const {
    side == 0 ? copy(flat(factor), block) : assign(adjoint(factor), as_matrix(block, rank, sizes[1]));
  }

  Buffer values;
  std::array<Index, 2> sizes;
  Index rank;
  double square;
};

// With the other side V fixed, the cost is ½ tr(U VᵀV Uᵀ) − (A V)·U + ½‖A‖².
struct NmfSide {
  void multiply(const NmfData& data, Index side, MatrixView<const double> other) const {
    gram(other, normal);
    multiply_by_thin({data.matrix(), side == 1}, other, correlation);
  }

  MatrixView<double> factor;
  MatrixView<double> normal;
  MatrixView<double> correlation;
};

using NmfSides = std::array<NmfSide, 2>;

Index room_for_sides(const NmfData& data) { return 2 * data.rank * (data.sizes[0] + data.sizes[1] + data.rank); }

NmfSides sides_in(Span room, const NmfData& data) {
  Index used = 0;
  const auto take = [&](Index rows) {
    return as_matrix(room.part(std::exchange(used, used + rows * data.rank), rows * data.rank), rows, data.rank);
  };
  NmfSides sides;
  for (const Index side : {0, 1}) sides[side] = {take(data.sizes[side]), take(data.rank), take(data.sizes[side])};
  return sides;
}

double cost_of_sides(const NmfData& data, const NmfSides& sides, Span gradient) {
  // The expanded square cancels, and below this share of ‖A‖² has lost too many digits.
  constexpr double kCloseFit = 1e-2;
  for (Index side = 0; side < 2 && !gradient.empty(); ++side) {
    Scratch scratch;
    const auto slope = scratch.matrix(data.sizes[side], data.rank);
    tall_product(sides[side].factor, sides[side].normal, slope);
    subtract(flat(slope), flat(sides[side].correlation), flat(slope));
    data.write_block(side, slope, gradient.part(side * data.sizes[0] * data.rank, data.sizes[side] * data.rank));
  }
  const double square = data.square - 2 * dot(flat(sides[1].factor), flat(sides[1].correlation)) +
                        dot(flat(sides[0].normal), flat(sides[1].normal));
  return 0.5 *
         (square > kCloseFit * data.square ? square : squared_misfit(data.matrix(), sides[0].factor, sides[1].factor));
}

// The products that a sweep takes also give the cost and the gradient after it, so it keeps them.
class NmfModel final : public BlockModel {
 public:
  explicit NmfModel(std::shared_ptr<const NmfData> data)
      : data_(std::move(data)), room_(room_for_sides(*data_)), sides_(sides_in(room_, *data_)) {}

  // A few passes over the components lower the cost, and do not minimise any of the named surrogates.
  bool solves(Index /*block*/, Surrogate surrogate, bool /*has_weight*/) const override {
    return surrogate == Surrogate::kAuto;
  }

  bool update(Index block, Surrogate /*surrogate*/, double lambda, Point x, MutablePoint out) override {
    load(x);
    const NmfSide& side = multiplied(block);
    Scratch scratch;
    const auto lower = scratch.matrix(side.factor.rows, side.factor.cols);
    // That subproblem is of twice this cost.
    FactorSubproblem{side.normal, side.correlation, side.factor, 2 * lambda}.lower_nonnegative(lower);
    data_->write_block(block, lower, out.values);
    return std::isfinite(norm(out.values));
  }

  bool has_objectives() const override { return true; }

  void evaluate(Point x, double& cost, Span gradient) override {
    load(x);
    for (const Index side : {0, 1}) multiplied(side);
    cost = cost_of_sides(*data_, sides_, gradient);
  }

  void evaluate_block(Index block, Point x, double& cost, Span gradient) override {
    load(x);
    const NmfSide& side = multiplied(block);
    Scratch scratch;
    const auto slope = scratch.matrix(side.factor.rows, side.factor.cols);
    tall_product(side.factor, side.normal, slope);
    subtract(flat(slope), flat(side.correlation), flat(slope));
    cost = 0.5 * (dot(flat(slope), flat(side.factor)) - dot(flat(side.correlation), flat(side.factor)));
    data_->write_block(block, slope, gradient);
  }

 private:
  // The products start as those of zero factors, which they are.
  void load(Point x) {
    for (const Index side : {0, 1}) {
      Scratch scratch;
      const Span kept = flat(sides_[side].factor);
      const auto factor = scratch.matrix(data_->sizes[side], data_->rank);
      data_->read_side(side, x.values, factor);
      if (std::equal(kept.begin(), kept.end(), factor.data)) continue;
      copy(flat(factor), kept);
      is_stale_[1 - side] = true;
    }
  }

  const NmfSide& multiplied(Index side) {
    if (std::exchange(is_stale_[side], false)) sides_[side].multiply(*data_, side, sides_[1 - side].factor);
    return sides_[side];
  }

  std::shared_ptr<const NmfData> data_;
  Buffer room_;
  NmfSides sides_;
  std::array<bool, 2> is_stale_{};
};

double signed_part_norm(ConstSpan vector, double sign) {
  double square = 0;
  for (const double entry : vector) square += sign * entry > 0 ? entry * entry : 0;
  return std::sqrt(square);
}

// Boutsidis and Gallopoulos's NNDSVD: each singular pair gives the larger of its two nonnegative parts. The other
// entries get small random values, so that no component starts at zero, where it could stay.
void start_nonnegative(const NmfData& data, Random& random, MutablePoint x) {
  constexpr Index kSvdRounds = 6;
  constexpr double kFillShare = 0.01;  // Of a typical entry of a factor.
  Scratch scratch;
  const Index count = std::min({data.rank, data.sizes[0], data.sizes[1]});
  const ThinSvd svd{scratch.matrix(data.sizes[0], count), scratch.vector(count), scratch.matrix(data.sizes[1], count)};
  const bool has_svd = data.square > 0 && partial_svd(data.matrix(), {}, kSvdRounds, svd);
  const double typical = std::sqrt(std::sqrt(data.square / static_cast<double>(data.values.size())));
  for (const Index side : {0, 1}) {
    const auto own = side == 0 ? svd.left : svd.right;
    const auto other = side == 0 ? svd.right : svd.left;
    const auto factor = scratch.matrix(data.sizes[side], data.rank);
    for (double& entry : flat(factor)) entry = kFillShare * typical * random.uniform();
    for (Index k = 0; has_svd && k < count; ++k) {
      const auto size = [&](double sign) {
        return signed_part_norm(own.column(k), sign) * signed_part_norm(other.column(k), sign);
      };
      const double sign = size(1) >= size(-1) ? 1 : -1;
      if (size(sign) == 0) continue;
      const double weight = sign * std::sqrt(svd.values[k] * size(sign)) / signed_part_norm(own.column(k), sign);
      for (Index i = 0; i < factor.rows; ++i) factor(i, k) = std::max(factor(i, k), weight * own(i, k));
    }
    data.write_block(side, factor, x.values.part(side * data.sizes[0] * data.rank, factor.rows * data.rank));
  }
}

}  // namespace

Problem nonnegative_factorisation(MatrixView<const double> data, Index rank) {
  positive_size("rank", rank);
  checked_product("the normal matrix of that rank", rank, rank);
  Problem problem(std::make_shared<Product>(std::vector<ManifoldPtr>{
      std::make_shared<Euclidean<double>>(data.rows, rank), std::make_shared<Euclidean<double>>(rank, data.cols)}));
  const std::array sizes{data.rows, data.cols};
  const double square = checked_square_sum("data", flat(data), sizes);
  const auto fit = std::make_shared<const NmfData>(NmfData{Buffer(flat(data)), sizes, rank, square});
  require_memory("a factorisation of that rank", static_cast<double>(room_for_sides(*fit)));

  const double zero = 0;
  const ConstraintPtr nonnegative = box_constraint({&zero, 1}, {});
  for (const Index block : {0, 1}) problem.set_constraint(block, nonnegative);
  problem.scratch_size = 2 * padded(room_for_sides(*fit)) + misfit_scratch_size(data.cols, rank);
  problem.objective = [fit](Point x, double& cost, Span gradient) {
    Scratch scratch;
    const NmfSides sides = sides_in(scratch.vector(room_for_sides(*fit)), *fit);
    for (const Index side : {0, 1}) fit->read_side(side, x.values, sides[side].factor);
    for (const Index side : {0, 1}) sides[side].multiply(*fit, side, sides[1 - side].factor);
    cost = cost_of_sides(*fit, sides, gradient);
    return true;
  };
  problem.start = [fit](Random& random, MutablePoint x) { start_nonnegative(*fit, random, x); };
  make_block_model(problem, [fit] { return std::make_unique<NmfModel>(fit); });
  return problem;
}

}  // namespace rmopt
