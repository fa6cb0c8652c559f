// The stand-in's device and pinned memory, and copies between them.
#include <algorithm>
#include <cstring>
#include <map>
#include <vector>

#include <sys/mman.h>
#include <unistd.h>

#include "tests/standin/state.h"

namespace craton::standin {
namespace {

enum class Place { pageable, pinned, device };

/// A mapping whose last page is a guard, with the allocation pushed up against it.
struct Allocation {
  Place place;
  size_t bytes;
  unsigned char* pages;
  size_t open_bytes;  ///< Up to the guard page.
};

std::map<const unsigned char*, Allocation, std::greater<>>& allocations() {
  static std::map<const unsigned char*, Allocation, std::greater<>> by_start;
  return by_start;
}

int access_depth = 0;

size_t page_bytes() {
  return static_cast<size_t>(sysconf(_SC_PAGESIZE));
}

size_t round_up(size_t bytes, size_t unit) {
  return (bytes + unit - 1) / unit * unit;
}

void protect_device_memory(int protection) {
  for (const auto& [start, allocation] : allocations()) {
    if (allocation.place == Place::device) {
      mprotect(allocation.pages, allocation.open_bytes, protection);
    }
  }
}

Place place_of(const void* pointer, size_t bytes) {
  const auto* first = static_cast<const unsigned char*>(pointer);
  const auto found = allocations().lower_bound(first);
  if (found == allocations().end()) return Place::pageable;
  const unsigned char* end = found->first + found->second.bytes;
  if (first >= end) return Place::pageable;
  if (bytes > static_cast<size_t>(end - first)) report_misuse("a copy runs past its allocation");
  return found->second.place;
}

cudaError_t allocate_in(Place place, void** result, size_t bytes) {
  const Call call;
  if (call.status() != cudaSuccess) return call.status();
  Counts& counts = state().counts;
  if (place == Place::device && counts.device_bytes + bytes > state().settings.device_bytes) {
    return cudaErrorMemoryAllocation;
  }
  const size_t open_bytes = round_up(bytes, page_bytes());
  void* mapping =
      mmap(nullptr, open_bytes + page_bytes(), PROT_NONE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
  if (mapping == MAP_FAILED) return cudaErrorMemoryAllocation;
  auto* pages = static_cast<unsigned char*>(mapping);
  mprotect(pages, open_bytes, PROT_READ | PROT_WRITE);
  std::memset(pages, junk_byte, open_bytes);
  if (place == Place::device && access_depth == 0) mprotect(pages, open_bytes, PROT_NONE);

  unsigned char* start = pages + open_bytes - round_up(bytes, 16);
  allocations().emplace(start, Allocation{place, bytes, pages, open_bytes});
  ++counts.allocations;
  ++counts.alive;
  if (place == Place::device) counts.device_bytes += bytes;
  *result = start;
  return cudaSuccess;
}

cudaError_t release_from(Place place, void* pointer) {
  const Call call;
  if (pointer == nullptr) return call.status();
  finish_all_streams();
  const auto found = allocations().find(static_cast<unsigned char*>(pointer));
  if (found == allocations().end() || found->second.place != place) {
    report_misuse("freed memory that was not allocated in that way");
  }
  const auto [start, allocation] = *found;
  allocations().erase(found);

  // The guard page misses writes into the rest of the first page and the last 16 bytes.
  mprotect(allocation.pages, allocation.open_bytes, PROT_READ);
  const unsigned char* pages = allocation.pages;
  const auto untouched = [](unsigned char byte) { return byte == junk_byte; };
  if (!std::all_of(pages, start, untouched) ||
      !std::all_of(start + allocation.bytes, pages + allocation.open_bytes, untouched)) {
    report_misuse("something wrote outside an allocation");
  }
  munmap(allocation.pages, allocation.open_bytes + page_bytes());
  --state().counts.alive;
  if (place == Place::device) state().counts.device_bytes -= allocation.bytes;
  return call.status();
}

}  // namespace

DeviceAccess::DeviceAccess() {
  if (access_depth++ == 0) protect_device_memory(PROT_READ | PROT_WRITE);
}

DeviceAccess::~DeviceAccess() {
  if (--access_depth == 0) protect_device_memory(PROT_NONE);
}

}  // namespace craton::standin

using namespace craton::standin;

// NOLINTBEGIN(*-parameter-name): CUDA's own names are in another style.
cudaError_t cudaMalloc(void** block, size_t size) {
  return allocate_in(Place::device, block, size);
}

cudaError_t cudaMallocHost(void** block, size_t size) {
  return allocate_in(Place::pinned, block, size);
}

cudaError_t cudaFree(void* block) {
  return release_from(Place::device, block);
}

cudaError_t cudaFreeHost(void* block) {
  return release_from(Place::pinned, block);
}

cudaError_t cudaPointerGetAttributes(cudaPointerAttributes* attributes, const void* address) {
  const Call call;
  *attributes = {};
  if (place_of(address, 1) != Place::pageable) {
    attributes->devicePointer = const_cast<void*>(address);  // NOLINT(*-const-cast)
  }
  return call.status();
}

cudaError_t cudaMemsetAsync(void* block, int value, size_t count, cudaStream_t stream) {
  const Call call;
  if (place_of(block, count) != Place::device) return cudaErrorInvalidValue;
  enqueue(stream, [=] { std::memset(block, value, count); });
  return call.status();
}

cudaError_t cudaMemcpyAsync(void* to, const void* from, size_t count, cudaMemcpyKind kind,
                            cudaStream_t stream) {
  const Call call;
  if (call.status() != cudaSuccess) return call.status();
  const Place source = place_of(from, count);
  if ((source == Place::device) != (kind == cudaMemcpyDeviceToHost) ||
      (place_of(to, count) == Place::device) != (kind == cudaMemcpyHostToDevice)) {
    return cudaErrorInvalidValue;
  }
  if (kind == cudaMemcpyDeviceToHost)
    state().counts.downloaded_bytes += static_cast<int64_t>(count);
  if (source == Place::pageable) {
    // The driver takes its own copy before it returns.
    const auto* first = static_cast<const char*>(from);
    enqueue(stream, [to, staged = std::vector(first, first + count)] {
      std::memcpy(to, staged.data(), staged.size());
    });
  } else {
    enqueue(stream, [=] { std::memcpy(to, from, count); });
  }
  return cudaSuccess;
}
// NOLINTEND(*-parameter-name)
