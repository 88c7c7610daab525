if(NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()

set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_CXX_SCAN_FOR_MODULES OFF)
set(CMAKE_POSITION_INDEPENDENT_CODE ON)
set(CMAKE_CXX_VISIBILITY_PRESET hidden)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)

find_program(CCACHE_PROGRAM ccache)
if(CCACHE_PROGRAM AND NOT CMAKE_CXX_COMPILER_LAUNCHER)
  # Without this setting ccache keeps nothing that uses a precompiled header.
  set(CMAKE_CXX_COMPILER_LAUNCHER "${CMAKE_COMMAND}" -E env
      CCACHE_SLOPPINESS=pch_defines,time_macros "${CCACHE_PROGRAM}")
  add_compile_options("$<$<CXX_COMPILER_ID:Clang>:SHELL:-Xclang -fno-pch-timestamp>")
endif()

if(CMAKE_CXX_COMPILER_ID MATCHES "GNU|Clang")
  # Fused multiply-adds round differently, so a layout would depend on the processor.
  add_compile_options(-Wall -Wextra -Wno-missing-field-initializers -ffp-contract=off
                      -fno-math-errno)
endif()
if(MSVC)
  # The sources are UTF-8, and QGIS's headers use M_PI.
  add_compile_options(/utf-8)
  add_compile_definitions(_USE_MATH_DEFINES NOMINMAX)
endif()

if(STATIONLAYOUT_SANITIZE)
  add_compile_options(-fsanitize=${STATIONLAYOUT_SANITIZE} -fno-sanitize-recover=all -O2 -g1
                      -UNDEBUG)
  # Clang objects to GCC 12's std::stable_sort. scripts/lint reports all other deprecated calls.
  add_compile_options(-Wno-deprecated-declarations)
  add_link_options(-fsanitize=${STATIONLAYOUT_SANITIZE})
endif()
