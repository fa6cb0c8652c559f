#include "viewer/document/export_task.h"

namespace craton::viewer {

ExportTask::ExportTask(const Terrain& terrain, ExportOptions options) {
  options.progress = [this](const Progress& progress) {
    const std::scoped_lock lock(mutex_);
    status_ = {std::string(progress.stage), progress.fraction};
    return !is_cancelled_;
  };
  report_ = std::async(std::launch::async, export_terrain, terrain, std::move(options));
}

ExportTask::Status ExportTask::status() const {
  const std::scoped_lock lock(mutex_);
  return status_;
}

void ExportTask::cancel() {
  const std::scoped_lock lock(mutex_);
  is_cancelled_ = true;
}

bool ExportTask::is_finished() const {
  return report_.wait_for(std::chrono::seconds(0)) == std::future_status::ready;
}

}  // namespace craton::viewer
