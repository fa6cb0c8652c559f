// Whole jobs on a GPU that runs out of memory or is lost, at every point where that can happen.
#include <map>

#include <gmock/gmock.h>

#include "craton/craton.h"
#include "tests/standin/control.h"
#include "tests/support/host_pool.h"
#include "tests/support/temporary_folder.h"

namespace craton::test {
namespace {

namespace fs = std::filesystem;

/// It writes its result into the folder: as "a" and an ending, or else as tiles.
struct GpuJob {
  const char* name;
  void (*run)(const Terrain&, const fs::path& folder, const BackendOptions&);
};

constexpr Resolution job_grid{400, 40};

const std::array gpu_jobs{
    GpuJob{"voxels",
           [](const Terrain& terrain, const fs::path& folder, const BackendOptions& backend) {
             export_voxels(terrain, {folder / "a.npy", backend, Box{{0, -32, 0}, {64, 32, 8}}});
           }},
    GpuJob{"raster",
           [](const Terrain& terrain, const fs::path& folder, const BackendOptions& backend) {
             export_terrain(terrain, {folder / "a.png", backend, job_grid});
           }},
    GpuJob{"compacted_and_baked",
           [](const Terrain& terrain, const fs::path& folder, const BackendOptions& backend) {
             export_terrain(terrain, {.output = folder / "a.glb",
                                      .backend = backend,
                                      .resolution = Resolution{200, 12},
                                      .compaction = {.max_error = 30, .effort = Effort::fast},
                                      .texture_size = 16});
           }},
    GpuJob{"tiles",
           [](const Terrain& terrain, const fs::path& folder, const BackendOptions& backend) {
             make_tiles(terrain, {.base = {folder / "tiles", backend, job_grid},
                                  .format = TileFormat::f32,
                                  .grid = {{2, 1}}});
           }},
    GpuJob{"chunks",
           [](const Terrain& /*plane*/, const fs::path& folder, const BackendOptions& backend) {
             // From afar a planet is six chunks.
             const Terrain terrain(Recipe{.surface = {.shape = Shape::sphere}});
             static HostPool memory;
             const ChunkView view{.position = {0, 0, 1e9}, .width = 1, .height = 1};
             const auto streamer =
                 make_chunk_streamer(terrain, memory.pool(), {.backend = backend});
             const std::string bytes = memory.bytes_of(streamer->finish(view));
             std::ofstream(folder / "a.chunks") << bytes;
           }},
};

class CudaFailure : public testing::TestWithParam<GpuJob> {
 protected:
  using Files = std::map<fs::path, std::string>;

  void SetUp() override { ASSERT_EQ(attempt(BackendKind::cpu, whole_), ""); }

  /// The reason why the job failed, or nothing if it made what the CPU makes.
  std::string attempt_with(const standin::Settings& settings) {
    const standin::ScopedSettings scope(settings);
    const standin::Counts before = standin::counts();
    Files found;
    const std::string reason = attempt(BackendKind::cuda, found);
    launches = standin::counts().launches - before.launches;
    EXPECT_EQ(standin::counts().alive, before.alive) << "leaked after: " << reason;
    EXPECT_TRUE(!reason.empty() || found == whole_);
    return reason;
  }

  int64_t launches = 0;  ///< Of the latest attempt.

 private:
  std::string attempt(BackendKind kind, Files& found) const {
    const TemporaryFolder folder;
    for (const char* name : {"a.png", "a.glb", "a.npy"}) folder.write(name, "earlier");
    std::string reason;
    try {
      GetParam().run(terrain_, folder.path(), {.kind = kind, .threads = 1});
    } catch (const Error& error) {
      EXPECT_EQ(error.kind(), Error::Kind::system) << error.what();
      reason = error.what();
    }
    for (const auto& entry : fs::recursive_directory_iterator(folder.path())) {
      const fs::path name = entry.path().lexically_relative(folder.path());
      found[name] = entry.is_directory() ? "" : read_file(entry);
      if (reason.empty()) continue;
      const bool is_whole_tile =
          *name.begin() == "tiles" && whole_.contains(name) && whole_.at(name) == found[name];
      EXPECT_TRUE(found[name] == "earlier" || is_whole_tile) << name << " after: " << reason;
    }
    return reason;
  }

  Terrain terrain_{Recipe{.surface = {.shape = Shape::plane}, .layers = {{.octaves = 1}}}};
  Files whole_;
};

TEST_P(CudaFailure, ALostDeviceEndsTheJobWithItsReason) {
  ASSERT_EQ(attempt_with({}), "");
  const int64_t all_launches = launches;
  for (int64_t until_lost = 0; until_lost < all_launches; ++until_lost) {
    EXPECT_THAT(attempt_with({.launches_until_lost = until_lost}),
                testing::HasSubstr("launch failure"));
  }
}

TEST_P(CudaFailure, LessMemoryMeansSmallerBatchesUntilNoneFits) {
  ASSERT_EQ(attempt_with({}), "");
  const int64_t usual_launches = launches;
  bool has_shrunk = false;
  // From too little upward, since a job that fails is over sooner.
  for (size_t bytes = 0; bytes < size_t{1} << 26; bytes += bytes / 3 + 1000) {
    const std::string reason = attempt_with({.device_bytes = bytes});
    if (reason.empty()) {
      has_shrunk = launches > usual_launches;
      break;
    }
    EXPECT_THAT(reason, testing::HasSubstr("out of memory"));
  }
  EXPECT_TRUE(has_shrunk);
}

INSTANTIATE_TEST_SUITE_P(, CudaFailure, testing::ValuesIn(gpu_jobs),
                         [](const auto& test) { return std::string(test.param.name); });

}  // namespace
}  // namespace craton::test
