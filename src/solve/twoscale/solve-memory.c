#include "solve/twoscale/solve-memory.h"

#include <complex.h>
#include <math.h>
#include <string.h>

#include "base/base-number.h"
#include "solve/problem/solve-integrand.h"
#include "solve/problem/solve-lookups.h"

#define MAX_MODES (SOLVE_MAX_FOURIER / 2)
#define LEAST_GRID 16
#define LEAST_PIECES 3
/* The highest coefficient is this many times the error, at the least. */
#define MARGIN 16
#define MAX_DEPTH 40
#define MAX_PANELS 4096
/* The term at a moving end multiplies the high degrees: a window's own errors, and a thin panel's
 * rounding. They are left out from where the factor passes these. */
#define WINDOW_AMPLIFICATION 30
#define PANEL_AMPLIFICATION 1e5

/* Of -i. */
static const double complex powers[] = {1, -I, -1, I};

/* The phases at which the integrands are evaluated, for windows with some others. */
typedef struct {
  const SolvePhases *source;
  SolvePhases *phases; /* finer ones of the same kind */
  SolveMap map;
  guint n_modes;
  double complex *analysis; /* by mode and phase */
  double *rows;             /* scratch, by Gauss node and phase */
} Grid;

typedef struct {
  SolveIntegrand *integrand;
  DdeMachine *machine;
  double limits[2];
  double lags[2];
  gboolean varies; /* with the present phase */
  double size;     /* of the integral of the integrand's size, when last seen */
  double complex earlier[SOLVE_GAUSS][MAX_MODES]; /* what the earlier windows give */
} Integral;

struct SolveMemory {
  const SolveWindows *past;
  const SolveProblem *problem;
  double tol;
  double offset;
  guint count;
  Integral *integrals;
  GPtrArray *grids;
  guint least;         /* of a series' grid */
  gboolean unresolved; /* it was too coarse */
  guint64 calls;
};

/* A stretch of one window, or of the history, by how long ago its ends are. */
typedef struct {
  const SolveWindow *window;
  double ends[2];
  gboolean moves[2]; /* with t, where the seam between two windows stays behind */
} Panel;

/* One integral at one time. */
typedef struct {
  SolveMemory *memory;
  Integral *integral;
  const DdeMachine *f;
  gsize lane; /* of f, which has the inputs */
  double t;
  double complex *modes;
  double size;
  guint panels;
} Sum;

static void
grid_free(gpointer data)
{
  Grid *grid = data;

  solve_map_clear(&grid->map);
  solve_phases_free(grid->phases);
  g_free(grid->analysis);
  g_free(grid->rows);
  g_free(grid);
}

/* The spherical Bessel functions: the mean of Pⱼ(z)·e^(iwz) is iʲ times number j. */
static void
find_bessels(double w, double *values)
{
  if (w > SOLVE_GAUSS) {
    values[0] = sin(w) / w;
    values[1] = (values[0] - cos(w)) / w;
    for (guint j = 1; j + 1 < SOLVE_GAUSS; j++)
      values[j + 1] = (2 * j + 1) / w * values[j] - values[j - 1];
    return;
  }

  double lead = 1;
  for (guint j = 0; j < SOLVE_GAUSS; j++) {
    double term = lead;

    values[j] = term;
    for (guint k = 1; fabs(term) > 1e-17; k++)
      values[j] += term *= -w * w / (2.0 * k * (2 * (j + k) + 1));
    lead *= w / (2 * j + 3);
  }
}

static SolvePhases *
refine(const SolveMemory *self, const SolvePhases *source)
{
  if (source->n_pieces == 0)
    return solve_phases_new_fourier(MAX(source->size, self->least), self->offset);

  g_autoptr(GArray) cuts = g_array_new(FALSE, FALSE, sizeof(double));

  g_array_append_vals(cuts, source->cuts, source->n_pieces);
  return solve_phases_new_pieces(cuts, 2 * G_PI / (LEAST_PIECES * (1 + self->offset)));
}

