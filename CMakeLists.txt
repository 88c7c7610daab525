cmake_minimum_required(VERSION 3.25)

function(read_metadata key variable)
  file(STRINGS "${CMAKE_CURRENT_FUNCTION_LIST_DIR}/metadata.txt" line REGEX "^${key}=")
  string(REGEX REPLACE "^${key}=" "" value "${line}")
  set(${variable} "${value}" PARENT_SCOPE)
endfunction()

read_metadata(version version)
project(StationLayout VERSION ${version} LANGUAGES CXX)

option(STATIONLAYOUT_PLUGIN "Build the QGIS plugin, not only the solver" ON)
option(STATIONLAYOUT_TESTS "Build the tests" ON)
set(STATIONLAYOUT_SANITIZE "" CACHE STRING "Sanitizers to build with: address,undefined or thread")

list(APPEND CMAKE_MODULE_PATH "${PROJECT_SOURCE_DIR}/cmake")
include(CompilerSettings)

add_subdirectory(solver)
if(STATIONLAYOUT_PLUGIN)
  add_subdirectory(plugin)
endif()
if(STATIONLAYOUT_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()
