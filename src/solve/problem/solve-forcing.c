#include "solve/problem/solve-forcing.h"

#include <glib/gi18n.h>
#include <math.h>
#include <string.h>

#include "base/base-number.h"
#include "model/eval/dde-calculus.h"
#include "model/eval/dde-phase.h"

#define N_PHASES SOLVE_TRIAL_PHASES
#define N_STATES 2
/* One more trial: each phase has a slow time of its own, so that a passing burst shows. */
#define ALL_TIMES N_STATES
/* Growth is read between these multiples of Ω, where the leading power has taken over. */
#define LOW_SCALE 0x1p16
#define HIGH_SCALE 0x1p28

/* Some expressions, sampled over a period. */
typedef struct {
  const SolveBound *bound;
  DdeProgram *program;
  DdeMachine *machine;
  double scale; /* of Ω, as last set */
} Probe;

/* Only the parameter that scales Ω stays open. An integral is tried at one point of it. */
static DdeId
fold_param(DdeGraph *graph, const DdeNode *leaf, gconstpointer data)
{
  const DdeSetup *setup = data;

  if (leaf->op == DDE_OP_PAST || leaf->op == DDE_OP_SLOPE)
    return dde_graph_leaf(graph, DDE_OP_STATE, (guint) dde_graph_node(graph, leaf->arg[1])->value);
  if (leaf->op == DDE_OP_INTEGRAL) {
    const DdeId length = dde_graph_binary(graph, DDE_OP_SUB, leaf->arg[2], leaf->arg[1]);
    const DdeId part = dde_graph_binary(graph, DDE_OP_MUL, length, dde_graph_const(graph, 0.37));
    const DdeId point = dde_graph_binary(graph, DDE_OP_ADD, leaf->arg[1], part);

    return dde_graph_binary(graph, DDE_OP_MUL, length,
                            dde_graph_put(graph, leaf->arg[0], DDE_USES_DUMMY, point));
  }
  return leaf->op == DDE_OP_PARAM && (int) leaf->index != setup->model->fast_param
             ? dde_graph_const(graph, setup->values[leaf->index])
             : DDE_NONE;
}

static Probe
probe_new(const SolveBound *bound, const DdeGraph *graph, const DdeId *roots, guint n_roots)
{
  const SolveProblem *problem = &bound->problem;
  const DdeShape shape = {problem->setup->model->n_params, problem->dimension, bound->reads->len,
                          0};
  g_autoptr(DdeGraph) folded = dde_graph_new();
  g_autofree DdeId *own = g_new(DdeId, n_roots + 1);

  dde_graph_rewrite(folded, graph, roots, n_roots, fold_param, problem->setup, own);

  DdeProgram *program = dde_program_new(folded, own, n_roots, shape);

  return (Probe){bound, program, dde_machine_new(program, N_PHASES), 0};
}

static void
probe_clear(Probe *probe)
{
  dde_machine_free(probe->machine);
  dde_program_free(probe->program);
}
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Probe, probe_clear)

/* Sets the parameters so that Ω is @scale times its value. */
static void
probe_set_params(Probe *probe, double scale)
{
  const SolveProblem *problem = &probe->bound->problem;
  const DdeModel *model = problem->setup->model;
  const int fast = model->fast_param;
  g_autofree double *values = g_memdup2(problem->setup->values, model->n_params * sizeof(double));

  if (scale != 1 && fast >= 0) {
    values[fast] *= 2;
    const double power = log2(
        dde_graph_eval(model->graph, model->fast, &(DdePoint){.params = values}) / problem->omega);
    values[fast] *= (fabs(power) > 0.1 ? pow(scale, 1 / power) : 1) / 2;
  }
  if (fast >= 0)
    dde_machine_fill(probe->machine, probe->program->layout.params + fast, values[fast]);
  dde_machine_run(probe->machine, DDE_STAGE_PARAM);
  probe->scale = scale;
}

/* Evaluates at typical state number @state, over the period that starts after @turns others. */
static void
probe_run(Probe *probe, double scale, guint state, double turns)
{
  const SolveProblem *problem = &probe->bound->problem;
  const DdeLayout *layout = &probe->program->layout;
  double *theta = dde_machine_lanes(probe->machine, layout->phase);

  if (scale != probe->scale)
    probe_set_params(probe, scale);
  for (guint i = 0; i < layout->inputs - layout->states; i++) {
    double delay;
    const double start = problem->start[solve_problem_place(problem, i, &delay)];
    const double spread = base_spread(2 * state * problem->dimension + i);
    dde_machine_fill(probe->machine, layout->states + i,
                     state == 0 && start != 0 ? start * (1 - 0.1 * spread)
                                              : start + 0.1 + 0.5 * spread);
  }
  dde_machine_fill(probe->machine, layout->time, problem->until * (state == 0 ? 0.0137 : 0.9871));
  for (guint j = 0; j < N_PHASES; j++)
    theta[j] = 2 * G_PI * (turns + (j + 0.318) / N_PHASES);
  for (guint j = 0; j < N_PHASES && state == ALL_TIMES; j++)
    dde_machine_lanes(probe->machine, layout->time)[j] = problem->until * base_spread(j);
  dde_machine_run_from(probe->machine, DDE_STAGE_PHASE);
}

