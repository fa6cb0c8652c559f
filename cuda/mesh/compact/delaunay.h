// Incremental Delaunay triangulation of a patch's samples.
// A. Bowyer, "Computing Dirichlet tessellations", and D. F. Watson, "Computing the n-dimensional
// Delaunay tessellation with application to Voronoi polytopes", The Computer Journal 24(2), 1981.
#pragma once

#include "cuda/mesh/compact/triangulation.h"

namespace craton::mesh {

/// The incircle test: whether `beyond` lies strictly inside the circle through the origin, `a` and
/// `b`, that is, whether the two angles opposite the edge from `a` to `b` sum to over 180°.
template <class T, class Wide = T>
CRATON_FN bool in_circle(T ax, T ay, T bx, T by, T beyond_x, T beyond_y) {
  const Wide cosine = ax * bx + ay * by;
  const Wide sine = bx * ay - by * ax;
  const T ux = ax - beyond_x;
  const T uy = ay - beyond_y;
  const T vx = bx - beyond_x;
  const T vy = by - beyond_y;
  return sine * (ux * vx + uy * vy) < cosine * (vx * uy - vy * ux);
}

/// Whether the edge from `a` to `b` should flip to the one from `point` to `beyond`.
template <bool Curved>
CRATON_FN bool should_flip(const Patch& patch, Point point, Point a, Point beyond, Point b) {
  if constexpr (!Curved) {
    // Grid points are often cocircular, which only exact arithmetic decides consistently.
    return in_circle<int32_t, int64_t>(a.x() - point.x(), a.y() - point.y(), b.x() - point.x(),
                                       b.y() - point.y(), beyond.x() - point.x(),
                                       beyond.y() - point.y());
  }
  // On a sphere that would overflow: test in float, and guard the flip with exact orientations.
  const auto x = [&](Point p) CRATON_LAMBDA { return patch.x[p.x()] - patch.x[point.x()]; };
  const auto y = [&](Point p) CRATON_LAMBDA { return patch.y[p.y()] - patch.y[point.y()]; };
  return (in_circle(x(a), y(a), x(b), y(b), x(beyond), y(beyond)) ||
          orientation(patch, point, a, b) == 0) &&
         orientation(patch, point, a, beyond) > 0 && orientation(patch, point, beyond, b) > 0;
}

/// Starts the mesh as two triangles over the patch's corners.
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

/// Point location: walks from `triangle` to one that contains `point`, inside or on an edge.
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

/// Finds the cavity: `triangle`, which contains `point`, and all others whose circumcircle does.
/// Lists their slots in `mesh.fan` and its sides, two more, in `mesh.sides`. Returns how many.
template <bool Curved>
CRATON_FN uint32_t find_cavity(const Patch& patch, const Triangulation& mesh, uint32_t triangle,
                               Point point) {
  // Finished sides fill the list in order from the front, and a stack of pending ones grows from
  // the back. The last entry only closes the ring.
  const Triangle& first = mesh.triangles[triangle];
  Side* const bottom = mesh.sides + mesh.fan_capacity - 1;
  Side* finished = mesh.sides;
  Side* top = bottom - 2;
  Side side{first.corners[0], first.twins[0]};
  top[0] = {first.corners[1], first.twins[1]};
  top[1] = {first.corners[2], first.twins[2]};
  top[2] = side;
  uint32_t* slot = mesh.fan;
  *slot++ = triangle;
  for (;;) {
    if (side.outside != no_edge) {
      const Edge last = previous_edge(side.outside);
      const Point beyond = mesh.origin(last);
      // If the list is full, grow the cavity only to avoid a zero-area triangle.
      if (should_flip<Curved>(patch, point, side.corner, beyond, top->corner) &&
          (top > finished + 3 || orientation(patch, point, side.corner, top->corner) == 0)) {
        *slot++ = triangle_of(last);
        *--top = {beyond, mesh.twin(last)};
        side.outside = mesh.twin(next_edge(side.outside));
        continue;
      }
    }
    *finished++ = side;
    if (top == bottom) break;
    side = *top++;
  }
  *finished = *bottom;
  return static_cast<uint32_t>(finished - mesh.sides);
}

/// Fills the cavity from `find_cavity` with a fan of new triangles around `point`. Only the first
/// `count` of its sides get one, so the fan stays open if the last was left out.
CRATON_FN void fill_cavity(Triangulation& mesh, Point point, uint32_t sides, uint32_t count) {
  uint32_t* const fan = mesh.fan;
  for (uint32_t i = sides - 2; i < count; ++i) {
    fan[i] = mesh.count++;
    mesh.triangles[fan[i]].error = 0;  // Not listed as fresh yet.
  }
  fan[count] = fan[0];

  uint32_t* fresh = mesh.fresh + mesh.fresh_count;
  uint32_t before = fan[count - 1];
  for (uint32_t i = 0; i < count; ++i) {
    const uint32_t slot = fan[i];
    const Side side = mesh.sides[i];
    Triangle& triangle = mesh.triangles[slot];
    *fresh = slot;
    fresh += static_cast<int>(triangle.error >= 0);
    triangle.corners[0] = side.corner;
    triangle.corners[1] = mesh.sides[i + 1].corner;
    triangle.corners[2] = point;
    triangle.error = unscanned;
    triangle.twins[1] = edge_of(fan[i + 1], 2);
    triangle.twins[2] = edge_of(before, 1);
    mesh.join(edge_of(slot, 0), side.outside);
    before = slot;
  }
  mesh.fresh_count = static_cast<uint32_t>(fresh - mesh.fresh);
}

/// Inserts `point`, which lies in `triangle` and not on the patch's border.
template <bool Curved>
CRATON_OUTLINED void insert_inner(const Patch& patch, Triangulation& mesh, uint32_t triangle,
                                  Point point) {
  const uint32_t sides = find_cavity<Curved>(patch, mesh, triangle, point);
  fill_cavity(mesh, point, sides, sides);
}

/// Inserts a `point` on the border. The cavity's side that it lies on gets no triangle.
template <bool Curved>
CRATON_OUTLINED void insert_on_border(const Patch& patch, Triangulation& mesh, uint32_t triangle,
                                      Point point) {
  // Rotate the triangle's corners so that the border edge comes last.
  Triangle& holder = mesh.triangles[triangle];
  while (orientation(patch, point, holder.corners[2], holder.corners[0]) != 0) {
    holder = {{holder.corners[1], holder.corners[2], holder.corners[0]},
              holder.error,
              {holder.twins[1], holder.twins[2], holder.twins[0]}};
  }
  const uint32_t sides = find_cavity<Curved>(patch, mesh, triangle, point);
  fill_cavity(mesh, point, sides, sides - 1);
  mesh.twin(edge_of(mesh.fan[0], 2)) = no_edge;
  mesh.twin(edge_of(mesh.fan[sides - 2], 1)) = no_edge;
}

CRATON_FN void insert_vertex(const Patch& patch, Triangulation& mesh, uint32_t triangle,
                             Point point) {
  if (patch.is_inner(point)) {
    patch.curved() ? insert_inner<true>(patch, mesh, triangle, point)
                   : insert_inner<false>(patch, mesh, triangle, point);
  } else {
    patch.curved() ? insert_on_border<true>(patch, mesh, triangle, point)
                   : insert_on_border<false>(patch, mesh, triangle, point);
  }
}

/// Triangulates the marked samples: those on the border, and the interior ones too if `inner`.
/// Inserting from coarse lattices to fine ones keeps the cavities small.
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
