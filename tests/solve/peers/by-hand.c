/* Compiled once for each instruction set, with KERNEL naming the result. */
#include "peers/by-hand.h"

#include <math.h>
#include <string.h>

#include "model/eval/dde-vector.h"
#include "solve/lanes/solve-family.h"
#include "solve/twoscale/solve-legendre.h"

#define TAU 0.5
#define MAX_WINDOWS 512
#define N SOLVE_GAUSS
#define UNROLL _Pragma("GCC unroll 9")
#define INLINE static inline __attribute__((always_inline))

#define VECTORS (SOLVE_MAX_LANES / DDE_WIDTH)
#define PARTS (N / DDE_WIDTH)
#define EACH_PART UNROLL for (int p = 0; p < PARTS; p++)

typedef union {
  DdeVector part[PARTS];
  double at[N];
} Row;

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
    weights->at[k] = (1 + 2 * u + 2 * v + 2 * u * (2 * v - 1) + 2 * v * v - 1) / N;
  }
}

INLINE double
sum(const Row *row)
{
  const double *r = row->at;
  return ((r[0] + r[4]) + (r[2] + r[6])) + ((r[1] + r[5]) + (r[3] + r[7]));
}

INLINE void
combine(const Row *rows, const double *weights, int count, Row *result)
{
  DdeVector sums[2][PARTS] = {0};

  UNROLL for (int j = 0; j < count; j++) EACH_PART sums[j % 2][p] += rows[j].part[p] * weights[j];
  EACH_PART result->part[p] = sums[0][p] + sums[1][p];
}

INLINE double
dot(const Row *a, const Row *b)
{
  Row product;

  EACH_PART product.part[p] = a->part[p] * b->part[p];
  return sum(&product);
}

INLINE void
fill(Row *row, double value)
{
  EACH_PART row->part[p] = (DdeVector){0} + value;
}

