# CPack runs this once the plugin's folder is staged, and before it builds the .deb.
set(usr "${CPACK_TEMPORARY_DIRECTORY}/usr")
set(program share/qgis/python/plugins/stationlayout/bin/stationlayout)

file(MAKE_DIRECTORY "${usr}/bin")
file(CREATE_LINK "../${program}" "${usr}/bin/stationlayout" SYMBOLIC)
file(COPY "${CMAKE_CURRENT_LIST_DIR}/copyright" NO_SOURCE_PERMISSIONS
     DESTINATION "${usr}/share/doc/${CPACK_DEBIAN_PACKAGE_NAME}")

# The package depends on the program's libraries alone. Those of QGIS have its version in their
# names, so apt would hold QGIS back or remove the plugin, which outlives an upgrade without them.
set(scratch "${CPACK_TOPLEVEL_DIRECTORY}/shlibdeps")
file(WRITE "${scratch}/debian/control" "")
execute_process(COMMAND dpkg-shlibdeps -O "${usr}/${program}" WORKING_DIRECTORY "${scratch}"
                OUTPUT_VARIABLE libraries ERROR_VARIABLE errors OUTPUT_STRIP_TRAILING_WHITESPACE)
if(NOT libraries MATCHES "shlibs:Depends=(.+)")
  message(FATAL_ERROR "dpkg-shlibdeps found no libraries for the program:\n${errors}")
endif()
string(APPEND CPACK_DEBIAN_PACKAGE_DEPENDS ", ${CMAKE_MATCH_1}")
