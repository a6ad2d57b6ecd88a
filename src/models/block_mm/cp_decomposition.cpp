// Li et al., section 5.4. Each factor's proximal subproblem (42) is a least-squares problem with a closed form.
#include <algorithm>
#include <cmath>

#include "linalg/dense.hpp"
#include "linalg/factorisations/factor.hpp"
#include "linalg/factorisations/low_rank.hpp"
#include "linalg/vector.hpp"
#include "manifolds/composite/product.hpp"
#include "manifolds/flat/euclidean.hpp"
#include "manifolds/low_rank/fixed_rank_dense.hpp"
#include "manifolds/orthogonal/stiefel.hpp"
#include "models/block_mm/blocks.hpp"
#include "models/block_mm/cp_contractions.hpp"
#include "solvers/methods/block_mm/plan.hpp"
#include "support/arguments.hpp"

namespace rmopt {
namespace {

// A proximal term of this relative weight keeps a singular normal matrix solvable, and moves no stationary point.
constexpr double kLeastDamping = 1e-12;

struct Decomposition {
  CpTensor tensor;
  std::vector<Index> kinds;
  ManifoldPtr manifold;
};

class CpModel final : public BlockModel {
 public:
  explicit CpModel(std::shared_ptr<const Decomposition> cp)
      : cp_(std::move(cp)),
        storage_(Buffer::uninitialised(CpContractions::storage_size(cp_->tensor))),
        contractions_(cp_->tensor, storage_) {}

  bool solves(Index mode, Surrogate surrogate, bool /*has_weight*/) const override {
    if (surrogate == Surrogate::kRiemannianProximal) return cp_->kinds[mode] == kEuclideanFactor;
    return surrogate != Surrogate::kProxLinear && surrogate != Surrogate::kLinear;
  }

  bool update(Index mode, Surrogate /*surrogate*/, double lambda, Point x, MutablePoint out) override {
    const Block block = cp_->manifold->block(mode);
    const auto factor = as_const_matrix(block.of_const(x.values), cp_->tensor.sizes[mode], cp_->tensor.rank);
    contractions_.move_to(x.values);
    Scratch scratch;
    const auto target = scratch.matrix(factor.rows, factor.cols);
    if (cp_->kinds[mode] == kStiefelFactor) {
      // On orthonormal columns the quadratic part is constant.
      combine(1, flat(contractions_.correlation(mode)), 0.5 * lambda, flat(factor), flat(target));
      if (norm(flat(target)) == 0) return false;
    } else if (!fit(mode, lambda, factor, target)) {
      return false;
    }
    return block.manifold->nearest(flat(target), out);
  }

  bool has_objectives() const override { return true; }

  void evaluate(Point x, double& cost, Span gradient) override {
    contractions_.move_to(x.values);
    cost = contractions_.evaluate(gradient);
  }

  void evaluate_block(Index mode, Point x, double& cost, Span gradient) override {
    contractions_.move_to(x.values);
    cost = contractions_.mode_gradient(mode, gradient);
  }

 private:
  // With RᵀR = G + λ/2, the subproblem is |(U − V) Rᵀ|², where V is the free minimiser. Solving for the change from
  // the last value, and not for V, keeps the digits that the normal equations would lose.
  bool fit(Index mode, double lambda, MatrixView<const double> factor, MatrixView<double> out) {
    Scratch scratch;
    const auto r = scratch.matrix(factor.cols, factor.cols);
    contractions_.normal_matrix(mode, r);
    assign(contractions_.correlation(mode), out);
    multiply(factor, r, out, -1, 1);
    for (Index j = 0; j < r.cols; ++j) {
      r(j, j) += 0.5 * lambda + kLeastDamping * r(j, j);
      if (r(j, j) == 0) r(j, j) = 1;
    }
    if (!cholesky(r)) return false;
    solve_upper(Side::kRight, r, out);
    if (cp_->kinds[mode] != kEuclideanFactor) {
      multiply(factor, adjoint(r), out, 1, 1);
      if (!truncate(out, cp_->kinds[mode])) return false;
    }
    solve_upper(Side::kRight, adjoint(r), out);
    if (cp_->kinds[mode] == kEuclideanFactor) accumulate(factor, out);
    return true;
  }

  static bool truncate(MatrixView<double> a, Index rank) {
    Scratch scratch;
    const auto u = scratch.matrix(a.rows, rank);
    const auto v = scratch.matrix(a.cols, rank);
    const Span values = scratch.vector(rank);
    if (!truncated_svd(a, {u, values, v})) return false;
    scale_columns(u, values);
    multiply(u, adjoint(v), a);
    return true;
  }

