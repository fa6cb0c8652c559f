#include "host/lod/device_courier.h"

#include <algorithm>
#include <memory>

#include "cuda/kernels/lod_chunks.h"
#include "cuda/runtime/buffer.h"
#include "cuda/runtime/device.h"
#include "host/backend/chunk_maker.h"

namespace craton::lod {

DeviceCourier make_device_courier(int device, CUstream_st* engine_stream) {
  struct Kit {
    gpu::Stream engine;
    gpu::PinnedBuffer<Delivery> staged{chunks_per_launch};
    gpu::DeviceBuffer<Delivery> on_device{chunks_per_launch};
    gpu::Event delivered;
  };
  const gpu::DeviceScope scope(device);
  return
      [kit = std::make_shared<Kit>(Kit{gpu::Stream(engine_stream)})](
          std::span<const Delivery> deliveries, const ChunkData* chunks, const gpu::Stream& maker) {
        std::ranges::copy(deliveries, kit->staged.data());
        kit->engine.upload(kit->on_device.data(), kit->staged.data(), deliveries.size());
        gpu::unpack_chunks(chunks, kit->on_device.data(), deliveries.size(), kit->engine);
        // The next batch starts only after this, which frees the staging memory as well as the
        // chunks.
        kit->delivered.record(kit->engine);
        maker.wait_for(kit->delivered);
      };
}

}  // namespace craton::lod
