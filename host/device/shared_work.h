// Sets up the work that a batch's samples share (cuda/terrain/shared_work.h).
#pragma once

#include "host/device/batch.h"

namespace craton {

/// Sets `stage.batch.shared` if there is any such work, and queues the stages that prepare it. The
/// stage's lines and points are queued already.
void enqueue_shared_work(Device& device, const DeviceProgram& program, const Batch& batch,
                         SampleTerrain& stage);

}  // namespace craton
