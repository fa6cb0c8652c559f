// What the steps of one job share: the terrain, a backend, progress, and the time spent.
#pragma once

#include <chrono>
#include <memory>
#include <string>
#include <vector>

#include "craton/export.h"
#include "host/device/backend.h"

namespace craton {

class Stopwatch {
 public:
  [[nodiscard]] double seconds() const {
    return std::chrono::duration<double>(std::chrono::steady_clock::now() - start_).count();
  }

 private:
  std::chrono::steady_clock::time_point start_ = std::chrono::steady_clock::now();
};

class Job {
 public:
  /// Throws Error if the backend asked for is not there.
  Job(TerrainPtr terrain, const BackendOptions& backend, ProgressCallback progress);

  [[nodiscard]] const TerrainPtr& terrain() const { return terrain_; }
  [[nodiscard]] const BackendOptions& backend_options() const { return backend_options_; }
  [[nodiscard]] const ProgressCallback& progress() const { return progress_; }
  Backend& backend();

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
  std::unique_ptr<Backend> backend_;
  std::string stage_;
  double stage_work_ = 1;
  double work_done_ = 0;
  std::vector<StageTime> times_;
};

}  // namespace craton
