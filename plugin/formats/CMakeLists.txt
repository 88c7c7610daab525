find_package(GDAL REQUIRED)
find_package(SQLite3 REQUIRED)

file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
add_library(stationlayout_formats STATIC ${sources})
target_link_libraries(stationlayout_formats
  PUBLIC stationlayout_fieldwork stationlayout_lines
  PRIVATE GDAL::GDAL SQLite::SQLite3)
stationlayout_use_header_set(glue stationlayout_formats)
set_source_files_properties(version.cpp PROPERTIES
  COMPILE_DEFINITIONS STATIONLAYOUT_PLUGIN_VERSION="${PROJECT_VERSION}")
