#include "cuda/runtime/scratch.h"

#include <algorithm>
#include <bit>

namespace craton::gpu {

char* Scratch::allocate(std::ptrdiff_t bytes) {
  const auto idle = std::ranges::find(blocks_, false, &Block::lent);
  Block& block = idle == blocks_.end() ? blocks_.emplace_back() : *idle;
  block.memory.reserve(std::bit_ceil(static_cast<size_t>(bytes)));
  block.lent = true;
  return block.memory.data();
}

void Scratch::deallocate(char* block, size_t /*bytes*/) noexcept {
  for (Block& candidate : blocks_) {
    if (candidate.memory.data() == block) candidate.lent = false;
  }
}

}  // namespace craton::gpu
