// A pool of the fewest slots in host memory, for tests of the public ChunkStreamer.
#pragma once

#include <string>
#include <vector>

#include "craton/chunks.h"

namespace craton::test {

struct HostPool {
  std::vector<ChunkVertex> vertices{fewest_slots * vertices_per_slot};
  std::vector<uint16_t> indices = std::vector<uint16_t>(fewest_slots * indices_per_slot);
  std::vector<ChunkTextures> textures{fewest_slots};

  ChunkBuffers pool() { return {vertices, indices, textures}; }

  [[nodiscard]] std::span<const ChunkVertex> vertices_of(const ChunkMesh& mesh) const {
    return std::span(vertices).subspan(mesh.slot * vertices_per_slot, mesh.vertex_count);
  }
  [[nodiscard]] std::span<const uint16_t> indices_of(const ChunkMesh& mesh) const {
    return std::span(indices).subspan(mesh.slot * indices_per_slot, mesh.index_count);
  }

  /// Everything about a frame's chunks, but for which slots they are in.
  [[nodiscard]] std::string bytes_of(const ChunkFrame& frame) const {
    std::string bytes;
    const auto append = [&](auto items) {
      bytes.append(reinterpret_cast<const char*>(items.data()), items.size_bytes());
    };
    for (const SelectedChunk& chunk : frame.selected) {
      append(std::span(chunk.mesh.origin));
      append(vertices_of(chunk.mesh));
      append(indices_of(chunk.mesh));
      append(std::span(&textures[chunk.mesh.slot], 1));
    }
    return bytes;
  }
};

}  // namespace craton::test
