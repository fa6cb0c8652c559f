// Incremental Delaunay triangulation of a patch's samples.
// A. Bowyer, "Computing Dirichlet tessellations", and D. F. Watson, "Computing the n-dimensional
// Delaunay tessellation with application to Voronoi polytopes", The Computer Journal 24(2), 1981.
#pragma once

#include "cuda/mesh/triangulation.h"

namespace craton::mesh {

/// Whether `beyond` lies strictly inside the circle through the origin, `a` and `b`: whether the
/// two angles that face the side from `a` to `b` add up to more than 180°.
template <class T>
CRATON_FN bool circle_holds(T ax, T ay, T bx, T by, T beyond_x, T beyond_y) {
  const T cosine = ax * bx + ay * by;
  const T sine = bx * ay - by * ax;
  const T ux = ax - beyond_x;
  const T uy = ay - beyond_y;
  const T vx = bx - beyond_x;
  const T vy = by - beyond_y;
  return sine * (ux * vx + uy * vy) < cosine * (vx * uy - vy * ux);
}

/// Whether `point`, which sees the side from `a` to `b`, should see `beyond` in its place.
CRATON_FN bool should_flip(const Patch& patch, Point point, Point a, Point beyond, Point b) {
  if (!patch.curved()) {
    // Grid points are often cocircular, which only exact arithmetic decides consistently.
    return circle_holds<int64_t>(a.x - point.x, a.y - point.y, b.x - point.x, b.y - point.y,
                                 beyond.x - point.x, beyond.y - point.y);
  }
  // On a sphere that would overflow. So the circle only advises, and exact orientations decide.
  const auto x = [&](Point p) CRATON_LAMBDA { return patch.x[p.x] - patch.x[point.x]; };
  const auto y = [&](Point p) CRATON_LAMBDA { return patch.y[p.y] - patch.y[point.y]; };
  return (circle_holds(x(a), y(a), x(b), y(b), x(beyond), y(beyond)) ||
          orientation(patch, point, a, b) == 0) &&
         orientation(patch, point, a, beyond) > 0 && orientation(patch, point, beyond, b) > 0;
}

/// Two triangles over the patch's corners.
CRATON_FN void start_triangulation(const Patch& patch, Triangulation& mesh) {
  const Point north_east = point_at(patch.cells_x, 0);
  const Point south_west = point_at(0, patch.cells_y);
  const Point south_east = point_at(patch.cells_x, patch.cells_y);
  mesh.triangles[0] = {
      {south_west, north_east, Point{}}, unscanned, {edge_of(1, 0), no_edge, no_edge}};
  mesh.triangles[1] = {
      {north_east, south_west, south_east}, unscanned, {edge_of(0, 0), no_edge, no_edge}};
  mesh.count = 2;
  mesh.fan[0] = 0;
  mesh.fresh[0] = 0;
  mesh.fresh[1] = 1;
  mesh.fresh_count = 2;
}

/// Walks from `triangle` to one that holds `point`, inside or on a side.
CRATON_FN uint32_t locate(const Patch& patch, const Triangulation& mesh, uint32_t triangle,
                          Point point) {
  for (;;) {
    const Triangle& here = mesh.triangles[triangle];
    if (orientation(patch, point, here.corners[0], here.corners[1]) < 0) {
      triangle = triangle_of(here.twins[0]);
    } else if (orientation(patch, point, here.corners[1], here.corners[2]) < 0) {
      triangle = triangle_of(here.twins[1]);
    } else if (orientation(patch, point, here.corners[2], here.corners[0]) < 0) {
      triangle = triangle_of(here.twins[2]);
    } else {
      return triangle;
    }
  }
}

/// Makes a vertex of `point`, which `triangle` holds. Every triangle whose circumcircle holds it
/// gives way to a fan of fresh ones around it, in the old triangles' slots and in new ones.
CRATON_FN void insert_vertex(const Patch& patch, Triangulation& mesh, uint32_t triangle,
                             Point point) {
  // The hole's finished sides grow in order from the front of `sides`, and a stack of those still
  // to be tested grows from the back.
  Side* const sides = mesh.sides;
  uint32_t* const fan = mesh.fan;
  const uint32_t capacity = mesh.fan_capacity;
  uint32_t finished = 0;
  uint32_t top = capacity - 2;
  uint32_t slots = 1;
  fan[0] = triangle;

  const Triangle& first = mesh.triangles[triangle];
  Side side{first.corners[0], first.corners[1], first.twins[0]};
  sides[top] = {first.corners[1], first.corners[2], first.twins[1]};
  sides[top + 1] = {first.corners[2], first.corners[0], first.twins[2]};
  uint32_t gap = capacity;  // The side that comes after the border, if the point lies on that.
  for (;;) {
    if (side.outside != no_edge) {
      const Edge last = previous_edge(side.outside);
      const Point beyond = mesh.origin(last);
      if (should_flip(patch, point, side.from, beyond, side.to) &&
          (top > finished + 2 || orientation(patch, point, side.from, side.to) == 0)) {
        fan[slots++] = triangle_of(last);
        sides[--top] = {beyond, side.to, mesh.twin(last)};
        side = {side.from, beyond, mesh.twin(next_edge(side.outside))};
        continue;
      }
      sides[finished++] = side;
    } else if (orientation(patch, point, side.from, side.to) == 0) {
      gap = finished;
    } else {
      sides[finished++] = side;
    }
    if (top == capacity) break;
    side = sides[top++];
  }

  for (uint32_t i = 0; i < 2; ++i) {
    fan[slots + i] = mesh.count + i;
    mesh.triangles[mesh.count + i].error = 0;  // Not listed as fresh yet.
  }
  fan[finished] = fan[0];
  uint32_t fresh_count = mesh.fresh_count;
  mesh.count += finished - slots;
  uint32_t before = fan[finished - 1];
  for (uint32_t i = 0; i < finished; ++i) {
    const uint32_t slot = fan[i];
    const Side outer = sides[i];
    mesh.fresh[fresh_count] = slot;
    fresh_count += static_cast<uint32_t>(mesh.triangles[slot].error >= 0);
    mesh.triangles[slot] = {{outer.from, outer.to, point},
                            unscanned,
                            {outer.outside, edge_of(fan[i + 1], 2), edge_of(before, 1)}};
    if (outer.outside != no_edge) mesh.twin(outer.outside) = edge_of(slot, 0);
    before = slot;
  }
  mesh.fresh_count = fresh_count;
  if (gap != capacity) {
    const Edge after_border = edge_of(fan[gap], 2);
    mesh.twin(mesh.twin(after_border)) = no_edge;
    mesh.twin(after_border) = no_edge;
  }
}

/// Triangulates the samples that are marked, of which only those on the border unless `inner`.
/// Going from coarse lattices to fine ones keeps the fans small.
CRATON_FN void triangulate_marked(const Patch& patch, Triangulation& mesh, bool inner) {
  start_triangulation(patch, mesh);
  const auto insert_marked = [&](int x, int y) CRATON_LAMBDA {
    const Point point = point_at(x, y);
    if (patch.marks[patch.index(point)] == Mark::dropped) return;
    insert_vertex(patch, mesh, locate(patch, mesh, mesh.fan[0], point), point);
  };
  for (int step = max_patch_cells / 2; step > 0; step /= 2) {
    CRATON_NO_UNROLL
    for (int side = 0; side < 4; ++side) {
      const bool across = side % 2 == 0;
      const int length = across ? patch.cells_x : patch.cells_y;
      const int fixed = side < 2 ? 0 : (across ? patch.cells_y : patch.cells_x);
      for (int i = step; i < length; i += 2 * step) {
        insert_marked(across ? i : fixed, across ? fixed : i);
      }
    }
    for (int y = step; inner && y < patch.cells_y; y += step) {
      const int stride = y / step % 2 == 0 ? 2 * step : step;
      for (int x = step; x < patch.cells_x; x += stride) insert_marked(x, y);
    }
  }
}

}  // namespace craton::mesh
