# The component `plugin` is the folder that QGIS loads; its prefix is a folder of QGIS plugins.
# `cpack` wraps it as a .deb and as a zip for "Install from ZIP".
find_package(QGIS REQUIRED)

# The loader reads this, so as not to open a library that was built for another QGIS.
file(CONFIGURE OUTPUT plugins/stationlayout/built_for.txt
     CONTENT "QGIS ${QGIS_VERSION} on Qt ${QGIS_QT_MAJOR}\n")

install(TARGETS stationlayout_program
        RUNTIME DESTINATION stationlayout/bin COMPONENT plugin EXCLUDE_FROM_ALL)
install(TARGETS stationlayout
        LIBRARY DESTINATION stationlayout COMPONENT plugin EXCLUDE_FROM_ALL
        RUNTIME DESTINATION stationlayout COMPONENT plugin EXCLUDE_FROM_ALL)
install(DIRECTORY "${PROJECT_BINARY_DIR}/plugins/stationlayout"
        DESTINATION . COMPONENT plugin EXCLUDE_FROM_ALL
        PATTERN "libstationlayout.*" EXCLUDE
        PATTERN bin EXCLUDE
        PATTERN __pycache__ EXCLUDE)
install(FILES LICENSE DESTINATION stationlayout COMPONENT plugin EXCLUDE_FROM_ALL)

read_metadata(author CPACK_PACKAGE_CONTACT)
read_metadata(description CPACK_PACKAGE_DESCRIPTION_SUMMARY)
read_metadata(about CPACK_PACKAGE_DESCRIPTION)
set(CPACK_GENERATOR ZIP)
set(CPACK_SOURCE_GENERATOR "")
set(CPACK_INSTALL_CMAKE_PROJECTS "${PROJECT_BINARY_DIR};${PROJECT_NAME};plugin;/")
set(CPACK_PACKAGE_FILE_NAME "stationlayout-${PROJECT_VERSION}-qgis${QGIS_VERSION}")
set(CPACK_INCLUDE_TOPLEVEL_DIRECTORY OFF)
set(CPACK_STRIP_FILES ON)
set(CPACK_VERBATIM_VARIABLES ON)
set(CPACK_PROJECT_CONFIG_FILE "${CMAKE_CURRENT_LIST_DIR}/PackagingByGenerator.cmake")

execute_process(COMMAND dpkg-query --show [[--showformat=${Version}]] libqgis-dev
                OUTPUT_VARIABLE qgis_package_version ERROR_QUIET)
if(qgis_package_version)
  list(APPEND CPACK_GENERATOR DEB)
  set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
  set(CPACK_DEBIAN_PACKAGE_NAME qgis-plugin-stationlayout)
  set(CPACK_DEBIAN_PACKAGE_RELEASE "1+qgis${QGIS_VERSION}")
  set(CPACK_DEBIAN_PACKAGE_SECTION science)
  set(CPACK_DEBIAN_PACKAGE_DEPENDS "qgis, python3-qgis, python3-gdal, qgis-providers")
  set(CPACK_DEBIAN_PACKAGE_RECOMMENDS fonts-dejavu-core)
  set(CPACK_DEBIAN_PACKAGE_CONTROL_EXTRA "${CMAKE_CURRENT_LIST_DIR}/debian/prerm")
  set(CPACK_DEBIAN_PACKAGE_CONTROL_STRICT_PERMISSION ON)
endif()

include(CPack)
