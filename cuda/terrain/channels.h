// The table of channels. A channel is one result for each sample. The sample buffers, the copies
// from a GPU, parity, the maps, `sample`'s columns and the viewer's list all come from these rows.
#pragma once

#include <initializer_list>

#include "cuda/math/vec.h"
#include "cuda/terrain/stage_table.h"

// The rows are in the order of the public enum `Map`.
// SPECIAL(name, buffer, the stage that writes it) has its own code for pixels and for columns.
// NUMBER(name, buffer, stage, coding, low, high) is a float, and a field of the public `Sample`. An
// integer raster of it spans `low` to `high`, as its NumberCoding says.
#define CRATON_CHANNELS(SPECIAL, NUMBER)                                                        \
  SPECIAL(height, float*, height)        /* Metres above the bare shape. Always present. */     \
  SPECIAL(normal, Vec3<float*>, surface) /* Unit, in world axes. */                             \
  SPECIAL(slope, NoBuffer, surface)      /* Found from the normal where it is shown. */         \
  SPECIAL(color, Rgba8*, color)          /* sRGB, opaque. */                                    \
  SPECIAL(splat, Rgba8*, color)          /* The materials' weights, which add up to 255. */     \
  SPECIAL(biome, uint32_t*, color)       /* The strongest biome's index; 0 if there is none. */ \
  NUMBER(erosion, float*, surface, clamped, -1, 1) /* From gullies to ridges. */                \
  NUMBER(flow, float*, water, logarithmic, 0, 14)  /* The area that drains through, in m². */   \
  NUMBER(water, float*, water, linear, 0, 655.35f) /* Its depth in metres. */                   \
  NUMBER(sediment, float*, water, linear, 0, 1)    /* From bedrock to flood plain. */           \
  NUMBER(temperature, float*, climate, linear, -100, 100) /* °C. */                             \
  NUMBER(rain, float*, climate, linear, 0, 65535)         /* Millimetres a year. */

// Every buffer of a batch: the channels, and those that are no map of their own.
#define CRATON_BUFFERS(X)                                                                   \
  CRATON_CHANNELS(X, X)                                                                     \
  X(vertices, Vertex*, displacement)                                                        \
  X(more_splat, Vec3<Rgba8*>, color) /* The weights of the materials after the fourth. */   \
  X(cover, float*, scatter)          /* The density of one kind of scatter, from 0 to 1. */ \
  X(canopy, Rgba8*, scatter)         /* Of all kinds. See `pack_canopy`. */

namespace craton {

struct alignas(16) Vertex {
  float position[3];  ///< Metres from the rect's origin.
  float normal[3];
  float tangent[4];  ///< Unit direction of increasing u, then glTF's handedness.
  float uv[2];
};
static_assert(sizeof(Vertex) == 48);

/// Four bytes, the first in the lowest bits.
using Rgba8 = uint32_t;

struct NoBuffer {};

#define CRATON_ROW(name, ...) name,
enum class Channel { CRATON_BUFFERS(CRATON_ROW) };
#undef CRATON_ROW

/// One entry a sample in each, aligned to 16 bytes. A null buffer is not computed.
struct SampleBuffers {
#define CRATON_ROW(name, Buffer, ...) Buffer name{};
  CRATON_BUFFERS(CRATON_ROW)
#undef CRATON_ROW

  /// The weights of the kth four materials.
  [[nodiscard]] CRATON_FN Rgba8* splat_map(int k) const {
    return k == 0 ? splat : more_splat[k - 1];
  }
};

class ChannelSet {
 public:
  constexpr ChannelSet() = default;
  [[gnu::always_inline]] constexpr ChannelSet(std::initializer_list<Channel> channels) {
    for (const Channel channel : channels) add(channel);
  }

  [[gnu::always_inline]] constexpr void add(Channel channel) {
    bits_ |= 1U << static_cast<unsigned>(channel);
  }
  [[gnu::always_inline]] constexpr void add(ChannelSet more) { bits_ |= more.bits_; }
  [[gnu::always_inline]] constexpr void remove(Channel channel) {
    bits_ &= ~ChannelSet{channel}.bits_;
  }
  [[nodiscard]] [[gnu::always_inline]] constexpr bool has(Channel channel) const {
    return meets({channel});
  }
  [[nodiscard]] [[gnu::always_inline]] constexpr bool meets(ChannelSet other) const {
    return (bits_ & other.bits_) != 0;
  }
  constexpr bool operator==(const ChannelSet&) const = default;

 private:
  uint32_t bits_ = 0;
};

#define CRATON_ROW(name, ...) Channel::name,
inline constexpr ChannelSet every_channel{CRATON_BUFFERS(CRATON_ROW)};
#undef CRATON_ROW

[[gnu::always_inline]] constexpr SampleStage stage_of(Channel channel) {
#define CRATON_ROW(name, Buffer, ...) CRATON_FIRST_STAGE(__VA_ARGS__, ),
#define CRATON_FIRST_STAGE(first, ...) SampleStage::first
  constexpr SampleStage stages[]{CRATON_BUFFERS(CRATON_ROW)};
#undef CRATON_FIRST_STAGE
#undef CRATON_ROW
  return stages[static_cast<int>(channel)];
}

[[gnu::always_inline]] constexpr ChannelSet channels_written_by(SampleStage stage) {
  ChannelSet channels;
#define CRATON_ROW(name, ...) \
  if (stage_of(Channel::name) == stage) channels.add(Channel::name);
  CRATON_BUFFERS(CRATON_ROW)
#undef CRATON_ROW
  return channels;
}

/// The wanted channels, and those that their stages read.
[[gnu::always_inline]] constexpr ChannelSet with_inputs(ChannelSet wanted) {
  wanted.add(Channel::height);
  for (ChannelSet before; before != wanted;) {
    before = wanted;
#define CRATON_ROW(name, ...) \
  if (wanted.meets(channels_written_by(SampleStage::name))) wanted.add(ChannelSet{__VA_ARGS__});
    CRATON_SAMPLE_STAGES(CRATON_ROW)
#undef CRATON_ROW
  }
  return wanted;
}

/// Whether a batch that holds `channels` runs the stage. The surface stage writes heights too.
[[gnu::always_inline]] constexpr bool runs_stage(ChannelSet channels, SampleStage stage) {
  return stage == SampleStage::height ? !channels.has(Channel::normal)
                                      : channels.meets(channels_written_by(stage));
}

}  // namespace craton