/* What the value at phase number @l adds to mode @k. A piece may hold many turns of it. */
static double complex
weigh(const SolvePhases *phases, guint k, guint l)
{
  if (phases->n_pieces == 0)
    return phases->weights[l] * cexp(-I * k * phases->nodes[l]);

  const double *cuts = phases->cuts + l / SOLVE_BLOCK, half = (cuts[1] - cuts[0]) / 2;
  double bessels[SOLVE_GAUSS];
  double complex total = 0;

  find_bessels(k * half, bessels);
  for (guint j = 0; j < SOLVE_GAUSS; j++)
    total += solve_legendre()->analysis[j][l % SOLVE_BLOCK] * bessels[j] * powers[j % 4];
  return total * half / G_PI * cexp(-I * k * (cuts[0] + half));
}

static Grid *
find_grid(SolveMemory *self, const SolvePhases *source)
{
  for (guint i = 0; i < self->grids->len; i++)
    if (((Grid *) self->grids->pdata[i])->source == source)
      return self->grids->pdata[i];

  Grid *grid = g_new0(Grid, 1);

  SolvePhases *phases = grid->phases = refine(self, source);

  grid->source = source;
  grid->map = solve_map_new(source, phases->nodes, phases->size, 0);
  /* The modes of a ripple with corners die away slowly: those left out add up to about 1/(kΩ)². */
  const double needed = (1 + self->offset) / (self->problem->omega * sqrt(self->tol));

  grid->n_modes = source->n_pieces > 0
                      ? MIN((guint) CLAMP(needed, SOLVE_BLOCK, SOLVE_MAX_FOURIER), MAX_MODES)
                      : phases->size / 2;
  grid->analysis = g_new(double complex, (gsize) grid->n_modes * phases->size);
  grid->rows = g_new0(double, (gsize) SOLVE_GAUSS * phases->size);
  for (guint k = 0; k < grid->n_modes; k++)
    for (guint l = 0; l < phases->size; l++)
      grid->analysis[(gsize) k * phases->size + l] = weigh(phases, k, l);
  g_ptr_array_add(self->grids, grid);
  return grid;
}

SolveMemory *
solve_memory_new(const SolveWindows *past, const DdeProgram *program, double tol, guint pass)
{
  if (program->n_asks == 0)
    return NULL;

  const SolveProblem *problem = past->base.curve.problem;
  g_autoptr(DdeGraph) graph = dde_graph_copy(solve_bound(problem)->graph);
  SolveMemory *self = g_new(SolveMemory, 1);

  *self = (SolveMemory){past,
                        problem,
                        tol,
                        base_spread(pass + 1),
                        program->n_asks,
                        g_new0(Integral, program->n_asks),
                        g_ptr_array_new_with_free_func(grid_free),
                        .least = LEAST_GRID};
  for (guint k = 0; k < self->count; k++) {
    Integral *integral = &self->integrals[k];
    const DdeId id = program->asks[k].id;

    integral->integrand = solve_integrand_new(graph, id);
    solve_integral_find_lags(graph, id, NULL, integral->lags);
    for (guint i = 0; i < 2; i++)
      integral->limits[i] = dde_graph_node(graph, dde_graph_node(graph, id)->arg[1 + i])->value;
    for (guint i = 0; i < integral->integrand->parts->len; i++)
      integral->varies |=
          dde_graph_node(graph, g_array_index(integral->integrand->parts, DdeId, i))->uses !=
          DDE_USES_TIME;
    solve_integrand_find_cuts(integral->integrand, MIN(integral->limits[0], integral->limits[1]),
                              MAX(integral->limits[0], integral->limits[1]));
  }
  return self;
}

void
solve_memory_free(SolveMemory *self)
{
  for (guint k = 0; k < self->count; k++) {
    g_clear_pointer(&self->integrals[k].machine, dde_machine_free);
    solve_integrand_free(self->integrals[k].integrand);
  }
  g_ptr_array_unref(self->grids);
  g_free(self->integrals);
  g_free(self);
}

