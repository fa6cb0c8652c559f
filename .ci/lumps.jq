# Turns compile_commands.json into one command for each group of sources with the same target and
# flags. The positional arguments pick folders, files or targets.

def is_selected:
  . as $source
  | any($ARGS.positional[];
      . as $name
      | $name == "." or $name == $source.target
        or ($source.path + "/" | startswith($name + "/"))
        or ($source.folder + "/" | startswith($name + "/")));

map(
  select(.command | test(" -x cu ") | not)
  | select(.file | test("\\.(cpp|cxx|cu)$"))
  | (.command | capture("^(?<flags>.*) -o (.*/)?CMakeFiles/(?<target>[^/]*)\\.dir/")) as $parts
  | . + $parts
      + {path: (.file | ltrimstr($root + "/")),
         folder: (.command | capture(" -o (?<folder>[^ ]*)CMakeFiles/").folder)}
  | select(is_selected)
  # Tuning that only g++ knows, and what steers only the code generator.
  | .flags |= gsub(" -(m(move|store)-max|fsched|ftree-|fPI[CE]|pthread|O[0-3gs])[^ ]*"; ""))
| group_by([.target, .flags])
| sort_by(-length)
| to_entries
| map(
    "\($work)/\(.value[0].target)_\(.key).cpp" as $lump
    # The precompiled header suits only the plain instruction set.
    | (if .value[0].flags | test(" -mavx") then "" else "-include-pch \($pch | @json)" end) as $use
    | {directory: .value[0].directory,
       file: $lump,
       command: "\(.value[0].flags) \($use) -c \($lump | @json)",
       includes: (.value | map("#include \(.file | @json)") | join("\t"))})
