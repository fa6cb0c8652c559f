#include "host/device/node_plan.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <span>

#include "cuda/terrain/face_map.h"

namespace craton {
namespace {

struct NoiseLevel {
  double cell;         ///< In footprints.
  double least_nodes;  ///< To the wavelength of an octave that is read on it.
  double share;        ///< Of a field's tolerance, that one octave may use.
  double read_cost;    ///< For each sample, in octaves of 3D noise.
  double nodes_per_sample;
};

constexpr std::array<NoiseLevel, smooth_level + 1> noise_levels{
    {{2.5, 3, 0.85, 0.5, 0.18}, {10, 3, 0.35, 0.45, 0.016}, {40, 64, 0.35, 0.3, 0.004}}};

/// Finer footprints read the exact noise, or a plane's cells could outrun a double's integers.
constexpr double least_footprint = 1e-3;
/// Each half of a cube's face has at least so many cells, to follow the sphere's curve.
constexpr double least_face_cells = 16;
/// A longer wavelength than this, in cells, would leave the nodes' rounding in the slopes.
constexpr double most_nodes = 32768;

/// The most by which the patch misses an octave of amplitude 1 that has so many nodes to a
/// wavelength. The curve lies above the worst of 150,000 random cells at each of seven densities.
double patch_error(NoiseKind noise, double nodes) {
  return (noise == NoiseKind::simplex ? 1 : 0.3) * (0.2 + 4 / nodes) / (nodes * nodes);
}

class Planner {
 public:
  Planner(const ProgramView& terrain, float footprint, NodePlans& plans)
      : program_(*terrain.program),
        octaves_(terrain.octaves),
        world_footprint_(footprint),
        footprint_(footprint * program_.domain.stretch),
        plans_(plans),
        plan_(plans.plans.emplace_back()) {
    plan_.first_term = static_cast<int32_t>(plans.terms.size());
    plan_.first_field = static_cast<int32_t>(plans.fields.size());
    plan_.stencil_term = no_index;
    plans.fields.resize(plans.fields.size() + program_.octave_count + 1);
  }

  void add_field(const NoiseField& field, const WarpFields& warp = {}, bool is_separable = false) {
    if (field.octave_count == 0) return;
    FieldTerms& entry = plans_.fields[plan_.first_field + field.first_octave];
    if (entry.count != 0) return;  // Colour rules can share a field.

    const auto present = static_cast<int>(present_octaves(field).size());
    std::vector<NodeTerm>& terms = plans_.terms;
    const size_t first = terms.size();
    append_terms(field, warp);

    // Keep as many of them as save the most. A warped field that is folded takes all or none.
    const bool is_warped = warp.amplitude != 0;
    size_t kept = 0;
    int covered = 0;
    double saved = 0;
    double most_saved = 0;
    for (size_t i = first; i < terms.size(); ++i) {
      const NoiseField& run = terms[i].field;
      const int end = run.first_octave + run.octave_count - field.first_octave;
      saved += saving(terms[i], is_separable, end == present);
      if (saved <= most_saved || (is_warped && field.fractal != FractalKind::fbm && end < present))
        continue;
      most_saved = saved;
      kept = i + 1 - first;
      covered = end;
    }
    terms.resize(first + kept);
    entry = {static_cast<int16_t>(plan_.term_count), static_cast<int8_t>(kept),
             static_cast<int8_t>(covered)};
    plan_.term_count += entry.count;
    for (const NodeTerm& term : std::span(terms).subspan(first))
      use_level(term.level, noise_levels.at(term.level).cell * world_footprint_);

    if (!is_warped || (covered == present && covered != 0)) return;
    for (const NoiseField& push : warp.push.axis) add_field(push);
  }

  /// Below some footprint the stencil's cell stays the same, and with it the gullies.
  void add_stencil() {
    const double reach = program_.erosion.reach;
    const double cell = std::max(noise_levels[0].cell * world_footprint_, reach / 32);
    if (cell > reach / 5 || !fits_faces(cell)) return;
    plan_.stencil_term = plan_.term_count++;
    plans_.terms.push_back({.level = stencil_level});
    use_level(stencil_level, cell);
  }

 private:
  [[nodiscard]] std::span<const Octave> present_octaves(const NoiseField& field) const {
    const Octave* first = octaves_ + field.first_octave;
    return {first, std::find_if(first, first + field.octave_count, [&](const Octave& octave) {
              return octave.wavelength <= footprint_;
            })};
  }

  [[nodiscard]] bool fits_faces(double cell) const {
    return program_.radius == 0 || program_.radius * longest_face_unit >= least_face_cells * cell;
  }

  /// `cell` is in world metres. A face has a whole number of cells, so that its edges are nodes.
  void use_level(int level, double cell) {
    plan_.cells_per_unit[level] =
        program_.radius == 0 ? 1 / cell : std::ceil(program_.radius * longest_face_unit / cell);
    plan_.units_per_cell[level] = 1 / plan_.cells_per_unit[level];
    plan_.footprint[level] = static_cast<float>(cell * program_.domain.stretch);
  }