static const double *
probe_samples(const Probe *probe, guint root)
{
  return dde_machine_lanes(probe->machine, probe->program->layout.outputs + root);
}

static double
largest(const double *samples)
{
  double size = 0;
  for (guint j = 0; j < N_PHASES; j++)
    size = fabs(samples[j]) > size ? fabs(samples[j]) : size;
  return size;
}

static double
mean(const double *samples)
{
  double sum = 0;
  for (guint j = 0; j < N_PHASES; j++)
    sum += samples[j];
  return sum / N_PHASES;
}

/* The power of Ω with which each root grows. */
static double *
growth(const SolveBound *bound, const DdeGraph *graph, const DdeId *roots, guint n_roots)
{
  g_auto(Probe) probe = probe_new(bound, graph, roots, n_roots);
  g_autofree double *low = g_new(double, n_roots + 1);
  double *power = g_new0(double, n_roots + 1);

  for (guint state = 0; state <= ALL_TIMES; state++) {
    probe_run(&probe, LOW_SCALE, state, 0);
    for (guint i = 0; i < n_roots; i++)
      low[i] = largest(probe_samples(&probe, i));
    probe_run(&probe, HIGH_SCALE, state, 0);
    for (guint i = 0; i < n_roots; i++)
      if (low[i] > 0)
        power[i] = fmax(power[i], log(largest(probe_samples(&probe, i)) / low[i]) /
                                      log(HIGH_SCALE / LOW_SCALE));
  }
  return power;
}

static double
greatest_growth(const SolveBound *bound, const DdeGraph *graph, const DdeId *roots, guint n_roots)
{
  g_autofree double *power = growth(bound, graph, roots, n_roots);
  double greatest = 0;

  for (guint i = 0; i < n_roots; i++)
    greatest = fmax(greatest, power[i]);
  return greatest;
}

static gboolean
grows(double power)
{
  return power > 0.4;
}

/* Whether something turns at a rate that grows with Ω and is not θ, as in sin(Ωt²). */
static gboolean
hides_fast_time(const SolveBound *bound, DdeGraph *graph, const DdeId *roots, guint n_roots)
{
  g_autoptr(GArray) ids = dde_graph_reach(graph, roots, n_roots);
  g_autoptr(GArray) angles = g_array_new(FALSE, FALSE, sizeof(DdeId));

  for (guint i = 0; i < ids->len; i++) {
    const DdeNode node = *dde_graph_node(graph, g_array_index(ids, DdeId, i));
    const gboolean turns = (node.op >= DDE_OP_SIN && node.op <= DDE_OP_TAN) ||
                           node.op == DDE_OP_FLOOR || node.op == DDE_OP_CEIL;

    if ((node.uses & DDE_USES_TIME) && !(node.uses & DDE_USES_DUMMY) &&
        (turns || node.op == DDE_OP_MOD)) {
      const DdeId angle =
          turns ? node.arg[0] : dde_graph_binary(graph, DDE_OP_DIV, node.arg[0], node.arg[1]);
      g_array_append_val(angles, angle);
    }
  }
  if (angles->len == 0)
    return FALSE;

  DdeId *rates = &g_array_index(angles, DdeId, 0);
  dde_graph_derive_by_time(graph, rates, angles->len, rates);
  return grows(greatest_growth(bound, graph, rates, angles->len));
}

static gboolean
is_periodic(Probe *probe)
{
  static const double shifts[] = {1, -3, 1009};
  const SolveProblem *problem = &probe->bound->problem;
  /* A phase such as θ - Ωτ is rounded more coarsely as Ω grows. */
  const double slack = 1e-8 + 1e-14 * problem->omega * problem->tau;
  g_autofree double *first = g_new(double, (gsize) problem->dimension *N_PHASES);

  for (guint state = 0; state <= ALL_TIMES; state++) {
    probe_run(probe, 1, state, 0);
    for (guint i = 0; i < problem->dimension; i++)
      memcpy(first + i * N_PHASES, probe_samples(probe, i), N_PHASES * sizeof(double));

    for (gsize s = 0; s < G_N_ELEMENTS(shifts); s++) {
      probe_run(probe, 1, state, shifts[s]);
      const double noise = dde_machine_noise(probe->machine, 0);
      for (guint i = 0; i < problem->dimension; i++) {
        const double *before = first + i * N_PHASES, *after = probe_samples(probe, i);
        const double limit = slack * largest(before) + noise;
        for (guint j = 0; j < N_PHASES; j++)
          if (fabs(after[j] - before[j]) > limit &&
              fabs(after[j] - before[j]) > limit + dde_machine_noise(probe->machine, j))
            return FALSE;
      }
    }
  }
  return TRUE;
}

