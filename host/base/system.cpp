#include "host/base/system.h"

#include <cerrno>
#include <fstream>
#include <system_error>

#include <poll.h>
#include <sched.h>
#include <unistd.h>

namespace craton {

std::string cpu_name() {
  std::ifstream file("/proc/cpuinfo");
  for (std::string line; std::getline(file, line);) {
    const size_t colon = line.find(": ");
    if (line.starts_with("model name") && colon != std::string::npos) return line.substr(colon + 2);
  }
  return "an unnamed CPU";
}

std::string environment_variable(const char* name) {
  const char* value = std::getenv(name);  // NOLINT(concurrency-mt-unsafe): nothing here sets one.
  return value == nullptr ? "" : value;
}

std::filesystem::path user_cache_folder() {
  std::filesystem::path chosen = environment_variable("XDG_CACHE_HOME");
  if (chosen.is_absolute()) return chosen;
  const std::filesystem::path home = environment_variable("HOME");
  return home.empty() ? home : home / ".cache";
}

uint64_t physical_memory_bytes() {
  return sysconf(_SC_PHYS_PAGES) * sysconf(_SC_PAGESIZE);
}

int first_allowed_core() {
  cpu_set_t allowed;
  if (sched_getaffinity(0, sizeof(allowed), &allowed) != 0) return 0;
  int core = 0;
  while (CPU_ISSET(core, &allowed) == 0) ++core;
  return core;
}

bool is_terminal(std::FILE* stream) {
  return isatty(fileno(stream)) != 0;
}

std::string_view read_standard_input(std::span<char> buffer) {
  while (true) {
    const ssize_t count = read(STDIN_FILENO, buffer.data(), buffer.size());
    if (count >= 0) return {buffer.data(), static_cast<size_t>(count)};
    if (errno != EINTR) throw std::system_error(errno, std::generic_category());
  }
}

bool standard_input_arrives(int milliseconds) {
  pollfd input{.fd = STDIN_FILENO, .events = POLLIN};
  return poll(&input, 1, milliseconds) > 0;
}

}  // namespace craton
