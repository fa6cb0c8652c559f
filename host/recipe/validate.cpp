#include "host/recipe/validate.h"

#include <algorithm>
#include <cmath>

#include "craton/recipe_io.h"
#include "cuda/terrain/limits.h"
#include "host/base/words.h"
#include "host/formats/model/model.h"
#include "host/recipe/check_values.h"

namespace craton {
namespace {

using Names = std::vector<std::string_view>;

bool has_name(const Names& names, std::string_view name) {
  return std::ranges::find(names, name) != names.end();
}

void add_unique_name(Names& names, std::string_view name, const KeyPath& entry) {
  if (has_name(names, name)) {
    fail_key(entry / "name", "an earlier {} is called {} too. Give each a name of its own.",
             entry.front(), in_quotes(name));
  }
  names.push_back(name);
}

void check_biome_name(std::string_view name, const Names& biomes, const KeyPath& entry) {
  if (name.empty() || has_name(biomes, name)) return;
  fail_key(entry / "biome", "no biome is called {}. {}", in_quotes(name),
           biomes.empty() ? "Add a [[biome]] with that name." : suggest_word(name, biomes));
}

void check_mask(const Recipe& recipe, const Layer& layer, const Names& earlier,
                const KeyPath& entry) {
  if (layer.mask.empty() || has_name(earlier, layer.mask)) return;
  std::string remedy = "Name a layer above this one, and mask by that.";
  if (layer.mask != layer.name && std::ranges::count(recipe.layers, layer.mask, &Layer::name) > 0) {
    remedy = "Move that layer above this one.";
  } else if (!earlier.empty()) {
    remedy = suggest_word(layer.mask, earlier);
  }
  fail_key(entry / "mask", "{} is not an earlier layer. {}", in_quotes(layer.mask), remedy);
}

/// Returns their names.
Names check_sculpts(const Recipe& recipe) {
  Names names;
  for (size_t i = 0; i < recipe.sculpts.size(); ++i) {
    const Sculpt& sculpt = recipe.sculpts[i];
    const KeyPath entry = KeyPath{"sculpt"} / i;
    if (!sculpt.name.empty() && std::ranges::count(recipe.layers, sculpt.name, &Layer::name) != 0) {
      fail_key(entry / "name",
               "a layer is called {} too, and a mask could mean either. Rename one.",
               in_quotes(sculpt.name));
    }
    if (!sculpt.name.empty()) add_unique_name(names, sculpt.name, entry);
    if (sculpt.height.size() > 1 && sculpt.height.size() != sculpt.points.size()) {
      fail_key(entry / "height",
               "there are {} heights and {} points. Give one height, or one for each point.",
               sculpt.height.size(), sculpt.points.size());
    }
    for (const auto& [latitude, longitude] : sculpt.points) {
      if (recipe.surface.shape == Shape::plane ||
          (std::abs(latitude) <= 90 && std::abs(longitude) <= 360))
        continue;
      fail_key(entry / "points",
               "[{}, {}] is not on a planet. Give a latitude and then a longitude, in degrees.",
               latitude, longitude);
    }
  }
  return names;
}

/// The names that a colour rule or a kind of scatter may refer to.
struct RuleNames {
  Names biomes;
  Names masks;

