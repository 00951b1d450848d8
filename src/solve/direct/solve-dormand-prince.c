/* The Dormand-Prince 5(4) pair, with its dense output.
 * Hairer, Nørsett and Wanner, Solving Ordinary Differential Equations I, II.5 and II.6. */
#include "solve/direct/solve-stepper.h"

#define STAGES 7
#define LAST (STAGES - 1)
#define TERMS 5

/* The last two stages share a node. */
static const double nodes[LAST] = {0, 1. / 5, 3. / 10, 4. / 5, 8. / 9, 1};
/* The last row is also the solution's weights. */
static const double a[STAGES][STAGES] = {
    {0},
    {1. / 5},
    {3. / 40, 9. / 40},
    {44. / 45, -56. / 15, 32. / 9},
    {19372. / 6561, -25360. / 2187, 64448. / 6561, -212. / 729},
    {9017. / 3168, -355. / 33, 46732. / 5247, 49. / 176, -5103. / 18656},
    {35. / 384, 0, 500. / 1113, 125. / 192, -2187. / 6784, 11. / 84},
};
/* The weights of the error estimate, and of the dense output's quartic term. */
static const double e[STAGES] = {71. / 57600,      0,         -71. / 16695, 71. / 1920,
                                 -17253. / 339200, 22. / 525, -1. / 40};
static const double d[STAGES] = {-12715105075. / 11282082432,  0,
                                 87487479700. / 32700410799,   -10690763975. / 1880347072,
                                 701980252875. / 199316789632, -1453857185. / 822651844,
                                 69997945. / 29380423};

static inline double
weigh(const double *weights, guint count, const double *k, gsize stride)
{
  double sum = 0;

#pragma GCC unroll 7
  for (guint j = 0; j < count; j++)
    sum += weights[j] * k[j * stride];
  return sum;
}

static void
step(SolveTrial *trial, double h)
{
  const gsize n = trial->dimension;

#pragma GCC unroll 6
  for (guint stage = 1; stage < STAGES; stage++) {
    for (gsize i = 0; i < n; i++)
      trial->next[i] = trial->x[i] + h * weigh(a[stage], stage, trial->k + i, n);
    solve_trial_slope(trial, MIN(stage, LAST - 1), trial->next, trial->k + stage * n);
  }
  for (gsize i = 0; i < n; i++)
    trial->error[i] = h * weigh(e, STAGES, trial->k + i, n);
}

static void
dense(const SolveTrial *trial, double h, double *c)
{
  const gsize n = trial->dimension;

  for (gsize i = 0; i < n; i++, c += TERMS) {
    const double rise = trial->next[i] - trial->x[i];
    const double first = h * trial->k[i], last = h * trial->k[LAST * n + i];
    const double quartic = h * weigh(d, STAGES, trial->k + i, n);

    c[0] = trial->x[i];
    c[1] = first;
    c[2] = 3 * rise - 2 * first - last + quartic;
    c[3] = first + last - 2 * rise - 2 * quartic;
    c[4] = quartic;
  }
}

const SolveStepper solve_dormand_prince = {
    .name = "dormand-prince",
    .order = 5,
    .stages = STAGES,
    .calls = STAGES - 1,
    .n_nodes = G_N_ELEMENTS(nodes),
    .nodes = nodes,
    .terms = TERMS,
    .step = step,
    .dense = dense,
};
