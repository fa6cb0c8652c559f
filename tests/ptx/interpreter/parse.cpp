// From the text of PTX to a Module.
#include <algorithm>
#include <cctype>
#include <cstdlib>
#include <cstring>
#include <ranges>
#include <utility>

#include "tests/ptx/interpreter/memory.h"
#include "tests/ptx/interpreter/opcodes.h"

namespace craton::ptx {
namespace {

std::vector<std::string_view> tokenize(std::string_view text) {
  const auto in_word = [](unsigned char c) {
    return std::isalnum(c) != 0 || c == '_' || c == '$' || c == '%' || c == '.';
  };
  std::vector<std::string_view> tokens;
  for (size_t at = 0, end = 0; at < text.size(); at = end) {
    end = at + 1;
    if (std::isspace(static_cast<unsigned char>(text[at]))) continue;
    // Source positions, from -lineinfo, are dropped like comments.
    const std::string_view rest = text.substr(at);
    if (rest.starts_with("//") || rest.starts_with(".loc\t") || rest.starts_with(".file\t")) {
      end = text.find('\n', at);
      continue;
    }
    if (text[at] == '"') end = std::min(text.find('"', end), text.size() - 1) + 1;
    while (in_word(text[at]) && end < text.size() && in_word(text[end])) ++end;
    tokens.push_back(text.substr(at, end - at));
  }
  return tokens;
}

class Parser {
 public:
  explicit Parser(std::string_view text) : tokens_(tokenize(text)) {
    for (const auto& [name, first] :
         {std::pair{"%tid.", tid}, {"%ntid.", ntid}, {"%ctaid.", ctaid}, {"%nctaid.", nctaid}}) {
      for (int axis = 0; axis < 3; ++axis) declare(std::string(name) + "xyz"[axis], first + axis);
    }
    declare("%laneid", laneid);
    declare("%lanemask_ge", lanemask_ge);
    declare("_", sink);
  }

  Module read() {
    while (at_ < tokens_.size()) read_directive();
    rank_instructions(module_);
    return std::move(module_);
  }

 private:
  struct Name {
    int reg;  ///< -1 until its first use. For a variable, the constant that holds its address.
    int variable;
  };

  [[nodiscard]] std::string_view peek(size_t ahead = 0) const {
    return at_ + ahead < tokens_.size() ? tokens_[at_ + ahead] : "";
  }
  std::string_view take() {
    if (at_ == tokens_.size()) throw Fault("the PTX ends early");
    return tokens_[at_++];
  }
  bool accept(std::string_view token) {
    if (peek() != token) return false;
    ++at_;
    return true;
  }
  void expect(std::string_view token) {
    if (!accept(token)) unknown(peek());
  }
  void skip_past(std::string_view token) {
    while (take() != token) continue;
  }
  [[noreturn]] void unknown(std::string_view token) const {
    std::string context;
    for (size_t i = std::max<size_t>(at_, 6) - 6; i < std::min(at_ + 6, tokens_.size()); ++i) {
      context.append(" ").append(tokens_[i]);
    }
    throw Fault("unknown PTX `" + std::string(token) + "` in:" + context);
  }

  /// The bits of an integer, or of a float written in hexadecimal.
  uint64_t number() {
    const bool negative = accept("-");
    const std::string token(take());
    const bool is_float = token.starts_with("0f") || token.starts_with("0d");
    char* end = nullptr;
    const uint64_t value =
        std::strtoull(token.c_str() + (is_float ? 2 : 0), &end, is_float ? 16 : 0);
    if ((*end != 0 && *end != 'U') || (negative && is_float)) unknown(token);
    return negative ? -value : value;
  }
  int small_number() { return static_cast<int>(number()); }

  int constant(uint64_t value) {
    const auto [entry, is_new] = module_.constants.try_emplace(value, module_.register_count);
    if (is_new) ++module_.register_count;
    return entry->second;
  }
  void declare(const std::string& name, int reg, int variable = 0) {
    scopes_.back()[name] = {reg, variable};
  }
  Name look_up(std::string_view name) {
    for (auto& scope : std::views::reverse(scopes_)) {
      const auto found = scope.find(name);
      if (found == scope.end()) continue;
      if (found->second.reg < 0) found->second.reg = module_.register_count++;
      return found->second;
    }
    unknown(name);
  }

  void read_directive() {
    const std::string_view word = take();
    if (word == ".visible" || word == ".weak") return;
    if (word == ".version" || word == ".address_size") {
      take();
    } else if (word == ".target") {
      module_.architecture = std::stoi(std::string(take().substr(std::strlen("sm_"))));
    } else if (word == ".section") {
      skip_past("}");
    } else if (word == ".global" || word == ".shared") {
      read_variable(word == ".global" ? Space::global : Space::shared, false);
      expect(";");
    } else if (word == ".entry" || word == ".func") {
      read_function(word == ".entry");
    } else {
      unknown(word);
    }
  }

  /// Returns its index in `Module::variables`, or 0 for a global one, which is allocated here.
  int read_variable(Space space, bool per_lane) {
    Variable variable;
    variable.space = space;
    variable.per_lane = per_lane;
    const uint32_t align = accept(".align") ? number() : 0;
    const uint32_t width = std::stoi(std::string(take().substr(2))) / 8;
    if (accept(".ptr")) {  // What the pointer leads to is only a hint.
      accept(".global");
      if (accept(".align")) number();
    }
    variable.align = std::max(align, width);
    variable.name = take();
    variable.size = width;
    if (accept("[")) {
      variable.size *= number();
      expect("]");
    }
    if (space == Space::global) {
      const uint64_t address = allocate(variable.size);
      uint8_t* bytes = find_global(address, variable.size);
      std::memset(bytes, 0, variable.size);
      if (accept("=")) {
        const bool is_list = accept("{");
        do {
          const uint64_t value = number();
          bytes = std::copy_n(reinterpret_cast<const uint8_t*>(&value), width, bytes);
        } while (accept(","));
        if (is_list) expect("}");
      }
      declare(variable.name, constant(address));
      return 0;
    }
    uint32_t& used = per_lane ? module_.lane_bytes : module_.block_bytes;
    variable.offset = used;
    used += variable.size;
    const int index = static_cast<int>(module_.variables.size());
    declare(variable.name, constant(variable_address(index, variable)), index);
    module_.variables.push_back(variable);
    return index;
  }

