// Only the first entry goes through ucontext. It makes a system call at every switch, which
// _longjmp does not, and a block switches thousands of times.
#include "tests/standin/fiber.h"

#include <sys/mman.h>
#include <ucontext.h>

#include "tests/standin/state.h"

// NOLINTBEGIN(readability-identifier-naming): null unless AddressSanitizer is linked in.
extern "C" {
[[gnu::weak]] void __sanitizer_start_switch_fiber(void**, const void*, size_t);
[[gnu::weak]] void __sanitizer_finish_switch_fiber(void*, const void**, size_t*);
}
// NOLINTEND(readability-identifier-naming)

namespace craton::standin {
namespace {

constexpr size_t fiber_stack_bytes = size_t{512} * 1024;
constexpr size_t fiber_guard_bytes = size_t{64} * 1024;

Fiber* entering_fiber = nullptr;

void announce_switch(void** saved, const void* stack, size_t bytes) {
  if (__sanitizer_start_switch_fiber != nullptr)
    __sanitizer_start_switch_fiber(saved, stack, bytes);
}

void announce_arrival(void* saved, const void** old_stack, size_t* old_bytes) {
  if (__sanitizer_finish_switch_fiber != nullptr) {
    __sanitizer_finish_switch_fiber(saved, old_stack, old_bytes);
  }
}

}  // namespace

Fiber::Fiber(void (*body)(Fiber&))
    : body_(body),
      stack_(mmap(nullptr, fiber_stack_bytes, PROT_READ | PROT_WRITE,
                  MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE, -1, 0)) {
  if (stack_ == MAP_FAILED) report_misuse("no memory for a thread's stack");
  mprotect(stack_, fiber_guard_bytes, PROT_NONE);
}

Fiber::~Fiber() {
  munmap(stack_, fiber_stack_bytes);
}

void Fiber::resume() {
  void* saved = nullptr;
  announce_switch(&saved, stack_, fiber_stack_bytes);
  if (_setjmp(outside_) == 0) {
    if (started_) _longjmp(inside_, 1);
    start();
  }
  announce_arrival(saved, nullptr, nullptr);
}

void Fiber::pause() {
  void* saved = nullptr;
  announce_switch(&saved, outer_stack_, outer_stack_bytes_);
  if (_setjmp(inside_) == 0) _longjmp(outside_, 1);
  announce_arrival(saved, &outer_stack_, &outer_stack_bytes_);
}

// It never returns, so AddressSanitizer would leave the red zones of its frame on the stack.
[[gnu::no_sanitize_address]] void Fiber::start() {
  started_ = true;
  entering_fiber = this;
  ucontext_t context{};
  getcontext(&context);
  context.uc_stack.ss_sp = stack_;
  context.uc_stack.ss_size = fiber_stack_bytes;
  makecontext(&context, enter, 0);
  setcontext(&context);
}

void Fiber::enter() {
  Fiber& self = *entering_fiber;
  announce_arrival(nullptr, &self.outer_stack_, &self.outer_stack_bytes_);
  self.body_(self);
}

}  // namespace craton::standin
