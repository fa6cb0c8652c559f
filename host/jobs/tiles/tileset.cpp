// tileset.json and its nested tilesets, worked out depth first from the notes in the finished
// tiles. Only the tilesets above the tile at hand are in memory.
#include <algorithm>

#include "cuda/math/lanes.h"
#include "host/base/error.h"
#include "host/base/input_file.h"
#include "host/base/json.h"
#include "host/jobs/tiles/pyramid.h"

namespace craton {
namespace {

constexpr int tileset_version = 1;

TileNotes parse_tile_notes(const InputFile& file) {
  constexpr uint64_t json_start = 20;
  constexpr uint32_t longest_json = 64 << 20;
  const auto length = file.value_at<uint32_t>(12);
  std::string text(std::min<uint64_t>({length, longest_json, file.size()}), ' ');
  file.read_at(json_start, std::as_writable_bytes(std::span(text)));
  try {
    const Json json = Json::parse(text);
    const Json& stored = json.at("asset").at("extras").at("tile");
    TileNotes notes{.error = stored.at("error").get<double>()};
    for (size_t i = 0; i < 3; ++i) {
      const Json& span = stored.at("spans").at(i);
      notes.spans[i] = {span.at(0).get<double>(), span.at(1).get<double>()};
    }
    return notes;
  } catch (const Json::exception&) {
    fail_input("is damaged.");
  }
}

TileNotes read_tile_notes(const std::filesystem::path& path) {
  try {
    return parse_tile_notes(InputFile(path));
  } catch (const Error& error) {
    throw Error(error.kind(), fmt::format("{}: {} Remove it, and run the same command again.",
                                          path.string(), error.marked()));
  }
}

/// A tile together with all its descendants.
struct Subtree {
  TileBox box;
  double measured = 0;  ///< Metres from the tile's mesh to the samples of its leaves, at most.
  double error = 0;     ///< The same, or a texel if that is more and counts.
  Json json;
};

double diagonal_of(const TileBox& box) {
  const auto sides = per_axis<3>([&](int i) { return box.spans[i].max - box.spans[i].min; });
  return std::sqrt(dot(sides, sides));
}

class TilesetWriter {
 public:
  TilesetWriter(const Pyramid& pyramid, Job& job, const TileFolder& folder)
      : pyramid_(pyramid), job_(job), folder_(folder) {}

  void write_all() {
    Subtree root = pyramid_.terrain->is_sphere() ? planet() : visit({});
    write(pyramid_.layout.index_name(), std::move(root.json), root.error + diagonal_of(root.box));
  }

 private:
  /// The root above the six faces. It has no mesh, so its error is the planet's whole size.
  Subtree planet() {
    Subtree tree;
    Json faces;
    for (int face = 0; face < cube_face_count; ++face) adopt(tree, visit({face}), faces);
    tree.error += diagonal_of(tree.box);
    tree.json = describe(tree);
    tree.json["children"] = std::move(faces);
    return tree;
  }

  Subtree visit(const TileKey& key) {
    const TileLayout& layout = pyramid_.layout;
    const std::filesystem::path path = layout.path_of(key);
    const TileNotes notes = read_tile_notes(folder_.path() / path);
    job_.advance(1);
    Subtree tree{pyramid_.empty_box(key)};
    tree.box.spans = notes.spans;
    // Readers round, and a box may not be flat. Parents hold the widened box.
    const double margin = 1e-6 * diagonal_of(tree.box);
    for (Range& span : tree.box.spans) span = {span.min - margin, span.max + margin};

    Json children;
    for (int quarter = 0; quarter < 4 && layout.is_split(key); ++quarter)
      adopt(tree, visit(key.child(quarter)), children);
    tree.measured += notes.error;
    tree.error = std::max(tree.measured, pyramid_.texel_error ? texel_width(key.level) : 0);
    tree.json = describe(tree);
    tree.json["content"]["uri"] = path.filename().string();
    if (!children.empty()) tree.json["children"] = std::move(children);
    if (layout.starts_tileset(key)) {
      write(path.parent_path() / layout.index_name(), std::move(tree.json), tree.error);
      tree.json = describe(tree);
      tree.json["content"]["uri"] = (path.stem() / layout.index_name()).string();
    }
    return tree;
  }

  static void adopt(Subtree& parent, Subtree child, Json& children) {
    parent.box.take(child.box);
    parent.measured = std::max(parent.measured, child.measured);
    parent.error = std::max(parent.error, child.error);
    children.push_back(std::move(child.json));
  }

  [[nodiscard]] double texel_width(int level) const {
    const PyramidLevel& planned = pyramid_.levels[level];
    return planned.grid.spacing[0] * static_cast<double>(pyramid_.size[0] - 1) /
           static_cast<double>(planned.mesh.textures->size - 1);
  }

  [[nodiscard]] Json describe(const Subtree& tree) const {
    const TileBox& box = tree.box;
    std::array<Vec3<double>, 4> vectors{box.origin};
    for (int i = 0; i < 3; ++i) {
      vectors[0] = vectors[0] + box.axes[i] * ((box.spans[i].min + box.spans[i].max) / 2);
      vectors[i + 1] = box.axes[i] * ((box.spans[i].max - box.spans[i].min) / 2);
    }
    std::vector<double> numbers;
    for (const Vec3<double>& vector : vectors) {
      const Vec3<double> y_up = in_tile_axes(vector, pyramid_.terrain->is_sphere());
      numbers.insert(numbers.end(), {y_up[0] + 0.0, 0 - y_up[2], y_up[1] + 0.0});
    }
    Json json;
    json["boundingVolume"]["box"] = numbers;
    json["geometricError"] = tree.error;
    return json;
  }

  /// `error` is the geometric error if the tileset is not drawn at all.
  void write(const std::filesystem::path& name, Json root, double error) const {
    Json json;
    json["asset"]["version"] = "1.1";
    json["asset"]["extras"]["format"] = "craton-tileset";
    json["asset"]["extras"]["version"] = tileset_version;
    if (pyramid_.terrain->is_sphere())
      json["asset"]["extras"]["radius"] = pyramid_.terrain->program.radius;
    json["geometricError"] = error;
    root["refine"] = "REPLACE";
    json["root"] = std::move(root);
    folder_.write(name, [&](OutputFile& file) { file.append(text_bytes(json.dump() + '\n')); });
  }

  const Pyramid& pyramid_;
  Job& job_;
  const TileFolder& folder_;
};

}  // namespace

std::string tile_notes_text(const TileNotes& notes) {
  Json json;
  for (const auto [low, high] : notes.spans) json["spans"].push_back(std::array{low, high});
  json["error"] = notes.error;
  json["ground_triangles"] = notes.ground_triangles;
  return json.dump();
}

void Pyramid::write_index(Job& job, const TileFolder& folder) const {
  TilesetWriter(*this, job, folder).write_all();
}

}  // namespace craton
