// The CPU stages as a program with no libraries, so that any compiler can build it for any machine.
// It reads a terrain and batches from standard input, and writes each batch's samples. With an
// argument, it reads a volume and a chunk in place of the batches.
#include "cuda/noise/cell_memo.h"
#include "host/device/batch.h"
#include "host/device/cpu_stages.h"
#include "host/volume/voxel_run.h"
#include "tests/parity/wire.h"

namespace craton::parity {
namespace {

void run_batches(const CompiledTerrain& terrain) {
  for (const BatchShape& shape : receive<BatchShape>(stdin)) {
    const Outputs outputs = receive<Outputs>(stdin).at(0);
    const auto chunks = receive<GridRect>(stdin);
    const auto points = receive<Vec3<double>>(stdin);

    std::vector<GridLine> lines(chunks.size() * shape.lines_per_rect());
    std::vector<CellMemo> memos(terrain.octaves.size());
    std::vector<std::byte> samples(sample_bytes(shape, outputs));
    CRATON_INSTRUCTION_SET::run_stages(
        terrain.view(),
        {shape, chunks.data(), lines.data(), points.empty() ? nullptr : points.data(),
         carve_samples(samples.data(), shape, outputs)},
        memos.data());
    send(stdout, samples);
  }
}

void run_voxel_chunk(const TerrainPtr& terrain) {
  const auto volume = std::make_shared<CompiledVolume>(
      CompiledVolume{terrain, receive<VolumeProgram>(stdin).at(0), receive<VolumeOctave>(stdin)});
  volume->footprint = volume->program.voxel_size;
  const auto firsts = receive<LatticeIndex>(stdin);
  VoxelResult result;
  run_voxel_batch(*make_cpu_volume_devices({}, volume, 1).front(), *volume, firsts,
                  receive<NetOptions>(stdin).at(0), result);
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
  terrain->recipe.surface.shape = terrain->program.radius == 0 ? Shape::plane : Shape::sphere;
  terrain->materials.resize(max_materials);
  argc > 1 ? parity::run_voxel_chunk(terrain) : parity::run_batches(*terrain);
}
