// Commands whose results are pinned by a hash. The target must link tinygltf.
//
// A list of them has a line `HASH $ COMMAND` for each. The hash covers what the command prints, and
// each file that it writes whose name starts with "out", but for sidecars.
#pragma once

#include <cstdint>
#include <filesystem>
#include <fstream>
#include <iomanip>
#include <set>
#include <sstream>
#include <stdexcept>
#include <string>
#include <vector>

#include <tiny_gltf.h>

#include "tests/support/shell.h"
#include "tests/support/temporary_folder.h"

namespace craton::test {

inline tinygltf::Model load_glb(const std::filesystem::path& path) {
  tinygltf::Model model;
  std::string error;
  std::string warning;
  if (!tinygltf::TinyGLTF().LoadBinaryFromFile(&model, &error, &warning, path)) {
    throw std::runtime_error(path.string() + ": " + error);
  }
  return model;
}

/// The ground is the first node. Later releases may add others after it.
inline const tinygltf::Primitive& ground_of(const tinygltf::Model& model) {
  return model.meshes.at(model.nodes.at(0).mesh).primitives.at(0);
}

/// The bytes of each of an accessor's elements.
inline std::vector<std::string> elements_of(const tinygltf::Model& model, int accessor_index) {
  const tinygltf::Accessor& accessor = model.accessors.at(accessor_index);
  const tinygltf::BufferView& view = model.bufferViews.at(accessor.bufferView);
  const std::string buffer = bytes_of(model.buffers.at(view.buffer).data);
  const size_t size = tinygltf::GetComponentSizeInBytes(accessor.componentType) *
                      tinygltf::GetNumComponentsInType(accessor.type);
  std::vector<std::string> elements(accessor.count);
  for (size_t i = 0; i < elements.size(); ++i) {
    elements[i] =
        buffer.substr(view.byteOffset + accessor.byteOffset + i * accessor.ByteStride(view), size);
  }
  return elements;
}

/// The ground's place, vertices, triangles and texels.
inline std::string glb_content(const std::filesystem::path& path) {
  const tinygltf::Model model = load_glb(path);
  const tinygltf::Primitive& ground = ground_of(model);
  std::string content = bytes_of(model.nodes.at(0).translation);
  for (const char* name : {"POSITION", "NORMAL", "TANGENT", "TEXCOORD_0", "COLOR_0"}) {
    if (!ground.attributes.contains(name)) continue;
    for (const std::string& value : elements_of(model, ground.attributes.at(name))) {
      content += value;
    }
  }
  for (const std::string& index : elements_of(model, ground.indices)) content += index;
  const tinygltf::Material& material = model.materials.at(ground.material);
  for (const int texture :
       {material.pbrMetallicRoughness.baseColorTexture.index, material.normalTexture.index}) {
    if (texture >= 0) content += bytes_of(model.images.at(model.textures.at(texture).source).image);
  }
  return content;
}

/// What a file holds, in bytes that no version of a compression or JSON library changes.
inline std::string content_of(const std::filesystem::path& path) {
  if (path.extension() == ".glb") return glb_content(path);
  std::string bytes = read_file(path);
  if (path.extension() != ".png") return bytes;
  tinygltf::Image image;
  std::string error;
  if (!tinygltf::LoadImageData(&image, 0, &error, &error, 0, 0,
                               reinterpret_cast<const unsigned char*>(bytes.data()),
                               static_cast<int>(bytes.size()), nullptr)) {
    throw std::runtime_error(path.string() + ": " + error);
  }
  return std::to_string(image.width) + ' ' + bytes_of(image.image);
}

/// FNV-1a (Fowler, Noll and Vo), as 16 hexadecimal digits.
inline std::string pinned_hash(const std::string& bytes) {
  uint64_t hash = 0xcbf29ce484222325;
  for (const char byte : bytes) hash = (hash ^ static_cast<uint8_t>(byte)) * 0x100000001b3;
  std::ostringstream text;
  text << std::hex << std::setfill('0') << std::setw(16) << hash;
  return text.str();
}

class PinnedTest : public ShellTest {
 public:
  /// Runs each command of a list in an empty folder, after the script `prelude`.
  void expect_pinned(const std::filesystem::path& list, const std::string& prelude = "") {
    std::ifstream lines(list);
    int count = 0;
    for (std::string line; std::getline(lines, line);) {
      const size_t prompt = line.find(" $ ");
      if (line.starts_with('#') || prompt == std::string::npos) continue;
      const std::string found =
          hash_of_results(prelude + '\n' + line.substr(prompt + 3)) + line.substr(prompt);
      EXPECT_TRUE(found == line) << "pinned: " << line << "\nfound:  " << found;
      ++count;
    }
    EXPECT_GT(count, 0) << list << " has no command.";
  }

 private:
  std::string hash_of_results(const std::string& script) {
    std::string results = output_of(script);
    for (const std::string& name : files()) {
      if (name.starts_with("out") && !name.ends_with(".json")) {
        results += name + content_of(path(name));
      }
      std::filesystem::remove_all(path(name));
    }
    EXPECT_FALSE(results.empty()) << "There is nothing to pin in: " << script;
    return pinned_hash(results);
  }
};

}  // namespace craton::test
