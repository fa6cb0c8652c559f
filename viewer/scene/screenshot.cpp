#include "viewer/scene/screenshot.h"

#include "host/io/raster_writer.h"

namespace craton::viewer {

void write_screenshot(const gl::Framebuffer& picture, OutputFile& file) {
  const std::vector<uint8_t> pixels = picture.read_rgb();
  const auto writer =
      make_png_writer(file, {picture.size().x, picture.size().y, 3, SampleType::uint8});
  writer->write_rows(std::as_bytes(std::span(pixels)));
  writer->finish();
  file.commit();
}

}  // namespace craton::viewer
