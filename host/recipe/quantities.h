// The units, limits and slider ranges of the keys. The limits keep float arithmetic finite.
#pragma once

#include "cuda/terrain/limits.h"
#include "host/formats/raster/source_grid.h"
#include "host/recipe/field.h"

namespace craton::quantity {

constexpr Quantity between(double min, double max) {
  return {"", {min, max}, {min, max}};
}

/// A colour rule's condition, in which an infinite end is no limit.
constexpr Quantity condition(std::string_view unit, Range limits, Range slider) {
  return {.unit = unit, .limits = limits, .slider = slider, .open_ended = true};
}

// clang-format off
//                                      unit       limits               slider         logarithmic
inline constexpr Quantity length       {"m",       {1e-4, 1e9},         {1, 1e7},      true};
inline constexpr Quantity radius       {"m",       {1e-2, 1e9},         {100, 1e7},    true};
inline constexpr Quantity height       {"m",       {-1e7, 1e7},         {-1e4, 1e4},   true};
inline constexpr Quantity push         {"m",       {-1e7, 1e7},         {0, 1e6},      true};
inline constexpr Quantity shift        {"m",       {-1e9, 1e9},         {-1e6, 1e6},   true};
inline constexpr Quantity angle        {"degrees", {-3600, 3600},       {-180, 180}};
inline constexpr Quantity gain         {"",        {-1000, 1000},       {0, 3}};
inline constexpr Quantity signal       {"",        {-1e7, 1e7},         {-1, 1}};
inline constexpr Quantity seed         {"",        {-0x1p63, 0x1p63},   {0, 9999}};
inline constexpr Quantity octaves      {"",        {1, max_octaves},    {1, 24}};
inline constexpr Quantity lacunarity   {"",        {1, 16},             {1, 4}};
inline constexpr Quantity persistence  {"",        {0, 4},              {0, 1}};
inline constexpr Quantity exponent     {"",        {0.05, 8},           {0.25, 4},     true};
inline constexpr Quantity share        {"",        {1e-3, 1e3},         {0.1, 10},     true};
inline constexpr Quantity hardness     {"",        {0.0625, 64},        {0.25, 16},    true};
inline constexpr Quantity pixels       {"",        {2, max_grid_side},  {2, 16385},    true};
// clang-format on

inline constexpr Quantity fraction = between(0, 1);
inline constexpr Quantity stretch{
    .limits = {1e-4, 1e4}, .slider = {0.1, 10}, .logarithmic = true, .either_sign = true};
inline constexpr Quantity remap{.limits = signal.limits, .slider = {-1, 1}, .reversible = true};
inline constexpr Quantity height_band = condition("m", height.limits, height.slider);
inline constexpr Quantity signal_band = condition("", {-10, 10}, {-1, 1});
inline constexpr Quantity area_band = condition("m²", {0, 1e14}, {0, 1e9});
inline constexpr Quantity depth_band = condition("m", {0, 1e7}, {0, 100});
inline constexpr Quantity angle_band = condition("degrees", {0, 90}, {0, 90});

}  // namespace craton::quantity
