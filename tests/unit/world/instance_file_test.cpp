// Scatter in files. Instanced GLBs are read back with tinygltf.
#include <sstream>

#include <fmt/core.h>
#include <glm/gtc/quaternion.hpp>
#include <glm/gtc/type_ptr.hpp>
#ifdef CRATON_HAS_TINYGLTF
#include <tiny_gltf.h>
#endif

#include "craton/scatter.h"
#include "host/base/json.h"
#include "host/formats/model/model.h"
#include "tests/support/shell.h"
#include "tests/unit/world/world.h"

namespace craton::test {
namespace {

class InstanceFile : public ShellTest {
 protected:
  InstanceFile() {
    const std::string rest =
        "[[layer]]\namplitude = 20\n[[scatter]]\nname = '=pines, tall'\nspacing = "
        "30\n[[scatter]]\nmodel = 'grass'\nexport = false\n";
    write("plane.toml", "[surface]\nshape = 'plane'\nsize = 1000\n" + rest);
    write("planet.toml", "[surface]\nshape = 'sphere'\nradius = 400\n" + rest);
  }

  [[nodiscard]] std::vector<Instance> instances_of(const std::string& recipe) const {
    return make_instances(Terrain(load_recipe(path(recipe))), {});
  }
};

TEST_F(InstanceFile, TheListHasARowForEach) {
  const Json report = Json::parse(output_of("craton scatter plane.toml -o a.csv --json"));
  const std::vector<Instance> instances = instances_of("plane.toml");
  EXPECT_EQ(report["instances"], instances.size());
  std::istringstream lines(read("a.csv"));
  std::string line;
  std::getline(lines, line);
  EXPECT_EQ(line, "name,x,y,z,yaw,scale");
  for (const Instance& instance : instances) {
    const std::string name = "\"'=pines, tall\",";
    ASSERT_TRUE(std::getline(lines, line) && line.starts_with(name)) << line;
    const auto cells =
        Json::parse('[' + line.substr(name.size()) + ']').get<std::array<double, 5>>();
    ASSERT_EQ(cells[0], instance.position[0]);
    ASSERT_EQ(cells[2], instance.position[2]);
    ASSERT_LT(std::abs(cells[1] - instance.position[1]) + std::abs(cells[3] - instance.yaw) +
                  std::abs(cells[4] - instance.scale),
              0.0016);
  }
  EXPECT_FALSE(std::getline(lines, line));
  expect_refused("craton scatter plane.toml -o a.txt", {".csv or .glb"});
  expect_refused("craton export plane.toml -o a.ply --scatter", {"--scatter", ".glb"});
}

TEST_F(InstanceFile, AUsersModelIsReadOrRefusedWithItsFault) {
  output_of("craton export plane.toml -o tree.glb --region -2,-2,4,4 --resolution 3 --textures");
  const Model model = read_glb_model(path("tree.glb"));
  ASSERT_EQ(model.parts.size(), 1U);
  EXPECT_EQ(model.parts[0].indices.size(), 24U);
  EXPECT_EQ(model.images.size(), 1U);
  output_of("craton scatter plane.toml --set scatter.0.model=tree.glb -o a.glb");
  const std::string image(reinterpret_cast<const char*>(model.images[0].data()),
                          model.images[0].size());
  EXPECT_NE(read("a.glb").find(image), std::string::npos);
  expect_refused("craton scatter plane.toml --set scatter.0.model=tree.glb -o tree.glb",
                 {"being read"});

  const std::string whole = read("tree.glb");
  const auto refusal = [&](const std::string& from, const std::string& to) {
    const std::string bytes = std::string(whole).replace(whole.find(from), from.size(), to);
    return refusal_of([&] { parse_glb_model(text_bytes(bytes)); });
  };
  EXPECT_TRUE(mentions(refusal("glTF", "GLTF"), {"not a binary glTF"}));
  EXPECT_TRUE(mentions(refusal(R"("mesh":0)", R"("mesh":7)"), {"meshes", "7"}));
  EXPECT_TRUE(mentions(refusal(R"("count":9)", R"("count":2)"), {"differ in length"}));
  EXPECT_TRUE(mentions(refusal(R"("name":"terrain")", R"("children":[0]  )"), {"two parents"}));
  EXPECT_TRUE(mentions(refusal(whole.substr(2200), ""), {"cut short"}));
}

#ifdef CRATON_HAS_TINYGLTF
struct FileInstance {
  glm::dvec3 position;
  glm::dvec3 up;
  glm::dvec3 ahead;
  double scale;
};

/// Positions are from the file's origin, or with `in_world` from the world's.
void read_instances(const std::filesystem::path& file, bool in_world,
                    std::vector<FileInstance>& instances) {
  tinygltf::Model gltf;
  std::string error;
  ASSERT_TRUE(tinygltf::TinyGLTF().LoadBinaryFromFile(&gltf, &error, &error, file)) << error;
  glm::dvec3 origin(0);
  for (int axis = 0; in_world && axis < 3; ++axis)
    origin[axis] = gltf.asset.extras.Get("origin").Get(axis).GetNumberAsDouble();
  for (const int index : gltf.scenes.at(0).nodes) {
    const tinygltf::Node& node = gltf.nodes.at(index);
    if (node.extensions.empty()) continue;
    ASSERT_EQ(gltf.extensionsUsed.at(0), "EXT_mesh_gpu_instancing");
    ASSERT_FALSE(gltf.meshes.at(node.mesh).primitives.empty());
    const auto accessor = [&](const char* name) -> const tinygltf::Accessor& {
      return gltf.accessors.at(node.extensions.at("EXT_mesh_gpu_instancing")
                                   .Get("attributes")
                                   .Get(name)
                                   .GetNumberAsInt());
    };
    const auto floats = [&](const char* name) {
      return reinterpret_cast<const float*>(
          &gltf.buffers.at(0).data.at(gltf.bufferViews.at(accessor(name).bufferView).byteOffset));
    };
    for (size_t i = 0; i < accessor("SCALE").count; ++i) {
      const float* turn = floats("ROTATION") + 4 * i;
      const glm::dquat rotation(turn[3], turn[0], turn[1], turn[2]);
      instances.push_back({origin + glm::make_vec3(node.translation.data()) +
                               glm::dvec3(glm::make_vec3(floats("TRANSLATION") + 3 * i)),
                           rotation * glm::dvec3(0, 1, 0), rotation * glm::dvec3(1, 0, 0),
                           floats("SCALE")[3 * i]});
    }
  }
}

/// `is_turned` is for the axes of a planet's pyramid.
void expect_the_same_instances(std::vector<FileInstance> found,
                               const std::vector<Instance>& expected, bool on_sphere,
                               bool is_turned) {
  ASSERT_EQ(found.size(), expected.size());
  for (FileInstance& instance : found) {
    for (glm::dvec3* vector : {&instance.position, &instance.up, &instance.ahead})
      *vector = is_turned ? glm::dvec3(-vector->z, vector->y, vector->x) : *vector;
  }
  for (const Instance& instance : expected) {
    const glm::dvec3 place = glm::make_vec3(instance.position.data());
    const FileInstance& match = *std::ranges::min_element(
        found, {}, [&](const FileInstance& one) { return glm::distance(one.position, place); });
    const glm::dvec3 up = on_sphere ? glm::normalize(place) : glm::dvec3(0, 1, 0);
    const glm::dvec3 east =
        on_sphere ? glm::normalize(glm::cross({0, 1, 0}, up)) : glm::dvec3(1, 0, 0);
    const double yaw = glm::radians(instance.yaw);
    ASSERT_LT(glm::distance(match.position, place), 1e-3);
    ASSERT_LT(
        glm::distance(match.up, up) +
            glm::distance(match.ahead, east * std::cos(yaw) + glm::cross(up, east) * std::sin(yaw)),
        1e-4);
    ASSERT_EQ(match.scale, instance.scale);
  }
}
#endif

TEST_F(InstanceFile, GlbsAndTilesHoldEachInstanceOnce) {
#ifdef CRATON_HAS_TINYGLTF
  for (const std::string recipe : {"plane.toml", "planet.toml"}) {
    const bool on_sphere = recipe == "planet.toml";
    const std::vector<Instance> expected = instances_of(recipe);
    ASSERT_GT(expected.size(), 500U);
    for (const std::string job :
         {"scatter -o out/a.glb", "export -o out/a.glb --resolution 9 --scatter",
          "tiles -o out --format glb --grid 3 --resolution 5 --scatter",
          "tiles -o out --format 3dtiles --depth 1 --resolution 5 --scatter"}) {
      const std::string command = fmt::format("craton {} {}", job, recipe);
      SCOPED_TRACE(command);
      output_of("rm -rf out && mkdir out && " + command);
      const bool is_pyramid = job.find("3dtiles") != std::string::npos;
      std::vector<FileInstance> found;
      for (const auto& file : std::filesystem::directory_iterator(path("out"))) {
        if (file.path().extension() == ".glb")
          read_instances(file, !is_pyramid && !job.starts_with("scatter"), found);
      }
      expect_the_same_instances(found, expected, on_sphere, on_sphere && is_pyramid);
    }
  }
  std::vector<FileInstance> none;
  output_of("craton scatter plane.toml -o none.glb --set scatter.0.height=1e4,inf");
  read_instances(path("none.glb"), false, none);
  EXPECT_TRUE(none.empty());
#else
  GTEST_SKIP() << "tinygltf is not installed";
#endif
}

}  // namespace
}  // namespace craton::test
