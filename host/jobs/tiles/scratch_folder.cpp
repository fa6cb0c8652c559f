#include "host/jobs/tiles/scratch_folder.h"

#include <algorithm>
#include <random>

#include "host/base/error.h"
#include "host/base/output_file.h"

namespace craton {
namespace {

constexpr std::string_view scratch_lock_name = "lock";

std::string scratch_folder_prefix(const std::optional<Shard>& shard) {
  return shard ? fmt::format(".craton-work-{}-", shard->index) : ".craton-work-";
}

std::vector<std::filesystem::path> find_scratch_folders(const std::filesystem::path& folder,
                                                        const std::string& prefix) {
  std::vector<std::filesystem::path> found;
  std::error_code gone;
  for (const auto& entry : std::filesystem::directory_iterator(folder, gone)) {
    if (entry.path().filename().native().starts_with(prefix) &&
        is_directory(entry.symlink_status(gone))) {
      found.push_back(entry.path());
    }
  }
  return found;
}

FileLock::State lock_state(const std::filesystem::path& scratch_folder) {
  return FileLock(scratch_folder / scratch_lock_name, FileLock::Mode::try_file).state();
}

/// Anything that Craton did not put there stays, and then so does the folder.
void remove_scratch_folder(const std::filesystem::path& scratch_folder) {
  std::error_code gone;
  for (const auto& entry : std::filesystem::directory_iterator(scratch_folder, gone)) {
    if (is_temporary_name(entry.path().filename().native())) remove_file(entry.path());
  }
  remove_file(scratch_folder / scratch_lock_name);
  remove_folder_if_empty(scratch_folder);
}

}  // namespace

ScratchFolder::ScratchFolder(const std::filesystem::path& folder,
                             const std::optional<Shard>& shard) {
  std::random_device random;
  path_ = folder / fmt::format("{}{:08x}{:08x}", scratch_folder_prefix(shard), random(), random());
  std::error_code failure;
  create_directory(path_, failure);
  if (failure) fail_folder(folder, failure);
  lock_.emplace(path_ / scratch_lock_name, FileLock::Mode::create_file);
}

ScratchFolder::~ScratchFolder() {
  lock_.reset();  // NFS cannot remove a folder while a file in it is open.
  remove_scratch_folder(path_);
}

bool has_live_scratch_folder(const std::filesystem::path& folder) {
  return std::ranges::any_of(find_scratch_folders(folder, scratch_folder_prefix({})),
                             [](const auto& scratch_folder) {
                               return lock_state(scratch_folder) == FileLock::State::busy;
                             });
}

void clear_scratch_folders(const std::filesystem::path& folder, const std::optional<Shard>& shard,
                           bool is_complete) {
  for (const std::filesystem::path& scratch_folder :
       find_scratch_folders(folder, scratch_folder_prefix(shard))) {
    const FileLock::State state = lock_state(scratch_folder);
    if (state == FileLock::State::held || (state == FileLock::State::unknown && is_complete)) {
      remove_scratch_folder(scratch_folder);
    }
  }
}

void fail_folder(const std::filesystem::path& path, std::error_code cause) {
  throw Error(write_failure_kind(cause.value()),
              fmt::format("{}: the folder cannot be written: {}.", path.string(), cause.message()));
}

}  // namespace craton
