# Fails if a file in FOLDER includes a header of this project from outside the folders in ALLOWED.
cmake_minimum_required(VERSION 3.25)

file(GLOB files "${FOLDER}/*.h" "${FOLDER}/*.cpp")
foreach(file IN LISTS files)
  file(STRINGS "${file}" includes REGEX "^ *# *include *\"")
  foreach(include IN LISTS includes)
    if(NOT include MATCHES "\"([a-z_]+)/[a-z0-9_]+\\.h\"" OR NOT CMAKE_MATCH_1 IN_LIST ALLOWED)
      list(JOIN ALLOWED ", " names)
      message(SEND_ERROR "${file} has ${include}, but may only include from: ${names}.")
    endif()
  endforeach()
endforeach()
