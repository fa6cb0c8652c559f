// A deflate compressor that looks only for runs of one byte, like zlib's Z_RLE but several times as
// fast. Filtered terrain has few longer repeats. libdeflate cannot leave a stream open to be
// joined. P. Deutsch, "DEFLATE compressed data format specification version 1.3", RFC 1951, 1996.
#pragma once

#include <cstdint>
#include <span>

#include "host/base/sink.h"

namespace craton {

/// Raw deflate blocks for under 4 GiB of `bytes`. They end on a whole byte, so unless they are the
/// `last` of a stream, more can be appended.
Bytes deflate_runs(std::span<const uint8_t> bytes, bool last);

}  // namespace craton
