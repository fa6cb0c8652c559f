# The Debian package that `cpack` makes of an installed tree.

set(CPACK_GENERATOR DEB)
set(CPACK_PACKAGE_NAME craton)
set(CPACK_PACKAGE_CONTACT "The Craton authors")
set(CPACK_PACKAGE_DESCRIPTION
  "Craton turns a short recipe into a plane, a planet or a voxel volume, with the
same bits on CUDA and on any CPU. This package holds its programs, its C++
library and headers, and its manual.")
set(CPACK_STRIP_FILES ON)
set(CPACK_INSTALL_DEFAULT_DIRECTORY_PERMISSIONS
  OWNER_READ OWNER_WRITE OWNER_EXECUTE GROUP_READ GROUP_EXECUTE WORLD_READ WORLD_EXECUTE)
set(CPACK_PRE_BUILD_SCRIPTS "${CMAKE_CURRENT_LIST_DIR}/debian_layout.cmake")

set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION graphics)
set(CPACK_DEBIAN_PACKAGE_GENERATE_SHLIBS ON)
# The libraries that the files link. The CUDA runtime is inside them, and the driver is optional.
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
if(TARGET craton-view)
  # What it opens while it runs: OpenGL, a driver that needs no GPU, and the panel's font.
  set(CPACK_DEBIAN_PACKAGE_DEPENDS "libgl1, libgl1-mesa-dri, fonts-dejavu-core")
endif()
if(TARGET craton-mpi)
  set(CPACK_DEBIAN_PACKAGE_RECOMMENDS mpi-default-bin)
endif()

include(CPack)
