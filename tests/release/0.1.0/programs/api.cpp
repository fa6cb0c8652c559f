// Uses all that the headers of 0.1.0 declare: each struct's fields by name, by position and by
// type, each enumerator, and each function.
#include <cstdio>
#include <fstream>
#include <type_traits>

#include <craton/craton.h>
#include <craton/cuda.h>

using namespace craton;

static_assert(static_cast<int>(BackendKind::automatic) == 0 &&
              static_cast<int>(BackendKind::cuda) == 1 && static_cast<int>(BackendKind::cpu) == 2);
static_assert(static_cast<int>(InstructionSet::automatic) == 0 &&
              static_cast<int>(InstructionSet::scalar) == 1 &&
              static_cast<int>(InstructionSet::avx2) == 2 &&
              static_cast<int>(InstructionSet::avx512) == 3 &&
              static_cast<int>(InstructionSet::neon) == 4);

void use_fields(const BackendOptions& s) {
  static_assert(std::is_same_v<decltype(s.kind), BackendKind>);
  static_assert(std::is_same_v<decltype(s.instruction_set), InstructionSet>);
  static_assert(std::is_same_v<decltype(s.threads), int>);
  static_assert(std::is_same_v<decltype(s.device), int>);
  [[maybe_unused]] const BackendOptions by_name{.kind = s.kind,
                                                .instruction_set = s.instruction_set,
                                                .threads = s.threads,
                                                .device = s.device};
  [[maybe_unused]] const BackendOptions by_position{s.kind, s.instruction_set, s.threads, s.device};
}

void use_fields(const ChunkVertex& s) {
  static_assert(std::is_same_v<decltype(s.position), std::array<float, 3>>);
  static_assert(std::is_same_v<decltype(s.coarse_position), std::array<float, 3>>);
  static_assert(std::is_same_v<decltype(s.normal), std::array<float, 3>>);
  static_assert(std::is_same_v<decltype(s.color), std::array<uint8_t, 4>>);
  static_assert(std::is_same_v<decltype(s.texel), std::array<uint8_t, 2>>);
  static_assert(std::is_same_v<decltype(s.coarse_texel), std::array<uint8_t, 2>>);
  [[maybe_unused]] const ChunkVertex by_name{.position = s.position,
                                             .coarse_position = s.coarse_position,
                                             .normal = s.normal,
                                             .color = s.color,
                                             .texel = s.texel,
                                             .coarse_texel = s.coarse_texel};
  [[maybe_unused]] const ChunkVertex by_position{s.position, s.coarse_position, s.normal,
                                                 s.color,    s.texel,           s.coarse_texel};
}

void use_fields(const ChunkTextures& s) {
  static_assert(std::is_same_v<decltype(s.normal), ChunkTextures::Texture<uint32_t>>);
  static_assert(std::is_same_v<decltype(s.color), ChunkTextures::Texture<std::array<uint8_t, 4>>>);
  static_assert(
      std::is_same_v<decltype(s.material_weights), ChunkTextures::Texture<std::array<uint8_t, 4>>>);
  static_assert(std::is_same_v<decltype(s.height), ChunkTextures::Texture<float>>);
  [[maybe_unused]] const ChunkTextures by_name{.normal = s.normal,
                                               .color = s.color,
                                               .material_weights = s.material_weights,
                                               .height = s.height};
  [[maybe_unused]] const ChunkTextures by_position{s.normal, s.color, s.material_weights, s.height};
}

void use_fields(const ChunkBuffers& s) {
  static_assert(std::is_same_v<decltype(s.vertices), std::span<ChunkVertex>>);
  static_assert(std::is_same_v<decltype(s.indices), std::span<uint16_t>>);
  static_assert(std::is_same_v<decltype(s.textures), std::span<ChunkTextures>>);
  [[maybe_unused]] const ChunkBuffers by_name{
      .vertices = s.vertices, .indices = s.indices, .textures = s.textures};
  [[maybe_unused]] const ChunkBuffers by_position{s.vertices, s.indices, s.textures};
}

void use_fields(const DetailSettings& s) {
  static_assert(std::is_same_v<decltype(s.pixel_error), float>);
  static_assert(std::is_same_v<decltype(s.texel_pixels), float>);
  static_assert(std::is_same_v<decltype(s.unseen_detail), float>);
  static_assert(std::is_same_v<decltype(s.morph_seconds), float>);
  [[maybe_unused]] const DetailSettings by_name{.pixel_error = s.pixel_error,
                                                .texel_pixels = s.texel_pixels,
                                                .unseen_detail = s.unseen_detail,
                                                .morph_seconds = s.morph_seconds};
  [[maybe_unused]] const DetailSettings by_position{s.pixel_error, s.texel_pixels, s.unseen_detail,
                                                    s.morph_seconds};
  [[maybe_unused]] const bool is_equal = by_name == by_position;
}

void use_fields(const ChunkOptions& s) {
  static_assert(std::is_same_v<decltype(s.tolerance), float>);
  static_assert(std::is_same_v<decltype(s.backend), BackendOptions>);
  [[maybe_unused]] const ChunkOptions by_name{.tolerance = s.tolerance, .backend = s.backend};
  [[maybe_unused]] const ChunkOptions by_position{s.tolerance, s.backend};
}

void use_fields(const ChunkView& s) {
  static_assert(std::is_same_v<decltype(s.position), Point>);
  static_assert(std::is_same_v<decltype(s.forward), Point>);
  static_assert(std::is_same_v<decltype(s.up), Point>);
  static_assert(std::is_same_v<decltype(s.field_of_view), double>);
  static_assert(std::is_same_v<decltype(s.width), int>);
  static_assert(std::is_same_v<decltype(s.height), int>);
  static_assert(std::is_same_v<decltype(s.detail), DetailSettings>);
  [[maybe_unused]] const ChunkView by_name{.position = s.position,
                                           .forward = s.forward,
                                           .up = s.up,
                                           .field_of_view = s.field_of_view,
                                           .width = s.width,
                                           .height = s.height,
                                           .detail = s.detail};
  [[maybe_unused]] const ChunkView by_position{s.position, s.forward, s.up,    s.field_of_view,
                                               s.width,    s.height,  s.detail};
}

void use_fields(const ChunkMesh& s) {
  static_assert(std::is_same_v<decltype(s.slot), uint32_t>);
  static_assert(std::is_same_v<decltype(s.face), int>);
  static_assert(std::is_same_v<decltype(s.level), int>);
  static_assert(std::is_same_v<decltype(s.column), int64_t>);
  static_assert(std::is_same_v<decltype(s.row), int64_t>);
  static_assert(std::is_same_v<decltype(s.origin), Point>);
  static_assert(std::is_same_v<decltype(s.vertex_count), uint32_t>);
  static_assert(std::is_same_v<decltype(s.index_count), uint32_t>);
  static_assert(std::is_same_v<decltype(s.surface_index_count), uint32_t>);
  static_assert(std::is_same_v<decltype(s.measured_error), float>);
  [[maybe_unused]] const ChunkMesh by_name{.slot = s.slot,
                                           .face = s.face,
                                           .level = s.level,
                                           .column = s.column,
                                           .row = s.row,
                                           .origin = s.origin,
                                           .vertex_count = s.vertex_count,
                                           .index_count = s.index_count,
                                           .surface_index_count = s.surface_index_count,
                                           .measured_error = s.measured_error};
  [[maybe_unused]] const ChunkMesh by_position{
      s.slot,          s.face,        s.level,
      s.column,        s.row,         s.origin,
      s.vertex_count,  s.index_count, s.surface_index_count,
      s.measured_error};
}

void use_fields(const SelectedChunk& s) {
  static_assert(std::is_same_v<decltype(s.mesh), ChunkMesh>);
  static_assert(std::is_same_v<decltype(s.blends), std::array<float, 4>>);
  static_assert(std::is_same_v<decltype(s.centre), Point>);
  static_assert(std::is_same_v<decltype(s.radius), double>);
  static_assert(std::is_same_v<decltype(s.visible), bool>);
  [[maybe_unused]] const SelectedChunk by_name{.mesh = s.mesh,
                                               .blends = s.blends,
                                               .centre = s.centre,
                                               .radius = s.radius,
                                               .visible = s.visible};
  [[maybe_unused]] const SelectedChunk by_position{s.mesh, s.blends, s.centre, s.radius, s.visible};
}

void use_fields(const ChunkFrame& s) {
  static_assert(std::is_same_v<decltype(s.arrived), std::vector<ChunkMesh>>);
  static_assert(std::is_same_v<decltype(s.selected), std::vector<SelectedChunk>>);
  static_assert(std::is_same_v<decltype(s.settled), bool>);
  static_assert(std::is_same_v<decltype(s.over_budget), bool>);
  [[maybe_unused]] const ChunkFrame by_name{.arrived = s.arrived,
                                            .selected = s.selected,
                                            .settled = s.settled,
                                            .over_budget = s.over_budget};
  [[maybe_unused]] const ChunkFrame by_position{s.arrived, s.selected, s.settled, s.over_budget};
}

