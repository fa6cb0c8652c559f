#include <gtest/gtest.h>
#include <iconv.h>

#include "host/base/decode.h"
#include "host/base/words.h"
#include "tests/support/refusal.h"

namespace craton::test {
namespace {

/// The C library's encoder, which shares no code with our decoder.
std::string encoded(std::string text, const char* encoding) {
  std::string bytes(4 * text.size(), '\0');
  char* in = text.data();
  char* out = bytes.data();
  size_t in_left = text.size();
  size_t out_left = bytes.size();
  iconv_t converter = iconv_open(encoding, "UTF-8");
  EXPECT_EQ(iconv(converter, &in, &in_left, &out, &out_left), 0U) << encoding;
  iconv_close(converter);
  bytes.resize(bytes.size() - out_left);
  return bytes;
}

std::string decoded_in_pieces(std::string_view bytes, size_t piece) {
  std::string text;
  TextDecoder decoder;
  for (size_t at = 0; at < bytes.size(); at += piece) decoder.decode(bytes.substr(at, piece), text);
  decoder.finish(text);
  return text;
}

TEST(TextDecoder, ReadsUnicodeInPiecesOfAnySize) {
  for (const char* encoding : {"UTF-8", "UTF-16LE", "UTF-16BE", "UTF-32LE", "UTF-32BE"}) {
    for (const std::string mark : {"", "\ufeff"}) {
      const std::string bytes = encoded(mark + "a = é€🌍\r\n\r\nb\rc\n", encoding);
      for (size_t piece = 1; piece <= 7; ++piece) {
        EXPECT_EQ(decoded_in_pieces(bytes, piece), "a = é€🌍\n\nb\nc\n")
            << encoding << ' ' << piece;
      }
    }
  }
}

TEST(TextDecoder, ReadsWhatIsNotUtf8AsWindows1252) {
  const std::string text =
      "# € ‚ ƒ „ … † ‡ ˆ ‰ Š ‹ Œ Ž ‘ ’ “ ” • – — ˜ ™ š › œ ž Ÿ Zürich 45° café";
  EXPECT_EQ(decode_text(encoded(text, "WINDOWS-1252")), text);
  EXPECT_EQ(decoded_in_pieces(encoded(text, "WINDOWS-1252"), 1), text);
}

TEST(TextDecoder, TurnsBrokenSequencesIntoValidUtf8) {
  EXPECT_EQ(decode_text("\xc0\xaf"), "À¯");       // An overlong slash.
  EXPECT_EQ(decode_text("\xed\xb0\xb0"), "í°°");  // A surrogate.
  EXPECT_EQ(decode_text(std::string("\xff\xfe\x00\xd8\x61\x00\x62", 7)), "\ufffda\ufffd");
  EXPECT_EQ(decode_text(""), "");
}

TEST(TextDecoder, RefusesFilesThatAreMissingOrEndless) {
  EXPECT_TRUE(mentions(refusal_of([] { read_text_file("/no/such.toml", 100); }),
                       {"/no/such.toml", "No such file"}));
  EXPECT_TRUE(mentions(refusal_of([] { read_text_file("/", 100); }), {"directory"}));
  EXPECT_TRUE(mentions(refusal_of([] { read_text_file("/dev/zero", 1 << 20); }), {"1 MiB"}));
}

TEST(Words, SuggestsOnlyWhatIsClose) {
  const std::vector<std::string_view> words{"octaves", "offset", "wavelength", "x"};
  EXPECT_EQ(nearest_word("octavse", words), "octaves");
  EXPECT_EQ(nearest_word("OCTAVE", words), "octaves");
  EXPECT_EQ(nearest_word("wave", words), "wavelength");
  EXPECT_EQ(nearest_word("banana", words), std::nullopt);
  EXPECT_EQ(nearest_word("q", words), std::nullopt);
}

TEST(Words, ParsesOnlyWholeNumbers) {
  EXPECT_EQ(parse_number("+1.5e3"), 1500);
  EXPECT_EQ(parse_number("-.5"), -0.5);
  for (const char* text : {"", "+", "+-1", "1,5", "1 ", "5m", "1e999"}) {
    EXPECT_EQ(parse_number(text), std::nullopt) << text;
  }
}

}  // namespace
}  // namespace craton::test
