// Orders a module's instructions, so that lanes that diverge come together again.
#include <algorithm>
#include <cstddef>
#include <ranges>

#include "tests/ptx/interpreter/module.h"

namespace craton::ptx {
namespace {

class Ranking {
 public:
  explicit Ranking(Module& module)
      : module_(module),
        state_(module.functions.size()),
        number_(module.code.size()),
        low_(module.code.size()) {}

  void rank_all() {
    for (size_t function = 0; function < state_.size(); ++function) rank_function(function);
  }

 private:
  enum State { fresh, open, done };
  using Components = std::vector<std::vector<int>>;
  static constexpr int placed = INT32_MAX;

  void rank_function(size_t index) {
    const Function& function = module_.functions[index];
    if (state_[index] == open) throw Fault("recursion in " + function.name);
    if (function.begin == function.end) throw Fault("no body for " + function.name);
    if (state_[index] == done) return;
    state_[index] = open;
    for (int at = function.begin; at < function.end; ++at) {
      if (module_.code[at].flow == Flow::call) rank_function(module_.code[at].target);
    }
    rank_from(function.begin);
    state_[index] = done;
  }

  /// Ranks `head`, then the strongly connected components of what it reaches, each in the same way.
  void rank_from(int head) {
    module_.code[head].rank = next_rank_++;
    number_[head] = low_[head] = placed;
    Components found;
    for (const int next : successors(head)) {
      if (number_[next] == 0) search(next, found);
    }
    for (const auto& component : std::views::reverse(found)) {
      for (const int at : component) number_[at] = 0;
      rank_from(component.front());
    }
  }

  /// Tarjan's algorithm.
  void search(int at, Components& found) {
    number_[at] = low_[at] = ++visits_;
    const size_t base = stack_.size();
    stack_.push_back(at);
    for (const int next : successors(at)) {
      if (number_[next] == 0) search(next, found);
      low_[at] = std::min(low_[at], low_[next]);
    }
    if (low_[at] != number_[at]) return;
    found.emplace_back(stack_.begin() + static_cast<std::ptrdiff_t>(base), stack_.end());
    stack_.resize(base);
    for (const int member : found.back()) low_[member] = placed;
  }

  [[nodiscard]] std::vector<int> successors(int at) const {
    const Instruction& instruction = module_.code[at];
    const Flow flow = instruction.flow;
    std::vector<int> result;
    if (flow == Flow::branch) result.push_back(instruction.target);
    if (instruction.guard >= 0 ||
        (flow != Flow::branch && flow != Flow::ret && flow != Flow::exit)) {
      result.push_back(at + 1);
    }
    return result;
  }

  Module& module_;
  std::vector<State> state_;
  std::vector<int> number_;  ///< In the order of the search, or 0 before it.
  std::vector<int> low_;     ///< The lowest number on the stack that each instruction reaches.
  std::vector<int> stack_;
  int visits_ = 0;
  int next_rank_ = 0;
};

}  // namespace

void rank_instructions(Module& module) {
  Ranking(module).rank_all();
}

}  // namespace craton::ptx