static_assert(static_cast<int>(Map::height) == 0 && static_cast<int>(Map::normal) == 1 &&
              static_cast<int>(Map::slope) == 2 && static_cast<int>(Map::color) == 3 &&
              static_cast<int>(Map::splat) == 4 && static_cast<int>(Map::biome) == 5 &&
              static_cast<int>(Map::erosion) == 6);
static_assert(static_cast<int>(Engine::unity) == 0 && static_cast<int>(Engine::unreal) == 1 &&
              static_cast<int>(Engine::godot) == 2);
static_assert(static_cast<int>(Effort::fast) == 0 && static_cast<int>(Effort::standard) == 1 &&
              static_cast<int>(Effort::best) == 2);

void use_fields(const Resolution& s) {
  static_assert(std::is_same_v<decltype(s.width), int64_t>);
  static_assert(std::is_same_v<decltype(s.height), std::optional<int64_t>>);
  [[maybe_unused]] const Resolution by_name{.width = s.width, .height = s.height};
  [[maybe_unused]] const Resolution by_position{s.width, s.height};
}

void use_fields(const Region& s) {
  static_assert(std::is_same_v<decltype(s.west), double>);
  static_assert(std::is_same_v<decltype(s.north), double>);
  static_assert(std::is_same_v<decltype(s.width), double>);
  static_assert(std::is_same_v<decltype(s.depth), double>);
  [[maybe_unused]] const Region by_name{
      .west = s.west, .north = s.north, .width = s.width, .depth = s.depth};
  [[maybe_unused]] const Region by_position{s.west, s.north, s.width, s.depth};
}

void use_fields(const CompactionOptions& s) {
  static_assert(std::is_same_v<decltype(s.max_error), std::optional<double>>);
  static_assert(std::is_same_v<decltype(s.max_triangles), std::optional<int64_t>>);
  static_assert(std::is_same_v<decltype(s.flat_angle), std::optional<double>>);
  static_assert(std::is_same_v<decltype(s.effort), std::optional<Effort>>);
  static_assert(std::is_same_v<decltype(s.core_spacing), std::optional<int>>);
  [[maybe_unused]] const CompactionOptions by_name{.max_error = s.max_error,
                                                   .max_triangles = s.max_triangles,
                                                   .flat_angle = s.flat_angle,
                                                   .effort = s.effort,
                                                   .core_spacing = s.core_spacing};
  [[maybe_unused]] const CompactionOptions by_position{s.max_error, s.max_triangles, s.flat_angle,
                                                       s.effort, s.core_spacing};
}

void use_fields(const Progress& s) {
  static_assert(std::is_same_v<decltype(s.stage), std::string_view>);
  static_assert(std::is_same_v<decltype(s.fraction), double>);
  [[maybe_unused]] const Progress by_name{.stage = s.stage, .fraction = s.fraction};
  [[maybe_unused]] const Progress by_position{s.stage, s.fraction};
}

void use_fields(const ExportOptions& s) {
  static_assert(std::is_same_v<decltype(s.output), std::filesystem::path>);
  static_assert(std::is_same_v<decltype(s.backend), BackendOptions>);
  static_assert(std::is_same_v<decltype(s.resolution), std::optional<Resolution>>);
  static_assert(std::is_same_v<decltype(s.region), std::optional<Region>>);
  static_assert(std::is_same_v<decltype(s.detail), std::optional<double>>);
  static_assert(std::is_same_v<decltype(s.compaction), CompactionOptions>);
  static_assert(std::is_same_v<decltype(s.textures), bool>);
  static_assert(std::is_same_v<decltype(s.texture_size), std::optional<int64_t>>);
  static_assert(std::is_same_v<decltype(s.solid), bool>);
  static_assert(std::is_same_v<decltype(s.solid_size), std::optional<double>>);
  static_assert(std::is_same_v<decltype(s.solid_base), std::optional<double>>);
  static_assert(std::is_same_v<decltype(s.map), Map>);
  static_assert(std::is_same_v<decltype(s.engine), std::optional<Engine>>);
  static_assert(std::is_same_v<decltype(s.height_range), std::optional<Range>>);
  static_assert(std::is_same_v<decltype(s.encoding), HeightEncoding>);
  static_assert(std::is_same_v<decltype(s.cube_faces), bool>);
  static_assert(std::is_same_v<decltype(s.progress), ProgressCallback>);
  [[maybe_unused]] const ExportOptions by_name{.output = s.output,
                                               .backend = s.backend,
                                               .resolution = s.resolution,
                                               .region = s.region,
                                               .detail = s.detail,
                                               .compaction = s.compaction,
                                               .textures = s.textures,
                                               .texture_size = s.texture_size,
                                               .solid = s.solid,
                                               .solid_size = s.solid_size,
                                               .solid_base = s.solid_base,
                                               .map = s.map,
                                               .engine = s.engine,
                                               .height_range = s.height_range,
                                               .encoding = s.encoding,
                                               .cube_faces = s.cube_faces,
                                               .progress = s.progress};
  [[maybe_unused]] const ExportOptions by_position{
      s.output,   s.backend,      s.resolution, s.region,     s.detail,     s.compaction,
      s.textures, s.texture_size, s.solid,      s.solid_size, s.solid_base, s.map,
      s.engine,   s.height_range, s.encoding,   s.cube_faces, s.progress};
}

void use_fields(const ImportValue& s) {
  static_assert(std::is_same_v<decltype(s.name), std::string>);
  static_assert(std::is_same_v<decltype(s.value), std::string>);
  [[maybe_unused]] const ImportValue by_name{.name = s.name, .value = s.value};
  [[maybe_unused]] const ImportValue by_position{s.name, s.value};
}

void use_fields(const StageTime& s) {
  static_assert(std::is_same_v<decltype(s.stage), std::string>);
  static_assert(std::is_same_v<decltype(s.seconds), double>);
  [[maybe_unused]] const StageTime by_name{.stage = s.stage, .seconds = s.seconds};
  [[maybe_unused]] const StageTime by_position{s.stage, s.seconds};
}

void use_fields(const WrittenFile& s) {
  static_assert(std::is_same_v<decltype(s.path), std::filesystem::path>);
  static_assert(std::is_same_v<decltype(s.bytes), uint64_t>);
  [[maybe_unused]] const WrittenFile by_name{.path = s.path, .bytes = s.bytes};
  [[maybe_unused]] const WrittenFile by_position{s.path, s.bytes};
}

void use_fields(const ExportReport& s) {
  static_assert(std::is_same_v<decltype(s.files), std::vector<WrittenFile>>);
  static_assert(std::is_same_v<decltype(s.width), int64_t>);
  static_assert(std::is_same_v<decltype(s.height), int64_t>);
  static_assert(std::is_same_v<decltype(s.samples), int64_t>);
  static_assert(std::is_same_v<decltype(s.spacing), std::array<double, 2>>);
  static_assert(std::is_same_v<decltype(s.detail), double>);
  static_assert(std::is_same_v<decltype(s.heights), Range>);
  static_assert(std::is_same_v<decltype(s.origin), Point>);
  static_assert(std::is_same_v<decltype(s.vertices), int64_t>);
  static_assert(std::is_same_v<decltype(s.triangles), int64_t>);
  static_assert(std::is_same_v<decltype(s.measured_error), std::optional<double>>);
  static_assert(std::is_same_v<decltype(s.scale), double>);
  static_assert(std::is_same_v<decltype(s.height_range), std::optional<Range>>);
  static_assert(std::is_same_v<decltype(s.height_step), std::optional<double>>);
  static_assert(std::is_same_v<decltype(s.clipped_samples), int64_t>);
  static_assert(std::is_same_v<decltype(s.import_values), std::vector<ImportValue>>);
  static_assert(std::is_same_v<decltype(s.warnings), std::vector<std::string>>);
  static_assert(std::is_same_v<decltype(s.backend), std::string>);
  static_assert(std::is_same_v<decltype(s.stages), std::vector<StageTime>>);
  static_assert(std::is_same_v<decltype(s.seconds), double>);
  [[maybe_unused]] const ExportReport by_name{.files = s.files,
                                              .width = s.width,
                                              .height = s.height,
                                              .samples = s.samples,
                                              .spacing = s.spacing,
                                              .detail = s.detail,
                                              .heights = s.heights,
                                              .origin = s.origin,
                                              .vertices = s.vertices,
                                              .triangles = s.triangles,
                                              .measured_error = s.measured_error,
                                              .scale = s.scale,
                                              .height_range = s.height_range,
                                              .height_step = s.height_step,
                                              .clipped_samples = s.clipped_samples,
                                              .import_values = s.import_values,
                                              .warnings = s.warnings,
                                              .backend = s.backend,
                                              .stages = s.stages,
                                              .seconds = s.seconds};
  [[maybe_unused]] const ExportReport by_position{
      s.files,          s.width,    s.height,       s.samples,     s.spacing,
      s.detail,         s.heights,  s.origin,       s.vertices,    s.triangles,
      s.measured_error, s.scale,    s.height_range, s.height_step, s.clipped_samples,
      s.import_values,  s.warnings, s.backend,      s.stages,      s.seconds};
}

