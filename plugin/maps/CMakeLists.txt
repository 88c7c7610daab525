find_package(PkgConfig REQUIRED)
pkg_check_modules(QRCODEGEN REQUIRED IMPORTED_TARGET qrcodegencpp)

file(GLOB sources CONFIGURE_DEPENDS *.cpp)
add_library(stationlayout_maps STATIC ${sources})
target_link_libraries(stationlayout_maps PUBLIC stationlayout_formats QGIS::Core
                      PRIVATE PkgConfig::QRCODEGEN)

# QGIS installs its headers into one folder, but the scale bar's still includes these by subfolder.
foreach(header qgsscalebarsettings.h qgsscalebarrenderer.h)
  file(CONFIGURE OUTPUT forwarding/scalebar/${header} CONTENT "#include <${header}>\n")
endforeach()
target_include_directories(stationlayout_maps SYSTEM PRIVATE
  "${CMAKE_CURRENT_BINARY_DIR}/forwarding")
