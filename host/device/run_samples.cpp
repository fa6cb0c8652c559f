// Queues the per-sample stages, and around them those that lay a planet flat.
#include "cuda/terrain/area_stages.h"
#include "host/device/batch.h"

namespace craton {

void run_samples(Device& device, const DeviceProgram& program, const SampleTerrain& stage) {
  if (!program.area.applies()) {
    device.run(stage);
    return;
  }
  const AreaStage flat{program.area, stage.batch};
  auto* places = device.allocate<Vec3<double>>(stage.batch.shape.entries());
  device.run(ProjectArea{flat, places});
  SampleTerrain planet = stage;
  planet.batch.points = places;
  planet.channels.remove(Channel::vertices);
  device.run(planet);
  if (stage.channels.has(Channel::normal)) device.run(FlattenArea{flat});
}

}  // namespace craton
