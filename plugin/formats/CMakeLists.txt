find_package(SQLite3 REQUIRED)

file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
add_library(stationlayout_export STATIC ${sources})
target_include_directories(stationlayout_export PUBLIC ..)
target_link_libraries(stationlayout_export
  PUBLIC stationlayout_site QGIS::Core
  PRIVATE SQLite::SQLite3)
stationlayout_optimise_lightly(stationlayout_export)
set_source_files_properties(version.cpp PROPERTIES
  COMPILE_DEFINITIONS STATIONLAYOUT_PLUGIN_VERSION="${PROJECT_VERSION}")

# QGIS installs its headers into one folder, but the scale bar's still includes these by subfolder.
foreach(header qgsscalebarsettings.h qgsscalebarrenderer.h)
  file(CONFIGURE OUTPUT forwarding/scalebar/${header} CONTENT "#include <${header}>\n")
endforeach()
target_include_directories(stationlayout_export SYSTEM PRIVATE
  "${CMAKE_CURRENT_BINARY_DIR}/forwarding")
