// Signals, turned into orderly endings so that a job can remove its temporary files.
#pragma once

#include <array>
#include <csignal>

namespace craton::cli {

/// Makes a closed pipe or a file size limit fail the write, instead of killing the process.
void survive_failed_writes();

/// While one lives, Ctrl-C, SIGTERM and SIGHUP only make `is_interrupted` true.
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

/// Dies of the deferred signal, if there was one. That is how a shell knows to stop its script.
void end_if_interrupted();

}  // namespace craton::cli
