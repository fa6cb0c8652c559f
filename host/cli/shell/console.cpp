#include "host/cli/shell/console.h"

#include <algorithm>
#include <cerrno>
#include <cstdio>
#include <system_error>

#include "host/base/error.h"
#include "host/base/system.h"

namespace craton::cli {
namespace {

constexpr std::string_view erase_line = "\r\x1b[K";

}  // namespace

void print(std::string_view text) {
  if (text.empty()) return;
  if (std::fwrite(text.data(), 1, text.size(), stdout) == text.size() && std::fflush(stdout) == 0) {
    return;
  }
  if (errno == EPIPE) throw Error(Error::Kind::cancelled, "standard output was closed");
  fail_system("cannot write to standard output: {}.", std::generic_category().message(errno));
}

void print_to_stderr(std::string_view text) {
  // A failure here has nowhere to be reported, and is no reason to stop a job.
  std::fwrite(text.data(), 1, text.size(), stderr);
}

void Console::note(std::string_view line) const {
  if (!quiet) print_to_stderr(fmt::format("{}\n", line));
}

void Console::row(std::string_view label, std::string_view text) const {
  note(fmt::format("{:<10}{}", label, text));
}

void Console::warn(std::span<const std::string> warnings) const {
  for (const std::string& warning : warnings) note("warning: " + with_flags(warning));
}

FlagGroup console_flags(Console& console) {
  return {"Reporting",
          {switch_flag("--json", "Print one JSON object on standard output.", console.json),
           switch_flag("-q,--quiet", "Print no report, progress or warning.", console.quiet)}};
}

JobMonitor::JobMonitor(const Console& console, Logging logging)
    : shows_bar_(!console.quiet && is_terminal(stderr)),
      logs_lines_(!console.quiet && !shows_bar_ && logging == Logging::lines) {}

JobMonitor::~JobMonitor() {
  clear();
}

ProgressCallback JobMonitor::callback() {
  return [this](const Progress& progress) {
    if (shows_bar_ || logs_lines_) draw(progress);
    return !is_interrupted();
  };
}

void JobMonitor::clear() const {
  if (shows_bar_ && !stage_.empty()) print_to_stderr(erase_line);
}

void JobMonitor::draw(const Progress& progress) {
  constexpr size_t bar_width = 30;
  const bool is_new = progress.stage != stage_;
  if (is_new) {
    stage_ = progress.stage;
    in_stage_ = since_drawn_ = {};
  }
  const double spent = in_stage_.seconds();
  // A log's lines grow further apart, up to a minute.
  const double pause = shows_bar_ ? 0.1 : std::clamp(spent / 2, 2.0, 60.0);
  if (since_drawn_.seconds() < pause && !(is_new && shows_bar_)) return;
  since_drawn_ = {};

  const double done = std::clamp(progress.fraction, 0.0, 1.0);
  std::string bar(static_cast<size_t>(done * bar_width), '#');
  bar.resize(bar_width, '.');
  const std::string time_left =
      spent > 1 && done > 0 ? fmt::format("  {} left", seconds_text(spent * (1 - done) / done))
                            : "";
  print_to_stderr(shows_bar_ ? fmt::format("{}{} [{}] {:3.0f}%{}", erase_line, stage_, bar,
                                           100 * done, time_left)
                             : fmt::format("{:<10}{:.1f}%{}\n", stage_, 100 * done, time_left));
}

std::string count_text(int64_t count) {
  std::string digits = std::to_string(count);
  for (size_t end = digits.size(); end > (count < 0 ? 4U : 3U); end -= 3)
    digits.insert(end - 3, ",");
  return digits;
}

std::string seconds_text(double seconds) {
  if (seconds < 1) return fmt::format("{:.{}f} ms", seconds * 1000, seconds < 0.01 ? 1 : 0);
  if (seconds < 120) return fmt::format("{:.1f} s", seconds);
  if (seconds < 7200) return fmt::format("{:.0f} min", seconds / 60);
  return fmt::format("{:.1f} h", seconds / 3600);
}

}  // namespace craton::cli
