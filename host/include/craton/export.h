// Writes a terrain to a file, as a mesh, a raster or its rivers. docs/formats.md describes them.
#pragma once

#include <array>
#include <cstdint>
#include <filesystem>
#include <functional>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "craton/terrain.h"

namespace craton {

/// What a raster holds.
enum class Map {
  height,
  normal,
  slope,
  color,
  splat,
  biome,
  erosion,
  flow,
  water,
  sediment,
  temperature,
  rain
};
enum class Engine { unity, unreal, godot };
/// How hard compaction tries. The command line calls `standard` "default".
enum class Effort { fast, standard, best };

/// Samples along each side, both ends included. At least 2.
struct Resolution {
  int64_t width = 0;
  /// Unset: the same as `width`, or half of it for an equirectangular map.
  std::optional<int64_t> height;
};

/// Part of a plane in metres, from its north-west corner.
struct Region {
  double west = 0;
  double north = 0;
  double width = 0;
  double depth = 0;
};

/// Set at most one of the first three. With none, a mesh is the full grid.
struct CompactionOptions {
  std::optional<double> max_error;       ///< `--max-error`, in metres.
  std::optional<int64_t> max_triangles;  ///< `--max-triangles`
  std::optional<double> flat_angle;      ///< `--flat-angle`, in degrees.
  std::optional<Effort> effort;          ///< `--effort`, with either of the first two.
  std::optional<int> core_spacing;       ///< `--core-spacing`, in samples, with `flat_angle`.
};

struct Progress {
  std::string_view stage;  ///< Such as "mesh" or "textures".
  double fraction = 0;     ///< Of that stage, from 0 to 1.
};

/// Called often, on any thread but never twice at once. Return false to cancel the job, which then
/// throws an Error of kind `cancelled`.
using ProgressCallback = std::function<bool(const Progress&)>;

/// An option that does not apply to the terrain or the format is refused, not ignored.
struct ExportOptions {
  /// Its ending picks the format, which is a mesh, a raster or the lines of rivers.
  std::filesystem::path output;
  BackendOptions backend;
  /// `--resolution`. On a planet's mesh or cube faces, along a face's edge.
  std::optional<Resolution> resolution;
  std::optional<Region> region;  ///< `--region`. Planes only.
  std::optional<double> detail;  ///< `--detail`: the footprint in metres. Unset: the spacing.

  // Meshes only.
  CompactionOptions compaction;
  /// `--textures`: bake colour and normal textures into a GLB, in place of vertex colours.
  bool textures = false;
  /// `--texture-size`: texels along the plane's width or a cube face's edge. Implies `textures`.
  std::optional<int64_t> texture_size;
  bool solid = false;  ///< `--solid`: walls and a base. A planet is closed already.
  /// `--solid-size`: the model's longest side in the file's units (millimetres, to a slicer).
  /// Implies `solid`.
  std::optional<double> solid_size;
  /// `--solid-base`: the thickness under the lowest point, in the file's units. Implies `solid`.
  std::optional<double> solid_base;

  // Rasters only.
  Map map = Map::height;         ///< `--map`
  std::optional<Engine> engine;  ///< `--for`
  /// `--height-range`: the metres that an integer raster spans. Unset: the terrain's own.
  std::optional<Range> height_range;
  /// `--output-encoding`: how a .png stores heights.
  HeightEncoding encoding = HeightEncoding::gray;
  /// `--cube-faces`: a planet as six files, NAME_px.EXT to NAME_nz.EXT, not one equirectangular.
  bool cube_faces = false;

  ProgressCallback progress;

  bool scatter = false;  ///< `--scatter`: a GLB also holds the recipe's trees, shrubs and rocks.
};

/// One field of an engine's import dialog.
struct ImportValue {
  std::string name;
  std::string value;
};

struct StageTime {
  std::string stage;
  double seconds = 0;
};

struct WrittenFile {
  std::filesystem::path path;
  uint64_t bytes = 0;
};

struct ExportReport {
  std::vector<WrittenFile> files;  ///< Sidecars last.
  int64_t width = 0;               ///< In samples: of the plane, of one cube face, or of the map.
  int64_t height = 0;
  int64_t samples = 0;  ///< Of the whole grid.
  /// Metres between columns and between rows; on a planet at a face's centre or the equator.
  std::array<double, 2> spacing{};
  double detail = 0;  ///< The footprint used, in metres.
  Range heights;      ///< The lowest and highest sample, in metres.
  /// World metres. A mesh's positions are relative to it; a plane's raster starts at it.
  Point origin{};

  // Meshes. A raster has no triangles.
  int64_t vertices = 0;
  int64_t triangles = 0;
  /// The furthest that any of the grid's samples lies from the mesh, in metres.
  std::optional<double> measured_error;
  double scale = 1;  ///< The file's units to a metre. Only `solid_size` changes it.

  // Rasters that store heights as integers.
  std::optional<Range> height_range;  ///< The metres at the lowest and highest code.
  std::optional<double> height_step;  ///< Metres from one code to the next.
  int64_t clipped_samples = 0;
  std::vector<ImportValue> import_values;  ///< What to type into the engine's importer.

  std::vector<std::string> warnings;  ///< The job's own; see also `Terrain::warnings`.
  std::string backend;                ///< Such as "cpu (avx512, 2 threads)".
  std::vector<StageTime> stages;
  double seconds = 0;
  std::vector<std::string> marked_warnings;  ///< `warnings`, for `spell_options`.

  // Rivers. `vertices` counts the lines' points, and `heights` spans them.
  std::optional<int64_t> reaches;
  double river_length = 0;  ///< Of all reaches, in metres.
};

/// Whether the path ends, in any letter case, like a mesh or like a raster that can be written.
bool is_mesh_path(const std::filesystem::path& path);
bool is_raster_path(const std::filesystem::path& path);

/// Throws Error. After a failure or a cancellation, earlier files of the same names are untouched
/// and no temporary file is left.
ExportReport export_terrain(const Terrain& terrain, const ExportOptions& options);

}  // namespace craton
