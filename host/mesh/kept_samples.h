// Evaluates just the samples that a mesh has kept. A sample depends only on its position and
// footprint, so as a loose point it gets the grid's very bits.
#pragma once

#include "host/mesh/compactor.h"

namespace craton {

/// The columns and rows of a rect, from which its samples can be picked as loose points.
class RectLines {
 public:
  /// `radius` is the Program's.
  RectLines(const GridRect& rect, int width, int height, double radius);

  [[nodiscard]] Vec3<double> point(const SampleSite& site) const;
  /// A loose point's vertex lacks only these.
  void set_uv(const SampleSite& site, Vertex& vertex) const;

 private:
  Grid grid_;
  double radius_;
  std::vector<GridLine> columns_;
  std::vector<GridLine> rows_;
};

/// Gives a mesh that has only its sites their vertices, and their colours if the request asks.
void evaluate_sites(Sampler& sampler, const CompactionRequest& request, CompactMesh& mesh);

}  // namespace craton
