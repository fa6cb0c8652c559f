// craton-view: its flags, and the choice between a window and a screenshot.

#include "host/base/error.h"
#include "host/cli/shell/console.h"
#include "host/cli/shell/terrain_flags.h"
#include "host/cli/shell/values.h"
#include "viewer/app/interactive.h"
#include "viewer/gl/context.h"
#include "viewer/gl/debug_log.h"
#include "viewer/panel/tabs.h"
#include "viewer/scene/scene.h"

namespace craton::viewer {
namespace {

struct ViewArguments {
  cli::SourceArguments source{.source = "world"};
  BackendOptions backend;
  cli::Console console;
  std::optional<std::filesystem::path> screenshot;
  glm::ivec2 size{1280, 720};
  std::vector<double> camera;
  std::vector<double> sun;
  std::optional<double> time;
  std::optional<Quality> quality;
  TerrainSettings terrain;
  std::optional<VoxelRequest> volume;
  ClipPlane cut;
};

std::filesystem::path to_png_path(std::string_view text) {
  if (!lower_case(text).ends_with(".png")) fail_input("{} should end in .png", in_quotes(text));
  return text;
}

glm::ivec2 to_picture_size(std::string_view text) {
  constexpr int64_t largest = 8192;
  const auto [width, height] = cli::to_size(text, 1);
  if (std::max(width, height) > largest) fail_input("a side can have at most {} pixels", largest);
  return {width, height};
}

void check_tilt(const char* name, double degrees) {
  if (std::abs(degrees) > 90) fail_input("the {} must be from -90 to 90, not {}", name, degrees);
}

std::vector<double> to_camera(std::string_view text) {
  std::vector<double> numbers = cli::to_numbers(text, "LAT,LON,ALT[,HEADING,PITCH]");
  if (!(numbers[2] > 0 && numbers[2] <= 1e10)) {
    fail_input("ALT is metres above the ground: it must be above 0 and at most 1e10");
  }
  if (numbers.size() > 4) check_tilt("pitch", numbers[4]);
  return numbers;
}

std::vector<double> to_sun(std::string_view text) {
  std::vector<double> numbers = cli::to_numbers(text, "AZIMUTH,ELEVATION");
  check_tilt("elevation", numbers[1]);
  return numbers;
}

double to_time(std::string_view text) {
  const double seconds = cli::to_non_negative(text);
  if (seconds > 1e9) fail_input("the time can be at most 1e9 seconds");
  return seconds;
}

cli::FlagGroup picture_flags(ViewArguments& arguments) {
  using cli::one_of;
  using cli::value_flag;
  TerrainSettings& terrain = arguments.terrain;
  const auto to_bytes = [](std::string_view text) {
    return cli::to_integer(text, 1, 1 << 20) << 20U;
  };
  return {
      "Picture",
      {value_flag("--screenshot", "FILE.png", "Draw one picture, with no display, and quit.",
                  arguments.screenshot, to_png_path),
       value_flag("--size", "WxH", "Pixels of the picture or the window. Default: 1280x720.",
                  arguments.size, to_picture_size),
       value_flag("--camera", "LAT,LON,ALT[,HEADING,PITCH]",
                  "On a plane X,Z,ALT. ALT is metres above the ground; pitch -90 looks down.",
                  arguments.camera, to_camera),
       value_flag("--sun", "AZIMUTH,ELEVATION", "Degrees, as seen from the camera.", arguments.sun,
                  to_sun),
       value_flag("--time", "SECONDS",
                  "Hold the waves and the clouds at this moment. Default: 0 for a screenshot.",
                  arguments.time, to_time),
       value_flag("--mode", "MODE", "shaded, wireframe, normals, lod or coverage.", terrain.mode,
                  one_of<DrawMode>({mode_names.begin(), mode_names.end()})),
       value_flag("--quality", "LEVEL", "low, medium or high. Default: high for a screenshot.",
                  arguments.quality, one_of<Quality>({quality_names.begin(), quality_names.end()})),
       value_flag("--depth", "KIND", "reversed or logarithmic. Default: reversed.", terrain.depth,
                  one_of<DepthMode>({depth_names.begin(), depth_names.end()})),
       value_flag("--memory", "MIB", "GPU memory for chunks. Default: 768.", terrain.memory_bytes,
                  to_bytes),
       {"--no-skirts", "", "Show what edge snapping achieves alone.",
        [&terrain](std::string_view) { terrain.skirts = false; }},
       cli::switch_flag("-q,--quiet", "Print nothing but errors.", arguments.console.quiet)}};
}

ClipPlane to_cut(std::string_view text) {
  const size_t comma = text.find(',');
  if (comma == std::string_view::npos) fail_input("write AXIS,SHARE, such as z,0.5");
  const double share = cli::to_non_negative(text.substr(comma + 1));
  if (share > 1) fail_input("the share must be from 0 to 1, not {}", share);
  return {cli::one_of<Axis>({"x", "y", "z"})(text.substr(0, comma)), static_cast<float>(share)};
}

/// Any one of these flags shows a volume.
cli::FlagGroup volume_flags(ViewArguments& arguments) {
  const auto volume = [&arguments]() -> VoxelRequest& {
    return arguments.volume ? *arguments.volume : arguments.volume.emplace();
  };
  return {"Volume",
          {{"--box", "X,Y,Z,WIDTH,HEIGHT,DEPTH",
            "Show these voxels in place of the surface. With auto, a box across the surface.",
            [=](std::string_view text) { volume().box = cli::to_box(text); }},
           {"--at", "X,Z", "Where the automatic box lies. On a planet, LAT,LON.",
            [=](std::string_view text) { volume().at = cli::to_place(text); }},
           {"--voxel", "M", "The side of a voxel in metres. Default: 1.",
            [=](std::string_view text) { volume().voxel_size = cli::to_positive(text); }},
           {"--cut", "AXIS,SHARE", "Leave this share of the box along x, y or z, such as z,0.5.",
            [volume, &arguments](std::string_view text) {
              volume();
              arguments.cut = to_cut(text);
            }}}};
}

/// The recipe's opening view, overridden by --camera and --sun. The recipe itself is unchanged.
OpeningView opening_view(const ViewArguments& arguments, const World& world) {
  OpeningView view = world.opening();
  if (const std::vector<double>& camera = arguments.camera; !camera.empty()) {
    if (world.ground.is_sphere()) check_tilt("latitude of --camera", camera[0]);
    const glm::dvec3 foot = point_at(world.ground, {camera[0], camera[1]});
    // Throws if the place is too far out to resolve.
    if (!world.block) (void)world.terrain.sample({{{foot.x, foot.y, foot.z}}});
    view.latitude = view.x = camera[0];
    view.longitude = view.z = camera[1];
    view.altitude = camera[2];
    view.heading = camera.size() > 3 ? camera[3] : 0;
    view.pitch = camera.size() > 4 ? std::optional(camera[4]) : std::nullopt;
  }
  if (!arguments.sun.empty()) {
    view.sun_azimuth = arguments.sun[0];
    view.sun_elevation = arguments.sun[1];
  }
  return view;
}

SceneSettings scene_settings(const ViewArguments& arguments, Quality usual) {
  SceneSettings settings{.terrain = arguments.terrain, .cut = arguments.cut};
  settings.choose_quality(arguments.quality.value_or(usual));
  return settings;
}

void take_screenshot(const ViewArguments& arguments, const World& world, const OpeningView& view) {
  const Stopwatch watch;
  (void)OutputFile(*arguments.screenshot);  // Refuses a bad path before the long wait.
  const gl::OffscreenContext context(arguments.backend.device);
  gl::DebugLog log;
  Scene scene(world, arguments.backend, scene_settings(arguments, Quality::high));
  scene.open(view);
  scene.set_time(arguments.time.value_or(0));
  scene.draw_finished(arguments.size);
  const DeferredInterrupts interrupts;
  OutputFile file(*arguments.screenshot);
  write_screenshot(scene.picture(), file);

  const TerrainStatistics figures = scene.terrain().statistics();
  arguments.console.warn(scene.warnings());
  arguments.console.warn(log.take());
  if (figures.over_budget) arguments.console.warn({{"--memory held back some detail"}});
  arguments.console.note(fmt::format("wrote {} ({} x {}): {}, {}\nbackend {}, drawn by {}",
                                     file.path().string(), arguments.size.x, arguments.size.y,
                                     contents_text(scene), cli::seconds_text(watch.seconds()),
                                     scene.terrain().backend_description(), gl::renderer_name()));
}

void open_window(const ViewArguments& arguments, Document& document, const World& world,
                 const OpeningView& opening) {
  Window window(arguments.size);
  gl::DebugLog log;
  const bool is_software = gl::renderer_name().starts_with("llvmpipe");
  Scene scene(world, arguments.backend,
              scene_settings(arguments, is_software ? Quality::low : Quality::medium));
  scene.open(opening);
  arguments.console.note(fmt::format("backend {}, drawn by {}",
                                     scene.terrain().backend_description(), gl::renderer_name()));
  const DeferredInterrupts interrupts;  // So that an export can tidy up.
  Session session(document, scene, arguments.backend);
  session.time = arguments.time.value_or(0);
  session.animates = !arguments.time;
  run_interactively(window, session);
  arguments.console.warn(log.take());
}

int view(const ViewArguments& arguments) {
  Document document =
      Document::open(arguments.source.source, [&arguments] { return arguments.source.load(); });
  if (arguments.volume && arguments.terrain.mode != DrawMode::shaded) {
    fail_input("--mode applies to the surface, and a volume is always shaded.");
  }
  const World world(document.recipe(), arguments.volume, arguments.backend);
  const OpeningView opening = opening_view(arguments, world);
  if (arguments.screenshot) {
    take_screenshot(arguments, world, opening);
  } else {
    open_window(arguments, document, world, opening);
  }
  end_if_interrupted();
  return 0;
}

}  // namespace
}  // namespace craton::viewer

int main(int argc, char** argv) {
  using namespace craton;
  viewer::ViewArguments arguments;
  return cli::run_program(
      {.name = "craton-view",
       .summary = "Fly over a terrain and edit its recipe live, or draw a picture of it.",
       .examples = "craton-view alps\n"
                   "craton-view caves --box auto --cut z,0.6\n"
                   "craton-view world --screenshot world.png --size 1920x1080\n"
                   "craton-view world.toml --camera 46.5,8,3000,180,-15 --sun 250,20",
       .groups = {cli::source_flags(arguments.source, false), viewer::picture_flags(arguments),
                  viewer::volume_flags(arguments), cli::backend_flags(arguments.backend)},
       .run = [&arguments] { return viewer::view(arguments); }},
      argc, argv);
}
