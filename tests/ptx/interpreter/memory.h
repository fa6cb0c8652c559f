// Device memory, and the checks on every access to it.
//
// Every variable and every allocation has a window of addresses to itself, so an access is checked
// against the very object that its pointer came from. A generic address has its space in the top
// byte, which also makes an x86-64 host crash if it follows a device pointer.
#pragma once

#include <cstddef>

#include "tests/ptx/interpreter/warp.h"

namespace craton::ptx {

/// What `cvta` adds to an address in that space to make it generic.
constexpr uint64_t generic_base(Space space) {
  return static_cast<uint64_t>(space) << 56U;
}

/// The address of `Module::variables[index]` in its space. It is no better aligned than declared.
uint64_t variable_address(size_t index, const Variable& variable);

// Global memory is one for the whole process. These three are not thread-safe.

/// The address of fresh memory, which holds junk.
uint64_t allocate(size_t bytes);
void release(uint64_t address);
/// Where the host keeps these bytes of an allocation. Null unless all of them lie within it.
uint8_t* find_global(uint64_t address, size_t bytes);

/// A variable or an allocation, as one instruction addresses it.
struct MemoryObject {
  uint64_t address = 0;
  size_t size = 0;
  uint8_t* bytes = nullptr;  ///< Those of lane 0.
  size_t lane_stride = 0;

  [[nodiscard]] bool holds(uint64_t first, size_t count) const {
    return first - address <= size && count <= size - (first - address);
  }
};

enum class Access { load, store };

/// The object that holds `bytes` bytes at `address`. Throws a Fault if there is none.
MemoryObject find_object(Warp& warp, const Instruction& instruction, int lane, uint64_t address,
                         size_t bytes, Access access);

/// Calls `visit(lane, bytes)` for each lane of a load or a store, once its access is checked.
template <size_t Bytes, class Visit>
void each_access(Warp& warp, const Instruction& instruction, Mask mask, Access access,
                 const Visit& visit) {
  const Lanes& bases = warp.registers[instruction.address];
  const uint64_t address_bits = instruction.space == Space::shared ? UINT32_MAX : UINT64_MAX;
  MemoryObject object;  // Most lanes address the same one as the lane before.
  each_lane(mask, [&](int lane) {
    const uint64_t address = (bases[lane] + instruction.offset) & address_bits;
    if (address % Bytes != 0 || !object.holds(address, Bytes)) {
      object = find_object(warp, instruction, lane, address, Bytes, access);
    }
    visit(lane, object.bytes + lane * object.lane_stride + (address - object.address));
  });
}

}  // namespace craton::ptx