void use_fields(const MeshOptions& s) {
  static_assert(std::is_same_v<decltype(s.resolution), std::optional<Resolution>>);
  static_assert(std::is_same_v<decltype(s.region), std::optional<Region>>);
  static_assert(std::is_same_v<decltype(s.detail), std::optional<double>>);
  static_assert(std::is_same_v<decltype(s.compaction), CompactionOptions>);
  static_assert(std::is_same_v<decltype(s.backend), BackendOptions>);
  static_assert(std::is_same_v<decltype(s.progress), ProgressCallback>);
  [[maybe_unused]] const MeshOptions by_name{.resolution = s.resolution,
                                             .region = s.region,
                                             .detail = s.detail,
                                             .compaction = s.compaction,
                                             .backend = s.backend,
                                             .progress = s.progress};
  [[maybe_unused]] const MeshOptions by_position{s.resolution, s.region,  s.detail,
                                                 s.compaction, s.backend, s.progress};
}

void use_fields(const MeshVertex& s) {
  static_assert(std::is_same_v<decltype(s.position), std::array<float, 3>>);
  static_assert(std::is_same_v<decltype(s.normal), std::array<float, 3>>);
  static_assert(std::is_same_v<decltype(s.tangent), std::array<float, 4>>);
  static_assert(std::is_same_v<decltype(s.uv), std::array<float, 2>>);
  static_assert(std::is_same_v<decltype(s.color), std::array<uint8_t, 4>>);
  [[maybe_unused]] const MeshVertex by_name{.position = s.position,
                                            .normal = s.normal,
                                            .tangent = s.tangent,
                                            .uv = s.uv,
                                            .color = s.color};
  [[maybe_unused]] const MeshVertex by_position{s.position, s.normal, s.tangent, s.uv, s.color};
}

void use_fields(const MeshBuffers& s) {
  static_assert(std::is_same_v<decltype(s.vertices), std::span<MeshVertex>>);
  static_assert(std::is_same_v<decltype(s.indices), std::span<uint32_t>>);
  [[maybe_unused]] const MeshBuffers by_name{.vertices = s.vertices, .indices = s.indices};
  [[maybe_unused]] const MeshBuffers by_position{s.vertices, s.indices};
}

void use_fields(const MeshReport& s) {
  static_assert(std::is_same_v<decltype(s.origin), Point>);
  static_assert(std::is_same_v<decltype(s.heights), Range>);
  static_assert(std::is_same_v<decltype(s.measured_error), double>);
  [[maybe_unused]] const MeshReport by_name{
      .origin = s.origin, .heights = s.heights, .measured_error = s.measured_error};
  [[maybe_unused]] const MeshReport by_position{s.origin, s.heights, s.measured_error};
}

void use_fields(const Mesh& s) {
  static_assert(std::is_same_v<decltype(s.vertices), std::vector<MeshVertex>>);
  static_assert(std::is_same_v<decltype(s.indices), std::vector<uint32_t>>);
  static_assert(std::is_same_v<decltype(s.report), MeshReport>);
  [[maybe_unused]] const Mesh by_name{
      .vertices = s.vertices, .indices = s.indices, .report = s.report};
  [[maybe_unused]] const Mesh by_position{s.vertices, s.indices, s.report};
}

void use_fields(const RasterOptions& s) {
  static_assert(std::is_same_v<decltype(s.map), Map>);
  static_assert(std::is_same_v<decltype(s.resolution), std::optional<Resolution>>);
  static_assert(std::is_same_v<decltype(s.region), std::optional<Region>>);
  static_assert(std::is_same_v<decltype(s.detail), std::optional<double>>);
  static_assert(std::is_same_v<decltype(s.cube_faces), bool>);
  static_assert(std::is_same_v<decltype(s.backend), BackendOptions>);
  static_assert(std::is_same_v<decltype(s.progress), ProgressCallback>);
  [[maybe_unused]] const RasterOptions by_name{.map = s.map,
                                               .resolution = s.resolution,
                                               .region = s.region,
                                               .detail = s.detail,
                                               .cube_faces = s.cube_faces,
                                               .backend = s.backend,
                                               .progress = s.progress};
  [[maybe_unused]] const RasterOptions by_position{s.map,        s.resolution, s.region,  s.detail,
                                                   s.cube_faces, s.backend,    s.progress};
}

void use_fields(const RasterShape& s) {
  static_assert(std::is_same_v<decltype(s.faces), int>);
  static_assert(std::is_same_v<decltype(s.width), int64_t>);
  static_assert(std::is_same_v<decltype(s.height), int64_t>);
  static_assert(std::is_same_v<decltype(s.channels), int>);
  static_assert(std::is_same_v<decltype(s.spacing), std::array<double, 2>>);
  [[maybe_unused]] const RasterShape by_name{.faces = s.faces,
                                             .width = s.width,
                                             .height = s.height,
                                             .channels = s.channels,
                                             .spacing = s.spacing};
  [[maybe_unused]] const RasterShape by_position{s.faces, s.width, s.height, s.channels, s.spacing};
}

static_assert(static_cast<int>(Shape::plane) == 0 && static_cast<int>(Shape::sphere) == 1);
static_assert(static_cast<int>(Noise::perlin) == 0 && static_cast<int>(Noise::simplex) == 1 &&
              static_cast<int>(Noise::value) == 2 && static_cast<int>(Noise::voronoi) == 3 &&
              static_cast<int>(Noise::dunes) == 4 && static_cast<int>(Noise::craters) == 5);
static_assert(static_cast<int>(Fractal::fbm) == 0 && static_cast<int>(Fractal::ridged) == 1 &&
              static_cast<int>(Fractal::billow) == 2);
static_assert(static_cast<int>(VoronoiFeature::f1) == 0 &&
              static_cast<int>(VoronoiFeature::f2) == 1 &&
              static_cast<int>(VoronoiFeature::f2_minus_f1) == 2 &&
              static_cast<int>(VoronoiFeature::cell) == 3);
static_assert(static_cast<int>(BiomePattern::ranges) == 0 &&
              static_cast<int>(BiomePattern::zones) == 1);
static_assert(static_cast<int>(HeightEncoding::gray) == 0 &&
              static_cast<int>(HeightEncoding::terrain_rgb) == 1 &&
              static_cast<int>(HeightEncoding::terrarium) == 2);
static_assert(static_cast<int>(VolumeNoise::perlin) == 0 &&
              static_cast<int>(VolumeNoise::simplex) == 1 &&
              static_cast<int>(VolumeNoise::voronoi) == 2);
static_assert(static_cast<int>(CaveKind::cavern) == 0 && static_cast<int>(CaveKind::tunnel) == 1);
static_assert(static_cast<int>(BuiltInTexture::none) == 0 &&
              static_cast<int>(BuiltInTexture::grass) == 1 &&
              static_cast<int>(BuiltInTexture::rock) == 2 &&
              static_cast<int>(BuiltInTexture::sand) == 3 &&
              static_cast<int>(BuiltInTexture::snow) == 4 &&
              static_cast<int>(BuiltInTexture::dirt) == 5 &&
              static_cast<int>(BuiltInTexture::forest) == 6);

void use_fields(const Range& s) {
  static_assert(std::is_same_v<decltype(s.min), double>);
  static_assert(std::is_same_v<decltype(s.max), double>);
  [[maybe_unused]] const Range by_name{.min = s.min, .max = s.max};
  [[maybe_unused]] const Range by_position{s.min, s.max};
  [[maybe_unused]] const bool is_equal = by_name == by_position;
}

void use_fields(const Surface& s) {
  static_assert(std::is_same_v<decltype(s.shape), Shape>);
  static_assert(std::is_same_v<decltype(s.size), std::optional<double>>);
  static_assert(std::is_same_v<decltype(s.radius), double>);
  static_assert(std::is_same_v<decltype(s.elevation), double>);
  static_assert(std::is_same_v<decltype(s.min_height), std::optional<double>>);
  static_assert(std::is_same_v<decltype(s.sea_level), std::optional<double>>);
  [[maybe_unused]] const Surface by_name{.shape = s.shape,
                                         .size = s.size,
                                         .radius = s.radius,
                                         .elevation = s.elevation,
                                         .min_height = s.min_height,
                                         .sea_level = s.sea_level};
  [[maybe_unused]] const Surface by_position{s.shape,     s.size,       s.radius,
                                             s.elevation, s.min_height, s.sea_level};
  [[maybe_unused]] const bool is_equal = by_name == by_position;
}

