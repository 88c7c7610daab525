find_package(GEOS CONFIG REQUIRED)
find_package(PkgConfig REQUIRED)
pkg_check_modules(PROJ REQUIRED IMPORTED_TARGET GLOBAL proj)
find_package(TBB REQUIRED)

file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
add_library(stationlayout_site STATIC ${sources})
target_include_directories(stationlayout_site PUBLIC ..)
target_link_libraries(stationlayout_site
  PUBLIC StationLayout::solver
  PRIVATE GEOS::geos_c PkgConfig::PROJ TBB::tbb)
target_compile_definitions(stationlayout_site PRIVATE GEOS_USE_ONLY_R_API)
