# Most of a source's compile time goes on the same headers of other libraries, so these are compiled
# once. Only such headers belong in a set: an edit to one of ours would rebuild everything.
#
# A set hides a missing #include. scripts/lint works without them, and catches that.

set(standard_headers algorithm array cmath cstdint functional map memory numbers numeric optional
    set span stdexcept string string_view unordered_map utility variant vector)

# The set NAME holds the standard headers and HEADERS, which LIBRARIES supply. Every target that
# uses it must link those too. LIGHT compiles the set and those targets with -O1: it is for glue and
# tests, where compiling costs more time than optimising saves.
function(stationlayout_header_set name)
  cmake_parse_arguments(PARSE_ARGV 1 set LIGHT "" "HEADERS;LIBRARIES")
  set(target ${name}_headers)
  file(CONFIGURE OUTPUT ${target}.cpp CONTENT "")
  add_library(${target} OBJECT EXCLUDE_FROM_ALL ${CMAKE_CURRENT_BINARY_DIR}/${target}.cpp)
  target_link_libraries(${target} PRIVATE ${set_LIBRARIES})
  if(set_LIGHT)
    target_compile_options(${target} PUBLIC $<$<CXX_COMPILER_ID:GNU,Clang>:-O1>)
  endif()
  list(PREPEND set_HEADERS ${standard_headers})
  list(TRANSFORM set_HEADERS REPLACE ".+" "<\\0>")
  target_precompile_headers(${target} PRIVATE ${set_HEADERS})
endfunction()

function(stationlayout_use_header_set name)
  get_property(optimisation TARGET ${name}_headers PROPERTY INTERFACE_COMPILE_OPTIONS)
  foreach(target IN LISTS ARGN)
    target_compile_options(${target} PRIVATE ${optimisation})
    # MSVC wants the very same definitions in a set and in each source that uses it.
    if(NOT MSVC AND NOT CMAKE_DISABLE_PRECOMPILE_HEADERS)
      target_precompile_headers(${target} REUSE_FROM ${name}_headers)
      # A program would be compiled with -fPIE, which no set fits.
      target_compile_options(${target} PRIVATE ${CMAKE_CXX_COMPILE_OPTIONS_PIC})
    endif()
  endforeach()
endfunction()
