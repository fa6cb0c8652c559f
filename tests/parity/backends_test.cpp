// Every backend that runs inside this process gives the scalar one's bits, however work is cut up.
#include <algorithm>

#include <gtest/gtest.h>

#include "host/device/device.h"
#include "tests/parity/cases.h"

namespace craton::parity {
namespace {

void expect_parity_of(InstructionSet set) {
  if (std::ranges::count(available_instruction_sets(), set) == 0) {
    GTEST_SKIP() << "this CPU has no " << instruction_set_name(set);
  }
  expect_parity(BackendOptions{BackendKind::cpu, set, 1});
}

TEST(Parity, Avx2) {
  expect_parity_of(InstructionSet::avx2);
}
TEST(Parity, Avx512) {
  expect_parity_of(InstructionSet::avx512);
}
TEST(Parity, Neon) {
  expect_parity_of(InstructionSet::neon);
}

TEST(Parity, KernelsOnTheStandin) {
  if (const std::string why = why_cuda_is_unavailable(0); !why.empty()) GTEST_SKIP() << why;
  expect_parity(BackendOptions{BackendKind::cuda});
}

TEST(Parity, AnyNumberOfThreads) {
  for (const int threads : {2, 7}) {
    expect_parity(BackendOptions{BackendKind::cpu, InstructionSet::automatic, threads},
                  small_chunk_side);
  }
}

/// Everything about each sample of a rect's first `side` rows and columns, made in tiles.
std::vector<std::string> samples_by_tile(Sampler& sampler, const GridRect& whole, int side,
                                         int width, int height) {
  Batch tiles{{}, width, height, every_channel};
  for (int row = 0; row < side; row += height) {
    for (int column = 0; column < side; column += width) {
      GridRect& tile = tiles.rects.emplace_back(whole);
      tile.first_row += row;
      tile.first_column += column;
    }
  }
  std::vector<std::string> samples(static_cast<size_t>(side) * side);
  const auto keep = [&](size_t, const Batch& batch, const SampleBuffers& buffers) {
    const int across = (side + width - 1) / width;
    for (int i = 0; i < side * side; ++i) {
      const int row = i / side;
      const int column = i % side;
      const size_t at =
          batch.shape().index(row / height * across + column / width, row % height, column % width);
      const auto append = [&](Channel, const auto* buffer) {
        samples[i].append(reinterpret_cast<const char*>(buffer + at), sizeof *buffer);
      };
      each_buffer(batch.channels, append, buffers);
    }
  };
  sampler.stream(1, [&](size_t) { return tiles; }, keep);
  return samples;
}

TEST(Parity, AnyTiling) {
  for (const std::string name : {"plane", "sphere", "area"}) {
    const TerrainPtr terrain = name == "area" ? kept_area() : kept_terrain(name);
    Sampler sampler({BackendKind::cpu}, terrain);
    const std::vector<Batch> batches = parity_batches(*terrain, chunk_side);
    for (const GridRect& rect : batches[0].rects) {
      const auto whole = samples_by_tile(sampler, rect, chunk_side, chunk_side, chunk_side);
      for (const auto& [width, height] : {std::pair{1, 1}, {5, 3}, {2, 7}, {chunk_side, 1}}) {
        EXPECT_TRUE(samples_by_tile(sampler, rect, chunk_side, width, height) == whole)
            << name << " in tiles of " << width << " by " << height;
      }
    }
  }
}

TEST(Parity, OneFlippedBitIsFoundInItsStage) {
  const TerrainPtr terrain = kept_terrain("plane");
  const StageWords words = collect_stages(scalar_backend, terrain, parity_batches(*terrain, 4));
  StageWords changed = words;
  changed[2].back() ^= 1;
  const BackendParity same{"", compare_stages(words, words)};
  const BackendParity other{"", compare_stages(words, changed)};
  EXPECT_TRUE(same.identical());
  EXPECT_FALSE(other.identical());
  EXPECT_EQ(other.stages[1].differing, 0);
  EXPECT_EQ(other.stages[2].differing, 1);
  EXPECT_NE(other.stages[2].hash, same.stages[2].hash);
}

}  // namespace
}  // namespace craton::parity
