cmake_minimum_required(VERSION 3.25)

file(STRINGS metadata.txt version_line REGEX "^version=")
string(REPLACE "version=" "" version "${version_line}")
project(StationLayout VERSION ${version} LANGUAGES CXX)

option(STATIONLAYOUT_PLUGIN "Build the QGIS plugin, not only the solver" ON)
option(STATIONLAYOUT_TESTS "Build the tests" ON)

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
