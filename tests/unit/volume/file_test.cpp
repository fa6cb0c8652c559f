// Voxel files, read back by readers that were written from the formats' descriptions alone.
#include <cstring>
#include <map>
#include <sstream>

#include <gtest/gtest.h>
#include <nlohmann/json.hpp>

#include "craton/error.h"
#include "tests/support/refusal.h"
#include "tests/support/temporary_folder.h"
#include "tests/unit/volume/blocks.h"

namespace craton::test {
namespace {

class VoxReader {
 public:
  using Place = std::array<int32_t, 3>;

  explicit VoxReader(std::string bytes) : bytes_(std::move(bytes)) {
    EXPECT_EQ(take(4), "VOX ");
    EXPECT_EQ(number(), 150);
    EXPECT_EQ(take(4), "MAIN");
    EXPECT_EQ(number(), 0);
    const size_t children = number();
    EXPECT_EQ(children, bytes_.size() - at_);
    while (at_ < bytes_.size()) read_chunk();
    visit(0, {});
  }

  std::map<Place, uint8_t> voxels;  ///< In the scene's own axes.
  std::string palette;
  std::vector<Place> sizes;

 private:
  struct Node {
    Place shift{};
    std::vector<int32_t> children;
    int32_t model = -1;
  };

  std::string take(size_t count) { return bytes_.substr(std::exchange(at_, at_ + count), count); }
  int32_t number() {
    int32_t value = 0;
    std::memcpy(&value, take(4).data(), 4);
    return value;
  }
  std::map<std::string, std::string> dictionary() {
    std::map<std::string, std::string> entries;
    for (int32_t left = number(); left > 0; --left) {
      const std::string key = take(number());
      entries[key] = take(number());
    }
    return entries;
  }

  void read_node(const std::string& id) {
    Node& node = nodes_[number()];
    dictionary();
    if (id == "nGRP") {
      for (int32_t left = number(); left > 0; --left) node.children.push_back(number());
    } else if (id == "nSHP") {
      EXPECT_EQ(number(), 1);
      node.model = number();
      dictionary();
    } else {
      node.children = {number()};
      take(8);
      EXPECT_EQ(number(), 1);
      std::istringstream(dictionary()["_t"]) >> node.shift[0] >> node.shift[1] >> node.shift[2];
    }
  }

  void read_chunk() {
    const std::string id = take(4);
    const size_t length = number();
    take(4);
    const size_t end = at_ + length;
    if (id == "SIZE") sizes.push_back({number(), number(), number()});
    if (id == "XYZI") models_.push_back(take(size_t{4} * number()));
    if (id == "RGBA") palette = take(1024);
    if (id == "LAYR") take(length);
    if (id.front() == 'n') read_node(id);
    EXPECT_EQ(std::exchange(at_, end), end) << id;
  }

  void visit(int32_t id, Place shift) {
    const Node& node = nodes_.at(id);
    for (size_t axis = 0; axis < 3; ++axis) shift[axis] += node.shift[axis];
    for (const int32_t child : node.children) visit(child, shift);
    if (node.model < 0) return;
    const std::string& list = models_.at(node.model);
    for (size_t i = 0; i < list.size(); i += 4) {
      Place place = shift;
      for (size_t axis = 0; axis < 3; ++axis) {
        place[axis] += static_cast<uint8_t>(list[i + axis]) - sizes[node.model][axis] / 2;
      }
      ASSERT_TRUE(voxels.emplace(place, list[i + 3]).second) << "models overlap";
    }
  }

  std::string bytes_;
  size_t at_ = 0;
  std::vector<std::string> models_;
  std::map<int32_t, Node> nodes_;
};

class VoxelFile : public testing::Test {
 protected:
  VoxelReport write(const std::string& name, const Box& box) {
    options.output = folder.path() / name;
    options.box = box;
    return export_voxels(terrain, options);
  }
  [[nodiscard]] bool is_empty() const { return std::filesystem::is_empty(folder.path()); }

