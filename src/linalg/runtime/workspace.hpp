#pragma once

#include <vector>

#include "linalg/matrix.hpp"
#include "linalg/runtime/buffer.hpp"

namespace rmopt {

/// The other processes that hold rows of a point.
class Ranks {
 public:
  virtual ~Ranks() = default;
  /// Replaces `values` by their sums over all ranks, with the same bits on each.
  virtual void sum(Span values) const = 0;
};

/// What numerical code needs beside its arguments: temporary memory, threads and ranks. Each solver has one and makes
/// it current while it works, so that formulas need not pass it along.
class Workspace {
 public:
  /// The innermost workspace in use on this thread.
  static Workspace& current() { return active_ != nullptr ? *active_ : fallback(); }

  /// Makes a workspace current until the end of a scope.
  class Use {
   public:
    explicit Use(Workspace& workspace) : previous_(std::exchange(active_, &workspace)) {}
    Use(const Use&) = delete;
    Use& operator=(const Use&) = delete;
    ~Use() { active_ = previous_; }

   private:
    Workspace* previous_;
  };

  /// Makes room for `doubles` temporaries. A Scratch that needs more still gets it, from the heap, and the
  /// next call of this function grows the workspace to match.
  void reserve(Index doubles);

  /// Lets parallel_for use `count` threads, each with room for `doubles` temporaries.
  void set_threads(int count, Index doubles);
  int threads() const { return workers_.empty() ? 1 : static_cast<int>(workers_.size()); }
  Workspace& worker(int thread) { return workers_[thread]; }

  void set_ranks(const Ranks* ranks) { ranks_ = ranks; }
  /// Null unless the rows are distributed.
  const Ranks* ranks() const { return ranks_; }

 private:
  friend class Scratch;
  static Workspace& fallback();
  double* take_from_heap(Index doubles);

  static constinit thread_local Workspace* active_;
  Buffer stack_;
  Index used_ = 0;
  Index wanted_ = 0;
  std::vector<Buffer> overflow_;
  std::vector<Workspace> workers_;
  const Ranks* ranks_ = nullptr;
};

/// Uninitialised temporaries that last until the end of the scope. Only the innermost Scratch may be taken from.
class Scratch {
 public:
  Scratch() : workspace_(Workspace::current()), mark_(workspace_.used_), overflow_mark_(workspace_.overflow_.size()) {}
  Scratch(const Scratch&) = delete;
  Scratch& operator=(const Scratch&) = delete;
  ~Scratch() {
    workspace_.used_ = mark_;
    while (workspace_.overflow_.size() > overflow_mark_) workspace_.overflow_.pop_back();
  }

  Span vector(Index size) {
    const Index start = workspace_.used_;
    if (start + padded(size) > workspace_.stack_.size()) return {workspace_.take_from_heap(padded(size)), size};
    workspace_.used_ += padded(size);
    return workspace_.stack_.part(start, size);
  }

  template <class T = double>
  MatrixView<T> matrix(Index rows, Index cols) {
    return as_matrix<T>(vector(rows * cols * kDoublesIn<T>), rows, cols);
  }

  /// For integers and other plain values.
  template <class T>
  BasicSpan<T> array(Index size) {
    const Index doubles = (size * static_cast<Index>(sizeof(T)) + 7) / 8;
    return {reinterpret_cast<T*>(vector(doubles).data()), size};
  }

 private:
  Workspace& workspace_;
  Index mark_;
  std::size_t overflow_mark_;
};

}  // namespace rmopt