  /// An octave's error on a level, for an amplitude of 1. Infinite where it cannot be read there.
  [[nodiscard]] double octave_error(const NoiseField& field, const Octave& octave,
                                    const WarpFields& warp, int level) const {
    const NoiseLevel& traits = noise_levels.at(level);
    const double cell = traits.cell * footprint_;
    const double reach = std::abs(warp.amplitude);
    if (!fits_faces(traits.cell * world_footprint_)) return INFINITY;
    if (level != smooth_level && std::max<double>(octave.wavelength, reach) > most_nodes * cell)
      return INFINITY;

    // On a small sphere, even a longer octave varies as fast as the surface turns.
    const auto nodes_in = [&](double wavelength) {
      const double around = 4 * program_.radius * program_.domain.stretch;
      return (around == 0 ? wavelength : std::min(wavelength, around)) / cell;
    };
    // A warp squeezes the octave, and what the patch misses of the warp displaces it.
    double squeeze = 1;
    double displacement = 0;
    for (const Octave& push : present_octaves(warp.push[0])) {
      if (nodes_in(push.wavelength) < traits.least_nodes) return INFINITY;
      squeeze += 3 * reach * push.amplitude * push.frequency;
      displacement +=
          reach * push.amplitude * patch_error(NoiseKind::simplex, nodes_in(push.wavelength));
    }
    const double nodes = nodes_in(octave.wavelength) / squeeze;
    if (nodes < traits.least_nodes) return INFINITY;
    const double error = patch_error(field.noise, nodes) + 5 * displacement * octave.frequency;

    // The error must shrink with the footprint, or one level of detail would not fit the next.
    return error * octave.wavelength <= 1.5 * footprint_ ? error : INFINITY;
  }

  /// Puts each octave on the coarsest level that will do, until one finds none.
  void append_terms(const NoiseField& field, const WarpFields& warp) {
    const double tolerance = field.tolerance;
    if (tolerance == 0) return;
    const double budget = noise_levels[0].share * tolerance;
    double spent = 0;  // Squared, since the octaves' errors are independent.
    int count = 0;
    for (const Octave& octave : present_octaves(field)) {
      int level = smooth_level;
      double error = 0;
      for (; level >= 0; --level) {
        error = octave.amplitude * octave_error(field, octave, warp, level);
        if (error <= noise_levels.at(level).share * tolerance &&
            spent + error * error <= budget * budget)
          break;
      }
      if (level < 0) break;
      spent += error * error;
      if (count > 0 && field.fractal == FractalKind::fbm && plans_.terms.back().level == level) {
        ++plans_.terms.back().field.octave_count;
      } else {
        plans_.terms.push_back({plain_octaves(field, count, 1), warp, level, 0});
      }
      ++count;
    }
  }

  /// The work for each sample, in octaves of 3D noise, that the term saves.
  [[nodiscard]] double saving(const NodeTerm& term, bool is_separable, bool is_last) const {
    const int dimensions = term.field.dimensions;
    const double octave = dimensions == 3 ? 1 : 0.42;
    const auto pushes = static_cast<double>(dimensions * present_octaves(term.warp.push[0]).size());
    const NoiseLevel& level = noise_levels.at(term.level);
    const double cost = level.read_cost + level.nodes_per_sample *
                                              (0.5 + octave * (term.field.octave_count + pushes));
    // With the last of a warped field's octaves goes the need to read the warp.
    const double saved = (is_separable ? 0.06 : octave) * term.field.octave_count +
                         (is_last && pushes > 0 ? 0.35 * dimensions : 0);
    return saved - cost;
  }

  const Program& program_;
  const Octave* octaves_;
  double world_footprint_;
  float footprint_;  ///< In noise space, rounded as the samples round it.
  NodePlans& plans_;
  NodePlan& plan_;
};

}  // namespace

void add_node_plan(const ProgramView& terrain, float footprint, bool with_colors,
                   NodePlans& plans) {
  const Program& program = *terrain.program;
  Planner planner(terrain, footprint, plans);
  if (footprint < least_footprint) return;

  if (program.layers_use_biomes || with_colors)
    planner.add_field(program.biomes.field, program.biomes.warp);
  for (const LayerProgram& layer : std::span(program.layers, program.layer_count)) {
    planner.add_field(layer.field, layer.warp, layer.separable_slot != no_index);
    planner.add_field(layer.weight);
  }
  planner.add_field(program.terraces.dip_field);
  planner.add_field(program.drained.strata.dip_field);
  planner.add_field(program.drained.field);
  for (const RuleProgram& rule : std::span(program.rules, with_colors ? program.rule_count : 0)) {
    planner.add_field(rule.noise_field);
    planner.add_field(rule.ragged_field);
  }
  if (program.interpolation.has_stencil) planner.add_stencil();
}

}  // namespace craton
