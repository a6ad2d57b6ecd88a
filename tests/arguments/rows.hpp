// The files in rows/ describe every exported function, a subject to a file.
//
// A row has a word for each parameter, name?[extents]=values:role, of which only the name is needed.
//
//   ?        it may be NULL
//   extents  the length of an array, or the sizes that the callbacks of a `user` need; "block" is that block's size
//   values   the first is right for a problem on the sphere in R^4, and the others are worth a try
//   role     of an integer, which is otherwise a size from 1 to 2^31 - 1:
//              length (must be just that), index (may be 0), capacity (may be larger), any
//            of a string: algorithm, option, choice, statistic, any
//            of reals, which are otherwise finite: point, definite (a matrix), motion (d x (d + 1) each),
//              bound (may be infinite)
//            of an output, which is otherwise never NaN: any
#pragma once

#include <initializer_list>

#include "arguments/signature.hpp"

namespace arguments {

struct Row {
  Entry entry;
  const char* name;
  const char* words;
};

/// Adds its rows to `functions()` when the program starts.
struct Rows {
  Rows(std::initializer_list<Row> rows);
};

}  // namespace arguments

#define ROW(name, words) \
  { entry_of(rmopt_##name), "rmopt_" #name, words }
#define OWNED(type) ROW(type##_destroy, #type "?"), ROW(type##_keep_alive, #type " user? release")
#define X " x[size]:point"
#define Y " y[size]:point"
#define SIZE " size=4:length"
#define BLOCK "problem block=-1|0|1|2:index"
#define RANK " first_row=0:index local_rows=4:length allreduce user? out"
#define ENTRIES " row_indices[count]=0|1|2|1 col_indices[count]=1|0|2 values[count] count=4"
#define CHECK " x?[size]:point size=4:length seed=1:any passed"
