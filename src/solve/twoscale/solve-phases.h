/* A periodic function of θ, held as its values at some phases.
 *
 * Between them it is a Fourier series or, where the forcing has switches or steep parts, a
 * polynomial on each of some pieces. Immutable.
 */
#pragma once

#include "solve/curve/solve-curve-private.h"

/* The phases come in blocks of this many, and a piece is one block. */
#define SOLVE_BLOCK 8
#define SOLVE_MAX_FOURIER 128

/* Adds to one block of a row a multiple of a block of another. */
typedef struct {
  double weights[SOLVE_BLOCK][SOLVE_BLOCK]; /* by source, then by target */
  guint from;                               /* the first phase of each block */
  guint to;
} SolveTile;

/* A linear map from one row of values to another. */
typedef struct {
  guint size; /* of the target */
  guint n_tiles;
  SolveTile *tiles; /* by ascending target, of which each has one or more */
} SolveMap;

typedef struct {
  guint size;
  guint n_pieces;  /* 0 for a Fourier series */
  double *cuts;    /* where each piece starts, ascending, and the first plus 2π */
  double *nodes;   /* the phases */
  double *weights; /* of the mean */
  /* The integral of a function of mean 0: for pieces, from the start of each. */
  SolveMap integral;
  double *halves; /* cos(θ/2) and sin(θ/2) at the nodes of a series, by kind */
  double *tops;   /* the rows that give the highest coefficients */

  /* Where to look for extremes: ascending within one turn, the corners among them. */
  double *grid;
  SolveMap to_grid;
} SolvePhases;

/* A series on @size even phases, moved on by @offset times their spacing. */
SolvePhases *solve_phases_new_fourier(guint size, double offset);
/* Pieces between the @cuts, which are doubles in any order and turn, and are put in order. None is
 * wider than @widest. */
SolvePhases *solve_phases_new_pieces(GArray *cuts, double widest);
void solve_phases_free(SolvePhases *phases);

/* The weights that give the value at @theta, for *@count nodes from the one that is returned.
 * @weights has room for SOLVE_MAX_FOURIER. */
guint solve_phases_at(const SolvePhases *phases, double theta, double *weights, guint *count);
double solve_phases_value(const SolvePhases *phases, const double *row, double theta);
double solve_phases_mean(const SolvePhases *phases, const double *row);

/* The size of the highest coefficients of @row: on @piece, or of the whole series. */
double solve_phases_tail(const SolvePhases *phases, const double *row, guint piece);

/* The map to the values at the @count @targets, each less @lag. */
SolveMap solve_map_new(const SolvePhases *from, const double *targets, guint count, double lag);
void solve_map_clear(SolveMap *map);
