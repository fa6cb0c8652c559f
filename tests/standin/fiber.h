// A function with a stack of its own, which can pause and be resumed.
#pragma once

#include <csetjmp>
#include <cstddef>

namespace craton::standin {

class Fiber {
 public:
  /// `body` starts at the first `resume`, and must never return.
  explicit Fiber(void (*body)(Fiber&));
  ~Fiber();
  Fiber(const Fiber&) = delete;
  Fiber& operator=(const Fiber&) = delete;

  /// Runs the fiber until it pauses.
  void resume();
  /// From within the fiber: returns from `resume`.
  void pause();

 private:
  static void enter();
  void start();

  void (*body_)(Fiber&);
  void* stack_;
  bool started_ = false;
  std::jmp_buf inside_{};
  std::jmp_buf outside_{};
  const void* outer_stack_ = nullptr;
  size_t outer_stack_bytes_ = 0;
};

}  // namespace craton::standin
