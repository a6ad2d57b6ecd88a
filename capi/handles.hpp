#pragma once

#include <memory>
#include <string>
#include <utility>

#include "capi/boundary.hpp"
#include "capi/host.hpp"
#include "problem/problem.hpp"

namespace rmopt::capi {

/// A handle of an immutable object.
template <class T>
struct Shared {
  explicit Shared(std::shared_ptr<const T> shared) : object(std::move(shared)) {}
  Shared(const Shared&) = default;
  /// The thread may end in a release callback, and then unwinds through here.
  ~Shared() noexcept(false) {
    object.reset();
    if (!InLibrary::is_current()) Lifeline::call_due_releases();
  }

  std::shared_ptr<const T> object;
};

/// The body of every rmopt_<type>_keep_alive.
template <class Handle>
rmopt_status keep_alive(const Handle* handle, void* user, rmopt_release_fn release) {
  return guard([&] {
    require(release != nullptr, "release is NULL");
    required(handle, "the handle").object->keep_alive(user, release);
  });
}

}  // namespace rmopt::capi

struct rmopt_manifold : rmopt::capi::Shared<rmopt::Manifold> {
  using Shared::Shared;
  std::string name = object->name();
};

struct rmopt_term : rmopt::capi::Shared<rmopt::Term> {
  using Shared::Shared;
};

struct rmopt_operator : rmopt::capi::Shared<rmopt::Operator> {
  using Shared::Shared;
};

struct rmopt_constraint : rmopt::capi::Shared<rmopt::Constraint> {
  using Shared::Shared;
};

struct rmopt_reference : rmopt::capi::Shared<rmopt::Reference> {
  using Shared::Shared;
};

/// Its object is only a lifeline, which every snapshot of the problem shares.
struct rmopt_problem : rmopt::capi::Shared<rmopt::Lifeline> {
  explicit rmopt_problem(rmopt::Problem made) : Shared(std::make_shared<rmopt::Lifeline>()), problem(std::move(made)) {
    problem.lifelines.push_back(object);
  }
  rmopt::Problem problem;
};

namespace rmopt::capi {

inline const ManifoldPtr& unwrap(const rmopt_manifold* handle) { return required(handle, "manifold").object; }
inline const TermPtr& unwrap(const rmopt_term* handle) { return required(handle, "term").object; }
inline const OperatorPtr& unwrap(const rmopt_operator* handle) { return required(handle, "operator").object; }
inline const ConstraintPtr& unwrap(const rmopt_constraint* handle) { return required(handle, "constraint").object; }
inline const ReferencePtr& unwrap(const rmopt_reference* handle) { return required(handle, "reference").object; }
inline const Problem& unwrap(const rmopt_problem* handle) { return required(handle, "problem").problem; }
inline Problem& unwrap(rmopt_problem* handle) { return required(handle, "problem").problem; }

}  // namespace rmopt::capi
