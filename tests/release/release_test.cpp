// What users stored with release 0.1.0, or wrote against it, still works. See README.md.
#include <chrono>
#include <cstdint>
#include <cstring>
#include <filesystem>
#include <set>
#include <sstream>
#include <string>
#include <utility>
#include <vector>

#include <gmock/gmock.h>
#include <gtest/gtest.h>
#include <nlohmann/json.hpp>

#include "tests/support/pinned.h"

namespace craton::test {
namespace {

namespace fs = std::filesystem;
using Json = nlohmann::ordered_json;

const fs::path release = RELEASE_FOLDER;
/// Lets a stored command name the release's files and programs.
const std::string prelude = "release='" RELEASE_FOLDER "' PATH='" RELEASE_PROGRAM_DIR "':$PATH\n";

Json read_json(const fs::path& path) {
  return Json::parse(read_file(path));
}

/// The files in and below a folder, relative to it.
std::set<fs::path> files_below(const fs::path& folder) {
  std::set<fs::path> names;
  for (const auto& entry : fs::recursive_directory_iterator(folder)) {
    if (!entry.is_directory()) names.insert(entry.path().lexically_relative(folder));
  }
  return names;
}

enum class Numbers { equal, any };

/// `found` must hold all that `stored` does. New keys may follow the old ones, and new objects the
/// old ones of a list. A stored "<number>", "<string>" and so on stands for any value of that type.
void expect_extends(const Json& found, const Json& stored, const std::string& where,
                    Numbers numbers = Numbers::equal) {
  if (stored == "<" + std::string(found.type_name()) + ">") return;
  ASSERT_STREQ(found.type_name(), stored.type_name()) << where;
  if (stored.is_object()) {
    auto next = found.begin();
    for (const auto& [key, value] : stored.items()) {
      ASSERT_TRUE(next != found.end() && next.key() == key)
          << where << ": \"" << key << "\" has gone or moved";
      expect_extends(*next++, value, std::string(where).append(" .").append(key), numbers);
    }
  } else if (stored.is_array()) {
    const bool may_grow = !stored.empty() && stored.front().is_object();
    ASSERT_TRUE(may_grow ? found.size() >= stored.size() : found.size() == stored.size())
        << where << " has " << found.size() << " entries, and had " << stored.size();
    for (size_t i = 0; i < stored.size(); ++i) {
      expect_extends(found[i], stored[i], where + '[' + std::to_string(i) + ']', numbers);
    }
  } else if (numbers == Numbers::equal || !stored.is_number()) {
    EXPECT_TRUE(found == stored) << where << " is " << found << ", and was " << stored;
  }
}

using Release = PinnedTest;

TEST_F(Release, StoredFilesAreUnedited) {
  // The list's own sum, so that a file and its line cannot change together.
  EXPECT_THAT(
      output_of(prelude + "sha256sum <\"$release/SHA256SUMS\""),
      testing::StartsWith("09bbf4ff1344a9672fd4ff2217bed83d1d02f1c7632eddd9fe07a98a2adc10c7"));
  const std::string checked =
      output_of(prelude + "cd \"$release\" && LC_ALL=C sha256sum --check --strict SHA256SUMS");
  for (const fs::path& name : files_below(release)) {
    if (name == "SHA256SUMS") continue;
    EXPECT_TRUE(checked.find(name.string() + ": OK\n") != std::string::npos)
        << name << " is not as the release stored it";
  }
}

TEST_F(Release, RecipesGiveTheSameBits) {
  expect_pinned(release / "recipes.txt", prelude);
}

TEST_F(Release, RastersReadBackToTheSameHeights) {
  expect_pinned(release / "rasters.txt", prelude);
}

TEST_F(Release, VoxelFilesAreRemadeFromTheirSidecars) {
  for (const std::string name : {"caves.npy", "caves.vox"}) {
    const Json sidecar = read_json(release / "voxels" / (name + ".json"));
    const double voxel = sidecar.at("voxel");
    std::ostringstream command;
    command << "craton voxels caves -o " << name << " --voxel " << voxel << " --detail "
            << sidecar.at("detail") << " --box ";
    for (const Json& metres : sidecar.at("corner")) command << metres << ',';
    for (int axis = 0; axis < 3; ++axis) {
      command << (axis > 0 ? "," : "") << sidecar.at("size").at(axis).get<int>() * voxel;
    }
    output_of(command.str());
    EXPECT_TRUE(read(name) == read_file(release / "voxels" / name)) << command.str();
    expect_extends(read_json(path(name + ".json")), sidecar, name + ".json");
  }
}

TEST_F(Release, JsonKeepsItsKeysInOrder) {
  const Json reports = read_json(release / "reports.json");
  ASSERT_FALSE(reports.empty());
  for (const auto& [command, printed] : reports.items()) {
    expect_extends(Json::parse(output_of(prelude + command)), printed, command);
    output_of("rm -rf ./*");
  }
}

TEST_F(Release, SampleKeepsItsColumnsInOrder) {
  const Json headers = read_json(release / "columns.json");
  ASSERT_FALSE(headers.empty());
  for (const auto& [command, header] : headers.items()) {
    const std::string csv = output_of(command);
    EXPECT_THAT(csv.substr(0, csv.find('\n')) + ',',
                testing::StartsWith(header.get<std::string>() + ','))
        << command;
  }
}

TEST_F(Release, EveryFlagIsStillListed) {
  const Json commands = read_json(release / "flags.json");
  ASSERT_FALSE(commands.empty());
  for (const auto& [command, flags] : commands.items()) {
    const bool uses_mpi = command.starts_with("craton-mpi");
    if (CRATON_HAS_MPI == 0 && uses_mpi) continue;
    if (CRATON_HAS_VIEWER == 0 && command.starts_with("craton-view")) continue;
    const std::string settings = uses_mpi ? "LSAN_OPTIONS=detect_leaks=0 " : "";  // Open MPI leaks.
    const std::string help = output_of(settings + command + " --help");
    for (const Json& flag : flags) {
      // At the start of a line, since a mention in an example or a description is not enough.
      const std::string pattern = "\n  (-[a-z], ?)?" + flag.get<std::string>() + "[ ,\n]";
      EXPECT_TRUE(testing::Value(help, testing::ContainsRegex(pattern))) << command << ' ' << flag;
    }
  }
}

TEST_F(Release, ProgramsPrintTheSame) {
  const Json programs = read_json(release / "programs/output.json");
  ASSERT_FALSE(programs.empty());
  for (const auto& [program, patterns] : programs.items()) {
    std::istringstream printed(output_of(prelude + program));
    for (const Json& pattern : patterns) {
      std::string line;
      std::getline(printed, line);
      EXPECT_THAT(line, testing::MatchesRegex(pattern.get<std::string>())) << program;
    }
  }
}

/// The edges around a tile's ground, each as the positions and normals of its ends. A tile with the
/// same ones meets whatever this one meets.
std::set<std::pair<std::string, std::string>> border_of(const fs::path& tile) {
  const tinygltf::Model model = load_glb(tile);
  const tinygltf::Primitive& ground = ground_of(model);
  const std::vector<std::string> positions = elements_of(model, ground.attributes.at("POSITION"));
  const std::vector<std::string> normals = elements_of(model, ground.attributes.at("NORMAL"));
  std::vector<std::string> corners;
  for (const std::string& bytes : elements_of(model, ground.indices)) {
    uint32_t index = 0;
    std::memcpy(&index, bytes.data(), bytes.size());
    corners.push_back(bytes_of(model.nodes.at(0).translation) + positions.at(index) +
                      normals.at(index));
  }
  if (model.asset.extras.Has("tile")) {  // In a pyramid, a skirt follows the ground.
    corners.resize(3 * model.asset.extras.Get("tile").Get("ground_triangles").GetNumberAsInt());
  }
  std::set<std::pair<std::string, std::string>> border;
  for (size_t i = 0; i < corners.size(); ++i) {
    const std::string& next = corners[i % 3 == 2 ? i - 2 : i + 1];
    if (border.erase({next, corners[i]}) == 0) border.emplace(corners[i], next);
  }
  return border;
}

/// The parameter names a folder in tiles/. Its `half` is what a stopped job left, and its `rest` is
/// what the release added when the job was resumed.
class ReleaseTiles : public ShellTest, public testing::WithParamInterface<std::string> {
 public:
  [[nodiscard]] static fs::path stored(const std::string& name) {
    return release / "tiles" / GetParam() / name;
  }

