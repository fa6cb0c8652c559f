// The cache of tiles in memory, and that of solved bases on the disk.
#include <fstream>
#include <thread>

#include <gmock/gmock.h>

#include "host/compile/compiled_terrain.h"
#include "host/drainage/base_cache.h"
#include "host/drainage/drainage_field.h"
#include "tests/support/temporary_folder.h"
#include "tests/unit/drainage/audit.h"

namespace craton::test {
namespace {

namespace fs = std::filesystem;

constexpr Region middle{-2040, -2040, 4080, 4080};

TEST(TileCache, MakesEachTileOnceForAnyNumberOfThreads) {
  const Terrain terrain(drained_plane());
  std::vector<std::jthread> threads(6);
  for (std::jthread& thread : threads)
    thread = std::jthread([&] { raster_of(terrain, Map::height, middle, 256); });
  threads.clear();
  // Four tiles at each of levels 1 to 3, and the base's one.
  EXPECT_EQ(terrain.compiled()->drainage->cache().tiles_made(), 13);
}

TEST(TileCache, ForgetsTilesBeyondItsBudget) {
  const Terrain terrain(drained_plane());
  const TileCache& cache = terrain.compiled()->drainage->cache();
  const BackendOptions small{.threads = 1, .cache_bytes = size_t{8} << 20};
  const Raster first = raster_of(terrain, Map::height, middle, 256, small);
  const size_t made = cache.tiles_made();
  EXPECT_EQ(raster_of(terrain, Map::height, middle, 256, small).values, first.values);
  EXPECT_GT(cache.tiles_made(), made);
}

TEST(TileCache, TooSmallForARowOfTilesMakesEachOnlyAFewTimes) {
  const Region region{-8192, -8192, 16384, 16384};
  const Terrain terrain(drained_plane());
  const BackendOptions small{.threads = 1, .cache_bytes = size_t{12} << 20};
  EXPECT_TRUE(raster_of(terrain, Map::water, region, 1025, small).values ==
              raster_of(Terrain(drained_plane()), Map::water, region, 1025).values);
  // There are 85. Bands of 12 rows would make some 1,200.
  EXPECT_LT(terrain.compiled()->drainage->cache().tiles_made(), 300);
}

TEST(TileCache, GrowsOnlyWhenTilesAreNeededAgain) {
  const Terrain terrain(drained_plane());
  TileCache& cache = terrain.compiled()->drainage->cache();
  cache.set_budget(size_t{512} << 20, size_t{52} << 20);
  const auto tiles_made_by_export = [&] {
    const size_t before = cache.tiles_made();
    raster_of(terrain, Map::height, {-8192, -8192, 16384, 16384}, 1025, {.threads = 1});
    return cache.tiles_made() - before;
  };
  // The samples on the far edges need no tiles of their own.
  EXPECT_EQ(tiles_made_by_export(), 64 + 16 + 4 + 1);
  EXPECT_GT(tiles_made_by_export(), 40);
  EXPECT_EQ(tiles_made_by_export(), 0);
}

class BaseCacheTest : public testing::Test {
 protected:
  BaseCacheTest() { setenv("CRATON_CACHE", folder.path().c_str(), 1); }
  ~BaseCacheTest() override { setenv("CRATON_CACHE", "off", 1); }

  /// Whether a new Terrain had to solve its base. Either way, its heights must be the same.
  bool solves(const Recipe& recipe = drained_plane()) {
    bool has_solved = false;
    std::vector<float> heights(size_t{65} * 65);
    make_raster(Terrain(recipe),
                {.resolution = Resolution{65},
                 .progress =
                     [&](const Progress& progress) {
                       has_solved = has_solved || progress.stage == "drainage";
                       return true;
                     }},
                heights);
    if (expected_.empty()) expected_ = heights;
    EXPECT_EQ(heights == expected_, recipe == drained_plane());
    return has_solved;
  }

  [[nodiscard]] fs::path only_file() const { return fs::directory_iterator(folder.path())->path(); }

  TemporaryFolder folder;

 private:
  std::vector<float> expected_;
};

TEST_F(BaseCacheTest, SparesTheSecondSolveOfTheSameGround) {
  EXPECT_TRUE(solves());
  EXPECT_FALSE(solves());
  Recipe other = drained_plane();
  other.layers[0].amplitude = 901;
  EXPECT_TRUE(solves(other));
  other = drained_plane();
  other.drainage->meander = 0.5;
  EXPECT_TRUE(solves(other));
}

TEST_F(BaseCacheTest, SolvesAgainAfterAnyDamage) {
  solves();
  const fs::path path = only_file();
  std::fstream(path, std::ios::in | std::ios::out | std::ios::binary).seekp(500'000) << "damage";
  EXPECT_TRUE(solves());
  for (const uintmax_t size : {fs::file_size(path) - 1, uintmax_t{0}, fs::file_size(path) + 1}) {
    fs::resize_file(path, size);
    EXPECT_TRUE(solves()) << size;
  }
  EXPECT_FALSE(solves());

  // Another ground's file under this one's name.
  fs::remove(path);
  solves(drained_plane(2));
  fs::rename(only_file(), path);
  EXPECT_TRUE(solves());

  fs::remove(path);
  fs::create_directory(path);
  EXPECT_TRUE(solves());
}

TEST_F(BaseCacheTest, WorksWithNoFolderToWriteIn) {
  folder.write("file", "text");
  for (const fs::path& place : {folder.path() / "file" / "below", fs::path("off")}) {
    setenv("CRATON_CACHE", place.c_str(), 1);
    EXPECT_TRUE(solves());
    EXPECT_TRUE(solves());
  }
  EXPECT_FALSE(fs::exists("off"));
}

TEST_F(BaseCacheTest, StaysUnderItsCapAndLeavesOtherFilesAlone) {
  for (const char* name : {"0000000000000000.drainage", "mine.drainage"}) {
    folder.write(name, "");
    fs::resize_file(folder.path() / name, drainage::most_cache_bytes);  // Sparse.
  }
  solves();
  EXPECT_FALSE(fs::exists(folder.path() / "0000000000000000.drainage"));
  EXPECT_TRUE(fs::exists(folder.path() / "mine.drainage"));
  EXPECT_FALSE(solves());
}

TEST_F(BaseCacheTest, ASolveCanBeCancelledAndTriedAgain) {
  const Terrain terrain(drained_plane());
  std::vector<float> heights(size_t{65} * 65);
  RasterOptions options{.resolution = Resolution{65}, .progress = [](const Progress& progress) {
                          return progress.fraction < 0.3;
                        }};
  EXPECT_THAT([&] { make_raster(terrain, options, heights); },
              testing::Throws<Error>(testing::Property(&Error::kind, Error::Kind::cancelled)));
  EXPECT_TRUE(fs::is_empty(folder.path()));
  options.progress = {};
  make_raster(terrain, options, heights);
  EXPECT_EQ(
      heights,
      raster_of(Terrain(drained_plane()), Map::height, {-8192, -8192, 16384, 16384}, 65).values);
}

}  // namespace
}  // namespace craton::test