void
solve_memory_list_delays(const SolveMemory *self, GArray *delays)
{
  for (guint k = 0; k < 2 * self->count; k++)
    g_array_append_vals(delays, &self->integrals[k / 2].lags[k % 2],
                        self->integrals[k / 2].lags[k % 2] > 0);
}

/* The change in the variable of the integral, for each unit of lag. */
static double
pace(const Integral *integral)
{
  return (integral->limits[1] - integral->limits[0]) / (integral->lags[1] - integral->lags[0]);
}

/* U of @variable at @u, or the history without a @window, on the phases of @grid. */
static void
read_row(const SolveMemory *self, const SolveWindow *window, Grid *grid, guint variable, double u,
         double *row)
{
  if (window == NULL) {
    solve_problem_history_row(self->problem, variable, MIN(u, 0), grid->phases->nodes,
                              grid->phases->size, 0, row);
    return;
  }
  solve_windows_row(self->past, window, variable, u, grid->rows);
  self->past->kernel->map(&grid->map, grid->rows, window->phases->size, row, 1);
}

/* The integrand between two lags, by Gauss node and phase. */
static const double *
evaluate(const Sum *sum, const SolveWindow *window, Grid *grid, double near, double far)
{
  Integral *integral = sum->integral;
  const DdeProgram *program = integral->integrand->program;
  const GArray *parts = integral->integrand->parts;
  const gsize size = grid->phases->size;
  double lags[SOLVE_GAUSS];

  if (integral->machine == NULL || integral->machine->lanes != SOLVE_GAUSS * size) {
    g_clear_pointer(&integral->machine, dde_machine_free);
    integral->machine = dde_machine_new(program, SOLVE_GAUSS * size);
  }

  DdeMachine *machine = integral->machine;

  for (gsize m = 0; m < SOLVE_GAUSS; m++) {
    double *s = dde_machine_lanes(machine, program->layout.time) + m * size;

    lags[m] = near + (far - near) * (solve_gauss_nodes[m] + 1) / 2;
    for (gsize l = 0; l < size; l++)
      s[l] = integral->limits[0] + (lags[m] - integral->lags[0]) * pace(integral);
  }
  for (guint i = 0; i < parts->len; i++)
    dde_machine_fill(
        machine, program->layout.inputs + i,
        dde_machine_lanes(sum->f,
                          sum->f->program->registers[g_array_index(parts, DdeId, i)])[sum->lane]);
  dde_machine_run_from(machine, DDE_STAGE_TIME);
  for (const DdeAsk *ask = program->asks; ask < program->asks + program->n_asks; ask++) {
    for (gsize m = 0; m < SOLVE_GAUSS; m++)
      read_row(sum->memory, window, grid, (guint) *dde_machine_lanes(machine, ask->code.b),
               sum->t - lags[m], dde_machine_lanes(machine, ask->code.to) + m * size);
    dde_machine_resume(machine, ask);
  }
  sum->memory->calls += SOLVE_GAUSS * size;
  return dde_machine_lanes(machine, program->layout.outputs);
}

/* What one end of a panel gives to the integral of a mode with these Legendre @coefficients, less
 * its turn, for a mode of the frequency @omega. */
static double complex
end_term(const Panel *panel, guint end, const double complex *coefficients, double omega)
{
  const double w = omega * (panel->ends[1] - panel->ends[0]) / 2, side = end == 0 ? -1 : 1;
  double complex total = 0;
  double own = 1, windows = 1, parity = 1;

  for (guint j = 0;
       j < SOLVE_GAUSS && own <= PANEL_AMPLIFICATION && windows <= WINDOW_AMPLIFICATION; j++) {
    double complex term = coefficients[j] * parity;

    for (guint r = 0; r <= j; r++) {
      total += term;
      term *= -I * side * (j + r + 1) * (j - r) / (2 * (r + 1) * w);
    }
    parity *= side;
    own *= (2 * j + 1) / w;
    windows *= (2 * j + 1) / (panel->window ? omega * panel->window->h / 2 : w);
  }
  return side * I * total / omega;
}

