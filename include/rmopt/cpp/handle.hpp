// Ownership of C handles.
#pragma once

#include <rmopt/cpp/call.hpp>

#include <memory>
#include <utility>

namespace rmopt {
inline namespace v1 {

namespace detail {

template <class Pointer, auto kKeepAlive>
class Handle {
 public:
  using CType = typename Pointer::element_type;

  /// The C handle, which this object still owns.
  CType* handle() const noexcept { return pointer_.get(); }

  /// Holds `object` until the library has no more use for this one: for instance a std::shared_ptr to the data that a
  /// callback refers to. The callbacks themselves are held already.
  template <class T>
  void keep_alive(T object) const {
    T* const held = new T(std::move(object));
    const rmopt_release_fn release = [](void* user) { delete static_cast<T*>(user); };
    try {
      call(kKeepAlive, handle(), held, release);
    } catch (...) {
      release(held);
      throw;
    }
  }

 protected:
  Handle(CType* owned, void (*destroy)(CType*)) : pointer_(owned, destroy) {}

 private:
  Pointer pointer_;
};

/// An object that never changes, so that its copies can share it. Moving copies too, because to C a NULL operator or
/// mirror map is not an error but a choice.
template <class C, auto kDestroy, auto kKeepAlive>
class Immutable : public Handle<std::shared_ptr<C>, kKeepAlive> {
 public:
  /// Takes over a handle from the C API.
  explicit Immutable(C* owned) : Handle<std::shared_ptr<C>, kKeepAlive>(owned, kDestroy) {}
  Immutable(const Immutable&) = default;
  Immutable& operator=(const Immutable&) = default;
};

/// An object that changes, and so can be moved but not copied.
template <class C, auto kKeepAlive>
using Mutable = Handle<std::unique_ptr<C, void (*)(C*)>, kKeepAlive>;

}  // namespace detail

}  // namespace v1
}  // namespace rmopt
