// What a run of one of the real programs costs. The target must define CRATON_PROGRAM_DIR.
#pragma once

#include <chrono>
#include <stdexcept>
#include <string>

#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

namespace craton::test {

struct ProgramCost {
  double seconds = 0;  ///< Of the clock, start-up included.
  double cpu_seconds = 0;
  double peak_megabytes = 0;
};

inline ProgramCost cost_of_command(const std::string& command) {
  const std::string script = "PATH='" CRATON_PROGRAM_DIR "':$PATH; exec " + command;
  const auto start = std::chrono::steady_clock::now();
  const pid_t child = fork();
  if (child == 0) {
    execl("/bin/sh", "sh", "-c", script.c_str(), nullptr);
    _exit(1);
  }
  int status = 1;
  rusage usage{};
  if (child < 0 || wait4(child, &status, 0, &usage) < 0 || status != 0)
    throw std::runtime_error("This failed: " + script);
  const auto seconds_in = [](const timeval& time) { return time.tv_sec + time.tv_usec / 1e6; };
  return {std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count(),
          seconds_in(usage.ru_utime) + seconds_in(usage.ru_stime), usage.ru_maxrss * 1024 / 1e6};
}

}  // namespace craton::test
