// The opcodes that compute one register from others, lane by lane.
#include <algorithm>
#include <cmath>
#include <limits>
#include <type_traits>
#include <utility>

#include "tests/ptx/interpreter/memory.h"
#include "tests/ptx/interpreter/opcodes.h"

namespace craton::ptx {
namespace {

__extension__ using Int128 = __int128;
__extension__ using Uint128 = unsigned __int128;

template <class T>
T from_bits(uint64_t bits) {
  if constexpr (std::is_same_v<T, float>) {
    return std::bit_cast<float>(static_cast<uint32_t>(bits));
  } else if constexpr (std::is_same_v<T, double>) {
    return std::bit_cast<double>(bits);
  } else {
    return static_cast<T>(bits);
  }
}

template <class T>
uint64_t to_bits(T value) {
  if constexpr (std::is_same_v<T, float>) {
    return std::isnan(value) ? 0x7fffffff : std::bit_cast<uint32_t>(value);  // A GPU has one NaN.
  } else if constexpr (std::is_same_v<T, double>) {
    return std::bit_cast<uint64_t>(value);
  } else {
    return static_cast<uint64_t>(value);
  }
}

template <class Rule, class Result, class... Sources, size_t... I>
void apply_rule(Warp& warp, const Instruction& instruction, Mask mask,
                std::index_sequence<I...> /*sources*/) {
  Lanes& to = warp.registers[instruction.operands[0]];
  const Lanes* const from[] = {&warp.registers[instruction.operands[I + 1]]...};
  const auto result_in = [&](int lane) {
    return to_bits(static_cast<Result>(Rule{}(from_bits<Sources>((*from[I])[lane])...)));
  };
  if (mask != ~Mask{0}) {
    each_lane(mask, [&](int lane) { to[lane] = result_in(lane); });
    return;
  }
  Lanes results;  // It cannot overlap a source, so the loop is vectorised.
  for (int lane = 0; lane < warp_size; ++lane) results[lane] = result_in(lane);
  to = results;
}

/// Sets the first operand to `Rule` of the others, in each lane.
template <class Rule, class Result, class... Sources>
void lanewise(Warp& warp, const Instruction& instruction, Mask mask) {
  apply_rule<Rule, Result, Sources...>(warp, instruction, mask,
                                       std::index_sequence_for<Sources...>{});
}

template <class T, bool Remainder>
void divide(Warp& warp, const Instruction& instruction, Mask mask) {
  each_lane(mask, [&](int lane) {
    const Int128 a = from_bits<T>(warp.registers[instruction.operands[1]][lane]);
    const Int128 b = from_bits<T>(warp.registers[instruction.operands[2]][lane]);
    if (b == 0) fail(warp, instruction, lane, "division by zero, whose result is unspecified");
    warp.registers[instruction.operands[0]][lane] = static_cast<T>(Remainder ? a % b : a / b);
  });
}

/// Rounds toward zero, and saturates.
template <class To, class From>
To truncated(From value) {
  using Limits = std::numeric_limits<To>;
  if (std::isnan(value)) {
    return sizeof(From) == 8 || sizeof(To) == 8 ? To(uint64_t{1} << (8 * sizeof(To) - 1)) : To{0};
  }
  if (value >= static_cast<From>(Limits::max())) return Limits::max();
  return value <= static_cast<From>(Limits::min()) ? Limits::min() : static_cast<To>(value);
}

template <class T>
std::string suffix() {
  return (std::is_floating_point_v<T> ? ".f"
          : std::is_signed_v<T>       ? ".s"
                                      : ".u") +
         std::to_string(8 * sizeof(T));
}

class Arithmetic {
 public:
  explicit Arithmetic(OpcodeTable& table) : table_(table) {}

  void add_all() {
    add_integers<int16_t, int32_t>();
    add_integers<uint16_t, uint32_t>();
    add_integers<int32_t, int64_t>();
    add_integers<uint32_t, uint64_t>();
    add_integers<int64_t, Int128>();
    add_integers<uint64_t, Uint128>();
    add_bits<uint16_t>();
    add_bits<uint32_t>();
    add_bits<uint64_t>();
    add_floats<float>();
    add_floats<double>();
    add_window<Space::local>(".local");
    add_window<Space::shared>(".shared");
    add_window<Space::param>(".param");
    add_others();
  }

 private:
  template <class Result, class... Sources, class Rule>
  void add(const std::string& opcode, Rule /*rule*/) {
    table_[opcode] = {lanewise<Rule, Result, Sources...>, 1 + sizeof...(Sources)};
  }

  template <class T>
  void add_moves(const std::string& type) {
    add<T, T>("mov" + type, [](T a) { return a; });
    add<T, T, T, bool>("selp" + type, [](T a, T b, bool c) { return c ? a : b; });
  }

