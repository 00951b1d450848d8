/* Radau IIA with four stages: of order 7 and L-stable, with its collocation polynomial as dense
 * output. Hairer and Wanner, Solving Ordinary Differential Equations II, IV.5 and IV.8.
 *
 * The error is not taken from an embedded formula, but from the polynomial's defect between two
 * nodes. So it holds between the steps too, where delays and plots read a stiff variable. */
#include <math.h>
#include <string.h>

#include "solve/direct/solve-stepper.h"

#define S 4
#define TERMS (S + 1)
#define MAX_ITERATIONS 10
/* Newton's method stops when this share of the tolerance is left. */
#define SETTLED 0.03
#define DEFECT_NODE 3

static const double nodes[] = {0,   0.088587959512703943, 0.40946686444073471,
                               0.6, 0.787659461760847,    1};
static const guint stage_nodes[S] = {1, 2, 4, 5};

/* The polynomial's coefficients from the stages' increments Z, by power from 1 on. */
static const double powers[S][S] = {
    {17.807585234514509, -2.3779130370681072, 0.82032780255359949, -0.25},
    {-83.905499604680415, 32.239269236543855, -12.08376963186344, 3.75},
    {121.31173176226277, -63.94003703151153, 33.87830526924877, -11.25},
    {-55.213817392096857, 34.078680832035786, -22.614863439938929, 8.75},
};

/* The inverse of the Runge-Kutta matrix has two pairs of eigenvalues. One of each, with its left
 * and twice its right eigenvector. */
static const struct {
  double complex value;
  double complex left[S];
  double complex right[S];
} modes[] = {
    {4.78719310312847 + 1.56747641689519 * I,
     {0.947906975336177 - 9.56319294074628 * I, -1.94990267839098 - 2.86932792858585 * I,
      0.231603735188688 - 0.801174493202181 * I, -0.508913777185052 + 0.290188206401495 * I},
     {0.0221265371094752 + 0.0665817627763057 * I, -0.0870428318728627 + 0.0604908140201562 * I,
      -0.632657228771734 + 0.236774604975338 * I, -1.87817046866932}},
    {3.21280689687152 + 4.77308743327665 * I,
     {1.0222034530923 - 2.89102469938723 * I, -2.10273508150765 - 1.11591513099783 * I,
      0.249756720879693 + 1.09805751927488 * I, 0.025362683902707 - 0.352220413628735 * I},
     {0.112130195865742 + 0.0787513105673097 * I, -0.339627222082368 - 0.0514726487764189 * I,
      0.508738579858533 - 0.755668176828195 * I, 1.74166002153126}},
};

/* The parts of SolveTrial.work. */
typedef struct {
  double complex *b; /* for each mode */
  double *z;         /* by stage */
  double *defects;   /* by stage */
  double *state;
  double *change;
} Work;

static inline double
rise(const double *c, double s)
{
  return s * (c[1] + s * (c[2] + s * (c[3] + s * c[4])));
}

static inline double
slope(const double *c, double s)
{
  return c[1] + s * (2 * c[2] + s * (3 * c[3] + s * 4 * c[4]));
}

/* f less the polynomial's slope, at @node. */
static void
find_defect(SolveTrial *trial, guint node, double h, double *state, double *defect)
{
  for (gsize i = 0; i < trial->dimension; i++)
    state[i] = trial->x[i] + rise(trial->c + i * TERMS, nodes[node]);
  solve_trial_slope(trial, node, state, defect);
  for (gsize i = 0; i < trial->dimension; i++)
    defect[i] -= slope(trial->c + i * TERMS, nodes[node]) / h;
}

static void
take_increments(SolveTrial *trial, double h, const double *z)
{
  const double rate = 1 / h;
  const gsize n = trial->dimension;

  for (gsize i = 0; i < n; i++) {
    double *c = trial->c + i * TERMS;

#pragma GCC unroll 4
    for (guint power = 0; power < S; power++)
      c[power + 1] = powers[power][0] * z[i] + powers[power][1] * z[n + i] +
                     powers[power][2] * z[2 * n + i] + powers[power][3] * z[3 * n + i];
#pragma GCC unroll 4
    for (guint j = 0; j < S; j++)
      trial->k[(j + 1) * n + i] = slope(c, nodes[stage_nodes[j]]) * rate;
    trial->next[i] = trial->x[i] + z[(S - 1) * n + i];
  }
}

