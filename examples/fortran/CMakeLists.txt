enable_language(Fortran)

rmopt_add_example(fortran_modes modes.f90)
target_compile_options(example_fortran_modes PRIVATE $<$<Fortran_COMPILER_ID:GNU>:-std=f2018 -Wall>)
