// The stages that turn evaluated samples into chunks for drawing.
#pragma once

#include "cuda/mesh/lod/unpack.h"
#include "cuda/mesh/lod/write.h"

namespace craton {

/// Chooses each chunk's vertices, and fills its plan and its summary.
struct PlanChunks {
  size_t count = 0;  ///< Each array has this many entries.
  const lod::ChunkRequest* requests = nullptr;
  lod::ChunkSamples samples;
  lod::ChunkPlan* plans = nullptr;
  lod::ChunkSummary* summaries = nullptr;

  [[nodiscard]] CRATON_FN lod::ChunkSamples samples_of(int chunk) const {
    return {samples.own, samples.quarter_heights, chunk, samples.films};
  }

  template <class Team>
  CRATON_FN void run(const Team& team, int chunk) const {
    lod::plan_chunk(team, requests[chunk].job, samples_of(chunk), plans[chunk], summaries[chunk]);
  }
};

/// Writes planned chunks whole into `chunks`. If that is null, it writes their meshes into their
/// slots of `pool`, and their texels there in the batch's order.
struct WriteChunks : PlanChunks {
  lod::ChunkData* chunks = nullptr;
  lod::ChunkOutput pool;

  template <class Team>
  CRATON_FN void run(const Team& team, int chunk) const {
    const size_t slot = requests[chunk].slot;
    const lod::ChunkOutput output =
        chunks != nullptr
            ? chunks[chunk].output()
            : lod::ChunkOutput{pool.vertices + slot * lod::most_vertices,
                               pool.indices + slot * lod::most_indices, pool.texels + chunk};
    lod::write_chunk(team, requests[chunk].job, samples_of(chunk), plans[chunk], summaries[chunk],
                     output);
  }
};

/// Converts whole chunks to the public API's vertices, each at its target.
struct UnpackChunks {
  size_t count = 0;
  const lod::ChunkData* chunks = nullptr;
  const lod::UnpackTarget* targets = nullptr;

  template <class Team>
  CRATON_FN void run(const Team& team, int chunk) const {
    const lod::UnpackTarget target = targets[chunk];
    lod::unpack_chunk(team, chunks[chunk], target);
  }
};

}  // namespace craton