void use_fields(const Domain& s) {
  static_assert(std::is_same_v<decltype(s.translate), std::array<double, 3>>);
  static_assert(std::is_same_v<decltype(s.rotate), std::array<double, 3>>);
  static_assert(std::is_same_v<decltype(s.scale), std::array<double, 3>>);
  static_assert(std::is_same_v<decltype(s.dimensions), int>);
  [[maybe_unused]] const Domain by_name{
      .translate = s.translate, .rotate = s.rotate, .scale = s.scale, .dimensions = s.dimensions};
  [[maybe_unused]] const Domain by_position{s.translate, s.rotate, s.scale, s.dimensions};
  [[maybe_unused]] const bool is_equal = by_name == by_position;
}

void use_fields(const Weight& s) {
  static_assert(std::is_same_v<decltype(s.wavelength), double>);
  static_assert(std::is_same_v<decltype(s.octaves), int>);
  static_assert(std::is_same_v<decltype(s.min), double>);
  static_assert(std::is_same_v<decltype(s.max), double>);
  [[maybe_unused]] const Weight by_name{
      .wavelength = s.wavelength, .octaves = s.octaves, .min = s.min, .max = s.max};
  [[maybe_unused]] const Weight by_position{s.wavelength, s.octaves, s.min, s.max};
  [[maybe_unused]] const bool is_equal = by_name == by_position;
}

void use_fields(const Warp& s) {
  static_assert(std::is_same_v<decltype(s.wavelength), double>);
  static_assert(std::is_same_v<decltype(s.octaves), int>);
  static_assert(std::is_same_v<decltype(s.amplitude), double>);
  [[maybe_unused]] const Warp by_name{
      .wavelength = s.wavelength, .octaves = s.octaves, .amplitude = s.amplitude};
  [[maybe_unused]] const Warp by_position{s.wavelength, s.octaves, s.amplitude};
  [[maybe_unused]] const bool is_equal = by_name == by_position;
}

void use_fields(const HeightmapSource& s) {
  static_assert(std::is_same_v<decltype(s.path), std::filesystem::path>);
  static_assert(std::is_same_v<decltype(s.encoding), std::optional<HeightEncoding>>);
  static_assert(std::is_same_v<decltype(s.height_range), std::optional<Range>>);
  static_assert(std::is_same_v<decltype(s.spacing), std::optional<double>>);
  static_assert(std::is_same_v<decltype(s.input_size), std::optional<std::array<int64_t, 2>>>);
  [[maybe_unused]] const HeightmapSource by_name{.path = s.path,
                                                 .encoding = s.encoding,
                                                 .height_range = s.height_range,
                                                 .spacing = s.spacing,
                                                 .input_size = s.input_size};
  [[maybe_unused]] const HeightmapSource by_position{s.path, s.encoding, s.height_range, s.spacing,
                                                     s.input_size};
  [[maybe_unused]] const bool is_equal = by_name == by_position;
}

void use_fields(const Layer& s) {
  static_assert(std::is_same_v<decltype(s.name), std::string>);
  static_assert(std::is_same_v<decltype(s.enabled), bool>);
  static_assert(std::is_same_v<decltype(s.noise), Noise>);
  static_assert(std::is_same_v<decltype(s.heightmap), HeightmapSource>);
  static_assert(std::is_same_v<decltype(s.fractal), Fractal>);
  static_assert(std::is_same_v<decltype(s.feature), VoronoiFeature>);
  static_assert(std::is_same_v<decltype(s.jitter), double>);
  static_assert(std::is_same_v<decltype(s.wind), double>);
  static_assert(std::is_same_v<decltype(s.wavelength), double>);
  static_assert(std::is_same_v<decltype(s.octaves), int>);
  static_assert(std::is_same_v<decltype(s.lacunarity), double>);
  static_assert(std::is_same_v<decltype(s.persistence), double>);
  static_assert(std::is_same_v<decltype(s.damping), double>);
  static_assert(std::is_same_v<decltype(s.amplitude), std::optional<double>>);
  static_assert(std::is_same_v<decltype(s.offset), std::array<double, 3>>);
  static_assert(std::is_same_v<decltype(s.seed), std::optional<int64_t>>);
  static_assert(std::is_same_v<decltype(s.floor), std::optional<double>>);
  static_assert(std::is_same_v<decltype(s.exponent), double>);
  static_assert(std::is_same_v<decltype(s.mask), std::string>);
  static_assert(std::is_same_v<decltype(s.mask_range), Range>);
  static_assert(std::is_same_v<decltype(s.biome), std::string>);
  static_assert(std::is_same_v<decltype(s.weight), std::optional<Weight>>);
  static_assert(std::is_same_v<decltype(s.warp), std::optional<Warp>>);
  [[maybe_unused]] const Layer by_name{.name = s.name,
                                       .enabled = s.enabled,
                                       .noise = s.noise,
                                       .heightmap = s.heightmap,
                                       .fractal = s.fractal,
                                       .feature = s.feature,
                                       .jitter = s.jitter,
                                       .wind = s.wind,
                                       .wavelength = s.wavelength,
                                       .octaves = s.octaves,
                                       .lacunarity = s.lacunarity,
                                       .persistence = s.persistence,
                                       .damping = s.damping,
                                       .amplitude = s.amplitude,
                                       .offset = s.offset,
                                       .seed = s.seed,
                                       .floor = s.floor,
                                       .exponent = s.exponent,
                                       .mask = s.mask,
                                       .mask_range = s.mask_range,
                                       .biome = s.biome,
                                       .weight = s.weight,
                                       .warp = s.warp};
  [[maybe_unused]] const Layer by_position{
      s.name,    s.enabled,    s.noise,      s.heightmap, s.fractal,    s.feature,
      s.jitter,  s.wind,       s.wavelength, s.octaves,   s.lacunarity, s.persistence,
      s.damping, s.amplitude,  s.offset,     s.seed,      s.floor,      s.exponent,
      s.mask,    s.mask_range, s.biome,      s.weight,    s.warp};
  [[maybe_unused]] const bool is_equal = by_name == by_position;
}

void use_fields(const CurvePoint& s) {
  static_assert(std::is_same_v<decltype(s.from), double>);
  static_assert(std::is_same_v<decltype(s.to), double>);
  [[maybe_unused]] const CurvePoint by_name{.from = s.from, .to = s.to};
  [[maybe_unused]] const CurvePoint by_position{s.from, s.to};
  [[maybe_unused]] const bool is_equal = by_name == by_position;
}

void use_fields(const Erosion& s) {
  static_assert(std::is_same_v<decltype(s.wavelength), double>);
  static_assert(std::is_same_v<decltype(s.depth), double>);
  static_assert(std::is_same_v<decltype(s.octaves), int>);
  static_assert(std::is_same_v<decltype(s.persistence), double>);
  static_assert(std::is_same_v<decltype(s.slope), double>);
  static_assert(std::is_same_v<decltype(s.branching), double>);
  static_assert(std::is_same_v<decltype(s.base_level), std::optional<double>>);
  [[maybe_unused]] const Erosion by_name{.wavelength = s.wavelength,
                                         .depth = s.depth,
                                         .octaves = s.octaves,
                                         .persistence = s.persistence,
                                         .slope = s.slope,
                                         .branching = s.branching,
                                         .base_level = s.base_level};
  [[maybe_unused]] const Erosion by_position{s.wavelength, s.depth,     s.octaves,   s.persistence,
                                             s.slope,      s.branching, s.base_level};
  [[maybe_unused]] const bool is_equal = by_name == by_position;
}

void use_fields(const Terraces& s) {
  static_assert(std::is_same_v<decltype(s.step), double>);
  static_assert(std::is_same_v<decltype(s.strength), double>);
  static_assert(std::is_same_v<decltype(s.cliff), double>);
  static_assert(std::is_same_v<decltype(s.variation), double>);
  static_assert(std::is_same_v<decltype(s.dip), double>);
  static_assert(std::is_same_v<decltype(s.dip_wavelength), double>);
  [[maybe_unused]] const Terraces by_name{.step = s.step,
                                          .strength = s.strength,
                                          .cliff = s.cliff,
                                          .variation = s.variation,
                                          .dip = s.dip,
                                          .dip_wavelength = s.dip_wavelength};
  [[maybe_unused]] const Terraces by_position{s.step,      s.strength, s.cliff,
                                              s.variation, s.dip,      s.dip_wavelength};
  [[maybe_unused]] const bool is_equal = by_name == by_position;
}

