#include "tour/tour.h"

void tour_mirror(void) {}