  /// Copies all but the indexes into the folder "tiles".
  void restore(const std::string& part) const {
    for (const fs::path& name : files_below(stored(part))) {
      if (name.extension() == ".json") continue;
      write("tiles" / name, read_file(stored(part) / name));
      fs::last_write_time(path("tiles" / name), long_ago_);
    }
  }

  void resume() { output_of(prelude + read_file(stored("command.txt"))); }

  void expect_untouched(const fs::path& name, const std::string& part) const {
    EXPECT_TRUE(read("tiles" / name) == read_file(stored(part) / name)) << name << " has changed";
    if (name == "job.craton") return;
    EXPECT_TRUE(fs::last_write_time(path("tiles" / name)) == long_ago_) << name << " was remade";
  }

 private:
  fs::file_time_type long_ago_ =
      std::chrono::floor<std::chrono::hours>(fs::file_time_type::clock::now()) -
      std::chrono::hours(24);
};

TEST_P(ReleaseTiles, AHalfMadeFolderResumes) {
  restore("half");
  resume();

  std::set<fs::path> whole = files_below(stored("half"));
  for (const fs::path& name : whole) expect_untouched(name, "half");
  whole.merge(files_below(stored("rest")));
  ASSERT_EQ(files_below(path("tiles")), whole);

  // A compacted tile may improve, and so change the errors and bounds in a tileset.
  const bool is_compacted =
      GetParam().starts_with("compacted") || GetParam().starts_with("pyramid");
  for (const fs::path& name : files_below(stored("rest"))) {
    const fs::path made = path("tiles" / name);
    const fs::path released = stored("rest") / name;
    if (name.extension() == ".json") {
      expect_extends(read_json(made), read_json(released), name,
                     name == "manifest.json" ? Numbers::equal : Numbers::any);
    } else if (is_compacted) {
      const auto border = border_of(released);
      EXPECT_GE(border.size(), 4U) << name;
      EXPECT_TRUE(border_of(made) == border) << name << " does not meet the release's tiles";
    } else {
      EXPECT_TRUE(content_of(made) == content_of(released)) << name << " differs";
    }
  }
}

TEST_P(ReleaseTiles, AllTheStoredTilesGiveTheStoredIndex) {
  restore("half");
  restore("rest");
  resume();

  for (const fs::path& name : files_below(stored("rest"))) {
    if (name.extension() == ".json") {
      expect_extends(read_json(path("tiles" / name)), read_json(stored("rest") / name), name);
    } else {
      expect_untouched(name, "rest");
    }
  }
}

INSTANTIATE_TEST_SUITE_P(Stored, ReleaseTiles,
                         testing::Values("heights", "heightmap", "cube_faces", "unity",
                                         "unreal_splat", "meshes", "compacted",
                                         "compacted_by_angle", "pyramid", "pyramid_nested",
                                         "pyramid_planet"),
                         [](const auto& folder) { return folder.param; });

}  // namespace
}  // namespace craton::test
