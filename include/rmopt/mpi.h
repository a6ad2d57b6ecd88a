/* Binds the distributed manifolds to MPI. The library itself does not depend on MPI. */
#ifndef RMOPT_MPI_H
#define RMOPT_MPI_H

#include <mpi.h>
#include <rmopt/rmopt.h>

/* An rmopt_allreduce_fn whose `user` points to an MPI_Comm, which must outlive the manifold and its solvers. */
static inline int32_t rmopt_mpi_allreduce(double* values, int64_t count, void* user) {
  const int code = MPI_Allreduce(MPI_IN_PLACE, values, (int)count, MPI_DOUBLE, MPI_SUM, *(MPI_Comm*)user);
  return code == MPI_SUCCESS ? RMOPT_CONTINUE : -1;
}

#endif
