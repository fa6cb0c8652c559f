// A tile job's output folder: which job owns it, which tiles it lacks, and how files are added.
#pragma once

#include <functional>

#include "host/base/output_file.h"
#include "host/jobs/tiles/marker.h"
#include "host/jobs/tiles/scratch_folder.h"

namespace craton {

class TileFolder {
 public:
  struct Contents {
    bool is_resumed = false;   ///< An earlier run of this same job made the folder.
    uint64_t stale_bytes = 0;  ///< Of the files that `claim` will remove.
  };

  TileFolder(std::filesystem::path path, JobMarker marker, const std::optional<Shard>& shard);

  [[nodiscard]] const std::filesystem::path& path() const { return path_; }

  /// Changes nothing. Throws an input Error if the folder is another job's and there is no `force`,
  /// or if a file that is not Craton's has one of this job's names.
  [[nodiscard]] Contents inspect(bool force) const;
  /// Throws an input Error unless the disk has room for these besides the stale ones.
  void require_room(double bytes, int64_t files, const Contents& contents) const;

  /// Makes the folder this job's, and clears it of another job's tiles and of dead processes'
  /// files.
  void claim(bool force);
  /// For a process that did not claim it. Throws an input Error unless it is this job's.
  void join();
  /// Removes this process's scratch folder. It may write nothing afterwards.
  void leave() { scratch_folder_.reset(); }
  /// Call it once every tile and the index are there.
  void finish();

  /// Whether the tile is there and not cut short. `bytes` is its length, or 0 if that is unknown.
  [[nodiscard]] bool has_tile(const TileKey& key, uint64_t bytes) const;
  /// The file gets its name once `fill` returns. Many threads may call it at once.
  void write(const std::filesystem::path& name, const std::function<void(OutputFile&)>& fill) const;

 private:
  [[nodiscard]] Contents inspect_locked(bool force) const;
  [[nodiscard]] Contents inspect_other(const std::optional<JobMarker>& earlier, bool force) const;

  std::filesystem::path path_;
  JobMarker marker_;
  std::optional<Shard> shard_;
  std::optional<ScratchFolder> scratch_folder_;
};

}  // namespace craton