INLINE void
read_delayed(Work *work, const Window *window, int node)
{
  UNROLL for (int v = 0; v < 2; v++)
  {
    Row row;

    combine(window->series[v], work->reads[node], SOLVE_TERMS, &row);
    combine(work->lag, row.at, N, &work->delayed[v][node]);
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
  UNROLL for (int i = 0; i < N; i++) EACH_PART
  {
    const DdeVector x1 = work->x[0][i].part[p], x2 = work->x[1][i].part[p];

    slopes[0][i].part[p] =
        2.5 / (1 + x2 * x2) - work->delayed[0][i].part[p] + work->slow[i] + work->force.part[p];
    slopes[1][i].part[p] = 2.5 / (1 + x1 * x1) - work->delayed[1][i].part[p];
  }

  Row above[2][2] = {0};
  UNROLL for (int j = N - 1; j >= 0; j--) UNROLL for (int v = 0; v < 2; v++)
  {
    Row wave;

    combine(slopes[v], legendre->analysis[j], N, &wave);
    means[v][j] = sum(&wave) / N;
    EACH_PART wave.part[p] -= (2 * j + 1) * 2 / window->h * above[v][j % 2].part[p];
    combine(work->integral, wave.at, N, &window->series[v][j]);
    EACH_PART above[v][1 - j % 2].part[p] += window->series[v][j].part[p];
  }
  UNROLL for (int v = 0; v < 2; v++)
  {
    Row *series = window->series[v], start = series[0];

    series[N] = (Row){0};
    UNROLL for (int j = 1; j <= N; j++)
    {
      EACH_PART series[j].part[p] += window->h * (means[v][j - 1] * (0.5 / (2 * j - 1)) -
                                                  means[v][j + 1] * (0.5 / (2 * j + 3)));
      EACH_PART start.part[p] += j % 2 ? -series[j].part[p] : series[j].part[p];
    }

    const double shift = work->start[v] - dot(&start, &work->at_start);
    EACH_PART series[0].part[p] += shift;
    UNROLL for (int i = 0; i < N; i++)
    {
      const Row before = work->x[v][i];

      combine(series, legendre->synthesis[i], SOLVE_TERMS, &work->x[v][i]);
      EACH_PART
      {
        const DdeVector change = work->x[v][i].part[p] - before.part[p];
        changes.part[p] += change * change;
      }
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
    fill(&work->delayed[0][i], 0.5);
    fill(&work->delayed[1][i], 2);
    if (t > TAU && source != window)
      read_delayed(work, source, i);
  }
}

static void
twoscale(double omega, double until, double tol, double x[static 2])
{
  const SolveLegendre *legendre = solve_legendre();
  const double best_rounds = 6 - 2.5 * log10(tol);
  Window *windows = g_aligned_alloc(MAX_WINDOWS, sizeof(Window), sizeof(Row)), *window = windows;
  Work work = {.start = {0.5, 2}};
  Row shapes[2], weights;

  fill(&shapes[0], 0.5);
  fill(&shapes[1], 2);
  for (int k = 0; k < N; k++) {
    weigh(2 * G_PI * k / N - omega * TAU, &weights);
    work.force.at[k] = 4 * sin(2 * G_PI * k / N);
    for (int from = 0; from < N; from++) {
      const double gap = 2 * G_PI * (k - from) / N;

      work.lag[from].at[k] = weights.at[from];
      work.integral[from].at[k] = (sin(gap) + sin(2 * gap) / 2 + sin(3 * gap) / 3) * 2 / N / omega;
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
        fmax(fabs(window->series[0][N].at[0]), fabs(window->series[1][N].at[0])) / (2 * tol);
    h = window->h * fmin(fmin(0.85 * pow(error, -1.0 / N), pow(best_rounds / rounds, 0.7)), 3);
    if (error > 1 || rounds >= 2 * best_rounds)
      continue;

    t += window->h;
    weigh(omega * t, &work.at_start);
    for (int v = 0; v < 2; v++) {
      combine(window->series[v], (const double[]){1, 1, 1, 1, 1, 1, 1, 1, 1}, SOLVE_TERMS,
              &shapes[v]);
      x[v] = work.start[v] = dot(&shapes[v], &work.at_start);
    }
    window++;
  }
  g_aligned_free(windows);
}

static void
lanes(guint count, double *values)
{
  static const double reach[] = {0.5, 0.5, 1, 0}, weight[] = {1, 2, 2, 1};
  const double h = TAU / count;
  DdeVector(*past)[4][VECTORS][2] = g_aligned_alloc(count, sizeof *past, sizeof(DdeVector));
  DdeVector B[VECTORS], x[VECTORS][2], stage[VECTORS][2], total[VECTORS][2];
  double slow = 0, fast = 0;

  for (guint lane = 0; lane < SOLVE_MAX_LANES; lane++) {
    B[lane / DDE_WIDTH][lane % DDE_WIDTH] = values[lane];
    x[lane / DDE_WIDTH][0][lane % DDE_WIDTH] = stage[lane / DDE_WIDTH][0][lane % DDE_WIDTH] = 0.5;
    x[lane / DDE_WIDTH][1][lane % DDE_WIDTH] = stage[lane / DDE_WIDTH][1][lane % DDE_WIDTH] = 2;
  }
  for (guint i = 0; i < 4 * count; i++)
    memcpy(past[i / 4][i % 4], x, sizeof x);

  for (guint k = 0; k < 600 * count; k++) {
#pragma GCC unroll 4
    for (guint s = 0; s < 4; s++) {
      if (s % 2 == 1) {
        const double t = (k + (s + 1) / 4.0) * h;
        slow = 0.1 * sin(0.1 * t);
        fast = sin(60 * t);
      }
      for (guint v = 0; v < VECTORS; v++) {
        DdeVector *y = past[k % count][s][v], *u = stage[v];
        const DdeVector f[] = {2.5 / (1 + u[1] * u[1]) - y[0] + slow + B[v] * fast,
                               2.5 / (1 + u[0] * u[0]) - y[1]};

#pragma GCC unroll 2
        for (guint i = 0; i < 2; i++) {
          y[i] = u[i];
          if (s == 0)
            total[v][i] = f[i];
          else
            total[v][i] += weight[s] * f[i];
          if (s == 3)
            u[i] = x[v][i] += h / 6 * total[v][i];
          else
            u[i] = x[v][i] + reach[s] * h * f[i];
        }
      }
    }
  }
  for (guint lane = 0; lane < SOLVE_MAX_LANES; lane++)
    values[lane] = x[lane / DDE_WIDTH][0][lane % DDE_WIDTH];
  g_aligned_free(past);
}

const ByHand *
KERNEL(void)
{
  static const ByHand kernel = {twoscale, lanes};
  return &kernel;
}