  template <class Rule>
  void check(const Rule& rule, const KeyPath& entry) const {
    check_biome_name(rule.biome, biomes, entry);
    if (rule.mask.empty() || has_name(masks, rule.mask)) return;
    fail_key(entry / "mask", "no layer or sculpt is called {}. {}", in_quotes(rule.mask),
             masks.empty() ? "Give one that name." : suggest_word(rule.mask, masks));
  }
};

void check_scatter(const Recipe& recipe, const RuleNames& known) {
  Names names;
  for (size_t i = 0; i < recipe.scatter.size(); ++i) {
    const Scatter& scatter = recipe.scatter[i];
    const KeyPath entry = KeyPath{"scatter"} / i;
    known.check(scatter, entry);
    if (!scatter.name.empty()) add_unique_name(names, scatter.name, entry);
    if (find_built_in_model(scatter.model) || is_model_file(scatter.model)) continue;
    fail_key(entry / "model", "{} is neither a built-in model nor a .glb file. {}",
             in_quotes(scatter.model.string()),
             suggest_word(scatter.model.string(), built_in_model_names));
  }
}

/// `earlier` starts with the sculpts. Returns it with the layers added.
Names check_layers(const Recipe& recipe, const Names& biomes, Names earlier) {
  for (size_t i = 0; i < recipe.layers.size(); ++i) {
    const Layer& layer = recipe.layers[i];
    const KeyPath entry = KeyPath{"layer"} / i;
    check_mask(recipe, layer, earlier, entry);
    check_biome_name(layer.biome, biomes, entry);
    if (!layer.name.empty()) add_unique_name(earlier, layer.name, entry);
  }
  return earlier;
}

void check_curve(const std::vector<CurvePoint>& curve) {
  for (size_t index = 1; index < curve.size(); ++index) {
    if (curve[index].from - curve[index - 1].from >= 1e-3) continue;
    fail_key(
        KeyPath{"curve"} / index / "from",
        "{} is not a millimetre above the point before, at {}. List the points from low to high.",
        curve[index].from, curve[index - 1].from);
  }
}

/// Returns the materials that the rules name.
Names check_color_rules(const Recipe& recipe, const RuleNames& known) {
  Names materials;
  for (size_t i = 0; i < recipe.colors.size(); ++i) {
    const ColorRule& rule = recipe.colors[i];
    const KeyPath entry = KeyPath{"color"} / i;
    known.check(rule, entry);
    if (rule.material.empty() || has_name(materials, rule.material)) continue;
    if (materials.size() == max_materials) {
      fail_key(entry / "material", "{} is one more than the {} materials a recipe can have. {}",
               in_quotes(rule.material), max_materials, suggest_word(rule.material, materials));
    }
    materials.emplace_back(rule.material);
  }
  return materials;
}

void add_solid_name(Names& names, std::string_view name, const KeyPath& entry) {
  if (name.empty() || name == "air" || name == "water") {
    fail_key(entry / "name", "{} cannot be the name of a solid. Give it another.", in_quotes(name));
  }
  add_unique_name(names, name, entry);
}

void check_depths(const Range& depths, const KeyPath& entry) {
  if (depths.max > 0) return;
  fail_key(entry / "depth",
           "{} to {} lies above the ground. Depth counts downward: write [{}, {}].", depths.min,
           depths.max, 0 - depths.max, -depths.min);
}

void check_volume(const Recipe& recipe, Names tops) {
  if (tops.empty()) tops.push_back(default_top_material);
  Names strata;
  for (const Stratum& stratum : recipe.strata) {
    const KeyPath entry = KeyPath{"stratum"} / strata.size();
    add_solid_name(strata, stratum.name, entry);
    if (stratum.under.empty() || has_name(tops, stratum.under)) continue;
    fail_key(entry / "under", "no colour rule has the material {}. {}", in_quotes(stratum.under),
             suggest_word(stratum.under, tops));
  }
  Names caves;
  for (size_t i = 0; i < recipe.caves.size(); ++i) {
    const std::string& name = recipe.caves[i].name;
    check_depths(recipe.caves[i].depth, KeyPath{"cave"} / i);
    if (!name.empty()) add_unique_name(caves, name, KeyPath{"cave"} / i);
  }
  Names ores;
  for (const Ore& ore : recipe.ores) {
    const KeyPath entry = KeyPath{"ore"} / ores.size();
    for (const Ore& earlier : std::span(recipe.ores).first(ores.size())) {
      if (!ore.seed || ore.seed != earlier.seed || ore.rarity != earlier.rarity) continue;
      fail_key(
          entry / "seed",
          "{} has this seed and rarity too, so one would hide the other. Give it another seed.",
          in_quotes(earlier.name));
    }
    check_depths(ore.depth, entry);
    add_solid_name(ores, ore.name, entry);
  }
}

}  // namespace

void check_relations(const Recipe& recipe) {
  Names biomes;
  for (const Biome& biome : recipe.biomes) {
    const KeyPath entry = KeyPath{"biome"} / biomes.size();
    if (biome.name.empty()) fail_key(entry / "name", "the name is empty. Give the biome one.");
    add_unique_name(biomes, biome.name, entry);
  }
  const RuleNames known{biomes, check_layers(recipe, biomes, check_sculpts(recipe))};
  check_scatter(recipe, known);
  check_curve(recipe.curve);
  if (recipe.drainage && recipe.drainage->resolution % 128 != 0) {
    fail_key(KeyPath{"drainage"} / "resolution", "{} is not a multiple of 128.",
             recipe.drainage->resolution);
  }
  check_volume(recipe, check_color_rules(recipe, known));
  Names materials;
  for (const Material& material : recipe.materials) {
    add_unique_name(materials, material.name, KeyPath{"material"} / materials.size());
  }
}

void validate(const Recipe& recipe) {
  try {
    check_format(recipe.format);
    Recipe copy = recipe;  // Fields can write, so they need a recipe that may change.
    for (const Field& field : fields_of(copy)) check_field(field, KeyPath{} / field.name);
    check_relations(recipe);
  } catch (const KeyError& error) {
    fail_input("{}", error.describe(recipe));
  }
}

}  // namespace craton
