# Each c/<name>.c is the program example_<name>, and a test: it checks its own answer, and exits with 1 if that is
# wrong. They run from the top of the repository, where they find examples/data.
file(GLOB shared_sources CONFIGURE_DEPENDS c/shared/*.c)
add_library(rmopt_example_parts STATIC ${shared_sources})
target_include_directories(rmopt_example_parts PUBLIC c)
target_link_libraries(rmopt_example_parts PUBLIC rmopt m)

function(rmopt_add_example name)
  add_executable(example_${name} ${ARGN})
  target_link_libraries(example_${name} PRIVATE rmopt_example_parts)
  add_test(NAME example_${name} COMMAND example_${name} WORKING_DIRECTORY ${PROJECT_SOURCE_DIR})
  set_tests_properties(example_${name} PROPERTIES LABELS example ENVIRONMENT OPENBLAS_NUM_THREADS=1)
endfunction()

file(GLOB tour_sources CONFIGURE_DEPENDS c/tour/*.c)
rmopt_add_example(tour ${tour_sources})

file(GLOB programs CONFIGURE_DEPENDS c/*.c)
foreach(program ${programs})
  cmake_path(GET program STEM name)
  rmopt_add_example(${name} ${program})
endforeach()

add_subdirectory(cpp)
if(RMOPT_TEST_ALL)
  add_subdirectory(fortran)
  add_subdirectory(rust)
  add_subdirectory(mpi)
endif()
