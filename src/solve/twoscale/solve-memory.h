/* Integrals over the past, at the Gauss times and the phases of a window.
 *
 * Along x(u) = U(u, Ωu) an integrand oscillates as fast as the forcing. So it is expanded on panels
 * in Legendre polynomials of u and Fourier modes of the phase, and each product of the two is
 * integrated exactly, as in Filon's rule. The cost is free of Ω. */
#pragma once

#include "solve/twoscale/solve-windows.h"

typedef struct SolveMemory SolveMemory;

/* For the integrals of @program, a program of the problem's. NULL without any. */
SolveMemory *solve_memory_new(const SolveWindows *past, const DdeProgram *program, double tol,
                              guint pass);
void solve_memory_free(SolveMemory *self);

/* Adds how long ago each integral starts and ends to @delays, as doubles. */
void solve_memory_list_delays(const SolveMemory *self, GArray *delays);
/* Runs the STATE stage of @machine, which holds the last window of the past. Unless this is its
 * @first round, earlier windows are not read again if they need not be. Gives the calls to the
 * integrands. */
guint64 solve_memory_run(SolveMemory *self, DdeMachine *machine, gboolean first);
