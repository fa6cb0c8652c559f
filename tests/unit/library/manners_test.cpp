// What the library promises any program that links it: threads are safe, and it never prints.
#include <future>
#include <latch>

#include <gmock/gmock.h>

#include "craton/craton.h"
#include "tests/support/host_pool.h"
#include "tests/support/refusal.h"
#include "tests/support/temporary_folder.h"

namespace craton::test {
namespace {

template <class T>
void append_items(std::string& bytes, const std::vector<T>& items) {
  bytes.append(reinterpret_cast<const char*>(items.data()), items.size() * sizeof(T));
}

/// The results of one call of each kind.
std::string use_everything(const Terrain& shared) {
  std::string bytes = write_recipe(load_source("alps"));
  const std::vector<Point> points(100, direction_at(46.5, 8));
  for (const Sample& sample : shared.sample(points)) bytes += std::to_string(sample.height);

  const RasterOptions options{.map = Map::color, .resolution = Resolution{300}};
  std::vector<float> pixels(raster_shape(shared, options).size());
  make_raster(shared, options, pixels);
  append_items(bytes, pixels);
  const Mesh mesh =
      make_mesh(shared, {.resolution = Resolution{33}, .compaction = {.max_error = 5}});
  append_items(bytes, mesh.vertices);
  append_items(bytes, mesh.indices);

  const VoxelRange range = VoxelRange::chunk(0, 0, 3);
  std::vector<uint8_t> voxels(range.count());
  VoxelWorld(shared, 9).fill(range, voxels);
  append_items(bytes, voxels);

  HostPool memory;
  const ChunkView view{.position = {0, 0, 3000}, .width = 40, .height = 30};
  bytes += memory.bytes_of(make_chunk_streamer(shared, memory.pool())->finish(view));

  const TemporaryFolder folder;
  const ExportOptions each_tile{.output = folder.path() / "tiles", .resolution = Resolution{9}};
  bytes += read_file(
      make_tiles(shared, {.base = each_tile, .format = TileFormat::pyramid, .depth = 0}).index);
  for (const char* name : {"a.png", "a.tif", "a.exr"}) {
    const std::filesystem::path path = folder.path() / name;
    export_terrain(shared, {.output = path, .resolution = Resolution{65}});
    const Point point{1, 0, 2};
    bytes += read_file(path);
    bytes += std::to_string(Terrain(load_source(path.string())).sample({&point, 1})[0].height);
  }
  return bytes;
}

Terrain small_planet() {
  return Terrain(parse_recipe(R"(
    surface = { shape = "sphere", radius = 1000 }
    layer = [{ name = "hills", wavelength = 700, octaves = 4, amplitude = 60 }]
    color = [{ color = "#306010" }, { color = "#c08040", slope = [10, 90] }])"));
}

TEST(Threads, AnyCallsAtOnceGiveWhatEachGivesAlone) {
  const Terrain shared = small_planet();
  constexpr int threads = 4;
  // They go first, so that they also meet in whatever is set up on first use.
  std::latch start(threads);
  std::vector<std::future<std::string>> results(threads);
  for (auto& result : results) {
    result = std::async(std::launch::async, [&] {
      start.arrive_and_wait();
      return use_everything(shared);
    });
  }
  for (const auto& result : results) result.wait();
  const std::string alone = use_everything(shared);
  for (auto& result : results) EXPECT_TRUE(result.get() == alone);
}

// Left to themselves, libpng and libtiff report a damaged file on standard error.
TEST(Silence, NeitherWorkNorDamagedFilesPrint) {
  ::testing::internal::CaptureStdout();
  ::testing::internal::CaptureStderr();
  const Terrain terrain = small_planet();
  use_everything(terrain);

  int refused = 0;
  const TemporaryFolder folder;
  for (const std::string ending : {".png", ".tif", ".exr"}) {
    const std::filesystem::path whole = folder.path() / ("whole" + ending);
    export_terrain(terrain, {.output = whole, .resolution = Resolution{5}});
    const std::string bytes = read_file(whole);
    for (size_t at = 0; at < bytes.size(); ++at) {
      std::string damaged = bytes;
      damaged[at] ^= 0x06;
      try {
        (void)Terrain(load_source(folder.write("damaged" + ending, damaged).string()));
      } catch (const Error&) {
        ++refused;
      }
    }
  }
  const std::string out = ::testing::internal::GetCapturedStdout();
  EXPECT_EQ(out + ::testing::internal::GetCapturedStderr(), "");
  EXPECT_GT(refused, 100);
}

TEST(Manners, SlipsInACallAreInputErrors) {
  Terrain terrain = small_planet();
  const Terrain moved = std::move(terrain);     // NOLINT(performance-move-const-arg)
  EXPECT_EQ(terrain.recipe(), moved.recipe());  // NOLINT(bugprone-use-after-move)
  EXPECT_TRUE(mentions(refusal_of([&] { make_mesh(moved, {}, {}); }), {"allocator"}));
  EXPECT_TRUE(mentions(refusal_of([&] { export_terrain(moved, {}); }), {"empty"}));
  EXPECT_TRUE(
      mentions(refusal_of([&] { (void)raster_shape(moved, {.map = Map{99}}); }), {"`map`"}));
  EXPECT_TRUE(
      mentions(refusal_of([&] { make_tiles(moved, {.base{"t"}, .format = TileFormat{99}}); }),
               {"`format`"}));
}

}  // namespace
}  // namespace craton::test
