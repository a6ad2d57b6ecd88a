# CHOLMOD, which factors sparse normal equations. Without it, conjugate gradients solve them.
option(RMOPT_WITH_CHOLMOD "Use CHOLMOD where it is found" ON)
set(RMOPT_HAS_CHOLMOD OFF)
if(RMOPT_WITH_CHOLMOD)
  find_library(RMOPT_CHOLMOD_LIBRARY cholmod)
  find_path(RMOPT_CHOLMOD_INCLUDE_DIR cholmod.h PATH_SUFFIXES suitesparse)
  if(RMOPT_CHOLMOD_LIBRARY AND RMOPT_CHOLMOD_INCLUDE_DIR)
    set(RMOPT_HAS_CHOLMOD ON)
  endif()
endif()

if(RMOPT_HAS_CHOLMOD)
  message(STATUS "rmopt: sparse least squares use ${RMOPT_CHOLMOD_LIBRARY}")
  # One source alone sees it, so that a build without CHOLMOD shares every other object with this one.
  set_source_files_properties(
    ${PROJECT_SOURCE_DIR}/src/linalg/sparse/cholesky.cpp
    PROPERTIES COMPILE_DEFINITIONS RMOPT_HAS_CHOLMOD COMPILE_OPTIONS "-isystem${RMOPT_CHOLMOD_INCLUDE_DIR}")
  target_link_libraries(rmopt_objects PUBLIC ${RMOPT_CHOLMOD_LIBRARY})
else()
  message(STATUS "rmopt: no CHOLMOD, so sparse least squares use conjugate gradients")
endif()