/* The integral is exact at the true phase Ωt. At the other phases only the terms of the moving ends
 * are turned: those of a seam keep its own phase, or the result would not be slow in t. */
static void
add_modes(Sum *sum, const Grid *grid, const Panel *panel)
{
  const SolveProblem *problem = sum->memory->problem;
  const gsize size = grid->phases->size;
  const double length = panel->ends[1] - panel->ends[0], scale = fabs(pace(sum->integral));
  const double now = solve_problem_phase(problem, sum->t);
  const double lags[] = {solve_problem_phase(problem, panel->ends[0]),
                         solve_problem_phase(problem, panel->ends[1]),
                         solve_problem_phase(problem, panel->ends[0] + length / 2)};

  sum->modes[0] += scale * length * solve_phases_mean(grid->phases, grid->rows);
  for (guint k = 1; k < grid->n_modes && (panel->window || problem->prelude); k++) {
    double complex coefficients[SOLVE_GAUSS] = {0}, whole = 0, moving = 0;
    double bessels[SOLVE_GAUSS];

    find_bessels(k * problem->omega * length / 2, bessels);
    for (gsize j = 0; j < SOLVE_GAUSS; j++) {
      for (gsize l = 0; l < size; l++)
        coefficients[j] += grid->analysis[k * size + l] * grid->rows[j * size + l];
      whole += coefficients[j] * bessels[j] * powers[j % 4];
    }
    for (guint end = 0; end < 2; end++)
      if (panel->moves[end])
        moving += end_term(panel, end, coefficients, k * problem->omega) * cexp(-I * k * lags[end]);
    sum->modes[k] += scale * moving;
    sum->modes[0] +=
        2 * scale * creal((length * whole * cexp(-I * k * lags[2]) - moving) * cexp(I * k * now));
  }
}

static void
add_panel(Sum *sum, Panel panel, guint depth)
{
  const SolveWindow *window = panel.window;
  const double near = panel.ends[0], far = panel.ends[1];
  SolveMemory *self = sum->memory;
  const SolveWindows *past = self->past;
  Grid *grid =
      find_grid(self, (window ? window : solve_windows_at(past, past->windows->len - 1))->phases);
  const gsize size = grid->phases->size;
  const double *values = evaluate(sum, window, grid, near, far);
  double own = 0, top = 0;

  memset(grid->rows, 0, SOLVE_GAUSS * size * sizeof(double));
  for (gsize j = 0; j < SOLVE_GAUSS; j++)
    for (gsize m = 0; m < SOLVE_GAUSS; m++)
      for (gsize l = 0; l < size; l++)
        grid->rows[j * size + l] += solve_legendre()->analysis[j][m] * values[m * size + l];
  for (gsize l = 0; l < size; l++) {
    const double weight = grid->phases->weights[l] * (far - near);

    own += weight * (fabs(grid->rows[l]) + fabs(grid->rows[size + l]));
    top += weight * (fabs(grid->rows[(SOLVE_GAUSS - 1) * size + l]) +
                     fabs(grid->rows[(SOLVE_GAUSS - 2) * size + l]) / 16);
  }

  const double allowed = MARGIN * self->tol * fmax(fmax(own, sum->size), sum->integral->size);

  if (top > allowed && depth < MAX_DEPTH && ++sum->panels < MAX_PANELS) {
    add_panel(sum, (Panel){window, {near, (near + far) / 2}, {panel.moves[0], FALSE}}, depth + 1);
    add_panel(sum, (Panel){window, {(near + far) / 2, far}, {FALSE, panel.moves[1]}}, depth + 1);
    return;
  }
  if (top > 1e3 * allowed)
    sum->modes[0] = NAN;
  if (grid->phases->n_pieces == 0 &&
      solve_phases_tail(grid->phases, grid->rows, 0) * (far - near) > MARGIN * allowed)
    self->unresolved = TRUE;
  sum->size += own;
  add_modes(sum, grid, &panel);
}

