#include "host/jobs/tiles/folder.h"

#include <fstream>

#include "host/base/error.h"
#include "host/base/input_file.h"
#include "host/base/words.h"

namespace craton {
namespace {

namespace fs = std::filesystem;

/// Calls `visit(name, type)` for all in the folder and in the layout's own subfolders, each of
/// those after its contents. It follows no link.
template <class Visit>
void walk_tile_folder(const fs::path& root, const fs::path& folder, const TileLayout& layout,
                      const Visit& visit) {
  std::error_code gone;
  for (const fs::directory_entry& entry : fs::directory_iterator(root / folder, gone)) {
    const fs::path name = folder / entry.path().filename();
    const fs::file_type type = entry.symlink_status(gone).type();
    if (type == fs::file_type::directory && layout.has_folder(name))
      walk_tile_folder(root, name, layout, visit);
    visit(name, type);
  }
}

[[noreturn]] void refuse_foreign_file(const fs::path& path) {
  fail_input(
      "{}: is in the way, and is not known to be Craton's, so not even @force replaces it. Move "
      "it, or choose another folder.",
      path.string());
}

/// Whether a plain file with one of a job's names could be the job's: whole, cut short, or zeroed
/// by a power cut. Headerless rasters always could.
bool could_be_ours(const fs::path& path) {
  const FileFormat* format = format_of(path);
  const bool is_index = path.extension() == ".json";
  if (!is_index && (format == nullptr || format->signature.empty())) return true;
  std::array<char, 256> buffer{};
  std::ifstream file(path, std::ios::binary);
  const std::string_view start(buffer.data(), file.read(buffer.data(), buffer.size()).gcount());
  if (start.find_first_not_of('\0') == std::string_view::npos) return true;
  // A manifest's format is "craton-tiles", and a tileset's "craton-tileset".
  if (is_index) return start.find("\"craton-tiles") != std::string_view::npos;
  return start.starts_with(format->signature) || format->signature.starts_with(start);
}

/// Whether the file exists. Throws if it is a link, a folder, or a file that Craton did not write.
bool is_ours_and_there(const fs::path& path) {
  std::error_code missing;
  const fs::file_status status = symlink_status(path, missing);
  if (exists(status) && !(is_regular_file(status) && could_be_ours(path)))
    refuse_foreign_file(path);
  return exists(status);
}

bool is_stale(const fs::path& root, const fs::path& name, fs::file_type type,
              const TileLayout& earlier) {
  return type == fs::file_type::regular && earlier.has_file(name) && could_be_ours(root / name);
}

void remove_stale(const fs::path& path) {
  const int cause = remove_file(path);
  if (cause != 0) fail_folder(path.parent_path(), {cause, std::generic_category()});
}

/// Removes the index first, so that a kill midway leaves what looks like an unfinished job.
void remove_tiles(const fs::path& root, const TileLayout& layout) {
  std::error_code missing;
  const fs::path index = layout.index_name();
  if (is_stale(root, index, symlink_status(root / index, missing).type(), layout)) {
    remove_stale(root / index);
  }
  walk_tile_folder(root, {}, layout, [&](const fs::path& name, fs::file_type type) {
    if (is_stale(root, name, type, layout)) remove_stale(root / name);
    if (type == fs::file_type::directory && layout.has_folder(name))
      remove_folder_if_empty(root / name);
  });
}

/// A power cut or a broken copy can leave a file short, though Craton never does.
bool ends_properly(const InputFile& file) {
  constexpr uint64_t shortest = 12;
  IsFileWhole* const is_whole = format_of(file.path())->is_whole;
  return file.size() >= shortest && (is_whole == nullptr || is_whole(file));
}

}  // namespace

TileFolder::TileFolder(fs::path path, JobMarker marker, const std::optional<Shard>& shard)
    : path_(std::move(path)), marker_(std::move(marker)), shard_(shard) {}

TileFolder::Contents TileFolder::inspect(bool force) const {
  // Without the lock, a shard that is claiming the folder would look like a live earlier job.
  const FileLock lock(path_, FileLock::Mode::wait_for_folder);
  return inspect_locked(force);
}

TileFolder::Contents TileFolder::inspect_locked(bool force) const {
  std::error_code missing;
  if (!exists(path_, missing)) return {};
  if (!is_directory(path_)) fail_input("{}: is not a folder. Choose another name.", path_.string());
  const std::optional<JobMarker> earlier = read_marker(path_);
  if (earlier == marker_) {
    is_ours_and_there(path_ / marker_.layout.index_name());  // Before the work, not after it.
    return {.is_resumed = true};
  }
  try {
    return inspect_other(earlier, force);
  } catch (const Error&) {
    // Another shard may have claimed the folder meanwhile, and the files in the way are its tiles.
    if (read_marker(path_) == marker_) return {.is_resumed = true};
    throw;
  }
}

TileFolder::Contents TileFolder::inspect_other(const std::optional<JobMarker>& earlier,
                                               bool force) const {
  if (earlier && !force) {
    fail_input("{}: holds tiles made {}. Give @force to remove them, or choose another folder.",
               path_.string(),
               earlier->terrain == marker_.terrain ? "with other options"
                                                   : "from another recipe, seed or heightmap");
  }
  if (earlier && has_live_scratch_folder(path_)) {
    fail_input("{}: another job is still writing its tiles here. Stop it first.", path_.string());
  }
  const auto will_go = [&](const fs::path& name, fs::file_type type) {
    return earlier && is_stale(path_, name, type, earlier->layout);
  };
  const TileLayout& layout = marker_.layout;
  walk_tile_folder(path_, {}, layout, [&](const fs::path& name, fs::file_type type) {
    if (type == fs::file_type::not_found || will_go(name, type)) return;
    if (layout.has_file(name) || (type != fs::file_type::directory && layout.has_folder(name))) {
      refuse_foreign_file(path_ / name);
    }
  });
  Contents contents;
  if (!earlier) return contents;
  walk_tile_folder(path_, {}, earlier->layout, [&](const fs::path& name, fs::file_type type) {
    std::error_code gone;
    const uint64_t bytes = will_go(name, type) ? file_size(path_ / name, gone) : 0;
    if (!gone) contents.stale_bytes += bytes;
  });
  return contents;
}

void TileFolder::require_room(double bytes, int64_t files, const Contents& contents) const {
  const DiskSpace disk = disk_space(path_);
  const std::string remedy = format_message("Make room, or lower @resolution, @grid or @depth.");
  const auto room = static_cast<double>(disk.free_bytes.value_or(0) + contents.stale_bytes);
  if (disk.free_bytes && bytes > room) {
    fail_input("{}: the tiles need at least {}, but the disk has {} free. {}", path_.string(),
               describe_bytes(bytes), describe_bytes(room), remedy);
  }
  const uint64_t file_room =
      (contents.stale_bytes == 0 ? disk.free_files : disk.total_files).value_or(UINT64_MAX);
  if (static_cast<uint64_t>(files) > file_room) {
    fail_input("{}: there are {} tiles to make, but the disk has room for {} files. {}",
               path_.string(), files, file_room, remedy);
  }
}

void TileFolder::claim(bool force) {
  std::error_code failure;
  create_directories(path_, failure);
  if (failure) fail_folder(path_, failure);
  // Shards that start together take turns. Where folders cannot be locked, each does the same
  // thing, and the worst outcome is a tile that the last run has to make again.
  const FileLock lock(path_, FileLock::Mode::wait_for_folder);
  const bool is_resumed = inspect_locked(force).is_resumed;
  clear_scratch_folders(path_, shard_, false);
  scratch_folder_.emplace(path_, shard_);
  if (is_resumed) return;
  const std::optional<JobMarker> earlier = read_marker(path_);
  if (force && earlier && earlier != marker_) remove_tiles(path_, earlier->layout);
  write(job_marker_name, [&](OutputFile& file) { file.append(text_bytes(marker_text(marker_))); });
}

void TileFolder::join() {
  if (scratch_folder_) return;
  const FileLock lock(path_, FileLock::Mode::wait_for_folder);
  if (read_marker(path_) != marker_) {
    fail_input(
        "{}: is not the folder of this job. Every process needs the same folder, recipe, "
        "heightmaps and options.",
        path_.string());
  }
  scratch_folder_.emplace(path_, shard_);
}

void TileFolder::finish() {
  leave();
  const FileLock lock(path_, FileLock::Mode::wait_for_folder);
  clear_scratch_folders(path_, shard_, true);
}

bool TileFolder::has_tile(const TileKey& key, uint64_t bytes) const {
  const fs::path path = path_ / marker_.layout.path_of(key);
  if (!is_ours_and_there(path)) return false;
  const uint64_t length = file_size(path);
  if (bytes != 0 || length == 0) return length == bytes && length != 0;
  try {
    return ends_properly(InputFile(path));
  } catch (const Error& error) {
    throw Error(error.kind(), fmt::format("{}: {}", path.string(), error.marked()));
  }
}

void TileFolder::write(const fs::path& name, const std::function<void(OutputFile&)>& fill) const {
  const fs::path path = path_ / name;
  std::error_code failure;
  if (name.has_parent_path()) create_directories(path.parent_path(), failure);
  if (failure) fail_folder(path.parent_path(), failure);
  is_ours_and_there(path);
  OutputFile file(path, scratch_folder_->path());
  fill(file);
  file.commit();
}

}  // namespace craton
