/* twoscale written out for the toggle switch, with eight phases in the lanes of a vector. */
#pragma once

/* Solves up to @until with the error of a window held to @tol, and gives x1 and x2 there. */
void by_hand_twoscale(double omega, double until, double tol, double x[static 2]);
