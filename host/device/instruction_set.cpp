// Which of the instruction sets that the maths is built for this CPU has.

#include "host/base/error.h"
#include "host/device/device.h"

namespace craton {
namespace {

/// Whether both this build and this CPU have the instruction set.
bool can_run(InstructionSet instruction_set) {
#if defined(__x86_64__)
  if (instruction_set == InstructionSet::avx2) {
    return __builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma");
  }
  if (instruction_set == InstructionSet::avx512) {
    return __builtin_cpu_supports("avx512f") && __builtin_cpu_supports("avx512dq") &&
           __builtin_cpu_supports("avx512vl") && __builtin_cpu_supports("avx512bw");
  }
#elif defined(__aarch64__)
  if (instruction_set == InstructionSet::neon) return true;
#endif
  return instruction_set == InstructionSet::scalar;
}

}  // namespace

std::vector<InstructionSet> available_instruction_sets() {
  std::vector sets{InstructionSet::scalar, InstructionSet::neon, InstructionSet::avx2,
                   InstructionSet::avx512};
  std::erase_if(sets, [](InstructionSet set) { return !can_run(set); });
  return sets;
}

std::string_view instruction_set_name(InstructionSet instruction_set) {
  switch (instruction_set) {
    case InstructionSet::scalar:
      return "scalar";
    case InstructionSet::avx2:
      return "avx2";
    case InstructionSet::avx512:
      return "avx512";
    case InstructionSet::neon:
      return "neon";
    default:
      return "auto";
  }
}

InstructionSet resolve(InstructionSet instruction_set) {
  const InstructionSet fastest = available_instruction_sets().back();
  if (instruction_set == InstructionSet::automatic) return fastest;
  if (!can_run(instruction_set)) {
    fail_input(
        "@instruction_set {}: this CPU does not have it. Its fastest is {}, which @instruction_set "
        "auto takes.",
        instruction_set_name(instruction_set), instruction_set_name(fastest));
  }
  return instruction_set;
}

}  // namespace craton
