#include <ImfChannelList.h>
#include <ImfFrameBuffer.h>
#include <ImfHeader.h>
#include <ImfInputFile.h>
#include <ImfOutputFile.h>
#include <ImfTiledOutputFile.h>

#include "tests/unit/io/raster_file.h"

namespace craton::test {

RasterFile read_with_openexr(const std::filesystem::path& path) {
  Imf::InputFile file(path.c_str());
  std::vector<const char*> names;
  for (const char* name : {"Y", "R", "G", "B", "A"}) {
    if (file.header().channels().findChannel(name) != nullptr) names.push_back(name);
  }
  const Imath::Box2i window = file.header().dataWindow();
  RasterFile raster{window.size().x + 1, window.size().y + 1, static_cast<int>(names.size())};
  std::vector<float> values(names.size() * raster.width * raster.height);
  Imf::FrameBuffer buffer;
  for (size_t band = 0; band < names.size(); ++band) {
    buffer.insert(names[band], Imf::Slice::Make(Imf::FLOAT, &values[band], window,
                                                names.size() * sizeof(float)));
  }
  file.setFrameBuffer(buffer);
  file.readPixels(window.min.y, window.max.y);
  raster.values.assign(values.begin(), values.end());
  return raster;
}

void write_with_openexr(const std::filesystem::path& path, const RasterFile& raster, bool tiled) {
  const std::vector<float> floats(raster.values.begin(), raster.values.end());
  const std::vector<Imath::half> halves(floats.begin(), floats.end());
  Imf::Header header(raster.width, raster.height);
  header.dataWindow().min += {-3, 7};
  header.dataWindow().max += {-3, 7};
  const Imf::PixelType type = tiled ? Imf::HALF : Imf::FLOAT;
  header.channels().insert("R", Imf::Channel(type));
  const void* samples = tiled ? static_cast<const void*>(halves.data()) : floats.data();
  Imf::FrameBuffer buffer;
  buffer.insert("R", Imf::Slice::Make(type, samples, header.dataWindow()));

  if (tiled) {
    header.compression() = Imf::PIZ_COMPRESSION;
    header.setTileDescription({16, 16});
    Imf::TiledOutputFile file(path.c_str(), header);
    file.setFrameBuffer(buffer);
    file.writeTiles(0, file.numXTiles() - 1, 0, file.numYTiles() - 1);
  } else {
    header.compression() = Imf::NO_COMPRESSION;
    header.lineOrder() = Imf::DECREASING_Y;
    Imf::OutputFile file(path.c_str(), header);
    file.setFrameBuffer(buffer);
    file.writePixels(raster.height);
  }
}

}  // namespace craton::test