void use_fields(const BiomeMap& s) {
  static_assert(std::is_same_v<decltype(s.pattern), BiomePattern>);
  static_assert(std::is_same_v<decltype(s.wavelength), double>);
  static_assert(std::is_same_v<decltype(s.octaves), int>);
  static_assert(std::is_same_v<decltype(s.blend), double>);
  static_assert(std::is_same_v<decltype(s.seed), std::optional<int64_t>>);
  static_assert(std::is_same_v<decltype(s.warp), std::optional<Warp>>);
  [[maybe_unused]] const BiomeMap by_name{.pattern = s.pattern,
                                          .wavelength = s.wavelength,
                                          .octaves = s.octaves,
                                          .blend = s.blend,
                                          .seed = s.seed,
                                          .warp = s.warp};
  [[maybe_unused]] const BiomeMap by_position{s.pattern, s.wavelength, s.octaves,
                                              s.blend,   s.seed,       s.warp};
  [[maybe_unused]] const bool is_equal = by_name == by_position;
}

void use_fields(const Biome& s) {
  static_assert(std::is_same_v<decltype(s.name), std::string>);
  static_assert(std::is_same_v<decltype(s.share), double>);
  [[maybe_unused]] const Biome by_name{.name = s.name, .share = s.share};
  [[maybe_unused]] const Biome by_position{s.name, s.share};
  [[maybe_unused]] const bool is_equal = by_name == by_position;
}

void use_fields(const NoiseCondition& s) {
  static_assert(std::is_same_v<decltype(s.wavelength), double>);
  static_assert(std::is_same_v<decltype(s.octaves), int>);
  static_assert(std::is_same_v<decltype(s.range), Range>);
  static_assert(std::is_same_v<decltype(s.seed), std::optional<int64_t>>);
  [[maybe_unused]] const NoiseCondition by_name{
      .wavelength = s.wavelength, .octaves = s.octaves, .range = s.range, .seed = s.seed};
  [[maybe_unused]] const NoiseCondition by_position{s.wavelength, s.octaves, s.range, s.seed};
  [[maybe_unused]] const bool is_equal = by_name == by_position;
}

void use_fields(const Ragged& s) {
  static_assert(std::is_same_v<decltype(s.wavelength), double>);
  static_assert(std::is_same_v<decltype(s.octaves), int>);
  static_assert(std::is_same_v<decltype(s.amount), double>);
  [[maybe_unused]] const Ragged by_name{
      .wavelength = s.wavelength, .octaves = s.octaves, .amount = s.amount};
  [[maybe_unused]] const Ragged by_position{s.wavelength, s.octaves, s.amount};
  [[maybe_unused]] const bool is_equal = by_name == by_position;
}

void use_fields(const ColorRule& s) {
  static_assert(std::is_same_v<decltype(s.color), std::array<uint8_t, 3>>);
  static_assert(std::is_same_v<decltype(s.material), std::string>);
  static_assert(std::is_same_v<decltype(s.height), std::optional<Range>>);
  static_assert(std::is_same_v<decltype(s.relative_height), std::optional<Range>>);
  static_assert(std::is_same_v<decltype(s.slope), std::optional<Range>>);
  static_assert(std::is_same_v<decltype(s.latitude), std::optional<Range>>);
  static_assert(std::is_same_v<decltype(s.erosion), std::optional<Range>>);
  static_assert(std::is_same_v<decltype(s.noise), std::optional<NoiseCondition>>);
  static_assert(std::is_same_v<decltype(s.biome), std::string>);
  static_assert(std::is_same_v<decltype(s.blend), double>);
  static_assert(std::is_same_v<decltype(s.opacity), double>);
  static_assert(std::is_same_v<decltype(s.ragged), std::optional<Ragged>>);
  [[maybe_unused]] const ColorRule by_name{.color = s.color,
                                           .material = s.material,
                                           .height = s.height,
                                           .relative_height = s.relative_height,
                                           .slope = s.slope,
                                           .latitude = s.latitude,
                                           .erosion = s.erosion,
                                           .noise = s.noise,
                                           .biome = s.biome,
                                           .blend = s.blend,
                                           .opacity = s.opacity,
                                           .ragged = s.ragged};
  [[maybe_unused]] const ColorRule by_position{s.color, s.material, s.height,  s.relative_height,
                                               s.slope, s.latitude, s.erosion, s.noise,
                                               s.biome, s.blend,    s.opacity, s.ragged};
  [[maybe_unused]] const bool is_equal = by_name == by_position;
}

void use_fields(const Overhang& s) {
  static_assert(std::is_same_v<decltype(s.noise), VolumeNoise>);
  static_assert(std::is_same_v<decltype(s.wavelength), double>);
  static_assert(std::is_same_v<decltype(s.octaves), int>);
  static_assert(std::is_same_v<decltype(s.amplitude), double>);
  static_assert(std::is_same_v<decltype(s.flatten), double>);
  static_assert(std::is_same_v<decltype(s.seed), std::optional<int64_t>>);
  [[maybe_unused]] const Overhang by_name{.noise = s.noise,
                                          .wavelength = s.wavelength,
                                          .octaves = s.octaves,
                                          .amplitude = s.amplitude,
                                          .flatten = s.flatten,
                                          .seed = s.seed};
  [[maybe_unused]] const Overhang by_position{s.noise,     s.wavelength, s.octaves,
                                              s.amplitude, s.flatten,    s.seed};
  [[maybe_unused]] const bool is_equal = by_name == by_position;
}

void use_fields(const Volume& s) {
  static_assert(std::is_same_v<decltype(s.top_depth), double>);
  static_assert(std::is_same_v<decltype(s.flood_caves), bool>);
  static_assert(std::is_same_v<decltype(s.overhang), std::optional<Overhang>>);
  [[maybe_unused]] const Volume by_name{
      .top_depth = s.top_depth, .flood_caves = s.flood_caves, .overhang = s.overhang};
  [[maybe_unused]] const Volume by_position{s.top_depth, s.flood_caves, s.overhang};
  [[maybe_unused]] const bool is_equal = by_name == by_position;
}

void use_fields(const Stratum& s) {
  static_assert(std::is_same_v<decltype(s.name), std::string>);
  static_assert(std::is_same_v<decltype(s.color), std::array<uint8_t, 3>>);
  static_assert(std::is_same_v<decltype(s.depth), std::optional<double>>);
  static_assert(std::is_same_v<decltype(s.under), std::string>);
  [[maybe_unused]] const Stratum by_name{
      .name = s.name, .color = s.color, .depth = s.depth, .under = s.under};
  [[maybe_unused]] const Stratum by_position{s.name, s.color, s.depth, s.under};
  [[maybe_unused]] const bool is_equal = by_name == by_position;
}

void use_fields(const Cave& s) {
  static_assert(std::is_same_v<decltype(s.name), std::string>);
  static_assert(std::is_same_v<decltype(s.kind), CaveKind>);
  static_assert(std::is_same_v<decltype(s.noise), VolumeNoise>);
  static_assert(std::is_same_v<decltype(s.wavelength), double>);
  static_assert(std::is_same_v<decltype(s.octaves), int>);
  static_assert(std::is_same_v<decltype(s.threshold), double>);
  static_assert(std::is_same_v<decltype(s.width), double>);
  static_assert(std::is_same_v<decltype(s.flatten), double>);
  static_assert(std::is_same_v<decltype(s.depth), Range>);
  static_assert(std::is_same_v<decltype(s.seed), std::optional<int64_t>>);
  [[maybe_unused]] const Cave by_name{.name = s.name,
                                      .kind = s.kind,
                                      .noise = s.noise,
                                      .wavelength = s.wavelength,
                                      .octaves = s.octaves,
                                      .threshold = s.threshold,
                                      .width = s.width,
                                      .flatten = s.flatten,
                                      .depth = s.depth,
                                      .seed = s.seed};
  [[maybe_unused]] const Cave by_position{s.name,      s.kind,  s.noise,   s.wavelength, s.octaves,
                                          s.threshold, s.width, s.flatten, s.depth,      s.seed};
  [[maybe_unused]] const bool is_equal = by_name == by_position;
}

void use_fields(const Ore& s) {
  static_assert(std::is_same_v<decltype(s.name), std::string>);
  static_assert(std::is_same_v<decltype(s.color), std::array<uint8_t, 3>>);
  static_assert(std::is_same_v<decltype(s.noise), VolumeNoise>);
  static_assert(std::is_same_v<decltype(s.wavelength), double>);
  static_assert(std::is_same_v<decltype(s.octaves), int>);
  static_assert(std::is_same_v<decltype(s.rarity), double>);
  static_assert(std::is_same_v<decltype(s.depth), Range>);
  static_assert(std::is_same_v<decltype(s.seed), std::optional<int64_t>>);
  [[maybe_unused]] const Ore by_name{.name = s.name,
                                     .color = s.color,
                                     .noise = s.noise,
                                     .wavelength = s.wavelength,
                                     .octaves = s.octaves,
                                     .rarity = s.rarity,
                                     .depth = s.depth,
                                     .seed = s.seed};
  [[maybe_unused]] const Ore by_position{s.name,    s.color,  s.noise, s.wavelength,
                                         s.octaves, s.rarity, s.depth, s.seed};
  [[maybe_unused]] const bool is_equal = by_name == by_position;
}

