craton_library(craton_jobs
  SOURCES
    bands.cpp job.cpp
    engines.cpp map_pixels.cpp raster_job.cpp
    atlas.cpp bake.cpp grid_mesh.cpp mesh_job.cpp mesh_scanner.cpp solid.cpp
    export.cpp export_checks.cpp export_grid.cpp raster_export.cpp
    tiles/crew.cpp tiles/folder.cpp tiles/layout.cpp tiles/marker.cpp tiles/scheme.cpp
    tiles/tiles.cpp tiles/workplace.cpp tiles/engine_tiles.cpp tiles/grid.cpp tiles/manifest.cpp
    tiles/mesh_gap.cpp tiles/pyramid.cpp tiles/pyramid_tile.cpp tiles/tileset.cpp
    mesh_in_memory.cpp raster_in_memory.cpp
    voxels/default_range.cpp voxels/export_voxels.cpp voxels/lattice.cpp voxels/voxel_job.cpp
    voxels/voxel_world.cpp
  PUBLIC craton_backend craton_io
  PRIVATE craton_compile craton_text nlohmann_json::nlohmann_json)

# What `craton info`, `parity` and `bench` find out.
craton_library(craton_survey
  SOURCES machine.cpp parity.cpp throughput.cpp voxel_parity.cpp
  PUBLIC craton_backend craton_compile)
