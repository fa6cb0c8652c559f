// Reflection for recipes: each key has a description and a typed reference to its value.
// The parser, `--set`, validation, the writer and the viewer's panel all walk these.
//
//   for (const Field& field : fields_of(recipe)) {
//     if (field.applies_to(recipe) && field.is_set()) field.visit(visitor);
//   }
#pragma once

#include <functional>
#include <span>
#include <string_view>
#include <type_traits>
#include <variant>
#include <vector>

#include "craton/recipe.h"

namespace craton {

using Triple = std::array<double, 3>;
using Srgb = std::array<uint8_t, 3>;
using PixelSize = std::array<int64_t, 2>;
using Numbers = std::vector<double>;  ///< One alone is written without brackets.
using Places = std::vector<std::array<double, 2>>;

/// A key's unit and limits. They apply to each number of a Range, Triple or PixelSize.
struct Quantity {
  std::string_view unit;     ///< "m", "degrees" or empty.
  Range limits;              ///< What validation accepts, ends included.
  Range slider;              ///< The part of `limits` that is usually wanted.
  bool logarithmic = false;  ///< How a slider should move.
  bool open_ended = false;   ///< Infinity is accepted too.
  bool either_sign = false;  ///< `limits` bound the magnitude.
  bool reversible = false;   ///< A Range may have min > max.
};

/// What a text key refers to by name, so that the panel can list the choices.
enum class ReferenceKind { nothing, earlier_layer, biome, mask };

class Field;
using Fields = std::vector<Field>;

/// An enum, as an index into its names.
struct Choice {
  std::span<const std::string_view> names;
  size_t index = 0;
  std::function<void(size_t index)> choose;
};

/// A struct.
struct Table {
  std::function<Fields()> fields;
  std::function<Fields()> defaults;  ///< The same keys of a default struct. Never write to them.
};

/// A vector of structs. Changing it invalidates its entries' Tables and Fields.
struct TableList {
  std::function<size_t()> size;
  std::function<Table(size_t index)> at;
  std::function<void(size_t index)> insert;  ///< A new entry, before `index`.
  std::function<void(size_t index)> erase;
  std::function<void(size_t first, size_t second)> swap;
};

Fields fields_of(Recipe& recipe);
Fields fields_of(Surface& surface);
Fields fields_of(Domain& domain);
Fields fields_of(BiomeMap& map);
Fields fields_of(Biome& biome);
Fields fields_of(Layer& layer);
Fields fields_of(Weight& weight);
Fields fields_of(Warp& warp);
Fields fields_of(CurvePoint& point);
Fields fields_of(Erosion& erosion);
Fields fields_of(Terraces& terraces);
Fields fields_of(Drainage& drainage);
Fields fields_of(Climate& climate);
Fields fields_of(Sculpt& sculpt);
Fields fields_of(Scatter& scatter);
Fields fields_of(Clouds& clouds);
Fields fields_of(ColorRule& rule);
Fields fields_of(NoiseCondition& noise);
Fields fields_of(Ragged& ragged);
Fields fields_of(Volume& volume);
Fields fields_of(Overhang& overhang);
Fields fields_of(Stratum& stratum);
Fields fields_of(Cave& cave);
Fields fields_of(Ore& ore);
Fields fields_of(Material& material);
Fields fields_of(Atmosphere& air);
Fields fields_of(Water& water);
Fields fields_of(OpeningView& view);

/// The names of an enum's values, in order.
std::span<const std::string_view> names_of(Shape);
std::span<const std::string_view> names_of(Noise);
std::span<const std::string_view> names_of(Fractal);
std::span<const std::string_view> names_of(VoronoiFeature);
std::span<const std::string_view> names_of(BiomePattern);
std::span<const std::string_view> names_of(HeightEncoding);
std::span<const std::string_view> names_of(VolumeNoise);
std::span<const std::string_view> names_of(CaveKind);
std::span<const std::string_view> names_of(BuiltInTexture);
std::span<const std::string_view> names_of(SculptMode);

template <class T>
Table table_of(T& object) {
  return {[&object] { return fields_of(object); },
          [] {
            static T untouched;
            return fields_of(untouched);
          }};
}

/// One key of one struct. The struct must outlive it.
class Field {
 public:
  using Value =
      std::variant<bool*, int*, int64_t*, double*, std::string*, std::filesystem::path*, Range*,
                   Triple*, Srgb*, PixelSize*, Numbers*, Places*, Choice, Table, TableList>;

