# Defines the target `cudd`: that of CUDD_ROOT, a CUDD 3 source tree that was built with -fPIC, or
# else CUDD 2.4.2, as ABC carries it.

if(NOT CUDD_ROOT)
  set(CUDD_ROOT "$ENV{CUDD_ROOT}")
endif()
if(CUDD_ROOT)
  add_library(cudd INTERFACE)
  target_compile_definitions(cudd INTERFACE UNATE_CUDD_3)
  find_library(CUDD_LIBRARY libcudd.a PATHS "${CUDD_ROOT}/cudd/.libs" NO_DEFAULT_PATH REQUIRED)
  foreach(folder . cudd st mtr epd util)
    target_include_directories(cudd SYSTEM INTERFACE "${CUDD_ROOT}/${folder}")
  endforeach()
  target_link_libraries(cudd INTERFACE "${CUDD_LIBRARY}")
  if(EXISTS "${CUDD_ROOT}/LICENSE")
    ship_notice("${CUDD_ROOT}/LICENSE" CUDD.txt)
  endif()
  return()
endif()

provide_source(cudd
  PACKAGE berkeley-abc
  ARCHIVE berkeley-abc_1.01+20221019git70cb339+dfsg.orig.tar.xz
  SHA256 e4053ba7aee484d43a54a2bc72bb16ce8de11786bd8a6b37ab4e743953346195
  FILES copyright.txt src/bdd/cudd/cudd*.[ch] src/bdd/epd/epd.[ch] src/bdd/mtr/mtr*.[ch]
    src/misc/st/st.[ch] src/misc/util/abc_global.h src/misc/util/abc_namespaces.h
    src/misc/util/util_hack.h)

set(root "${vendor}/cudd/src")
file(GLOB parts "${root}/bdd/cudd/cudd*.c")
add_library(cudd STATIC ${parts} "${root}/bdd/epd/epd.c" "${root}/bdd/mtr/mtrBasic.c"
  "${root}/bdd/mtr/mtrGroup.c" "${root}/misc/st/st.c" cmake/cudd_host.c)
target_include_directories(cudd SYSTEM PUBLIC "${root}")
target_compile_definitions(cudd PUBLIC ABC_USE_STDINT_H)
# CUDD swaps its handler for a failed malloc in and out, so each thread needs its own.
target_compile_options(cudd PRIVATE -w -O2 -fno-strict-aliasing -ffunction-sections
  "-DExtra_UtilMMoutOfMemory=(*unateOutOfMemoryHandler())")

# CUDD's licence stands only at the top of each of its files.
file(READ "${root}/bdd/cudd/cuddInit.c" text)
string(REGEX MATCH "Copyright \\(c\\)[^]]*" licence "${text}")
file(WRITE "${CMAKE_BINARY_DIR}/notices/CUDD.txt" "${licence}\n")
ship_notice("${vendor}/cudd/copyright.txt" ABC.txt)
