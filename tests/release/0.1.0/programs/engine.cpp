// An engine's use: load a planet, stream the chunks that a camera needs into a pool, and export a
// mesh of the whole with progress.
#include <cstdio>
#include <vector>

#include <craton/craton.h>

int main(int argc, char** argv) try {
  const craton::Terrain terrain(craton::load_source(argc > 1 ? argv[1] : "toy-planet"));

  constexpr size_t slots = 256;
  std::vector<craton::ChunkVertex> vertices(slots * craton::vertices_per_slot);
  std::vector<uint16_t> indices(slots * craton::indices_per_slot);
  const auto streamer = craton::make_chunk_streamer(terrain, {vertices, indices});

  // A game would call `update` in each frame, upload what has arrived, and draw what is visible.
  const double radius = terrain.recipe().surface.radius;
  const craton::ChunkFrame& frame = streamer->finish({.position = {0, 0, 3 * radius}});
  size_t triangles = 0;
  for (const craton::SelectedChunk& chunk : frame.selected) {
    if (chunk.visible) triangles += chunk.mesh.index_count / 3;
  }
  std::printf("%zu chunks selected, %zu triangles in view\n", frame.selected.size(), triangles);

  const auto show = [](const craton::Progress& progress) {
    std::fprintf(stderr, "\r%3.0f%%", 100 * progress.fraction);
    return true;  // False would cancel.
  };
  const craton::ExportReport report = craton::export_terrain(
      terrain, {.output = "planet.glb", .resolution = craton::Resolution{65}, .progress = show});
  std::printf("\nwrote %s on %s\n", report.files.front().path.c_str(), report.backend.c_str());
} catch (const craton::Error& error) {
  std::fprintf(stderr, "%s\n", error.what());
  return 1;
}
