cmake_minimum_required(VERSION 3.22)
project(
  rmopt
  VERSION 1.1.0
  DESCRIPTION "Optimisation on Riemannian manifolds"
  LANGUAGES C CXX)

if(PROJECT_IS_TOP_LEVEL
   AND NOT CMAKE_BUILD_TYPE
   AND NOT CMAKE_CONFIGURATION_TYPES)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "The kind of build" FORCE)
endif()

# A plain build needs no test framework, so the tests are on by default only where there is one.
if(PROJECT_IS_TOP_LEVEL)
  find_package(GTest QUIET)
endif()
include(CMakeDependentOption)
cmake_dependent_option(RMOPT_BUILD_TESTS "Build the tests" ON "PROJECT_IS_TOP_LEVEL;GTest_FOUND" OFF)
option(RMOPT_TEST_ALL "Also test the other languages, MPI and the packages" OFF)
option(RMOPT_BUILD_EXAMPLES "Build the examples" ${PROJECT_IS_TOP_LEVEL})
option(RMOPT_BUILD_BENCHMARKS "Build the benchmarks, which need Google Benchmark" OFF)
option(RMOPT_UNITY_BUILD "Compile each folder of the library as one file, which is three times as quick" ON)
option(RMOPT_WERROR "Treat warnings as errors" OFF)
set(RMOPT_SANITIZE "" CACHE STRING "Sanitizers to build the library with, such as address,undefined")

include(GNUInstallDirs)
include(cmake/compiler.cmake)
include(cmake/dependencies.cmake)
include(cmake/library.cmake)
include(cmake/optional.cmake)
include(cmake/install.cmake)

if(RMOPT_BUILD_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()
if(RMOPT_BUILD_EXAMPLES)
  add_subdirectory(examples)
endif()
if(RMOPT_BUILD_BENCHMARKS)
  add_subdirectory(tests/benchmarks)
endif()
