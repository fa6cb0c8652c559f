// The parts of PNG that are our own, against zlib and libpng.
#include <algorithm>
#include <random>
#include <utility>

#include <gtest/gtest.h>
#include <png.h>
#include <zlib.h>

#include "host/formats/raster/png_rows.h"
#include "host/formats/raster/run_deflate.h"
#include "tests/support/temporary_folder.h"

namespace craton::test {
namespace {

using Octets = std::vector<uint8_t>;

Octets random_octets(size_t count, uint32_t values) {
  std::mt19937 random(count);
  Octets octets(count);
  for (uint8_t& octet : octets) octet = random() % values;
  return octets;
}

/// Deflates each part on its own, inflates them with zlib as one stream, and returns its size.
size_t expect_round_trip(const std::vector<Octets>& parts) {
  Octets whole;
  Bytes packed;
  for (const Octets& part : parts) {
    whole.insert(whole.end(), part.begin(), part.end());
    append_bytes(packed, deflate_runs(part, &part == &parts.back()));
  }
  Octets inflated(whole.size() + 1);
  z_stream stream{.next_in = reinterpret_cast<Bytef*>(packed.data()),
                  .avail_in = static_cast<uInt>(packed.size()),
                  .next_out = inflated.data(),
                  .avail_out = static_cast<uInt>(inflated.size())};
  EXPECT_EQ(inflateInit2(&stream, -MAX_WBITS), Z_OK);
  EXPECT_EQ(inflate(&stream, Z_FINISH), Z_STREAM_END);
  EXPECT_EQ(stream.avail_in, 0U);
  inflated.resize(stream.total_out);
  inflateEnd(&stream);
  EXPECT_TRUE(inflated == whole);
  return packed.size();
}

TEST(RunDeflate, RunsOfEveryLengthComeBackAndShrink) {
  Octets runs;
  for (size_t length = 1; length < 800; ++length) runs.insert(runs.end(), length, length % 7);
  EXPECT_LT(expect_round_trip({runs}), runs.size() / 100);
  for (size_t length = 0; length < 530; ++length) expect_round_trip({Octets(length, 9)});
}

TEST(RunDeflate, LiteralsCostTheirEntropyAndNoiseIsStored) {
  EXPECT_LT(expect_round_trip({random_octets(100'000, 16)}), 51'500U);
  EXPECT_LE(expect_round_trip({random_octets(140'000, 256)}), 140'000U + 3 * 5);
}

TEST(RunDeflate, RareBytesGetCodesOfALegalLength) {
  // Fibonacci counts make the deepest Huffman tree. A byte between the others prevents runs.
  Octets skewed;
  std::pair<size_t, size_t> counts{1, 2};
  for (uint8_t value = 0; value < 22; ++value) {
    for (size_t i = 0; i < counts.first; ++i) skewed.insert(skewed.end(), {value, 255});
    counts = {counts.second, counts.first + counts.second};
  }
  EXPECT_LT(expect_round_trip({skewed}), skewed.size() / 3);
}

TEST(RunDeflate, PartsJoinIntoOneStream) {
  const Octets coded = random_octets(5001, 3);
  const Octets stored = random_octets(70'000, 256);
  expect_round_trip({coded, stored, {}, Octets(999, 1), coded});
  expect_round_trip({stored, coded, stored});
}

/// libpng's file for those rows, in short IDAT chunks, with a comment after them.
std::string libpng_file(const Octets& rows, const PngRowShape& shape, int bits, int color_type,
                        int filter) {
  std::string file;
  png_structp png = png_create_write_struct(PNG_LIBPNG_VER_STRING, nullptr, nullptr, nullptr);
  png_infop info = png_create_info_struct(png);
  const auto append = [](png_structp state, png_bytep bytes, size_t count) {
    static_cast<std::string*>(png_get_io_ptr(state))->append(bytes, bytes + count);
  };
  png_set_write_fn(png, &file, append, nullptr);
  png_set_IHDR(png, info, shape.row_bytes / shape.pixel_bytes, shape.rows, bits, color_type, 0, 0,
               0);
  png_set_filter(png, 0, filter);
  png_set_compression_buffer_size(png, 100);
  png_write_info(png, info);
  for (size_t row = 0; row < shape.rows; ++row) png_write_row(png, &rows[row * shape.row_bytes]);
  png_write_chunk(png, reinterpret_cast<png_const_bytep>("tEXt"),
                  reinterpret_cast<png_const_bytep>("a\0b"), 3);
  png_write_end(png, nullptr);
  png_destroy_write_struct(&png, &info);
  return file;
}

/// Empty if the file is left to libpng.
Octets rows_taken_from(const std::string& bytes, const PngRowShape& shape) {
  const TemporaryFolder folder;
  Octets rows;
  const bool taken = take_png_rows(
      InputFile(folder.write("a.png", bytes)), bytes.find("IDAT") - 4, shape,
      [&](const uint8_t* row) { rows.insert(rows.end(), row, row + shape.row_bytes); });
  EXPECT_EQ(taken, !rows.empty());
  return rows;
}

TEST(PngRows, EveryFilterIsUndoneForEverySizeOfPixel) {
  for (const int filter :
       {PNG_FILTER_NONE, PNG_FILTER_SUB, PNG_FILTER_UP, PNG_FILTER_AVG, PNG_FILTER_PAETH}) {
    for (const int bits : {8, 16}) {
      size_t pixel_bytes = 0;
      for (const int type :
           {PNG_COLOR_TYPE_GRAY, PNG_COLOR_TYPE_GA, PNG_COLOR_TYPE_RGB, PNG_COLOR_TYPE_RGBA}) {
        pixel_bytes += bits / 8;
        const PngRowShape shape{19, 37 * pixel_bytes, pixel_bytes};
        // Few values make the ties that Paeth's filter must break in the right order.
        const Octets rows = random_octets(shape.rows * shape.row_bytes, bits == 8 ? 6 : 256);
        EXPECT_TRUE(rows_taken_from(libpng_file(rows, shape, bits, type, filter), shape) == rows)
            << "filter " << filter << ", " << pixel_bytes << " bytes of " << bits << " bits";
      }
    }
  }
}

TEST(PngRows, AFileThatIsAmissIsLeftToLibpng) {
  const PngRowShape shape{6, 30, 1};
  const Octets rows = random_octets(shape.rows * shape.row_bytes, 256);
  const std::string file = libpng_file(rows, shape, 8, PNG_COLOR_TYPE_GRAY, PNG_FILTER_NONE);
  ASSERT_TRUE(rows_taken_from(file, shape) == rows);
  EXPECT_TRUE(rows_taken_from(file, {5, 30, 1}).empty());
  EXPECT_TRUE(rows_taken_from(file, {7, 30, 1}).empty());
  EXPECT_TRUE(rows_taken_from(file, {31, 5, 1}).empty()) << "pixels are taken for filters";
  for (size_t at = file.find("IDAT") + 4; at < file.size(); ++at) {
    std::string changed = file;
    changed[at] ^= 0x10;
    EXPECT_TRUE(rows_taken_from(changed, shape).empty()) << "changed at " << at;
    EXPECT_TRUE(rows_taken_from(file.substr(0, at), shape).empty()) << "cut at " << at;
  }
}

}  // namespace
}  // namespace craton::test