/* The harmonic beyond which less than a thousandth of the swing is left, by Parseval's identity. */
static guint
highest_harmonic(const double *samples, double rounding, const double *cosines, const double *sines)
{
  const double middle = mean(samples), noise = 1e-12 * largest(samples) + rounding;
  double power = 0;

  for (guint j = 0; j < N_PHASES; j++)
    power += (samples[j] - middle) * (samples[j] - middle) / N_PHASES;

  double left = power;
  guint k = 0;
  while (k < SOLVE_UNRESOLVED && left > 1e-6 * power + noise * noise) {
    double re = 0, im = 0;
    k++;
    for (guint j = 0; j < N_PHASES; j++) {
      re += (samples[j] - middle) * cosines[j * k % N_PHASES] / N_PHASES;
      im += (samples[j] - middle) * sines[j * k % N_PHASES] / N_PHASES;
    }
    left -= 2 * (re * re + im * im);
  }
  return k;
}

static guint
count_harmonics(Probe *probe)
{
  static double cosines[N_PHASES], sines[N_PHASES];
  static gsize ready;
  guint harmonics = 1;

  if (g_once_init_enter(&ready)) {
    for (guint j = 0; j < N_PHASES; j++) {
      cosines[j] = cos(2 * G_PI * j / N_PHASES);
      sines[j] = sin(2 * G_PI * j / N_PHASES);
    }
    g_once_init_leave(&ready, 1);
  }
  for (guint state = 0; state < N_STATES; state++) {
    probe_run(probe, 1, state, 0);
    const double noise = dde_machine_noise(probe->machine, 0);
    for (guint i = 0; i < probe->bound->problem.dimension; i++) {
      const guint highest = highest_harmonic(probe_samples(probe, i), noise, cosines, sines);
      harmonics = MAX(harmonics, highest);
    }
  }
  return harmonics;
}

typedef struct {
  DdeId strong;
  DdeId gentle;
} Parts;

static gboolean
uses_only(const DdeGraph *graph, DdeId id, guint uses)
{
  return (dde_graph_node(graph, id)->uses & ~uses) == 0;
}

/* Sums, and their multiples, part term by term. */
static Parts
part_node(DdeGraph *graph, DdeId id, const Parts *parts)
{
  const DdeNode node = *dde_graph_node(graph, id);
  const Parts none = {DDE_NONE, DDE_NONE};
  Parts a = none, b = none, result;
  DdeOp op = node.op;

  if (op == DDE_OP_ADD || op == DDE_OP_SUB) {
    a = parts[node.arg[0]];
    b = parts[node.arg[1]];
  } else if (op == DDE_OP_NEG) {
    op = DDE_OP_SUB;
    b = parts[node.arg[0]];
  } else if ((op == DDE_OP_MUL || op == DDE_OP_DIV) &&
             uses_only(graph, node.arg[1], DDE_USES_PARAM)) {
    a = parts[node.arg[0]];
    b = (Parts){node.arg[1], node.arg[1]};
  } else if (op == DDE_OP_MUL && uses_only(graph, node.arg[0], DDE_USES_PARAM)) {
    a = (Parts){node.arg[0], node.arg[0]};
    b = parts[node.arg[1]];
  }
  result.strong = dde_graph_sparse(graph, op, a.strong, b.strong);
  result.gentle = result.strong == DDE_NONE ? id : dde_graph_sparse(graph, op, a.gentle, b.gentle);
  return result;
}

