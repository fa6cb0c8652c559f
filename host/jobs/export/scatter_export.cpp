// The public functions of craton/scatter.h.
#include <algorithm>

#include "host/base/error.h"
#include "host/base/output_file.h"
#include "host/base/words.h"
#include "host/formats/vector/instance_csv.h"
#include "host/jobs/export/export_checks.h"
#include "host/jobs/scatter/scatter_job.h"

namespace craton {
namespace {

/// All that is checked before any work.
struct CheckedScatter {
  CheckedScatter(const CompiledTerrain& terrain, const ScatterOptions& options)
      : plan(terrain, options.only, 1), window(terrain, checked_region(terrain, options)) {
    (void)plan.count_places(window, most_scatter_places,
                            terrain.is_sphere()
                                ? format_message("Give @area")
                                : format_message("Take a smaller part, with @region"));
  }

  static Extent checked_region(const CompiledTerrain& terrain, const ScatterOptions& options) {
    if (!options.region) return terrain.extent;
    check_export_options(terrain, {.region = options.region}, *format_named(".f32"));
    const auto [west, north, width, depth] = *options.region;
    return {west, north, width, depth};
  }

  ScatterPlan plan;
  ScatterWindow window;
};

}  // namespace

void place_instances(const Terrain& terrain, const ScatterOptions& options,
                     const InstanceCallback& take) {
  const CheckedScatter checked(*terrain.compiled(), options);
  Job job(terrain.compiled(), options.backend, options.progress);
  checked.plan.stream(job, checked.window, true, take);
}

std::vector<Instance> make_instances(const Terrain& terrain, const ScatterOptions& options) {
  std::vector<Instance> all;
  place_instances(terrain, options, [&](std::span<const Instance> some) {
    all.insert(all.end(), some.begin(), some.end());
  });
  return all;
}

ScatterReport export_scatter(const Terrain& terrain, const ScatterOptions& options,
                             const std::filesystem::path& output) {
  const Stopwatch watch;
  const std::string ending = lower_case(output.extension().string());
  if (ending != ".csv" && ending != ".glb")
    fail_input("{}: the ending picks the format. Use .csv or .glb.", output.string());
  const CheckedScatter checked(*terrain.compiled(), options);
  OutputFile file(output);
  Job job(terrain.compiled(), options.backend, options.progress);

  const std::vector<InstancedModel>& models = checked.plan.models();
  ScatterReport report{.backend = describe_backend(job.backend_options())};
  for (const InstancedModel& model : models) report.kinds.push_back({model.name});
  const auto count_of = [&](const Instance& instance) -> ScatterCount& {
    return report
        .kinds[std::ranges::find(models, instance.kind, &InstancedModel::kind) - models.begin()];
  };
  InstanceSource source = checked.plan.source(job, checked.window, true);
  source.stream = [&, stream = source.stream](const InstanceCallback& take) {
    stream([&](std::span<const Instance> instances) {
      count_of(instances.front()).instances += std::ssize(instances);
      report.instances += std::ssize(instances);
      take(instances);
    });
  };

  if (ending == ".glb") {
    write_instances_glb(file, source);
  } else {
    file.append(text_bytes(instance_csv_header));
    std::string text;
    source.stream([&](std::span<const Instance> instances) {
      text.clear();
      append_instance_rows(text, count_of(instances.front()).name, instances);
      file.append(text_bytes(text));
    });
  }
  file.commit();
  report.file = {file.path(), file.size()};
  report.seconds = watch.seconds();
  return report;
}

}  // namespace craton
