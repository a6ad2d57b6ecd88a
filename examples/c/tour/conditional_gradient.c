#include "tour/tour.h"

void tour_conditional_gradient(void) {}
