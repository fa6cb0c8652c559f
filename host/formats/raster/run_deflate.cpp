#include "host/formats/raster/run_deflate.h"

#include <algorithm>
#include <array>
#include <bit>
#include <cstring>
#include <functional>
#include <queue>
#include <utility>
#include <vector>

namespace craton {
namespace {

/// Symbols are the 256 bytes, the end of a block, and then ranges of a match's length.
constexpr size_t deflate_symbols = 286;
constexpr int end_of_block = 256;
constexpr int longest_code = 15;
constexpr uint32_t longest_match = 258;
constexpr size_t longest_stored_block = 65535;

using SymbolCounts = std::array<uint32_t, deflate_symbols>;

/// Bits in the order in which they are written, from the lowest.
struct BitString {
  uint32_t bits = 0;
  uint32_t length = 0;
};
using HuffmanCodes = std::array<BitString, deflate_symbols>;

/// From `start` on, `length` bytes each equal the one before.
struct ByteRun {
  uint32_t start;
  uint32_t length;
};

/// Finds each run of 7 or more, and some of 4 to 6. Shorter ones are about as cheap as literals.
std::vector<ByteRun> find_runs(std::span<const uint8_t> bytes) {
  const auto repeats = [&](size_t at, size_t count) {
    return at + count <= bytes.size() && std::memcmp(&bytes[at], &bytes[at - 1], count) == 0;
  };
  std::vector<ByteRun> runs;
  size_t taken = 1;
  for (size_t at = 1; at < bytes.size();) {
    if (!repeats(at, 4)) {
      at += 4;
      continue;
    }
    size_t start = at;
    while (start > taken && repeats(start - 1, 1)) --start;
    while (at + 8 <= start + longest_match && repeats(at, 8)) at += 8;
    while (at < start + longest_match && repeats(at, 1)) ++at;
    runs.push_back({static_cast<uint32_t>(start), static_cast<uint32_t>(at - start)});
    taken = at;
  }
  return runs;
}

/// Calls `literals` with the bytes between runs, and `match` with each run's symbol and extra bits.
template <class Literals, class Match>
void each_token(std::span<const uint8_t> bytes, std::span<const ByteRun> runs,
                const Literals& literals, const Match& match) {
  size_t at = 0;
  for (const ByteRun& run : runs) {
    literals(bytes.subspan(at, run.start - at));
    const uint32_t excess = run.length - 3;
    const uint32_t extra = std::bit_width(excess | 4) - 3;
    if (run.length == longest_match) {
      match(deflate_symbols - 1, BitString{});
    } else {
      match(end_of_block + 1 + 4 * extra + (excess >> extra),
            BitString{excess & ((1U << extra) - 1), extra});
    }
    at = run.start + run.length;
  }
  literals(bytes.subspan(at));
}

/// Each symbol's depth in a Huffman tree, or 0 if it is unused. At least two must be used.
SymbolCounts huffman_depths(const SymbolCounts& counts) {
  using Subtree = std::pair<uint32_t, size_t>;  // Its count, and its root.
  std::priority_queue<Subtree, std::vector<Subtree>, std::greater<>> rarest;
  for (size_t symbol = 0; symbol < deflate_symbols; ++symbol) {
    if (counts[symbol] != 0) rarest.emplace(counts[symbol], symbol);
  }
  std::array<size_t, 2 * deflate_symbols> parents{};
  for (size_t node = deflate_symbols; rarest.size() > 1; ++node) {
    uint32_t count = 0;
    for (int child = 0; child < 2; ++child, rarest.pop()) {
      count += rarest.top().first;
      parents[rarest.top().second] = node;
    }
    rarest.emplace(count, node);
  }
  SymbolCounts depths{};
  for (size_t symbol = 0; symbol < deflate_symbols; ++symbol) {
    for (size_t node = parents[symbol]; node != 0; node = parents[node]) ++depths[symbol];
  }
  return depths;
}

/// Huffman codes are written from their highest bit.
BitString huffman_code(uint32_t number, uint32_t length) {
  BitString code{0, length};
  for (uint32_t i = 0; i < length; ++i) code.bits |= (number >> i & 1) << (length - 1 - i);
  return code;
}

/// The canonical codes. Evening out the counts shortens any that would be too long.
HuffmanCodes huffman_codes(SymbolCounts counts) {
  SymbolCounts depths = huffman_depths(counts);
  for (uint32_t least = 4; std::ranges::max(depths) > longest_code; least *= 2) {
    for (uint32_t& count : counts) count = count == 0 ? 0 : std::max(count, least);
    depths = huffman_depths(counts);
  }
  HuffmanCodes codes{};
  uint32_t number = 0;
  for (uint32_t length = 1; length <= longest_code; ++length, number *= 2) {
    for (size_t symbol = 0; symbol < deflate_symbols; ++symbol) {
      if (depths[symbol] == length) codes[symbol] = huffman_code(number++, length);
    }
  }
  return codes;
}

/// Writes whole words, so its memory needs eight bytes to spare.
class BitWriter {
 public:
  explicit BitWriter(std::byte* first) : next_(first) {}

