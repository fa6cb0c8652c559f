#include "tests/ptx/interpreter/machine.h"

#include <algorithm>
#include <cstring>
#include <span>

#include "tests/nvcc/ptx.h"

namespace craton::ptx {
namespace {

uint8_t* bytes_of(Warp& warp, int lane, int variable) {
  const Module& module = *warp.module;
  return &warp.lane_memory[lane * module.lane_bytes + module.variables[variable].offset];
}

/// Fills them with junk, so that a read before the first write shows.
void spoil_locals(Warp& warp, const Function& function, int lane) {
  for (const int variable : function.locals) {
    std::memset(bytes_of(warp, lane, variable), junk_byte, warp.module->variables[variable].size);
  }
}

void copy_variable(Warp& warp, int lane, int to, int from) {
  const std::vector<Variable>& variables = warp.module->variables;
  if (variables[to].size != variables[from].size) throw Fault("a call does not match its function");
  std::memcpy(bytes_of(warp, lane, to), bytes_of(warp, lane, from), variables[to].size);
}

void call(Warp& warp, const Instruction& instruction, int pc, int lane) {
  const Function& callee = warp.module->functions[instruction.target];
  for (size_t i = callee.has_result ? 1 : 0; i < callee.parameters.size(); ++i) {
    copy_variable(warp, lane, callee.parameters[i], instruction.operands.at(i));
  }
  spoil_locals(warp, callee, lane);
  warp.registers[callee.return_register][lane] = pc;
  warp.pc[lane] = callee.begin;
}

void return_from(Warp& warp, const Function& callee, int lane) {
  const auto site = static_cast<int>(warp.registers[callee.return_register][lane]);
  if (callee.has_result) {
    copy_variable(warp, lane, warp.module->code[site].operands[0], callee.parameters[0]);
  }
  warp.pc[lane] = site + 1;
}

/// Releases the lanes of each shuffle, vote or warp barrier that all its members have reached.
void release_warp_syncs(Warp& warp) {
  const std::vector<Instruction>& code = warp.module->code;
  const auto members_of = [&](int lane) {
    return static_cast<Mask>(warp.registers[code[warp.pc[lane]].operands.back()][lane]) &
           warp.alive;
  };
  for (Mask left = warp.at_warp_sync; left != 0;) {
    const int lane = std::countr_zero(left);
    const Instruction& instruction = code[warp.pc[lane]];
    const Mask members = members_of(lane);
    if ((members >> lane & 1) == 0) fail(warp, instruction, lane, "lane is not in its own mask");
    left &= ~members;
    if ((members & ~warp.at_warp_sync) != 0) continue;
    bool agree = true;
    each_lane(members, [&](int other) {
      const bool both_barriers =
          instruction.flow == Flow::warp_sync && code[warp.pc[other]].flow == Flow::warp_sync;
      agree &= (warp.pc[other] == warp.pc[lane] || both_barriers) && members_of(other) == members;
    });
    if (!agree) continue;
    instruction.run(warp, instruction, members);
    each_lane(members, [&](int other) { ++warp.pc[other]; });
    warp.at_warp_sync &= ~members;
  }
}

/// Runs `group` from `pc` until it diverges, waits, or reaches the rank of some other lanes.
void run_group(Warp& warp, Mask group, int pc, int rival_rank, Counts& counts) {
  const Module& module = *warp.module;
  const int size = std::popcount(group);
  const auto move = [&](Mask lanes, int to) {
    each_lane(lanes, [&](int lane) { warp.pc[lane] = to; });
  };
  for (;;) {
    const Instruction& instruction = module.code[pc];
    if (instruction.rank >= rival_rank) {
      move(group, pc);
      return;
    }
    counts.by_kind[static_cast<size_t>(instruction.kind)] += size;
    ++counts.warp_instructions;
    counts.with_one_lane += size == 1 ? 1 : 0;

    Mask active = group;
    if (instruction.guard >= 0) {
      const Lanes& guard = warp.registers[instruction.guard];
      Mask holds = 0;
      for (int lane = 0; lane < warp_size; ++lane) holds |= Mask{guard[lane] != 0} << lane;
      active &= instruction.guard_is_negated ? ~holds : holds;
    }
    if (active == 0) {
      ++pc;
      continue;
    }
    if (instruction.flow == Flow::next) {
      instruction.run(warp, instruction, active);
      ++pc;
      continue;
    }
    if (instruction.flow == Flow::branch && active == group) {
      pc = instruction.target;
      continue;
    }

    move(group & ~active, pc + 1);
    move(active, instruction.flow == Flow::branch ? instruction.target : pc);
    if (instruction.flow == Flow::call) {
      each_lane(active, [&](int lane) { call(warp, instruction, pc, lane); });
    } else if (instruction.flow == Flow::ret) {
      const Function& callee = module.functions[instruction.function];
      each_lane(active, [&](int lane) { return_from(warp, callee, lane); });
    } else if (instruction.flow == Flow::exit) {
      instruction.run(warp, instruction, active);
      warp.alive &= ~active;
    } else if (instruction.flow == Flow::block_sync) {
      warp.at_block_sync |= active;
    } else if (instruction.flow != Flow::branch) {
      warp.at_warp_sync |= active;
    }
    return;
  }
}

/// Runs until every lane has ended or reached a block's barrier.
void run_warp(Warp& warp, Schedule schedule, Counts& counts) {
  const std::vector<Instruction>& code = warp.module->code;
  for (;;) {
    release_warp_syncs(warp);
    Mask ready = warp.alive & ~warp.at_block_sync & ~warp.at_warp_sync;
    if (ready == 0) break;
    if (schedule == Schedule::apart) ready = std::bit_floor(ready);
    Mask group = 0;
    int lowest = INT32_MAX;
    int second = INT32_MAX;
    each_lane(ready, [&](int lane) {
      const int rank = code[warp.pc[lane]].rank;
      if (rank < lowest) {
        second = lowest;
        lowest = rank;
        group = 0;
      }
      if (rank == lowest) group |= Mask{1} << lane;
      if (rank > lowest) second = std::min(second, rank);
    });
    run_group(warp, group, warp.pc[std::countr_zero(group)], second, counts);
  }
  if (warp.at_warp_sync != 0) {
    const int lane = std::countr_zero(warp.at_warp_sync);
    fail(warp, code[warp.pc[lane]], lane, "deadlock: other lanes never come");
  }
}

void run_block(std::span<Warp> warps, Schedule schedule, Counts& counts) {
  for (;;) {
    for (Warp& warp : warps) run_warp(warp, schedule, counts);
    int barrier = -1;
    for (Warp& warp : warps) {
      each_lane(warp.at_block_sync, [&](int lane) {
        if (barrier < 0) barrier = warp.pc[lane];
        if (warp.pc[lane] != barrier) {
          fail(warp, warp.module->code[warp.pc[lane]], lane, "threads wait at different barriers");
        }
        ++warp.pc[lane];
      });
      warp.at_block_sync = 0;
    }
    if (barrier < 0) return;
  }
}

Extent position_in(Extent shape, uint64_t index) {
  return {static_cast<unsigned>(index % shape[0]),
          static_cast<unsigned>(index / shape[0] % shape[1]),
          static_cast<unsigned>(index / shape[0] / shape[1])};
}

Warp fresh_warp(const Module& module) {
  Lanes junk;
  junk.fill(junk_byte * uint64_t{0x0101010101010101});
  Warp warp{&module, std::vector(module.register_count, junk),
            std::vector(size_t{module.lane_bytes} * warp_size, junk_byte)};
  for (const auto& [value, reg] : module.constants) warp.registers[reg].fill(value);
  for (int lane = 0; lane < warp_size; ++lane) {
    warp.registers[laneid][lane] = lane;
    warp.registers[lanemask_ge][lane] = ~Mask{0} << lane;
  }
  return warp;
}

void number_threads(Warp& warp, const Launch& launch, int first_thread) {
  for (int lane = 0; lane < warp_size; ++lane) {
    const Extent position = position_in(launch.threads, first_thread + lane);
    for (int axis = 0; axis < 3; ++axis) {
      warp.registers[tid + axis][lane] = position[axis];
      warp.registers[ntid + axis][lane] = launch.threads[axis];
      warp.registers[nctaid + axis][lane] = launch.blocks[axis];
    }
  }
}

}  // namespace

void Machine::run(const Function& kernel, const Launch& launch, Counts& counts) {
  const Extent& blocks = launch.blocks;
  const auto threads = static_cast<int>(launch.threads[0] * launch.threads[1] * launch.threads[2]);
  const uint64_t block_count = uint64_t{blocks[0]} * blocks[1] * blocks[2];
  if (threads <= 0 || threads > kernel.max_threads || block_count == 0 || blocks[0] > INT32_MAX ||
      blocks[1] > 65535 || blocks[2] > 65535) {
    throw Fault("a GPU would refuse the shape of this launch of " +
                nvcc::readable_name(kernel.name));
  }
  std::vector<uint8_t> fresh_memory(module_.block_bytes, junk_byte);
  for (size_t i = 0; i < kernel.parameters.size(); ++i) {
    const Variable& parameter = module_.variables[kernel.parameters[i]];
    std::memcpy(&fresh_memory[parameter.offset], launch.arguments[i], parameter.size);
  }
  std::vector<uint8_t> block_memory = fresh_memory;

  const int warp_count = (threads + warp_size - 1) / warp_size;
  while (std::ssize(warps_) < warp_count) warps_.push_back(fresh_warp(module_));
  for (int i = 0; i < warp_count; ++i) {
    number_threads(warps_[i], launch, i * warp_size);
    warps_[i].block_memory = block_memory.data();
  }
  for (uint64_t block = 0; block < block_count; ++block) {
    std::ranges::copy(fresh_memory, block_memory.begin());
    const Extent position = position_in(blocks, block);
    for (int i = 0; i < warp_count; ++i) {
      Warp& warp = warps_[i];
      for (int axis = 0; axis < 3; ++axis) warp.registers[ctaid + axis].fill(position[axis]);
      warp.alive = ~Mask{0} >> std::max(0, (i + 1) * warp_size - threads);
      warp.at_block_sync = warp.at_warp_sync = 0;
      warp.pc.fill(kernel.begin);
      each_lane(warp.alive, [&](int lane) { spoil_locals(warp, kernel, lane); });
    }
    run_block(std::span(warps_).first(warp_count), launch.schedule, counts);
  }
}

void fail(const Warp& warp, const Instruction& instruction, int lane, const std::string& message) {
  throw Fault(message + ": " + instruction.opcode + " in " +
              nvcc::readable_name(warp.module->functions[instruction.function].name) +
              ", by thread " + std::to_string(warp.registers[tid][lane]) + " of block " +
              std::to_string(warp.registers[ctaid][lane]));
}

}  // namespace craton::ptx
