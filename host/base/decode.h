// Text in any common encoding, turned into UTF-8 with "\n" line ends. All text input passes through
// here.
#pragma once

#include <cstddef>
#include <filesystem>
#include <string>
#include <string_view>

namespace craton {

/// Decodes a stream that arrives in pieces of any size. UTF-16 and UTF-32 are known by a byte-order
/// mark or by the zero bytes of their first character. Anything else is UTF-8, in which a byte that
/// fits no sequence is read as Windows-1252. Byte-order marks are dropped; CR and CR LF become LF.
class TextDecoder {
 public:
  /// Appends to `text`. The bytes of an unfinished character wait for the next call.
  void decode(std::string_view bytes, std::string& text);
  /// Appends what was still waiting. Call it once, at the end of the stream.
  void finish(std::string& text);

 private:
  void drain(std::string& text, bool at_end);
  void detect_encoding();
  size_t take_narrow(std::string_view bytes, std::string& text, bool at_end);
  size_t take_wide(std::string_view bytes, std::string& text, bool at_end);
  void put(char32_t character, std::string& text);

  std::string waiting_;
  size_t unit_bytes_ = 0;  ///< 1, 2 or 4 once the encoding is known.
  bool big_endian_ = false;
  bool after_return_ = false;
};

std::string decode_text(std::string_view bytes);

/// The decoded file. Throws an input Error if it cannot be read or is longer than `max_bytes`.
std::string read_text_file(const std::filesystem::path& path, size_t max_bytes);

}  // namespace craton
