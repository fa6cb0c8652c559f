#include "tests/unit/io/mesh_file.h"

#include <cstring>
#include <fstream>
#include <map>
#include <utility>

#include <assimp/cimport.h>
#include <assimp/scene.h>
#include <assimp/version.h>
#include <glm/common.hpp>
#include <glm/geometric.hpp>
#include <gtest/gtest.h>
#ifdef CRATON_HAS_TINYGLTF
#include <tiny_gltf.h>
#endif

namespace craton::test {
namespace {

std::vector<size_t> weld_by_position(const MeshFile& mesh) {
  std::map<std::array<double, 3>, size_t> places;
  std::vector<size_t> welded;
  welded.reserve(mesh.positions.size());
  for (const glm::dvec3& p : mesh.positions) {
    welded.push_back(places.try_emplace({p.x, p.y, p.z}, places.size()).first->second);
  }
  return welded;
}

/// From 5.4, assimp drops the first bytes of a PLY's data if they are line ends. So there it reads
/// a copy that starts with one more element, a zero byte.
const aiScene* import_file(const std::filesystem::path& path) {
  if (path.extension() != ".ply" ||
      std::pair(aiGetVersionMajor(), aiGetVersionMinor()) < std::pair(5U, 4U)) {
    return aiImportFile(path.c_str(), 0);
  }
  std::string bytes(std::filesystem::file_size(path), '\0');
  std::ifstream(path, std::ios::binary).read(bytes.data(), std::ssize(bytes));
  bytes.insert(bytes.find('\n', bytes.find("end_header")) + 1, 1, '\0');
  bytes.insert(bytes.find("element vertex"), "element material 1\nproperty uchar unused\n");
  return aiImportFileFromMemory(bytes.data(), static_cast<unsigned>(bytes.size()), 0, "ply");
}

#ifdef CRATON_HAS_TINYGLTF
template <class Stored>
double stored_at(const unsigned char* bytes) {
  Stored value;
  std::memcpy(&value, bytes, sizeof(value));
  return value;
}

std::vector<glm::dvec4> read_accessor(const tinygltf::Model& model, int index) {
  const tinygltf::Accessor& accessor = model.accessors.at(index);
  const tinygltf::BufferView& view = model.bufferViews.at(accessor.bufferView);
  const size_t size = tinygltf::GetComponentSizeInBytes(accessor.componentType);
  const int count = tinygltf::GetNumComponentsInType(accessor.type);
  const size_t stride = accessor.ByteStride(view);
  EXPECT_EQ((view.byteOffset + accessor.byteOffset) % 4, 0);
  EXPECT_LE(accessor.byteOffset + stride * (accessor.count - 1) + size * count, view.byteLength);
  EXPECT_LE(view.byteOffset + view.byteLength, model.buffers.at(0).data.size());

  const auto load = accessor.componentType == TINYGLTF_COMPONENT_TYPE_FLOAT ? stored_at<float>
                    : size == 2                                             ? stored_at<uint16_t>
                                                                            : stored_at<uint32_t>;
  std::vector<glm::dvec4> values(accessor.count);
  for (size_t i = 0; i < values.size(); ++i) {
    for (int c = 0; c < count; ++c) {
      const size_t offset = view.byteOffset + accessor.byteOffset + i * stride + c * size;
      values[i][c] = load(&model.buffers[0].data.at(offset)) / (accessor.normalized ? 65535 : 1);
    }
  }
  return values;
}

void check_glb_container(const std::filesystem::path& path) {
  std::array<uint32_t, 4> head{};
  std::ifstream(path, std::ios::binary).read(reinterpret_cast<char*>(head.data()), sizeof(head));
  EXPECT_EQ(head[2], std::filesystem::file_size(path));
  EXPECT_EQ(head[2] % 4, 0);
  EXPECT_EQ(head[3] % 4, 0);
}

void check_glb_vertices(const MeshFile& mesh) {
  for (size_t i = 0; i < mesh.positions.size(); ++i) {
    const glm::dvec3 tangent(mesh.tangents.at(i));
    ASSERT_NEAR(glm::length(mesh.normals.at(i)), 1, 1e-5);
    ASSERT_NEAR(glm::length(tangent), 1, 1e-5);
    ASSERT_NEAR(glm::dot(tangent, mesh.normals[i]), 0, 1e-4);
    ASSERT_EQ(std::abs(mesh.tangents[i].w), 1);
    ASSERT_EQ(glm::clamp(mesh.uvs.at(i), 0.0, 1.0), mesh.uvs[i]);
  }
}
#endif

}  // namespace

glm::dvec3 TextureImage::at(int column, int row) const {
  const unsigned char* texel = &rgba.at((static_cast<size_t>(row) * width + column) * 4);
  return {texel[0], texel[1], texel[2]};
}

glm::dvec3 MeshFile::facing(size_t triangle) const {
  const auto [a, b, c] = triangles[triangle];
  return glm::cross(positions.at(b) - positions.at(a), positions.at(c) - positions.at(a));
}

double MeshFile::volume() const {
  double sum = 0;
  for (size_t i = 0; i < triangles.size(); ++i) {
    sum += glm::dot(facing(i), positions[triangles[i][0]]) / 6;
  }
  return sum;
}

size_t MeshFile::distinct_positions() const {
  return std::ranges::max(weld_by_position(*this)) + 1;
}

size_t MeshFile::unpaired_edges() const {
  const std::vector<size_t> welded = weld_by_position(*this);
  std::map<std::pair<size_t, size_t>, std::array<int, 2>> runs;
  for (const auto& triangle : triangles) {
    for (int i = 0; i < 3; ++i) {
      const size_t from = welded.at(triangle[i]);
      const size_t to = welded.at(triangle[(i + 1) % 3]);
      ++runs[std::minmax(from, to)][from < to];
    }
  }
  return std::ranges::count_if(runs,
                               [](const auto& run) { return run.second != std::array{1, 1}; });
}

std::array<glm::dvec3, 2> MeshFile::bounds() const {
  std::array box{positions.at(0), positions.at(0)};
  for (const glm::dvec3& p : positions) box = {glm::min(box[0], p), glm::max(box[1], p)};
  return box;
}

MeshFile read_with_assimp(const std::filesystem::path& path) {
  const std::unique_ptr<const aiScene, decltype(&aiReleaseImport)> scene(import_file(path),
                                                                         aiReleaseImport);
  if (!scene || scene->mNumMeshes != 1) throw std::runtime_error(aiGetErrorString());
  const aiMesh& source = *scene->mMeshes[0];
  const auto y_up = [&](const aiVector3D& v) {
    return path.extension() == ".stl" ? glm::dvec3(v.x, v.z, -v.y) : glm::dvec3(v.x, v.y, v.z);
  };
  MeshFile mesh;
  for (unsigned i = 0; i < source.mNumVertices; ++i) {
    mesh.positions.push_back(y_up(source.mVertices[i]));
    mesh.normals.push_back(y_up(source.mNormals[i]));
    if (const aiColor4D* colors = source.mColors[0]) {
      mesh.colors.emplace_back(colors[i].r, colors[i].g, colors[i].b);
    }
  }
  for (unsigned i = 0; i < source.mNumFaces; ++i) {
    const unsigned* corners = source.mFaces[i].mIndices;
    mesh.triangles.push_back({corners[0], corners[1], corners[2]});
  }
  return mesh;
}

#ifdef CRATON_HAS_TINYGLTF
MeshFile read_valid_glb(const std::filesystem::path& path) {
  check_glb_container(path);
  tinygltf::Model model;
  std::string errors;
  std::string warnings;
  if (!tinygltf::TinyGLTF().LoadBinaryFromFile(&model, &errors, &warnings, path)) {
    throw std::runtime_error(errors);
  }
  EXPECT_EQ(errors + warnings, "");
  const tinygltf::Primitive& primitive = model.meshes.at(0).primitives.at(0);
  const auto read = [&](const char* name, auto& values) {
    const auto stored = read_accessor(model, primitive.attributes.at(name));
    for (const glm::dvec4& value : stored) values.emplace_back(value);
  };
  MeshFile mesh;
  read("POSITION", mesh.positions);
  read("NORMAL", mesh.normals);
  read("TANGENT", mesh.tangents);
  read("TEXCOORD_0", mesh.uvs);
  check_glb_vertices(mesh);
  const std::vector<glm::dvec4> indices = read_accessor(model, primitive.indices);
  mesh.triangles.resize(indices.size() / 3);
  for (size_t i = 0; i < indices.size(); ++i) {
    mesh.triangles.at(i / 3)[i % 3] = static_cast<size_t>(indices[i].x);
  }

  const tinygltf::Accessor& positions = model.accessors[primitive.attributes.at("POSITION")];
  const auto [low, high] = mesh.bounds();
  EXPECT_EQ(positions.minValues, (std::vector{low.x, low.y, low.z}));
  EXPECT_EQ(positions.maxValues, (std::vector{high.x, high.y, high.z}));
  for (int i = 0; i < 3; ++i) {
    mesh.origin[i] = model.asset.extras.Get("origin").Get(i).GetNumberAsDouble();
    if (!model.nodes.at(0).translation.empty()) mesh.translation[i] = model.nodes[0].translation[i];
  }

  const tinygltf::Material& material = model.materials.at(primitive.material);
  EXPECT_EQ(material.pbrMetallicRoughness.metallicFactor, 0);
  if (model.textures.empty()) {
    read("COLOR_0", mesh.colors);
    return mesh;
  }
  EXPECT_FALSE(primitive.attributes.contains("COLOR_0")) << "It would darken the texture.";
  const auto image_of = [&](int texture) {
    const tinygltf::Image& image = model.images.at(model.textures.at(texture).source);
    return TextureImage{image.width, image.height, image.image};
  };
  mesh.color_texture = image_of(material.pbrMetallicRoughness.baseColorTexture.index);
  mesh.normal_texture = image_of(material.normalTexture.index);
  return mesh;
}
#else
MeshFile read_valid_glb(const std::filesystem::path& path) {
  [&] { GTEST_SKIP() << "tinygltf is not installed, to read " << path; }();
  // GoogleTest takes this to end a test whose result is already reported.
  throw testing::AssertionException({testing::TestPartResult::kSkip, __FILE__, __LINE__, ""});
}
#endif

}  // namespace craton::test
