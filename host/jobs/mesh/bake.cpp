#include "host/jobs/mesh/bake.h"

#include <algorithm>

#include "host/base/parallel.h"
#include "host/base/srgb.h"
#include "host/device/cpu/built_for.h"
#include "host/formats/file_format.h"
#include "host/jobs/mesh/mesh_scanner.h"

namespace craton {
namespace {

using BakedTexel = Vec3<uint8_t>;

/// An axis that spans lines `first` to `first + cells` of `axis` in `new_cells` steps, from line 0.
GridAxis resampled(const GridAxis& axis, int64_t first, int64_t cells, int64_t new_cells) {
  const auto count = static_cast<double>(new_cells);
  return {(axis.start + static_cast<double>(first) * axis.step) * count,
          axis.step * static_cast<double>(cells), axis.divisor * count};
}

Windows texel_windows(const Windows& windows, const Atlas& atlas, float footprint) {
  Windows texels{{}, atlas.chart_width, atlas.chart_height};
  for (const GridRect& rect : windows.rects) {
    Grid grid = rect.grid;
    grid.columns = resampled(grid.columns, rect.first_column, windows.width - 1, texels.width - 1);
    grid.rows = resampled(grid.rows, rect.first_row, windows.height - 1, texels.height - 1);
    texels.rects.push_back({.grid = grid, .footprint = footprint});
  }
  return texels;
}

/// One texture, filled a band of rows at a time.
class AtlasImage {
 public:
  AtlasImage(const Atlas& atlas, Sink& sink)
      : atlas_(atlas),
        writer_(make_png_writer(sink, {atlas.width(), atlas.height(), 3, SampleType::uint8})) {}

  void begin_band(const Band& band) { texels_.resize(band.shape.height * atlas_.width()); }

  /// Fills one chart's part of one of the band's rows by `write(texels)`.
  template <class Write>
  void fill(int row, int chart, const Write& write) {
    const int64_t width = atlas_.chart_width;
    BakedTexel* out =
        &texels_[row * atlas_.width() + chart * (width + 2 * atlas_.gutter) + atlas_.gutter];
    write(out);
    std::fill_n(out - atlas_.gutter, atlas_.gutter, out[0]);
    std::fill_n(out + width, atlas_.gutter, out[width - 1]);
  }

  void end_band(const Band& band) {
    for (int row = 0; row < band.shape.height; ++row) {
      const int64_t in_chart = band.first_row + row;
      const bool on_edge = in_chart == 0 || in_chart == atlas_.chart_height - 1;
      for (int copy = 0; copy <= (on_edge ? atlas_.gutter : 0); ++copy) {
        writer_->write_rows(
            std::as_bytes(std::span(texels_).subspan(row * atlas_.width(), atlas_.width())));
      }
    }
  }

  void finish() { writer_->finish(); }

 private:
  Atlas atlas_;
  std::unique_ptr<RasterWriter> writer_;
  std::vector<BakedTexel> texels_;
};

}  // namespace

BakedTextures bake_textures(Job& job, const Windows& windows, const CompactMesh& mesh,
                            const Atlas& atlas, float footprint) {
  BakedTextures baked;
  AtlasImage colors(atlas, baked.color);
  AtlasImage normals(atlas, baked.normal);
  std::vector<MeshScanner> scanners;
  const InstructionSet instruction_set = job.backend_options().instruction_set;

  const auto bake_row = [&](const Band& band, int chart, int row) {
    const size_t first = band.shape.index(chart, row, 0);
    const int64_t width = atlas.chart_width;
    colors.fill(row, chart, [width, samples = band.samples.color + first](BakedTexel* texels) {
      for (int64_t x = 0; x < width; ++x) {
        texels[x] = per_axis<3>([color = samples[x]](int i) { return channel_of(color, i); });
      }
    });
    std::vector<TangentFrame> frames(width);
    scanners[chart].scan(band.first_row + row, frames);
    normals.fill(row, chart, [&](BakedTexel* texels) {
      const auto axis = [&](int i) -> const float* { return band.samples.normal[i] + first; };
      CRATON_BUILT_FOR(instruction_set,
                       encode_normals({per_axis<3>(axis), frames.data(), width, texels}));
    });
  };
  const auto bake_band = [&](const Band& band) {
    if (band.first_row == 0) {
      scanners.clear();
      for (int chart = 0; chart < atlas.columns; ++chart) {
        scanners.emplace_back(mesh.windows[band.first_window + chart], windows, atlas);
      }
    }
    for (MeshScanner& scanner : scanners) scanner.move_to(band.first_row, band.shape.height);
    for (AtlasImage* image : {&colors, &normals}) image->begin_band(band);
    for_each_in_parallel(band.shape.height * scanners.size(), [&](size_t i) {
      bake_row(band, static_cast<int>(i % scanners.size()), static_cast<int>(i / scanners.size()));
    });
    for (AtlasImage* image : {&colors, &normals}) image->end_band(band);
  };
  stream_bands(job, texel_windows(windows, atlas, footprint), {Channel::normal, Channel::color},
               {.abreast = atlas.columns}, "textures", bake_band);
  for (AtlasImage* image : {&colors, &normals}) image->finish();
  return baked;
}

}  // namespace craton
