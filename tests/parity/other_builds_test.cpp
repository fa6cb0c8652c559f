// The stages as other compilers and machines build them, each in a stage runner of its own.
#include <algorithm>
#include <memory>
#include <stdexcept>

#include <gtest/gtest.h>

#include "host/backend/cpu_backend.h"
#include "tests/parity/cases.h"
#include "tests/parity/wire.h"

namespace craton::parity {
namespace {

class RunnerBackend final : public Backend {
 public:
  RunnerBackend(std::string command, TerrainPtr terrain)
      : command_(std::move(command)), terrain_(std::move(terrain)) {}

  void stream(size_t count, const Describe& describe, const Consume& consume) override {
    std::vector<Batch> batches(count);
    for (size_t index = 0; index < count; ++index) batches[index] = describe(index);
    const File input(std::tmpfile(), std::fclose);
    write_job(input.get(), batches);
    std::fseek(input.get(), 0, SEEK_SET);

    const std::string line = command_ + " <&" + std::to_string(fileno(input.get()));
    const File output(popen(line.c_str(), "r"), pclose);
    for (size_t index = 0; index < count; ++index) {
      const Batch& batch = batches[index];
      std::vector<std::byte> samples = receive<std::byte>(output.get());
      if (samples.size() != sample_bytes(batch.shape(), batch.outputs)) {
        throw std::runtime_error(command_ + " failed");
      }
      consume(index, batch, carve_samples(samples.data(), batch.shape(), batch.outputs));
    }
  }

  [[nodiscard]] size_t batch_samples() const override { return 1; }

 private:
  using File = std::unique_ptr<std::FILE, int (*)(std::FILE*)>;

  void write_job(std::FILE* file, const std::vector<Batch>& batches) const {
    send(file, std::vector{terrain_->program});
    send(file, terrain_->octaves);
    send(file, terrain_->heightmap_samples);
    std::vector<BatchShape> shapes(batches.size());
    std::ranges::transform(batches, shapes.begin(), &Batch::shape);
    send(file, shapes);
    for (const Batch& batch : batches) {
      send(file, std::vector{batch.outputs});
      send(file, batch.chunks);
      send(file, batch.points);
    }
  }

  std::string command_;
  TerrainPtr terrain_;
};

/// `command` is empty where the build found no compiler or emulator for it.
void expect_parity_of_runner(const std::string& command, InstructionSet needed,
                             int side = chunk_side) {
  if (command.empty()) GTEST_SKIP() << "its tools are missing, or this build is sanitized";
  if (std::ranges::count(available_instruction_sets(), needed) == 0) {
    GTEST_SKIP() << "this CPU has no " << instruction_set_name(needed);
  }
  expect_parity(
      [&](const TerrainPtr& terrain) { return std::make_unique<RunnerBackend>(command, terrain); },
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
