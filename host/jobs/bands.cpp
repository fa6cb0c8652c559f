#include "host/jobs/bands.h"

#include <algorithm>

#include "host/base/running_range.h"

namespace craton {
namespace {

/// The widest CPU registers take this many rows at once.
constexpr int64_t band_row_multiple = 4;

Range band_heights(const Band& band) {
  RunningRange range;
  for (int row = 0; row < band.shape.rects * band.shape.height; ++row) {
    range.take(std::span(band.samples.height + band.shape.index(0, row, 0), band.shape.width));
  }
  return {range.lowest(), range.highest()};
}

}  // namespace

Range stream_bands(Job& job, const Windows& windows, ChannelSet channels, BandOrder order,
                   std::string_view consume_name, const std::function<void(const Band&)>& consume) {
  const Stopwatch whole;
  Sampler& sampler = job.sampler();
  const int64_t width = windows.width * order.abreast;
  const int64_t fitting =
      std::max(static_cast<int64_t>(sampler.batch_samples()) / width, sampler.least_rows(width));
  const int64_t rows = std::max<int64_t>(fitting / band_row_multiple, 1) * band_row_multiple;
  const size_t bands = (windows.height + rows - 1) / rows;

  const auto first_window = [&](size_t index) { return index / bands * order.abreast; };
  const auto first_row = [&](size_t index) {
    const size_t band = order.last_rows_first ? bands - 1 - index % bands : index % bands;
    return static_cast<int64_t>(band) * rows;
  };
  const auto describe = [&](size_t index) {
    const GridRect* first = &windows.rects[first_window(index)];
    Batch batch{.rects{first, first + order.abreast},
                .width = static_cast<int>(windows.width),
                .height = static_cast<int>(std::min(rows, windows.height - first_row(index))),
                .channels = channels};
    for (GridRect& rect : batch.rects) rect.first_row += first_row(index);
    return batch;
  };

  Range heights = empty_range;
  double consume_seconds = 0;
  sampler.stream(windows.rects.size() / order.abreast * bands, describe,
                 [&](size_t index, const Batch& batch, const SampleBuffers& samples) {
                   const Stopwatch watch;
                   const Band band{first_window(index), first_row(index), batch.shape(), samples};
                   heights = joined(heights, band_heights(band));
                   consume(band);
                   consume_seconds += watch.seconds();
                   job.advance(static_cast<double>(order.abreast) * batch.width * batch.height);
                 });
  job.add_time("generate", whole.seconds() - consume_seconds);
  job.add_time(consume_name, consume_seconds);
  return heights;
}

}  // namespace craton
