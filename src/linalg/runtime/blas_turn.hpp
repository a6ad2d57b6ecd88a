#pragma once

namespace rmopt {

/// The right to be inside BLAS or LAPACK until the end of a scope, which must call no callback and share no tasks. The
/// routines of lapack.hpp take one themselves; a call of another library that uses BLAS needs one around it.
///
/// Threads go in together where that is safe. They take turns if OpenBLAS was built without threads, when it has no
/// locks, or if there is no room for the buffer that it maps for each call in flight, when it would try for ever.
class BlasTurn {
 public:
  /// Throws kOutOfMemory if there is no room even for one buffer.
  BlasTurn();
  BlasTurn(const BlasTurn&) = delete;
  BlasTurn& operator=(const BlasTurn&) = delete;
  ~BlasTurn();
};

}  // namespace rmopt
