find_package(TBB REQUIRED)
find_package(hwy REQUIRED)

add_library(stationlayout_solver STATIC src/least_range.cpp src/repair.cpp src/solve.cpp
            src/validate.cpp)
add_library(StationLayout::solver ALIAS stationlayout_solver)
target_compile_features(stationlayout_solver PUBLIC cxx_std_20)
target_include_directories(stationlayout_solver
  PUBLIC $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/include>
  PRIVATE src)
target_link_libraries(stationlayout_solver PRIVATE TBB::tbb hwy::hwy)
stationlayout_header_set(solver)
stationlayout_use_header_set(solver stationlayout_solver)

# A folder of src, followed by the earlier folders whose headers it may include. The objects all go
# into one archive, where no linker would see a wrong dependency, so the build checks the includes.
function(add_solver_folder folder)
  foreach(used IN LISTS ARGN)
    if(NOT TARGET stationlayout_solver_${used})
      message(FATAL_ERROR "solver/src/${folder} can only use folders that are added before it.")
    endif()
  endforeach()
  set(target stationlayout_solver_${folder})
  set(check "${CMAKE_CURRENT_SOURCE_DIR}/CheckIncludes.cmake")
  file(GLOB files CONFIGURE_DEPENDS src/${folder}/*.h src/${folder}/*.cpp)
  add_custom_command(OUTPUT ${folder}.checked
    COMMAND ${CMAKE_COMMAND} "-DFOLDER=${CMAKE_CURRENT_SOURCE_DIR}/src/${folder}"
            "-DALLOWED=stationlayout;${folder};${ARGN}" -P "${check}"
    COMMAND ${CMAKE_COMMAND} -E touch ${folder}.checked
    DEPENDS ${files} "${check}" COMMENT "Checking the includes of solver/src/${folder}" VERBATIM)
  add_library(${target} OBJECT ${files} ${folder}.checked)
  target_include_directories(${target} PRIVATE include src)
  target_link_libraries(${target} PRIVATE TBB::tbb hwy::hwy)
  stationlayout_use_header_set(solver ${target})
  target_sources(stationlayout_solver PRIVATE $<TARGET_OBJECTS:${target}>)
endfunction()

add_solver_folder(run)
add_solver_folder(geometry)
add_solver_folder(raster run geometry)
add_solver_folder(coverage geometry)
add_solver_folder(model run geometry raster coverage)
add_solver_folder(incidence run geometry raster coverage model)
add_solver_folder(bounds run geometry raster coverage model incidence)
add_solver_folder(selection run geometry raster coverage model incidence bounds)
add_solver_folder(search run geometry raster coverage model bounds)
add_solver_folder(sight run geometry raster coverage model)
add_solver_folder(paper run geometry raster model)
add_solver_folder(range run geometry raster coverage model selection search)

if(STATIONLAYOUT_SANITIZE MATCHES thread)
  set_property(SOURCE src/run/parallel.cpp PROPERTY COMPILE_DEFINITIONS STATIONLAYOUT_PLAIN_THREADS)
endif()

include(GNUInstallDirs)
include(CMakePackageConfigHelpers)
set(package_folder "${CMAKE_INSTALL_LIBDIR}/cmake/StationLayout")
set_target_properties(stationlayout_solver PROPERTIES EXPORT_NAME solver)
write_basic_package_version_file(StationLayoutConfigVersion.cmake COMPATIBILITY SameMajorVersion)
install(TARGETS stationlayout_solver EXPORT StationLayoutTargets
        ARCHIVE COMPONENT solver
        INCLUDES DESTINATION "${CMAKE_INSTALL_INCLUDEDIR}")
install(DIRECTORY include/ TYPE INCLUDE COMPONENT solver)
install(EXPORT StationLayoutTargets NAMESPACE StationLayout::
        DESTINATION "${package_folder}" COMPONENT solver)
install(FILES "${PROJECT_SOURCE_DIR}/cmake/StationLayoutConfig.cmake"
              "${CMAKE_CURRENT_BINARY_DIR}/StationLayoutConfigVersion.cmake"
        DESTINATION "${package_folder}" COMPONENT solver)
