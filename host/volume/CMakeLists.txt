craton_library(craton_volume SOURCES voxel_maker.cpp voxel_run.cpp PUBLIC craton_terrain)
