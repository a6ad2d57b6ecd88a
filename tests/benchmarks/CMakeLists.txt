# Each <name>.cpp here is the program benchmark_<name>. They run from the top of the repository.
find_package(benchmark REQUIRED)
add_library(rmopt_benchmark_parts OBJECT ../fixtures/api.cpp ../fixtures/matrices.cpp)
target_include_directories(rmopt_benchmark_parts PUBLIC ..)
target_link_libraries(rmopt_benchmark_parts PUBLIC rmopt_objects benchmark::benchmark)

file(GLOB programs CONFIGURE_DEPENDS *.cpp)
foreach(program ${programs})
  cmake_path(GET program STEM name)
  add_executable(benchmark_${name} ${program})
  target_link_libraries(benchmark_${name} PRIVATE rmopt_benchmark_parts rmopt_objects)
endforeach()

# The C side of the races that the Python scripts here run.
add_library(benchmark_race MODULE race/objectives.c race/repeat.c)
target_link_libraries(benchmark_race PRIVATE rmopt rmopt_lapack m)