/* One step of Newton's method. Gives its size in tolerances, or NaN. */
static double
correct(SolveTrial *trial, double h, const Work *work)
{
  const gsize n = trial->dimension;

  for (guint j = 0; j < S; j++)
    find_defect(trial, stage_nodes[j], h, work->state, work->defects + j * n);
  for (guint m = 0; m < G_N_ELEMENTS(modes); m++) {
    for (gsize i = 0; i < n; i++) {
      double complex sum = 0;

#pragma GCC unroll 4
      for (guint j = 0; j < S; j++)
        sum += modes[m].left[j] * work->defects[j * n + i];
      work->b[m * n + i] = sum;
    }
    if (!trial->implicit->solve(trial, m, modes[m].value / h, work->b + m * n))
      return NAN;
  }
  for (gsize i = 0; i < n; i++) {
    work->change[i] = 0;
#pragma GCC unroll 4
    for (guint j = 0; j < S; j++) {
      double change = 0;

#pragma GCC unroll 2
      for (guint m = 0; m < G_N_ELEMENTS(modes); m++)
        change += creal(modes[m].right[j]) * creal(work->b[m * n + i]) -
                  cimag(modes[m].right[j]) * cimag(work->b[m * n + i]);
      work->z[j * n + i] += change;
      work->change[i] = fabs(change) <= work->change[i] ? work->change[i] : fabs(change);
    }
  }
  take_increments(trial, h, work->z);
  return trial->implicit->review(trial, work->change);
}

static guint
iterate(SolveTrial *trial, double h, const Work *work)
{
  double last = NAN;

  for (guint iteration = 1; iteration <= MAX_ITERATIONS; iteration++) {
    const double size = correct(trial, h, work), rate = size / last;

    /* Rounding stops the fall within the tolerance. */
    if (size <= SETTLED ||
        (rate < 1 && size * rate <= SETTLED * (1 - rate) && size < 1 / SETTLED) ||
        (rate > 0.5 && size <= 0.5 && last <= 1))
      return iteration;
    if (!isfinite(size) || (iteration > 2 && rate >= 1) || rate > 100)
      break;
    last = size;
  }
  return 0;
}

static void
step(SolveTrial *trial, double h)
{
  const gsize n = trial->dimension;
  double *z = trial->work + 4 * n;
  const Work work = {(double complex *) trial->work, z, z + S * n, z + n * 2 * S,
                     z + n * 2 * S + n};

  for (guint j = 0; j < S; j++)
    for (gsize i = 0; i < n; i++)
      z[j * n + i] = rise(trial->c + i * TERMS, nodes[stage_nodes[j]]);
  trial->iterations = iterate(trial, h, &work);
  if (trial->iterations == 0) {
    memset(z, 0, S * n * sizeof *z);
    memset(trial->error, 0, n * sizeof *z);
    take_increments(trial, h, z);
    return;
  }

  /* In a slow variable the defect adds up over the step, and in a stiff one J divides it. */
  find_defect(trial, DEFECT_NODE, h, work.state, work.defects);
  for (gsize i = 0; i < n; i++)
    work.b[i] = work.defects[i];
  trial->implicit->solve(trial, 0, modes[0].value / h, work.b);
  for (gsize i = 0; i < n; i++)
    trial->error[i] = fabs(creal(work.b[i])) + fabs(cimag(work.b[i])) / 2;
}

static void
dense(const SolveTrial *trial, double h, double *c)
{
  memmove(c, trial->c, (gsize) trial->dimension * TERMS * sizeof *c);
}

const SolveStepper solve_radau = {
    .name = "radau",
    .order = 5,
    .stages = S + 1,
    .calls = 2 * S + 1,
    .n_nodes = G_N_ELEMENTS(nodes),
    .nodes = nodes,
    .terms = TERMS,
    .step = step,
    .dense = dense,
    .implicit = TRUE,
};
