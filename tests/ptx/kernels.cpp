#include "tests/ptx/kernels.h"

#include <algorithm>
#include <deque>
#include <map>
#include <optional>

#include "tests/nvcc/ptx.h"
#include "tests/ptx/fatbin.h"

namespace craton::ptx {
namespace {

/// The kernels of one .cu file, which are parsed when they are first needed.
struct Binary {
  const void* wrapper = nullptr;
  std::optional<Machine> parsed;
  std::map<std::string, KernelUse> uses;  ///< By `listed_name`.

  Machine& machine() {
    if (!parsed) {
      if (const std::string why = why_ptx_is_unavailable(); !why.empty()) throw Fault(why);
      parsed.emplace(parse(embedded_ptx(wrapper)));
    }
    return *parsed;
  }
};

struct RegisteredKernel {
  Binary* binary = nullptr;
  std::string name;  ///< Mangled.
};

struct Registry {
  std::deque<Binary> binaries;
  std::map<const void*, RegisteredKernel> by_stub;
  Schedule schedule = Schedule::together;
};

Registry& registry() {
  // nvcc's code fills it before main, and kernels may still run while statics are destroyed.
  static auto& only = *new Registry;
  return only;
}

std::string listed_name(const std::string& mangled) {
  const std::string name = nvcc::readable_name(mangled);
  return mangled.starts_with("_ZN6craton") ? name : name.substr(0, name.find('<'));
}

}  // namespace

std::string why_ptx_is_unavailable() {
  const auto has_ptx = [](const Binary& binary) { return !embedded_ptx(binary.wrapper).empty(); };
  if (std::ranges::all_of(registry().binaries, has_ptx)) return "";
  return "this build has no PTX, as each of CMAKE_CUDA_ARCHITECTURES ends in -real";
}

std::vector<const Module*> embedded_modules() {
  std::vector<const Module*> modules;
  for (Binary& binary : registry().binaries) modules.push_back(&binary.machine().module());
  return modules;
}

std::vector<KernelUse> kernel_uses() {
  std::vector<KernelUse> all;
  for (size_t index = 0; index < registry().binaries.size(); ++index) {
    Binary& binary = registry().binaries[index];
    const Module& module = binary.machine().module();
    for (const Function& function : module.functions) {
      // Thrust has an empty kernel, which it never launches, to ask for the PTX's version.
      if (function.is_kernel && module.code[function.begin].opcode != "ret") {
        binary.uses.try_emplace(listed_name(function.name));
      }
    }
    for (const auto& [name, use] : binary.uses)
      all.push_back({name, index, use.launches, use.counts});
  }
  return all;
}

void set_schedule(Schedule schedule) {
  registry().schedule = schedule;
}

void* register_binary(const void* wrapper) {
  Binary& binary = registry().binaries.emplace_back();
  binary.wrapper = wrapper;
  return &binary;
}

void register_kernel(void* binary, const void* stub, const char* name) {
  registry().by_stub[stub] = {static_cast<Binary*>(binary), name};
}

int architecture_of(const void* stub) {
  return registry().by_stub.at(stub).binary->machine().module().architecture;
}

void run_kernel(const void* stub, Extent blocks, Extent threads, void** arguments) {
  const auto& [binary, name] = registry().by_stub.at(stub);
  Machine& machine = binary->machine();
  const Module& module = machine.module();
  KernelUse& use = binary->uses[listed_name(name)];
  ++use.launches;
  machine.run(module.functions[module.function_by_name.at(name)],
              {blocks, threads, arguments, registry().schedule}, use.counts);
}

}  // namespace craton::ptx
