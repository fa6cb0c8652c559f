#include "viewer/document/export_task.h"

namespace craton::viewer {
namespace {

ExportReport run_export(const Terrain& terrain, const ExportRequest& request) {
  if (const auto* options = std::get_if<ExportOptions>(&request))
    return export_terrain(terrain, *options);
  const VoxelReport report = export_voxels(terrain, std::get<VoxelOptions>(request));
  return {.files = report.files, .warnings = report.warnings, .seconds = report.seconds};
}

}  // namespace

ExportTask::ExportTask(const Terrain& terrain, ExportRequest request) {
  const auto on_progress = [this](const Progress& progress) {
    const std::scoped_lock lock(mutex_);
    status_ = {std::string(progress.stage), progress.fraction};
    return !is_cancelled_;
  };
  std::visit([&](auto& options) { options.progress = on_progress; }, request);
  report_ = std::async(std::launch::async, run_export, terrain, std::move(request));
}

ExportTask::Status ExportTask::status() const {
  const std::scoped_lock lock(mutex_);
  return status_;
}

bool ExportTask::is_finished() const {
  return report_.wait_for(std::chrono::seconds(0)) == std::future_status::ready;
}

}  // namespace craton::viewer
