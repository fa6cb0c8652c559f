// NVIDIA does not document this layout. It is the one seen in the output of nvcc 12 and 13.
#include "tests/ptx/fatbin.h"

#include <algorithm>
#include <cstdint>
#include <cstring>

#include <lz4.h>
#include <zstd.h>

#include "tests/ptx/interpreter/module.h"

namespace craton::ptx {
namespace {

struct Wrapper {
  uint32_t magic;
  uint32_t version;
  const char* fatbin;
};

struct FatbinHeader {
  uint32_t magic;
  uint16_t version;
  uint16_t header_bytes;
  uint64_t entry_bytes;  ///< Of all the entries, which follow.
};

struct EntryHeader {
  uint16_t kind;
  uint16_t version;
  uint32_t header_bytes;
  uint64_t payload_bytes;     ///< With padding.
  uint32_t compressed_bytes;  ///< 0 if it is not compressed.
  uint32_t unused[9];
  uint64_t uncompressed_bytes;
};

constexpr uint32_t fatbin_magic = 0xba55ed50;
constexpr uint16_t ptx_entry = 1;

template <class T>
T read_as(const void* bytes) {
  T value;
  std::memcpy(&value, bytes, sizeof value);
  return value;
}

/// By default nvcc 12 compresses with LZ4, and nvcc 13 with Zstandard.
std::string unpacked(const EntryHeader& entry, const char* payload) {
  if (entry.compressed_bytes == 0) return {payload, entry.payload_bytes};
  std::string text(entry.uncompressed_bytes, '\0');
  const bool is_whole =
      read_as<uint32_t>(payload) == ZSTD_MAGICNUMBER
          ? ZSTD_decompress(text.data(), text.size(), payload, entry.compressed_bytes) ==
                text.size()
          : LZ4_decompress_safe(payload, text.data(), static_cast<int>(entry.compressed_bytes),
                                static_cast<int>(text.size())) == std::ssize(text);
  if (!is_whole) throw Fault("the PTX is compressed with neither Zstandard nor LZ4");
  return text;
}

}  // namespace

std::string embedded_ptx(const void* wrapper) {
  const char* const fatbin = read_as<Wrapper>(wrapper).fatbin;
  const auto header = read_as<FatbinHeader>(fatbin);
  if (header.magic != fatbin_magic) throw Fault("this nvcc's fat binaries have an unknown layout");
  const char* const entries = fatbin + header.header_bytes;
  for (const char* at = entries; at < entries + header.entry_bytes;) {
    const auto entry = read_as<EntryHeader>(at);
    const char* const payload = at + entry.header_bytes;
    if (entry.kind == ptx_entry) {
      std::string text = unpacked(entry, payload);
      text.resize(std::min(text.find('\0'), text.size()));
      return text;
    }
    at = payload + entry.payload_bytes;
  }
  return "";
}

}  // namespace craton::ptx
