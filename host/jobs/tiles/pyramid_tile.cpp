// One tile of a pyramid: compacted, textured, measured, and hung with skirts.
#include <algorithm>

#include "host/jobs/mesh/bake.h"
#include "host/jobs/tangent_space.h"
#include "host/jobs/tiles/pyramid.h"

namespace craton {
namespace {

Vec3<double> offset_of(const Vertex& vertex) {
  return {vertex.position[0], vertex.position[1], vertex.position[2]};
}

Vec3<double> unit_along(const Vec3<double>& direction) {
  return direction * (1 / std::sqrt(dot(direction, direction)));
}

/// Walls that hang from the border and face outward, shaded like the ground above them.
void add_skirts(CompactWindow& mesh, const Windows& window, double depth, bool on_sphere) {
  const std::vector<uint32_t> top = border_loop(mesh, window.width - 1, window.height - 1);
  const auto first_foot = static_cast<uint32_t>(mesh.vertices.size());
  for (const uint32_t index : top) {
    Vertex foot = mesh.vertices[index];
    const Vec3<double> up = on_sphere ? unit_along(window.rects.front().origin + offset_of(foot))
                                      : Vec3<double>{0, 1, 0};
    for (int i = 0; i < 3; ++i)
      foot.position[i] = static_cast<float>(foot.position[i] - up[i] * depth);
    mesh.vertices.push_back(foot);
  }
  add_walls(mesh, top, first_foot);
}

void turn_to_tile_axes(Vertex& vertex, bool on_sphere) {
  for (float* xyz : {vertex.position, vertex.normal, vertex.tangent}) {
    const Vec3<float> turned = in_tile_axes(vector_of(xyz), on_sphere);
    std::ranges::copy(turned.axis, xyz);
  }
}

}  // namespace

void TileBox::take(const Vec3<double>& offset) {
  for (int i = 0; i < 3; ++i) {
    const double along = dot(offset, axes[i]);
    spans[i] = {std::min(spans[i].min, along), std::max(spans[i].max, along)};
  }
}

void TileBox::take(const TileBox& other) {
  for (int corner = 0; corner < 8; ++corner) {
    Vec3<double> offset = other.origin - origin;
    for (int i = 0; i < 3; ++i)
      offset = offset +
               other.axes[i] * ((corner >> i & 1) != 0 ? other.spans[i].max : other.spans[i].min);
    take(offset);
  }
}

TileBox Pyramid::empty_box(const TileKey& key) const {
  TileBox box{.origin = window(key).rects.front().origin};
  if (!terrain->is_sphere()) return box;
  const Vec3<int> right = cube_face(key.face).right;
  const Vec3<double> up = unit_along(box.origin);
  const Vec3<double> north =
      unit_along(cross(up, per_axis<3>([&](int i) { return static_cast<double>(right[i]); })));
  box.axes = {cross(north, up), north, up};
  return box;
}

TileTotals Pyramid::make(Job& job, const TileKey& key, OutputFile& file) const {
  const PyramidLevel& level = levels[key.level];
  const bool on_sphere = terrain->is_sphere();
  Windows tile = window(key);
  const Atlas atlas = make_atlas(tile, level.mesh.textures->size);
  map_to_atlas(tile, atlas);
  CompactMesh mesh = hold_mesh(job, tile, level.mesh, file);
  const BakedTextures textures =
      bake_textures(job, tile, mesh, atlas, level.mesh.textures->footprint);

  CompactWindow& ground = mesh.windows.front();
  TileBox box = empty_box(key);
  TileNotes notes{.error = mesh.error, .ground_triangles = ground.triangles.size()};
  if (layout.is_split(key)) {
    const GridRect& below = levels[key.level + 1].grid.windows.rects[key.face];
    notes.error = gap_to_finer_samples(
        job, ground, box.origin, tile_window(below, key, {2 * size[0] - 1, 2 * size[1] - 1}, 1));
  }
  add_skirts(ground, tile, level.skirt, on_sphere);
  for (Vertex& vertex : ground.vertices) {
    box.take(offset_of(vertex));
    turn_to_tile_axes(vertex, on_sphere);
  }
  notes.spans = box.spans;

  const ScatterWindow ground_window(*terrain, tile);
  std::optional<InstanceSource> instances;
  if (level.mesh.scatter) {
    instances = level.mesh.scatter->source(job, ground_window, false);
    if (on_sphere) instances->turn = {0, std::sqrt(0.5), 0, std::sqrt(0.5)};  // As in_tile_axes.
    // They stand on the exact ground, which the skirt's depth bounds too.
    const double margin = level.mesh.scatter->reach() + level.skirt;
    for (Range& span : notes.spans) span = {span.min - margin, span.max + margin};
  }

  const Vec3<double> origin = in_tile_axes(box.origin, on_sphere);
  const auto writer = open_mesh(*level.mesh.format,
                                {.vertices = ground.vertices.size(),
                                 .triangles = ground.triangles.size(),
                                 .origin{origin[0], origin[1], origin[2]},
                                 .color_texture = textures.color.bytes(),
                                 .normal_texture = textures.normal.bytes(),
                                 .tile_notes = tile_notes_text(notes),
                                 .instances = instances ? &*instances : nullptr},
                                file);
  writer->write_vertices(ground.vertices, nullptr);
  writer->write_triangles(ground.triangles);
  writer->finish();
  return {.triangles = std::ssize(ground.triangles),
          .heights = mesh.heights,
          .measured_error = mesh.error};
}

}  // namespace craton
