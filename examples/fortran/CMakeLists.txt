enable_language(Fortran)

rmopt_add_example(fortran_modes ${PROJECT_SOURCE_DIR}/include/rmopt/rmopt.f90 modes.f90)
target_compile_options(example_fortran_modes PRIVATE $<$<Fortran_COMPILER_ID:GNU>:-std=f2018 -Wall>)

add_test(NAME bindings_fortran COMMAND ${PROJECT_SOURCE_DIR}/tests/bindings/run fortran ${PROJECT_BINARY_DIR})
