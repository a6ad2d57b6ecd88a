# rmopt_objects holds all the code, so that tests can reach inside it; rmopt is the shared library made of it.
file(GLOB_RECURSE sources CONFIGURE_DEPENDS src/*.cpp capi/*.cpp)
list(FILTER sources EXCLUDE REGEX "/capi/python/")

set(kernels ${PROJECT_SOURCE_DIR}/src/linalg/kernels)
if(CMAKE_SYSTEM_PROCESSOR MATCHES "x86_64|AMD64")
  set_source_files_properties(${kernels}/kernel_set.cpp PROPERTIES COMPILE_DEFINITIONS RMOPT_X86_KERNELS)
  set_source_files_properties(${kernels}/avx2.cpp PROPERTIES COMPILE_OPTIONS "-mavx2;-mfma;-ffp-contract=fast")
  set_source_files_properties(${kernels}/avx512.cpp PROPERTIES COMPILE_OPTIONS "-mavx512f;-mfma;-ffp-contract=fast")
else()
  list(REMOVE_ITEM sources ${kernels}/avx2.cpp ${kernels}/avx512.cpp)
endif()
set_source_files_properties(capi/boundary.cpp PROPERTIES COMPILE_DEFINITIONS RMOPT_VERSION="${PROJECT_VERSION}")

add_library(rmopt_objects OBJECT ${sources})
target_include_directories(rmopt_objects PUBLIC include src .)
target_link_libraries(rmopt_objects PUBLIC rmopt_lapack Threads::Threads)
# errno from sqrt keeps loops from vectorising; this changes no result.
target_compile_options(rmopt_objects PRIVATE -fno-math-errno ${sanitizer_options})
# A parent project that names no build type still wants a fast library.
if(NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
  target_compile_options(rmopt_objects PRIVATE -O3)
endif()
set_target_properties(
  rmopt_objects
  PROPERTIES POSITION_INDEPENDENT_CODE ON
             CXX_VISIBILITY_PRESET hidden
             VISIBILITY_INLINES_HIDDEN ON)
# Most of a short file's compile time goes to the standard headers. Names local to a file must differ within a folder.
set_target_properties(rmopt_objects PROPERTIES UNITY_BUILD ${RMOPT_UNITY_BUILD} UNITY_BUILD_MODE GROUP)
foreach(source ${sources})
  cmake_path(GET source PARENT_PATH folder)
  cmake_path(RELATIVE_PATH folder BASE_DIRECTORY ${PROJECT_SOURCE_DIR})
  string(REPLACE "/" "_" group ${folder})
  set_source_files_properties(${source} PROPERTIES UNITY_GROUP ${group})
endforeach()
if(RMOPT_UNITY_BUILD AND CMAKE_CXX_COMPILER_ID STREQUAL GNU)
  # GCC takes an included source for a header, where an unnamed namespace would be a mistake.
  target_compile_options(rmopt_objects PRIVATE -Wno-subobject-linkage)
endif()

add_library(rmopt SHARED)
add_library(rmopt::rmopt ALIAS rmopt)
target_link_libraries(rmopt PRIVATE rmopt_objects)
target_include_directories(rmopt PUBLIC $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include>
                                        $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>)
if(CMAKE_EXECUTABLE_FORMAT STREQUAL ELF)
  # Its helper threads last as long as the process, so dlclose must leave their code in place. Its static objects do too:
  # see the end of src/support/system.cpp.
  target_link_options(rmopt PRIVATE LINKER:--version-script=${PROJECT_SOURCE_DIR}/capi/exports.map LINKER:-z,nodelete
                      LINKER:--wrap=__cxa_atexit)
endif()
set_target_properties(
  rmopt
  PROPERTIES VERSION 1.${PROJECT_VERSION_MINOR}.${PROJECT_VERSION_PATCH}
             SOVERSION 1
             LINK_DEPENDS ${PROJECT_SOURCE_DIR}/capi/exports.map)
