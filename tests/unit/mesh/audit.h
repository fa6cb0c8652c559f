// Inputs for the compaction tests, and checks that share no code with the compactor.
#pragma once

#include <string>

#include "tests/support/height_grid.h"

namespace craton::test {

inline constexpr std::array efforts{Effort::fast, Effort::standard, Effort::best};

/// Waves, noise, terraces, spikes or a ramp, by the seed, with some 100 m of relief.
HeightGrid random_grid(uint32_t seed, int width, int height);

/// Ridged hills of `amplitude` metres on a plane, or on a sphere if `radius` is not 0.
TerrainPtr hills(double radius, double amplitude);
CompactionRequest plane_request(int width, int height, const CompactionOptions& options);
CompactionRequest planet_request(int samples, const CompactionOptions& options);
CompactMesh compact_on(const BackendOptions& backend, const TerrainPtr& terrain,
                       const CompactionRequest& request);
CompactMesh compact_on_cpu(const TerrainPtr& terrain, const CompactionRequest& request);

/// The full grid of one window.
struct FullGrid {
  HeightGrid heights;
  std::vector<Vertex> vertices;
  std::vector<Rgba8> colors;
};
FullGrid evaluate_window(const TerrainPtr& terrain, const CompactionRequest& request,
                         size_t window);

/// Why the window is not one sheet over its rectangle, with each vertex used and none twice, or "".
std::string sheet_fault(const CompactWindow& window, int width, int height);
/// Why a triangle does not face up in the grid or they do not add up to its area, or "".
std::string area_fault(const CompactWindow& window, int width, int height);
/// Why a planet about the origin is not closed and facing outward on its float32 positions, or "".
std::string planet_fault(const CompactMesh& mesh);
/// The furthest that a sample lies from the mesh's float32 triangles, along its ray from the
/// centre.
double radial_error(const TerrainPtr& terrain, const CompactionRequest& request,
                    const CompactMesh& mesh);

int64_t count_triangles(const CompactMesh& mesh);
/// The first thing in which two meshes differ by a bit, or "".
std::string difference(const CompactMesh& a, const CompactMesh& b);

}  // namespace craton::test
