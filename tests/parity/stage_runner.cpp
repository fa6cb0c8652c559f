// The CPU stages as a program with no libraries, so that any compiler can build it for any machine.
// It reads a terrain and batches from standard input, and writes each batch's samples. With an
// argument, it reads a volume and a chunk in place of the batches.
#include "host/device/cpu/stages.h"
#include "host/volume/voxel_run.h"
#include "tests/parity/wire.h"

// A runner has one instruction set, and leaves out the stages that it never runs.
craton::InstructionSet craton::resolve(InstructionSet instruction_set) {
  return instruction_set;
}
#define CRATON_ROW(Stage, name)                                            \
  void craton::CRATON_INSTRUCTION_SET::run_stage(const Stage& /*stage*/) { \
    std::abort();                                                          \
  }
CRATON_CHUNK_STAGES(CRATON_ROW)
CRATON_DRAINAGE_STAGES(CRATON_ROW)
CRATON_SCATTER_STAGES(CRATON_ROW)
CRATON_ROW(CompactBlocks, compact_blocks)
#undef CRATON_ROW

namespace craton::parity {
namespace {

void run_batches(const CompiledTerrain& terrain) {
  for (const BatchShape& shape : receive<BatchShape>(stdin)) {
    const ChannelSet channels = receive<ChannelSet>(stdin).at(0);
    const Batch batch{receive<GridRect>(stdin), shape.width, shape.height, channels,
                      receive<Vec3<double>>(stdin)};
    CpuEvaluator evaluator;
    // The heights come first in the one allocation that holds all the buffers.
    const auto* bytes =
        reinterpret_cast<std::byte*>(evaluator.evaluate(terrain.view(), batch).height);
    send(stdout, std::span(bytes, sample_bytes(shape, with_inputs(channels))));
  }
}

void run_voxel_chunk(const TerrainPtr& terrain) {
  const auto volume = std::make_shared<CompiledVolume>(
      CompiledVolume{terrain, receive<VolumeProgram>(stdin).at(0), receive<VolumeOctave>(stdin)});
  volume->footprint = volume->program.voxel_size;
  const auto firsts = receive<LatticeIndex>(stdin);
  const std::unique_ptr<Device> device = make_cpu_device({});
  const DeviceProgram surface{
      terrain->view(), terrain->octaves.size(), {}, nullptr, terrain->view()};
  const VoxelResult result = enqueue_voxels(*device, {volume.get(), surface, volume->view()},
                                            firsts, receive<NetOptions>(stdin).at(0));
  send(stdout, result.materials);
  send(stdout, result.vertices);
  send(stdout, result.colors);
  send(stdout, result.triangles);
}

}  // namespace
}  // namespace craton::parity

int main(int argc, char** /*argv*/) {
  using namespace craton;
  const auto terrain = std::make_shared<CompiledTerrain>();
  terrain->program = parity::receive<Program>(stdin).at(0);
  terrain->octaves = parity::receive<Octave>(stdin);
  terrain->heightmap_samples = parity::receive<float>(stdin);
  terrain->tables = parity::receive<TableUnit>(stdin);
  terrain->recipe.surface.shape = terrain->program.radius == 0 ? Shape::plane : Shape::sphere;
  terrain->materials.resize(std::max(terrain->program.material_count, splat_materials));
  argc > 1 ? parity::run_voxel_chunk(terrain) : parity::run_batches(*terrain);
}
