// The table of file formats. Jobs, tiles, help, messages and the viewer all read it.
#pragma once

#include <filesystem>
#include <functional>
#include <variant>

#include "craton/tiles.h"
#include "host/base/error.h"
#include "host/formats/mesh/mesh_writer.h"
#include "host/formats/raster/raster_writer.h"
#include "host/formats/raster/source_grid.h"
#include "host/formats/vector/river_writer.h"
#include "host/formats/voxel/voxel_writer.h"

namespace craton {

// A writer's sink starts empty, and outlives it.
using MakeMeshWriter = std::unique_ptr<MeshWriter>(Sink&, const MeshLayout&);
using MakeRasterWriter = std::unique_ptr<RasterWriter>(Sink&, const RasterLayout&);
using MakeVoxelWriter = std::unique_ptr<VoxelWriter>(Sink&, const VoxelLayout&);
using MakeRiverWriter = std::unique_ptr<RiverWriter>(Sink&, const RiverLayout&);
using MeshFileBytes = uint64_t(const MeshLayout&);
using ReadHeightmap = SourceGrid(const InputFile&, const HeightmapSource&);
using IsFileWhole = bool(const InputFile&);

// Writers are held by reference, so that a format without one does not compile.
struct MeshFormat {
  MakeMeshWriter& make_writer;
  MeshFileBytes& file_bytes;
  bool is_length_exact = true;  ///< If not, `file_bytes` is an estimate.
  uint64_t max_bytes = UINT64_MAX;
  bool has_indices = true;  ///< If not, each triangle repeats its corners' positions.
  bool has_uvs = false;
  bool has_textures = false;
};

struct RasterFormat {
  MakeRasterWriter& make_writer;
  SampleType real_type;              ///< What it stores heights, normals and other real values as.
  SampleType byte_type = real_type;  ///< What it stores 8-bit values, such as colours, as.
  bool is_headerless = false;  ///< The file is only its samples, so its length is known in advance.
};

struct VoxelFormat {
  MakeVoxelWriter& make_writer;
  int64_t max_voxels = INT64_MAX;
  bool is_dense = false;  ///< Every voxel takes a byte, so the length is known in advance.
};

struct RiverFormat {
  MakeRiverWriter& make_writer;
};

struct ReadOnlyFormat {};

struct FileFormat {
  std::string_view ending;
  std::variant<MeshFormat, RasterFormat, VoxelFormat, RiverFormat, ReadOnlyFormat> output;
  ReadHeightmap* read = nullptr;
  std::optional<TileFormat> tile_format;
  /// A resumed tile job knows its files by their first bytes, and remakes any that is not whole.
  std::string_view signature;
  IsFileWhole* is_whole = nullptr;
  std::string_view other_ending;

  /// Each is null unless the format is written as that kind.
  [[nodiscard]] const MeshFormat* mesh() const { return std::get_if<MeshFormat>(&output); }
  [[nodiscard]] const RasterFormat* raster() const { return std::get_if<RasterFormat>(&output); }
  [[nodiscard]] const VoxelFormat* voxels() const { return std::get_if<VoxelFormat>(&output); }
  [[nodiscard]] const RiverFormat* rivers() const { return std::get_if<RiverFormat>(&output); }

