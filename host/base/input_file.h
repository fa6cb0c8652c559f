// A file opened for reading. Its errors leave out the path, which the caller puts in front.
#pragma once

#include <cstddef>
#include <cstdint>
#include <filesystem>
#include <span>

namespace craton {

class InputFile {
 public:
  /// Throws an input Error unless `path` is a readable file that is not empty.
  explicit InputFile(std::filesystem::path path);
  ~InputFile();
  InputFile(const InputFile&) = delete;
  InputFile& operator=(const InputFile&) = delete;

  /// Fills `bytes`, or throws an input Error that calls the file truncated.
  void read_at(uint64_t offset, std::span<std::byte> bytes) const;
  template <class Value>
  [[nodiscard]] Value value_at(uint64_t offset) const {
    Value value{};
    read_at(offset, std::as_writable_bytes(std::span(&value, 1)));
    return value;
  }
  /// Throws that same Error if the file is shorter than this.
  void require_size(uint64_t bytes) const;

  [[nodiscard]] uint64_t size() const { return size_; }
  [[nodiscard]] const std::filesystem::path& path() const { return path_; }

 private:
  std::filesystem::path path_;
  int descriptor_ = -1;
  uint64_t size_ = 0;
};

}  // namespace craton
