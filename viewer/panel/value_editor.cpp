// The control for one recipe key, chosen by the key's description.
#include <algorithm>
#include <cmath>
#include <limits>

#include "host/recipe/read_keys.h"
#include "host/recipe/write.h"
#include "viewer/panel/tabs.h"
#include "viewer/panel/widgets.h"

namespace craton::viewer {
namespace {

std::string number_format(double value, std::string_view unit) {
  std::string digits = std::abs(value) >= 1e4 ? "%.0f" : "%.5g";
  if (unit.empty()) return digits;
  return digits + (unit == "degrees" ? "°" : " " + std::string(unit));
}

/// Dragging changes a logarithmic quantity in proportion to itself. Typing may go beyond the
/// usual range, up to the limits.
void drag_number(double& value, const Quantity& quantity) {
  const Range usual = quantity.slider;
  if (std::isinf(value)) {
    const bool is_low = value < 0;
    if (ImGui::Button("no limit", {ImGui::CalcItemWidth(), 0}))
      value = is_low ? usual.min : usual.max;
    return;
  }
  const double least = usual.min > 0 ? usual.min : std::min(usual.max / 100, 10.0);
  const double speed =
      quantity.logarithmic ? std::max(std::abs(value), least) / 150 : (usual.max - usual.min) / 400;
  double edited = value;
  if (!ImGui::DragScalar("", ImGuiDataType_Double, &edited, static_cast<float>(speed), nullptr,
                         nullptr, number_format(value, quantity.unit).c_str()) ||
      std::isnan(edited)) {
    return;
  }
  const auto [lowest, highest] = quantity.limits;
  if (quantity.either_sign) {
    value = std::copysign(std::clamp(std::abs(edited), lowest, highest), edited);
  } else {
    value =
        quantity.open_ended && std::isinf(edited) ? edited : std::clamp(edited, lowest, highest);
  }
}

void drag_number(int64_t& value, const Quantity& quantity) {
  const auto speed =
      static_cast<float>(std::min((quantity.slider.max - quantity.slider.min) / 200, 0.2));
  if (!ImGui::DragScalar("", ImGuiDataType_S64, &value, std::max(speed, 0.02F))) return;
  if (static_cast<double>(value) < quantity.limits.min) value = std::llround(quantity.limits.min);
  if (static_cast<double>(value) > quantity.limits.max) value = std::llround(quantity.limits.max);
}

/// Shares the row among `count` controls.
void side_by_side(size_t count, const std::function<void(size_t)>& control) {
  const float gap = em(0.15F);
  const float width =
      (ImGui::GetContentRegionAvail().x - 1 + gap) / static_cast<float>(count) - gap;
  for (size_t i = 0; i < count; ++i) {
    if (i > 0) ImGui::SameLine(0, gap);
    const IdScope scope(i);
    ImGui::PushItemWidth(width);
    control(i);
    ImGui::PopItemWidth();
  }
}

struct ValueEditor {
  const Field& field;
  std::span<const std::string> options;

  void operator()(bool& value) const { ImGui::Checkbox("", &value); }
  void operator()(double& value) const { drag_number(value, field.quantity); }
  void operator()(int64_t& value) const { drag_number(value, field.quantity); }
  void operator()(int& value) const {
    int64_t wide = value;
    drag_number(wide, field.quantity);
    value = static_cast<int>(wide);
  }

  template <class Number, size_t Count>
  void operator()(std::array<Number, Count>& values) const {
    side_by_side(Count, [&](size_t i) { drag_number(values.at(i), field.quantity); });
  }

  void operator()(Range& range) const {
    constexpr double infinity = std::numeric_limits<double>::infinity();
    side_by_side(2, [&](size_t i) {
      double& end = i == 0 ? range.min : range.max;
      drag_number(end, field.quantity);
      if (field.quantity.open_ended && ImGui::IsItemClicked(ImGuiMouseButton_Right)) {
        end = i == 0 ? -infinity : infinity;
      }
      // Dragged ends stop at each other. Typed ones do not, as a half-typed number can be anything.
      if (!field.quantity.reversible && !ImGui::GetIO().WantTextInput && ImGui::IsItemEdited()) {
        end = i == 0 ? std::min(range.min, range.max) : std::max(range.min, range.max);
      }
    });
  }

  void operator()(Srgb& color) const {
    std::array<float, 3> shares{};
    std::ranges::transform(color, shares.begin(), [](float byte) { return byte / 255; });
    if (!ImGui::ColorEdit3("", shares.data(), ImGuiColorEditFlags_DisplayHex)) return;
    std::ranges::transform(shares, color.begin(), [](float share) {
      return static_cast<uint8_t>(std::lround(255 * std::clamp(share, 0.0F, 1.0F)));
    });
  }

  void operator()(std::string& value) const {
    if (field.refers_to == ReferenceKind::nothing) {
      text_box("text", value);
      return;
    }
    std::vector<std::string_view> names{"(none)"};
    names.insert(names.end(), options.begin(), options.end());
    size_t index = value.empty() ? 0 : std::ranges::find(names, value) - names.begin();
    if (index == names.size()) names.emplace_back(value);
    if (drop_down("name", index, names)) value = index == 0 ? "" : std::string(names[index]);
  }

  void operator()(std::filesystem::path& path) const {
    std::string typed = path.string();
    if (text_box("path", typed, "no file")) path = typed;
  }

  void operator()(const Choice& choice) const {
    size_t index = choice.index;
    const auto pick = choice.names.size() <= 3 && !field.is_optional() ? segments : drop_down;
    if (pick("choice", index, choice.names)) choice.choose(index);
  }

  /// Lists are typed as in a recipe. Text that does not parse is dropped.
  template <class Entry>
  void operator()(std::vector<Entry>& entries) const {
    std::string typed = entries.empty() ? "" : write_value(field);
    if (!text_box("list", typed, "none")) return;
    const std::vector<Entry> before = entries;
    try {
      read_field(
          field,
          parse_document("value = " + (typed.empty() ? "[]" : typed), "value").children.at(0), {});
    } catch (const std::exception&) {
      entries = before;
    }
  }

  void operator()(const Table& /*table*/) const {}
  void operator()(const TableList& /*list*/) const {}
};

}  // namespace

void edit_value(const Field& field, std::span<const std::string> options) {
  const IdScope scope(field.name);
  label(field.name, field.help);
  if (field.is_optional()) {
    bool is_set = field.is_set();
    if (ImGui::Checkbox("##set", &is_set)) field.set_present(is_set);
    ImGui::SameLine(0, em(0.3F));
    if (!is_set) {
      ImGui::TextDisabled("not set");
      return;
    }
    ImGui::SetNextItemWidth(-1);
  }
  field.visit(ValueEditor{field, options});
}

}  // namespace craton::viewer
