// Runs another program.
#pragma once

#include <filesystem>
#include <string>
#include <vector>

namespace craton {

/// The file that this process was started from. Empty if that cannot be found.
std::filesystem::path own_program();

struct ProgramResult {
  bool succeeded = false;  ///< It exited with 0.
  std::string output;      ///< Standard output and standard error, as they came.
};

/// Waits for it. No shell reads the arguments. Throws a system Error if it cannot be started.
ProgramResult run_to_end(const std::filesystem::path& program, std::vector<std::string> arguments);

/// A new folder that only this user can enter. It is removed with all that it holds.
class PrivateFolder {
 public:
  /// Throws a system Error.
  PrivateFolder();
  ~PrivateFolder();
  PrivateFolder(const PrivateFolder&) = delete;
  PrivateFolder& operator=(const PrivateFolder&) = delete;

  [[nodiscard]] const std::filesystem::path& path() const { return path_; }

 private:
  std::filesystem::path path_;
};

}  // namespace craton
