// From a row of samples to the pixels of each kind of map.
#pragma once

#include "host/jobs/raster/raster_job.h"

namespace craton {

ChannelSet channels_for(Map map, bool on_sphere);

/// Encodes `count` samples from entry `first` on. Of the result, `heights` is not set.
RasterSummary encode_map_row(const RasterSpec& spec, const SampleBuffers& samples, size_t first,
                             size_t count, std::byte* pixels);

}  // namespace craton
