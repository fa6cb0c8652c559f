#include "host/jobs/job.h"

#include <algorithm>

#include "craton/error.h"
#include "host/drainage/drainage_field.h"

namespace craton {

void prepare_drainage(const CompiledTerrain& terrain, const BackendOptions& backend,
                      const ProgressCallback& progress) {
  if (!terrain.drainage) return;
  // Surveys of the heights fill this cache before any sampler is made.
  if (backend.cache_bytes != 0) terrain.drainage->cache().set_budget(backend.cache_bytes);
  solve_drainage(terrain, resolve(backend).threads, progress);
}

Job::Job(TerrainPtr terrain, const BackendOptions& backend, ProgressCallback progress)
    : terrain_(std::move(terrain)),
      backend_options_(resolve(backend)),
      progress_(std::move(progress)) {
  if (!terrain_->drainage) return;
  timed("drainage", [&] { prepare_drainage(*terrain_, backend_options_, progress_); });
}

Job::Job(Sampler sampler, ProgressCallback progress)
    : terrain_(sampler.terrain()->shared_host()),
      backend_options_(sampler.options()),
      progress_(std::move(progress)),
      sampler_(std::move(sampler)) {}

Sampler& Job::sampler() {
  return sampler_ ? *sampler_ : sampler_.emplace(backend_options_, terrain_);
}

void Job::begin_stage(std::string name, double work) {
  stage_ = std::move(name);
  stage_work_ = work;
  work_done_ = 0;
  advance(0);
}

void Job::advance(double work) {
  work_done_ += work;
  if (progress_ && !progress_({stage_, std::min(work_done_ / stage_work_, 1.0)})) {
    throw Error(Error::Kind::cancelled, "Cancelled. No file was changed.");
  }
}

void Job::add_time(std::string_view name, double seconds) {
  const auto found = std::ranges::find(times_, name, &StageTime::stage);
  if (found == times_.end()) {
    times_.push_back({std::string(name), seconds});
  } else {
    found->seconds += seconds;
  }
}

}  // namespace craton
