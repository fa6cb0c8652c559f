// OpenEXR of any compression, as scanlines or tiles. The samples are metres.
#include <array>

#include <IexBaseExc.h>
#include <ImfChannelList.h>
#include <ImfFrameBuffer.h>
#include <ImfHeader.h>
#include <ImfIO.h>
#include <ImfInputFile.h>
#include <ImfVersion.h>

#include "host/base/error.h"
#include "host/formats/raster/source_grid.h"

namespace craton {
namespace {

constexpr uint64_t most_exr_tile_samples = uint64_t{1} << 24;

class ExrStream final : public Imf::IStream {
 public:
  explicit ExrStream(const InputFile& file) : Imf::IStream(""), file_(file) {}

  bool read(char bytes[], int count) override {
    file_.read_at(offset_, std::as_writable_bytes(std::span(bytes, count)));
    offset_ += count;
    return offset_ < file_.size();
  }
  uint64_t tellg() override { return offset_; }
  void seekg(uint64_t offset) override { offset_ = offset; }

 private:
  const InputFile& file_;
  uint64_t offset_ = 0;
};

/// Walks the header's attributes, because OpenEXR allocates whatever their sizes claim.
void check_exr_header(const InputFile& file, SourceGrid& grid) {
  uint64_t offset = 0;
  const auto read = [&]<class Value>(Value value) {
    file.read_at(offset, std::as_writable_bytes(std::span(&value, 1)));
    offset += sizeof(value);
    return value;
  };
  const auto read_name = [&] {
    std::string name;
    while (const char letter = read(char{})) {
      name += letter;
      if (name.size() > 255) fail_input("is a corrupt EXR: a name in its header never ends.");
    }
    return name;
  };

  if (read(int32_t{}) != Imf::MAGIC) fail_input("is not an EXR, despite its name.");
  read(int32_t{});
  for (std::string name = read_name(); !name.empty(); name = read_name()) {
    read_name();
    const uint32_t size = read(uint32_t{});
    const uint64_t end = offset + size;
    file.require_size(end);
    if (name == "dataWindow") {
      const auto [left, top, right, bottom] = read(std::array<int32_t, 4>{});
      grid.set_size(int64_t{right} - left + 1, int64_t{bottom} - top + 1);
    } else if (name == "tiles") {
      const auto [across, down] = read(std::array<uint32_t, 2>{});
      if (uint64_t{across} * down > most_exr_tile_samples) {
        fail_input("is a corrupt EXR: it claims tiles of {} x {}.", across, down);
      }
    }
    offset = end;
  }
}

std::string exr_height_channel(const Imf::ChannelList& channels) {
  for (const char* name : {"Y", "R", "height", "Z"}) {
    if (channels.findChannel(name) != nullptr) return name;
  }
  if (channels.begin() == channels.end()) fail_input("is an EXR with no channels.");
  return channels.begin().name();
}

void read_exr_samples(const InputFile& file, SourceGrid& grid) {
  ExrStream stream(file);
  Imf::InputFile image(stream, /*numThreads=*/0);
  if (!image.isComplete()) fail_input("is truncated: some of its rows are missing.");
  const Imath::Box2i window = image.header().dataWindow();
  const Imath::V2i size = window.size();
  grid.set_size(int64_t{size.x} + 1, int64_t{size.y} + 1);

  // The samples never move, as the first row reserves room for them all.
  grid.add_rows(0);
  Imf::FrameBuffer buffer;
  buffer.insert(exr_height_channel(image.header().channels()),
                Imf::Slice::Make(Imf::FLOAT, grid.samples.data(), window));
  image.setFrameBuffer(buffer);
  for (int row = window.min.y; row <= window.max.y; ++row) {
    grid.add_rows(1);
    image.readPixels(row);
  }
}

}  // namespace

SourceGrid read_exr(const InputFile& file, const HeightmapSource& /*source*/) {
  SourceGrid grid;
  check_exr_header(file, grid);
  try {
    read_exr_samples(file, grid);
  } catch (const Iex::BaseExc& failure) {
    // OpenEXR puts a sentence that names the stream before the cause.
    const std::string_view text = failure.what();
    const size_t name_end = text.rfind("\"\". ");
    const std::string_view cause = text.substr(name_end == text.npos ? 0 : name_end + 4);
    if (cause.starts_with("is truncated")) fail_input("{}", cause);
    fail_input("is a corrupt EXR: {}", cause);
  }
  return grid;
}

}  // namespace craton
