craton_library(craton_drainage
  SOURCES base_cache.cpp base_graph.cpp base_solver.cpp base_tree.cpp base_waters.cpp
          drainage_field.cpp network.cpp tile_maker.cpp
  PUBLIC craton_levels)
