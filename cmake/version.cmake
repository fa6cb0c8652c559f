# Sets `craton_version` from craton/version.h, which is the one place that states it.

set(version_header "${CMAKE_CURRENT_LIST_DIR}/../host/include/craton/version.h")
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS "${version_header}")
file(STRINGS "${version_header}" craton_version REGEX "^#define CRATON_VERSION_")
string(REGEX MATCHALL "[0-9]+" craton_version "${craton_version}")
list(JOIN craton_version "." craton_version)
