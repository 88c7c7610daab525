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
