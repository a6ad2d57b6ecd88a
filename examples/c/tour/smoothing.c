#include "tour/tour.h"

void tour_smoothing(void) {}