  template <class T>
  void add_comparisons() {
    const std::string type = suffix<T>();
    add<bool, T, T>("setp.eq" + type, [](T a, T b) { return a == b; });
    add<bool, T, T>("setp.ne" + type, [](T a, T b) { return a < b || a > b; });
    add<bool, T, T>("setp.lt" + type, [](T a, T b) { return a < b; });
    add<bool, T, T>("setp.le" + type, [](T a, T b) { return a <= b; });
    add<bool, T, T>("setp.gt" + type, [](T a, T b) { return a > b; });
    add<bool, T, T>("setp.ge" + type, [](T a, T b) { return a >= b; });
  }

  template <class T, class... From>
  void add_conversions(const std::string& opcode) {
    (add<T, From>(opcode + suffix<T>() + suffix<From>(), [](From a) { return a; }), ...);
  }

  /// Sums and products wrap around: the file is compiled with -fwrapv.
  template <class T, class Wide>
  void add_integers() {
    const std::string type = suffix<T>();
    constexpr uint32_t bits = 8 * sizeof(T);
    add_moves<T>(type);
    add_comparisons<T>();
    add_conversions<T, int8_t, uint8_t, int16_t, uint16_t, int32_t, uint32_t, int64_t, uint64_t>(
        "cvt");
    add<T, T, T>("add" + type, [](T a, T b) { return a + b; });
    add<T, T, T>("sub" + type, [](T a, T b) { return a - b; });
    add<T, T, T>("mul.lo" + type, [](T a, T b) { return a * b; });
    add<T, T, T>("mul.hi" + type, [](T a, T b) { return Wide{a} * b >> bits; });
    add<T, T, T, T>("mad.lo" + type, [](T a, T b, T c) { return a * b + c; });
    if constexpr (bits < 64) {
      add<Wide, T, T>("mul.wide" + type, [](T a, T b) { return Wide{a} * b; });
      add<Wide, T, T, Wide>("mad.wide" + type, [](T a, T b, Wide c) { return Wide{a} * b + c; });
    }
    add<T, T, T>("min" + type, [](T a, T b) { return a < b ? a : b; });
    add<T, T, T>("max" + type, [](T a, T b) { return a > b ? a : b; });
    if constexpr (std::is_signed_v<T>) {
      add<T, T>("neg" + type, [](T a) { return -a; });
      add<T, T>("abs" + type, [](T a) { return a < 0 ? -a : a; });
      add<T, T, uint32_t>("shr" + type,
                          [](T a, uint32_t n) { return a >> (n < bits ? n : bits - 1); });
    } else {
      add<T, T, uint32_t>("shr" + type, [](T a, uint32_t n) { return n < bits ? a >> n : 0; });
      add<T, T, uint8_t, uint8_t>("bfe" + type, [](T a, uint32_t start, uint32_t length) {
        const T rest = start < bits ? a >> start : 0;
        return length < bits ? rest & ((T{1} << length) - 1) : rest;
      });
    }
    table_["div" + type] = {divide<T, false>, 3};
    table_["rem" + type] = {divide<T, true>, 3};
    add<T, float>("cvt.rzi" + type + ".f32", [](float a) { return truncated<T>(a); });
    add<T, double>("cvt.rzi" + type + ".f64", [](double a) { return truncated<T>(a); });
  }

  template <class T>
  void add_bits() {
    constexpr uint32_t bits = 8 * sizeof(T);
    const std::string type = ".b" + std::to_string(bits);
    add_moves<T>(type);
    add<bool, T, T>("setp.eq" + type, [](T a, T b) { return a == b; });
    add<bool, T, T>("setp.ne" + type, [](T a, T b) { return a != b; });
    add<T, T, T>("and" + type, [](T a, T b) { return a & b; });
    add<T, T, T>("or" + type, [](T a, T b) { return a | b; });
    add<T, T, T>("xor" + type, [](T a, T b) { return a ^ b; });
    add<T, T>("not" + type, [](T a) { return ~a; });
    add<T, T, uint32_t>("shl" + type, [](T a, uint32_t n) { return n < bits ? a << n : 0; });
    add<uint32_t, T>("clz" + type, [](T a) { return std::countl_zero(a); });
    add<uint32_t, T>("popc" + type, [](T a) { return std::popcount(a); });
    add<T, T>("brev" + type, [](T a) {
      T result = 0;
      for (uint32_t i = 0; i < bits; ++i) result |= (a >> i & 1) << (bits - 1 - i);
      return result;
    });
    add<T, T, T, uint8_t, uint8_t>("bfi" + type, [](T a, T b, uint32_t start, uint32_t length) {
      for (uint32_t i = 0; i < length && start + i < bits; ++i) {
        b = (b & ~(T{1} << (start + i))) | (a >> i & 1) << (start + i);
      }
      return b;
    });
  }

