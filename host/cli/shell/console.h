// Printing. Results go to standard output; progress, notes and warnings to standard error.
#pragma once

#include <cstdint>
#include <span>
#include <string>
#include <string_view>

#include "craton/export.h"
#include "host/base/signals.h"
#include "host/base/stopwatch.h"
#include "host/cli/shell/command.h"

namespace craton::cli {

/// Writes to standard output at once. Throws a system Error if that fails, or a cancelled one,
/// which ends the program without a message, if the reader has gone.
void print(std::string_view text);
void print_to_stderr(std::string_view text);

struct Console {
  bool quiet = false;
  bool json = false;

  /// Each prints whole lines to standard error, unless `quiet`.
  void note(std::string_view line) const;
  /// One line of a report, with the texts aligned.
  void row(std::string_view label, std::string_view text) const;
  /// Takes marked messages, and prints their options as flags.
  void warn(std::span<const std::string> warnings) const;
};

/// --json and --quiet.
FlagGroup console_flags(Console& console);

/// Draws a job's progress if standard error is a terminal, and cancels it on Ctrl-C.
class JobMonitor {
 public:
  /// What a log file gets in place of the bar: nothing, or now and then a line.
  enum class Logging { none, lines };

  explicit JobMonitor(const Console& console, Logging logging = Logging::none);
  ~JobMonitor();
  JobMonitor(const JobMonitor&) = delete;
  JobMonitor& operator=(const JobMonitor&) = delete;

  /// For the job's options. It must not outlive the monitor.
  ProgressCallback callback();
  /// Takes the bar away, so that a line can be printed.
  void clear() const;

 private:
  void draw(const Progress& progress);

  DeferredInterrupts interrupts_;
  bool shows_bar_;
  bool logs_lines_;
  std::string stage_;
  Stopwatch in_stage_;
  Stopwatch since_drawn_;
};

/// Runs `job`, such as `export_terrain`, under a JobMonitor.
template <class Options>
auto run_monitored(const Console& console, auto job, const Terrain& terrain, Options options) {
  JobMonitor monitor(console);
  options.progress = monitor.callback();
  return job(terrain, options);
}

/// "1,234,567" and "340 ms".
std::string count_text(int64_t count);
std::string seconds_text(double seconds);

/// A marked message (see craton/error.h) with each option as its flag.
std::string with_flags(std::string_view marked);

}  // namespace craton::cli