void use_fields(const OpeningView& s) {
  static_assert(std::is_same_v<decltype(s.latitude), std::optional<double>>);
  static_assert(std::is_same_v<decltype(s.longitude), std::optional<double>>);
  static_assert(std::is_same_v<decltype(s.x), std::optional<double>>);
  static_assert(std::is_same_v<decltype(s.z), std::optional<double>>);
  static_assert(std::is_same_v<decltype(s.altitude), std::optional<double>>);
  static_assert(std::is_same_v<decltype(s.heading), std::optional<double>>);
  static_assert(std::is_same_v<decltype(s.pitch), std::optional<double>>);
  static_assert(std::is_same_v<decltype(s.field_of_view), double>);
  static_assert(std::is_same_v<decltype(s.sun_azimuth), std::optional<double>>);
  static_assert(std::is_same_v<decltype(s.sun_elevation), std::optional<double>>);
  static_assert(std::is_same_v<decltype(s.exposure), double>);
  [[maybe_unused]] const OpeningView by_name{.latitude = s.latitude,
                                             .longitude = s.longitude,
                                             .x = s.x,
                                             .z = s.z,
                                             .altitude = s.altitude,
                                             .heading = s.heading,
                                             .pitch = s.pitch,
                                             .field_of_view = s.field_of_view,
                                             .sun_azimuth = s.sun_azimuth,
                                             .sun_elevation = s.sun_elevation,
                                             .exposure = s.exposure};
  [[maybe_unused]] const OpeningView by_position{
      s.latitude,    s.longitude,     s.x,       s.z,
      s.altitude,    s.heading,       s.pitch,   s.field_of_view,
      s.sun_azimuth, s.sun_elevation, s.exposure};
  [[maybe_unused]] const bool is_equal = by_name == by_position;
}

void use_fields(const Atmosphere& s) {
  static_assert(std::is_same_v<decltype(s.enabled), bool>);
  static_assert(std::is_same_v<decltype(s.density), double>);
  static_assert(std::is_same_v<decltype(s.scattering), std::array<double, 3>>);
  static_assert(std::is_same_v<decltype(s.haze), double>);
  static_assert(std::is_same_v<decltype(s.haze_color), std::array<uint8_t, 3>>);
  static_assert(std::is_same_v<decltype(s.ozone), double>);
  static_assert(std::is_same_v<decltype(s.scale_height), std::optional<double>>);
  [[maybe_unused]] const Atmosphere by_name{.enabled = s.enabled,
                                            .density = s.density,
                                            .scattering = s.scattering,
                                            .haze = s.haze,
                                            .haze_color = s.haze_color,
                                            .ozone = s.ozone,
                                            .scale_height = s.scale_height};
  [[maybe_unused]] const Atmosphere by_position{s.enabled,    s.density, s.scattering,  s.haze,
                                                s.haze_color, s.ozone,   s.scale_height};
  [[maybe_unused]] const bool is_equal = by_name == by_position;
}

void use_fields(const Water& s) {
  static_assert(std::is_same_v<decltype(s.color), std::array<uint8_t, 3>>);
  static_assert(std::is_same_v<decltype(s.clarity), double>);
  static_assert(std::is_same_v<decltype(s.waves), double>);
  [[maybe_unused]] const Water by_name{.color = s.color, .clarity = s.clarity, .waves = s.waves};
  [[maybe_unused]] const Water by_position{s.color, s.clarity, s.waves};
  [[maybe_unused]] const bool is_equal = by_name == by_position;
}

void use_fields(const Material& s) {
  static_assert(std::is_same_v<decltype(s.name), std::string>);
  static_assert(std::is_same_v<decltype(s.texture), std::optional<BuiltInTexture>>);
  static_assert(std::is_same_v<decltype(s.image), std::filesystem::path>);
  static_assert(std::is_same_v<decltype(s.normal_image), std::filesystem::path>);
  static_assert(std::is_same_v<decltype(s.tint), bool>);
  static_assert(std::is_same_v<decltype(s.size), double>);
  static_assert(std::is_same_v<decltype(s.contrast), double>);
  static_assert(std::is_same_v<decltype(s.bump), double>);
  [[maybe_unused]] const Material by_name{.name = s.name,
                                          .texture = s.texture,
                                          .image = s.image,
                                          .normal_image = s.normal_image,
                                          .tint = s.tint,
                                          .size = s.size,
                                          .contrast = s.contrast,
                                          .bump = s.bump};
  [[maybe_unused]] const Material by_position{s.name, s.texture, s.image,    s.normal_image,
                                              s.tint, s.size,    s.contrast, s.bump};
  [[maybe_unused]] const bool is_equal = by_name == by_position;
}

void use_fields(const Recipe& s) {
  static_assert(std::is_same_v<decltype(s.format), int>);
  static_assert(std::is_same_v<decltype(s.seed), int64_t>);
  static_assert(std::is_same_v<decltype(s.surface), Surface>);
  static_assert(std::is_same_v<decltype(s.domain), Domain>);
  static_assert(std::is_same_v<decltype(s.biome_map), BiomeMap>);
  static_assert(std::is_same_v<decltype(s.biomes), std::vector<Biome>>);
  static_assert(std::is_same_v<decltype(s.layers), std::vector<Layer>>);
  static_assert(std::is_same_v<decltype(s.curve), std::vector<CurvePoint>>);
  static_assert(std::is_same_v<decltype(s.erosion), std::optional<Erosion>>);
  static_assert(std::is_same_v<decltype(s.terraces), std::optional<Terraces>>);
  static_assert(std::is_same_v<decltype(s.colors), std::vector<ColorRule>>);
  static_assert(std::is_same_v<decltype(s.volume), Volume>);
  static_assert(std::is_same_v<decltype(s.strata), std::vector<Stratum>>);
  static_assert(std::is_same_v<decltype(s.caves), std::vector<Cave>>);
  static_assert(std::is_same_v<decltype(s.ores), std::vector<Ore>>);
  static_assert(std::is_same_v<decltype(s.materials), std::vector<Material>>);
  static_assert(std::is_same_v<decltype(s.atmosphere), Atmosphere>);
  static_assert(std::is_same_v<decltype(s.water), Water>);
  static_assert(std::is_same_v<decltype(s.view), OpeningView>);
  static_assert(std::is_same_v<decltype(s.folder), std::filesystem::path>);
  [[maybe_unused]] const Recipe by_name{.format = s.format,
                                        .seed = s.seed,
                                        .surface = s.surface,
                                        .domain = s.domain,
                                        .biome_map = s.biome_map,
                                        .biomes = s.biomes,
                                        .layers = s.layers,
                                        .curve = s.curve,
                                        .erosion = s.erosion,
                                        .terraces = s.terraces,
                                        .colors = s.colors,
                                        .volume = s.volume,
                                        .strata = s.strata,
                                        .caves = s.caves,
                                        .ores = s.ores,
                                        .materials = s.materials,
                                        .atmosphere = s.atmosphere,
                                        .water = s.water,
                                        .view = s.view,
                                        .folder = s.folder};
  [[maybe_unused]] const Recipe by_position{
      s.format, s.seed,      s.surface,    s.domain, s.biome_map, s.biomes, s.layers,
      s.curve,  s.erosion,   s.terraces,   s.colors, s.volume,    s.strata, s.caves,
      s.ores,   s.materials, s.atmosphere, s.water,  s.view,      s.folder};
  [[maybe_unused]] const bool is_equal = by_name == by_position;
}

void use_fields(const Preset& s) {
  static_assert(std::is_same_v<decltype(s.name), std::string_view>);
  static_assert(std::is_same_v<decltype(s.summary), std::string_view>);
  static_assert(std::is_same_v<decltype(s.text), std::string_view>);
  [[maybe_unused]] const Preset by_name{.name = s.name, .summary = s.summary, .text = s.text};
  [[maybe_unused]] const Preset by_position{s.name, s.summary, s.text};
}

void use_fields(const Sample& s) {
  static_assert(std::is_same_v<decltype(s.height), float>);
  static_assert(std::is_same_v<decltype(s.normal), std::array<float, 3>>);
  static_assert(std::is_same_v<decltype(s.slope), float>);
  static_assert(std::is_same_v<decltype(s.color), std::array<uint8_t, 3>>);
  static_assert(std::is_same_v<decltype(s.material_weights), std::array<uint8_t, 4>>);
  static_assert(std::is_same_v<decltype(s.biome), uint32_t>);
  static_assert(std::is_same_v<decltype(s.erosion), float>);
  [[maybe_unused]] const Sample by_name{.height = s.height,
                                        .normal = s.normal,
                                        .slope = s.slope,
                                        .color = s.color,
                                        .material_weights = s.material_weights,
                                        .biome = s.biome,
                                        .erosion = s.erosion};
  [[maybe_unused]] const Sample by_position{s.height,           s.normal, s.slope,  s.color,
                                            s.material_weights, s.biome,  s.erosion};
}