  template <class T>
  void add_floats() {
    using Bits = std::conditional_t<sizeof(T) == 4, uint32_t, uint64_t>;
    const std::string type = suffix<T>();
    add_moves<Bits>(type);
    add_comparisons<T>();
    add<bool, T, T>("setp.nan" + type, [](T a, T b) { return std::isunordered(a, b); });
    add<bool, T, T>("setp.num" + type, [](T a, T b) { return !std::isunordered(a, b); });
    add<bool, T, T>("setp.equ" + type, [](T a, T b) { return !(a < b || a > b); });
    add<bool, T, T>("setp.neu" + type, [](T a, T b) { return !(a == b); });
    add<bool, T, T>("setp.ltu" + type, [](T a, T b) { return !(a >= b); });
    add<bool, T, T>("setp.leu" + type, [](T a, T b) { return !(a > b); });
    add<bool, T, T>("setp.gtu" + type, [](T a, T b) { return !(a <= b); });
    add<bool, T, T>("setp.geu" + type, [](T a, T b) { return !(a < b); });
    // With no .rn, ptxas may fuse these too. Only --fmad=true writes them so.
    for (const std::string& rounded : {".rn" + type, type}) {
      add<T, T, T>("add" + rounded, [](T a, T b) { return a + b; });
      add<T, T, T>("sub" + rounded, [](T a, T b) { return a - b; });
      add<T, T, T>("mul" + rounded, [](T a, T b) { return a * b; });
    }
    add<T, T, T, T>("fma.rn" + type, [](T a, T b, T c) { return std::fma(a, b, c); });
    add<T, T, T>("div.rn" + type, [](T a, T b) { return a / b; });
    add<T, T>("rcp.rn" + type, [](T a) { return 1 / a; });
    add<T, T>("sqrt.rn" + type, [](T a) { return std::sqrt(a); });
    add<T, T>("neg" + type, [](T a) { return -a; });
    add<T, T>("abs" + type, [](T a) { return std::abs(a); });
    add<T, T, T>("copysign" + type, [](T a, T b) { return std::copysign(b, a); });
    // These pass over a NaN, and take -0 to be less than 0.
    add<T, T, T>("min" + type, [](T a, T b) {
      return a < b || std::isnan(b) || (a == b && std::signbit(a)) ? a : b;
    });
    add<T, T, T>("max" + type, [](T a, T b) {
      return a > b || std::isnan(b) || (a == b && std::signbit(b)) ? a : b;
    });
    add<T, T>("cvt.rmi" + type + type, [](T a) { return std::floor(a); });
    add<T, T>("cvt.rpi" + type + type, [](T a) { return std::ceil(a); });
    add<T, T>("cvt.rzi" + type + type, [](T a) { return std::trunc(a); });
    add<int32_t, T>("cvt.rmi.s32" + type, [](T a) { return truncated<int32_t>(std::floor(a)); });
    add<int64_t, T>("cvt.rmi.s64" + type, [](T a) { return truncated<int64_t>(std::floor(a)); });
    add_conversions<T, int16_t, uint16_t, int32_t, uint32_t, int64_t, uint64_t>("cvt.rn");
  }

  /// A pointer into another space becomes an address that no access accepts.
  template <Space In>
  void add_window(const std::string& name) {
    static constexpr uint64_t base = generic_base(In);
    add<uint64_t, uint64_t>("cvta" + name + ".u64", [](uint64_t a) { return a + base; });
    add<uint64_t, uint64_t>("cvta.to" + name + ".u64", [](uint64_t a) { return a - base; });
  }

  void add_others() {
    add<bool, bool>("mov.pred", [](bool a) { return a; });
    add<bool, bool>("not.pred", [](bool a) { return !a; });
    add<bool, bool, bool>("and.pred", [](bool a, bool b) { return a && b; });
    add<bool, bool, bool>("or.pred", [](bool a, bool b) { return a || b; });
    add<bool, bool, bool>("xor.pred", [](bool a, bool b) { return a != b; });
    add_conversions<double, float>("cvt");
    add_conversions<float, double>("cvt.rn");
    add<uint64_t, uint64_t>("cvta.global.u64", [](uint64_t a) { return a; });
    add<uint64_t, uint64_t>("cvta.to.global.u64", [](uint64_t a) { return a; });
    // The parser adds .pack to a move whose source is a list.
    add<uint64_t, uint32_t, uint32_t>("mov.b64.pack",
                                      [](uint64_t a, uint64_t b) { return a | b << 32; });
    add<uint32_t, uint16_t, uint16_t>("mov.b32.pack",
                                      [](uint32_t a, uint32_t b) { return a | b << 16; });
    add<uint32_t, uint32_t, uint32_t, uint32_t>("prmt.b32", [](uint64_t a, uint64_t b, uint32_t c) {
      uint32_t result = 0;
      for (int i = 0; i < 4; ++i, c >>= 4) {
        const auto byte = static_cast<int8_t>((a | b << 32) >> 8 * (c & 7));
        result |= uint32_t{static_cast<uint8_t>((c & 8) != 0 ? byte >> 7 : byte)} << 8 * i;
      }
      return result;
    });
  }

  OpcodeTable& table_;
};

}  // namespace

void add_arithmetic(OpcodeTable& table) {
  Arithmetic(table).add_all();
}

}  // namespace craton::ptx
