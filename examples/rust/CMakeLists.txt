find_program(RMOPT_RUSTC rustc REQUIRED)

execute_process(COMMAND ${RMOPT_RUSTC} --version OUTPUT_VARIABLE version COMMAND_ERROR_IS_FATAL ANY)
string(REGEX MATCH "[0-9.]+" version ${version})
if(version VERSION_LESS 1.82)
  set(flags --cfg rmopt_before_rust_1_82)
endif()

set(source ${CMAKE_CURRENT_SOURCE_DIR}/modes.rs)
set(program ${CMAKE_CURRENT_BINARY_DIR}/example_rust_modes)
add_custom_command(
  OUTPUT ${program}
  COMMAND ${CMAKE_COMMAND} -E env RMOPT_INCLUDE_DIR=${PROJECT_SOURCE_DIR}/include
          ${RMOPT_RUSTC} --edition 2021 ${flags} ${source} -o ${program} -L $<TARGET_FILE_DIR:rmopt>
          -C link-arg=-Wl,-rpath,$<TARGET_FILE_DIR:rmopt>
  DEPENDS ${source} ${PROJECT_SOURCE_DIR}/include/rmopt/rmopt.rs rmopt
  VERBATIM)
add_custom_target(example_rust ALL DEPENDS ${program})

add_test(NAME example_rust_modes COMMAND ${program})
set_tests_properties(example_rust_modes PROPERTIES LABELS example ENVIRONMENT OPENBLAS_NUM_THREADS=1)