  /// Takes up to 56 bits in all.
  template <class... Strings>
  void put(Strings... strings) {
    ((waiting_ |= uint64_t{strings.bits} << count_, count_ += strings.length), ...);
    std::memcpy(next_, &waiting_, sizeof(waiting_));
    next_ += count_ / 8;
    waiting_ >>= count_ & ~7U;
    count_ %= 8;
  }
  /// Pads to a whole byte, and returns the end.
  std::byte* align() {
    put(BitString{0, (8 - count_) % 8});
    return next_;
  }

 private:
  std::byte* next_;
  uint64_t waiting_ = 0;
  uint32_t count_ = 0;
};

constexpr size_t huffman_header_bits = 17 + 19 * 3 + (deflate_symbols + 2) * 4;

/// Lists each code's length in a plain four bits. Of two distances, only the first is ever used.
void put_huffman_header(BitWriter& out, const HuffmanCodes& codes, bool last) {
  constexpr uint32_t dynamic_codes = 2;
  out.put(BitString{last ? 1U : 0U, 1}, BitString{dynamic_codes, 2},
          BitString{deflate_symbols - 257, 5}, BitString{2 - 1, 5}, BitString{19 - 4, 4});
  for (int i = 0; i < 19; ++i) out.put(BitString{i < 3 ? 0U : 4U, 3});
  for (const BitString& code : codes) out.put(huffman_code(code.length, 4));
  out.put(huffman_code(1, 4), huffman_code(1, 4));
}

void put_stored_header(BitWriter& out, uint32_t length, bool last) {
  out.put(BitString{last ? 1U : 0U, 3});
  out.align();
  out.put(BitString{length, 16}, BitString{length ^ 0xffff, 16});
}

Bytes stored_blocks(std::span<const uint8_t> bytes, bool last) {
  Bytes packed;
  do {
    const std::span block = bytes.first(std::min(bytes.size(), longest_stored_block));
    bytes = bytes.subspan(block.size());
    std::array<std::byte, 16> header{};
    BitWriter out(header.data());
    put_stored_header(out, block.size(), last && bytes.empty());
    append_bytes(packed, {header.data(), out.align()});
    append_bytes(packed, std::as_bytes(block));
  } while (!bytes.empty());
  return packed;
}

}  // namespace

Bytes deflate_runs(std::span<const uint8_t> bytes, bool last) {
  if (bytes.empty()) return stored_blocks(bytes, last);
  const std::vector<ByteRun> runs = find_runs(bytes);
  SymbolCounts counts{};
  counts[end_of_block] = 1;
  uint64_t bits = huffman_header_bits;
  each_token(
      bytes, runs,
      [&](std::span<const uint8_t> literals) {
        for (const uint8_t byte : literals) ++counts[byte];
      },
      [&](size_t symbol, BitString extra) {
        ++counts[symbol];
        bits += extra.length + 1;
      });
  const HuffmanCodes codes = huffman_codes(counts);
  for (size_t i = 0; i < deflate_symbols; ++i) bits += uint64_t{counts[i]} * codes[i].length;
  if (bits / 8 >= bytes.size()) return stored_blocks(bytes, last);

  constexpr size_t spare_bytes = 16;
  Bytes packed(bits / 8 + spare_bytes);
  BitWriter out(packed.data());
  put_huffman_header(out, codes, last);
  each_token(
      bytes, runs,
      [&](std::span<const uint8_t> literals) {
        BitWriter local = out;  // Stores cannot alias a copy, so its fields stay in registers.
        for (; literals.size() >= 3; literals = literals.subspan(3)) {
          local.put(codes[literals[0]], codes[literals[1]], codes[literals[2]]);
        }
        for (const uint8_t byte : literals) local.put(codes[byte]);
        out = local;
      },
      [&](size_t symbol, BitString extra) { out.put(codes[symbol], extra, BitString{0, 1}); });
  out.put(codes[end_of_block]);
  if (!last) put_stored_header(out, 0, false);  // An empty block, which ends on a whole byte.
  packed.resize(out.align() - packed.data());
  return packed;
}

}  // namespace craton
