#include "host/base/decode.h"

#include <algorithm>
#include <array>
#include <cerrno>
#include <cstdio>
#include <memory>
#include <system_error>

#include "host/base/error.h"

namespace craton {
namespace {

constexpr char32_t byte_order_mark = 0xfeff;
constexpr char32_t replacement_character = 0xfffd;

/// Windows-1252 differs from Latin-1 only in the bytes 0x80 to 0x9f.
char32_t from_windows_1252(unsigned char byte) {
  constexpr std::u32string_view from_0x80 =
      U"€\ufffd‚ƒ„…†‡ˆ‰Š‹Œ\ufffdŽ\ufffd\ufffd‘’“”•–—˜™š›œ\ufffdžŸ";
  static_assert(from_0x80.size() == 32);
  return byte >= 0x80 && byte < 0xa0 ? from_0x80[byte - 0x80] : byte;
}

bool is_scalar_value(char32_t character) {
  return character < 0xd800 || (character > 0xdfff && character <= 0x10ffff);
}

size_t utf8_length(char32_t character) {
  if (character < 0x80) return 1;
  if (character < 0x800) return 2;
  return character < 0x10000 ? 3 : 4;
}

/// How long a UTF-8 sequence that starts with this byte is, or 1 if none does.
size_t announced_length(unsigned char lead) {
  if (lead < 0xc2 || lead > 0xf4) return 1;
  if (lead < 0xe0) return 2;
  return lead < 0xf0 ? 3 : 4;
}

}  // namespace

void TextDecoder::decode(std::string_view bytes, std::string& text) {
  waiting_ += bytes;
  drain(text, false);
}

void TextDecoder::finish(std::string& text) {
  drain(text, true);
}

void TextDecoder::drain(std::string& text, bool at_end) {
  if (unit_bytes_ == 0) {
    if (waiting_.size() < 4 && !at_end) return;
    detect_encoding();
  }
  std::string_view rest = waiting_;
  while (!rest.empty()) {
    const size_t taken =
        unit_bytes_ == 1 ? take_narrow(rest, text, at_end) : take_wide(rest, text, at_end);
    if (taken == 0) break;
    rest.remove_prefix(taken);
  }
  waiting_.erase(0, waiting_.size() - rest.size());
}

void TextDecoder::detect_encoding() {
  const auto zero_at = [&](size_t index) {
    return index < waiting_.size() && waiting_[index] == 0;
  };
  const bool little_endian = waiting_.starts_with("\xff\xfe") || (!zero_at(0) && zero_at(1));
  big_endian_ = waiting_.starts_with("\xfe\xff") || zero_at(0);
  if (little_endian) {
    unit_bytes_ = zero_at(2) && zero_at(3) ? 4 : 2;
  } else if (big_endian_) {
    unit_bytes_ = zero_at(0) && zero_at(1) ? 4 : 2;
  } else {
    unit_bytes_ = 1;
  }
}

// Each `take` returns how many bytes it used: 0 if it needs more to tell what they are.
size_t TextDecoder::take_narrow(std::string_view bytes, std::string& text, bool at_end) {
  if (!after_return_) {
    const auto needs_care = [](unsigned char byte) { return byte >= 0x80 || byte == '\r'; };
    const auto plain = static_cast<size_t>(std::ranges::find_if(bytes, needs_care) - bytes.begin());
    text += bytes.substr(0, plain);
    if (plain > 0) return plain;
  }
  const auto lead = static_cast<unsigned char>(bytes[0]);
  const size_t length = announced_length(lead);
  char32_t character = lead & (0x7fU >> length);
  size_t used = 1;
  for (; used < std::min(length, bytes.size()) && (bytes[used] & 0xc0) == 0x80; ++used) {
    character = character << 6 | (bytes[used] & 0x3f);
  }
  if (used < length && used == bytes.size() && !at_end) return 0;
  const bool is_utf8 = length > 1 && used == length && utf8_length(character) == length &&
                       is_scalar_value(character);
  put(is_utf8 ? character : from_windows_1252(lead), text);
  return is_utf8 ? length : 1;
}

size_t TextDecoder::take_wide(std::string_view bytes, std::string& text, bool at_end) {
  const auto unit_at = [&](size_t start) {
    char32_t unit = 0;
    for (size_t i = 0; i < unit_bytes_; ++i) {
      const size_t index = start + (big_endian_ ? i : unit_bytes_ - 1 - i);
      unit = unit << 8 | static_cast<unsigned char>(bytes[index]);
    }
    return unit;
  };
  const auto is_surrogate = [&](size_t start, char32_t first) {
    return unit_bytes_ == 2 && bytes.size() >= start + 2 && (unit_at(start) & 0xfc00) == first;
  };
  const bool starts_pair = is_surrogate(0, 0xd800);
  if (bytes.size() < (starts_pair ? 4 : unit_bytes_)) {
    if (!at_end) return 0;
    put(replacement_character, text);
    return bytes.size();
  }
  if (starts_pair && is_surrogate(2, 0xdc00)) {
    put(0x10000 + ((unit_at(0) & 0x3ff) << 10 | (unit_at(2) & 0x3ff)), text);
    return 4;
  }
  put(is_scalar_value(unit_at(0)) ? unit_at(0) : replacement_character, text);
  return unit_bytes_;
}

void TextDecoder::put(char32_t character, std::string& text) {
  const bool completes_line_end = after_return_ && character == '\n';
  after_return_ = character == '\r';
  if (completes_line_end || character == byte_order_mark) return;
  if (after_return_) character = '\n';

  constexpr std::array<char32_t, 5> lead_bits{0, 0, 0xc0, 0xe0, 0xf0};
  const size_t length = utf8_length(character);
  text += static_cast<char>(lead_bits.at(length) | character >> 6 * (length - 1));
  for (size_t i = length - 1; i-- > 0;)
    text += static_cast<char>(0x80 | (character >> 6 * i & 0x3f));
}

std::string decode_text(std::string_view bytes) {
  std::string text;
  TextDecoder decoder;
  decoder.decode(bytes, text);
  decoder.finish(text);
  return text;
}

std::string read_text_file(const std::filesystem::path& path, size_t max_bytes) {
  const auto fail = [&] {
    const std::string reason = std::generic_category().message(errno);
    fail_input("{}: cannot read it: {}. Check the path.", path.string(), reason);
  };
  const auto close = [](std::FILE* open_file) { (void)std::fclose(open_file); };
  const std::unique_ptr<std::FILE, decltype(close)> file(std::fopen(path.c_str(), "rb"), close);
  if (!file) fail();

  std::string text;
  TextDecoder decoder;
  std::array<char, 16384> piece{};
  for (size_t total = 0; std::feof(file.get()) == 0;) {
    const size_t count = std::fread(piece.data(), 1, piece.size(), file.get());
    if (std::ferror(file.get()) != 0) fail();
    total += count;
    if (total > max_bytes) {
      fail_input("{}: the file is over the limit of {:g} MiB. Is it the right one?", path.string(),
                 static_cast<double>(max_bytes) / (1 << 20));
    }
    decoder.decode({piece.data(), count}, text);
  }
  decoder.finish(text);
  return text;
}

}  // namespace craton
