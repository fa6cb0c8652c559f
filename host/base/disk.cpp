#include "host/base/disk.h"

#include <cerrno>

#include <fcntl.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <sys/statvfs.h>
#include <unistd.h>

namespace craton {

DiskSpace disk_space(const std::filesystem::path& path) {
  struct statvfs disk{};
  std::error_code ignored;
  for (auto nearest = absolute(path, ignored); statvfs(nearest.c_str(), &disk) != 0;
       nearest = nearest.parent_path()) {
    if (!nearest.has_relative_path()) return {};
  }
  DiskSpace space;
  if (disk.f_files != 0) space = {.free_files = disk.f_favail, .total_files = disk.f_files};
  if (disk.f_blocks != 0) space.free_bytes = uint64_t{disk.f_bavail} * disk.f_frsize;
  return space;
}

Error::Kind write_failure_kind(int cause) {
  return cause == ENOSPC || cause == EDQUOT || cause == EIO ? Error::Kind::system
                                                            : Error::Kind::input;
}

int remove_file(const std::filesystem::path& path) {
  return unlink(path.c_str()) == 0 || errno == ENOENT ? 0 : errno;
}

void remove_folder_if_empty(const std::filesystem::path& path) {
  rmdir(path.c_str());
}

FileLock::FileLock(const std::filesystem::path& path, Mode mode) {
  const bool is_folder = mode == Mode::wait_for_folder;
  // NFS locks a file only if it is open for writing.
  const int flags = is_folder ? O_RDONLY : mode == Mode::create_file ? O_RDWR | O_CREAT : O_RDWR;
  // With "." added, a folder may be reached through a symbolic link. A file may not.
  descriptor_ = open((is_folder ? path / "." : path).c_str(),
                     flags | O_CLOEXEC | O_NOFOLLOW | O_NONBLOCK, DEFFILEMODE);
  if (descriptor_ < 0) return;
  if (flock(descriptor_, mode == Mode::try_file ? LOCK_EX | LOCK_NB : LOCK_EX) == 0) {
    state_ = State::held;
  } else if (errno == EWOULDBLOCK) {
    state_ = State::busy;
  }
}

FileLock::~FileLock() {
  if (descriptor_ >= 0) close(descriptor_);
}

}  // namespace craton
