// Temporary device memory for Thrust, kept from one call to the next.
#pragma once

#include <cstddef>
#include <vector>

#include "cuda/runtime/buffer.h"

namespace craton::gpu {

/// A caching allocator, which stops allocating once it has seen its largest request. Give each
/// stream its own: memory is reused while the work that used it is still queued.
class Scratch {
 public:
  using value_type = char;

  char* allocate(std::ptrdiff_t bytes);
  void deallocate(char* block, size_t bytes) noexcept;

 private:
  struct Block {
    DeviceBuffer<char> memory;
    bool lent = false;
  };

  std::vector<Block> blocks_;
};

}  // namespace craton::gpu
