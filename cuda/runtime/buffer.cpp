#include "cuda/runtime/buffer.h"

#include "cuda/runtime/check.h"

namespace craton::gpu {

void* allocate(Memory memory, size_t bytes) {
  void* block = nullptr;
  const std::string size = " of " + std::to_string(bytes) + " bytes";
  if (memory == Memory::device) {
    check(cudaMalloc(&block, bytes), "cudaMalloc" + size);
  } else {
    check(cudaMallocHost(&block, bytes), "cudaMallocHost" + size);
  }
  return block;
}

void release(Memory memory, void* block) noexcept {
  if (memory == Memory::device) {
    cudaFree(block);
  } else {
    cudaFreeHost(block);
  }
}

}  // namespace craton::gpu
