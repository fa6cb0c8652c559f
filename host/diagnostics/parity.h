// Compares backends bit for bit, stage by stage.
#pragma once

#include <array>
#include <cstdint>
#include <cstring>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "host/device/backend.h"

namespace craton {

/// Heights alone, heights with normals, vertices, colours with material weights and biomes,
/// compacted meshes, voxels, and their smooth mesh.
inline constexpr std::array<std::string_view, 7> stage_names{
    "height", "surface", "displacement", "color", "compaction", "voxels", "voxel_mesh"};
inline constexpr size_t compaction_stage_index = 4;
inline constexpr size_t voxel_stage_index = 5;
/// The first stages, which a Backend runs and `collect_stages` collects.
inline constexpr size_t sample_stage_count = 4;

/// Every 32-bit word that each stage made, in order, without the rows' padding.
using StageWords = std::array<std::vector<uint32_t>, stage_names.size()>;

template <class T>
void append_words(std::vector<uint32_t>& words, std::span<const T> values) {
  const size_t count = values.size_bytes() / sizeof(uint32_t);
  words.resize(words.size() + count);
  if (count > 0) std::memcpy(&words[words.size() - count], values.data(), values.size_bytes());
}

/// Rects of about `side` squared samples on every mapping that suits the terrain, from the whole
/// of it down to its finest octave, and loose points. Their sizes fill no register evenly.
std::vector<Batch> parity_batches(const CompiledTerrain& terrain, int side);

StageWords collect_stages(Backend& backend, std::span<const Batch> batches);

struct StageParity {
  size_t words = 0;
  size_t differing = 0;
  uint64_t hash = 0;  ///< FNV-1a of the words, to compare with another machine's.
};

using StageParities = std::array<StageParity, stage_names.size()>;

StageParities compare_stages(const StageWords& reference, const StageWords& words);

struct BackendParity {
  std::string backend;
  StageParities stages;

  [[nodiscard]] bool identical() const;
};

struct SourceParity {
  std::string source;
  std::vector<BackendParity> backends;
};

/// Each backend against the first.
std::vector<BackendParity> check_parity(const TerrainPtr& terrain,
                                        std::span<const BackendOptions> backends, int side);

}  // namespace craton
