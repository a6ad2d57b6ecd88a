#include "solvers/steps/quasi_newton/free_memory.hpp"

#include <algorithm>
#include <cmath>
#include <cstring>

#include "linalg/runtime/workspace.hpp"
#include "linalg/vector.hpp"

namespace rmopt {
namespace {

// The move of an entry that is now held also changed the gradient of the free ones. A pair is set aside if such moves
// had more than this share in its curvature.
constexpr double kMostHeldShare = 0.5;

}  // namespace

FreeMemory::FreeMemory(Index size, Index pairs) : size_(size), pairs_(pairs), is_free_(size), free_entries_(size) {
  order_.reserve(pairs);
  for (Pair& pair : pairs_) {
    for (Buffer* array : {&pair.step, &pair.change, &pair.free_step, &pair.free_change}) {
      *array = Buffer::uninitialised(size);
    }
  }
}

void FreeMemory::add(ConstSpan step, ConstSpan change, double product) {
  if (order_.size() < pairs_.size()) {
    order_.push_back(&pairs_[order_.size()]);
  } else {
    std::rotate(order_.begin(), order_.begin() + 1, order_.end());
  }
  Pair& pair = *order_.back();
  copy(step, pair.step);
  copy(change, pair.change);
  pair.product = product;
  pair.is_fitted = false;
}

void FreeMemory::transport(FunctionRef<void(Span)> carry) {
  for (Pair* pair : order_) {
    carry(pair->step);
    carry(pair->change);
    pair->is_fitted = false;
  }
}

Span FreeMemory::gather(ConstSpan whole, Span room) const {
  if (free_count_ == size_) {
    copy(whole, room);
  } else {
    for (Index k = 0; k < free_count_; ++k) room[k] = whole[free_entries_[k]];
  }
  return room.part(0, free_count_);
}

void FreeMemory::scatter(ConstSpan part, Span whole) const {
  if (free_count_ == size_) return copy(part, whole);
  fill(whole, 0);
  for (Index k = 0; k < free_count_; ++k) whole[free_entries_[k]] = part[k];
}

double FreeMemory::inner(const FreeSpace& space, ConstSpan a, ConstSpan b) const {
  if (space.has_dot_product()) return dot(a, b);
  Scratch scratch;
  const Span whole_a = scratch.vector(size_);
  const Span whole_b = scratch.vector(size_);
  scatter(a, whole_a);
  scatter(b, whole_b);
  return space.inner(whole_a, whole_b);
}

void FreeMemory::follow(const FreeSpace& space) {
  const ConstSpan is_free = space.is_free();
  const bool is_same = std::memcmp(is_free.data(), is_free_.data(), size_ * sizeof(double)) == 0;
  if (!is_same) {
    copy(is_free, is_free_);
    Index count = 0;
    for (Index i = 0; i < size_; ++i) {
      free_entries_[count] = i;
      count += is_free[i] != 0 ? 1 : 0;
    }
    free_count_ = count;
  }
  const bool was_whole = std::exchange(is_whole_, free_count_ == size_ && !space.is_curved());
  const bool has_changed = !is_same || was_whole != is_whole_ || space.is_curved();
  for (Pair* pair : order_) {
    if (has_changed || !pair->is_fitted) fit(space, *pair);
  }
}

void FreeMemory::fit(const FreeSpace& space, Pair& pair) const {
  pair.is_fitted = true;
  if (!is_whole_) {
    gather(pair.step, pair.free_step);
    gather(pair.change, pair.free_change);
  }
  double smooth = 0;
  double product = 0;
  if (space.is_curved()) {
    Scratch scratch;
    const Span step = scratch.vector(size_);
    const Span change = scratch.vector(size_);
    scatter(step_of(pair), step);
    space.fit_step(step);
    smooth = space.inner(step, pair.change);
    copy(pair.change, change);
    space.add_curvature(step, change);
    product = inner(space, gather(step, pair.free_step), gather(change, pair.free_change));
  } else {
    smooth = product =
        is_whole_ && space.has_dot_product() ? pair.product : inner(space, step_of(pair), change_of(pair));
  }
  pair.free_product = std::abs(pair.product - smooth) <= kMostHeldShare * product ? product : 0;
}

void FreeMemory::apply(const FreeSpace& space, Guess guess, ConstSpan gradient, Span out) {
  follow(space);
  Scratch scratch;
  const Span whole = scratch.vector(size_);
  const Span work = gather(gradient, scratch.vector(size_));
  const Pair* newest = nullptr;
  for (auto position = order_.rbegin(); position != order_.rend(); ++position) {
    Pair& pair = **position;
    if (!(pair.free_product > 0)) continue;
    if (newest == nullptr) newest = &pair;
    pair.alpha = inner(space, step_of(pair), work) / pair.free_product;
    add_scaled(-pair.alpha, change_of(pair), work);
  }
  const auto as_whole = [&](ConstSpan part) {
    if (free_count_ == size_) return part;
    scatter(part, whole);
    return ConstSpan(whole);
  };
  double factor = 1;
  if (newest != nullptr) {
    const ConstSpan change = as_whole(change_of(*newest));
    guess(change, out);
    factor = newest->free_product / space.inner(change, out);
  }
  guess(as_whole(work), out);
  if (!(factor > 0 && std::isfinite(factor)) || newest == nullptr) return;
  scale(factor, gather(out, work), work);
  for (const Pair* pair : order_) {
    if (!(pair->free_product > 0)) continue;
    add_scaled(pair->alpha - inner(space, change_of(*pair), work) / pair->free_product, step_of(*pair), work);
  }
  scatter(work, out);
}

}  // namespace rmopt
