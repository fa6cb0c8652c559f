#include "viewer/document/references.h"

#include <algorithm>

#include "host/recipe/field.h"

namespace craton::viewer {
namespace {

/// Calls `visit` for each key that has a value, at any depth.
void for_each_field(const Fields& fields, const std::function<void(const Field&)>& visit) {
  for (const Field& field : fields) {
    if (!field.is_set()) continue;
    visit(field);
    const Field::Value value = field.value();
    if (const auto* table = std::get_if<Table>(&value)) for_each_field(table->fields(), visit);
    if (const auto* list = std::get_if<TableList>(&value)) {
      for (size_t i = 0; i < list->size(); ++i) for_each_field(list->at(i).fields(), visit);
    }
  }
}

template <class Entry>
bool has_entry(const std::vector<Entry>& list, const std::string& name) {
  return std::ranges::count(list, name, &Entry::name) != 0;
}

template <class Entry>
void name_new_entry(const std::vector<Entry>& before, std::vector<Entry>& after, const char* noun) {
  if (after.size() <= before.size() || !after.back().name.empty()) return;
  size_t number = after.size();
  while (has_entry(after, noun + std::to_string(number))) ++number;
  after.back().name = noun + std::to_string(number);
}

template <class Entry>
void mend_list(const std::vector<Entry>& before, std::vector<Entry>& after, const char* noun,
               ReferenceKind kind, Recipe& recipe) {
  name_new_entry(before, after, noun);
  for (size_t i = 0; i < before.size(); ++i) {
    if (before[i].name.empty() || has_entry(after, before[i].name)) continue;
    const std::string successor = after.size() == before.size() ? after[i].name : "";
    for_each_field(fields_of(recipe), [&](const Field& field) {
      const bool is_biome = field.refers_to == ReferenceKind::biome;
      if (field.refers_to == ReferenceKind::nothing || is_biome != (kind == ReferenceKind::biome))
        return;
      std::string& name = *std::get<std::string*>(field.value());
      if (name == before[i].name) name = successor;
    });
  }
}

}  // namespace

void move_to_folder(Recipe& recipe, const std::filesystem::path& folder) {
  if (folder == recipe.folder) return;
  const auto full = [](const std::filesystem::path& path) {
    return weakly_canonical(std::filesystem::current_path() / path);
  };
  for_each_field(fields_of(recipe), [&](const Field& field) {
    const Field::Value value = field.value();
    auto* const* path = std::get_if<std::filesystem::path*>(&value);
    if (path == nullptr || (*path)->empty() || (*path)->is_absolute()) return;
    if (field.name == "model" && !(*path)->has_extension()) return;  // A built-in one.
    **path = full(recipe.folder / **path).lexically_proximate(full(folder));
  });
  recipe.folder = folder;
}

void mend_names(const Recipe& before, Recipe& after) {
  mend_list(before.layers, after.layers, "layer", ReferenceKind::earlier_layer, after);
  mend_list(before.biomes, after.biomes, "biome", ReferenceKind::biome, after);
  mend_list(before.sculpts, after.sculpts, "sculpt", ReferenceKind::mask, after);
  name_new_entry(before.scatter, after.scatter, "scatter");
  name_new_entry(before.strata, after.strata, "stratum");
  name_new_entry(before.caves, after.caves, "cave");
  name_new_entry(before.ores, after.ores, "ore");
  if (after.materials.size() <= before.materials.size()) return;
  for (const ColorRule& rule : after.colors) {
    if (std::ranges::count(after.materials, rule.material, &Material::name) != 0) continue;
    if (after.materials.back().name.empty()) after.materials.back().name = rule.material;
  }
}

}  // namespace craton::viewer
