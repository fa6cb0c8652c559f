// Each process keeps its unfinished files in a hidden scratch folder, and holds a lock on it. The
// system releases the lock however the process ends, so an unlocked folder's process is dead.
#pragma once

#include <filesystem>
#include <optional>

#include "craton/tiles.h"
#include "host/base/disk.h"

namespace craton {

class ScratchFolder {
 public:
  /// Throws Error if `folder` cannot be written.
  ScratchFolder(const std::filesystem::path& folder, const std::optional<Shard>& shard);
  ~ScratchFolder();
  ScratchFolder(const ScratchFolder&) = delete;
  ScratchFolder& operator=(const ScratchFolder&) = delete;

  [[nodiscard]] const std::filesystem::path& path() const { return path_; }

 private:
  std::filesystem::path path_;
  std::optional<FileLock> lock_;
};

bool has_live_scratch_folder(const std::filesystem::path& folder);

/// Removes the scratch folders of dead processes. A shard removes only those of earlier runs of the
/// same shard, since some clusters' locks are not shared between machines. Where there are no locks
/// at all, nothing is removed until the job `is_complete`.
void clear_scratch_folders(const std::filesystem::path& folder, const std::optional<Shard>& shard,
                           bool is_complete);

/// Throws the Error that suits the cause: a system one for a full or failing disk.
[[noreturn]] void fail_folder(const std::filesystem::path& path, std::error_code cause);

}  // namespace craton
