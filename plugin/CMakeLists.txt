find_package(QGIS 3.22 REQUIRED)

# Each folder is a target that links only the folders below it: gui, processing, export, site.
foreach(folder site export processing gui)
  if(EXISTS "${CMAKE_CURRENT_SOURCE_DIR}/${folder}/CMakeLists.txt")
    add_subdirectory(${folder})
  endif()
endforeach()

# The folder that QGIS loads: the loader, the metadata and the library.
set(plugin_folder "${PROJECT_BINARY_DIR}/plugins/stationlayout")
configure_file(__init__.py "${plugin_folder}/__init__.py" COPYONLY)
configure_file("${PROJECT_SOURCE_DIR}/metadata.txt" "${plugin_folder}/metadata.txt" COPYONLY)

add_library(stationlayout SHARED entry_points.cpp)
target_link_libraries(stationlayout PRIVATE stationlayout_processing)
if(TARGET stationlayout_gui)
  target_link_libraries(stationlayout PRIVATE stationlayout_gui)
  target_compile_definitions(stationlayout PRIVATE STATIONLAYOUT_HAS_GUI)
endif()
# A missing symbol should fail the build, not the loading.
target_link_options(stationlayout PRIVATE $<$<PLATFORM_ID:Linux>:LINKER:--no-undefined>)
set_target_properties(stationlayout PROPERTIES
  PREFIX lib
  LIBRARY_OUTPUT_DIRECTORY "$<1:${plugin_folder}>"
  RUNTIME_OUTPUT_DIRECTORY "$<1:${plugin_folder}>")
