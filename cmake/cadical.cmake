# Defines the target `cadical`, a static library.

provide_source(cadical
  PACKAGE cadical
  ARCHIVE cadical_1.5.3.orig.tar.gz
  SHA256 0ff521ed36d57478a8dbc610e0d27536c9d3a2154d859152f33f8733a6dca31e
  FILES LICENSE src/*.cpp src/*.hpp src/*.h)

file(GLOB parts "${vendor}/cadical/src/*.cpp")
list(FILTER parts EXCLUDE REGEX "/(cadical|ccadical|ipasir|mobical)\\.cpp$")
add_library(cadical STATIC ${parts})
set_target_properties(cadical PROPERTIES CXX_STANDARD 11 UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 36)
# It has a private name that another file has too.
set_source_files_properties("${vendor}/cadical/src/compact.cpp" PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
target_include_directories(cadical SYSTEM PUBLIC "${vendor}/cadical/src")
target_compile_definitions(cadical PRIVATE NBUILD NDEBUG NTRACING QUIET)
target_compile_options(cadical PRIVATE -w -ffunction-sections)
ship_notice("${vendor}/cadical/LICENSE" CaDiCaL.txt)
