// What the steps of one job share: the terrain, a sampler, progress, and the time spent.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "craton/export.h"
#include "host/base/stopwatch.h"
#include "host/terrain/sampler.h"

namespace craton {

/// For a terrain with drainage, sets the size of the CPU's cache and solves the coarsest level,
/// with progress. Only the first call solves. Every Job starts with it.
void prepare_drainage(const CompiledTerrain& terrain, const BackendOptions& backend,
                      const ProgressCallback& progress);

class Job {
 public:
  /// Throws Error if the backend asked for is not there.
  Job(TerrainPtr terrain, const BackendOptions& backend, ProgressCallback progress);
  /// One thread's part of a larger job, which has prepared the drainage.
  Job(Sampler sampler, ProgressCallback progress);

  [[nodiscard]] const TerrainPtr& terrain() const { return terrain_; }
  [[nodiscard]] const BackendOptions& backend_options() const { return backend_options_; }
  [[nodiscard]] const ProgressCallback& progress() const { return progress_; }
  Sampler& sampler();

  /// Starts a stage of the progress display, which takes `work` units, such as samples.
  void begin_stage(std::string name, double work);
  /// Throws a `cancelled` Error if the caller asks to stop.
  void advance(double work);

  /// Times under one name add up.
  void add_time(std::string_view name, double seconds);
  template <class Step>
  void timed(std::string_view name, const Step& step) {
    const Stopwatch watch;
    step();
    add_time(name, watch.seconds());
  }
  [[nodiscard]] const std::vector<StageTime>& times() const { return times_; }

 private:
  TerrainPtr terrain_;
  BackendOptions backend_options_;
  ProgressCallback progress_;
  std::optional<Sampler> sampler_;
  std::string stage_;
  double stage_work_ = 1;
  double work_done_ = 0;
  std::vector<StageTime> times_;
};

}  // namespace craton
