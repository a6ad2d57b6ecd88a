#include "tour/tour.h"

void tour_bregman(void) {}
