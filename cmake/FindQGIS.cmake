# Defines QGIS::Core, QGIS::Gui and QGIS_VERSION. QGIS ships no CMake package of its own.
# QGIS_QT_MAJOR is the Qt that QGIS was built with, 5 or 6, unless you set it.
find_path(QGIS_INCLUDE_DIR qgsconfig.h PATH_SUFFIXES qgis)
find_library(QGIS_CORE_LIBRARY qgis_core)
find_library(QGIS_GUI_LIBRARY qgis_gui)

if(QGIS_INCLUDE_DIR)
  file(STRINGS "${QGIS_INCLUDE_DIR}/qgsconfig.h" qgis_version_line REGEX "^#define _?(QGIS_)?VERSION \"")
  string(REGEX MATCH "[0-9]+\\.[0-9]+\\.[0-9]+" QGIS_VERSION "${qgis_version_line}")
endif()

include(FindPackageHandleStandardArgs)
find_package_handle_standard_args(QGIS
  REQUIRED_VARS QGIS_CORE_LIBRARY QGIS_GUI_LIBRARY QGIS_INCLUDE_DIR
  VERSION_VAR QGIS_VERSION)

if(QGIS_FOUND AND NOT QGIS_QT_MAJOR)
  # QGIS 3 can be built with either. Its library names the one that it links, except on Windows.
  file(STRINGS "${QGIS_CORE_LIBRARY}" qgis_qt_library REGEX "Qt[56]Core|QtCore\\.framework/"
       LIMIT_COUNT 1)
  if(QGIS_VERSION VERSION_GREATER_EQUAL 4 OR qgis_qt_library MATCHES "Qt6Core|Versions/A/")
    set(QGIS_QT_MAJOR 6)
  else()
    set(QGIS_QT_MAJOR 5)
  endif()
endif()

if(QGIS_FOUND AND NOT TARGET QGIS::Core)
  set(qgis_qt_modules Core Gui Widgets Xml Svg Network Sql PrintSupport Concurrent)
  find_package(Qt${QGIS_QT_MAJOR} REQUIRED COMPONENTS ${qgis_qt_modules})
  list(TRANSFORM qgis_qt_modules PREPEND Qt${QGIS_QT_MAJOR}::)
  find_package(GDAL REQUIRED)

  add_library(QGIS::Core UNKNOWN IMPORTED)
  set_target_properties(QGIS::Core PROPERTIES IMPORTED_LOCATION "${QGIS_CORE_LIBRARY}")
  target_include_directories(QGIS::Core INTERFACE "${QGIS_INCLUDE_DIR}")
  # Upgraded headers keep their package's date, so only a changed command line forces the rebuild.
  target_compile_definitions(QGIS::Core INTERFACE STATIONLAYOUT_BUILT_FOR_QGIS=${QGIS_VERSION})
  target_link_libraries(QGIS::Core INTERFACE GDAL::GDAL ${qgis_qt_modules})

  add_library(QGIS::Gui UNKNOWN IMPORTED)
  set_target_properties(QGIS::Gui PROPERTIES IMPORTED_LOCATION "${QGIS_GUI_LIBRARY}")
  target_link_libraries(QGIS::Gui INTERFACE QGIS::Core)
endif()
