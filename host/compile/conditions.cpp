#include "host/compile/conditions.h"

#include <algorithm>
#include <cmath>
#include <limits>
#include <utility>

#include "host/base/error.h"
#include "host/compile/height_range.h"
#include "host/compile/sculpts.h"

namespace craton {
namespace {

constexpr double endless = std::numeric_limits<double>::infinity();

/// Extends to infinity each end that is at or past the quantity's limits, so that `slope = [0, 40]`
/// covers level ground in full.
Range opened(const Range& range, const Range& reach) {
  return {range.min <= reach.min ? -endless : range.min,
          range.max >= reach.max ? endless : range.max};
}

/// The soft edges are `blend` times as wide as the part of `range` that lies within `usual`.
Interval make_interval(const Range& range, const Range& usual, double blend) {
  const double overlap = std::min(range.max, usual.max) - std::max(range.min, usual.min);
  const double width = blend * std::max(overlap, 0.0);
  const auto bounded = [](double end) { return static_cast<float>(std::clamp(end, -1e15, 1e15)); };
  const bool is_soft = width > 1e-12;
  // A hard edge belongs to the range.
  return {true, bounded(range.min), bounded(range.max),
          is_soft ? static_cast<float>(1 / width) : 1e20f, is_soft ? 0.5f : 1.0f};
}

Interval bounded_interval(const std::optional<Range>& range, const Range& reach, double blend) {
  return range ? make_interval(opened(*range, reach), reach, blend) : Interval{};
}

/// For a quantity from 0 up, over many powers of ten. The soft edges are `blend` times as wide as
/// four times the range's first end above 0.
Interval unbounded_interval(const std::optional<Range>& range, double blend) {
  if (!range) return {};
  const double first = range->min > 0 ? range->min : std::min(range->max, 1e15);
  const Range usual{range->min, std::max(range->min, 0.0) + 4 * first};
  return make_interval(opened(*range, {0, endless}), usual, blend);
}

/// The soft edges are `blend` times as wide as the range, or as 20 degrees if that is less.
Interval temperature_interval(const std::optional<Range>& range, double blend) {
  if (!range) return {};
  const double from = std::isinf(range->min) ? std::min(range->max, 1e6) - 20 : range->min;
  return make_interval(*range, {from, from + 20}, blend);
}

}  // namespace

int32_t biome_index(const Recipe& recipe, const std::string& name) {
  if (name.empty()) return no_index;
  return static_cast<int32_t>(std::ranges::find(recipe.biomes, name, &Biome::name) -
                              recipe.biomes.begin());
}

ColorRule as_color_rule(const Scatter& scatter) {
  return {.height = scatter.height,
          .relative_height = scatter.relative_height,
          .slope = scatter.slope,
          .latitude = scatter.latitude,
          .erosion = scatter.erosion,
          .noise = scatter.noise,
          .biome = scatter.biome,
          .blend = scatter.blend,
          .opacity = scatter.density,
          .ragged = scatter.ragged,
          .flow = scatter.flow,
          .water = scatter.water,
          .sediment = scatter.sediment,
          .temperature = scatter.temperature,
          .rain = scatter.rain,
          .mask = scatter.mask,
          .mask_range = scatter.mask_range};
}

const Range& ConditionCompiler::heights() {
  if (!heights_) {
    const int32_t sculpts = std::exchange(terrain_.program.sculpt_count, 0);
    heights_ = survey_heights(terrain_, terrain_.extent, 64);
    terrain_.program.sculpt_count = sculpts;
    // A flat recipe that only its sculpts shape.
    if (heights_->min == heights_->max) heights_ = survey_heights(terrain_, terrain_.extent, 64);
  }
  return *heights_;
}

void ConditionCompiler::compile_mask(const ColorRule& rule, RuleProgram& result) const {
  if (rule.mask.empty()) return;
  result.mask_sculpt = sculpt_index(terrain_.recipe, rule.mask);
  if (result.mask_sculpt == no_index) {
    const std::vector<std::string>& names = terrain_.layer_names;
    result.mask_layer = static_cast<int32_t>(std::ranges::find(names, rule.mask) - names.begin());
  }
  const double span = rule.mask_range.max - rule.mask_range.min;
  result.mask_scale = static_cast<float>(1 / span);
  result.mask_shift = static_cast<float>(-rule.mask_range.min / span);
}

RuleProgram ConditionCompiler::compile(const ColorRule& rule) {
  const Recipe& recipe = terrain_.recipe;
  constexpr Range right_angle{0, 90};
  constexpr Range unit{-1, 1};
  RuleProgram result{};
  result.opacity = static_cast<float>(rule.opacity);
  result.material = no_index;
  result.biome = biome_index(recipe, rule.biome);
  result.slope = bounded_interval(rule.slope, right_angle, rule.blend);
  if (terrain_.is_sphere())
    result.latitude = bounded_interval(rule.latitude, right_angle, rule.blend);
  result.erosion = bounded_interval(rule.erosion, unit, rule.blend);
  result.flow = unbounded_interval(rule.flow, rule.blend);
  result.water = unbounded_interval(rule.water, rule.blend);
  result.sediment = bounded_interval(rule.sediment, {0, 1}, rule.blend);
  result.rain = unbounded_interval(rule.rain, rule.blend);
  result.temperature = temperature_interval(rule.temperature, rule.blend);
  if (rule.height)
    result.height = make_interval(*rule.height, rule.blend > 0 ? heights() : Range{}, rule.blend);
  if (rule.relative_height) {
    const auto in_metres = [&](double relative) {
      return std::isinf(relative)
                 ? relative
                 : heights().min + (relative + 1) / 2 * (heights().max - heights().min);
    };
    const Range range = opened(*rule.relative_height, unit);
    result.relative_height =
        make_interval({in_metres(range.min), in_metres(range.max)}, heights(), rule.blend);
  }
  compile_mask(rule, result);

  if (rule.noise) {
    result.noise = bounded_interval(rule.noise->range, unit, rule.blend);
    result.noise_field =
        fields_.add({.seed = Seed(recipe.seed).child("color").child(rule.noise->seed.value_or(0)),
                     .wavelength = rule.noise->wavelength,
                     .octaves = rule.noise->octaves});
  }
  if (rule.ragged) {
    result.ragged_amount = static_cast<float>(rule.ragged->amount);
    const std::pair key(rule.ragged->wavelength, rule.ragged->octaves);
    if (!ragged_fields_.contains(key)) {
      ragged_fields_[key] = fields_.add({.seed = Seed(recipe.seed).child("ragged"),
                                         .wavelength = key.first,
                                         .octaves = key.second,
                                         .persistence = 0.7});
    }
    result.ragged_field = ragged_fields_[key];
  }

  const std::string warning =
      "A rule has a temperature or a rain, and the recipe has no [climate]. So it is 15 °C "
      "everywhere, with 1,000 mm of rain.";
  if (result.uses_weather() && !recipe.climate &&
      std::ranges::count(terrain_.warnings, warning) == 0)
    add_warning(terrain_, warning);
  return result;
}

}  // namespace craton
