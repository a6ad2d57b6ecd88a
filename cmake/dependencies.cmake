# OpenBLAS and LAPACKE, as the target rmopt_lapack; and POSIX threads.
find_package(PkgConfig QUIET)
if(PkgConfig_FOUND)
  pkg_check_modules(RMOPT_PC_OPENBLAS QUIET openblas)
endif()

find_library(RMOPT_OPENBLAS_LIBRARY openblas PATHS ${RMOPT_PC_OPENBLAS_LIBRARY_DIRS})
find_library(RMOPT_LAPACKE_LIBRARY lapacke)
find_path(RMOPT_CBLAS_INCLUDE_DIR cblas.h HINTS ${RMOPT_PC_OPENBLAS_INCLUDE_DIRS} PATH_SUFFIXES openblas)
find_path(RMOPT_LAPACKE_INCLUDE_DIR lapacke.h PATH_SUFFIXES openblas lapacke)
if(NOT (RMOPT_OPENBLAS_LIBRARY AND RMOPT_CBLAS_INCLUDE_DIR AND RMOPT_LAPACKE_INCLUDE_DIR))
  message(FATAL_ERROR "rmopt needs OpenBLAS and LAPACKE. On Debian: apt-get install libopenblas-dev liblapacke-dev")
endif()

add_library(rmopt_lapack INTERFACE)
target_include_directories(rmopt_lapack SYSTEM INTERFACE ${RMOPT_CBLAS_INCLUDE_DIR} ${RMOPT_LAPACKE_INCLUDE_DIR})
target_link_libraries(rmopt_lapack INTERFACE ${RMOPT_OPENBLAS_LIBRARY})
# Some builds of OpenBLAS have LAPACKE inside.
if(RMOPT_LAPACKE_LIBRARY)
  target_link_libraries(rmopt_lapack INTERFACE ${RMOPT_LAPACKE_LIBRARY})
endif()

find_package(Threads REQUIRED)
