// Collects what each stage computes, so that backends can be compared bit for bit.
#pragma once

#include <array>
#include <cstring>

#include "craton/diagnostics.h"
#include "host/terrain/sampler.h"

namespace craton {

#define CRATON_ROW(name, ...) SampleStage::name,
inline constexpr std::array sample_stages{CRATON_SAMPLE_STAGES(CRATON_ROW)};
#undef CRATON_ROW

// Positions in `stage_names()`. Scripts rely on them, so per-sample stages after the first four
// follow these three.
inline constexpr size_t compaction_stage_index = 4;
inline constexpr size_t voxel_stage_index = 5;
inline constexpr size_t voxel_mesh_stage_index = 6;
inline constexpr size_t stage_count = sample_stages.size() + 3;

constexpr size_t index_of(SampleStage stage) {
  const auto row = static_cast<size_t>(stage);
  return row < compaction_stage_index ? row : row + 3;
}

/// Every 32-bit word that each stage made, in order, without the rows' padding.
using StageWords = std::array<std::vector<uint32_t>, stage_count>;

template <class T>
void append_words(std::vector<uint32_t>& words, std::span<const T> values) {
  const size_t count = values.size_bytes() / sizeof(uint32_t);
  words.resize(words.size() + count);
  if (count > 0) std::memcpy(&words[words.size() - count], values.data(), values.size_bytes());
}

/// Rects of about `side` squared samples on every mapping that suits the terrain, from the whole of
/// it down to its finest octave, and loose points. Their sizes fill no register evenly.
std::vector<Batch> parity_batches(const CompiledTerrain& terrain, int side);

/// Adds each of the batch's channels to the words of the stage that wrote it.
void append_samples(StageWords& words, const Batch& batch, const SampleBuffers& samples);
StageWords collect_stages(Sampler& sampler, std::span<const Batch> batches);

std::vector<StageParity> compare_stages(const StageWords& reference, const StageWords& words);

}  // namespace craton
