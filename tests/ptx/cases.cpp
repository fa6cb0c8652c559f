#include "tests/ptx/cases.h"

#include <filesystem>
#include <iostream>
#include <iterator>
#include <sstream>

#include "craton/cuda.h"
#include "cuda/runtime/buffer.h"
#include "cuda/runtime/stream.h"
#include "host/cli/commands.h"
#include "host/compile/compile.h"
#include "tests/parity/cases.h"
#include "tests/support/host_pool.h"
#include "tests/support/temporary_folder.h"

namespace craton::ptx {
namespace {

Outputs outputs_of(const StageWords& words) {
  Outputs outputs;
  for (size_t stage = 0; stage < words.size(); ++stage) {
    if (words[stage].empty()) continue;
    outputs[std::string(stage_names()[stage])].assign(
        reinterpret_cast<const char*>(words[stage].data()), words[stage].size() * sizeof(uint32_t));
  }
  return outputs;
}

Outputs run_craton(const std::string& arguments, BackendKind backend) {
  const test::TemporaryFolder folder;
  std::istringstream text("craton " + arguments);
  std::vector<std::string> words{std::istream_iterator<std::string>(text), {}};
  for (std::string& word : words) {
    if (word.ends_with(".toml")) word.insert(0, PARITY_FOLDER "/recipes/");
  }
  words.back() = folder.path() / words.back();
  words.insert(words.end(), {"-q", "--backend", backend == BackendKind::cuda ? "cuda" : "cpu"});

  std::vector<char*> argv;
  argv.reserve(words.size());
  for (std::string& word : words) argv.push_back(word.data());
  EXPECT_EQ(cli::run_program({.name = "craton"}, static_cast<int>(argv.size()), argv.data(),
                             cli::all_commands()),
            0);

  Outputs outputs;
  for (const auto& entry : std::filesystem::recursive_directory_iterator(folder.path())) {
    if (!entry.is_regular_file()) continue;
    outputs[entry.path().lexically_relative(folder.path())] = test::read_file(entry.path());
  }
  return outputs;
}

/// Device memory for as many values as `host` has.
template <class T>
class DeviceCopy {
 public:
  explicit DeviceCopy(std::vector<T>& host) : host_(host), buffer_(host.size()) {}

  [[nodiscard]] std::span<T> span() const { return {buffer_.data(), host_.size()}; }
  void download(const gpu::Stream& stream) const {
    stream.download(host_.data(), buffer_.data(), host_.size());
  }

 private:
  std::vector<T>& host_;
  gpu::DeviceBuffer<T> buffer_;
};

std::string stream_chunks(const Terrain& terrain, const ChunkView& view, BackendKind backend) {
  test::HostPool host;
  const ChunkOptions options{.backend = {backend}};
  if (backend == BackendKind::cpu) {
    return host.bytes_of(make_chunk_streamer(terrain, host.pool(), options)->finish(view));
  }
  const DeviceCopy vertices(host.vertices);
  const DeviceCopy indices(host.indices);
  const DeviceCopy textures(host.textures);
  const gpu::Stream stream;
  const auto streamer = make_cuda_chunk_streamer(
      terrain, {vertices.span(), indices.span(), textures.span()}, stream.handle(), options);
  const ChunkFrame& frame = streamer->finish(view);
  vertices.download(stream);
  indices.download(stream);
  textures.download(stream);
  stream.synchronize();
  return host.bytes_of(frame);
}

uint64_t launches_so_far() {
  uint64_t launches = 0;
  for (const KernelUse& use : kernel_uses()) launches += use.launches;
  return launches;
}

}  // namespace

Case command(const std::string& arguments) {
  return {"craton " + arguments,
          [=](BackendKind backend) { return run_craton(arguments, backend); }};
}

Case sample_stages_of(const std::string& name, const Recipe& recipe, int side) {
  return {"samples of " + name, [=](BackendKind backend) {
            const TerrainPtr terrain = compile(recipe);
            return outputs_of(
                parity::collect_stages({backend}, terrain, parity_batches(*terrain, side)));
          }};
}

Case voxel_stages_of(const std::string& name, const Recipe& recipe) {
  return {"voxels of " + name, [=](BackendKind backend) {
            StageWords words;
            collect_voxel_stages(VoxelTrial(compile(recipe)), {backend}, words);
            return outputs_of(words);
          }};
}

Case chunks_of(const std::string& name, const Recipe& recipe, int pixels) {
  const double height =
      recipe.surface.shape == Shape::sphere ? 1.5 * recipe.surface.radius : 20'000;
  const ChunkView view{.position = {0, height, 0},
                       .forward = {0, -1, 0},
                       .up = {0, 0, -1},
                       .width = pixels,
                       .height = pixels};
  return {"chunks of " + name, [=](BackendKind backend) {
            return Outputs{{"chunks", stream_chunks(Terrain(recipe), view, backend)}};
          }};
}

std::set<std::string> differing_outputs(const Case& job) {
  SCOPED_TRACE(job.name);
  std::cout << job.name << '\n' << std::flush;  // It tells which case a Fault was in.
  const uint64_t launches = launches_so_far();
  const Outputs expected = job.run(BackendKind::cpu);
  EXPECT_EQ(launches_so_far(), launches) << "The CPU's run launched a kernel.";
  Outputs found = job.run(BackendKind::cuda);
  EXPECT_GT(launches_so_far(), launches) << "No kernel ran.";
  EXPECT_FALSE(expected.empty());
  EXPECT_EQ(found.size(), expected.size());

  std::set<std::string> differing;
  for (const auto& [name, bytes] : expected) {
    EXPECT_FALSE(bytes.empty()) << name;
    if (found[name] != bytes) differing.insert(name);
  }
  return differing;
}

void expect_the_cpus_bytes(const std::vector<Case>& cases) {
  for (const Case& job : cases) {
    EXPECT_EQ(differing_outputs(job), std::set<std::string>{}) << job.name;
  }
}

}  // namespace craton::ptx
