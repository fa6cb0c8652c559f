#include "host/jobs/scatter/scatter_job.h"

#include <algorithm>

#include "craton/recipe_io.h"
#include "host/base/error.h"
#include "host/base/fingerprint.h"
#include "host/base/words.h"
#include "host/compile/compile.h"
#include "host/compile/scatter.h"

namespace craton {

ScatterPlan::ScatterPlan(const CompiledTerrain& terrain, const std::vector<std::string>& names,
                         int detail) {
  std::vector<std::string_view> known;
  for (size_t index = 0; index < terrain.scatter.size(); ++index) {
    const ScatterKind& kind = terrain.scatter[index];
    known.emplace_back(kind.name);
    if (names.empty() ? !terrain.recipe.scatter[kind.entry].exported
                      : std::ranges::count(names, kind.name) == 0)
      continue;
    kinds_.push_back(index);
    grids_.emplace_back(terrain, kind);
    models_.push_back(
        {kind.name, model_of(terrain, kind, detail), static_cast<uint32_t>(kind.entry)});
    reach_ = std::max(reach_, 1.1 * kind.radius);
  }
  for (const std::string& name : names) {
    if (!known.empty() && std::ranges::count(known, name) == 0)
      fail_input("@only: no scatter is called {}. {}", in_quotes(name), suggest_word(name, known));
  }
  if (kinds_.empty())
    fail_input("The recipe has no scatter to export. Give it a [[scatter]] table.");
}

uint64_t ScatterPlan::count_places(const ScatterWindow& window, double limit,
                                   std::string_view remedy) const {
  double places = 0;
  for (const PatchGrid& grid : grids_) {
    for (const PatchRange& range : window.patches(grid))
      places += static_cast<double>(range.count()) * ScatterPattern::count;
  }
  if (places > limit)
    fail_input("The scatter has {:.3g} places to try here, and the limit is {:.3g}. {}.", places,
               limit, remedy);
  return static_cast<uint64_t>(places);
}

void ScatterPlan::stream(Job& job, const ScatterWindow& window, bool reports,
                         const InstanceCallback& take) const {
  if (reports) job.begin_stage("scatter", static_cast<double>(count_places(window, HUGE_VAL, "")));
  Sampler& sampler = job.sampler();
  DevicePool& devices = sampler.devices();
  struct Slot {
    std::vector<PlacedInstance> placed;
    std::vector<Instance> instances;
  };
  std::vector<Slot> slots(devices.size());
  for (size_t i = 0; i < kinds_.size(); ++i) {
    for (const PatchRange& range : window.patches(grids_[i])) {
      const auto enqueue = [&](const BatchSlot& batch) {
        std::vector<LevelCell> patches(batch.count);
        for (size_t k = 0; k < batch.count; ++k)
          patches[k] = range.at(static_cast<int64_t>(batch.first + k));
        if (!job.terrain()->is_sphere() && !job.terrain()->area) {
          const Vec3<double> place = grids_[i].point(patches.back(), 0.5, 0.5);
          check_reach(*job.terrain(), std::max(std::abs(place[0]), std::abs(place[2])), 0);
        }
        Slot& slot = slots[batch.slot];
        place_in_patches(batch.device, *sampler.terrain(),
                         {kinds_[i], grids_[i], patches,
                          [&](const Vec3<double>& point) { return window.holds(point); }},
                         slot.placed);
        slot.instances.clear();
        for (const PlacedInstance& placed : slot.placed)
          slot.instances.push_back(window.in_world(placed, kinds_[i]));
      };
      const auto consume = [&](const BatchSlot& batch) {
        if (!slots[batch.slot].instances.empty()) take(slots[batch.slot].instances);
        job.advance(reports ? static_cast<double>(batch.count) * ScatterPattern::count : 0);
      };
      const auto size = [&](size_t /*first*/) {
        return std::clamp<size_t>(devices.launch_samples() / ScatterPattern::count, 1,
                                  devices.is_gpu() ? 256 : 8);
      };
      devices.run_batches({.items = static_cast<size_t>(range.count()),
                           .size = size,
                           .enqueue = enqueue,
                           .consume = consume});
    }
  }
}

InstanceSource ScatterPlan::source(Job& job, const ScatterWindow& window, bool reports) const {
  return {.models = models_,
          .most_instances = count_places(window, HUGE_VAL, ""),
          .on_sphere = job.terrain()->is_sphere(),
          .stream = [this, &job, &window, reports](const InstanceCallback& take) {
            stream(job, window, reports, take);
          }};
}

std::string ScatterPlan::settings(const CompiledTerrain& terrain) const {
  Recipe recipe;
  recipe.scatter = terrain.recipe.scatter;
  uint64_t hash = fingerprint(text_bytes(write_recipe(recipe)));
  for (const InstancedModel& entry : models_) {
    for (const Bytes& image : entry.model->images) hash = fingerprint(image, hash);
    for (const ModelPart& part : entry.model->parts)
      hash = fingerprint(std::as_bytes(std::span(part.indices)),
                         fingerprint(std::as_bytes(std::span(part.vertices)), hash));
  }
  return fmt::format("scatter {:016x}\n", hash);
}

}  // namespace craton
