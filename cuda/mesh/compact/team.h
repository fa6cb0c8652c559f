// A team runs the algorithms in this folder: one thread with SIMD lanes on the CPU, one warp on the
// GPU. All of a team's threads follow the same control flow and read the same memory.
//
// A Team provides
//   once(edit)                    runs `edit` on one thread, between two barriers;
//   scan(patch, job)              error_scan.h, followed by a barrier;
//   screen(corners)               hole_screen.h.
// Those last two hold nearly all of the arithmetic, and spread it over Lanes, which provide
//   Float, Int, count, threads    a thread's lane types, and the lanes and threads in all;
//   rank(), sync()                this thread's number, and a barrier;
//   load(p), store(p, value)      this thread's lanes of an array with an entry for each;
//   look_up(table, index)         for each lane, one of eight floats;
//   ballot(mask), largest(value)  a bit for each lane, and the maximum of all.
// In a scan the lanes cover a stamp (a small rectangle of samples), whose rows count toward row 0:
//   stamp_width, stamp_height       its size;
//   column(), row()               this thread's place in it;
//   stamp_columns(), stamp_rows()   each lane's place from there;
//   load_stamp(p, pitch), load_columns(p), load_rows(p)
//                                 from an array by sample, by column or by row.
#pragma once

#include "cuda/mesh/compact/triangulation.h"

namespace craton::mesh {

inline constexpr int max_lanes = 32;
/// A scan loads this many floats of a row at once, so it may read past the last one that it needs.
inline constexpr int max_stamp_width = 8;

/// Whether a scan also locates the worst sample. Doing so rounds the error up by under 1%.
enum class ScanOutput : uint8_t { error, error_and_point };

struct ScanJob {
  Triangle* triangles;
  const uint32_t* slots;  ///< The indices of those to scan.
  uint32_t count;
  ScanOutput output;
};

/// A scan's scratch: an entry for each triangle of a group.
struct alignas(64) ScanGroup {
  int32_t column[3][max_lanes];  ///< The corners' columns; after setup, the range to scan.
  int32_t row[3][max_lanes];
  float x[3][max_lanes];
  float y[3][max_lanes];
  float z[3][max_lanes];
  float area[max_lanes];  ///< Doubled.
  float slack[max_lanes];
  float metres_per_rise[max_lanes];
  int32_t key[max_lanes];
  float error[max_lanes];
};

/// Vertices of higher valence are never removed. They are rare, and almost never removable.
inline constexpr int max_hole_sides = 8;

/// A hole's corners, relative to the vertex being removed.
struct alignas(32) HoleCorners {
  float x[max_hole_sides];
  float y[max_hole_sides];
  float z[max_hole_sides];
  float reach;  ///< The tolerance, in the units of `z`.
  int32_t count;
};

}  // namespace craton::mesh
