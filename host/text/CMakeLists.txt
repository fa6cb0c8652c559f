craton_library(craton_text SOURCES decode.cpp words.cpp PUBLIC fmt::fmt)
