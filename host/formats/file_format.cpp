#include "host/formats/file_format.h"

#include <algorithm>
#include <array>
#include <bit>

#include "host/base/words.h"

namespace craton {
namespace {

static_assert(std::endian::native == std::endian::little,
              "The readers and writers copy little-endian numbers as they are.");

/// In the order of FileFormat.
constexpr std::array<std::string_view, 14> format_endings{".glb", ".ply", ".obj", ".stl", ".png",
                                                          ".r16", ".raw", ".f32", ".tif", ".exr",
                                                          ".hgt", ".asc", ".vox", ".npy"};

}  // namespace

std::optional<FileFormat> format_of(const std::filesystem::path& path) {
  const std::string ending = lower_case(path.extension().string());
  if (ending == ".tiff") return FileFormat::tif;
  const auto* found = std::ranges::find(format_endings, ending);
  if (found == format_endings.end()) return std::nullopt;
  return static_cast<FileFormat>(found - format_endings.begin());
}

std::string_view format_ending(FileFormat format) {
  return format_endings.at(static_cast<size_t>(format));
}

}  // namespace craton
