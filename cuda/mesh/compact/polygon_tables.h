// Every triangle and every triangulation of a small polygon, built at compile time with the
// recurrence of G. T. Klincsek, "Minimal triangulations of polygonal domains", Annals of Discrete
// Mathematics 9, 1980. Eight corners make 56 triangles, so a set of them is one word.
#pragma once

#include "cuda/mesh/compact/team.h"

namespace craton::mesh {

/// Bit `t` stands for triangle `t` of the tables.
using TriangleSet = uint64_t;

CRATON_FN constexpr int triangles_among(int corners) {
  return corners * (corners - 1) * (corners - 2) / 6;
}

struct alignas(64) PolygonTables {
  /// Each triangle's corners: a chord from `low` to `high`, and an `apex` between them. Triangles
  /// of smaller polygons come first, and each triangle follows those behind its two other sides.
  int32_t low[64]{};
  int32_t apex[64]{};
  int32_t high[64]{};
  /// The 1, 2, 5, 14, 42 and 132 triangulations of 3 to 8 corners, and where each run starts.
  TriangleSet triangulations[196]{};
  int32_t start[max_hole_sides + 2]{};
};

CRATON_FN constexpr PolygonTables make_polygon_tables() {
  PolygonTables tables;
  // The range in `sets` of the triangulations behind each chord. A polygon side has the empty one.
  TriangleSet sets[400]{};
  int begin[max_hole_sides][max_hole_sides]{};
  int end[max_hole_sides][max_hole_sides]{};
  int size = 1;
  int triangle = 0;
  int listed = 0;
  for (int high = 1; high < max_hole_sides; ++high) {
    end[high - 1][high] = 1;
    for (int low = high - 2; low >= 0; --low) {
      begin[low][high] = size;
      for (int apex = low + 1; apex < high; ++apex, ++triangle) {
        tables.low[triangle] = low;
        tables.apex[triangle] = apex;
        tables.high[triangle] = high;
        for (int left = begin[low][apex]; left < end[low][apex]; ++left) {
          for (int right = begin[apex][high]; right < end[apex][high]; ++right) {
            sets[size++] = sets[left] | sets[right] | TriangleSet{1} << triangle;
          }
        }
      }
      end[low][high] = size;
    }
    for (int i = begin[0][high]; high > 1 && i < end[0][high]; ++i) {
      tables.triangulations[listed++] = sets[i];
    }
    tables.start[high + 2] = listed;
  }
  return tables;
}

CRATON_FN const PolygonTables& polygon_tables() {
  static constexpr PolygonTables tables = make_polygon_tables();
  return tables;
}

}  // namespace craton::mesh
