// 2D Perlin and value noise on a grid whose columns and rows run along the noise's axes. There a
// column's cell and fade serve every row, and a cell's hashes serve all the rows that cross it.
// Each sample gets the same operations as it would alone, and so the same bits. CPU only.
#pragma once

#include "cuda/noise/fractal.h"

namespace craton {

/// The positions of up to `Most` columns or rows along their axis of noise space. Lanes past the
/// last repeat it.
template <class F, int Most>
struct NoiseLines {
  Vec<Wide<F>, Most / lane_count<F>> at;
  int count;
  float least_reach;  ///< As in WidePoints.
  float most_reach;

  [[nodiscard]] CRATON_FN int registers() const {
    return (count + lane_count<F> - 1) / lane_count<F>;
  }

  template <class Function>
  CRATON_FN void fill(int lines, const Function& position_of) {
    count = lines;
    F least = splat<F>(1e38f);
    F most{};
    for (int i = 0; i < registers(); ++i) {
      at[i] = position_of(i);
      least = lesser(magnitude(at[i].high), least);
      most = greater(magnitude(at[i].high), most);
    }
    least_reach = -greatest(-least);
    most_reach = greatest(most);
  }
};

template <class F>
CRATON_FN CellCoordinate<F> line_cell(const Wide<F>& line, const Octave& octave, int axis,
                                      bool is_near) {
  return is_near ? near_cell(line, octave.frequency, octave.shift[axis])
                 : far_cell(line, octave.frequency, octave.shift[axis]);
}

/// What one octave makes of each row.
template <int Most>
struct OctaveRows {
  uint32_t index[Most];
  float share[Most];  ///< These four are a Fade.
  float rate[Most];
  float from_low[Most];
  float from_high[Most];
  uint8_t run_ends[Most];  ///< One past the last row of each cell.
  bool is_near;

  template <class F>
  CRATON_FN void fill(const NoiseLines<F, Most>& rows, const Octave& octave) {
    for (int i = 0; i < rows.registers(); ++i) {
      const CellCoordinate<F> cell = line_cell(rows.at[i], octave, 1, is_near);
      const Fade<F> faded = fade(cell.offset);
      const int first = i * lane_count<F>;
      memcpy(index + first, &cell.index, sizeof(F));
      memcpy(share + first, &faded.share, sizeof(F));
      memcpy(rate + first, &faded.rate, sizeof(F));
      memcpy(from_low + first, &faded.from_low, sizeof(F));
      memcpy(from_high + first, &faded.from_high, sizeof(F));
    }
    int runs = 0;
    for (int row = 1; row < rows.count; ++row) {
      run_ends[runs] = static_cast<uint8_t>(row);
      runs += index[row] != index[row - 1] ? 1 : 0;
    }
    run_ends[runs] = static_cast<uint8_t>(rows.count);
  }
};

/// Adds the octave times `gain` to `sums`, which has one register of columns for each row.
template <template <int> class Noise, bool Gradient, class F, int Most>
CRATON_OUTLINED void add_octave_down(Vec<Dual<F, 2>, Most>& sums, const Octave& octave, float gain,
                                     const Wide<F>& columns, const OctaveRows<Most>& rows,
                                     int row_count) {
  const CellCoordinate<F> column = line_cell(columns, octave, 0, rows.is_near);
  const Fade<F> across = fade(column.offset);
  const Bits<F> column_key = axis_key(column.index, octave, 0);
  const OctaveGain<Noise<2>> scaled(octave, gain);
  for (int row = 0, run = 0; row < row_count; ++run) {
    const Vec<Bits<F>, 2> keys{column_key, splat<Bits<F>>(axis_key(rows.index[row], octave, 1))};
    const auto number = [&](int corner, int draw) CRATON_LAMBDA {
      return random_number<F>(corner_hash(keys, corner), draw);
    };
    // All that does not depend on the row is hoisted out of this loop by the compiler.
    const int end = rows.run_ends[run];
    do {
      const Fade<F> down{splat<F>(rows.share[row]), splat<F>(rows.rate[row]),
                         splat<F>(rows.from_low[row]), splat<F>(rows.from_high[row])};
      scaled.template add<Gradient>(Noise<2>::template blend<F>({across, down}, number), sums[row]);
    } while (++row < end);
  }
}

/// Sets `sums[i][row]`, for each register `i` of columns, to what `sum_octaves` gives there.
/// `tables` is room for each octave. Does nothing and returns false if the grid straddles the
/// `near_limit` of an octave, since a sample's cell then depends on both of its coordinates.
template <template <int> class Noise, bool Gradient, class F, int Most>
CRATON_FN bool sum_by_lines(const NoiseField& field, const Octave* octaves, float footprint,
                            const NoiseLines<F, Most>& columns, const NoiseLines<F, Most>& rows,
                            OctaveRows<Most>* tables, Vec<Dual<F, 2>, Most>* sums) {
  for (int i = 0; i < field.octave_count; ++i) {
    const Octave& octave = octaves[field.first_octave + i];
    if (octave.wavelength <= footprint) break;
    tables[i].is_near = greater(columns.most_reach, rows.most_reach) < octave.near_limit;
    if (!tables[i].is_near && greater(columns.least_reach, rows.least_reach) < octave.near_limit)
      return false;
    tables[i].fill(rows, octave);
  }

  for (int column = 0; column < columns.registers(); ++column) {
    combine_octaves<Gradient>(field, octaves, footprint, StripRange<F>{rows.count}, sums[column],
                              [&](int index, const Octave& octave, float gain) CRATON_LAMBDA {
                                add_octave_down<Noise, Gradient>(
                                    sums[column], octave, gain, columns.at[column],
                                    tables[index - field.first_octave], rows.count);
                              });
  }
  return true;
}

}  // namespace craton
