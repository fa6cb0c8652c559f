// An export that runs while the viewer goes on drawing.
#pragma once

#include <atomic>
#include <future>
#include <mutex>
#include <string>
#include <variant>

#include "craton/voxels.h"

namespace craton::viewer {

using ExportRequest = std::variant<ExportOptions, VoxelOptions>;

class ExportTask {
 public:
  struct Status {
    std::string stage = "starting";
    double fraction = 0;
  };

  ExportTask(const Terrain& terrain, ExportRequest request);
  ExportTask(const ExportTask&) = delete;
  ExportTask& operator=(const ExportTask&) = delete;
  /// Cancels, and waits for the job to clean up.
  ~ExportTask() { cancel(); }

  [[nodiscard]] Status status() const;
  void cancel() { is_cancelled_ = true; }
  [[nodiscard]] bool is_finished() const;
  /// Waits for the end. Throws the job's Error. Call it once. Of a voxel export, the
  /// report has only the files, the warnings and the time.
  ExportReport take_report() { return report_.get(); }

 private:
  mutable std::mutex mutex_;
  Status status_;
  std::atomic<bool> is_cancelled_ = false;
  std::future<ExportReport> report_;  ///< Last, so that the job ends before the rest goes.
};

}  // namespace craton::viewer
