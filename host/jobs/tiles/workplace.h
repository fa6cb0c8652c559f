// Each process keeps its unfinished files in a hidden folder of its own, and holds a lock on it.
// The system frees the lock however the process ends, which tells a dead one's files from a live
// one's.
#pragma once

#include <filesystem>
#include <optional>

#include "craton/tiles.h"

namespace craton {

/// An exclusive lock on a file or a folder, for as long as it lives.
class FileLock {
 public:
  /// `unknown`: the file is not there, or its file system has no locks.
  enum class State { held, busy, unknown };

  /// `open_flags` are those of open(2).
  FileLock(const std::filesystem::path& path, int open_flags, bool waits);
  ~FileLock();
  FileLock(const FileLock&) = delete;
  FileLock& operator=(const FileLock&) = delete;

  [[nodiscard]] State state() const { return state_; }

 private:
  int descriptor_;
  State state_ = State::unknown;
};

class Workplace {
 public:
  /// Throws Error if `folder` cannot be written.
  Workplace(const std::filesystem::path& folder, const std::optional<Shard>& shard);
  ~Workplace();
  Workplace(const Workplace&) = delete;
  Workplace& operator=(const Workplace&) = delete;

  [[nodiscard]] const std::filesystem::path& path() const { return path_; }

 private:
  std::filesystem::path path_;
  std::optional<FileLock> lock_;
};

bool has_live_workplace(const std::filesystem::path& folder);

/// Removes those of dead processes. A shard removes only its own forerunners', since some clusters'
/// locks do not reach from one machine to the next. Where there are no locks at all, it waits until
/// the folder `is_complete`, when no process has anything left to do.
void clear_workplaces(const std::filesystem::path& folder, const std::optional<Shard>& shard,
                      bool is_complete);

/// Throws the Error that suits the cause: a system one for a full or failing disk.
[[noreturn]] void fail_folder(const std::filesystem::path& path, std::error_code cause);

}  // namespace craton
