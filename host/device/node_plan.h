// Decides, for one footprint, which octaves are read on which level. The choice is part of the
// terrain: it depends on nothing but the Program and the footprint, and changing it changes bits.
#pragma once

#include <vector>

#include "cuda/terrain/program.h"
#include "cuda/terrain/shared_work.h"

namespace craton {

/// The arrays of SharedWork, on the host.
struct NodePlans {
  std::vector<NodePlan> plans;
  std::vector<NodeTerm> terms;
  std::vector<FieldTerms> fields;
};

/// Appends the plan for `footprint`, but for its capacities and its terms' `first_node`. Colour
/// rules get terms only `with_colors`.
void add_node_plan(const ProgramView& terrain, float footprint, bool with_colors, NodePlans& plans);

}  // namespace craton
