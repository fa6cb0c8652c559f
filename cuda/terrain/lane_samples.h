// How SIMD lanes map onto a batch's buffers. A GPU thread computes one quad, a sample at a time. A
// CPU register holds 1, 2 or 4 quads, one above the other, and computes them all at once.
#pragma once

#include "cuda/math/lane_memory.h"
#include "cuda/math/strip.h"
#include "cuda/terrain/mapping.h"

namespace craton {

/// The first sample of a quad, a register or a strip. The column is a multiple of `quad_size`.
struct SampleIndex {
  int32_t rect;
  int32_t row;
  int32_t column;
};

template <class F>
inline constexpr int register_rows = (lane_count<F> + quad_size - 1) / quad_size;

/// Four 32-bit words, which move in one 16-byte access.
struct alignas(16) Quad {
  uint32_t word[quad_size];
};

/// `Words` is a Quad, or on a CPU a register of the same size.
template <class Words>
CRATON_FN void store_quad(void* address, const Words& quad) {
#if defined(__CUDA_ARCH__)
  *static_cast<Words*>(address) = quad;
#else
  memcpy(address, &quad, sizeof(quad));
#endif
}

/// A register whose quads are read from `address_of(0)`, `address_of(1)` and so on. CPU only.
template <class F, int First = 0, class Address>
CRATON_FN F load_quads(const Address& address_of) {
  if constexpr (lane_count<F> == quad_size) {
    F words;
    memcpy(&words, address_of(First), sizeof(F));
    return words;
  } else {
    using Half = Floats<lane_count<F> / 2>;
    return concatenate<F>(load_quads<Half, First>(address_of),
                          load_quads<Half, First + register_rows<Half>>(address_of),
                          std::make_integer_sequence<int, lane_count<F>>{});
  }
}

/// The samples that one value of `F` stands for.
template <class F>
struct LaneSamples {
  const BatchView& batch;
  SampleIndex first;

  /// Lanes below a rect's last row repeat that row, so they need no special case.
  [[nodiscard]] CRATON_FN int row(int lane) const {
    return lesser(first.row + lane / quad_size, batch.shape.height - 1);
  }
  [[nodiscard]] CRATON_FN int column(int lane) const { return first.column + lane % quad_size; }
  [[nodiscard]] CRATON_FN size_t index(int lane) const {
    return batch.shape.index(first.rect, row(lane), column(lane));
  }

  [[nodiscard]] CRATON_FN const GridRect& rect() const { return batch.rects[first.rect]; }
  [[nodiscard]] CRATON_FN const GridLine* lines() const {
    return batch.lines + static_cast<size_t>(first.rect) * batch.shape.lines_per_rect();
  }
  [[nodiscard]] CRATON_FN const GridLine& column_line(int lane) const {
    return lines()[column(lane)];
  }
  [[nodiscard]] CRATON_FN const GridLine& row_line(int lane) const {
    return lines()[batch.shape.pitch() + row(lane)];
  }

  [[nodiscard]] CRATON_FN Vec3<Doubles<F>> bare_points(double radius) const {
    if (batch.points != nullptr) {
      return per_axis<3>([&](int axis) CRATON_LAMBDA {
        return Doubles<F>::per_lane([&](int i)
                                        CRATON_LAMBDA { return batch.points[index(i)][axis]; });
      });
    }
    return bare_point<F>(
        rect().grid, radius, [&](int i) CRATON_LAMBDA { return column_line(i); },
        [&](int i) CRATON_LAMBDA { return row_line(i); });
  }

  [[nodiscard]] CRATON_FN F load(const float* buffer) const {
    if constexpr (Scalar<F>) {
      return buffer[index(0)];
    } else {
      return load_quads<F>([&](int quad)
                               CRATON_LAMBDA { return buffer + index(quad * quad_size); });
    }
  }

  /// For a buffer that few batches have. Others go through `fill_buffers`.
  template <class Word, class Lanes>
  CRATON_FN void store(Word* buffer, Lanes words) const {
    for (int k = 0; k < lane_count<F>; ++k) buffer[index(k)] = lane(words, k);
  }
};

/// The samples of a strip: registers side by side, from the first one rightward.
template <class F>
struct StripSamples {
  const BatchView& batch;
  SampleIndex first;

