# Language levels, warnings and sanitizers, for this directory and those below it.
set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_C_STANDARD 99)
set(CMAKE_C_EXTENSIONS OFF)
set(CMAKE_EXPORT_COMPILE_COMMANDS ${PROJECT_IS_TOP_LEVEL})

# The library needs IEEE arithmetic, so a parent project's fast math stops at this directory. It would take away the
# tests for NaN, and when linking it would add code that makes the host flush subnormal numbers to zero.
function(rmopt_remove_fast_math variable)
  set(flags fast-math finite-math-only unsafe-math-optimizations associative-math reciprocal-math no-signed-zeros
            no-honor-nans no-honor-infinities approx-func cx-limited-range single-precision-constant fp-model=fast)
  list(JOIN flags "|" flags)
  string(REGEX REPLACE "-f(${flags})|-mdaz-ftz|-mpc(32|64)" "" value "${${variable}}")
  string(REPLACE -Ofast -O3 value "${value}")
  set(${variable} "${value}" PARENT_SCOPE)
endfunction()

foreach(kind C CXX SHARED_LINKER EXE_LINKER)
  rmopt_remove_fast_math(CMAKE_${kind}_FLAGS)
  foreach(configuration ${CMAKE_BUILD_TYPE} ${CMAKE_CONFIGURATION_TYPES})
    string(TOUPPER ${configuration} configuration)
    rmopt_remove_fast_math(CMAKE_${kind}_FLAGS_${configuration})
  endforeach()
endforeach()
foreach(property COMPILE_OPTIONS LINK_OPTIONS)
  get_directory_property(inherited ${property})
  rmopt_remove_fast_math(inherited)
  set_directory_properties(PROPERTIES ${property} "${inherited}")
endforeach()

# Tables and descriptions leave out the fields that keep their defaults.
set(warnings -Wall -Wextra -Wpedantic -Wno-missing-field-initializers)
if(RMOPT_WERROR)
  list(APPEND warnings -Werror)
endif()
add_compile_options("$<$<COMPILE_LANGUAGE:C,CXX>:${warnings}>")

# The library alone is instrumented, so that a compiler cache can reuse the tests' objects.
if(RMOPT_SANITIZE)
  set(sanitizer_options -fsanitize=${RMOPT_SANITIZE} -fno-sanitize-recover=all -fno-omit-frame-pointer -O1 -g1)
  add_link_options(-fsanitize=${RMOPT_SANITIZE})
endif()
