# Makes the target stationlayout_FOLDER of a folder's sources. It links only the given targets.
function(stationlayout_folder folder)
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS ${folder}/*.cpp ${folder}/*.h)
  add_library(stationlayout_${folder} STATIC ${sources})
  target_include_directories(stationlayout_${folder} PUBLIC "${PROJECT_SOURCE_DIR}/plugin")
  target_link_libraries(stationlayout_${folder} PUBLIC ${ARGN})
endfunction()

# The folder that QGIS loads: the loader, the metadata, the library and the program.
set(plugin_folder "${PROJECT_BINARY_DIR}/plugins/stationlayout")
file(MAKE_DIRECTORY "${plugin_folder}")

add_subdirectory(engine)
add_subdirectory(formats)
stationlayout_folder(algorithms stationlayout_formats stationlayout_jobs)
stationlayout_use_header_set(glue stationlayout_algorithms)

find_package(CLI11 REQUIRED)
find_package(nlohmann_json REQUIRED)
file(GLOB sources CONFIGURE_DEPENDS cli/*.cpp)
add_executable(stationlayout_program ${sources})
target_link_libraries(stationlayout_program PRIVATE stationlayout_algorithms CLI11::CLI11
                      nlohmann_json::nlohmann_json)
stationlayout_use_header_set(glue stationlayout_program)
set_target_properties(stationlayout_program PROPERTIES
  OUTPUT_NAME stationlayout
  RUNTIME_OUTPUT_DIRECTORY "$<1:${plugin_folder}/bin>")

# Nothing above this line may know of Qt or QGIS.
if(NOT STATIONLAYOUT_PLUGIN)
  return()
endif()
find_package(fmt REQUIRED)
find_package(QGIS 3.22 REQUIRED)
add_subdirectory(maps)
stationlayout_folder(processing stationlayout_algorithms stationlayout_maps)
stationlayout_folder(gui stationlayout_processing QGIS::Gui)
target_sources(stationlayout_gui PRIVATE gui/icons/stationlayout_icons.qrc)
set_target_properties(stationlayout_gui PROPERTIES AUTOMOC ON AUTORCC ON)
stationlayout_header_set(qgis LIGHT LIBRARIES QGIS::Core fmt::fmt
  HEADERS fmt/format.h qgsapplication.h qgsprocessingalgorithm.h qgsproject.h qgsvectorlayer.h)
stationlayout_use_header_set(qgis stationlayout_maps stationlayout_processing stationlayout_gui)

file(GLOB loader CONFIGURE_DEPENDS *.py)
foreach(file IN LISTS loader ITEMS "${PROJECT_SOURCE_DIR}/metadata.txt")
  configure_file("${file}" "${plugin_folder}/" COPYONLY)
endforeach()

add_library(stationlayout SHARED entry_points.cpp)
target_link_libraries(stationlayout PRIVATE stationlayout_gui)
# Ninja takes `stationlayout` for the program's file, so the program brings the library with it.
add_dependencies(stationlayout_program stationlayout)
# A missing symbol should fail the build, not the loading.
target_link_options(stationlayout PRIVATE $<$<PLATFORM_ID:Linux>:LINKER:--no-undefined>)
set_target_properties(stationlayout PROPERTIES
  PREFIX lib
  LIBRARY_OUTPUT_DIRECTORY "$<1:${plugin_folder}>"
  RUNTIME_OUTPUT_DIRECTORY "$<1:${plugin_folder}>")
