#include "host/formats/raster/geotiff_tags.h"

#include <cmath>

#include "host/base/error.h"
#include "host/base/words.h"

namespace craton {
namespace {

std::optional<double> geo_key(const TiffFile& tiff, uint16_t key) {
  // After a header, each key is four numbers: its id, the tag that holds it, a count and a value.
  const auto keys = tiff.list<uint16_t>(geotiff::key_directory_tag, TIFF_SHORT);
  const auto doubles = tiff.list<double>(geotiff::double_values_tag, TIFF_DOUBLE);
  for (size_t i = 4; i + 4 <= keys.size(); i += 4) {
    if (keys[i] != key) continue;
    const uint16_t value = keys[i + 3];
    if (keys[i + 1] == 0) return value;
    if (keys[i + 1] == geotiff::double_values_tag && value < doubles.size()) return doubles[value];
  }
  return std::nullopt;
}

double metres_per_unit(std::optional<double> unit) {
  return unit == geotiff::foot ? plain_foot : unit == geotiff::survey_foot ? us_survey_foot : 1;
}

/// The text of GDAL's first `<Item ... role="ROLE">TEXT</Item>`.
std::string_view gdal_item(std::string_view metadata, const std::string& role) {
  const size_t start = metadata.find('>', metadata.find("role=\"" + role + '"'));
  if (start == std::string_view::npos) return {};
  return trim(metadata.substr(start + 1, metadata.find('<', start) - start - 1));
}

/// A step along a row or a column, east and north, and where the first pixel lies.
struct PixelSteps {
  std::array<double, 2> column;
  std::array<double, 2> row;
  double first_east;
  double first_north;
};

std::optional<PixelSteps> find_pixel_steps(const TiffFile& tiff) {
  const auto scale = tiff.list<double>(geotiff::pixel_scale_tag, TIFF_DOUBLE);
  const auto tiepoint = tiff.list<double>(geotiff::tiepoint_tag, TIFF_DOUBLE);
  const auto matrix = tiff.list<double>(geotiff::transformation_tag, TIFF_DOUBLE);
  if (scale.size() >= 2 && scale[0] != 0 && scale[1] != 0) {
    const double north = tiepoint.size() >= 6 ? tiepoint[4] + tiepoint[1] * scale[1] : 0;
    const double east = tiepoint.size() >= 6 ? tiepoint[3] - tiepoint[0] * scale[0] : 0;
    return PixelSteps{{scale[0], 0}, {0, -scale[1]}, east, north};
  }
  if (matrix.size() == 16) {
    return PixelSteps{{matrix[0], matrix[4]}, {matrix[1], matrix[5]}, matrix[3], matrix[7]};
  }
  return std::nullopt;
}

void place_tiff_grid(const TiffFile& tiff, const PixelSteps& steps, SourceGrid& grid) {
  const int64_t ends = geo_key(tiff, geotiff::raster_type_key) == geotiff::pixel_is_point ? 1 : 0;
  const double latitude = steps.first_north +
                          steps.column[1] * static_cast<double>(grid.width - ends) / 2 +
                          steps.row[1] * static_cast<double>(grid.height - ends) / 2;
  const std::optional<double> model = geo_key(tiff, geotiff::model_type_key);
  const std::optional<double> linear_unit = geo_key(tiff, geotiff::linear_unit_key);
  const bool in_degrees =
      model ? model == geotiff::geographic_model
            : !linear_unit && (steps.first_east != 0 || steps.first_north != 0) &&
                  guess_degrees(grid, steps.column[0], steps.first_east, latitude);
  if (model && !in_degrees && !linear_unit) {
    grid.warnings.push_back(format_message(
        "leaves the unit of its cells to its projection's code, and they were read as metres. If "
        "they are feet, give their size with @spacing."));
  }

  std::array<double, 2> unit;  // Metres in one unit east, and in one unit north.
  unit.fill(metres_per_unit(linear_unit));
  if (in_degrees) {
    unit = degrees_to_metres({1, 1}, latitude);
    // Another body than the Earth is taken to have the Earth's shape, at its own size.
    const double size = geo_key(tiff, geotiff::semi_major_axis_key).value_or(earth_equator_radius) /
                        earth_equator_radius;
    unit = {unit[0] * size, unit[1] * size};
  }
  const auto length = [&](const std::array<double, 2>& step) {
    const double east = step[0] * unit[0];
    const double north = step[1] * unit[1];
    return std::sqrt(east * east + north * north);
  };
  grid.spacing = {length(steps.column), length(steps.row)};
  grid.east_first = steps.column[0] < 0;
  // The determinant tells a mirrored grid from one that is only turned.
  const bool mirrored = steps.column[0] * steps.row[1] - steps.column[1] * steps.row[0] > 0;
  grid.south_first = mirrored != grid.east_first;
  if (steps.column[1] != 0 || steps.row[0] != 0) {
    grid.warnings.emplace_back("is turned against north. Its rows were laid from west to east.");
  }
}

}  // namespace

TiffHeights read_geotiff_tags(const TiffFile& tiff, SourceGrid& grid) {
  if (const std::optional<PixelSteps> steps = find_pixel_steps(tiff)) {
    place_tiff_grid(tiff, *steps, grid);
  } else {
    const auto corner = tiff.number<uint16_t>(TIFFTAG_ORIENTATION);
    grid.south_first = corner == ORIENTATION_BOTLEFT || corner == ORIENTATION_BOTRIGHT;
    grid.east_first = corner == ORIENTATION_TOPRIGHT || corner == ORIENTATION_BOTRIGHT;
  }

  const std::string metadata = tiff.text(geotiff::gdal_metadata_tag);
  const std::string unit_name = lower_case(gdal_item(metadata, "unittype"));
  std::optional<double> unit = geo_key(tiff, geotiff::vertical_unit_key);
  if (unit_name == "ft" || unit_name == "foot" || unit_name == "feet") unit = geotiff::foot;
  if (unit_name == "us survey foot") unit = geotiff::survey_foot;
  if (!unit && unit_name.empty() && metres_per_unit(geo_key(tiff, geotiff::linear_unit_key)) != 1) {
    grid.warnings.emplace_back(heights_may_be_feet);
  }
  return {.scale = parse_number(gdal_item(metadata, "scale")).value_or(1) * metres_per_unit(unit),
          .offset = parse_number(gdal_item(metadata, "offset")).value_or(0) * metres_per_unit(unit),
          .nodata = parse_number(trim(tiff.text(geotiff::gdal_nodata_tag)))};
}

}  // namespace craton
