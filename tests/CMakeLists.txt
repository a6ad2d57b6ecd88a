# Each folder of *_test.cpp files is one program and one test: solvers/loop gives test_solvers_loop. Programs link
# the library's objects, and so can use both the C API and the classes behind it; cpp, at the end, is the exception.

# The tests' own loops are short, and compile in half the time this way.
add_compile_options($<$<COMPILE_LANGUAGE:CXX>:-Og>)

file(GLOB fixture_sources CONFIGURE_DEPENDS fixtures/*.cpp)
add_library(rmopt_fixtures OBJECT ${fixture_sources})
target_include_directories(rmopt_fixtures PUBLIC .)
target_link_libraries(rmopt_fixtures PUBLIC rmopt_objects GTest::gtest_main Threads::Threads)

file(GLOB_RECURSE test_sources RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} CONFIGURE_DEPENDS *_test.cpp)
list(FILTER test_sources EXCLUDE REGEX "^cpp/")
foreach(source ${test_sources})
  cmake_path(GET source PARENT_PATH folder)
  string(REPLACE "/" "_" name ${folder})
  if(NOT TARGET test_${name})
    add_executable(test_${name})
    target_link_libraries(test_${name} PRIVATE rmopt_fixtures rmopt_objects)
    add_test(NAME ${name} COMMAND test_${name} --gtest_brief=1 WORKING_DIRECTORY ${PROJECT_SOURCE_DIR})
    set_tests_properties(${name} PROPERTIES LABELS unit ENVIRONMENT OPENBLAS_NUM_THREADS=1)
  endif()
  target_sources(test_${name} PRIVATE ${source})
endforeach()
target_sources(test_grid PRIVATE grid/tasks.cpp)
target_sources(test_hosts PRIVATE grid/tasks.cpp)

file(GLOB_RECURSE driver_sources CONFIGURE_DEPENDS arguments/*.cpp)
list(FILTER driver_sources EXCLUDE REGEX "(_test|/fuzzer)\\.cpp$")
add_library(rmopt_driver OBJECT ${driver_sources})
target_include_directories(rmopt_driver PUBLIC . ../include)
target_link_libraries(test_arguments PRIVATE rmopt_driver)
if("${RMOPT_SANITIZE} ${CMAKE_CXX_FLAGS}" MATCHES fuzzer-no-link)
  add_executable(fuzz_arguments arguments/fuzzer.cpp)
  target_link_libraries(fuzz_arguments PRIVATE rmopt_driver rmopt_objects)
  target_link_options(fuzz_arguments PRIVATE -fsanitize=fuzzer)
endif()

# These cases hold an algorithm to the gradient, which cma_es never reads. solvers/methods/evolution has their like for it.
set(gradient_cases StationarityIsTheGradientNorm AnOffsetThatSwamps AConstantCostOrAStart ACostThatIsConstantOnly
                   AGradientThatIsWrong)
list(TRANSFORM gradient_cases REPLACE ".+" "*HardCost.\\0*/cma_es")
list(JOIN gradient_cases ":" gradient_cases)
set_property(TEST solvers APPEND PROPERTY ENVIRONMENT GTEST_FILTER=-${gradient_cases})

if(RMOPT_SANITIZE)
  # Sanitizers need terabytes of address space.
  set_property(TEST arguments APPEND PROPERTY ENVIRONMENT GTEST_FILTER=-Memory.*)
endif()

# The tests above use the best kernels that the processor has.
foreach(kernels avx2 baseline)
  add_test(NAME linalg_${kernels} COMMAND test_linalg --gtest_brief=1)
  set_tests_properties(linalg_${kernels} PROPERTIES LABELS unit ENVIRONMENT
                                                    "OPENBLAS_NUM_THREADS=1;RMOPT_KERNELS=${kernels}")
endforeach()

# A script <folder>/run takes the name of a case and the build directory.
function(rmopt_add_script folder)
  foreach(case ${ARGN})
    add_test(NAME ${folder}_${case} COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/${folder}/run ${case} ${PROJECT_BINARY_DIR})
  endforeach()
endfunction()

rmopt_add_script(install moved_prefix)
rmopt_add_script(hosts exit address_space fast_math)
rmopt_add_script(abi exports frozen)
if(CMAKE_SYSTEM_PROCESSOR MATCHES "x86_64|AMD64")
  rmopt_add_script(abi instructions)
endif()
if(RMOPT_TEST_ALL)
  rmopt_add_script(install packages fetch_content)
  rmopt_add_script(hosts serial_blas)
  rmopt_add_script(python suite install)
  rmopt_add_script(abi signatures version_1_0)
endif()

add_subdirectory(cpp)
