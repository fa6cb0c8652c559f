// Level of detail for an engine: selects chunks for a camera, and makes them in the background,
// into a pool in the caller's memory. docs/level-of-detail.md describes the method.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <memory>
#include <span>
#include <vector>

#include "craton/terrain.h"

namespace craton {

/// A chunk has this many samples along a side, of which flat ground keeps few as vertices.
inline constexpr size_t chunk_resolution = 65;
/// The room that each slot of a pool has.
inline constexpr size_t vertices_per_slot = 4481;
inline constexpr size_t indices_per_slot = 26112;
/// Enough for a coarse view of any terrain. A detailed picture wants a few thousand.
inline constexpr size_t fewest_slots = 128;

/// Draw it at `origin + mix(coarse_position, position, blend)`, where `blend` is the chunk's four
/// `blends` interpolated bilinearly at `texel / 64`. Then chunks meet, and never pop.
struct ChunkVertex {
  std::array<float, 3> position;         ///< Metres from the chunk's origin.
  std::array<float, 3> coarse_position;  ///< Likewise, where it lies on the next coarser chunk.
  std::array<float, 3> normal;           ///< Unit, in world axes.
  std::array<uint8_t, 4> color;          ///< sRGB, opaque.
  std::array<uint8_t, 2> texel;          ///< Its column and row in the chunk's textures.
  std::array<uint8_t, 2> coarse_texel;   ///< Those of `coarse_position`.
};

/// The shading of every sample, kept as a vertex or not, row by row.
struct ChunkTextures {
  template <class Texel>
  using Texture = std::array<Texel, chunk_resolution * chunk_resolution>;

  Texture<uint32_t> normal;  ///< Ten bits an axis from the lowest up, each 511 + 511 n.
  Texture<std::array<uint8_t, 4>> color;  ///< These three are as in Sample.
  Texture<std::array<uint8_t, 4>> material_weights;
  Texture<float> height;
};

/// A pool in the caller's memory. It has as many slots as fit both its vertices and its indices,
/// which must be at least `fewest_slots`. It outlives the streamer, which never reads it.
struct ChunkBuffers {
  std::span<ChunkVertex> vertices;  ///< Slot `s` starts at `s * vertices_per_slot`.
  /// Slot `s` starts at `s * indices_per_slot`. They count from the slot's first vertex, and each
  /// three are a triangle, anticlockwise from outside.
  std::span<uint16_t> indices;
  std::span<ChunkTextures> textures;  ///< One for each slot, or none if they are not wanted.
};

/// Every number is finite. The first two are above 0, and the others at least 0.
struct DetailSettings {
  /// A chunk splits when its error spans more pixels than this, until its cells are this small.
  float pixel_error = 3;
  /// However flat, a chunk splits when the cells that hold its shading span more pixels than this.
  float texel_pixels = 4;
  /// The share of that detail kept outside the view, for shadows and for turning round.
  float unseen_detail = 0.25F;
  /// How long a split or a merge takes. With 0 it is instant, as a screenshot wants.
  float morph_seconds = 0.3F;

  bool operator==(const DetailSettings&) const = default;
};

struct ChunkOptions {
  /// How far a mesh may stray from its samples, as a share of their spacing. At least 0.
  float tolerance = 0.5F;
  BackendOptions backend;
};

/// A camera, and the detail that it wants.
struct ChunkView {
  Point position{};
  Point forward{0, 0, -1};  ///< These two need not be unit or square, but must not be parallel.
  Point up{0, 1, 0};
  double field_of_view = 50;  ///< Degrees, from the bottom of the picture to its top.
  int width = 1280;           ///< Pixels.
  int height = 720;
  DetailSettings detail;
};

/// The chunk that a slot holds.
struct ChunkMesh {
  uint32_t slot = 0;
  /// These four name it: the same terrain and tolerance always give it the same bytes.
  int face = 0;   ///< Of a planet's cube: +X, -X, +Y, -Y, +Z, -Z.
  int level = 0;  ///< 0 is the coarsest, and each next one halves the spacing.
  int64_t column = 0;
  int64_t row = 0;

  Point origin{};  ///< World metres.
  uint32_t vertex_count = 0;
  uint32_t index_count = 0;
  /// The indices after so many are a skirt, which hangs from the border to hide rounding.
  uint32_t surface_index_count = 0;
  float measured_error = 0;  ///< The furthest that any of its samples lies from it, in metres.
};

struct SelectedChunk {
  ChunkMesh mesh;
  /// From the coarse shape (0) to its own (1), at texels (0, 0), (64, 0), (0, 64) and (64, 64).
  std::array<float, 4> blends{};
  Point centre{};  ///< Of a ball around it, in world metres.
  double radius = 0;
  bool visible = false;  ///< Neither outside the view nor behind the horizon.
};

struct ChunkFrame {
  /// The slots that this call filled, each once. None is one that the last frame selected.
  std::vector<ChunkMesh> arrived;
  /// They cover the terrain, or an endless plane to beyond the horizon, with no overlap. In the
  /// first few frames there are gaps.
  std::vector<SelectedChunk> selected;
  bool settled = false;      ///< Nothing will change until the view does.
  bool over_budget = false;  ///< More detail was wanted than the pool holds.
};

/// Use each from one thread at a time. The pool is written only during these two calls, and the
/// frame lasts until the next. Both throw an input Error for a bad view, which changes nothing.
/// After any other exception, destroy the streamer.
class ChunkStreamer {
 public:
  virtual ~ChunkStreamer() = default;

  /// Takes in the chunks that are ready, selects, and orders those that are missing. It does not
  /// wait for them. `seconds` have passed since the last call, and drive the morphing.
  virtual const ChunkFrame& update(const ChunkView& view, double seconds) = 0;

  /// Waits until the view has settled, as for a loading screen or a server. With no frame between,
  /// it may refill any slot.
  virtual const ChunkFrame& finish(const ChunkView& view) = 0;
};

/// Throws Error.
std::unique_ptr<ChunkStreamer> make_chunk_streamer(const Terrain& terrain, const ChunkBuffers& pool,
                                                   const ChunkOptions& options = {});

}  // namespace craton