  std::shared_ptr<const Decomposition> cp_;
  Buffer storage_;
  CpContractions contractions_;
};

// From plain random factors, several terms often chase the largest component and settle in a local minimum. A few
// sweeps that keep the columns orthogonal part them first (Sharan and Valiant's orthogonalised ALS).
void part_terms(const Decomposition& cp, Span x) {
  constexpr int kSweeps = 2;
  Scratch scratch;
  CpContractions contractions(cp.tensor, scratch.vector(CpContractions::storage_size(cp.tensor)));
  for (int sweep = 0; sweep < kSweeps; ++sweep) {
    for (Index mode = 0; mode < cp.tensor.order(); ++mode) {
      if (cp.tensor.sizes[mode] < cp.tensor.rank) continue;
      const auto factor = as_matrix(cp.manifold->block(mode).of(x), cp.tensor.sizes[mode], cp.tensor.rank);
      contractions.move_to(x);
      assign(contractions.correlation(mode), factor);
      if (!householder_qr(factor)) set_identity(factor);
    }
  }
}

// The free factors share the size that makes a sum of orthogonal terms as large as the tensor.
void start_factors(const Decomposition& cp, Random& random, MutablePoint x) {
  const auto rank = static_cast<double>(cp.tensor.rank);
  const auto free_count = cp.tensor.order() - std::count(cp.kinds.begin(), cp.kinds.end(), kStiefelFactor);
  const double term_square = cp.tensor.square_sum > 0 ? cp.tensor.square_sum / rank : 1;
  const double column_norm = std::pow(term_square, 0.5 / static_cast<double>(std::max<Index>(free_count, 1)));
  Scratch scratch;
  const Span factors = scratch.vector(x.values.size());
  random.fill_normal(factors);
  part_terms(cp, factors);
  for (Index mode = 0; mode < cp.tensor.order(); ++mode) {
    const Block block = cp.manifold->block(mode);
    const Span array = block.of(factors);
    if (cp.kinds[mode] != kStiefelFactor) scale(column_norm * std::sqrt(rank) / norm(array), array, array);
    if (!block.manifold->nearest(array, block.of(x))) block.manifold->random_point(random, block.of(x));
  }
}

ManifoldPtr factor_manifold(Index mode, Index size, Index rank, Index kind) {
  if (kind == kEuclideanFactor) return std::make_shared<Euclidean<double>>(size, rank);
  if (kind == kStiefelFactor) {
    require(rank <= size, "rank is ", rank, " and sizes[", mode, "] is ", size,
            "; a Stiefel factor needs at least as many rows as columns");
    return std::make_shared<Stiefel<double>>(size, rank);
  }
  require(kind > 0 && kind <= std::min(size, rank), "factors[", mode, "] is ", kind,
          "; it must be RMOPT_FACTOR_EUCLIDEAN, RMOPT_FACTOR_STIEFEL or a rank from 1 to ", std::min(size, rank));
  return std::make_shared<FixedRankDense>(size, rank, kind);
}

}  // namespace

Index tensor_size(BasicSpan<const Index> sizes) {
  require(sizes.size() <= kMaxOrder, "order is ", sizes.size(), "; it must be at most ", kMaxOrder);
  Index size = 1;
  for (Index mode = 0; mode < sizes.size(); ++mode) {
    size = checked_product("the unfolded tensor", size, positive_size(text("sizes[", mode, "]"), sizes[mode]));
  }
  return size;
}

Problem cp_decomposition(ConstSpan tensor, BasicSpan<const Index> sizes, Index rank, BasicSpan<const Index> factors) {
  const Index most = tensor.size() / *std::max_element(sizes.begin(), sizes.end());
  require(positive_size("rank", rank) <= most, "rank is ", rank, "; no tensor of these sizes has a rank above ", most);
  std::vector<Index> kinds(factors.begin(), factors.end());
  kinds.resize(sizes.size(), kEuclideanFactor);
  std::vector<ManifoldPtr> manifolds;
  for (Index mode = 0; mode < sizes.size(); ++mode) {
    manifolds.push_back(factor_manifold(mode, sizes[mode], rank, kinds[mode]));
  }

  Problem problem(std::make_shared<Product>(manifolds));
  const auto cp = std::make_shared<const Decomposition>(
      Decomposition{CpTensor(tensor, sizes, rank), std::move(kinds), problem.manifold});
  problem.scratch_size = CpContractions::storage_size(cp->tensor) + CpContractions::scratch_size(cp->tensor);
  problem.objective = [cp](Point x, double& cost, Span gradient) {
    Scratch scratch;
    CpContractions contractions(cp->tensor, scratch.vector(CpContractions::storage_size(cp->tensor)));
    contractions.move_to(x.values);
    cost = contractions.evaluate(gradient);
    return true;
  };
  problem.start = [cp](Random& random, MutablePoint x) { start_factors(*cp, random, x); };
  make_block_model(problem, [cp] { return std::make_unique<CpModel>(cp); });
  return problem;
}

}  // namespace rmopt
