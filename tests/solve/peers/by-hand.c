#include "peers/by-hand.h"

#include <math.h>

#include "solve/twoscale/solve-legendre.h"

#define TAU 0.5
#define MAX_WINDOWS 512
#define N SOLVE_GAUSS
#define UNROLL _Pragma("GCC unroll 9")
#define INLINE static inline __attribute__((always_inline))

#ifdef __x86_64__
#define FOR_THIS_PROCESSOR __attribute__((target_clones("avx512f", "avx2", "default")))
#else
#define FOR_THIS_PROCESSOR
#endif

typedef double Row __attribute__((vector_size(N * sizeof(double))));

typedef struct {
  Row series[2][SOLVE_TERMS];
  double t, h;
} Window;

typedef struct {
  Row integral[N], lag[N], force;
  Row x[2][N], delayed[2][N], at_start;
  double slow[N], reads[N][SOLVE_TERMS], start[2];
  int n_past;
} Work;

/* The weights of the phases 2πk/8 in the value at @theta. */
INLINE void
weigh(double theta, Row *weights)
{
  static const double cosines[] = {1, M_SQRT1_2, 0, -M_SQRT1_2, -1, -M_SQRT1_2, 0, M_SQRT1_2};
  const double c = cos(theta), s = sin(theta);

  UNROLL for (int k = 0; k < N; k++)
  {
    const double u = c * cosines[k] + s * cosines[(k + 6) % N], v = 2 * u * u - 1;
    (*weights)[k] = (1 + 2 * u + 2 * v + 2 * u * (2 * v - 1) + 2 * v * v - 1) / N;
  }
}

INLINE double
sum(const Row *row)
{
  const Row r = *row;
  return ((r[0] + r[4]) + (r[2] + r[6])) + ((r[1] + r[5]) + (r[3] + r[7]));
}

INLINE void
combine(const Row *rows, const double *weights, int count, Row *result)
{
  Row parts[2] = {{0}};

  UNROLL for (int j = 0; j < count; j++) parts[j % 2] += rows[j] * weights[j];
  *result = parts[0] + parts[1];
}

INLINE void
read_delayed(Work *work, const Window *window, int node)
{
  UNROLL for (int v = 0; v < 2; v++)
  {
    Row row;

    combine(window->series[v], work->reads[node], SOLVE_TERMS, &row);
    combine(work->lag, (const double *) &row, N, &work->delayed[v][node]);
  }
}

/* Gives the sum of the squares of the changes. */
INLINE double
take_round(Work *work, Window *window, const SolveLegendre *legendre)
{
  Row slopes[2][N], changes = {0};
  double means[2][N + 2] = {{0}};

  for (int i = work->n_past; i < N; i++)
    read_delayed(work, window, i);
  UNROLL for (int i = 0; i < N; i++)
  {
    slopes[0][i] = 2.5 / (1 + work->x[1][i] * work->x[1][i]) - work->delayed[0][i] + work->slow[i] +
                   work->force;
    slopes[1][i] = 2.5 / (1 + work->x[0][i] * work->x[0][i]) - work->delayed[1][i];
  }

  Row above[2][2] = {{{0}}};
  UNROLL for (int j = N - 1; j >= 0; j--) UNROLL for (int v = 0; v < 2; v++)
  {
    Row wave;

    combine(slopes[v], legendre->analysis[j], N, &wave);
    means[v][j] = sum(&wave) / N;
    wave -= (2 * j + 1) * 2 / window->h * above[v][j % 2];
    combine(work->integral, (const double *) &wave, N, &window->series[v][j]);
    above[v][1 - j % 2] += window->series[v][j];
  }
  UNROLL for (int v = 0; v < 2; v++)
  {
    Row *series = window->series[v], start = series[0];

    series[N] = (Row){0};
    UNROLL for (int j = 1; j <= N; j++)
    {
      series[j] += window->h *
                   (means[v][j - 1] * (0.5 / (2 * j - 1)) - means[v][j + 1] * (0.5 / (2 * j + 3)));
      start += j % 2 ? -series[j] : series[j];
    }
    start *= work->at_start;
    series[0] += work->start[v] - sum(&start);
    UNROLL for (int i = 0; i < N; i++)
    {
      const Row before = work->x[v][i];

      combine(series, legendre->synthesis[i], SOLVE_TERMS, &work->x[v][i]);
      changes += (work->x[v][i] - before) * (work->x[v][i] - before);
    }
  }
  return sum(&changes) / (N * N);
}

