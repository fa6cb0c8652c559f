// The formats that a file's ending can name.
#pragma once

#include <cstdint>
#include <filesystem>
#include <optional>
#include <string_view>

namespace craton {

enum class FileFormat { glb, ply, obj, stl, png, r16, raw, f32, tif, exr, hgt, asc, vox, npy };

/// The most samples along a side of any grid that is read or written.
inline constexpr int64_t max_grid_side = (int64_t{1} << 20) + 1;

/// From the ending, in any letter case.
std::optional<FileFormat> format_of(const std::filesystem::path& path);

/// Such as ".glb".
std::string_view format_ending(FileFormat format);

constexpr bool is_mesh_format(FileFormat format) {
  return format <= FileFormat::stl;
}

constexpr bool is_voxel_format(FileFormat format) {
  return format >= FileFormat::vox;
}

/// Whether a file is its samples and nothing else, so that its length is known beforehand.
constexpr bool is_headerless_format(FileFormat format) {
  return format == FileFormat::r16 || format == FileFormat::raw || format == FileFormat::f32;
}

constexpr bool is_writable_raster_format(FileFormat format) {
  return format >= FileFormat::png && format <= FileFormat::exr;
}

}  // namespace craton
