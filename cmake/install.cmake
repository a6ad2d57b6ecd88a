# What `cmake --install` and CPack deliver. Every path in it is relative, so the tree can be moved.
include(CMakePackageConfigHelpers)
set(package_dir ${CMAKE_INSTALL_LIBDIR}/cmake/rmopt)

install(TARGETS rmopt EXPORT rmopt)
install(DIRECTORY include/rmopt TYPE INCLUDE)
# An exported file includes all whose names begin like its own, which for rmopt-config would take in the version file.
install(EXPORT rmopt NAMESPACE rmopt:: FILE rmopt-targets.cmake DESTINATION ${package_dir})
file(WRITE ${PROJECT_BINARY_DIR}/package/rmopt-config.cmake [[include("${CMAKE_CURRENT_LIST_DIR}/rmopt-targets.cmake")]] "\n")
install(FILES ${PROJECT_BINARY_DIR}/package/rmopt-config.cmake DESTINATION ${package_dir})
# Every version serves the programs written for an earlier one.
write_basic_package_version_file(rmopt-config-version.cmake COMPATIBILITY AnyNewerVersion)
install(FILES ${PROJECT_BINARY_DIR}/rmopt-config-version.cmake DESTINATION ${package_dir})

file(RELATIVE_PATH pc_to_include ${CMAKE_INSTALL_FULL_LIBDIR} ${CMAKE_INSTALL_FULL_INCLUDEDIR})
configure_file(pkgconfig/rmopt.pc.in rmopt.pc @ONLY)
install(FILES ${PROJECT_BINARY_DIR}/rmopt.pc DESTINATION ${CMAKE_INSTALL_LIBDIR}/pkgconfig)

if(PROJECT_IS_TOP_LEVEL)
  set(CPACK_GENERATOR DEB TGZ)
  set(CPACK_PACKAGE_CONTACT "The rmopt maintainers")
  set(CPACK_PACKAGE_VENDOR rmopt)
  set(CPACK_STRIP_FILES ON)
  set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
  set(CPACK_DEBIAN_PACKAGE_SECTION math)
  set(CPACK_DEBIAN_PACKAGE_DEPENDS "libc6, libstdc++6, libopenblas0, liblapacke")
  if(RMOPT_HAS_CHOLMOD)
    # Debian names the package after the library's major version.
    file(REAL_PATH ${RMOPT_CHOLMOD_LIBRARY} cholmod_file)
    if(cholmod_file MATCHES "\\.so\\.([0-9]+)")
      string(APPEND CPACK_DEBIAN_PACKAGE_DEPENDS ", libcholmod${CMAKE_MATCH_1}")
    endif()
  endif()
  set(CPACK_DEBIAN_PACKAGE_CONTROL_EXTRA ${PROJECT_BINARY_DIR}/triggers)
  file(WRITE ${PROJECT_BINARY_DIR}/triggers "activate-noawait ldconfig\n")
  include(CPack)
endif()
