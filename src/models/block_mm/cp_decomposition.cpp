// Li et al., section 5.4. Each factor's proximal subproblem (42) is a least-squares problem with a closed form.
#include <algorithm>
#include <cmath>

#include "linalg/dense.hpp"
#include "linalg/factorisations/factor.hpp"
#include "linalg/vector.hpp"
#include "manifolds/composite/product.hpp"
#include "manifolds/flat/euclidean.hpp"
#include "manifolds/low_rank/fixed_rank_dense.hpp"
#include "manifolds/orthogonal/stiefel.hpp"
#include "models/block_mm/blocks.hpp"
#include "models/block_mm/cp_masked.hpp"
#include "models/block_mm/cp_updates.hpp"
#include "parts/constraints/constraint_sets.hpp"
#include "solvers/methods/block_mm/plan.hpp"
#include "support/arguments.hpp"

namespace rmopt {
namespace {

// Sweeps only report the cost, and ten digits will do. A line search compares costs, and needs nearly all of them.
constexpr double kLeastShareForSweeps = 1e-6;
constexpr double kLeastShareForSearches = 0.1;

struct Decomposition {
  bool has_mask() const { return !tensor.mask.empty(); }
  Index count(Index kind) const { return std::count(kinds.begin(), kinds.end(), kind); }

  CpTensor tensor;
  std::vector<Index> kinds;
  ManifoldPtr manifold;
};

class CpModel final : public BlockModel {
 public:
  explicit CpModel(std::shared_ptr<const Decomposition> cp)
      : cp_(std::move(cp)),
        storage_(Buffer::uninitialised(CpContractions::storage_size(cp_->tensor))),
        contractions_(cp_->tensor, cp_->tensor.entries, storage_) {}

  bool solves(Index mode, Surrogate surrogate, bool /*has_weight*/) const override {
    const Index kind = cp_->kinds[mode];
    // HALS does not finish a subproblem, and a mask leaves closed forms only where the rows are independent.
    if (kind == kNonnegativeFactor) return surrogate == Surrogate::kAuto;
    if (kind != kEuclideanFactor && (cp_->has_mask() || surrogate == Surrogate::kRiemannianProximal)) return false;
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
    } else if (!fit(mode, lambda, x.values, factor, target)) {
      return false;
    }
    return block.manifold->nearest(flat(target), out);
  }

  bool has_objectives() const override { return !cp_->has_mask(); }

  void evaluate(Point x, double& cost, Span gradient) override {
    contractions_.move_to(x.values);
    cost = contractions_.evaluate(gradient, kLeastShareForSweeps);
  }

  void evaluate_block(Index mode, Point x, double& cost, Span gradient) override {
    contractions_.move_to(x.values);
    cost = contractions_.mode_gradient(mode, gradient);
  }

 private:
  // The rows that share a normal matrix are fitted together: all of them, or with a mask, each by itself.
  bool fit(Index mode, double lambda, ConstSpan x, MatrixView<const double> factor, MatrixView<double> out) {
    const Index rank = factor.cols;
    const Index rows = cp_->has_mask() ? 1 : factor.rows;
    Scratch scratch;
    const auto normals = scratch.matrix(rank, rank * (factor.rows / rows));
    cp_->has_mask() ? masked_normal_matrices(cp_->tensor, x, mode, normals)
                    : contractions_.normal_matrix(mode, normals);
    const auto correlation = contractions_.correlation(mode);
    for (Index first = 0; first < factor.rows; first += rows) {
      const FactorSubproblem subproblem{normals.columns(first * rank, rank), correlation.block(first, 0, rows, rank),
                                        factor.block(first, 0, rows, rank), lambda};
      if (cp_->kinds[mode] == kNonnegativeFactor) {
        subproblem.lower_nonnegative(out.block(first, 0, rows, rank));
      } else if (!subproblem.solve(cp_->kinds[mode], out.block(first, 0, rows, rank))) {
        return false;
      }
    }
    return true;
  }

