#include "support/error.hpp"

namespace rmopt {

void throw_error(Status status, std::initializer_list<TextPiece> pieces) { throw Error(status, concatenate(pieces)); }

}  // namespace rmopt
