find_package(TBB REQUIRED)
find_package(hwy REQUIRED)

file(GLOB_RECURSE sources CONFIGURE_DEPENDS src/*.cpp)
add_library(stationlayout_solver STATIC ${sources})
add_library(StationLayout::solver ALIAS stationlayout_solver)
target_compile_features(stationlayout_solver PUBLIC cxx_std_20)
target_include_directories(stationlayout_solver
  PUBLIC $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/include>
  PRIVATE src)
target_link_libraries(stationlayout_solver PRIVATE TBB::tbb hwy::hwy)
if(STATIONLAYOUT_SANITIZE MATCHES thread)
  set_property(SOURCE src/parallel.cpp PROPERTY COMPILE_DEFINITIONS STATIONLAYOUT_PLAIN_THREADS)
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