  std::string_view name;
  std::string_view help;  ///< One sentence.
  Quantity quantity;      ///< For a TableList, `limits.max` is the most entries.
  ReferenceKind refers_to = ReferenceKind::nothing;
  bool is_required = false;

  template <class T>
  Field(std::string_view key, T& value, std::string_view sentence, const Quantity& measure = {})
      : name(key), help(sentence), quantity(measure), slot_(&value), access_(&access<T>) {}

  /// Whether the key has any effect, given the values around it when the Field was made.
  [[nodiscard]] bool applies_to(const Recipe& recipe) const {
    return applies_ && shape_.value_or(recipe.surface.shape) == recipe.surface.shape;
  }

  [[nodiscard]] bool is_optional() const { return access_->is_optional; }
  /// False only for an optional key with no value.
  [[nodiscard]] bool is_set() const { return access_->is_set(slot_); }
  /// Sets an optional key to a valid starting value, or unsets it.
  void set_present(bool present) const;

  /// `other` is the same key of another struct, such as one of `Table::defaults`.
  [[nodiscard]] bool equals(const Field& other) const { return access_->equal(slot_, other.slot_); }
  void copy_from(const Field& other) const { access_->copy(slot_, other.slot_); }

  /// A reference to the value. An unset optional key is set first.
  [[nodiscard]] Value value() const {
    set_present(true);
    return access_->value(slot_);
  }

  /// Calls `visitor` with a `T&` for each `T*` of Value, or with a Choice, Table or TableList.
  template <class Visitor>
  decltype(auto) visit(Visitor&& visitor) const {
    return std::visit(
        [&](const auto& held) -> decltype(auto) {
          if constexpr (std::is_pointer_v<std::decay_t<decltype(held)>>) {
            return visitor(*held);
          } else {
            return visitor(held);
          }
        },
        value());
  }

  // Chained modifiers, for the key tables.
  Field& when(bool applies) {
    applies_ = applies;
    return *this;
  }
  Field& only_on(Shape shape) {
    shape_ = shape;
    return *this;
  }
  Field& starts_at(double first, double second = 0) {
    start_ = {first, second};
    return *this;
  }
  Field& naming(ReferenceKind what) {
    refers_to = what;
    return *this;
  }
  Field& required() {
    is_required = true;
    return *this;
  }

 private:
  /// The type-erased operations on a value.
  struct Access {
    bool is_optional;
    bool (*is_set)(void* slot);
    void (*renew)(void* slot, bool present);
    Value (*value)(void* slot);
    bool (*equal)(void* slot, void* other);
    void (*copy)(void* slot, void* other);
  };
  template <class T>
  static const Access access;

  void* slot_;
  const Access* access_;
  bool applies_ = true;
  std::optional<Shape> shape_;
  Range start_;
};

/// Joins lambdas into one visitor.
template <class... Cases>
struct Overloaded : Cases... {
  using Cases::operator()...;
};
template <class... Cases>
Overloaded(Cases...) -> Overloaded<Cases...>;

/// The field of that name, or null.
const Field* find_field(const Fields& fields, std::string_view name);

std::vector<std::string_view> field_names(const Fields& fields);

/// The `name` key of a list's entry, or empty if it has none.
std::string entry_name(const Table& entry);

}  // namespace craton
