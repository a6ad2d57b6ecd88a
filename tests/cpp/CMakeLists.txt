# The C++ interface as a user has it: C++17, the public headers and the shared library, and nothing from src.
file(GLOB sources CONFIGURE_DEPENDS *_test.cpp)
add_executable(test_cpp ${sources})
set_target_properties(test_cpp PROPERTIES CXX_STANDARD 17)
target_link_libraries(test_cpp PRIVATE rmopt GTest::gtest_main Threads::Threads)
# Users compile the headers with their own flags.
target_compile_options(test_cpp PRIVATE -Wshadow -Wconversion -Wno-sign-conversion -Wmissing-field-initializers)

add_test(NAME cpp COMMAND test_cpp --gtest_brief=1)
set_tests_properties(cpp PROPERTIES LABELS unit ENVIRONMENT OPENBLAS_NUM_THREADS=1)
foreach(case counterparts installed)
  add_test(NAME cpp_${case} COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/run ${case} ${PROJECT_BINARY_DIR})
endforeach()