  /// As many registers as a strip holds, or as there are before the end of the row.
  [[nodiscard]] CRATON_FN StripRange<F> range() const {
    return {lesser((batch.shape.pitch() - first.column) / quad_size, max_strip_length<F>)};
  }
  CRATON_FN LaneSamples<F> operator[](int i) const {
    return {batch, {first.rect, first.row, first.column + i * quad_size}};
  }
};

/// Calls `visit(row, quad)` for each quad of a register.
template <int Row = 0, class U, class Visit>
CRATON_FN void each_quad(U lanes, const Visit& visit) {
  using Words = typename Register<uint32_t, quad_size>::Type;
  visit(Row, slice<Words, Row * quad_size>(lanes, std::make_integer_sequence<int, quad_size>{}));
  if constexpr (Row + 1 < register_rows<U>) each_quad<Row + 1>(lanes, visit);
}

/// Fills a strip's part of those buffers that are not null.
/// `compute(samples, emit)` calls `emit(i, words)` for each
/// register of the strip, with one word for each buffer.
template <class F, int Count, class Compute>
CRATON_FN void fill_buffers(const BatchView& batch, const SampleIndex& first,
                            const Vec<void*, Count>& buffers, const Compute& compute) {
  const StripSamples<F> samples{batch, first};
  const auto store = [&](int buffer, size_t index, const auto& words) CRATON_LAMBDA {
    if (buffers[buffer] != nullptr)
      store_quad(static_cast<uint32_t*>(buffers[buffer]) + index, words);
  };

  if constexpr (Scalar<F>) {
    // Shifting in, unlike indexing by `step`, lets the quads stay in a GPU's registers.
    Vec<Quad, Count> quads{};
    const auto shift_in = [&](int /*i*/, const Vec<uint32_t, Count>& words) CRATON_LAMBDA {
      CRATON_UNROLL
      for (int k = 0; k < Count; ++k) {
        quads[k] = {quads[k].word[1], quads[k].word[2], quads[k].word[3], words[k]};
      }
    };
    CRATON_NO_UNROLL
    for (int step = 0; step < quad_size; ++step) {
      compute(StripSamples<F>{batch, {first.rect, first.row, first.column + step}}, shift_in);
    }
    CRATON_UNROLL
    for (int k = 0; k < Count; ++k) store(k, samples[0].index(0), quads[k]);
  } else {
    const auto row_starts = gather<Vec<size_t, register_rows<F>>>(
        [&](int quad) CRATON_LAMBDA { return samples[0].index(quad * quad_size); });
    compute(samples, [&](int i, const Vec<Bits<F>, Count>& words) CRATON_LAMBDA {
      unrolled<Count>([&](int k) CRATON_LAMBDA {
        each_quad(words[k], [&](int row, auto quad) CRATON_LAMBDA {
          store(k, row_starts[row] + static_cast<size_t>(i) * quad_size, quad);
        });
      });
    });
  }
}

/// A Vertex's twelve floats, in order.
template <class F>
using VertexLanes = Vec<F, sizeof(Vertex) / sizeof(float)>;

/// Within each quad, lanes `From` and `From + 1` of `a` and `b`, taken in turn.
template <int From, class F, int... Lane>
CRATON_FN F interleave([[maybe_unused]] F a, [[maybe_unused]] F b,
                       std::integer_sequence<int, Lane...> /*lanes*/) {
  return shuffle<F, (Lane / 4 * 4 + From + Lane % 4 / 2 + Lane % 2 * lane_count<F>)...>(a, b);
}

/// Transposes each quad of four registers: four fields of four samples become four samples of four
/// fields, or the other way around.
template <class F>
CRATON_FN Vec<F, quad_size> transpose_quads(F first, F second, F third, F fourth) {
  constexpr auto lanes = std::make_integer_sequence<int, lane_count<F>>{};
  const F left_even = interleave<0>(first, third, lanes);
  const F left_odd = interleave<0>(second, fourth, lanes);
  const F right_even = interleave<2>(first, third, lanes);
  const F right_odd = interleave<2>(second, fourth, lanes);
  return {interleave<0>(left_even, left_odd, lanes), interleave<2>(left_even, left_odd, lanes),
          interleave<0>(right_even, right_odd, lanes), interleave<2>(right_even, right_odd, lanes)};
}

inline constexpr int vertex_quads = sizeof(Vertex) / sizeof(Quad);

template <class Words>
CRATON_FN void store_vertex_quad(const BatchView& batch, size_t entry, int part,
                                 const Words& words) {
  store_quad(reinterpret_cast<Quad*>(batch.samples.vertices + entry) + part, words);
}

CRATON_FN void store_vertex(const BatchView& batch, size_t entry,
                            const VertexLanes<float>& vertex) {
  const auto quads = reinterpret<Vec<Quad, vertex_quads>>(vertex);
  CRATON_UNROLL
  for (int part = 0; part < vertex_quads; ++part)
    store_vertex_quad(batch, entry, part, quads[part]);
}

/// Stores `compute(samples)` as the vertices of the register that starts at `first`.
template <class F, class Compute>
CRATON_FN void fill_vertices(const BatchView& batch, const SampleIndex& first,
                             const Compute& compute) {
  if constexpr (Scalar<F>) {
    CRATON_NO_UNROLL
    for (int step = 0; step < quad_size; ++step) {
      const LaneSamples<F> sample{batch, {first.rect, first.row, first.column + step}};
      store_vertex(batch, sample.index(0), compute(sample));
    }
  } else {
    const LaneSamples<F> samples{batch, first};
    const VertexLanes<F> fields = compute(samples);
    CRATON_UNROLL
    for (int part = 0; part < vertex_quads; ++part) {
      const F* field = &fields[part * quad_size];
      const Vec<F, quad_size> columns = transpose_quads(field[0], field[1], field[2], field[3]);
      unrolled<quad_size>([&](int column) CRATON_LAMBDA {
        each_quad(bits_of(columns[column]), [&](int row, auto words) CRATON_LAMBDA {
          store_vertex_quad(batch, samples.index(row * quad_size + column), part, words);
        });
      });
    }
  }
}

}  // namespace craton
