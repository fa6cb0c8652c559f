#include "host/base/sink.h"

#include <algorithm>

namespace craton {
namespace {

/// Large enough to amortise a system call, and small enough to stay in a core's own cache.
constexpr size_t section_write_bytes = size_t{128} << 10;

}  // namespace

void MemorySink::write_at(uint64_t offset, ByteSpan bytes) {
  bytes_.resize(std::max<uint64_t>(bytes_.size(), offset + bytes.size()));
  copy_bytes(bytes, bytes_.data() + offset);
}

std::byte* Section::claim(size_t count) {
  if (used_ >= section_write_bytes) flush();
  if (used_ + count > buffer_.size()) buffer_.resize(used_ + count);
  std::byte* room = buffer_.data() + used_;
  used_ += count;
  return room;
}

void Section::write(ByteSpan bytes) {
  if (bytes.size() < section_write_bytes / 2) {
    copy_bytes(bytes, claim(bytes.size()));
    return;
  }
  flush();
  sink_.write_at(offset_, bytes);
  offset_ += bytes.size();
}

void Section::flush() {
  if (used_ == 0) return;
  sink_.write_at(offset_, {buffer_.data(), used_});
  offset_ += used_;
  used_ = 0;
}

}  // namespace craton
