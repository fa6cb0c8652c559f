#include "host/formats/raster/raster_writer.h"

namespace craton {
namespace {

/// .r16, .raw and .f32 are the rows and nothing else.
class RawWriter final : public RasterWriter {
 public:
  explicit RawWriter(Sink& sink) : section_(sink, 0) {}

  void write_rows(ByteSpan rows) override { section_.write(rows); }
  void finish() override { section_.flush(); }

 private:
  Section section_;
};

}  // namespace

std::unique_ptr<RasterWriter> make_raster_writer(FileFormat format, Sink& sink,
                                                 const RasterLayout& layout) {
  if (format == FileFormat::png) return make_png_writer(sink, layout);
  if (format == FileFormat::tif) return make_tiff_writer(sink, layout);
  if (format == FileFormat::exr) return make_exr_writer(sink, layout);
  return std::make_unique<RawWriter>(sink);
}

}  // namespace craton
