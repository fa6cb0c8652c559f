// The opcodes for memory, for exchanges within a warp and for control flow, and the whole table.
#include "tests/ptx/interpreter/opcodes.h"

#include <algorithm>
#include <cstring>
#include <initializer_list>
#include <utility>

#include "tests/ptx/interpreter/memory.h"

namespace craton::ptx {
namespace {

template <int Count>
std::array<Lanes*, Count> registers_of(Warp& warp, const Instruction& instruction) {
  std::array<Lanes*, Count> registers{};
  for (int i = 0; i < Count; ++i) registers[i] = &warp.registers[instruction.operands[i]];
  return registers;
}

template <class T, int Count>
void load(Warp& warp, const Instruction& instruction, Mask mask) {
  const auto to = registers_of<Count>(warp, instruction);
  const auto read = [&](int lane, const uint8_t* bytes) {
    T values[Count];
    std::memcpy(values, bytes, sizeof values);
    // NOLINTNEXTLINE(bugprone-signed-char-misuse): a signed load extends its sign.
    for (int i = 0; i < Count; ++i) (*to[i])[lane] = values[i];
  };
  each_access<sizeof(T) * Count>(warp, instruction, mask, Access::load, read);
}

template <class T, int Count>
void store(Warp& warp, const Instruction& instruction, Mask mask) {
  const auto from = registers_of<Count>(warp, instruction);
  const auto write = [&](int lane, uint8_t* bytes) {
    T values[Count];
    for (int i = 0; i < Count; ++i) values[i] = static_cast<T>((*from[i])[lane]);
    std::memcpy(bytes, values, sizeof values);
  };
  each_access<sizeof(T) * Count>(warp, instruction, mask, Access::store, write);
}

template <class Half>
void unpack(Warp& warp, const Instruction& instruction, Mask mask) {
  each_lane(mask, [&](int lane) {
    const uint64_t whole = warp.registers[instruction.operands[2]][lane];
    warp.registers[instruction.operands[0]][lane] = static_cast<Half>(whole);
    warp.registers[instruction.operands[1]][lane] = static_cast<Half>(whole >> 8 * sizeof(Half));
  });
}

enum class Shuffle { up, down, butterfly, index };

template <Shuffle Mode>
void shuffle(Warp& warp, const Instruction& instruction, Mask mask) {
  const std::vector<int>& operands = instruction.operands;
  const Lanes values = warp.registers[operands[2]];
  each_lane(mask, [&](int lane) {
    const int b = static_cast<int>(warp.registers[operands[3]][lane] & 31);
    const int c = static_cast<int>(warp.registers[operands[4]][lane]);
    const int segment = c >> 8 & 31;
    const int limit = (lane & segment) | (c & 31 & ~segment);
    int source = Mode == Shuffle::up          ? lane - b
                 : Mode == Shuffle::down      ? lane + b
                 : Mode == Shuffle::butterfly ? lane ^ b
                                              : (lane & segment) | (b & ~segment);
    const bool in_range = Mode == Shuffle::up ? source >= limit : source <= limit;
    if (!in_range) source = lane;
    if ((mask >> source & 1) == 0) fail(warp, instruction, lane, "shuffle from an absent lane");
    warp.registers[operands[0]][lane] = static_cast<uint32_t>(values[source]);
    warp.registers[operands[1]][lane] = in_range;
  });
}

template <class Rule>
void vote(Warp& warp, const Instruction& instruction, Mask mask) {
  Mask votes = 0;
  each_lane(mask, [&](int lane) {
    votes |= Mask{warp.registers[instruction.operands[1]][lane] != 0} << lane;
  });
  each_lane(mask,
            [&](int lane) { warp.registers[instruction.operands[0]][lane] = Rule{}(votes, mask); });
}

/// Warps take turns, so every access is as strongly ordered as any qualifier asks.
template <class T>
void add_memory(OpcodeTable& table, const std::string& type) {
  using NamedSpace = std::pair<std::string, Space>;
  for (const NamedSpace& named : {NamedSpace{"", Space::generic},
                                  {".global", Space::global},
                                  {".global.nc", Space::global},
                                  {".local", Space::local},
                                  {".shared", Space::shared},
                                  {".param", Space::param}}) {
    for (const char* order : {"", ".ca", ".cg", ".volatile", ".relaxed.gpu"}) {
      const std::string middle = order + named.first;
      const auto add = [&](const char* vector, Handler loads, Handler stores, int count) {
        const std::string rest = std::string(middle).append(vector).append(type);
        table["ld" + rest] = {loads, count, Flow::next, named.second};
        table["st" + rest] = {stores, count, Flow::next, named.second};
      };
      add("", load<T, 1>, store<T, 1>, 1);
      add(".v2", load<T, 2>, store<T, 2>, 2);
      add(".v4", load<T, 4>, store<T, 4>, 4);
    }
  }
}

void add_collectives(OpcodeTable& table) {
  table["shfl.sync.up.b32"] = {shuffle<Shuffle::up>, 6, Flow::collective};
  table["shfl.sync.down.b32"] = {shuffle<Shuffle::down>, 6, Flow::collective};
  table["shfl.sync.bfly.b32"] = {shuffle<Shuffle::butterfly>, 6, Flow::collective};
  table["shfl.sync.idx.b32"] = {shuffle<Shuffle::index>, 6, Flow::collective};
  const auto add_vote = [&]<class Rule>(const std::string& kind, Rule /*rule*/) {
    table["vote.sync" + kind] = {vote<Rule>, 3, Flow::collective};
  };
  add_vote(".ballot.b32", [](Mask votes, Mask /*voters*/) { return votes; });
  add_vote(".any.pred", [](Mask votes, Mask /*voters*/) { return votes != 0; });
  add_vote(".all.pred", [](Mask votes, Mask voters) { return votes == voters; });
}

void add_control(OpcodeTable& table) {
  const Handler nothing = [](Warp&, const Instruction&, Mask) {};
  table["membar.cta"] = table["membar.gl"] = {nothing, 0};
  table["nanosleep.u32"] = {nothing, 1};
  table["bar.warp.sync"] = {nothing, 1, Flow::warp_sync};
  table["bar.sync"] = {nothing, 1, Flow::block_sync};
  table["bra"] = table["bra.uni"] = {nothing, 0, Flow::branch};
  table["call"] = table["call.uni"] = {nothing, -1, Flow::call};
  table["ret"] = {nothing, 0, Flow::ret};
  table["exit"] = {nothing, 0, Flow::exit};
  const Handler trap = [](Warp& warp, const Instruction& instruction, Mask mask) {
    fail(warp, instruction, std::countr_zero(mask), "trap");
  };
  table["trap"] = {trap, 0, Flow::exit};
}

OpcodeTable make_table() {
  OpcodeTable table;
  add_arithmetic(table);
  for (const char* type : {".b8", ".u8"}) add_memory<uint8_t>(table, type);
  for (const char* type : {".b16", ".u16"}) add_memory<uint16_t>(table, type);
  for (const char* type : {".b32", ".u32", ".f32"}) add_memory<uint32_t>(table, type);
  for (const char* type : {".b64", ".u64", ".s64", ".f64"}) add_memory<uint64_t>(table, type);
  add_memory<int8_t>(table, ".s8");
  add_memory<int16_t>(table, ".s16");
  add_memory<int32_t>(table, ".s32");
  // The parser adds .unpack to a move whose destination is a list.
  table["mov.b64.unpack"] = {unpack<uint32_t>, 3};
  table["mov.b32.unpack"] = {unpack<uint16_t>, 3};
  add_collectives(table);
  add_control(table);
  return table;
}

Kind kind_of(const Instruction& instruction) {
  const std::string_view opcode = instruction.opcode;
  const auto starts_with = [&](std::initializer_list<std::string_view> names) {
    return std::ranges::any_of(names, [&](auto name) { return opcode.starts_with(name); });
  };
  if (instruction.space == Space::param) return Kind::parameter;
  if (starts_with({"ld.", "st."})) return Kind::memory;
  if (starts_with({"mov", "cvta", "selp"})) return Kind::move;
  if (starts_with({"bra", "call", "ret", "exit", "trap"})) return Kind::branch;
  if (starts_with({"bar", "shfl", "vote", "membar", "nanosleep"})) return Kind::sync;
  if (opcode.find(".f64") != std::string_view::npos) return Kind::fp64;
  if (opcode.starts_with("setp") || opcode.ends_with(".pred")) return Kind::move;
  return opcode.find(".f32") != std::string_view::npos ? Kind::fp32 : Kind::integer;
}

}  // namespace

bool decode(Instruction& instruction) {
  static const OpcodeTable table = make_table();
  const auto found = table.find(instruction.opcode);
  if (found == table.end()) return false;
  const Opcode& opcode = found->second;
  instruction.run = opcode.run;
  instruction.flow = opcode.flow;
  instruction.space = opcode.space;
  instruction.kind = kind_of(instruction);
  const bool needs_address =
      instruction.kind == Kind::memory || instruction.kind == Kind::parameter;
  return needs_address == (instruction.address >= 0) &&
         (opcode.operands < 0 || opcode.operands == std::ssize(instruction.operands));
}

}  // namespace craton::ptx
