# Language levels, warnings and sanitizers, for this directory and those below it.
set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_C_STANDARD 99)
set(CMAKE_C_EXTENSIONS OFF)
set(CMAKE_EXPORT_COMPILE_COMMANDS ${PROJECT_IS_TOP_LEVEL})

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
