// The PTX that nvcc embedded in the kernels' library, run on the interpreter.
#include <set>
#include <tuple>

#include "tests/nvcc/ptx.h"
#include "tests/ptx/cases.h"

namespace craton::ptx {
namespace {

// One test, as only a process that has run all the cases knows which kernels they missed.
TEST_F(PtxTest, EveryKernelRunsAndGivesTheCpusBytes) {
  expect_the_cpus_bytes(quick_cases());

  const std::vector<KernelUse> uses = kernel_uses();
  ASSERT_FALSE(uses.empty());
  for (const KernelUse& use : uses) {
    EXPECT_GT(use.launches, 0) << use.name << " never ran. Add a case to quick_cases.cpp.";
  }
}

/// How often the function stores four neighbouring bytes one at a time, or loads and joins them.
int bytewise_words(const Module& module, const Function& function) {
  std::set<int> joined;
  for (int at = function.begin; at < function.end; ++at) {
    const Instruction& instruction = module.code[at];
    if (instruction.opcode.starts_with("prmt") || instruction.opcode.starts_with("bfi"))
      joined.insert(instruction.operands.begin(), instruction.operands.end());
  }
  std::set<std::tuple<std::string, int, int64_t>> accesses;
  for (int at = function.begin; at < function.end; ++at) {
    const Instruction& instruction = module.code[at];
    const std::string& opcode = instruction.opcode;
    const bool is_vector = instruction.operands.size() > 1;
    if (instruction.kind == Kind::memory && opcode.ends_with('8') && !is_vector &&
        (opcode.starts_with("st") || joined.contains(instruction.operands[0]))) {
      accesses.emplace(opcode, instruction.address, instruction.offset);
    }
  }
  int words = 0;
  for (const auto& [opcode, address, offset] : accesses) {
    bool is_word = offset % 4 == 0;
    for (int byte = 1; byte < 4; ++byte)
      is_word &= accesses.contains({opcode, address, offset + byte});
    words += is_word ? 1 : 0;
  }
  return words;
}

TEST_F(PtxTest, NoKernelMovesAWordByteByByte) {
  const std::vector<const Module*> modules = embedded_modules();
  ASSERT_FALSE(modules.empty());
  for (const Module* module : modules) {
    for (const Function& function : module->functions) {
      if (function.name.find("3cub") != std::string::npos) continue;  // It scans arrays of bytes.
      EXPECT_EQ(bytewise_words(*module, function), 0)
          << nvcc::readable_name(function.name) << ": use load_lanes or store_lanes, not memcpy.";
    }
  }
}

}  // namespace
}  // namespace craton::ptx
