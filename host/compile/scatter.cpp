#include "host/compile/scatter.h"

#include <algorithm>

#include "cuda/scatter/placement.h"
#include "host/base/error.h"
#include "host/base/srgb.h"

namespace craton {
namespace {

/// An image's mean is unknown here, so a model that has any counts as green unless told otherwise.
Vec3<float> canopy_color(const Scatter& scatter, const ScatterKind& kind,
                         const ModelOutline& outline) {
  if (!kind.file_model || (!scatter.color && kind.file_model->images.empty())) return outline.color;
  const std::array<uint8_t, 3> color = scatter.color.value_or(std::array<uint8_t, 3>{60, 82, 44});
  return per_axis<3>([&](int i) { return linear_light_table()[color.at(i)]; });
}

}  // namespace

std::shared_ptr<const Model> model_of(const CompiledTerrain& terrain, const ScatterKind& kind,
                                      int detail) {
  const Scatter& scatter = terrain.recipe.scatter[kind.entry];
  const std::optional<BuiltInModel> built_in = find_built_in_model(scatter.model);
  return built_in
             ? std::make_shared<const Model>(make_built_in_model(*built_in, scatter.color, detail))
             : kind.file_model;
}

void compile_scatter(CompiledTerrain& terrain, ConditionCompiler& conditions) {
  const Recipe& recipe = terrain.recipe;
  conditions.stop_sharing();  // The colours' noises may be interpolated, and these are exact.
  std::vector<ScatterProgram> programs;
  for (size_t entry = 0; entry < recipe.scatter.size(); ++entry) {
    const Scatter& scatter = recipe.scatter[entry];
    if (!scatter.enabled) continue;
    ScatterKind kind{entry, scatter.name.empty() ? scatter.model.stem().string() : scatter.name,
                     Seed(recipe.seed).child("scatter").entry(scatter.name, scatter.seed, entry)};
    if (is_model_file(scatter.model))
      kind.file_model =
          std::make_shared<const Model>(read_glb_model(recipe.folder / scatter.model));
    const ModelOutline outline = outline_of(*model_of(terrain, kind, 0));
    kind.height = outline.height * scatter.scale;
    kind.radius = outline.radius * scatter.scale * (1 + scatter.variation);

    ScatterProgram& program =
        programs.emplace_back(ScatterProgram{conditions.compile(as_color_rule(scatter))});
    program.rule.color = canopy_color(scatter, kind, outline);
    const double room = ScatterPattern::side * scatter.spacing / scatter.scale;
    if (kind.height >= least_canopy_height)
      program.crown_cover = static_cast<float>(
          std::min(outline.crown_area * ScatterPattern::count / (room * room), 100.0));
    terrain.scatter.push_back(std::move(kind));
  }
  if (programs.empty()) return;
  terrain.program.scatter_count = static_cast<int32_t>(programs.size());
  terrain.program.scatters = terrain.add_table<ScatterProgram>(programs);
}

}  // namespace craton
