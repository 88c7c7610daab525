# Defines StationLayout::solver. The library is static, so its users link its dependencies too.
include(CMakeFindDependencyMacro)
find_dependency(TBB)
find_dependency(hwy)
include("${CMAKE_CURRENT_LIST_DIR}/StationLayoutTargets.cmake")
