#include "support/lifeline.hpp"

namespace rmopt {

struct Lifeline::Release {
  void* user;
  void (*release)(void*);
  Release* next;
};

constinit thread_local Lifeline::Release* Lifeline::due_ = nullptr;

Lifeline::~Lifeline() {
  Release* const first = releases_;
  if (first == nullptr) return;
  Release* last = first;
  while (last->next != nullptr) last = last->next;
  last->next = due_;
  due_ = first;
}

void Lifeline::keep_alive(void* user, void (*release)(void*)) const {
  auto* entry = new Release{user, release, releases_};
  while (!releases_.compare_exchange_weak(entry->next, entry)) {
  }
}

void Lifeline::call_due_releases() {
  while (due_ != nullptr) {
    const Release current = *due_;
    delete due_;
    due_ = current.next;
    current.release(current.user);
  }
}

}  // namespace rmopt
