find_package(QGIS 3.22 REQUIRED)

# Each folder is a target that links only the folders below it: gui, processing, export, site.
foreach(folder site export processing gui)
  if(EXISTS "${CMAKE_CURRENT_SOURCE_DIR}/${folder}/CMakeLists.txt")
    add_subdirectory(${folder})
  endif()
endforeach()
