# Makes the target stationlayout_FOLDER of a folder's sources. It links only the given targets.
function(stationlayout_folder folder)
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS ${folder}/*.cpp ${folder}/*.h)
  add_library(stationlayout_${folder} STATIC ${sources})
  target_include_directories(stationlayout_${folder} PUBLIC "${PROJECT_SOURCE_DIR}/plugin")
  target_link_libraries(stationlayout_${folder} PUBLIC ${ARGN})
endfunction()

add_subdirectory(engine)
add_subdirectory(formats)
find_package(QGIS 3.22 REQUIRED)
add_subdirectory(maps)
