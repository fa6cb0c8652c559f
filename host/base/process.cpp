#include "host/base/process.h"

#include <array>
#include <cerrno>
#include <cstdlib>
#include <system_error>

#include <fcntl.h>
#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

#include "host/base/error.h"
#include "host/base/system.h"

namespace craton {

std::filesystem::path own_program() {
  std::error_code unknown;
  return std::filesystem::read_symlink("/proc/self/exe", unknown);
}

ProgramResult run_to_end(const std::filesystem::path& program, std::vector<std::string> arguments) {
  const auto fail = [&](int error) {
    fail_system("cannot run {}: {}", program.string(), std::generic_category().message(error));
  };
  arguments.insert(arguments.begin(), program.string());
  std::vector<char*> words;
  words.reserve(arguments.size() + 1);
  for (std::string& argument : arguments) words.push_back(argument.data());
  words.push_back(nullptr);

  std::array<int, 2> ends{};
  if (pipe2(ends.data(), O_CLOEXEC) != 0) fail(errno);
  posix_spawn_file_actions_t actions;
  posix_spawn_file_actions_init(&actions);
  posix_spawn_file_actions_adddup2(&actions, ends[1], STDOUT_FILENO);
  posix_spawn_file_actions_adddup2(&actions, ends[1], STDERR_FILENO);
  pid_t child = 0;
  const int error = posix_spawn(&child, program.c_str(), &actions, nullptr, words.data(), environ);
  posix_spawn_file_actions_destroy(&actions);
  close(ends[1]);

  ProgramResult result;
  std::array<char, 4096> buffer{};
  while (const ssize_t count = read(ends[0], buffer.data(), buffer.size())) {
    if (count < 0 && errno != EINTR) break;
    if (count > 0) result.output.append(buffer.data(), count);
  }
  close(ends[0]);
  if (error != 0) fail(error);
  int status = -1;
  while (waitpid(child, &status, 0) < 0 && errno == EINTR) {
  }
  result.succeeded = status == 0;
  return result;
}

PrivateFolder::PrivateFolder() {
  const std::string chosen = environment_variable("TMPDIR");
  std::string name = (chosen.empty() ? "/tmp" : chosen) + "/craton-XXXXXX";
  if (mkdtemp(name.data()) == nullptr) {
    const int error = errno;
    fail_system("cannot make {}: {}", name, std::generic_category().message(error));
  }
  path_ = name;
}

PrivateFolder::~PrivateFolder() {
  std::error_code ignored;
  std::filesystem::remove_all(path_, ignored);
}

}  // namespace craton
