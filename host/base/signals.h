// Signals, turned into orderly endings so that a job can remove its temporary files.
// Only programs call these: the library never changes how a signal is handled.
#pragma once

#include <array>
#include <csignal>

namespace craton {

/// Makes a closed pipe or a file size limit fail the write, instead of killing the process.
void survive_failed_writes();

/// While one exists, SIGINT, SIGTERM and SIGHUP only set the flag that `is_interrupted` reads.
class DeferredInterrupts {
 public:
  DeferredInterrupts();
  ~DeferredInterrupts();
  DeferredInterrupts(const DeferredInterrupts&) = delete;
  DeferredInterrupts& operator=(const DeferredInterrupts&) = delete;

 private:
  std::array<struct sigaction, 3> earlier_{};
};

bool is_interrupted();

/// Raises the deferred signal, if there was one, so that a calling shell stops its script too.
void end_if_interrupted();

}  // namespace craton
