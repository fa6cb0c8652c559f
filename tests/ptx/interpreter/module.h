// One file of PTX, parsed for the interpreter.
#pragma once

#include <array>
#include <bit>
#include <cstdint>
#include <map>
#include <stdexcept>
#include <string>
#include <string_view>
#include <vector>

namespace craton::ptx {

/// PTX that the interpreter does not know, or a kernel that does what a GPU would not allow.
class Fault : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

inline constexpr int warp_size = 32;
using Mask = uint32_t;  ///< One bit for each lane.

template <class Visit>
void each_lane(Mask mask, const Visit& visit) {
  for (; mask != 0; mask &= mask - 1) visit(std::countr_zero(mask));
}

/// PTX's state spaces. memory.h describes their addresses.
enum class Space : uint8_t { generic, global, local, shared, param };

/// A variable in any space but the global one.
struct Variable {
  std::string name;
  Space space = Space::generic;
  bool per_lane = false;
  uint32_t size = 0;
  uint32_t align = 1;
  uint32_t offset = 0;  ///< In the memory of a lane, or else of a thread block.
};

/// What instructions are counted as. A conversion or comparison of doubles counts as FP64.
enum class Kind : uint8_t { fp32, fp64, integer, move, branch, memory, parameter, sync };
inline constexpr size_t kind_count = static_cast<size_t>(Kind::sync) + 1;

/// Where a lane goes after an instruction. A `collective` is a shuffle or a vote.
enum class Flow : uint8_t { next, branch, call, ret, exit, block_sync, warp_sync, collective };

struct Warp;
struct Instruction;
using Handler = void (*)(Warp&, const Instruction&, Mask);

struct Instruction {
  Handler run = nullptr;
  Flow flow = Flow::next;
  Kind kind = Kind::integer;
  Space space = Space::generic;  ///< Of a load or a store.
  bool guard_is_negated = false;
  int guard = -1;  ///< A predicate register, or -1.
  int rank = 0;    ///< Of a warp's lanes, those at the lowest rank run first.
  int target = 0;  ///< A branch's instruction, or a call's function.
  /// Registers in the order written, the destinations first. For a call, variables.
  std::vector<int> operands;
  int address = -1;  ///< The register of a load or a store, to which `offset` is added.
  int function = 0;
  int64_t offset = 0;
  std::string opcode;
};

struct Function {
  std::string name;  ///< Mangled.
  bool is_kernel = false;
  bool has_result = false;
  int begin = 0;  ///< Its range of `Module::code`.
  int end = 0;
  int return_register = 0;
  int max_threads = 1024;
  std::vector<int> parameters;  ///< Variables. A result comes first.
  std::vector<int> locals;      ///< Variables.
};

/// The first registers. Each of the first four has an x, a y and a z.
enum Special { tid = 0, ntid = 3, ctaid = 6, nctaid = 9, laneid = 12, lanemask_ge, sink, specials };

/// Nothing recurses, so each function has registers and variables of its own, at fixed places.
struct Module {
  int architecture = 0;  ///< Such as 75.
  std::vector<Instruction> code;
  std::vector<Function> functions;
  std::map<std::string, int, std::less<>> function_by_name;
  std::vector<Variable> variables{1};  ///< The first is unused, so that no address is null.
  std::map<uint64_t, int> constants;   ///< The register that holds each literal.
  int register_count = specials;
  uint32_t lane_bytes = 0;
  uint32_t block_bytes = 0;
};

/// Throws a Fault at any directive or opcode that it does not know, even one that would never run.
Module parse(std::string_view text);

/// Ranks instructions so that a callee comes before its callers, a loop before its exits, and both
/// arms of a branch before their join. Running the lowest rank first then brings lanes together.
void rank_instructions(Module& module);

}  // namespace craton::ptx