/* Takes the added terms that depend on θ alone and grow with Ω out of f. */
static void
part_strong(SolveBound *bound, DdeGraph *graph)
{
  const guint n = bound->problem.dimension;
  g_autoptr(GArray) ids = dde_graph_reach(graph, bound->split, n);
  g_autofree Parts *parts = g_new0(Parts, dde_graph_size(graph));
  g_autofree DdeId *terms = g_new(DdeId, ids->len);
  guint n_terms = 0;

  for (guint i = 0; i < ids->len; i++) {
    const DdeId id = g_array_index(ids, DdeId, i);
    if (uses_only(graph, id, DDE_USES_PARAM | DDE_USES_PHASE) &&
        !uses_only(graph, id, DDE_USES_PARAM))
      terms[n_terms++] = id;
  }

  g_autofree double *power = growth(bound, graph, terms, n_terms);
  for (guint i = 0, term = 0; i < ids->len; i++) {
    const DdeId id = g_array_index(ids, DdeId, i);
    const gboolean is_term = term < n_terms && terms[term] == id;
    const DdeOp op = dde_graph_node(graph, id)->op;

    if (is_term && op != DDE_OP_ADD && op != DDE_OP_SUB)
      parts[id] = grows(power[term]) ? (Parts){id, DDE_NONE} : (Parts){DDE_NONE, id};
    else
      parts[id] = part_node(graph, id, parts);
    term += is_term;
  }

  const DdeId zero = dde_graph_const(graph, 0);
  for (guint i = 0; i < n; i++) {
    const Parts whole = parts[bound->split[i]];
    bound->strong[i] = whole.strong != DDE_NONE ? whole.strong : zero;
    bound->gentle[i] = whole.gentle != DDE_NONE ? whole.gentle : zero;
  }
}

static gboolean
strong_part_has_mean(const SolveBound *bound, const DdeGraph *graph)
{
  g_auto(Probe) probe = probe_new(bound, graph, bound->strong, bound->problem.dimension);
  /* Samples of a jump give its mean only roughly. */
  const double slack = bound->harmonics == SOLVE_UNRESOLVED ? 4.0 / N_PHASES : 1e-6;

  probe_run(&probe, 1, 0, 0);
  for (guint i = 0; i < bound->problem.dimension; i++)
    if (fabs(mean(probe_samples(&probe, i))) > slack * largest(probe_samples(&probe, i)))
      return TRUE;
  return FALSE;
}

/* Whether a variable that swings does so more one way than the other. */
static gboolean
spins(const SolveBound *bound, const DdeGraph *graph)
{
  g_auto(Probe) probe = probe_new(bound, graph, bound->split, bound->problem.dimension);

  probe_run(&probe, LOW_SCALE, 0, 0);
  for (guint i = 0; i < bound->problem.dimension; i++)
    if (bound->swings[i] &&
        fabs(mean(probe_samples(&probe, i))) > 0.05 * largest(probe_samples(&probe, i)))
      return TRUE;
  return FALSE;
}

static SolveForcing
classify(SolveBound *bound, DdeGraph *graph)
{
  const guint n = bound->problem.dimension;
  g_autofree double *powers = growth(bound, graph, bound->split, n);
  double power = 0;

  bound->swings = g_new(gboolean, n);
  for (guint i = 0; i < n; i++) {
    bound->swings[i] = grows(powers[i]);
    power = fmax(power, powers[i]);
  }

  if (!grows(power)) {
    for (guint i = 0; i < n; i++) {
      bound->strong[i] = dde_graph_const(graph, 0);
      bound->gentle[i] = bound->split[i];
    }
    return SOLVE_FORCING_WEAK;
  }

  part_strong(bound, graph);
  bound->spins = spins(bound, graph);
  if (grows(power - 1))
    return SOLVE_FORCING_STRONGER;
  return grows(greatest_growth(bound, graph, bound->gentle, n)) ||
                 strong_part_has_mean(bound, graph)
             ? SOLVE_FORCING_COUPLED
             : SOLVE_FORCING_STRONG;
}

const char *
solve_forcing_analyse(SolveBound *bound, DdeGraph *symbolic)
{
  const DdeSetup *setup = bound->problem.setup;
  const DdeModel *model = setup->model;
  const guint n = bound->problem.dimension;

  if ((bound->problem.n_delays > 0 || (model->reads_past && model->n_delays == 0)) &&
      hides_fast_time(bound, symbolic, bound->history, n))
    return _("The history oscillates at the fast frequency, and averaging needs a slow one.");

  dde_graph_find_phase(symbolic, model->fast, setup->values, model->n_params, bound->rhs, n,
                       bound->split);
  if (hides_fast_time(bound, symbolic, bound->split, n))
    return _("The equations vary quickly in a way that is not a multiple of Ωt, so there is no "
             "period to average over.");

  g_auto(Probe) probe = probe_new(bound, symbolic, bound->split, n);
  if (!is_periodic(&probe))
    return _("The equations are not 2π-periodic in Ωt, so they cannot be averaged over the period "
             "2π/Ω. If they repeat at another frequency, name it on a “fast” line.");

  bound->harmonics = count_harmonics(&probe);
  bound->problem.forcing = classify(bound, symbolic);
  return NULL;
}
