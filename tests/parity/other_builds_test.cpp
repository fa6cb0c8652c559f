// The stages as other compilers and machines build them, each in a stage runner of its own.
#include <algorithm>
#include <memory>
#include <stdexcept>

#include <gtest/gtest.h>

#include "tests/parity/cases.h"
#include "tests/parity/wire.h"

namespace craton::parity {
namespace {

using File = std::unique_ptr<std::FILE, int (*)(std::FILE*)>;

/// Starts a runner on the terrain and on what `write_job` adds, and returns its output.
File start_runner(const std::string& command, const CompiledTerrain& terrain,
                  const std::function<void(std::FILE*)>& write_job) {
  const File input(std::tmpfile(), std::fclose);
  send(input.get(), std::vector{terrain.program});
  send(input.get(), terrain.octaves);
  send(input.get(), terrain.heightmap_samples);
  send(input.get(), terrain.tables);
  write_job(input.get());
  std::fseek(input.get(), 0, SEEK_SET);
  return {popen((command + " <&" + std::to_string(fileno(input.get()))).c_str(), "r"), pclose};
}

void collect_runners_voxels(const std::string& command, const VoxelTrial& trial,
                            StageWords& words) {
  const CompiledVolume& volume = *trial.volume;
  const File output = start_runner(command + " voxels", *volume.terrain, [&](std::FILE* file) {
    send(file, std::vector{volume.program});
    send(file, volume.octaves);
    send(file, std::vector{trial.first});
    send(file, std::vector{trial.net});
  });
  collect_voxel_stages({.layout = {.chunk_count = 1, .apron = net_apron},
                        .materials = receive<uint8_t>(output.get()),
                        .vertices = receive<Vertex>(output.get()),
                        .colors = receive<Rgba8>(output.get()),
                        .triangles = receive<Vec3<uint32_t>>(output.get())},
                       words);
}

StageWords collect_runners_samples(const std::string& command, const CompiledTerrain& terrain,
                                   std::span<const Batch> batches) {
  const File output = start_runner(command, terrain, [&](std::FILE* file) {
    std::vector<BatchShape> shapes(batches.size());
    std::ranges::transform(batches, shapes.begin(), &Batch::shape);
    send(file, shapes);
    for (const Batch& batch : batches) {
      send(file, std::vector{batch.channels});
      send(file, batch.rects);
      send(file, batch.points);
    }
  });
  StageWords words;
  for (const Batch& batch : batches) {
    std::vector<std::byte> samples = receive<std::byte>(output.get());
    if (samples.size() != sample_bytes(batch.shape(), with_inputs(batch.channels))) {
      throw std::runtime_error(command + " failed");
    }
    append_samples(words, batch,
                   carve_samples(samples.data(), batch.shape(), with_inputs(batch.channels)));
  }
  return words;
}

/// `command` is empty where the build found no compiler or emulator for it.
void expect_parity_of_runner(const std::string& command, InstructionSet needed,
                             int side = chunk_side) {
  if (command.empty()) GTEST_SKIP() << "its tools are missing, or this build is sanitized";
  if (std::ranges::count(available_instruction_sets(), needed) == 0) {
    GTEST_SKIP() << "this CPU has no " << instruction_set_name(needed);
  }
  // Each of a planet's voxels has a surface of its own, which is too much for an emulator.
  for (const std::string name : {"plane", "sphere"}) {
    if (name == "sphere" && side < chunk_side) continue;
    expect_voxel_parity(name, [&](const VoxelTrial& trial, StageWords& words) {
      collect_runners_voxels(command, trial, words);
    });
  }
  expect_parity(
      [&](const TerrainPtr& terrain, std::span<const Batch> batches) {
        return collect_runners_samples(command, *terrain, batches);
      },
      side);
}

TEST(Parity, NeonUnderEmulation) {
  expect_parity_of_runner(RUNNER_NEON, InstructionSet::scalar, small_chunk_side);
}

// What AVX-512 runs, on a CPU that may not have it.
TEST(Parity, SixteenLanesOnAvx2) {
  expect_parity_of_runner(RUNNER_WIDE, InstructionSet::avx2);
}

// clang's build if g++ built the tests, and g++'s if clang did.
TEST(Parity, TheOtherCompiler) {
  expect_parity_of_runner(RUNNER_OTHER, InstructionSet::avx2);
}

}  // namespace
}  // namespace craton::parity
