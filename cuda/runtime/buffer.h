// Device memory and pinned host memory, owned by scope and never copied implicitly.
#pragma once

#include <cstddef>
#include <memory>
#include <string>
#include <type_traits>
#include <utility>

#include "craton/error.h"

namespace craton::gpu {

/// The only CUDA failure that leaves the device usable: retry with a smaller request.
class OutOfMemory : public Error {
 public:
  explicit OutOfMemory(const std::string& message) : Error(Kind::system, message) {}
};

enum class Memory { device, pinned };

void* allocate(Memory memory, size_t bytes);
/// Frees the memory. Synchronises the device first, so it is safe but slow.
void release(Memory memory, void* block) noexcept;

/// Uninitialised room for `capacity()` values, aligned to at least 16 bytes.
template <class T, Memory Where>
class Buffer {
  static_assert(std::is_trivially_copyable_v<T>);

 public:
  Buffer() = default;
  explicit Buffer(size_t capacity) { reserve(capacity); }

  /// Does nothing if there is room already. Otherwise the contents are lost, and if it throws
  /// OutOfMemory the buffer is left empty.
  void reserve(size_t count) {
    if (count <= capacity()) return;
    block_.reset();
    block_.reset(static_cast<T*>(allocate(Where, count * sizeof(T))));
    capacity_ = count;
  }

  [[nodiscard]] T* data() const { return block_.get(); }
  [[nodiscard]] size_t capacity() const { return block_ ? capacity_ : 0; }

 private:
  struct Release {
    void operator()(T* block) const noexcept { release(Where, block); }
  };

  std::unique_ptr<T, Release> block_;
  size_t capacity_ = 0;
};

template <class T>
using DeviceBuffer = Buffer<T, Memory::device>;

/// Host memory that a stream can copy to and from while the host does something else.
template <class T>
using PinnedBuffer = Buffer<T, Memory::pinned>;

}  // namespace craton::gpu
