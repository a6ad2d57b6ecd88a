#include "support/lifeline.hpp"

namespace rmopt {

struct Lifeline::Release {
  void* user;
  void (*release)(void*);
  Release* next;
};

Lifeline::~Lifeline() {
  for (Release* entry = releases_; entry != nullptr;) {
    const Release current = *entry;
    delete entry;
    current.release(current.user);
    entry = current.next;
  }
}

void Lifeline::keep_alive(void* user, void (*release)(void*)) const {
  auto* entry = new Release{user, release, releases_};
  while (!releases_.compare_exchange_weak(entry->next, entry)) {
  }
}

}  // namespace rmopt
