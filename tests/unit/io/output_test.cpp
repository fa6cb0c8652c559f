// Files appear whole or not at all, and their bytes depend on the terrain alone.
#include <csignal>

#include <sys/resource.h>

#include "host/base/output_file.h"
#include "tests/unit/io/export_fixture.h"

namespace craton::test {
namespace {

class Output : public ExportTest {
 protected:
  /// Exports over an earlier file of each format, expecting a failure that changes nothing.
  void expect_harmless_failure(const ExportOptions& options, Error::Kind kind) {
    const Terrain terrain = hills();
    for (const std::string ending :
         {".glb", ".ply", ".obj", ".stl", ".png", ".r16", ".tif", ".exr"}) {
      write("a" + ending, "earlier");
      try {
        save(terrain, "a" + ending, options);
        ADD_FAILURE() << ending << " was written";
      } catch (const Error& error) {
        EXPECT_EQ(error.kind(), kind) << error.what();
      }
      EXPECT_EQ(read("a" + ending), "earlier");
      EXPECT_EQ(files(), std::set{"a" + ending});
      std::filesystem::remove(path("a" + ending));
    }
  }
};

TEST_F(Output, CancellingLeavesTheEarlierFile) {
  const auto until_half_way = [](const Progress& progress) { return progress.fraction < 0.5; };
  expect_harmless_failure({.resolution = Resolution{300}, .progress = until_half_way},
                          Error::Kind::cancelled);
}

TEST_F(Output, AFullDiskLeavesTheEarlierFile) {
  // A limit on the size of files makes writes fail just as a full disk does.
  rlimit usual{};
  getrlimit(RLIMIT_FSIZE, &usual);
  const rlimit tight{20000, usual.rlim_max};
  const auto handler = std::signal(SIGXFSZ, SIG_IGN);
  setrlimit(RLIMIT_FSIZE, &tight);
  expect_harmless_failure({.resolution = Resolution{300}}, Error::Kind::system);
  setrlimit(RLIMIT_FSIZE, &usual);
  std::signal(SIGXFSZ, handler);
}

TEST_F(Output, FilesOfOneSetAppearTogether) {
  write("a_px.png", "earlier");
  std::filesystem::create_directory(path("a_nz.png.json"));
  EXPECT_TRUE(mentions(refusal_of([&] { save(globe(), "a.png", {.cube_faces = true}); }),
                       {"a_nz.png.json", "folder"}));
  EXPECT_EQ(read("a_px.png"), "earlier");
  EXPECT_EQ(files().size(), 2);
  EXPECT_TRUE(mentions(refusal_of([&] { save(hills(), "none/a.glb"); }), {"does not exist"}));
}

TEST_F(Output, ALinkAndPermissionsSurviveReplacement) {
  using std::filesystem::perms;
  write("réal file", "earlier");
  std::filesystem::permissions(path("réal file"), perms::owner_read | perms::owner_write);
  std::filesystem::create_symlink("réal file", path("link"));
  OutputFile file(path("link"));
  file.append(text_bytes("later"));
  EXPECT_EQ(read("réal file"), "earlier");
  file.commit();
  EXPECT_EQ(read("réal file"), "later");
  EXPECT_TRUE(std::filesystem::is_symlink(path("link")));
  EXPECT_EQ(std::filesystem::status(path("link")).permissions(),
            perms::owner_read | perms::owner_write);
}

TEST_F(Output, ThreadsAndInstructionSetsChangeNoByte) {
  const BackendOptions plainest{BackendKind::cpu, InstructionSet::scalar, 1};
  const auto expect_same = [&](const Terrain& terrain, const std::string& ending,
                               ExportOptions options) {
    save(terrain, "a" + ending, options);
    options.backend = plainest;
    save(terrain, "b" + ending, options);
    EXPECT_TRUE(read("a" + ending) == read("b" + ending)) << ending;
    EXPECT_EQ(read("a" + ending + ".json"), read("b" + ending + ".json"));
  };
  for (const char* ending : {".png", ".tif", ".exr"}) {
    expect_same(hills(), ending, {.resolution = Resolution{1100}});
  }
  expect_same(hills(), ".obj", {.resolution = Resolution{300}});
  expect_same(globe(), ".ply", {.resolution = Resolution{140}});
  expect_same(globe(), ".glb", {.resolution = Resolution{9}, .texture_size = 100});
}

}  // namespace
}  // namespace craton::test
