find_program(RMOPT_RUSTC rustc REQUIRED)

set(source ${CMAKE_CURRENT_SOURCE_DIR}/modes.rs)
set(program ${CMAKE_CURRENT_BINARY_DIR}/example_rust_modes)
add_custom_command(
  OUTPUT ${program}
  COMMAND ${RMOPT_RUSTC} --edition 2021 ${source} -o ${program} -L $<TARGET_FILE_DIR:rmopt>
          -C link-arg=-Wl,-rpath,$<TARGET_FILE_DIR:rmopt>
  DEPENDS ${source} rmopt
  VERBATIM)
add_custom_target(example_rust ALL DEPENDS ${program})

add_test(NAME example_rust_modes COMMAND ${program})
set_tests_properties(example_rust_modes PROPERTIES LABELS example ENVIRONMENT OPENBLAS_NUM_THREADS=1)
