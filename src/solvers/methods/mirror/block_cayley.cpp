#include <algorithm>
#include <atomic>
#include <vector>

#include "linalg/complex.hpp"
#include "linalg/runtime/parallel.hpp"
#include "solvers/methods/mirror/cayley.hpp"
#include "solvers/methods/mirror/cayley_transform.hpp"

namespace rmopt {
namespace {

// A random division of the rows into blocks whose sizes differ by one at most.
class Partition {
 public:
  Partition(Index rows, Index count) : rows_(rows), count_(count), places_(rows), next_place_(count) {}

  /// In the order that has the rows of each block together.
  Index first(Index block) const { return block * rows_ / count_; }
  Index size(Index block) const { return first(block + 1) - first(block); }
  Index place(Index row) const { return places_[row]; }

  /// Of two given rows being in one block.
  double chance_of_meeting() const {
    if (count_ == 1) return 1;
    double pairs = 0;
    for (Index k = 0; k < count_; ++k) pairs += static_cast<double>(size(k) * (size(k) - 1));
    return pairs / static_cast<double>(rows_ * (rows_ - 1));
  }

  // The rows of a block keep their order, so that gathering them streams through memory.
  void draw(Random random) {
    for (Index k = 0; k < count_; ++k) {
      next_place_[k] = first(k);
      std::fill_n(places_.begin() + first(k), size(k), k);
    }
    random.shuffle(places_);
    for (Index& entry : places_) entry = next_place_[entry]++;
  }

 private:
  Index rows_;
  Index count_;
  std::vector<Index> places_;
  std::vector<Index> next_place_;
};

// Jiang, Shi and Tan, Algorithm 2, with the signs of their equation (3).
template <class T>
class BlockCayleyCurve final : public MirrorCurve {
 public:
  BlockCayleyCurve(const Manifold& manifold, const RowBlocks& blocks)
      : MirrorCurve(manifold),
        rows_(manifold.shape().rows),
        cols_(manifold.shape().cols),
        seed_(Random(blocks.seed, kAlgorithmStream).bits()),
        partition_(rows_, blocks.count),
        factor_(blocks.is_unbiased ? 1 / partition_.chance_of_meeting() : 1),
        x_(manifold.size()),
        g_(manifold.size()),
        velocity_(manifold.size()),
        y_(manifold.size()),
        whole_(blocks.count > 1 ? cayley_curve(manifold) : nullptr) {
    transforms_.reserve(blocks.count);
    for (Index k = 0; k < blocks.count; ++k) work_ += transforms_.emplace_back(partition_.size(k), cols_).work();
  }

  void aim(const Origin& x, Index iteration, Span velocity) override {
    is_whole_ = false;
    partition_.draw(Random(seed_, iteration));
    gather(x.point.values, x_);
    gather(x.gradient, g_);
    const double unit = x.gradient_norm > 0 ? x.gradient_norm : 1;
    for_blocks([&](Index k) { transforms_[k].aim(block(x_, k), block(g_, k), unit, block(velocity_, k)); });
    scatter(velocity_, factor_, velocity);
    // The blocks also turn the basis within its span, which on a quotient is no movement.
    if (!manifold_.has(kUniquePoints)) manifold_.project(x.point, velocity, velocity);
  }

  // A sparse point and gradient can have all of their W between the blocks.
  bool aim_without_noise(const Origin& x, Span velocity) override {
    if (!whole_) return false;
    is_whole_ = true;
    whole_->aim(x, 0, velocity);
    return true;
  }

  bool reach(const Origin& x, double t, MutablePoint y) override {
    if (is_whole_) return whole_->reach(x, t, y);
    std::atomic<bool> reached = true;
    for_blocks([&](Index k) {
      if (!transforms_[k].reach(block(x_, k), block(g_, k), block(velocity_, k), factor_ * t, block(y_, k))) {
        reached = false;
      }
    });
    if (!reached) return false;
    scatter(y_, 1, y.values);
    return repair_drift(manifold_, y);
  }

 private:
  void for_blocks(FunctionRef<void(Index)> task) { parallel_for(std::ssize(transforms_), work_, task); }

  MatrixView<T> block(Buffer& gathered, Index k) const {
    return as_matrix<T>(gathered, rows_, cols_).block(partition_.first(k), 0, partition_.size(k), cols_);
  }

  // By columns and not by blocks, whose rows share cache lines.
  void gather(ConstSpan array, Span gathered) const {
    const auto from = as_const_matrix<T>(array, rows_, cols_);
    const auto to = as_matrix<T>(gathered, rows_, cols_);
    parallel_for(cols_, 2 * static_cast<double>(array.size()), [&](Index j) {
      for (Index i = 0; i < rows_; ++i) to(partition_.place(i), j) = from(i, j);
    });
  }

  void scatter(ConstSpan gathered, double factor, Span array) const {
    const auto from = as_const_matrix<T>(gathered, rows_, cols_);
    const auto to = as_matrix<T>(array, rows_, cols_);
    parallel_for(cols_, 2 * static_cast<double>(array.size()), [&](Index j) {
      for (Index i = 0; i < rows_; ++i) to(i, j) = factor * from(partition_.place(i), j);
    });
  }

  Index rows_;
  Index cols_;
  std::uint64_t seed_;
  Partition partition_;
  double factor_;
  std::vector<CayleyTransform<T>> transforms_;
  double work_ = 0;
  // With their rows in the partition's order.
  Buffer x_;
  Buffer g_;
  Buffer velocity_;
  Buffer y_;
  std::unique_ptr<MirrorCurve> whole_;
  bool is_whole_ = false;
};

}  // namespace

std::unique_ptr<MirrorCurve> block_cayley_curve(const Manifold& manifold, const RowBlocks& blocks) {
  if (manifold.shape().is_complex) return std::make_unique<BlockCayleyCurve<Complex>>(manifold, blocks);
  return std::make_unique<BlockCayleyCurve<double>>(manifold, blocks);
}

}  // namespace rmopt
