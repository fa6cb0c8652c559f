// The table of formats is complete, and the programs and the manual agree with it.
#include <algorithm>

#include "host/formats/file_format.h"
#include "tests/support/shell.h"

namespace craton::test {
namespace {

template <class Format, class... Fields>
constexpr bool compiles = requires(Fields... fields) { Format{fields...}; };

static_assert(compiles<RasterFormat, MakeRasterWriter&, SampleType>);
static_assert(!compiles<RasterFormat, std::nullptr_t, SampleType>);
static_assert(!compiles<RasterFormat, MakeMeshWriter&, SampleType>);
static_assert(!compiles<RasterFormat> && !compiles<MeshFormat> && !compiles<VoxelFormat>);
static_assert(compiles<FileFormat, std::string_view, ReadOnlyFormat>);
static_assert(!compiles<FileFormat, std::string_view>);

using Formats = ShellTest;

TEST_F(Formats, EachIsWrittenReadAndTiledAsItsEntrySays) {
  for (const FileFormat& format : file_formats) {
    SCOPED_TRACE(format.ending);
    const std::string name = fmt::format("a{}", format.ending);
    const std::string command =
        format.voxels()   ? "craton voxels caves --box 0,0,0,4,4,4"
        : format.rivers() ? "craton export highlands --set drainage.resolution=128 --resolution 5"
                          : "craton export alps --resolution 5";
    const int exit_code = run(fmt::format("{} -o {}", command, name)).exit_code;
    ASSERT_EQ(exit_code, std::holds_alternative<ReadOnlyFormat>(format.output) ? 2 : 0);
    if (exit_code != 0) continue;
    EXPECT_TRUE(read(name).starts_with(format.signature));
    EXPECT_EQ(run("craton sample " + name, "0,0\n").exit_code, format.read != nullptr ? 0 : 2);
    if (!format.tile_format) continue;
    output_of(fmt::format("craton tiles alps --grid 1 --resolution 5 --format {0} -o {0}",
                          format.ending.substr(1)));
    EXPECT_TRUE(read(fmt::format("{}/tile_x0_y0{}", format.ending.substr(1), format.ending)) ==
                read(name));
  }
}

TEST_F(Formats, TheManualsTablesListEachAndNoOther) {
  const auto listed_under = [&](const std::string& heading) {
    return output_of(
        "sed -n '/^## " + heading +
        "/,/^## /p' '" CRATON_SOURCE_DIR
        "/docs/formats.md' | "
        R"(grep -E '^\| `(\.|--map)' | sed -E 's/^(\| `\.[^|]*).*/\1/' | grep -oP '`\K\.\w+' | LC_ALL=C sort -u)");
  };
  const auto lines = [](std::vector<std::string_view> endings) {
    std::ranges::sort(endings);
    std::string text;
    for (const std::string_view ending : endings) text.append(ending) += '\n';
    return text;
  };
  EXPECT_EQ(listed_under("Meshes"), lines(endings_with(&FileFormat::mesh)));
  EXPECT_EQ(listed_under("Rasters"), lines(endings_with(&FileFormat::raster)));
  EXPECT_EQ(listed_under("Voxels"), lines(endings_with(&FileFormat::voxels)));
  EXPECT_EQ(listed_under("Rivers"), lines(endings_with(&FileFormat::rivers)));
  std::vector<std::string_view> readable = endings_with(&FileFormat::read);
  for (const FileFormat& format : file_formats) {
    if (!format.other_ending.empty()) readable.push_back(format.other_ending);
  }
  EXPECT_EQ(listed_under("Heightmaps in"), lines(readable));
}

}  // namespace
}  // namespace craton::test
