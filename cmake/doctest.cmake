# Defines the target `doctest`, a header: the system's, or else Debian's package, unpacked into the
# build folder.

find_path(DOCTEST_INCLUDE doctest/doctest.h)
if(NOT DOCTEST_INCLUDE)
  set(unpacked "${CMAKE_BINARY_DIR}/doctest")
  unpack_debian_packages("${unpacked}" "doctest was not found. Install doctest/doctest.h."
    doctest-dev)
  set(DOCTEST_INCLUDE "${unpacked}/usr/include")
endif()

add_library(doctest INTERFACE)
target_include_directories(doctest SYSTEM INTERFACE "${DOCTEST_INCLUDE}")