INLINE void
prepare(Work *work, Window *windows, Window *window, const Row *shapes)
{
  work->n_past = 0;
  for (int v = 0; v < 2; v++)
    for (int j = 0; j < SOLVE_TERMS; j++)
      window->series[v][j] = work->x[v][j % N] = shapes[v];
  for (int v = 0; v < 2; v++)
    for (int j = 1; j < SOLVE_TERMS; j++)
      window->series[v][j] = (Row){0};
  for (int i = 0; i < N; i++) {
    const double t = window->t + window->h * (solve_gauss_nodes[i] + 1) / 2;
    const Window *source = window;

    while (source > windows && source->t > t - TAU)
      source--;
    work->slow[i] = 0.1 * sin(0.1 * t);
    work->n_past += t - TAU < window->t;
    solve_legendre_at(2 * (t - TAU - source->t) / source->h - 1, work->reads[i]);
    work->delayed[0][i] = (Row){0} + 0.5;
    work->delayed[1][i] = (Row){0} + 2;
    if (t > TAU && source != window)
      read_delayed(work, source, i);
  }
}

FOR_THIS_PROCESSOR void
by_hand_twoscale(double omega, double until, double tol, double x[static 2])
{
  const SolveLegendre *legendre = solve_legendre();
  const double best_rounds = 6 - 2.5 * log10(tol);
  Window *windows = g_aligned_alloc(MAX_WINDOWS, sizeof(Window), sizeof(Row)), *window = windows;
  Work work = {.start = {0.5, 2}};
  Row shapes[2] = {(Row){0} + 0.5, (Row){0} + 2}, weights = {0};

  for (int k = 0; k < N; k++) {
    weigh(2 * G_PI * k / N - omega * TAU, &weights);
    work.force[k] = 4 * sin(2 * G_PI * k / N);
    for (int from = 0; from < N; from++) {
      const double gap = 2 * G_PI * (k - from) / N;

      work.lag[from][k] = weights[from];
      work.integral[from][k] = (sin(gap) + sin(2 * gap) / 2 + sin(3 * gap) / 3) * 2 / N / omega;
    }
  }
  weigh(0, &work.at_start);
  for (double t = 0, h = TAU; t < until;) {
    int rounds = 1;

    g_assert(window < windows + MAX_WINDOWS);
    window->t = t;
    window->h = fmin(h, (t < 6 * TAU ? TAU * (floor(t / TAU) + 1) : until) - t);
    prepare(&work, windows, window, shapes);
    while (take_round(&work, window, legendre) > 0.01 * tol * tol && rounds < 2 * best_rounds)
      rounds++;

    const double error =
        fmax(fabs(window->series[0][N][0]), fabs(window->series[1][N][0])) / (2 * tol);
    h = window->h * fmin(fmin(0.85 * pow(error, -1.0 / N), pow(best_rounds / rounds, 0.7)), 3);
    if (error > 1 || rounds >= 2 * best_rounds)
      continue;

    t += window->h;
    weigh(omega * t, &work.at_start);
    for (int v = 0; v < 2; v++) {
      combine(window->series[v], (const double[]){1, 1, 1, 1, 1, 1, 1, 1, 1}, SOLVE_TERMS,
              &shapes[v]);
      weights = shapes[v] * work.at_start;
      x[v] = work.start[v] = sum(&weights);
    }
    window++;
  }
  g_aligned_free(windows);
}
