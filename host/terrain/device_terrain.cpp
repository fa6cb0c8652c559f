#include "host/terrain/device_terrain.h"

#include "host/drainage/drainage_field.h"

namespace craton {
namespace {

/// The CPU's fastest instruction set shares the terrain's own cache. Any other backend makes its
/// own tiles, so that comparing backends compares those too.
std::shared_ptr<const drainage::DrainageField> field_for(const BackendOptions& resolved,
                                                         const CompiledTerrain& terrain) {
  std::shared_ptr<const drainage::DrainageField> field = terrain.drainage;
  if (!field) return field;
  if (resolved.kind != BackendKind::cpu ||
      resolved.instruction_set != resolve(InstructionSet::automatic)) {
    field = std::make_shared<const drainage::DrainageField>(field->network(), resolved);
  }
  if (resolved.cache_bytes != 0) field->cache().set_budget(resolved.cache_bytes);
  return field;
}

}  // namespace

DeviceTerrain::DeviceTerrain(const BackendOptions& resolved, TerrainPtr terrain)
    : terrain_(std::move(terrain)),
      memory_(make_device(resolved)),
      drainage_(field_for(resolved, *terrain_)),
      program_{{memory_->share(std::span(&terrain_->program, 1)),
                memory_->share(std::span(terrain_->octaves)),
                memory_->share(std::span(terrain_->heightmap_samples)),
                memory_->share(std::span(terrain_->tables))},
               terrain_->octaves.size(),
               terrain_->program.area,
               drainage_.get(),
               terrain_->view()} {}

void solve_drainage(const CompiledTerrain& terrain, int threads, const ProgressCallback& progress) {
  if (terrain.drainage) terrain.drainage->network()->base(terrain.view(), threads, progress);
}

}  // namespace craton
