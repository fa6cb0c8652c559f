// How a test steers the stand-in, and what it can learn from it.
//
// The stand-in is stricter than a GPU. Fresh memory holds junk and ends at a guard page. Device
// memory faults when the host touches it. Queued work runs only once something waits for it, so a
// missing wait always shows. Misuse that CUDA leaves undefined ends the process with a message.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>

namespace craton::standin {

/// In which order blocks and their threads run. A kernel whose result depends on it has a race.
enum class Order { alternating, forward, reverse };

/// How the stand-in reaches the buffers of the current OpenGL context, as it links no OpenGL.
struct GlDriver {
  size_t (*size)(unsigned buffer);  ///< 0 if there is no such buffer.
  void (*read)(unsigned buffer, size_t bytes, void* to);
  void (*write)(unsigned buffer, size_t bytes, const void* from);
};

struct Settings {
  Order order = Order::alternating;
  int devices = 1;
  int multiprocessors = 1 << 16;  ///< So many that jobs leave no meshing to the CPU.
  int driver_version = 99000;     ///< As cudaDriverGetVersion gives it; 0 is no driver.
  size_t device_bytes = size_t{4} << 30;
  /// After this many more launches every call fails, as when a card falls off the bus.
  int64_t launches_until_lost = -1;
  /// Fails every launch, as when the program has no code for the GPU.
  bool wrong_architecture = false;
  /// With none, registering a buffer fails, as when the context is on another GPU.
  const GlDriver* opengl = nullptr;
  int opengl_device = 0;       ///< The GPU that it draws on. No other can register its buffers.
  double seconds_a_block = 0;  ///< What events measure.
};

/// Applies settings for its lifetime. Afterwards the defaults are back, and so is a lost device.
class ScopedSettings {
 public:
  explicit ScopedSettings(const Settings& settings);
  ~ScopedSettings();
  ScopedSettings(const ScopedSettings&) = delete;
  ScopedSettings& operator=(const ScopedSettings&) = delete;
};

struct Counts {
  int64_t launches = 0;  ///< So far. A Thrust call counts as one.
  std::array<int64_t, 8> launches_by_device{};
  /// On a stream that has mapped buffers, while they were not mapped. OpenGL may wait for these.
  int64_t launches_that_delay_opengl = 0;
  int64_t allocations = 0;  ///< So far, device and pinned.
  int64_t downloaded_bytes = 0;
  int64_t queued = 0;  ///< Launches and copies that have yet to run.
  int64_t alive = 0;   ///< Allocations, streams and events not yet released.
  size_t device_bytes = 0;
};

Counts counts();

}  // namespace craton::standin