static_assert(static_cast<int>(TileFormat::png) == 0 && static_cast<int>(TileFormat::r16) == 1 &&
              static_cast<int>(TileFormat::raw) == 2 && static_cast<int>(TileFormat::f32) == 3 &&
              static_cast<int>(TileFormat::tif) == 4 && static_cast<int>(TileFormat::exr) == 5 &&
              static_cast<int>(TileFormat::glb) == 6 && static_cast<int>(TileFormat::pyramid) == 7);
static_assert(static_cast<int>(TileEdges::shared) == 0 && static_cast<int>(TileEdges::butted) == 1);

void use_fields(const Shard& s) {
  static_assert(std::is_same_v<decltype(s.index), int64_t>);
  static_assert(std::is_same_v<decltype(s.count), int64_t>);
  [[maybe_unused]] const Shard by_name{.index = s.index, .count = s.count};
  [[maybe_unused]] const Shard by_position{s.index, s.count};
}

void use_fields(const Area& s) {
  static_assert(std::is_same_v<decltype(s.centre), std::array<double, 2>>);
  static_assert(std::is_same_v<decltype(s.radius), double>);
  [[maybe_unused]] const Area by_name{.centre = s.centre, .radius = s.radius};
  [[maybe_unused]] const Area by_position{s.centre, s.radius};
}

void use_fields(const TilesSize& s) {
  static_assert(std::is_same_v<decltype(s.tiles), int64_t>);
  static_assert(std::is_same_v<decltype(s.share), int64_t>);
  static_assert(std::is_same_v<decltype(s.missing), int64_t>);
  static_assert(std::is_same_v<decltype(s.width), int64_t>);
  static_assert(std::is_same_v<decltype(s.height), int64_t>);
  static_assert(std::is_same_v<decltype(s.spacing), std::array<double, 2>>);
  static_assert(std::is_same_v<decltype(s.bytes), double>);
  static_assert(std::is_same_v<decltype(s.is_exact), bool>);
  static_assert(std::is_same_v<decltype(s.most_bytes), double>);
  [[maybe_unused]] const TilesSize by_name{.tiles = s.tiles,
                                           .share = s.share,
                                           .missing = s.missing,
                                           .width = s.width,
                                           .height = s.height,
                                           .spacing = s.spacing,
                                           .bytes = s.bytes,
                                           .is_exact = s.is_exact,
                                           .most_bytes = s.most_bytes};
  [[maybe_unused]] const TilesSize by_position{
      s.tiles, s.share, s.missing, s.width, s.height, s.spacing, s.bytes, s.is_exact, s.most_bytes};
}

void use_fields(const TileTotals& s) {
  static_assert(std::is_same_v<decltype(s.tiles), int64_t>);
  static_assert(std::is_same_v<decltype(s.bytes), uint64_t>);
  static_assert(std::is_same_v<decltype(s.triangles), int64_t>);
  static_assert(std::is_same_v<decltype(s.clipped_samples), int64_t>);
  static_assert(std::is_same_v<decltype(s.heights), Range>);
  static_assert(std::is_same_v<decltype(s.measured_error), double>);
  [[maybe_unused]] const TileTotals by_name{.tiles = s.tiles,
                                            .bytes = s.bytes,
                                            .triangles = s.triangles,
                                            .clipped_samples = s.clipped_samples,
                                            .heights = s.heights,
                                            .measured_error = s.measured_error};
  [[maybe_unused]] const TileTotals by_position{s.tiles,           s.bytes,   s.triangles,
                                                s.clipped_samples, s.heights, s.measured_error};
}

void use_fields(const TilesOptions& s) {
  static_assert(std::is_same_v<decltype(s.base), ExportOptions>);
  static_assert(std::is_same_v<decltype(s.format), TileFormat>);
  static_assert(std::is_same_v<decltype(s.grid), std::optional<std::array<int64_t, 2>>>);
  static_assert(std::is_same_v<decltype(s.edges), std::optional<TileEdges>>);
  static_assert(std::is_same_v<decltype(s.depth), std::optional<int>>);
  static_assert(std::is_same_v<decltype(s.area), std::optional<Area>>);
  static_assert(std::is_same_v<decltype(s.texel_error), bool>);
  static_assert(std::is_same_v<decltype(s.shard), std::optional<Shard>>);
  static_assert(std::is_same_v<decltype(s.force), bool>);
  static_assert(std::is_same_v<decltype(s.dry_run), bool>);
  static_assert(std::is_same_v<decltype(s.announce), std::function<void(const TilesSize&)>>);
  static_assert(std::is_same_v<decltype(s.team), TileTeam*>);
  [[maybe_unused]] const TilesOptions by_name{.base = s.base,
                                              .format = s.format,
                                              .grid = s.grid,
                                              .edges = s.edges,
                                              .depth = s.depth,
                                              .area = s.area,
                                              .texel_error = s.texel_error,
                                              .shard = s.shard,
                                              .force = s.force,
                                              .dry_run = s.dry_run,
                                              .announce = s.announce,
                                              .team = s.team};
  [[maybe_unused]] const TilesOptions by_position{s.base,  s.format,  s.grid,        s.edges,
                                                  s.depth, s.area,    s.texel_error, s.shard,
                                                  s.force, s.dry_run, s.announce,    s.team};
}

void use_fields(const TilesReport& s) {
  static_assert(std::is_same_v<decltype(s.size), TilesSize>);
  static_assert(std::is_same_v<decltype(s.made), TileTotals>);
  static_assert(std::is_same_v<decltype(s.index), std::filesystem::path>);
  static_assert(std::is_same_v<decltype(s.height_range), std::optional<Range>>);
  static_assert(std::is_same_v<decltype(s.height_step), std::optional<double>>);
  static_assert(std::is_same_v<decltype(s.import_values), std::vector<ImportValue>>);
  static_assert(std::is_same_v<decltype(s.warnings), std::vector<std::string>>);
  static_assert(std::is_same_v<decltype(s.backend), std::string>);
  static_assert(std::is_same_v<decltype(s.stages), std::vector<StageTime>>);
  static_assert(std::is_same_v<decltype(s.seconds), double>);
  [[maybe_unused]] const TilesReport by_name{.size = s.size,
                                             .made = s.made,
                                             .index = s.index,
                                             .height_range = s.height_range,
                                             .height_step = s.height_step,
                                             .import_values = s.import_values,
                                             .warnings = s.warnings,
                                             .backend = s.backend,
                                             .stages = s.stages,
                                             .seconds = s.seconds};
  [[maybe_unused]] const TilesReport by_position{
      s.size,          s.made,     s.index,   s.height_range, s.height_step,
      s.import_values, s.warnings, s.backend, s.stages,       s.seconds};
}

void use_fields(const Box& s) {
  static_assert(std::is_same_v<decltype(s.corner), Point>);
  static_assert(std::is_same_v<decltype(s.size), std::array<double, 3>>);
  [[maybe_unused]] const Box by_name{.corner = s.corner, .size = s.size};
  [[maybe_unused]] const Box by_position{s.corner, s.size};
  [[maybe_unused]] const bool is_equal = by_name == by_position;
}

void use_fields(const VoxelRange& s) {
  static_assert(std::is_same_v<decltype(s.first), std::array<int64_t, 3>>);
  static_assert(std::is_same_v<decltype(s.size), std::array<int64_t, 3>>);
  [[maybe_unused]] const VoxelRange by_name{.first = s.first, .size = s.size};
  [[maybe_unused]] const VoxelRange by_position{s.first, s.size};
  [[maybe_unused]] const bool is_equal = by_name == by_position;
}

void use_fields(const VoxelMaterial& s) {
  static_assert(std::is_same_v<decltype(s.name), std::string>);
  static_assert(std::is_same_v<decltype(s.color), std::array<uint8_t, 3>>);
  [[maybe_unused]] const VoxelMaterial by_name{.name = s.name, .color = s.color};
  [[maybe_unused]] const VoxelMaterial by_position{s.name, s.color};
}

void use_fields(const VoxelMesh& s) {
  static_assert(std::is_same_v<decltype(s.origin), Point>);
  static_assert(std::is_same_v<decltype(s.vertices), std::vector<MeshVertex>>);
  static_assert(std::is_same_v<decltype(s.materials), std::vector<uint8_t>>);
  static_assert(std::is_same_v<decltype(s.indices), std::vector<uint32_t>>);
  [[maybe_unused]] const VoxelMesh by_name{
      .origin = s.origin, .vertices = s.vertices, .materials = s.materials, .indices = s.indices};
  [[maybe_unused]] const VoxelMesh by_position{s.origin, s.vertices, s.materials, s.indices};
}

