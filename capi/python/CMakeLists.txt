# The build of the wheel, which takes the shared library and none of what the project installs for C.
cmake_minimum_required(VERSION 3.22)
project(rmopt_python LANGUAGES C CXX)

add_subdirectory(../.. library EXCLUDE_FROM_ALL)
target_link_options(rmopt PRIVATE $<$<CONFIG:Release>:-s>)
install(FILES $<TARGET_FILE:rmopt> DESTINATION rmopt RENAME librmopt.so)