  void read_parameters(Function& function) {
    while (accept(".param")) {
      function.parameters.push_back(read_variable(Space::param, !function.is_kernel));
      accept(",");
    }
    expect(")");
  }

  void read_function(bool is_kernel) {
    scopes_.emplace_back();
    Function function;
    function.is_kernel = is_kernel;
    function.has_result = accept("(");
    if (function.has_result) read_parameters(function);
    function.name = take();
    if (accept("(")) read_parameters(function);
    if (accept(".maxntid")) {
      function.max_threads = small_number();
      while (accept(",")) function.max_threads *= small_number();
    }
    if (accept(".minnctapersm")) number();

    const int index =
        module_.function_by_name.try_emplace(function.name, module_.functions.size()).first->second;
    module_.functions.resize(module_.function_by_name.size());
    if (!accept(";")) {
      expect("{");
      function.return_register = module_.register_count++;
      read_body(function, index);
    }
    module_.functions[index] = function;
    scopes_.pop_back();
  }

  void read_body(Function& function, int index) {
    std::map<std::string_view, int> labels;
    std::vector<std::pair<int, std::string_view>> branches;
    std::vector<Instruction>& code = module_.code;
    function.begin = static_cast<int>(code.size());
    for (int depth = 0;;) {
      if (accept("{")) {
        ++depth;
        scopes_.emplace_back();
      } else if (accept("}")) {
        if (depth-- == 0) break;
        scopes_.pop_back();
      } else if (accept(".reg")) {
        read_registers();
      } else if (accept(".pragma")) {
        skip_past(";");
      } else if (accept(".local")) {
        function.locals.push_back(read_variable(Space::local, true));
      } else if (accept(".param")) {
        read_variable(Space::param, true);
      } else if (accept(".shared")) {
        read_variable(Space::shared, false);
      } else if (accept(";")) {
        continue;
      } else if (peek(1) == ":") {
        if (!labels.try_emplace(take(), code.size()).second) unknown("repeated label");
        take();
      } else {
        Instruction instruction = read_instruction();
        instruction.function = index;
        if (instruction.flow == Flow::branch) branches.emplace_back(code.size(), take());
        if (instruction.flow == Flow::ret && function.is_kernel) instruction.flow = Flow::exit;
        expect(";");
        code.push_back(std::move(instruction));
      }
    }
    Instruction& last = code.emplace_back();  // For a path that runs off the end.
    last.opcode = "trap";
    last.function = index;
    decode(last);
    function.end = static_cast<int>(code.size());
    for (const auto& [from, label] : branches) {
      if (!labels.contains(label)) unknown(label);
      code[from].target = labels[label];
    }
  }

  void read_registers() {
    take();
    do {
      const std::string name(take());
      if (accept("<")) {
        for (int count = small_number(); count-- > 0;) declare(name + std::to_string(count), -1);
        expect(">");
      } else {
        declare(name, -1);
      }
    } while (accept(","));
  }

  int read_operand() {
    const bool is_literal = peek() == "-" || peek().find_first_of("0123456789") == 0;
    return is_literal ? constant(number()) : look_up(take()).reg;
  }

  /// Up to the semicolon, or to a branch's label.
  Instruction read_instruction() {
    Instruction instruction;
    if (accept("@")) {
      instruction.guard_is_negated = accept("!");
      instruction.guard = read_operand();
    }
    instruction.opcode = take();
    std::vector<int>& operands = instruction.operands;
    if (instruction.opcode.starts_with("call")) {
      while (peek() != ";") {
        const std::string_view token = take();
        const auto callee = module_.function_by_name.find(token);
        if (callee != module_.function_by_name.end()) {
          instruction.target = callee->second;
        } else if (token != "(" && token != ")" && token != ",") {
          operands.push_back(look_up(token).variable);
          if (operands.back() == 0) unknown(token);
        }
      }
    } else if (!instruction.opcode.starts_with("bra")) {
      read_operands(instruction);
    }
    if (!decode(instruction)) unknown(instruction.opcode);
    return instruction;
  }

  void read_operands(Instruction& instruction) {
    std::vector<int>& operands = instruction.operands;
    const bool is_shuffle = instruction.opcode.starts_with("shfl");
    while (peek() != ";") {
      if (accept("[")) {
        instruction.address = read_operand();
        if (accept("+")) instruction.offset = static_cast<int64_t>(number());
        expect("]");
      } else if (accept("{")) {
        if (instruction.opcode.starts_with("mov")) {
          instruction.opcode += operands.empty() ? ".unpack" : ".pack";
        }
        do {
          operands.push_back(read_operand());
        } while (accept(","));
        expect("}");
      } else {
        operands.push_back(read_operand());
        if (is_shuffle && operands.size() == 1) {
          operands.push_back(accept("|") ? read_operand() : sink);
        }
      }
      if (peek() != ";") expect(",");
    }
  }

  std::vector<std::string_view> tokens_;
  size_t at_ = 0;
  Module module_;
  std::vector<std::map<std::string, Name, std::less<>>> scopes_{1};
};

}  // namespace

Module parse(std::string_view text) {
  return Parser(text).read();
}

}  // namespace craton::ptx
