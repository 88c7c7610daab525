find_package(benchmark REQUIRED)

add_executable(line_benchmark line_benchmark.cpp)
target_link_libraries(line_benchmark PRIVATE StationLayout::solver benchmark::benchmark)
