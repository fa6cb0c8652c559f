// The CPU stages as a program with no libraries, so that any compiler can build it for any machine.
// It reads a terrain and batches from standard input, and writes each batch's samples.
#include "cuda/noise/cell_memo.h"
#include "host/backend/batch.h"
#include "host/backend/cpu_stages.h"
#include "tests/parity/wire.h"

int main() {
  using namespace craton;
  using parity::receive;

  const auto program = receive<Program>(stdin);
  const auto octaves = receive<Octave>(stdin);
  const auto heightmap_samples = receive<float>(stdin);
  for (const BatchShape& shape : receive<BatchShape>(stdin)) {
    const Outputs outputs = receive<Outputs>(stdin).at(0);
    const auto chunks = receive<Chunk>(stdin);
    const auto points = receive<Vec3<double>>(stdin);

    std::vector<GridLine> lines(chunks.size() * shape.lines_per_chunk());
    std::vector<CellMemo> memos(octaves.size());
    std::vector<std::byte> samples(sample_bytes(shape, outputs));
    CRATON_INSTRUCTION_SET::run_stages(
        {program.data(), octaves.data(), heightmap_samples.data()},
        {shape, chunks.data(), lines.data(), points.empty() ? nullptr : points.data(),
         carve_samples(samples.data(), shape, outputs)},
        memos.data());
    parity::send(stdout, samples);
  }
}
