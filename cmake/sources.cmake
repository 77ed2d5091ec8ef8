# Makes sure that vendor/ holds the sources of CUDD and CaDiCaL. The packed tarball has them, and
# git does not. A clone takes them from two of Debian's source archives, checked by hash: from the
# folder UNATE_SOURCES if that is set, and otherwise through apt.

set(vendor "${PROJECT_SOURCE_DIR}/vendor")

# Unpacks the files that match the patterns into vendor/NAME.
function(provide_source name)
  cmake_parse_arguments(PARSE_ARGV 1 source "" "PACKAGE;ARCHIVE;SHA256" "FILES")
  set(stamp "${vendor}/${name}/origin.txt")
  set(origin "${source_ARCHIVE} ${source_SHA256}\n")
  if(EXISTS "${stamp}")
    file(READ "${stamp}" found)
    if(found STREQUAL origin)
      return()
    endif()
  endif()

  set(work "${CMAKE_BINARY_DIR}/${name}-archive")
  file(REMOVE_RECURSE "${work}" "${vendor}/${name}")
  set(advice "Download ${source_ARCHIVE} from a Debian mirror, and set UNATE_SOURCES to its folder.")
  if(DEFINED ENV{UNATE_SOURCES})
    set(archive "$ENV{UNATE_SOURCES}/${source_ARCHIVE}")
  else()
    download_debian_source("${work}" ${source_PACKAGE} "${advice}")
    set(archive "${work}/${source_ARCHIVE}")
  endif()
  if(NOT EXISTS "${archive}")
    message(FATAL_ERROR "${archive} is missing. ${advice}")
  endif()
  file(SHA256 "${archive}" hash)
  if(NOT hash STREQUAL source_SHA256)
    message(FATAL_ERROR "${archive} has the SHA-256 ${hash}, and should have ${source_SHA256}.")
  endif()

  file(ARCHIVE_EXTRACT INPUT "${archive}" DESTINATION "${work}/all")
  file(GLOB top "${work}/all/*")
  foreach(pattern IN LISTS source_FILES)
    file(GLOB files RELATIVE "${top}" "${top}/${pattern}")
    foreach(file IN LISTS files)
      get_filename_component(folder "${vendor}/${name}/${file}" DIRECTORY)
      file(COPY "${top}/${file}" DESTINATION "${folder}")
    endforeach()
  endforeach()
  file(WRITE "${stamp}" "${origin}")
  file(REMOVE_RECURSE "${work}")
endfunction()

file(MAKE_DIRECTORY "${CMAKE_BINARY_DIR}/notices")

# The notices travel beside the binary.
function(ship_notice source name)
  configure_file("${source}" "${CMAKE_BINARY_DIR}/notices/${name}" COPYONLY)
endfunction()
