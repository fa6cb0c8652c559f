#include "host/jobs/export/raster_export.h"

#include <algorithm>

#include "host/base/error.h"
#include "host/base/words.h"
#include "host/compile/height_range.h"
#include "host/jobs/raster/engines.h"
#include "host/terrain/maps.h"

namespace craton {
namespace {

std::vector<std::string> names_in_map(const CompiledTerrain& terrain, const RasterSpec& spec) {
  std::vector<std::string> names;
  for (int i = spec.first_material;
       spec.map == Map::splat &&
       i < std::min(spec.first_material + spec.material_count, terrain.program.material_count);
       ++i)
    names.push_back(terrain.materials[i]);
  if (spec.map == Map::biome) {
    for (const Biome& biome : terrain.recipe.biomes) names.push_back(biome.name);
  }
  return names;
}

void describe_value_codes(const RasterSpec& spec, Sidecar& sidecar) {
  const NumberChannel& number = number_channel(spec.map);
  // The sidecar of an erosion map keeps the keys that it was released with.
  if (number.buffer == nullptr || spec.map == Map::erosion ||
      spec.sample_type() == SampleType::float32) {
    return;
  }
  // 655.35, not the nearest float's 655.3499755859375.
  const auto as_written = [](float end) {
    return parse_number(fmt::format("{}", end)).value_or(end);
  };
  sidecar.value_range = {as_written(number.low), as_written(number.high)};
  sidecar.is_logarithmic = number.coding == NumberCoding::logarithmic;
}

void warn_about_codes(const CompiledTerrain& terrain, const ExportOptions& options,
                      ExportReport& report) {
  // A heightmap has a height range too, so say that the output's is meant.
  const std::string option = terrain.heightmap_samples.empty()
                                 ? format_message("@height_range")
                                 : format_message("@output.height_range");
  const auto [low, high] = *report.height_range;
  if (report.clipped_samples > 0) {
    add_warning(
        report,
        fmt::format(
            "{} samples were clipped: the heights run from {:.6g} to {:.6g} m, and the file spans "
            "{:.6g} to {:.6g} m. {}",
            report.clipped_samples, report.heights.min, report.heights.max, low, high,
            options.encoding == HeightEncoding::gray
                ? fmt::format("Give {} {},{}.", option, std::floor(report.heights.min),
                              std::ceil(report.heights.max))
                : format_message("Write @encoding gray.")));
  }
  // A step shows under low light once it tilts a cell by about a degree, or is a fair share of the
  // whole relief.
  constexpr double visible_slope = 0.02;
  constexpr double fewest_smooth_steps = 256;
  const double step = *report.height_step;
  const double relief = report.heights.max - report.heights.min;
  const double spacing = std::min(report.spacing[0], report.spacing[1]);
  if (relief > 0 && (step > visible_slope * spacing || step * fewest_smooth_steps > relief)) {
    std::vector<std::string_view> floats = endings_with(&FileFormat::has_float_heights);
    std::ranges::reverse(floats);
    add_warning(report,
                fmt::format("Height steps of {:.3g} m will show as terraces, with samples {:.3g} m "
                            "apart and {:.4g} m "
                            "of relief. {}rite floats to {}.",
                            step, spacing, relief,
                            options.height_range ? fmt::format("Narrow {}, or w", option) : "W",
                            list_words(floats)));
  }
}

void warn_about_map(const CompiledTerrain& terrain, const ExportOptions& options,
                    ExportReport& report) {
  if (options.map == Map::splat && terrain.materials.empty()) {
    add_warning(report, "No colour rule names a material, so the splat map is even.");
  }
  if (options.map == Map::biome && terrain.recipe.biomes.empty()) {
    add_warning(report, "The recipe has no biomes, so the biome map is all 0.");
  }
  if ((options.map == Map::flow || options.map == Map::sediment) && !terrain.drainage) {
    add_warning(report, fmt::format("The recipe has no drainage, so the {} map is all 0. Set "
                                    "drainage.enabled to true.",
                                    map_names.at(static_cast<size_t>(options.map))));
  }
  if ((options.map == Map::temperature || options.map == Map::rain) &&
      !terrain.program.climate.applies) {
    add_warning(report,
                "The recipe has no climate, so the map is even. Set climate.enabled to true.");
  }
  const auto [across, down] = report.spacing;
  if (options.engine == Engine::godot && std::abs(down / across - 1) > 1e-3) {
    add_warning(
        report,
        format_message(
            "Terrain3D's cells are square, and these are {:.4g} x {:.4g} m, so the terrain will be "
            "stretched. Give @resolution WxH in the region's proportions.",
            across, down));
  }
}

}  // namespace

RasterSpec plan_raster(Job& job, const ExportOptions& options, const FileFormat& format,
                       const ExportGrid& grid) {
  RasterSpec spec{.format = &format, .map = options.map};
  if (options.engine) adapt_to_engine(*options.engine, spec);
  if (options.encoding != HeightEncoding::gray) {
    spec.code = rgb_code(options.encoding);
  } else if (options.height_range) {
    spec.code = gray_code(*options.height_range);
  } else if (spec.quantises_heights()) {
    job.timed("range",
              [&] { spec.code = gray_code(estimate_height_range(*job.terrain(), grid.extent)); });
  }
  return spec;
}

std::vector<RasterPart> plan_raster_parts(const CompiledTerrain& terrain,
                                          const ExportOptions& options, const Windows& windows,
                                          const RasterSpec& spec) {
  const auto named = [&](const std::string& suffix) {
    std::filesystem::path path = options.output;
    return path.replace_filename(path.stem().string() + '_' + suffix + path.extension().string());
  };
  std::vector<RasterPart> parts;
  if (windows.is_whole_cube()) {
    for (int face = 0; face < cube_face_count; ++face) {
      parts.push_back({named(cube_face_names[face]),
                       {{windows.rects[face]}, windows.width, windows.height},
                       spec});
    }
  } else if (options.engine == Engine::unreal && spec.map == Map::splat) {
    // Numbered, since a material's name must not steer where a file is written.
    for (size_t layer = 0; layer < std::max<size_t>(terrain.materials.size(), 1); ++layer) {
      parts.push_back({named(fmt::format("layer{}", layer)), windows, spec});
      parts.back().spec.first_material = static_cast<int>(layer);
      parts.back().spec.material_count = 1;
    }
    return parts;
  } else {
    parts.push_back({options.output, windows, spec});
  }

  // Each further four materials get files of their own.
  const size_t faces = parts.size();
  for (int map = 1; spec.map == Map::splat && map < splat_map_count(terrain); ++map) {
    for (size_t face = 0; face < faces; ++face) {
      RasterPart part = parts[face];
      part.path = named(faces == 1 ? std::to_string(map)
                                   : fmt::format("{}_{}", cube_face_names.at(face), map));
      part.spec.first_material = map * splat_materials;
      parts.push_back(std::move(part));
    }
  }
  return parts;
}

Sidecar sidecar_of(const CompiledTerrain& terrain, const ExportOptions& options,
                   const RasterPart& part, const ExportReport& report) {
  const SampleType type = part.spec.sample_type();
  Sidecar sidecar{.map = std::string(map_names.at(static_cast<size_t>(part.spec.map))),
                  .width = report.width,
                  .height = report.height,
                  .channels = part.spec.channels(),
                  .sample_type = type == SampleType::float32  ? "float32"
                                 : type == SampleType::uint16 ? "uint16"
                                                              : "uint8",
                  .spacing = report.spacing,
                  .south_first = part.spec.south_first,
                  .height_range = report.height_range.value_or(report.heights),
                  .encoding = options.encoding,
                  .projection = "plane",
                  .origin = {report.origin[0], report.origin[2]},
                  .detail = report.detail,
                  .height_step = report.height_step,
                  .names = names_in_map(terrain, part.spec),
                  .import_values = report.import_values,
                  .area = terrain.area,
                  .planet_radius = terrain.program.radius};
  describe_value_codes(part.spec, sidecar);
  if (terrain.is_sphere()) sidecar.radius = terrain.recipe.surface.radius;
  const Grid& grid = part.window.rects.front().grid;
  if (grid.mapping == Mapping::equirectangular) {
    sidecar.projection = "equirectangular";
    sidecar.origin = {-180, 90};
  } else if (grid.mapping == Mapping::cube) {
    sidecar.projection = "cube";
    sidecar.origin = {-1, -1};
    sidecar.face = cube_face_names.at(grid.face);
  }
  return sidecar;
}

void report_rasters(const CompiledTerrain& terrain, const ExportOptions& options,
                    const ExportGrid& grid, const RasterSpec& spec, const RasterSummary& summary,
                    ExportReport& report) {
  report.origin = {grid.extent.west, 0, grid.extent.north};
  report.heights = summary.heights;
  report.clipped_samples = summary.clipped;
  if (spec.map == Map::height) report.measured_error = summary.error;
  if (spec.quantises_heights()) {
    report.height_range = options.height_range.value_or(spec.code.range());
    report.height_step = spec.code.step;
    warn_about_codes(terrain, options, report);
  }
  warn_about_map(terrain, options, report);
}

void export_rasters(Job& job, const ExportOptions& options, const FileFormat& format,
                    const ExportGrid& grid, OutputSet& files, ExportReport& report) {
  const CompiledTerrain& terrain = *job.terrain();
  const RasterSpec spec = plan_raster(job, options, format, grid);
  const std::vector<RasterPart> parts = plan_raster_parts(terrain, options, grid.windows, spec);
  const RasterPart& first = parts.front();

  // Every file is opened first, so that a name that cannot be written fails before the work.
  std::vector<OutputFile*> opened;
  opened.reserve(2 * parts.size());
  for (const RasterPart& part : parts) opened.push_back(&files.add(part.path));
  for (const RasterPart& part : parts) opened.push_back(&files.add(sidecar_path(part.path)));
  const uint64_t bytes = raster_layout(terrain, first.window, first.spec).bytes();
  const bool plain = format.is_headerless();
  // Terrain seldom packs to under a quarter. If it packs less well, a full disk fails safely later.
  opened.front()->require_space(parts.size() * (plain ? bytes : bytes / 4));

  job.begin_stage("raster", static_cast<double>(parts.size() * first.window.samples()));
  RasterSummary summary;
  for (size_t i = 0; i < parts.size(); ++i) {
    if (plain) opened[i]->reserve(bytes);
    summary.add(write_raster(job, parts[i].window, parts[i].spec, *opened[i]));
  }

  report_rasters(terrain, options, grid, spec, summary, report);
  if (options.engine) {
    report.import_values =
        import_values(*options.engine, spec, {report.width, report.height}, grid.extent);
  }
  for (size_t i = 0; i < parts.size(); ++i) {
    opened[parts.size() + i]->append(
        text_bytes(sidecar_text(sidecar_of(terrain, options, parts[i], report))));
  }
}

}  // namespace craton
