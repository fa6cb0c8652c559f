// Headerless rasters: the rows, and nothing else.
#include "host/formats/raster/raster_writer.h"

namespace craton {
namespace {

class RawWriter final : public RasterWriter {
 public:
  explicit RawWriter(Sink& sink) : section_(sink, 0) {}

  void write_rows(ByteSpan rows) override { section_.write(rows); }
  void finish() override { section_.flush(); }

 private:
  Section section_;
};

}  // namespace

std::unique_ptr<RasterWriter> make_raw_writer(Sink& sink, const RasterLayout& /*layout*/) {
  return std::make_unique<RawWriter>(sink);
}

}  // namespace craton
