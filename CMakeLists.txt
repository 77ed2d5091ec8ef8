cmake_minimum_required(VERSION 3.18)
project(unate C CXX)

set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_VISIBILITY_PRESET hidden)
set(CMAKE_C_VISIBILITY_PRESET hidden)
set(CMAKE_POSITION_INDEPENDENT_CODE ON)
set(CMAKE_SKIP_RPATH ON)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)

# As on x86-64, where most testing is done.
if(CMAKE_SYSTEM_PROCESSOR STREQUAL "aarch64")
  add_compile_options(-fsigned-char -ffp-contract=off)
endif()

find_package(Threads REQUIRED)
include(cmake/debian.cmake)
include(cmake/sources.cmake)
include(cmake/cudd.cmake)
include(cmake/cadical.cmake)

file(GLOB_RECURSE sources CONFIGURE_DEPENDS native/*.cpp)
add_library(unate MODULE ${sources})
set_target_properties(unate PROPERTIES PREFIX "" SUFFIX ".node")
# Each folder is one translation unit: the standard headers cost more to compile than our code.
set_target_properties(unate PROPERTIES UNITY_BUILD ON UNITY_BUILD_MODE GROUP)
foreach(source IN LISTS sources)
  file(RELATIVE_PATH folder "${PROJECT_SOURCE_DIR}/native" "${source}")
  get_filename_component(folder "${folder}" DIRECTORY)
  string(REPLACE "/" "_" folder "${folder}")
  set_source_files_properties("${source}" PROPERTIES UNITY_GROUP "${folder}")
endforeach()
target_include_directories(unate PRIVATE native)
target_include_directories(unate SYSTEM PRIVATE ${CMAKE_JS_INC})
target_compile_definitions(unate PRIVATE
  NAPI_VERSION=8
  NODE_ADDON_API_CPP_EXCEPTIONS_ALL
  NODE_API_SWALLOW_UNTHROWABLE_EXCEPTIONS)
# No -march: wider vectors are chosen at run time, in native/lanes/kernel.cpp.
target_compile_options(unate PRIVATE -Wall -Wextra)
# GCC 12 sees overlaps and overflows in plain uses of std::string and std::vector.
target_compile_options(unate PRIVATE $<$<CXX_COMPILER_ID:GNU>:-Wno-restrict -Wno-stringop-overflow>)
target_link_libraries(unate PRIVATE cudd cadical Threads::Threads)
if(NOT APPLE)
  # A worker thread that ends must not unload code that another is running.
  target_link_options(unate PRIVATE LINKER:-z,nodelete)
  # Node has a C++ runtime of its own, and another addon may have a CaDiCaL.
  target_link_options(unate PRIVATE
    "LINKER:--version-script=${PROJECT_SOURCE_DIR}/cmake/exports.map" LINKER:--gc-sections)
endif()
if(CMAKE_SYSTEM_NAME STREQUAL "Linux" AND NOT UNATE_SANITIZE)
  include(cmake/portable.cmake)
endif()
if(UNATE_SANITIZE)
  # The unit tests link the addon's own objects, but for those that need Node.
  include(cmake/doctest.cmake)
  file(GLOB_RECURSE tests CONFIGURE_DEPENDS test/native/*.cpp)
  add_executable(unit_tests ${tests} "$<FILTER:$<TARGET_OBJECTS:unate>,EXCLUDE,unity_addon>")
  set_target_properties(unit_tests PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 0)
  set_source_files_properties(test/native/main.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
  target_include_directories(unit_tests PRIVATE native test/native)
  target_link_libraries(unit_tests PRIVATE doctest cudd cadical Threads::Threads)

  foreach(target unate unit_tests)
    target_compile_options(${target} PRIVATE
      -O1 -g1 -UNDEBUG -D_GLIBCXX_ASSERTIONS -fsanitize=${UNATE_SANITIZE} -fno-sanitize-recover=all)
    target_link_options(${target} PRIVATE -fsanitize=${UNATE_SANITIZE})
  endforeach()
  # Optimising the tests' macros takes longer than running them.
  target_compile_options(unit_tests PRIVATE -O0 -Wall -Wextra)
endif()