  Terrain terrain{cave_recipe()};
  TemporaryFolder folder;
  VoxelOptions options{.backend = on_cpu, .voxel_size = 2};
};

TEST_F(VoxelFile, NpyHoldsTheVoxelsAndItsSidecarExplainsThem) {
  // The second is so wide that its rows are written in several blocks.
  for (const Box& box : {Box{{-9, -70, 4}, {70, 90, 75}}, Box{{0, -60, 0}, {32800, 70, 2}}}) {
    if (box.size[0] > 100) terrain = terrain_of(level_plane, "[[layer]]\namplitude = 30");
    const VoxelReport report = write("a.npy", box);
    const Blocks blocks(VoxelWorld(terrain, 2), report.range);
    const std::string bytes = read_file(options.output);
    ASSERT_EQ(bytes.substr(0, 8), std::string("\x93NUMPY\x01\0", 8));
    const size_t start = 10 + static_cast<uint8_t>(bytes[8]) + 256 * bytes[9];
    EXPECT_EQ(start % 64, 0);
    EXPECT_EQ(bytes[start - 1], '\n');
    std::ostringstream shape;
    const auto [width, height, depth] = report.range.size;
    shape << "'shape': (" << depth << ", " << height << ", " << width << ")";
    EXPECT_TRUE(mentions(bytes.substr(0, start), {"'|u1'", "'fortran_order': False", shape.str()}));
    EXPECT_TRUE(bytes.substr(start) == std::string(blocks.voxels.begin(), blocks.voxels.end()));

    const auto sidecar = nlohmann::json::parse(read_file(folder.path() / "a.npy.json"));
    EXPECT_EQ(sidecar["corner"][1], box.corner[1]);
    EXPECT_EQ(sidecar["size"][0], width);
    for (size_t index = 0; index < report.materials.size(); ++index) {
      EXPECT_EQ(sidecar["materials"][index]["name"], blocks.world.materials()[index].name);
      EXPECT_EQ(sidecar["materials"][index]["count"], std::ranges::count(blocks.voxels, index));
    }
  }
}

TEST_F(VoxelFile, VoxHoldsTheVoxelsUprightInSeveralModels) {
  for (const Box& box : {Box{{0, -20, 0}, {518, 14, 10}}, Box{{0, -20, 0}, {6, 14, 1030}},
                         Box{{0, -560, 0}, {10, 600, 8}}}) {
    const VoxelReport report = write("a.vox", box);
    const Blocks blocks(VoxelWorld(terrain, 2), report.range);
    const VoxReader file(read_file(options.output));
    EXPECT_GE(file.sizes.size(), 2);
    for (const auto& size : file.sizes) EXPECT_LE(std::ranges::max(size), 256);
    EXPECT_EQ(file.voxels.size(), report.range.count() - report.counts[0]);

    const auto [width, height, depth] = report.range.size;
    for (const auto& [place, index] : file.voxels) {
      const int64_t north = place[1] + depth / 2;
      ASSERT_EQ(index, blocks.at(place[0] + width / 2, report.range.first[1] + place[2],
                                 depth - 1 - north));
      const auto [red, green, blue] = report.materials[index].color;
      ASSERT_EQ(
          file.palette.substr(size_t{4} * (index - 1), 3),
          (std::string{static_cast<char>(red), static_cast<char>(green), static_cast<char>(blue)}));
    }
  }
}

TEST_F(VoxelFile, AFarMeshIsWrittenFromItsCorner) {
  EXPECT_EQ(write("a.ply", {{0, -60, 0}, {40, 120, 40}}).origin, Point{});
  EXPECT_EQ(write("a.ply", {{8e6, -60, 0}, {40, 120, 40}}).origin, (Point{8e6, -60, 0}));
  EXPECT_TRUE(mentions(read_file(options.output).substr(0, 200), {"origin 8000000 -60 0"}));
}

TEST_F(VoxelFile, RefusalsAndCancellingLeaveNothing) {
  const auto refusal_for = [&](const std::string& name, const Box& box) {
    return refusal_of([&] { write(name, box); });
  };
  const Box huge{{}, {1e5, 1e5, 1e5}};
  for (const char* name : {"a.npy", "a.vox", "a.glb"}) {
    EXPECT_TRUE(mentions(refusal_for(name, huge), {"50000 x 50000 x 50000", "`box`"}));
  }
  EXPECT_TRUE(mentions(refusal_for("a.png", huge), {".vox", ".npy", ".glb"}));
  EXPECT_TRUE(mentions(refusal_for("a.stl", {{0, 900, 0}, {9, 9, 9}}), {"no surface"}));
  options.progress = [](const Progress& progress) { return progress.fraction < 0.5; };
  EXPECT_THROW(write("a.vox", {{0, -64, 0}, {128, 64, 128}}), Error);
  options.solid = true;
  EXPECT_TRUE(mentions(refusal_for("a.npy", huge), {"`solid`"}));
  EXPECT_TRUE(is_empty());
}

}  // namespace
}  // namespace craton::test
