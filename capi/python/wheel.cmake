# Included in the project by the build of the wheel, which takes the shared library and none of what is installed for C.
add_link_options($<$<CONFIG:Release>:-s>)
install(FILES $<TARGET_FILE:rmopt> DESTINATION rmopt RENAME librmopt.so COMPONENT python)
