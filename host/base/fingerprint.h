// A hash that tells data apart, the same on every machine. It is no defence against forgery.
#pragma once

#include <cstdint>

#include "host/base/sink.h"

namespace craton {

/// FNV-1a (Fowler, Noll and Vo), continued from `hash`.
inline uint64_t fingerprint(ByteSpan bytes, uint64_t hash = 0xcbf29ce484222325) {
  for (const std::byte byte : bytes) hash = (hash ^ static_cast<uint64_t>(byte)) * 0x100000001b3;
  return hash;
}

}  // namespace craton
