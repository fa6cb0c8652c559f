# Each TOML file here is a preset. Its first comment line is its summary.
file(GLOB preset_files CONFIGURE_DEPENDS "*.toml")

craton_library(craton_presets SOURCES presets.cpp PRIVATE craton_base)
craton_embed(craton_presets presets.inc ${preset_files})
