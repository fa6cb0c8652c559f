// Every key of the recipe, laid out from the keys' descriptions alone.
#include <algorithm>
#include <random>

#include <fmt/core.h>

#include "viewer/document/references.h"
#include "viewer/panel/tabs.h"
#include "viewer/panel/widgets.h"

namespace craton::viewer {
namespace {

std::string title_of(std::string_view key, std::string_view ending = "") {
  std::string title(key);
  std::ranges::replace(title, '_', ' ');
  title.front() = static_cast<char>(std::toupper(title.front()));
  return title.append(ending);
}

template <class Value>
Value* value_of(const Fields& fields, std::string_view key) {
  const Field* field = find_field(fields, key);
  if (field == nullptr || !field->is_set()) return nullptr;
  const Field::Value value = field->value();
  return std::holds_alternative<Value*>(value) ? std::get<Value*>(value) : nullptr;
}

class RecipeEditor {
 public:
  explicit RecipeEditor(Recipe& recipe) : recipe_(recipe) {}

  void edit_top() {
    for (const Field& field : fields_of(recipe_)) {
      if (!field.applies_to(recipe_)) continue;
      const IdScope scope(field.name);
      if (field.is_optional()) {
        // `value()` would set the optional key, so it is drawn behind its tick box.
        if (section(title_of(field.name), field.help, false)) edit_fields({field});
        continue;
      }
      const Field::Value value = field.value();
      if (const auto* table = std::get_if<Table>(&value)) {
        if (section(title_of(field.name), field.help, false)) edit_fields(table->fields());
      } else if (const auto* list = std::get_if<TableList>(&value)) {
        const bool starts_open = field.name == "layer";
        const std::string title =
            field.name == "stratum"
                ? "Strata"
                : title_of(field.name, field.name == "curve" || field.name == "scatter" ? "" : "s");
        if (section(title, field.help, starts_open)) edit_list(field, *list);
      } else {
        edit_value(field, {});
      }
    }
  }

 private:
  static bool section(const std::string& title, std::string_view help, bool starts_open) {
    const bool is_open =
        ImGui::CollapsingHeader(title.c_str(), starts_open ? ImGuiTreeNodeFlags_DefaultOpen : 0);
    tooltip(help);
    return is_open;
  }

  void edit_fields(const Fields& fields) {
    for (const Field& field : fields) {
      // A key that no longer applies stays visible for as long as it is set.
      if (!field.applies_to(recipe_) && !(field.is_optional() && field.is_set())) continue;
      const std::optional<Field::Value> value =
          field.is_set() ? std::optional(field.value()) : std::nullopt;
      if (value && std::holds_alternative<TableList>(*value)) {
        const IdScope scope(field.name);
        edit_list(field, std::get<TableList>(*value));
        continue;
      }
      const bool is_table = value && std::holds_alternative<Table>(*value);
      edit_value(field, names_for(field.refers_to));
      if (!is_table || !field.is_set()) continue;
      const IdScope scope(field.name);
      ImGui::NewLine();
      ImGui::Indent();
      edit_fields(std::get<Table>(*value).fields());
      ImGui::Unindent();
    }
  }

  [[nodiscard]] std::vector<std::string> names_for(ReferenceKind refers_to) const {
    std::vector<std::string> names;
    if (refers_to == ReferenceKind::biome) {
      for (const Biome& biome : recipe_.biomes) names.push_back(biome.name);
    } else if (refers_to != ReferenceKind::nothing) {
      for (const Sculpt& sculpt : recipe_.sculpts) {
        if (!sculpt.name.empty()) names.push_back(sculpt.name);
      }
      const size_t end = refers_to == ReferenceKind::earlier_layer ? entry_ : SIZE_MAX;
      for (size_t i = 0; i < std::min(end, recipe_.layers.size()); ++i) {
        if (!recipe_.layers[i].name.empty()) names.push_back(recipe_.layers[i].name);
      }
    }
    return names;
  }

  void edit_list(const Field& field, const TableList& list) {
    std::function<void()> change;  // Deferred, as it invalidates the entries' fields.
    for (size_t i = 0; i < list.size(); ++i) {
      const IdScope scope(i);
      const Fields fields = list.at(i).fields();
      const bool is_open = entry_heading(fields, i);
      entry_buttons(list, i, change);
      if (!is_open) continue;
      entry_ = i;
      edit_fields(fields);
      ImGui::Spacing();
      ImGui::TreePop();
    }
    ImGui::BeginDisabled(static_cast<double>(list.size()) >= field.quantity.limits.max);
    const std::string label = fmt::format("Add {} {}", field.name == "ore" ? "an" : "a",
                                          field.name == "curve" ? "point" : field.name);
    if (ImGui::Button(label.c_str())) list.insert(list.size());
    ImGui::EndDisabled();
    ImGui::Spacing();
    if (change) change();
  }

  /// Draws a tree node, a tick box or a swatch, and a name. Returns whether the node is open.
  static bool entry_heading(const Fields& fields, size_t index) {
    ImGui::AlignTextToFramePadding();
    const bool is_open = ImGui::TreeNodeEx(
        "##entry", ImGuiTreeNodeFlags_SpanAvailWidth | ImGuiTreeNodeFlags_AllowItemOverlap);
    ImGui::SameLine(em(1.7F));
    if (bool* enabled = value_of<bool>(fields, "enabled")) {
      ImGui::Checkbox("##enabled", enabled);
      ImGui::SameLine();
    } else if (const Srgb* color = value_of<Srgb>(fields, "color")) {
      ImGui::ColorButton("##swatch", ImColor((*color)[0], (*color)[1], (*color)[2]));
      ImGui::SameLine();
    }
    const std::string* name = value_of<std::string>(fields, "name");
    if (name == nullptr) name = value_of<std::string>(fields, "material");
    text(name == nullptr || name->empty() ? fmt::format("({})", index) : *name);
    return is_open;
  }

  static void entry_buttons(const TableList& list, size_t index, std::function<void()>& change) {
    const float side = ImGui::GetFrameHeight();
    ImGui::PushStyleColor(ImGuiCol_Button, ImVec4());
    ImGui::PushStyleColor(ImGuiCol_Text, dim_color());
    ImGui::SameLine(ImGui::GetContentRegionMax().x - 3 * side);
    if (ImGui::ArrowButton("up", ImGuiDir_Up) && index > 0) {
      change = [&list, index] { list.swap(index - 1, index); };
    }
    ImGui::SameLine(0, 0);
    if (ImGui::ArrowButton("down", ImGuiDir_Down) && index + 1 < list.size()) {
      change = [&list, index] { list.swap(index, index + 1); };
    }
    ImGui::SameLine(0, 0);
    if (ImGui::Button("×", {side, side})) change = [&list, index] { list.erase(index); };
    tooltip("Remove");
    ImGui::PopStyleColor(2);
  }

  Recipe& recipe_;
  size_t entry_ = 0;  ///< The index of the list entry whose keys are being drawn.
};

}  // namespace

void draw_recipe_tab(Session& session) {
  Recipe draft = session.document.recipe();
  if (ImGui::Button("Another world", {-1, 0})) draft.seed = std::random_device()() % 100000;
  tooltip("Picks a seed at random.");
  RecipeEditor(draft).edit_top();
  if (draft == session.document.recipe()) return;
  mend_names(session.document.recipe(), draft);
  session.document.edit(draft);
}

}  // namespace craton::viewer
