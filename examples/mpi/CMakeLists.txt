find_package(MPI REQUIRED COMPONENTS C)

# Open MPI needs leave to run as root, as in a container, and to start more ranks than there are cores.
set(environment OPENBLAS_NUM_THREADS=1 OMP_NUM_THREADS=1 OMPI_ALLOW_RUN_AS_ROOT=1 OMPI_ALLOW_RUN_AS_ROOT_CONFIRM=1
                OMPI_MCA_rmaps_base_oversubscribe=1 OMPI_MCA_btl=self,vader)

foreach(name orbitals shared_data)
  add_executable(example_mpi_${name} ${name}.c)
  target_link_libraries(example_mpi_${name} PRIVATE rmopt MPI::MPI_C m)
  foreach(ranks 1 2 3)
    add_test(NAME example_mpi_${name}_${ranks} COMMAND ${MPIEXEC_EXECUTABLE} -n ${ranks}
                                                       $<TARGET_FILE:example_mpi_${name}>)
    set_tests_properties(example_mpi_${name}_${ranks} PROPERTIES ENVIRONMENT "${environment}" PROCESSORS ${ranks}
                                                                 TIMEOUT 120)
  endforeach()
endforeach()
