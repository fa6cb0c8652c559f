// The table of opcodes, after NVIDIA's "Parallel Thread Execution ISA". An opcode must match in
// full, so one with a modifier that is not listed (.ftz, .approx, .sat) is unknown.
#pragma once

#include <string>
#include <unordered_map>

#include "tests/ptx/interpreter/warp.h"

namespace craton::ptx {

struct Opcode {
  Handler run = nullptr;
  int operands = 0;  ///< Not counting an address, or -1 for any number.
  Flow flow = Flow::next;
  Space space = Space::generic;
};

using OpcodeTable = std::unordered_map<std::string, Opcode>;

/// Those that compute one register from others, lane by lane.
void add_arithmetic(OpcodeTable& table);

/// Fills in what the instruction's opcode implies. False if it is unknown, or its operands are.
bool decode(Instruction& instruction);

}  // namespace craton::ptx