/* The part of the integral in which it reads @window, or the history. */
static void
add_window(Sum *sum, const SolveWindow *window)
{
  const Integral *integral = sum->integral;
  const GArray *cuts = integral->integrand->cuts;
  const double seams[] = {sum->t - (window ? window->t + window->h : 0),
                          window ? sum->t - window->t : INFINITY};
  const double far = MIN(MAX(integral->lags[0], integral->lags[1]), seams[1]);
  const double nearest = MIN(integral->lags[0], integral->lags[1]);
  const gboolean sharp = integral->integrand->guard->n_switches > 0;
  double near = MAX(nearest, seams[0]);

  for (guint i = 0; i <= cuts->len && near < far; i++) {
    const double s = i < cuts->len
                         ? g_array_index(cuts, double, pace(integral) > 0 ? i : cuts->len - 1 - i)
                         : NAN;
    const double cut = integral->lags[0] + (s - integral->limits[0]) / pace(integral);
    /* A cut at a limit may miss it by rounding. */
    const double end = cut < far * (1 - 1e-12) ? cut : far;

    if (end > near + 1e-12 * far) {
      /* The terms on the two sides of a smooth cut cancel. */
      add_panel(sum,
                (Panel){window,
                        {near, end},
                        {near != seams[0] && (sharp || near == nearest),
                         end != seams[1] && (sharp || end == far)}},
                0);
      near = end;
    }
  }
}

static void
add_earlier(Sum *sum)
{
  const SolveWindows *past = sum->memory->past;
  const double earliest = sum->t - MAX(sum->integral->lags[0], sum->integral->lags[1]);

  memset(sum->modes, 0, MAX_MODES * sizeof *sum->modes);
  for (gsize k = solve_windows_find(past, earliest); k + 1 < past->windows->len; k++)
    add_window(sum, solve_windows_at(past, k));
  add_window(sum, NULL);
}

static double
synthesise(const double complex *modes, double theta)
{
  const double complex turn = cexp(I * theta);
  double complex total = 0;
  guint count = MAX_MODES;

  while (count > 1 && modes[count - 1] == 0)
    count--;
  for (guint k = count - 1; k > 0; k--)
    total = (total + modes[k]) * turn;
  return creal(modes[0]) + 2 * creal(total);
}

static void
answer(SolveMemory *self, Integral *integral, const DdeMachine *f, double *values, gboolean first)
{
  const SolveWindow *window = solve_windows_at(self->past, self->past->windows->len - 1);
  const gsize size = window->phases->size;
  const double sign = integral->limits[1] > integral->limits[0] ? 1 : -1;
  double complex modes[MAX_MODES];

  for (gsize lane = 0; lane < SOLVE_GAUSS * size; lane++) {
    if (lane % size == 0 || integral->varies) {
      Sum sum = {self,
                 integral,
                 f,
                 lane,
                 dde_machine_lanes(f, f->program->layout.time)[lane],
                 integral->earlier[lane / size],
                 0,
                 0};

      if (first || integral->varies)
        add_earlier(&sum);
      sum.modes = memcpy(modes, sum.modes, sizeof modes);
      add_window(&sum, window);
      integral->size = first && isfinite(sum.size) ? sum.size : integral->size;
    }
    values[lane] = sign * synthesise(modes, window->phases->nodes[lane % size]);
  }
}

guint64
solve_memory_run(SolveMemory *self, DdeMachine *machine, gboolean first)
{
  const DdeProgram *program = machine->program;

  self->calls = 0;
  self->unresolved = FALSE;
  dde_machine_run(machine, DDE_STAGE_STATE);
  for (guint k = 0; k < self->count; k++) {
    answer(self, &self->integrals[k], machine, dde_machine_lanes(machine, program->asks[k].code.to),
           first);
    dde_machine_resume(machine, &program->asks[k]);
  }
  if (!self->unresolved || self->least == SOLVE_MAX_FOURIER)
    return self->calls;

  const guint64 calls = self->calls;

  self->least *= 2;
  g_ptr_array_set_size(self->grids, 0);
  return calls + solve_memory_run(self, machine, TRUE);
}
