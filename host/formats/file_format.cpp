#include "host/formats/file_format.h"

#include <algorithm>
#include <bit>

#include "host/base/words.h"

namespace craton {

static_assert(std::endian::native == std::endian::little,
              "The readers and writers copy little-endian numbers as they are.");

const FileFormat* format_of(const std::filesystem::path& path) {
  const std::string ending = lower_case(path.extension().string());
  for (const FileFormat& format : file_formats) {
    if (format.ending == ending || (!ending.empty() && format.other_ending == ending))
      return &format;
  }
  return nullptr;
}

const FileFormat* format_of(TileFormat format) {
  if (format == TileFormat::pyramid) format = TileFormat::glb;
  const FileFormat* found = std::ranges::find(file_formats, format, &FileFormat::tile_format);
  return found == std::end(file_formats) ? nullptr : found;
}

std::vector<std::string_view> endings_with(const std::function<bool(const FileFormat&)>& has) {
  std::vector<std::string_view> endings;
  for (const FileFormat& format : file_formats) {
    if (has(format)) endings.push_back(format.ending);
  }
  return endings;
}

std::vector<std::string_view> tile_format_names() {
  std::vector<std::string_view> names;
  while (const FileFormat* format = format_of(static_cast<TileFormat>(names.size()))) {
    names.push_back(format->ending.substr(1));
  }
  names.at(static_cast<size_t>(TileFormat::pyramid)) = "3dtiles";
  return names;
}

uint64_t mesh_file_bytes(const FileFormat& format, const MeshLayout& layout,
                         std::string_view remedy) {
  // PLY's indices are signed, and STL counts its triangles in 32 bits.
  if (layout.vertices > INT32_MAX || layout.triangles > UINT32_MAX) {
    fail_input("The mesh would have {} vertices, and a {} file holds at most {}. {}.",
               layout.vertices, format.ending, INT32_MAX, remedy);
  }
  const MeshFormat& mesh = *format.mesh();
  const uint64_t bytes = mesh.file_bytes(layout);
  if (bytes > mesh.max_bytes) {
    fail_input("The mesh would take {}, and a {} file holds at most {}. {}, or write a .ply.",
               describe_bytes(static_cast<double>(bytes)), format.ending,
               describe_bytes(static_cast<double>(mesh.max_bytes)), remedy);
  }
  return bytes;
}

}  // namespace craton