  std::shared_ptr<const Decomposition> cp_;
  Buffer storage_;
  CpContractions contractions_;
};

double evaluate_cp(const Decomposition& cp, ConstSpan x, Span gradient) {
  if (cp.has_mask()) return masked_cost(cp.tensor, x, gradient);
  Scratch scratch;
  CpContractions contractions(cp.tensor, cp.tensor.entries, scratch.vector(CpContractions::storage_size(cp.tensor)));
  contractions.move_to(x);
  return contractions.evaluate(gradient, kLeastShareForSearches);
}

// The inverse of the Hessian's diagonal blocks, which are twice the normal matrices. It leaves a quasi-Newton method
// only the coupling of the factors to learn.
bool precondition_cp(const Decomposition& cp, Point x, ConstSpan tangent, Span result) {
  // Terms that are nearly parallel make a normal matrix singular, and would get steps that no search could shorten.
  constexpr double kDamping = 1e-8;
  Scratch scratch;
  const auto r = scratch.matrix(cp.tensor.rank, cp.tensor.rank);
  const Span solved = scratch.vector(tangent.size());
  CpContractions contractions(cp.tensor, cp.tensor.entries, scratch.vector(CpContractions::storage_size(cp.tensor)));
  contractions.move_to(x.values);
  scale(0.5, tangent, solved);
  for (Index mode = 0; mode < cp.tensor.order(); ++mode) {
    contractions.normal_matrix(mode, r);
    if (!factorise_normal_matrix(r, 0, kDamping)) return false;
    solve_upper(Side::kRight, r, cp.tensor.factor(solved, mode));
    solve_upper(Side::kRight, adjoint(r), cp.tensor.factor(solved, mode));
  }
  cp.manifold->project(x, solved, result);
  return true;
}

// From plain random factors, several terms often chase the largest component and settle in a local minimum. A few
// sweeps that keep the columns orthogonal part them first (Sharan and Valiant's orthogonalised ALS).
void part_terms(const Decomposition& cp, Span x) {
  constexpr int kSweeps = 2;
  Scratch scratch;
  CpContractions contractions(cp.tensor, cp.tensor.entries, scratch.vector(CpContractions::storage_size(cp.tensor)));
  for (int sweep = 0; sweep < kSweeps; ++sweep) {
    for (Index mode = 0; mode < cp.tensor.order(); ++mode) {
      if (cp.tensor.sizes[mode] < cp.tensor.rank) continue;
      const auto factor = cp.tensor.factor(x, mode);
      contractions.move_to(x);
      assign(contractions.correlation(mode), factor);
      if (!householder_qr(factor)) set_identity(factor);
    }
  }
}

// The free factors share the size that makes a sum of orthogonal terms as large as the tensor.
void start_factors(const Decomposition& cp, Random& random, MutablePoint x) {
  const auto rank = static_cast<double>(cp.tensor.rank);
  const auto free_count = cp.tensor.order() - cp.count(kStiefelFactor);
  const double term_square = cp.tensor.square_sum > 0 ? cp.tensor.square_sum / rank : 1;
  const double column_norm = std::pow(term_square, 0.5 / static_cast<double>(std::max<Index>(free_count, 1)));
  Scratch scratch;
  const Span factors = scratch.vector(x.values.size());
  random.fill_normal(factors);
  part_terms(cp, factors);
  for (Index mode = 0; mode < cp.tensor.order(); ++mode) {
    const Block block = cp.manifold->block(mode);
    const Span array = block.of(factors);
    if (cp.kinds[mode] == kNonnegativeFactor) {
      for (double& entry : array) entry = std::abs(entry);
    }
    if (cp.kinds[mode] != kStiefelFactor) scale(column_norm * std::sqrt(rank) / norm(array), array, array);
    if (!block.manifold->nearest(array, block.of(x))) block.manifold->random_point(random, block.of(x));
  }
}

ManifoldPtr factor_manifold(Index mode, Index size, Index rank, Index kind) {
  if (kind == kEuclideanFactor || kind == kNonnegativeFactor) return std::make_shared<Euclidean<double>>(size, rank);
  if (kind == kStiefelFactor) {
    require(rank <= size, "rank is ", rank, " and sizes[", mode, "] is ", size,
            "; a Stiefel factor needs at least as many rows as columns");
    return std::make_shared<Stiefel<double>>(size, rank);
  }
  require(kind > 0 && kind <= std::min(size, rank), "factors[", mode, "] is ", kind,
          "; it must be RMOPT_FACTOR_EUCLIDEAN, RMOPT_FACTOR_STIEFEL, RMOPT_FACTOR_NONNEGATIVE or a rank from 1 to ",
          std::min(size, rank));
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

Problem cp_decomposition(ConstSpan tensor, ConstSpan mask, BasicSpan<const Index> sizes, Index rank,
                         BasicSpan<const Index> factors) {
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
      Decomposition{CpTensor(tensor, mask, sizes, rank), std::move(kinds), problem.manifold});
  problem.scratch_size = CpContractions::storage_size(cp->tensor) + CpContractions::scratch_size(cp->tensor);
  if (cp->has_mask()) {
    checked_product("the normal matrices", *std::max_element(sizes.begin(), sizes.end()), rank * rank);
    require_memory("the normal matrices", static_cast<double>(masked_scratch_size(cp->tensor)));
    problem.scratch_size += masked_scratch_size(cp->tensor);
  }
  for (Index mode = 0; mode < sizes.size(); ++mode) {
    if (cp->kinds[mode] != kNonnegativeFactor) continue;
    problem.set_constraint(mode, box_constraint(std::array{0.0}, std::array{kInfinity}));
  }
  problem.objective = [cp](Point x, double& cost, Span gradient) {
    cost = evaluate_cp(*cp, x.values, gradient);
    return true;
  };
  problem.preconditioner = [cp](Point x, ConstSpan tangent, Span result) {
    return precondition_cp(*cp, x, tangent, result);
  };
  problem.start = [cp](Random& random, MutablePoint x) { start_factors(*cp, random, x); };
  make_block_model(problem, [cp] { return std::make_unique<CpModel>(cp); });
  problem.preferred_algorithm = "block_lbfgs";
  return problem;
}

}  // namespace rmopt
