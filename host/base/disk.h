// The file-system calls that std::filesystem lacks.
#pragma once

#include <filesystem>
#include <optional>

#include "craton/error.h"

namespace craton {

/// Each is unset if the file system does not report it, as some network ones do not.
struct DiskSpace {
  std::optional<uint64_t> free_bytes;
  std::optional<uint64_t> free_files;
  std::optional<uint64_t> total_files;
};

/// Of the disk that holds `path`, or that would hold it once its folders were made.
DiskSpace disk_space(const std::filesystem::path& path);

/// `system` if the errno of a failed write means a full or failing disk, else `input`.
Error::Kind write_failure_kind(int cause);

/// Unlike std::filesystem::remove, each removes only its own kind. `remove_file` returns the errno
/// of a failure, or 0. A missing file is no failure.
int remove_file(const std::filesystem::path& path);
void remove_folder_if_empty(const std::filesystem::path& path);

/// An exclusive advisory lock, released by the destructor or when the process dies.
class FileLock {
 public:
  enum class Mode {
    wait_for_folder,  ///< Waits for the lock on a folder.
    create_file,      ///< Creates the file if need be, and waits for its lock.
    try_file,         ///< Locks an existing file, unless that would mean waiting.
  };
  /// `unknown`: the file is not there, or its file system has no locks.
  enum class State { held, busy, unknown };

  FileLock(const std::filesystem::path& path, Mode mode);
  ~FileLock();
  FileLock(const FileLock&) = delete;
  FileLock& operator=(const FileLock&) = delete;

  [[nodiscard]] State state() const { return state_; }

 private:
  int descriptor_;
  State state_ = State::unknown;
};

}  // namespace craton
