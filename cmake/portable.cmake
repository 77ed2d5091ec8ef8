# Makes a Linux addon load wherever glibc is 2.28 or later, with no C++ runtime beside it.
# scripts/check-prebuild.sh checks the outcome.

include(CheckCXXSourceCompiles)
set(static_runtime -static-libstdc++ -static-libgcc)
set(CMAKE_REQUIRED_LINK_OPTIONS ${static_runtime})
check_cxx_source_compiles("
  #include <string>
  #if !__GLIBC_PREREQ(2, 35) || !(defined(__x86_64__) || defined(__aarch64__))
  #error
  #endif
  int main() { return std::stoi(\"0\"); }" UNATE_PORTABLE)
unset(CMAKE_REQUIRED_LINK_OPTIONS)
# On an older system the addon is for that system anyway.
if(NOT UNATE_PORTABLE)
  return()
endif()

# Every glibc has these, but a later one gave them a new version, or moved them out of libpthread.
# Linking with this stand-in for libpthread leaves the references without a version.
file(STRINGS cmake/unversioned.txt names)
list(TRANSFORM names REPLACE ".+" "void \\0(void) {}\n")
string(JOIN "" text ${names})
file(CONFIGURE OUTPUT stand_in.c CONTENT "${text}")
add_library(stand_in SHARED "${CMAKE_BINARY_DIR}/stand_in.c")
set_target_properties(stand_in PROPERTIES OUTPUT_NAME pthread SOVERSION 0 C_VISIBILITY_PRESET default
  LIBRARY_OUTPUT_DIRECTORY "${CMAKE_BINARY_DIR}/stand_in")
target_compile_options(stand_in PRIVATE -w -fno-builtin)

target_sources(unate PRIVATE cmake/old_glibc.c)
target_link_libraries(unate PRIVATE stand_in)
target_link_options(unate PRIVATE ${static_runtime})
