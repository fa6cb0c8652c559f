// Compiles the conditions that colour rules and scatter share.
#pragma once

#include <map>

#include "host/compile/fields.h"

namespace craton {

/// The position of the biome of that name, or no_index for an empty name.
int32_t biome_index(const Recipe& recipe, const std::string& name);

/// A kind of scatter's conditions, as those of a colour rule.
ColorRule as_color_rule(const Scatter& scatter);

class ConditionCompiler {
 public:
  /// The terrain's layers must be compiled first.
  ConditionCompiler(CompiledTerrain& terrain, FieldBuilder& fields)
      : terrain_(terrain), fields_(fields) {}

  /// All but the rule's colour and material.
  RuleProgram compile(const ColorRule& rule);
  /// Later rules get ragged noises of their own, with the same values.
  void stop_sharing() { ragged_fields_.clear(); }

 private:
  /// The heights that the terrain spans without its sculpts, so that those change no distant
  /// colour.
  const Range& heights();
  void compile_mask(const ColorRule& rule, RuleProgram& result) const;

  CompiledTerrain& terrain_;
  FieldBuilder& fields_;
  std::optional<Range> heights_;
  std::map<std::pair<double, int>, NoiseField> ragged_fields_;
};

}  // namespace craton
