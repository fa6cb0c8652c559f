// What this machine can run, whether its backends agree, and how fast each is. `craton info`,
// `parity`, `bench` and `report` print these.
#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "craton/terrain.h"

namespace craton {

struct Gpu {
  std::string name;
  int architecture = 0;  ///< 89 for compute capability 8.9.
  int multiprocessors = 0;
  size_t memory_bytes = 0;
  std::string why_unavailable;  ///< Empty if Craton's kernels run on it.
};

struct Machine {
  std::string version;  ///< Craton's.
  std::string default_backend;
  std::string cpu_name;
  int threads = 0;
  std::vector<InstructionSet> instruction_sets;  ///< From scalar to the fastest.
  std::string cuda_toolkit;                      ///< Empty in a CPU-only build.
  std::vector<Gpu> gpus;
  std::string why_no_cuda;  ///< Empty if some GPU works.

  /// Each instruction set, then each working GPU, unless `filter` names one kind or one set.
  /// Throws an Error if that one is not here.
  [[nodiscard]] std::vector<BackendOptions> backends(const BackendOptions& filter = {}) const;
};

Machine survey_machine();

/// The stages that are compared and timed: "height", "surface" (heights with normals),
/// "displacement", "color", "compaction", "voxels" and "voxel_mesh". A later release may add more
/// at the end.
std::span<const std::string_view> stage_names();

struct StageParity {
  size_t words = 0;      ///< How many 32-bit words were compared.
  size_t differing = 0;  ///< From the first backend's.
  uint64_t hash = 0;     ///< FNV-1a of the words, to compare with another machine's.
};

struct BackendParity {
  std::string backend;
  std::vector<StageParity> stages;  ///< In the order of `stage_names`.

  [[nodiscard]] bool identical() const;
};

/// Compares each backend with the first, bit for bit, on rects of about `side` squared samples,
/// from the whole terrain down to its finest octave. `side` is from 4 to 512. Throws Error.
std::vector<BackendParity> check_parity(const Terrain& terrain,
                                        std::span<const BackendOptions> backends, int side = 48);

struct Throughput {
  std::string backend;
  /// In the order of `stage_names`. Each is in wall time and into host memory, and includes the
  /// stages that it needs.
  std::vector<double> samples_per_second;
};

/// Times each stage for at least `seconds`, on rects from all over the terrain. Throws Error.
Throughput measure_throughput(const Terrain& terrain, const BackendOptions& backend,
                              double seconds = 0.25);

struct KernelTime {
  std::string name;
  int launches = 0;
  double seconds = 0;  ///< Measured, for all its launches.
  /// The time that its PTX instructions would take at this GPU's peak rate. It is counted, not
  /// measured, and leaves out memory and the launch itself.
  double least_seconds = 0;
};

/// Times each of Craton's kernels on a fixed piece of work. Nothing else in the process may use
/// Craton on a GPU meanwhile. Throws Error, also if CUDA is unavailable.
std::vector<KernelTime> time_kernels(int device = 0);

}  // namespace craton
