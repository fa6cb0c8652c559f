#include "host/base/signals.h"

#include <atomic>

namespace craton {
namespace {

constexpr std::array interrupt_signals{SIGINT, SIGTERM, SIGHUP};
std::atomic<int> deferred_signal{0};

}  // namespace

void survive_failed_writes() {
  std::signal(SIGPIPE, SIG_IGN);
  std::signal(SIGXFSZ, SIG_IGN);
}

DeferredInterrupts::DeferredInterrupts() {
  struct sigaction defer{};
  defer.sa_handler = [](int number) { deferred_signal = number; };
  defer.sa_flags = SA_RESTART;
  for (size_t i = 0; i < interrupt_signals.size(); ++i) {
    sigaction(interrupt_signals[i], nullptr, &earlier_[i]);
    // A signal that nohup has ignored stays ignored.
    if (earlier_[i].sa_handler != SIG_IGN) sigaction(interrupt_signals[i], &defer, nullptr);
  }
}

DeferredInterrupts::~DeferredInterrupts() {
  for (size_t i = 0; i < interrupt_signals.size(); ++i) {
    sigaction(interrupt_signals[i], &earlier_[i], nullptr);
  }
}

bool is_interrupted() {
  return deferred_signal != 0;
}

void end_if_interrupted() {
  if (is_interrupted()) std::raise(deferred_signal);
}

}  // namespace craton
