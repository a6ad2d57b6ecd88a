#include "tour/tour.h"

void tour_block_mm(void) {}
