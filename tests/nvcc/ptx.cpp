#include "tests/nvcc/ptx.h"

#include <algorithm>
#include <cctype>
#include <cstdlib>
#include <memory>
#include <sstream>

#include <cxxabi.h>

namespace craton::nvcc {
namespace {

/// The number that stands before `label`, or 0 if the line has no such label.
int number_before(const std::string& line, std::string_view label) {
  const size_t end = line.find(label);
  return end == std::string::npos ? 0 : std::stoi(line.substr(line.rfind(' ', end - 1)));
}

/// From `.entry name(` or `.func (result) name`.
std::string declared_name(const std::string& line) {
  const size_t start = line.rfind(' ') + 1;
  return line.substr(start, line.find('(', start) - start);
}

}  // namespace

std::vector<std::string> kernel_files() {
  return {
#include "kernel_files.inc"
  };
}

std::string readable_name(const std::string& mangled) {
  const std::unique_ptr<char, decltype(&std::free)> full(
      abi::__cxa_demangle(mangled.c_str(), nullptr, nullptr, nullptr), std::free);
  if (!full) return mangled;

  std::string name;
  int depth = 0;
  for (std::string_view rest = full.get(); !rest.empty(); rest.remove_prefix(1)) {
    constexpr std::string_view anonymous = "(anonymous namespace)";
    if (rest.starts_with(anonymous)) rest.remove_prefix(anonymous.size());
    if (rest.starts_with("::")) {
      name.erase(name.find_last_of("<, ") + 1);
      rest.remove_prefix(1);
    } else if (depth == 0 && rest[0] == '(') {
      break;
    } else if (depth == 0 && rest[0] == ' ') {
      name.clear();  // That was the return type.
    } else {
      depth += static_cast<int>(rest[0] == '<') - static_cast<int>(rest[0] == '>');
      name += rest[0];
    }
  }
  return name;
}

int PtxFunction::count(std::string_view part) const {
  return static_cast<int>(std::ranges::count_if(
      opcodes, [&](const std::string& opcode) { return opcode.find(part) != std::string::npos; }));
}

std::vector<PtxFunction> read_ptx(std::istream& text) {
  std::vector<PtxFunction> functions;
  for (std::string line; std::getline(text, line);) {
    const bool is_kernel = line.find(".entry ") != std::string::npos;
    if (is_kernel || line.find(".func ") != std::string::npos) {
      functions.push_back({declared_name(line), is_kernel});
      continue;
    }
    std::istringstream words(line);
    std::string word;
    if (functions.empty() || !(words >> word)) continue;
    if (word == ".maxntid") words >> functions.back().block_threads;
    while ((word == "{" || word.starts_with('@')) && words >> word) continue;
    if (std::islower(word[0]) != 0) functions.back().opcodes.push_back(word);
  }
  // Those were only declared.
  std::erase_if(functions, [](const PtxFunction& function) { return function.opcodes.empty(); });
  return functions;
}

std::vector<KernelResources> read_ptxas_log(std::istream& text) {
  std::vector<KernelResources> kernels;
  std::string callee;
  for (std::string line; std::getline(text, line);) {
    if (line.find("Compiling entry function") != std::string::npos) {
      const size_t start = line.find('\'') + 1;
      kernels.push_back({line.substr(start, line.find('\'', start) - start)});
      callee.clear();
    }
    if (kernels.empty()) continue;
    KernelResources& kernel = kernels.back();
    kernel.registers += number_before(line, " registers");
    if (line.find("Function properties for") != std::string::npos)
      callee = line.substr(line.rfind(' ') + 1);
    const int spill_bytes = number_before(line, " bytes spill stores");
    kernel.spill_bytes += spill_bytes;
    if (spill_bytes != 0 && !callee.empty() && callee != kernel.name)
      kernel.spilling_callees.push_back(callee);
    kernel.stack_bytes += number_before(line, " bytes stack frame");
    kernel.shared_bytes += number_before(line, " bytes smem");
  }
  return kernels;
}

}  // namespace craton::nvcc
