// Where a writer's bytes go: a file, or memory.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <cstring>
#include <span>
#include <string_view>
#include <vector>

namespace craton {

using Bytes = std::vector<std::byte>;
using ByteSpan = std::span<const std::byte>;

inline ByteSpan text_bytes(std::string_view text) {
  return std::as_bytes(std::span(text));
}

inline void append_bytes(Bytes& bytes, ByteSpan more) {
  bytes.insert(bytes.end(), more.begin(), more.end());
}

/// Unlike `std::ranges::copy`, which g++ 12 makes a loop over single bytes, this is a `memmove`.
inline void copy_bytes(ByteSpan bytes, std::byte* to) {
  std::copy_n(bytes.data(), bytes.size(), to);
}

/// Appends each value as it lies in memory, which is little-endian.
template <class... Values>
void append_values(Bytes& bytes, const Values&... values) {
  size_t end = bytes.size();
  bytes.resize(end + (sizeof(values) + ...));
  ((std::memcpy(&bytes[end], &values, sizeof(values)), end += sizeof(values)), ...);
}

template <class... Values>
Bytes bytes_of(const Values&... values) {
  Bytes bytes;
  append_values(bytes, values...);
  return bytes;
}

/// Takes bytes at any offset, so that a format's sections can all grow while samples stream in.
class Sink {
 public:
  virtual ~Sink() = default;

  virtual void write_at(uint64_t offset, ByteSpan bytes) = 0;
  /// One past the last byte written.
  [[nodiscard]] virtual uint64_t size() const = 0;

  void append(ByteSpan bytes) { write_at(size(), bytes); }
};

class MemorySink final : public Sink {
 public:
  void write_at(uint64_t offset, ByteSpan bytes) override;
  [[nodiscard]] uint64_t size() const override { return bytes_.size(); }
  [[nodiscard]] const Bytes& bytes() const { return bytes_; }

 private:
  Bytes bytes_;
};

/// Fills one section of a sink from front to back, in writes large enough to be cheap.
class Section {
 public:
  Section(Sink& sink, uint64_t offset) : sink_(sink), offset_(offset) {}

  /// Room for the next `count` bytes, to be filled before any other call.
  std::byte* claim(size_t count);
  void write(ByteSpan bytes);
  /// Call it after the last bytes.
  void flush();

 private:
  Sink& sink_;
  uint64_t offset_;
  Bytes buffer_;
  size_t used_ = 0;
};

}  // namespace craton
