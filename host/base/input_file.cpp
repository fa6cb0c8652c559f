#include "host/base/input_file.h"

#include <cerrno>
#include <system_error>

#include <fcntl.h>
#include <unistd.h>

#include "host/base/error.h"

namespace craton {

InputFile::InputFile(std::filesystem::path path) : path_(std::move(path)) {
  std::error_code failure;
  const auto status = std::filesystem::status(path_, failure);
  if (failure) fail_input("cannot be read: {}.", failure.message());
  if (!std::filesystem::is_regular_file(status)) fail_input("is not a file.");
  size_ = std::filesystem::file_size(path_, failure);
  if (failure || size_ == 0) fail_input("is empty.");
  descriptor_ = open(path_.c_str(), O_RDONLY | O_CLOEXEC);
  if (descriptor_ < 0) fail_input("cannot be read: {}.", std::generic_category().message(errno));
}

InputFile::~InputFile() {
  close(descriptor_);
}

void InputFile::require_size(uint64_t bytes) const {
  if (bytes <= size_) return;
  fail_input("is truncated: it has {} bytes, and needs at least {}.", size_, bytes);
}

void InputFile::read_at(uint64_t offset, std::span<std::byte> bytes) const {
  require_size(offset > size_ ? offset : offset + bytes.size());
  while (!bytes.empty()) {
    const ssize_t count =
        pread(descriptor_, bytes.data(), bytes.size(), static_cast<off_t>(offset));
    if (count < 0 && errno == EINTR) continue;
    if (count < 0) fail_system("cannot be read: {}.", std::generic_category().message(errno));
    if (count == 0) fail_input("was truncated while it was being read.");
    bytes = bytes.subspan(count);
    offset += count;
  }
}

}  // namespace craton
