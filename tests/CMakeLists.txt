find_package(GTest REQUIRED)
include(GoogleTest)

add_custom_target(test_programs)
stationlayout_header_set(test LIGHT LIBRARIES GTest::gmock
                         HEADERS gmock/gmock.h gtest/gtest.h random)

# One GoogleTest program from a folder's sources. Its tests carry the CTest label `label`.
function(stationlayout_add_tests name label folder)
  file(GLOB sources CONFIGURE_DEPENDS ${folder}/*.cpp)
  if(NOT sources)
    return()
  endif()
  add_executable(${name} ${sources})
  target_include_directories(${name} PRIVATE ${CMAKE_CURRENT_SOURCE_DIR}
                             ${PROJECT_SOURCE_DIR}/solver/src)
  target_link_libraries(${name} PRIVATE ${ARGN} GTest::gmock GTest::gtest_main)
  add_dependencies(test_programs ${name})
  stationlayout_use_header_set(test ${name})
  # A struct's "pretty" value is a dump of its bytes, which changes from run to run.
  gtest_discover_tests(${name} DISCOVERY_MODE PRE_TEST DISCOVERY_TIMEOUT 60 NO_PRETTY_VALUES
                       PROPERTIES LABELS ${label})
endfunction()

foreach(part grid search sight paper bounds demand)
  stationlayout_add_tests(${part}_tests solver solver/${part} StationLayout::solver)
endforeach()
if(TARGET stationlayout_jobs)
  find_package(GDAL REQUIRED)
  find_package(SQLite3 REQUIRED)
  stationlayout_add_tests(engine_tests engine engine stationlayout_jobs GDAL::GDAL)
  stationlayout_add_tests(formats_tests formats formats stationlayout_formats GDAL::GDAL
                          SQLite::SQLite3)
endif()

add_subdirectory(bench)

add_executable(planted_race shipping/planted_race.cpp)
target_include_directories(planted_race PRIVATE ${PROJECT_SOURCE_DIR}/solver/src)
target_link_libraries(planted_race PRIVATE StationLayout::solver)
if(STATIONLAYOUT_SANITIZE MATCHES thread)
  add_dependencies(test_programs planted_race)
  add_test(NAME ThreadSanitizer.CatchesAPlantedRace COMMAND planted_race)
  set_tests_properties(ThreadSanitizer.CatchesAPlantedRace PROPERTIES
                       LABELS solver PASS_REGULAR_EXPRESSION "ThreadSanitizer: data race")
endif()