void use_fields(const VoxelOptions& s) {
  static_assert(std::is_same_v<decltype(s.output), std::filesystem::path>);
  static_assert(std::is_same_v<decltype(s.backend), BackendOptions>);
  static_assert(std::is_same_v<decltype(s.box), std::optional<Box>>);
  static_assert(std::is_same_v<decltype(s.voxel_size), double>);
  static_assert(std::is_same_v<decltype(s.detail), std::optional<double>>);
  static_assert(std::is_same_v<decltype(s.solid), bool>);
  static_assert(std::is_same_v<decltype(s.progress), ProgressCallback>);
  static_assert(std::is_same_v<decltype(s.at), std::optional<Place>>);
  [[maybe_unused]] const VoxelOptions by_name{.output = s.output,
                                              .backend = s.backend,
                                              .box = s.box,
                                              .voxel_size = s.voxel_size,
                                              .detail = s.detail,
                                              .solid = s.solid,
                                              .progress = s.progress,
                                              .at = s.at};
  [[maybe_unused]] const VoxelOptions by_position{s.output, s.backend, s.box,      s.voxel_size,
                                                  s.detail, s.solid,   s.progress, s.at};
}

void use_fields(const VoxelReport& s) {
  static_assert(std::is_same_v<decltype(s.files), std::vector<WrittenFile>>);
  static_assert(std::is_same_v<decltype(s.range), VoxelRange>);
  static_assert(std::is_same_v<decltype(s.box), Box>);
  static_assert(std::is_same_v<decltype(s.voxel_size), double>);
  static_assert(std::is_same_v<decltype(s.detail), double>);
  static_assert(std::is_same_v<decltype(s.materials), std::vector<VoxelMaterial>>);
  static_assert(std::is_same_v<decltype(s.counts), std::vector<int64_t>>);
  static_assert(std::is_same_v<decltype(s.vertices), int64_t>);
  static_assert(std::is_same_v<decltype(s.triangles), int64_t>);
  static_assert(std::is_same_v<decltype(s.origin), Point>);
  static_assert(std::is_same_v<decltype(s.warnings), std::vector<std::string>>);
  static_assert(std::is_same_v<decltype(s.backend), std::string>);
  static_assert(std::is_same_v<decltype(s.stages), std::vector<StageTime>>);
  static_assert(std::is_same_v<decltype(s.seconds), double>);
  [[maybe_unused]] const VoxelReport by_name{.files = s.files,
                                             .range = s.range,
                                             .box = s.box,
                                             .voxel_size = s.voxel_size,
                                             .detail = s.detail,
                                             .materials = s.materials,
                                             .counts = s.counts,
                                             .vertices = s.vertices,
                                             .triangles = s.triangles,
                                             .origin = s.origin,
                                             .warnings = s.warnings,
                                             .backend = s.backend,
                                             .stages = s.stages,
                                             .seconds = s.seconds};
  [[maybe_unused]] const VoxelReport by_position{
      s.files,    s.range,     s.box,    s.voxel_size, s.detail,  s.materials, s.counts,
      s.vertices, s.triangles, s.origin, s.warnings,   s.backend, s.stages,    s.seconds};
}

static_assert(CRATON_VERSION_MAJOR + CRATON_VERSION_MINOR + CRATON_VERSION_PATCH > 0 &&
              sizeof(CRATON_VERSION) > 1);
static_assert(std::is_base_of_v<std::runtime_error, Error>);

/// A team of one.
class Alone : public TileTeam {
 public:
  bool leads() const override { return true; }
  void begin(int64_t, NextTile missing) override { missing_ = missing; }
  std::optional<int64_t> next() override { return missing_(); }
  void end(TileTotals& totals) override { totals.add({}); }

 private:
  NextTile missing_;
};

/// FNV-1a over the values' bytes.
template <class Value>
void print_hash(const char* name, const std::vector<Value>& values) {
  unsigned long long hash = 0xcbf29ce484222325;
  for (const std::byte byte : std::as_bytes(std::span(values)))
    hash = (hash ^ static_cast<unsigned>(byte)) * 0x100000001b3;
  std::printf("%s %zu %016llx\n", name, values.size(), hash);
}

void print_mesh(const char* name, const std::vector<MeshVertex>& vertices,
                const std::vector<uint32_t>& indices) {
  std::vector<float> values;
  for (const MeshVertex& vertex : vertices) {
    values.insert(values.end(), vertex.position.begin(), vertex.position.end());
    values.insert(values.end(), vertex.normal.begin(), vertex.normal.end());
    values.insert(values.end(), vertex.tangent.begin(), vertex.tangent.end());
    values.insert(values.end(), vertex.uv.begin(), vertex.uv.end());
    values.insert(values.end(), vertex.color.begin(), vertex.color.end());
  }
  values.insert(values.end(), indices.begin(), indices.end());
  print_hash(name, values);
}

int main() {
  Recipe recipe = parse_recipe(find_preset("caves").text, "caves");
  set_recipe_key(recipe, "seed", "4");
  validate(recipe);
  std::ofstream("saved.toml") << write_recipe(recipe);
  std::printf("recipe %d %d %d\n", parse_recipe(write_recipe(recipe)) == recipe,
              load_recipe("saved.toml").seed == 4, presets().size() >= 8);
  try {
    load_source("missing.r16", {.spacing = 2});
  } catch (const Error& error) {
    std::printf("error %d\n", error.kind() == Error::Kind::input);
  }

  const BackendOptions cpu = resolve({.kind = BackendKind::cpu, .threads = 1});
  const Terrain terrain(recipe);
  std::printf("terrain %.3s %d %zu %zu\n", describe_backend(cpu).c_str(),
              terrain.recipe() == recipe, terrain.materials().size(), terrain.warnings().size());
  const Point place = direction_at(46.5, 8);
  const Sample ground = Terrain(load_source("earth")).sample({&place, 1}, 30, cpu).front();
  print_hash("sample", std::vector{ground.height, ground.normal[0], ground.normal[1],
                                   ground.normal[2], ground.slope, ground.erosion});

  const RasterOptions raster{.map = Map::normal, .resolution = Resolution{17, 9}};
  std::vector<float> pixels(raster_shape(terrain, raster).size());
  const Range heights = make_raster(terrain, raster, pixels);
  print_hash("raster", pixels);
  print_hash("heights", std::vector{heights.min, heights.max});

  Mesh mesh = make_mesh(terrain, {.resolution = Resolution{9}});
  print_mesh("mesh", mesh.vertices, mesh.indices);
  make_mesh(terrain, {.resolution = Resolution{5}}, [&](size_t vertices, size_t indices) {
    mesh.vertices.resize(vertices);
    mesh.indices.resize(indices);
    return MeshBuffers{mesh.vertices, mesh.indices};
  });
  print_mesh("mesh", mesh.vertices, mesh.indices);

  const VoxelWorld world(terrain, 4, 2);
  const Box box{{-64, -96, -64}, {128, 192, 128}};
  const VoxelRange range = world.range_of(box);
  std::vector<uint8_t> voxels(range.count());
  const ProgressCallback carry_on = [](const Progress&) { return true; };
  world.fill(range, voxels, cpu, carry_on);
  print_hash("voxels", voxels);
  const VoxelMesh smooth = world.mesh(VoxelRange::chunk(0, -1, 0), Point{}, cpu, carry_on);
  print_mesh("smooth", smooth.vertices, smooth.indices);
  std::printf("world %g %s %d\n", VoxelWorld(terrain, 2).voxel_size(),
              world.materials()[1].name.c_str(),
              world.default_range() == world.default_range(Place{0, 0}));

  Alone team;
  const ExportReport file =
      export_terrain(terrain, {.output = "map.r16", .resolution = Resolution{9}});
  const VoxelReport block =
      export_voxels(terrain, {.output = "block.npy", .box = box, .voxel_size = 16});
  const TilesReport tiles = make_tiles(
      terrain, {.base = {.output = "tiles", .resolution = Resolution{5}}, .team = &team});
  std::printf("files %d %d %zu %zu %d\n", is_mesh_path("a.GLB"), is_raster_path("a.glb"),
              file.files.size(), block.files.size(), static_cast<int>(tiles.made.tiles));

  std::vector<ChunkVertex> vertices(fewest_slots * vertices_per_slot);
  std::vector<uint16_t> indices(fewest_slots * indices_per_slot);
  const std::unique_ptr<ChunkStreamer> streamer =
      make_chunk_streamer(Terrain(Recipe{}), {vertices, indices}, {.backend = cpu});
  const ChunkView view{.position = {0, 5000, 0}, .width = 64, .height = 64};
  streamer->update(view, 0.1);
  std::printf("chunks %zu %d\n", chunk_resolution, streamer->finish(view).settled);
  try {
    make_cuda_chunk_streamer(terrain, {vertices, indices}, nullptr, {.backend = cpu});
  } catch (const Error&) {
    std::printf("no CUDA streamer on the CPU\n");
  }
}