  [[nodiscard]] bool is_headerless() const { return raster() && raster()->is_headerless; }
  [[nodiscard]] bool has_textures() const { return mesh() && mesh()->has_textures; }
  [[nodiscard]] bool has_byte_colors() const {
    return raster() && raster()->byte_type == SampleType::uint8;
  }
  [[nodiscard]] bool has_float_heights() const {
    return raster() && raster()->real_type == SampleType::float32;
  }
  [[nodiscard]] bool has_integer_heights() const { return raster() && !has_float_heights(); }
  /// Whether heights can be written as Terrain-RGB or Terrarium.
  [[nodiscard]] bool has_rgb_heights() const { return has_integer_heights() && has_byte_colors(); }
};

// Defined in mesh/, raster/, voxel/ and vector/.
MakeMeshWriter make_glb_writer, make_obj_writer, make_ply_writer, make_stl_writer;
MeshFileBytes glb_bytes, obj_bytes, ply_bytes, stl_bytes;
MakeRasterWriter make_exr_writer, make_png_writer, make_raw_writer, make_tiff_writer;
MakeVoxelWriter make_npy_writer, make_vox_writer;
MakeRiverWriter make_geojson_writer;
ReadHeightmap read_asc, read_exr, read_f32, read_hgt, read_png, read_r16, read_raw, read_tiff;
IsFileWhole is_whole_glb, is_whole_png;

/// In the order in which help and messages list them.
// clang-format off
inline constexpr FileFormat file_formats[]{
    {.ending = ".glb",
     .output = MeshFormat{.make_writer = make_glb_writer, .file_bytes = glb_bytes,
                          .max_bytes = UINT32_MAX, .has_uvs = true, .has_textures = true},
     .tile_format = TileFormat::glb, .signature = "glTF", .is_whole = is_whole_glb},
    {".ply", MeshFormat{make_ply_writer, ply_bytes}},
    {".obj", MeshFormat{.make_writer = make_obj_writer, .file_bytes = obj_bytes,
                        .is_length_exact = false, .has_uvs = true}},
    {".stl", MeshFormat{.make_writer = make_stl_writer, .file_bytes = stl_bytes,
                        .has_indices = false}},

    {".png", RasterFormat{make_png_writer, SampleType::uint16, SampleType::uint8},
     read_png, TileFormat::png, "\x89PNG", is_whole_png},
    {".r16", RasterFormat{.make_writer = make_raw_writer, .real_type = SampleType::uint16,
                          .is_headerless = true}, read_r16, TileFormat::r16},
    {".raw", RasterFormat{.make_writer = make_raw_writer, .real_type = SampleType::uint16,
                          .is_headerless = true}, read_raw, TileFormat::raw},
    {".f32", RasterFormat{.make_writer = make_raw_writer, .real_type = SampleType::float32,
                          .is_headerless = true}, read_f32, TileFormat::f32},
    {.ending = ".tif",
     .output = RasterFormat{make_tiff_writer, SampleType::float32, SampleType::uint8},
     .read = read_tiff, .tile_format = TileFormat::tif, .signature = "II", .other_ending = ".tiff"},
    {".exr", RasterFormat{make_exr_writer, SampleType::float32},
     read_exr, TileFormat::exr, "\x76\x2f\x31\x01"},
    {".hgt", ReadOnlyFormat{}, read_hgt},
    {".asc", ReadOnlyFormat{}, read_asc},

    // A .vox file has four bytes for each voxel that is not air, and a signed 32-bit length.
    {".vox", VoxelFormat{.make_writer = make_vox_writer, .max_voxels = 500'000'000}},
    {".npy", VoxelFormat{.make_writer = make_npy_writer, .is_dense = true}},

    {".geojson", RiverFormat{make_geojson_writer}},
};
// clang-format on

/// For code that needs one particular format. An unknown ending does not compile.
consteval const FileFormat* format_named(std::string_view ending) {
  const FileFormat* format = file_formats;
  while (format->ending != ending) ++format;
  return format;
}

/// From the path's ending, in any letter case. Null if no format has it.
const FileFormat* format_of(const std::filesystem::path& path);
/// The format of each tile's file. Null if `format` is no value of the enum.
const FileFormat* format_of(TileFormat format);

/// The endings of the formats for which `has` is true. It may be a member of FileFormat.
std::vector<std::string_view> endings_with(const std::function<bool(const FileFormat&)>& has);

/// What the command line and a tile folder's files call each TileFormat, indexed by its value.
std::vector<std::string_view> tile_format_names();

/// A mesh format's `file_bytes`. Throws an input Error, with `remedy`, if the mesh does not fit.
uint64_t mesh_file_bytes(
    const FileFormat& format, const MeshLayout& layout,
    std::string_view remedy = format_message("Lower @resolution, or compact it with @max_error"));

}  // namespace craton
