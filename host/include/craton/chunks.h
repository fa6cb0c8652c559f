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
/// The capacity of each slot of a pool.
inline constexpr size_t vertices_per_slot = 4481;
inline constexpr size_t indices_per_slot = 26112;
/// Enough for a coarse view of any terrain. A detailed picture wants a few thousand.
inline constexpr size_t fewest_slots = 128;

/// Draw it at `origin + mix(coarse_position, position, blend)`, where `blend` is the chunk's four
/// `blends` interpolated bilinearly at `texel / 64`. Then chunks meet, and never pop.
struct ChunkVertex {
  std::array<float, 3> position;         ///< Metres from the chunk's origin.
  std::array<float, 3> coarse_position;  ///< Its morph target on the parent chunk, likewise.
  std::array<float, 3> normal;           ///< Unit, in world axes.
  std::array<uint8_t, 4> color;          ///< sRGB, opaque.
  std::array<uint8_t, 2> texel;          ///< Its column and row in the chunk's textures.
  std::array<uint8_t, 2> coarse_texel;   ///< Those of `coarse_position`.
};

/// The shading of every sample, whether or not it is a vertex, row by row.
struct ChunkTextures {
  template <class Texel>
  using Texture = std::array<Texel, chunk_resolution * chunk_resolution>;

  Texture<uint32_t> normal;               ///< Ten bits per axis, X lowest, each 511 + 511 n.
  Texture<std::array<uint8_t, 4>> color;  ///< These three are as in Sample.
  Texture<std::array<uint8_t, 4>> material_weights;
  Texture<float> height;
};

/// A pool in the caller's memory. Its slot count is what fits in both `vertices` and `indices`, and
/// must be at least `fewest_slots`. It must outlive the streamer, which never reads it.
struct ChunkBuffers {
  std::span<ChunkVertex> vertices;  ///< Slot `s` starts at `s * vertices_per_slot`.
  /// Slot `s` starts at `s * indices_per_slot`. Indices are relative to the slot's first vertex,
  /// three per triangle, anticlockwise from outside.
  std::span<uint16_t> indices;
  std::span<ChunkTextures> textures;  ///< One for each slot, or none if they are not wanted.
};

/// Every number is finite. The first two are above 0, and the others at least 0.
struct DetailSettings {
  /// A chunk splits when its error spans more pixels than this, until its cells are this small.
  float pixel_error = 3;
  /// However flat, a chunk splits when the cells that hold its shading span more pixels than this.
  float texel_pixels = 4;
  /// The fraction of that detail kept outside the view, for shadows and for turning round.
  float unseen_detail = 0.25F;
  /// How long a split or a merge takes. With 0 it is instant, as a screenshot wants.
  float morph_seconds = 0.3F;

  bool operator==(const DetailSettings&) const = default;
};

struct ChunkOptions {
  /// A mesh's largest error from its samples, as a fraction of their spacing. At least 0.
  float tolerance = 0.5F;
  BackendOptions backend;
};

/// A camera, and the detail that it wants.
struct ChunkView {
  Point position{};
  Point forward{0, 0, -1};  ///< Need not be unit or perpendicular to `up`, but not parallel.
  Point up{0, 1, 0};
  double field_of_view = 50;  ///< Degrees, from the bottom of the picture to its top.
  int width = 1280;           ///< Pixels.
  int height = 720;
  DetailSettings detail;
};

/// The chunk that a slot holds.
struct ChunkMesh {
  uint32_t slot = 0;
  /// These four identify the chunk: the same terrain and tolerance always give it the same bytes.
  int face = 0;   ///< Of a planet's cube: +X, -X, +Y, -Y, +Z, -Z.
  int level = 0;  ///< 0 is the coarsest, and each next one halves the spacing.
  int64_t column = 0;
  int64_t row = 0;

  Point origin{};  ///< World metres.
  uint32_t vertex_count = 0;
  uint32_t index_count = 0;
  /// Indices past this count are a skirt, which hangs from the border to hide rounding cracks.
  uint32_t surface_index_count = 0;
  float measured_error = 0;  ///< The largest distance of a sample from the mesh, in metres.
};

struct SelectedChunk {
  ChunkMesh mesh;
  /// Morph factors from coarse (0) to own shape (1), at texels (0, 0), (64, 0), (0, 64), (64, 64).
  std::array<float, 4> blends{};
  Point centre{};  ///< Of its bounding sphere, in world metres.
  double radius = 0;
  bool visible = false;  ///< Neither outside the view nor behind the horizon.
};

struct ChunkFrame {
  /// The slots that this call filled, each once. None was selected by the previous frame.
  std::vector<ChunkMesh> arrived;
  /// They cover the terrain, or an endless plane to beyond the horizon, with no overlap. In the
  /// first few frames there are gaps.
  std::vector<SelectedChunk> selected;
  bool settled = false;      ///< Nothing will change until the view does.
  bool over_budget = false;  ///< More detail was wanted than the pool holds.
};

/// Not thread-safe. The pool is written only during `update` and `finish`, and the returned frame
/// is valid until the next call. Both throw an input Error for a bad view, which changes nothing.
/// After any other exception, destroy the streamer.
class ChunkStreamer {
 public:
  virtual ~ChunkStreamer() = default;

  /// Collects finished chunks, selects, and requests the missing ones without waiting for them.
  /// `seconds` is the time since the last call, and drives the morphing.
  virtual const ChunkFrame& update(const ChunkView& view, double seconds) = 0;

  /// Blocks until the view has settled, as for a loading screen or a server. It assumes that no
  /// frame is drawn meanwhile, so it may refill any slot.
  virtual const ChunkFrame& finish(const ChunkView& view) = 0;
};

/// Throws Error.
std::unique_ptr<ChunkStreamer> make_chunk_streamer(const Terrain& terrain, const ChunkBuffers& pool,
                                                   const ChunkOptions& options = {});

}  // namespace craton
