file(GLOB sources CONFIGURE_DEPENDS *.cpp)
add_library(stationlayout_processing STATIC ${sources})
target_include_directories(stationlayout_processing PUBLIC ..)
target_link_libraries(stationlayout_processing PUBLIC stationlayout_export stationlayout_site
                      StationLayout::solver QGIS::Core)
set_source_files_properties(provider.cpp PROPERTIES
  COMPILE_DEFINITIONS STATIONLAYOUT_VERSION="${PROJECT_VERSION}")
stationlayout_optimise_lightly(stationlayout_processing)
