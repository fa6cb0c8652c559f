#include "tests/ptx/interpreter/memory.h"

#include <string>
#include <vector>

namespace craton::ptx {
namespace {

// The log2 of a window's size.
constexpr unsigned variable_shift = 18;
constexpr unsigned allocation_shift = 34;

/// An allocation's place in its window: as well aligned as cudaMalloc promises, and no better.
constexpr uint64_t allocation_start = (uint64_t{1} << (allocation_shift - 2)) + 256;

struct Allocation {
  std::vector<uint8_t> bytes;
  bool is_freed = false;  ///< No address is ever used again.
};

std::vector<Allocation>& allocations() {
  // Never destroyed, as the program's own statics may free memory at exit.
  static auto& all = *new std::vector<Allocation>;
  return all;
}

/// The allocation whose window holds the address, or null.
Allocation* allocation_at(uint64_t address) {
  const uint64_t index = (address - generic_base(Space::global)) >> allocation_shift;
  return index < allocations().size() ? &allocations()[index] : nullptr;
}

uint64_t start_in_window(uint64_t address) {
  return (address >> allocation_shift << allocation_shift) + allocation_start;
}

MemoryObject object_of(Allocation& allocation, uint64_t address) {
  return {start_in_window(address), allocation.bytes.size(), allocation.bytes.data()};
}

}  // namespace

uint64_t variable_address(size_t index, const Variable& variable) {
  // An address in shared memory has only 32 bits.
  if (index >> (32 - variable_shift) != 0) throw Fault("too many variables");
  if ((variable.align + variable.size) >> variable_shift != 0) {
    throw Fault(variable.name + " is too large");
  }
  return (index << variable_shift) + variable.align;
}

uint64_t allocate(size_t bytes) {
  const uint64_t index = allocations().size();
  allocations().push_back({std::vector<uint8_t>(bytes, junk_byte)});
  return generic_base(Space::global) + (index << allocation_shift) + allocation_start;
}

void release(uint64_t address) {
  Allocation* allocation = allocation_at(address);
  if (allocation == nullptr || allocation->is_freed || address != start_in_window(address)) {
    throw Fault("cudaFree of something that is not allocated");
  }
  *allocation = {.is_freed = true};
}

uint8_t* find_global(uint64_t address, size_t bytes) {
  Allocation* allocation = allocation_at(address);
  if (allocation == nullptr) return nullptr;
  const MemoryObject object = object_of(*allocation, address);
  return object.holds(address, bytes) ? object.bytes + (address - object.address) : nullptr;
}

MemoryObject find_object(Warp& warp, const Instruction& instruction, int lane, uint64_t address,
                         size_t bytes, Access access) {
  const auto require = [&](bool holds, const char* otherwise) {
    if (!holds) fail(warp, instruction, lane, otherwise);
  };
  const auto checked = [&](const MemoryObject& object, std::string_view name) {
    if (object.holds(address, bytes)) return object;
    fail(warp, instruction, lane,
         "out of bounds: byte " + std::to_string(static_cast<int64_t>(address - object.address)) +
             " of " + std::string(name) + ", which has " + std::to_string(object.size));
  };
  require(address % bytes == 0, "misaligned address");
  const bool is_generic = instruction.space == Space::generic;
  const Space space = is_generic ? static_cast<Space>(address >> 56U) : instruction.space;
  require(space != Space::generic && space <= Space::param, "not a device pointer");

  if (space == Space::global) {
    Allocation* allocation = allocation_at(address);
    require(allocation != nullptr, "not a device pointer");
    require(!allocation->is_freed, "use of freed memory");
    return checked(object_of(*allocation, address), "an allocation");
  }

  const Module& module = *warp.module;
  const uint64_t base = is_generic ? generic_base(space) : 0;
  const uint64_t index = (address - base) >> variable_shift;
  require(index < module.variables.size(), "not a device pointer");
  const Variable& variable = module.variables[index];
  // The address of a function's parameter is a local one.
  require(variable.space == space || (variable.per_lane && space == Space::local),
          "pointer into the wrong space");
  require(variable.per_lane || space != Space::param || access == Access::load,
          "store to a kernel's parameter");
  uint8_t* memory = variable.per_lane ? warp.lane_memory.data() : warp.block_memory;
  return checked({base + variable_address(index, variable), variable.size, memory + variable.offset,
                  variable.per_lane ? module.lane_bytes : 0},
                 variable.name);
}

}  // namespace craton::ptx
