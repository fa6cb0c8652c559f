#include "host/cli/shell/terrain_flags.h"

#include "craton/recipe_io.h"
#include "host/base/error.h"
#include "host/recipe/field.h"
#include "host/recipe/source.h"

namespace craton::cli {
namespace {

std::pair<std::string, std::string> to_setting(std::string_view text) {
  const size_t equals = text.find('=');
  if (equals == std::string_view::npos || equals == 0) {
    fail_input("{} is not KEY=VALUE. Write, say, --set surface.elevation=0.5.", in_quotes(text));
  }
  return {std::string(text.substr(0, equals)), std::string(text.substr(equals + 1))};
}

/// In bytes.
size_t to_mebibytes(std::string_view text) {
  return static_cast<size_t>(to_integer(text, 1, 1 << 24)) << 20U;
}

void refuse_heightmap_flags(const SourceArguments& arguments) {
  const auto refuse = [&](bool is_given, std::string_view flag, std::string_view remedy) {
    if (!is_given) return;
    fail_input("{} describes a heightmap given as SOURCE, and {} is none. {}", flag,
               in_quotes(arguments.source), remedy);
  };
  const HeightmapSource& map = arguments.heightmap;
  refuse(map.encoding.has_value(), "--encoding",
         "Use the layer's encoding key to read a file, or --output-encoding to write one.");
  refuse(map.spacing.has_value(), "--spacing",
         "Use the layer's spacing key to read a file, or --resolution to space an export.");
  refuse(map.input_size.has_value(), "--input-size", "Use the layer's input_size key.");
  refuse(map.height_range && !arguments.writes_rasters, "--height-range",
         "Use the layer's height_range key.");
}

}  // namespace

bool SourceArguments::is_heightmap() const {
  return kind_of_source(source) == SourceKind::heightmap;
}

Recipe SourceArguments::load() const {
  if (!is_heightmap()) refuse_heightmap_flags(*this);
  Recipe recipe = load_source(source, heightmap);
  try {
    for (const auto& [key, value] : settings) set_recipe_key(recipe, key, value);
    if (!settings.empty()) validate(recipe);
  } catch (const Error& error) {
    fail_input("--set: {}", error.marked());
  }
  recipe.seed = seed.value_or(recipe.seed);
  return recipe;
}

FlagGroup source_flags(SourceArguments& arguments, bool is_source_required) {
  HeightmapSource& map = arguments.heightmap;
  Flag source = value_flag("SOURCE", "", "A preset's name, a .toml recipe or a heightmap file.",
                           arguments.source, to_text);
  source.is_required = is_source_required;
  source.choices = preset_names();
  return {
      "Source",
      {
          source,
          value_flag("--seed", "N", "Replace the recipe's seed.", arguments.seed,
                     integer_from(std::numeric_limits<int64_t>::min())),
          {"--set", "KEY=VALUE",
           "Replace a key of the recipe, such as layer.hills.octaves=4. Repeatable.",
           [&arguments](std::string_view text) { arguments.settings.push_back(to_setting(text)); }},
          value_flag("--encoding", "NAME",
                     "How a heightmap's pixels hold heights: gray, terrain-rgb or terrarium.",
                     map.encoding, any_encoding()),
          value_flag("--spacing", "M", "The metres between a heightmap's samples.", map.spacing,
                     to_positive),
          value_flag("--input-size", "WxH", "The size of a headerless heightmap, in samples.",
                     map.input_size, [](std::string_view text) { return to_size(text, 2); }),
          value_flag("--height-range", "MIN,MAX",
                     "The metres that an integer raster spans, read or written.", map.height_range,
                     to_range),
      }};
}

FlagGroup backend_flags(BackendOptions& options) {
  options.any_device = true;
  const Flag device{
      .names = "--device",
      .value = "N",
      .help =
          "Which GPU, from 0. Without it, tiles uses them all, and the viewer the one that draws.",
      .take = [&options](std::string_view text) {
        options.device = static_cast<int>(integer_from(0, 1023)(text));
        options.any_device = false;
      }};
  return {
      "Backend (never changes a byte of the output)",
      {
          value_flag("--backend", "NAME", "auto (the default), cuda or cpu. cuda never falls back.",
                     options.kind, one_of<BackendKind>({"auto", "cuda", "cpu"})),
          value_flag("--threads", "N", "CPU threads. The default, or 0, takes every core.",
                     options.threads, integer_from(0, 4096)),
          value_flag("--isa", "NAME", "auto (the default), scalar, avx2, avx512 or neon.",
                     options.instruction_set,
                     one_of<InstructionSet>({"auto", "scalar", "avx2", "avx512", "neon"})),
          device,
          value_flag("--cache-memory", "MIB",
                     "The memory for a drained terrain's cached tiles. By default it grows from 96 "
                     "to 512, as tiles are needed again.",
                     options.cache_bytes, to_mebibytes),
      }};
}

OneOf<HeightEncoding> any_encoding() {
  const auto names = names_of(HeightEncoding{});
  return one_of<HeightEncoding>({names.begin(), names.end()});
}

std::vector<std::string_view> preset_names() {
  std::vector<std::string_view> names;
  for (const Preset& preset : presets()) names.push_back(preset.name);
  return names;
}

}  // namespace craton::cli
