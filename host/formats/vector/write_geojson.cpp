// GeoJSON (RFC 7946), with one feature for each reach and one line of text for each feature.
#include <array>
#include <cmath>

#include <fmt/core.h>

#include "cuda/math/trigonometry.h"
#include "host/formats/vector/river_writer.h"

namespace craton {
namespace {

/// In the order of ReachEnd.
constexpr std::array<std::string_view, 6> reach_end_names{"confluence", "sea",  "lake",
                                                          "river",      "edge", "sink"};

/// Without this member from before the RFC, readers take a plane's metres for degrees.
constexpr std::string_view local_metres_member =
    R"("crs":{"type":"name","properties":{"name":"LOCAL_CS[\"unnamed\",UNIT[\"metre\",1]]"}},)";

/// A point of a reach, in metres or degrees.
struct MapPosition {
  double east;
  double north;
  RiverPoint point;
};

using MapLine = std::vector<MapPosition>;

MapPosition on_globe(const RiverPoint& point) {
  const auto [x, y, z] = point.position;
  return {angle_degrees(x, z), angle_degrees(y, std::sqrt(x * x + z * z)), point};
}

/// Where the link between two positions crosses the antimeridian, on the side of the first.
MapPosition on_antimeridian(const MapPosition& from, const MapPosition& to) {
  const double before = 180 - std::abs(from.east);
  const double share = before > 0 ? before / (before + 180 - std::abs(to.east)) : 0;
  MapPosition cut{std::copysign(180.0, from.east), std::lerp(from.north, to.north, share),
                  from.point};
  cut.point.height = std::lerp(from.point.height, to.point.height, static_cast<float>(share));
  return cut;
}

/// One line, or on a planet one more for each crossing of the antimeridian.
std::vector<MapLine> map_lines(const Reach& reach, bool is_planet) {
  std::vector<MapLine> lines(1);
  for (const RiverPoint& point : reach.points) {
    const MapPosition next =
        is_planet ? on_globe(point) : MapPosition{point.position[0], 0 - point.position[2], point};
    if (is_planet && !lines.back().empty() &&
        std::abs(next.east - lines.back().back().east) > 180) {
      MapPosition cut = on_antimeridian(lines.back().back(), next);
      lines.back().push_back(cut);
      cut.east = -cut.east;
      lines.push_back({cut});
    }
    lines.back().push_back(next);
  }
  return lines;
}

/// Enough to resolve a ten-thousandth of the spacing.
int coordinate_decimals(const RiverLayout& layout) {
  const double unit = layout.radius == 0 ? 1 : layout.radius * radians_per_degree;
  int decimals = 3;
  for (double step = 1e-3 * unit; step > 1e-4 * layout.spacing; step /= 10) ++decimals;
  return decimals;
}

class GeoJsonWriter final : public RiverWriter {
 public:
  GeoJsonWriter(Sink& sink, const RiverLayout& layout)
      : section_(sink, 0), is_planet_(layout.radius != 0), decimals_(coordinate_decimals(layout)) {
    add(R"({{"type":"FeatureCollection","name":"rivers",{})",
        is_planet_ ? "" : local_metres_member);
    add(R"("craton":{{"format":"craton-rivers","version":1,"detail":{})", layout.detail);
    if (is_planet_) add(R"(,"radius":{})", layout.radius);
    if (const std::optional<Area>& area = layout.area) {
      add(R"(,"area":[{},{},{}],"planet_radius":{})", area->centre[0], area->centre[1],
          area->radius, layout.planet_radius);
    }
    text_ += R"(},"features":[)";
  }

  void write_reach(const Reach& reach) override {
    const std::vector<MapLine> lines = map_lines(reach, is_planet_);
    text_ += has_features_ ? ",\n" : "\n";
    has_features_ = true;
    add(R"({{"type":"Feature","id":{},"properties":{{)", reach.id);
    add_properties(reach, lines);
    text_ += R"(},"geometry":)";
    add_geometry(lines);
    text_ += '}';
    write_text();
  }

  void finish() override {
    text_ += "\n]}\n";
    write_text();
    section_.flush();
  }

 private:
  template <class... Args>
  void add(fmt::format_string<Args...> format, Args&&... args) {
    // Not format_to, which clang 19 cannot link against a libfmt 9 that g++ built.
    text_ += fmt::format(format, std::forward<Args>(args)...);
  }

  /// Replaces the comma after a list's last item.
  void end_list() { text_.back() = ']'; }

  void write_text() {
    section_.write(text_bytes(text_));
    text_.clear();
  }

  void add_properties(const Reach& reach, const std::vector<MapLine>& lines) {
    const RiverPoint& last = reach.points.back();
    add(R"("id":{},"downstream":{},"end":"{}","length":{:.3f},"flow":{:.1f},"width":{:.3f})",
        reach.id, reach.downstream ? std::to_string(*reach.downstream) : "null",
        reach_end_names.at(static_cast<size_t>(reach.end)), reach.length, last.flow, last.width);
    text_ += R"(,"flows":[)";
    for (const MapLine& line : lines) {
      for (const MapPosition& position : line) add("{:.1f},", position.point.flow);
    }
    end_list();
    text_ += R"(,"widths":[)";
    for (const MapLine& line : lines) {
      for (const MapPosition& position : line) add("{:.3f},", position.point.width);
    }
    end_list();
  }

  void add_geometry(const std::vector<MapLine>& lines) {
    const bool is_cut = lines.size() > 1;
    text_ += is_cut ? R"({"type":"MultiLineString","coordinates":[)"
                    : R"({"type":"LineString","coordinates":)";
    for (const MapLine& line : lines) {
      text_ += '[';
      for (const auto& [east, north, point] : line) {
        add("[{:.{}f},{:.{}f},{}],", east, decimals_, north, decimals_, point.height);
      }
      end_list();
      if (is_cut) text_ += ',';
    }
    if (is_cut) end_list();
    text_ += '}';
  }

  Section section_;
  bool is_planet_;
  int decimals_;
  bool has_features_ = false;
  std::string text_;
};

}  // namespace

std::unique_ptr<RiverWriter> make_geojson_writer(Sink& sink, const RiverLayout& layout) {
  return std::make_unique<GeoJsonWriter>(sink, layout);
}

}  // namespace craton
