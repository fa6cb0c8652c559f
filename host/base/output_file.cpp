#include "host/base/output_file.h"

#include <algorithm>
#include <cerrno>
#include <random>
#include <system_error>
#include <utility>

#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include "host/base/disk.h"
#include "host/base/words.h"

namespace craton {
namespace {

constexpr mode_t new_file_mode = 0666;  // Less the umask.

std::filesystem::path folder_of(const std::filesystem::path& path) {
  return path.has_parent_path() ? path.parent_path() : ".";
}

std::filesystem::path temporary_in(const std::filesystem::path& folder) {
  std::random_device random;
  return folder / fmt::format(".craton-{:08x}{:08x}.tmp", random(), random());
}

/// Returns -1 where the file system cannot, or where the file could not be given a name later.
int open_nameless([[maybe_unused]] const std::filesystem::path& folder) {
#ifdef O_TMPFILE
  if (access("/proc/self/fd", X_OK) == 0) {
    return open(folder.c_str(), O_TMPFILE | O_WRONLY | O_CLOEXEC, new_file_mode);
  }
#endif
  return -1;
}

[[noreturn]] void refuse_output(const std::filesystem::path& path, int cause) {
  if (cause == ENOENT || cause == ENOTDIR) {
    fail_input("{}: the folder {} does not exist. Create it first.", path.string(),
               folder_of(path).string());
  }
  throw Error(write_failure_kind(cause),
              fmt::format("{}: cannot be written: {}. Choose another place.", path.string(),
                          std::generic_category().message(cause)));
}

}  // namespace

OutputFile::OutputFile(std::filesystem::path path, std::filesystem::path scratch_folder)
    : path_(std::move(path)),
      target_(path_),
      scratch_folder_(std::move(scratch_folder)),
      is_part_of_job_(!scratch_folder_.empty()) {
  struct stat earlier{};
  const bool replaces = stat(path_.c_str(), &earlier) == 0;
  if (replaces) {
    if (!S_ISREG(earlier.st_mode)) {
      fail_input("{}: is {}, not a file. Choose another name.", path_.string(),
                 S_ISDIR(earlier.st_mode) ? "a folder" : "a pipe or a device");
    }
    if (access(path_.c_str(), W_OK) != 0) refuse_output(path_, errno);
    std::error_code failure;
    target_ = std::filesystem::canonical(path_, failure);
    if (failure) refuse_output(path_, failure.value());
  } else if (errno != ENOENT) {
    refuse_output(path_, errno);
  }

  if (scratch_folder_.empty()) scratch_folder_ = folder_of(target_);
  descriptor_ = open_nameless(scratch_folder_);
  if (descriptor_ < 0) {
    temporary_ = temporary_in(scratch_folder_);
    descriptor_ = open(temporary_.c_str(), O_CREAT | O_EXCL | O_WRONLY | O_CLOEXEC, new_file_mode);
    if (descriptor_ < 0) refuse_output(path_, errno);
  }
  if (replaces) fchmod(descriptor_, earlier.st_mode & ACCESSPERMS);
}

OutputFile::~OutputFile() {
  if (descriptor_ >= 0) ::close(descriptor_);
  if (!temporary_.empty()) unlink(temporary_.c_str());
}

void OutputFile::require_space(uint64_t bytes, std::string_view remedy) const {
  if (is_part_of_job_) return;
  const uint64_t free_bytes = disk_space(scratch_folder_).free_bytes.value_or(UINT64_MAX);
  if (bytes <= free_bytes) return;
  fail_input("{}: needs about {}, but the disk has {} free. Make room, or {}.", path_.string(),
             describe_bytes(static_cast<double>(bytes)),
             describe_bytes(static_cast<double>(free_bytes)), remedy);
}

void OutputFile::reserve([[maybe_unused]] uint64_t bytes) const {
#ifdef __linux__
  if (fallocate(descriptor_, 0, 0, static_cast<off_t>(bytes)) == 0) return;
  if (errno == ENOSPC || errno == EDQUOT || errno == EFBIG) fail_writing();
#endif
}

void OutputFile::write_at(uint64_t offset, ByteSpan bytes) {
  while (!bytes.empty()) {
    const ssize_t count =
        pwrite(descriptor_, bytes.data(), bytes.size(), static_cast<off_t>(offset));
    if (count < 0 && errno == EINTR) continue;
    if (count <= 0) fail_writing();
    bytes = bytes.subspan(count);
    offset += count;
  }
  size_ = std::max(size_, offset);
}

void OutputFile::close() {
  if (descriptor_ < 0) return;
  if (temporary_.empty()) {
    // A link cannot replace a file, so the file goes by a temporary name until it is renamed.
    const std::filesystem::path name = temporary_in(scratch_folder_);
    const std::string self = fmt::format("/proc/self/fd/{}", descriptor_);
    if (linkat(AT_FDCWD, self.c_str(), AT_FDCWD, name.c_str(), AT_SYMLINK_FOLLOW) != 0) {
      fail_writing();
    }
    temporary_ = name;
  }
  if (::close(std::exchange(descriptor_, -1)) != 0) fail_writing();
}

void OutputFile::commit() {
  close();
  if (rename(temporary_.c_str(), target_.c_str()) != 0) fail_writing();
  temporary_.clear();
}

void OutputFile::fail_writing() const {
  const std::string cause = std::generic_category().message(errno);
  fail_system("{}: writing failed: {}. Any earlier file of that name is unchanged.", path_.string(),
              cause);
}

void OutputSet::commit() {
  for (OutputFile& file : files_) file.close();
  for (OutputFile& file : files_) file.commit();
}

bool is_temporary_name(std::string_view name) {
  return name.starts_with(".craton-") && name.ends_with(".tmp");
}

}  // namespace craton
