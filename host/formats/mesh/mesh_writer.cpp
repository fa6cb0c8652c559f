#include "host/formats/mesh/mesh_writer.h"

#include "host/base/error.h"
#include "host/base/output_file.h"
#include "host/base/words.h"

namespace craton {
namespace {

const MeshFormat& mesh_format(FileFormat format) {
  if (format == FileFormat::glb) return glb_format;
  if (format == FileFormat::ply) return ply_format;
  return format == FileFormat::obj ? obj_format : stl_format;
}

}  // namespace

uint64_t mesh_file_bytes(FileFormat format, const MeshLayout& layout, std::string_view remedy) {
  // PLY's indices are signed, and STL counts its triangles in 32 bits.
  if (layout.vertices > INT32_MAX || layout.triangles > UINT32_MAX) {
    fail_input("The mesh would have {} vertices, and a {} file holds at most {}. {}.",
               layout.vertices, format_ending(format), INT32_MAX, remedy);
  }
  const uint64_t bytes = mesh_format(format).file_bytes(layout);
  if (format == FileFormat::glb && bytes > UINT32_MAX) {
    fail_input("The mesh would take {}, and a .glb file holds at most 4.3 GB. {}, or write a .ply.",
               describe_bytes(static_cast<double>(bytes)), remedy);
  }
  return bytes;
}

std::unique_ptr<MeshWriter> make_mesh_writer(FileFormat format, Sink& sink,
                                             const MeshLayout& layout) {
  return mesh_format(format).make_writer(sink, layout);
}

std::string placement_comment(const MeshLayout& layout) {
  return fmt::format("Craton origin {} {} {} scale {}", layout.origin[0], layout.origin[1],
                     layout.origin[2], layout.scale);
}

}  // namespace craton
