set(CMAKE_CXX_STANDARD 17)

rmopt_add_example(cpp_first first.cpp)
rmopt_add_example(cpp_sparse_direction sparse_direction.cpp)

if(RMOPT_TEST_ALL)
  find_package(Eigen3 REQUIRED NO_MODULE)
  rmopt_add_example(cpp_eigen eigen.cpp)
  target_link_libraries(example_cpp_eigen PRIVATE Eigen3::Eigen)
endif()
