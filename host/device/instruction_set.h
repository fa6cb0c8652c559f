// Which of the instruction sets that the maths is built for this CPU has.
#pragma once

#include <string_view>
#include <vector>

#include "craton/backend.h"

namespace craton {

/// Those that both this build and this CPU have, from scalar to the fastest.
std::vector<InstructionSet> available_instruction_sets();

std::string_view instruction_set_name(InstructionSet instruction_set);

/// The fastest for `automatic`. Throws an input Error for one that this CPU lacks.
InstructionSet resolve(InstructionSet instruction_set);

}  // namespace craton
