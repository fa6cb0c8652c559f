// Craton and a peer take short turns, and each is charged the CPU time of its quickest. So a busy
// machine favours neither.
#pragma once

#include <algorithm>
#include <cmath>
#include <ctime>
#include <functional>

#include <benchmark/benchmark.h>

#include "craton/backend.h"

#if defined(CRATON_HAS_FASTNOISE2)
#include <FastNoise/FastNoise.h>
#endif

namespace craton {

using Turn = std::function<void()>;

inline double cpu_seconds(const Turn& turn) {
  const std::clock_t start = std::clock();
  turn();
  return static_cast<double>(std::clock() - start) / CLOCKS_PER_SEC;
}

/// `peer` is empty where the build found none.
inline void take_turns(benchmark::State& state, const Turn& ours, const Turn& peer,
                       double samples_a_turn) {
  double our_seconds = INFINITY;
  double peer_seconds = INFINITY;
  for ([[maybe_unused]] auto turn : state) {
    our_seconds = std::min(our_seconds, cpu_seconds(ours));
    if (peer) peer_seconds = std::min(peer_seconds, cpu_seconds(peer));
  }
  state.counters["samples/s"] = samples_a_turn / our_seconds;
  if (!peer) return;
  state.counters["peer/s"] = samples_a_turn / peer_seconds;
  state.counters["ratio"] = peer_seconds / our_seconds;
}

#if defined(CRATON_HAS_FASTNOISE2)
/// FastNoise2's fBm of a `Node`, held to our instruction set.
template <class Node>
FastNoise::SmartNode<> peer_fractal(InstructionSet instruction_set, double wavelength,
                                    int octaves) {
  const auto features = instruction_set == InstructionSet::avx2 ? FastSIMD::FeatureSet::AVX2
                                                                : FastSIMD::FeatureSet::Max;
  auto source = FastNoise::New<Node>(features);
  source->SetScale(static_cast<float>(wavelength));
  auto fractal = FastNoise::New<FastNoise::FractalFBm>(features);
  fractal->SetSource(source);
  fractal->SetOctaveCount(octaves);
  return fractal;
}
#endif

void register_voxel_cases(InstructionSet instruction_set);

}  // namespace craton
