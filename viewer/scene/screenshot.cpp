// A picture as a PNG file.
#include "host/base/error.h"
#include "host/formats/file_format.h"
#include "viewer/scene/scene.h"

namespace craton::viewer {

void write_screenshot(const gl::Framebuffer& picture, OutputFile& file) {
  const std::vector<uint8_t> pixels = picture.read_rgb();
  // A driver may report running out of memory only when it draws.
  for (GLenum error = glGetError(); error != GL_NO_ERROR; error = glGetError()) {
    if (error == GL_OUT_OF_MEMORY || error == GL_CONTEXT_LOST) {
      fail_system("the GPU could not draw a picture of {} x {} pixels. Try a smaller one.",
                  picture.size().x, picture.size().y);
    }
  }
  const auto writer =
      make_png_writer(file, {picture.size().x, picture.size().y, 3, SampleType::uint8});
  writer->write_rows(std::as_bytes(std::span(pixels)));
  writer->finish();
  file.commit();
}

}  // namespace craton::viewer
