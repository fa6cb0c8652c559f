// One double for each lane of a float lane type. Used for positions, never in octave loops.
#pragma once

#include "cuda/math/lanes.h"

namespace craton {

template <class F>
struct Doubles {
  /// A vector of floats takes two registers of doubles. A plain float takes one plain double.
  static constexpr int part_count = lane_count<F> == 1 ? 1 : 2;
  static constexpr int part_lanes = lane_count<F> / part_count;
  using Part = typename Register<double, part_lanes>::Type;

  Part part[part_count];

  template <class Function>
  CRATON_FN static Doubles per_part(const Function& part_of) {
    if constexpr (part_count == 1) {
      return {part_of(0)};
    } else {
      return {part_of(0), part_of(1)};
    }
  }

  /// The lanes `value_of(0)`, `value_of(1)` and so on.
  template <class Function>
  CRATON_FN static Doubles per_lane(const Function& value_of) {
    return per_part([&](int p) CRATON_LAMBDA {
      return gather<Part>([&](int i) CRATON_LAMBDA { return value_of(p * part_lanes + i); });
    });
  }

  CRATON_FN static Doubles all(double value) {
    return per_part([&](int) CRATON_LAMBDA { return splat<Part>(value); });
  }

  CRATON_FN double operator[](int index) const {
    return lane(part[index / part_lanes], index % part_lanes);
  }

  CRATON_FN Doubles operator+(const Doubles& other) const {
    return per_part([&](int p) CRATON_LAMBDA { return part[p] + other.part[p]; });
  }
  CRATON_FN Doubles operator-(const Doubles& other) const {
    return per_part([&](int p) CRATON_LAMBDA { return part[p] - other.part[p]; });
  }
  CRATON_FN Doubles operator*(const Doubles& other) const {
    return per_part([&](int p) CRATON_LAMBDA { return part[p] * other.part[p]; });
  }
  CRATON_FN Doubles operator/(const Doubles& other) const {
    return per_part([&](int p) CRATON_LAMBDA { return part[p] / other.part[p]; });
  }
  CRATON_FN Doubles operator*(double scale) const { return *this * all(scale); }

  /// `*this * factor + addend`, rounded once.
  [[nodiscard]] CRATON_FN Doubles times_plus(const Doubles& factor, const Doubles& addend) const {
    return per_part(
        [&](int p) CRATON_LAMBDA { return craton::fma(part[p], factor.part[p], addend.part[p]); });
  }

  /// Truncates to the 24 leading bits, which a float holds exactly.
  [[nodiscard]] CRATON_FN Doubles leading_bits() const { return masked(~uint64_t{0} << 29U); }

  [[nodiscard]] CRATON_FN Doubles masked(uint64_t mask) const {
    using Words = typename Register<uint64_t, part_lanes>::Type;
    return per_part(
        [&](int p) CRATON_LAMBDA { return reinterpret<Part>(reinterpret<Words>(part[p]) & mask); });
  }
};

template <class F>
CRATON_FN Doubles<F> magnitude(Doubles<F> value) {
  return value.masked(~uint64_t{0} >> 1U);
}

template <class F>
CRATON_FN Doubles<F> if_below(const Doubles<F>& value, const Doubles<F>& bound,
                              const Doubles<F>& if_so, const Doubles<F>& otherwise) {
  return Doubles<F>::per_part([&](int p) CRATON_LAMBDA {
    return select(value.part[p] < bound.part[p], if_so.part[p], otherwise.part[p]);
  });
}

template <class F>
CRATON_FN Doubles<F> if_below(Doubles<F> value, float bound, Doubles<F> if_so,
                              Doubles<F> otherwise) {
  return if_below(value, Doubles<F>::all(bound), if_so, otherwise);
}

template <class F>
CRATON_FN Doubles<F> widen(F value) {
  if constexpr (is_native<F>) {
    return {native_widen(half_of<0>(value)), native_widen(half_of<1>(value))};
  } else {
    return Doubles<F>::per_lane([&](int i) CRATON_LAMBDA { return double{lane(value, i)}; });
  }
}

template <class F>
CRATON_FN F narrow(const Doubles<F>& value) {
  if constexpr (Scalar<F>) {
    return static_cast<float>(value.part[0]);
  } else {
    using Half = Floats<Doubles<F>::part_lanes>;
    return concatenate<F>(convert<Half>(value.part[0]), convert<Half>(value.part[1]),
                          std::make_integer_sequence<int, lane_count<F>>{});
  }
}

/// Accurate to 14 digits: a float estimate and one Newton step, which costs a GPU a sixth of the
/// FP64 work of a square root and a division.
template <class F>
CRATON_FN Doubles<F> inverse_sqrt(const Doubles<F>& value) {
  const Doubles<F> estimate = widen(inverse_sqrt(narrow(value)));
  return estimate * (estimate * estimate).times_plus(value * -0.5, Doubles<F>::all(1.5));
}

}  // namespace craton
