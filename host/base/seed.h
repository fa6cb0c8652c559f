// Seeds. Never change this code: every recipe's terrain depends on it.
#pragma once

#include <cstdint>
#include <optional>
#include <string_view>

namespace craton {

/// A node in a tree of seeds: the world's, then a layer's, then its warp's, then an octave's. Each
/// depends only on its path, so adding a layer or an octave reshuffles no other.
class Seed {
 public:
  explicit Seed(int64_t world) : bits_(scramble(static_cast<uint64_t>(world))) {}

  [[nodiscard]] Seed child(int64_t number) const {
    return Seed(static_cast<int64_t>(bits_ ^ scramble(~static_cast<uint64_t>(number))));
  }

  [[nodiscard]] Seed child(std::string_view name) const {
    Seed seed = child(static_cast<int64_t>(name.size()));
    for (const char letter : name) seed = seed.child(static_cast<unsigned char>(letter));
    return seed;
  }

  /// The seed of a recipe list's entry: from its own seed, or else its name, or else its index.
  [[nodiscard]] Seed entry(std::string_view name, std::optional<int64_t> seed, size_t place) const {
    if (seed) return child(*seed);
    return name.empty() ? child("").child(static_cast<int64_t>(place)) : child(name);
  }

  [[nodiscard]] uint32_t word() const { return static_cast<uint32_t>(bits_); }
  /// From 0 up to 1, unrelated to `word`.
  [[nodiscard]] double fraction() const { return static_cast<double>(bits_ >> 40U) * 0x1p-24; }

 private:
  /// One step of SplitMix64 (Steele, Lea and Flood, 2014).
  static uint64_t scramble(uint64_t bits) {
    bits += 0x9e3779b97f4a7c15U;
    bits = (bits ^ (bits >> 30U)) * 0xbf58476d1ce4e5b9U;
    bits = (bits ^ (bits >> 27U)) * 0x94d049bb133111ebU;
    return bits ^ (bits >> 31U);
  }

  uint64_t bits_;
};

/// Random numbers for work on the host, which are the same on every machine.
class RandomStream {
 public:
  explicit RandomStream(const Seed& seed) : seed_(seed) {}

  double between(double low, double high) {
    return low + (high - low) * seed_.child(drawn_++).fraction();
  }

 private:
  Seed seed_;
  int64_t drawn_ = 0;
};

}  // namespace craton
