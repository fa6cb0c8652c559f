#include "host/jobs/tiles/workplace.h"

#include <algorithm>
#include <cerrno>
#include <random>

#include <fcntl.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

#include "host/base/error.h"
#include "host/base/output_file.h"

namespace craton {
namespace {

constexpr std::string_view workplace_lock_name = "lock";

std::string workplace_prefix(const std::optional<Shard>& shard) {
  return shard ? fmt::format(".craton-work-{}-", shard->index) : ".craton-work-";
}

std::vector<std::filesystem::path> find_workplaces(const std::filesystem::path& folder,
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

/// NFS locks a file only if it is open for writing.
FileLock::State owner_of(const std::filesystem::path& workplace) {
  return FileLock(workplace / workplace_lock_name, O_RDWR, false).state();
}

/// Anything that Craton did not put there stays, and so keeps the folder.
void remove_workplace(const std::filesystem::path& workplace) {
  std::error_code gone;
  for (const auto& entry : std::filesystem::directory_iterator(workplace, gone)) {
    if (is_temporary_name(entry.path().filename().native())) unlink(entry.path().c_str());
  }
  unlink((workplace / workplace_lock_name).c_str());
  rmdir(workplace.c_str());
}

}  // namespace

FileLock::FileLock(const std::filesystem::path& path, int open_flags, bool waits)
    : descriptor_(
          open(path.c_str(), open_flags | O_CLOEXEC | O_NOFOLLOW | O_NONBLOCK, DEFFILEMODE)) {
  if (descriptor_ < 0) return;
  if (flock(descriptor_, waits ? LOCK_EX : LOCK_EX | LOCK_NB) == 0) {
    state_ = State::held;
  } else if (errno == EWOULDBLOCK) {
    state_ = State::busy;
  }
}

FileLock::~FileLock() {
  if (descriptor_ >= 0) close(descriptor_);
}

Workplace::Workplace(const std::filesystem::path& folder, const std::optional<Shard>& shard) {
  std::random_device random;
  path_ = folder / fmt::format("{}{:08x}{:08x}", workplace_prefix(shard), random(), random());
  std::error_code failure;
  create_directory(path_, failure);
  if (failure) fail_folder(folder, failure);
  lock_.emplace(path_ / workplace_lock_name, O_RDWR | O_CREAT, true);
}

Workplace::~Workplace() {
  lock_.reset();  // NFS keeps a file that is open, and with it the folder.
  remove_workplace(path_);
}

bool has_live_workplace(const std::filesystem::path& folder) {
  return std::ranges::any_of(
      find_workplaces(folder, workplace_prefix({})),
      [](const auto& workplace) { return owner_of(workplace) == FileLock::State::busy; });
}

void clear_workplaces(const std::filesystem::path& folder, const std::optional<Shard>& shard,
                      bool is_complete) {
  for (const std::filesystem::path& workplace : find_workplaces(folder, workplace_prefix(shard))) {
    const FileLock::State state = owner_of(workplace);
    if (state == FileLock::State::held || (state == FileLock::State::unknown && is_complete)) {
      remove_workplace(workplace);
    }
  }
}

void fail_folder(const std::filesystem::path& path, std::error_code cause) {
  const bool disk_failed =
      cause.value() == ENOSPC || cause.value() == EDQUOT || cause.value() == EIO;
  throw Error(disk_failed ? Error::Kind::system : Error::Kind::input,
              fmt::format("{}: the folder cannot be written: {}.", path.string(), cause.message()));
}

}  // namespace craton
