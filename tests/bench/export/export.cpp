// Whole exports beside the two things that bound them, and the memory that streaming takes.
// Files go to TMPDIR.
#include <fstream>
#include <string>

#include <benchmark/benchmark.h>
#include <fcntl.h>
#include <malloc.h>
#include <unistd.h>

#include "craton/recipe_io.h"
#include "craton/voxels.h"
#include "host/jobs/export/export_grid.h"

namespace craton {
namespace {

class BenchFolder {
 public:
  BenchFolder() { std::filesystem::create_directory(path_); }
  ~BenchFolder() { std::filesystem::remove_all(path_); }
  BenchFolder(const BenchFolder&) = delete;
  BenchFolder& operator=(const BenchFolder&) = delete;

  std::filesystem::path operator/(const std::string& name) const { return path_ / name; }

 private:
  std::filesystem::path path_ =
      std::filesystem::temp_directory_path() / ("craton-bench-" + std::to_string(getpid()));
};

/// A preset, or for "plane" and "sphere" eight plain octaves. Those are quick to generate, so they
/// leave the writers nothing to hide behind.
Terrain bench_terrain(const std::string& name) {
  if (name != "plane" && name != "sphere") return Terrain(load_source(name));
  Recipe recipe;
  recipe.surface = {.shape = name == "plane" ? Shape::plane : Shape::sphere, .radius = 4096};
  recipe.layers = {{.wavelength = 4096, .octaves = 8, .amplitude = 500}};
  recipe.colors = {{.slope = Range{30, 90}}};
  return Terrain(recipe);
}

/// The same samples as the export takes, thrown away.
double generation_seconds(const Terrain& terrain, const ExportOptions& options) {
  const FileFormat& format = *format_of(options.output);
  const Windows windows = plan_export_grid(*terrain.compiled(), options, format).windows;
  const bool mesh = format.mesh() != nullptr;
  const Stopwatch watch;
  Job job(terrain.compiled(), options.backend, {});
  stream_bands(job, windows, mesh ? ChannelSet{Channel::vertices, Channel::color} : ChannelSet{},
               {}, "discard", [](const Band&) {});
  return watch.seconds();
}

/// Like the export, it does not wait for the disk to catch up.
double plain_write_seconds(uint64_t bytes) {
  const BenchFolder folder;
  const std::string block(1 << 20, 'x');
  const Stopwatch watch;
  const int file = creat((folder / "plain").c_str(), 0600);
  while (bytes > 0) {
    const ssize_t count = write(file, block.data(), std::min<uint64_t>(bytes, block.size()));
    if (count <= 0) throw std::runtime_error("The plain write failed.");
    bytes -= count;
  }
  close(file);
  return watch.seconds();
}

/// `ratio` is the export's wall time over the larger of generation alone and a plain write.
void whole_job(benchmark::State& state, const char* preset, const char* name, int64_t side) {
  const Terrain terrain = bench_terrain(preset);
  ExportOptions options{.resolution = Resolution{side}};
  options.cube_faces = terrain.compiled()->is_sphere() && is_raster_path(name);
  for ([[maybe_unused]] auto iteration : state) {
    ExportReport report;
    {
      const BenchFolder folder;
      options.output = folder / name;
      report = export_terrain(terrain, options);
    }
    uint64_t bytes = 0;
    for (const WrittenFile& file : report.files) bytes += file.bytes;
    const double generation = generation_seconds(terrain, options);
    const double writing = plain_write_seconds(bytes);
    state.SetIterationTime(report.seconds);
    state.counters["MB"] = static_cast<double>(bytes) / 1e6;
    state.counters["generate_s"] = generation;
    state.counters["write_s"] = writing;
    state.counters["ratio"] = report.seconds / std::max(generation, writing);
  }
}

/// `speedup` is that of all threads over one.
void thread_scaling(benchmark::State& state, const char* name) {
  const Terrain terrain = bench_terrain("plane");
  const BenchFolder folder;
  ExportOptions options{.output = folder / name, .resolution = Resolution{4097}};
  for ([[maybe_unused]] auto iteration : state) {
    options.backend.threads = 1;
    const double alone = export_terrain(terrain, options).seconds;
    std::filesystem::remove(options.output);
    options.backend.threads = 0;
    const ExportReport report = export_terrain(terrain, options);
    state.SetIterationTime(report.seconds);
    state.counters["MB"] = static_cast<double>(report.files.front().bytes) / 1e6;
    state.counters["speedup"] = alone / report.seconds;
  }
}

double peak_resident_megabytes() {
  std::ifstream status("/proc/self/status");
  std::string word;
  while (status >> word && word != "VmHWM:") continue;
  double kibibytes = 0;
  status >> kibibytes;
  return kibibytes * 1024 / 1e6;
}

/// `peak_MB` is the whole process's resident memory. `job` returns its seconds.
void measure_peak(benchmark::State& state, const std::function<double(const BenchFolder&)>& job) {
  const BenchFolder folder;
  malloc_trim(0);
  std::ofstream("/proc/self/clear_refs") << 5;  // Forgets the peak so far.
  for ([[maybe_unused]] auto iteration : state) state.SetIterationTime(job(folder));
  state.counters["peak_MB"] = peak_resident_megabytes();
}

void peak_memory(benchmark::State& state, const char* name) {
  measure_peak(state, [&](const BenchFolder& folder) {
    const ExportOptions options{.output = folder / name, .resolution = Resolution{16385}};
    return export_terrain(bench_terrain("plane"), options).seconds;
  });
}

void voxel_peak_memory(benchmark::State& state) {
  measure_peak(state, [](const BenchFolder& folder) {
    const VoxelOptions options{.output = folder / "a.npy",
                               .box = Box{{0, -192, 0}, {1024, 256, 1024}}};
    return export_voxels(bench_terrain("caves"), options).seconds;
  });
}

void run_once(benchmark::internal::Benchmark* benchmark) {
  benchmark->Iterations(1)->UseManualTime()->Unit(benchmark::kSecond);
}

BENCHMARK_CAPTURE(whole_job, plane_glb, "plane", "a.glb", 4097)->Apply(run_once);
BENCHMARK_CAPTURE(whole_job, plane_ply, "plane", "a.ply", 4097)->Apply(run_once);
BENCHMARK_CAPTURE(whole_job, plane_f32, "plane", "a.f32", 4097)->Apply(run_once);
BENCHMARK_CAPTURE(whole_job, planet_glb, "sphere", "a.glb", 1025)->Apply(run_once);
BENCHMARK_CAPTURE(whole_job, planet_ply, "sphere", "a.ply", 1025)->Apply(run_once);
BENCHMARK_CAPTURE(whole_job, planet_f32, "sphere", "a.f32", 1025)->Apply(run_once);
BENCHMARK_CAPTURE(whole_job, alps_glb, "alps", "a.glb", 4097)->Apply(run_once);
BENCHMARK_CAPTURE(whole_job, alps_ply, "alps", "a.ply", 4097)->Apply(run_once);
BENCHMARK_CAPTURE(whole_job, alps_f32, "alps", "a.f32", 4097)->Apply(run_once);
BENCHMARK_CAPTURE(whole_job, earth_glb, "earth", "a.glb", 1025)->Apply(run_once);
BENCHMARK_CAPTURE(whole_job, earth_ply, "earth", "a.ply", 1025)->Apply(run_once);
BENCHMARK_CAPTURE(whole_job, earth_f32, "earth", "a.f32", 1025)->Apply(run_once);
BENCHMARK_CAPTURE(thread_scaling, png, "a.png")->Apply(run_once);
BENCHMARK_CAPTURE(thread_scaling, tif, "a.tif")->Apply(run_once);
BENCHMARK_CAPTURE(peak_memory, r16, "a.r16")->Apply(run_once);
BENCHMARK_CAPTURE(peak_memory, png, "a.png")->Apply(run_once);
BENCHMARK_CAPTURE(peak_memory, tif, "a.tif")->Apply(run_once);
BENCHMARK(voxel_peak_memory)->Apply(run_once);

}  // namespace
}  // namespace craton

BENCHMARK_MAIN();
