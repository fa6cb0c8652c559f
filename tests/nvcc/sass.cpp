#include "tests/nvcc/sass.h"

#include <map>
#include <numeric>
#include <optional>
#include <sstream>

namespace craton::nvcc {
namespace {

struct Instruction {
  std::string opcode;  ///< With no modifiers.
  bool conditional = false;
  std::string target;  ///< A branch's label.
};

struct SassFunction {
  std::string name;
  std::vector<Instruction> code;
  std::map<std::string, size_t> labels;

  [[nodiscard]] std::optional<size_t> jump_from(size_t index) const {
    const auto label = labels.find(code[index].target);
    return label == labels.end() ? std::nullopt : std::optional(label->second);
  }
};

size_t kind_of(const std::string& opcode) {
  constexpr std::array<std::string_view, instruction_kinds.size()> members{
      " FADD FMUL FFMA ",
      "",
      " FSETP FSET FSEL FMNMX FCHK ISETP SEL PLOP3 MOV UMOV CS2R HFMA2 ",
      " LD LDG LDL LDS LDC LDCU ULDC ST STG STL STS ",
      " BRA BRX BSSY BSYNC BREAK BMOV CALL RET NOP ",
      " I2F F2I F2F FRND MUFU DADD DMUL DFMA DSETP "};
  for (size_t kind = 0; kind < members.size(); ++kind) {
    if (members[kind].find(" " + opcode + " ") != std::string_view::npos) return kind;
  }
  return 1;
}

/// From a line such as "/*0a10*/ @!P0 BRA `(.L_x_7) ;".
Instruction parse_instruction(const std::string& line) {
  std::istringstream words(line.substr(line.find("*/") + 2));
  std::string word;
  words >> word;
  Instruction instruction{.conditional = word.starts_with('@')};
  if (instruction.conditional) words >> word;
  instruction.opcode = word.substr(0, word.find_first_of(".;"));
  if (const size_t start = line.find("`("); instruction.opcode == "BRA" && start != line.npos) {
    instruction.target = line.substr(start + 2, line.find(')', start) - start - 2);
    instruction.conditional |= line.find(',') != line.npos;
  }
  return instruction;
}

std::vector<SassFunction> parse_listing(std::istream& listing) {
  std::vector<SassFunction> functions(1);
  for (std::string line; std::getline(listing, line);) {
    SassFunction& current = functions.back();
    if (line.starts_with(".L_")) {
      current.labels[line.substr(0, line.find(':'))] = current.code.size();
    } else if (line.ends_with(':')) {
      const size_t start = line.rfind('$') + 1;  // A callee is "$kernel$callee:".
      functions.push_back({line.substr(start, line.size() - 1 - start)});
    } else if (line.find("*/") != line.npos && line.ends_with(';')) {
      current.code.push_back(parse_instruction(line));
    }
  }
  return functions;
}

int total(const InstructionCounts& counts) {
  return std::reduce(counts.begin(), counts.end());
}

/// Follows forward branches only, from `first` to the branch back at `last`.
std::optional<SassLoop> measure_loop(const SassFunction& function, size_t first, size_t last) {
  SassLoop loop{function.name};
  std::vector<std::optional<InstructionCounts>> cheapest(last + 2);
  cheapest[first] = InstructionCounts{};
  for (size_t index = first; index <= last; ++index) {
    if (!cheapest[index]) continue;
    const Instruction& instruction = function.code[index];
    InstructionCounts counts = *cheapest[index];
    ++counts[kind_of(instruction.opcode)];
    const auto offer = [&](size_t next) {
      if (!cheapest[next] || total(counts) < total(*cheapest[next])) cheapest[next] = counts;
    };
    const std::optional<size_t> jump = function.jump_from(index);
    if (jump && *jump > index && *jump <= last) offer(*jump);
    if (jump && *jump > first && *jump < index) loop.has_inner_loop = true;
    const bool leaves = jump || instruction.opcode == "RET";
    if (!leaves || instruction.conditional || index == last) offer(index + 1);
  }
  if (!cheapest.back()) return std::nullopt;
  loop.shortest_turn = *cheapest.back();
  return loop;
}

}  // namespace

std::vector<SassLoop> read_sass_loops(std::istream& listing) {
  std::vector<SassLoop> loops;
  for (const SassFunction& function : parse_listing(listing)) {
    std::optional<SassLoop> longest;
    size_t longest_span = 0;
    for (size_t index = 0; index < function.code.size(); ++index) {
      const std::optional<size_t> jump = function.jump_from(index);
      if (!jump || *jump + longest_span >= index) continue;
      if (auto loop = measure_loop(function, *jump, index)) {
        longest = std::move(loop);
        longest_span = index - *jump;
      }
    }
    if (longest) loops.push_back(*longest);
  }
  return loops;
}

}  // namespace craton::nvcc
