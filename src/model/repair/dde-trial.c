/* Heun's third-order method with a fixed step, and the past read at the nearest step. */
#include "model/repair/dde-trial.h"

#include <math.h>

#define LONGEST_STEP 0.025
#define STEPS_PER_PERIOD 12
#define STAGES 3
#define TOO_LARGE 1e3 /* times the start */
#define GROWTH 1.3
#define LASTING 0.85
#define VISIBLE 0.02

typedef struct {
  const DdeModel *model;
  const double *values;
  const GArray *ids;
  double *nodes;
  double *delays;
  double *path; /* by step, then by variable */
  double h;
  guint steps; /* so far */
} Trial;

static double
value_of(const Trial *trial, DdeId id)
{
  return dde_graph_eval(trial->model->graph, id, &(DdePoint){.params = trial->values});
}

/* The history counts as constant. */
static double
read_past(const Trial *trial, guint variable, double t)
{
  const double step = fmin(fmax(round(t / trial->h), 0), trial->steps);

  return trial->path[(gsize) step * trial->model->n_variables + variable];
}

static void
find_slope(const Trial *trial, double t, const double *x, double *slope)
{
  double *nodes = trial->nodes;

  for (guint i = 0; i < trial->ids->len; i++) {
    const DdeId id = g_array_index(trial->ids, DdeId, i);
    const DdeNode *node = dde_graph_node(trial->model->graph, id);
    double args[3] = {0};

    for (guint k = 0; k < dde_op_arity(node->op); k++)
      args[k] = nodes[node->arg[k]];
    nodes[id] = node->op == DDE_OP_CONST   ? node->value
                : node->op == DDE_OP_PARAM ? trial->values[node->index]
                : node->op == DDE_OP_TIME  ? t
                : node->op == DDE_OP_STATE ? x[node->index]
                : node->op == DDE_OP_DELAYED
                    ? read_past(trial, node->index, t - trial->delays[node->delay])
                : node->op == DDE_OP_PAST ? read_past(trial, (guint) args[1], args[0])
                                          : dde_op_eval(node->op, args[0], args[1], args[2]);
  }
  for (guint i = 0; i < trial->model->n_variables; i++)
    slope[i] = nodes[trial->model->variables[i].rhs];
}

/* @work has room for three states. Gives the size of the new state. */
static double
take_step(Trial *trial, double *work)
{
  const guint n = trial->model->n_variables;
  const double h = trial->h, t = trial->steps * h;
  double *x = trial->path + (gsize) trial->steps * n, *first = work, *k = first + n, *y = k + n;
  double size = 0;

  find_slope(trial, t, x, first);
  for (guint stage = 1; stage < STAGES; stage++) {
    for (guint i = 0; i < n; i++)
      y[i] = x[i] + h * stage / 3 * (stage == 1 ? first[i] : k[i]);
    find_slope(trial, t + h * stage / 3, y, k);
  }
  for (guint i = 0; i < n; i++) {
    x[n + i] = x[i] + h * (first[i] + 3 * k[i]) / 4;
    size += fabs(x[n + i]);
  }
  trial->steps++;
  return size;
}

/* Compares the thirds of the run. One variable that grows spoils it, and one that swings makes it.
 */
static DdeOutlook
judge(const Trial *trial)
{
  const guint n = trial->model->n_variables;
  DdeOutlook best = DDE_OUTLOOK_DULL;

  for (guint i = 0; i < n; i++) {
    double low[3] = {INFINITY, INFINITY, INFINITY}, high[3] = {-INFINITY, -INFINITY, -INFINITY};
    double size[3], swing[3];
    guint turns = 0;

    for (guint step = 0; step < trial->steps; step++) {
      const guint third = 3 * step / trial->steps;
      const double *x = trial->path + (gsize) step * n + i;

      low[third] = fmin(low[third], *x);
      high[third] = fmax(high[third], *x);
      turns += third == 2 && (x[n] - *x) * (*x - *(x - n)) < 0;
    }
    for (guint third = 0; third < 3; third++) {
      size[third] = fmax(high[third], -low[third]);
      swing[third] = high[third] - low[third];
    }
    if (size[2] > GROWTH * fmax(size[0], size[1]))
      return DDE_OUTLOOK_DULL;
    if (turns >= 2 && swing[2] > fmax(LASTING * swing[1], VISIBLE * fmax(size[0], size[2])))
      best = DDE_OUTLOOK_LIVELY;
    else if (swing[0] > VISIBLE * size[0])
      best = MAX(best, DDE_OUTLOOK_SETTLES);
  }
  return best;
}

static GArray *
list_nodes(const DdeModel *model)
{
  g_autofree DdeId *roots = g_new0(DdeId, model->n_variables);

  for (guint i = 0; i < model->n_variables; i++)
    roots[i] = model->variables[i].rhs;

  g_autoptr(GArray) ids = dde_graph_reach(model->graph, roots, model->n_variables);

  for (guint i = 0; i < ids->len; i++) {
    const DdeOp op = dde_graph_node(model->graph, g_array_index(ids, DdeId, i))->op;

    if (op == DDE_OP_SLOPE || op == DDE_OP_INTEGRAL)
      return NULL;
  }
  return g_steal_pointer(&ids);
}

DdeOutlook
dde_trial_run(const DdeModel *model, const double *values, double fast, double until,
              double *budget)
{
  const guint n = model->n_variables;
  g_autoptr(GArray) ids = model->n_events == 0 ? list_nodes(model) : NULL;
  const double steps = ceil(until * fmax(1 / LONGEST_STEP, fast * STEPS_PER_PERIOD / (2 * G_PI)));

  if (ids == NULL || !((*budget -= steps * (STAGES * ids->len + n)) >= 0) || steps < 3)
    return DDE_OUTLOOK_UNKNOWN;

  g_autofree double *nodes = g_new0(double, dde_graph_size(model->graph));
  g_autofree double *delays = g_new0(double, model->n_delays + 1);
  g_autofree double *path = g_new0(double, ((gsize) steps + 1) * n);
  g_autofree double *work = g_new0(double, 3 * (gsize) n);
  Trial trial = {model, values, ids, nodes, delays, path, until / steps, 0};
  double start = 1;

  for (guint i = 0; i < model->n_delays; i++)
    delays[i] = value_of(&trial, model->delays[i]);
  for (guint i = 0; i < n; i++) {
    const DdeVariable *variable = &model->variables[i];

    path[i] = value_of(&trial, variable->start != DDE_NONE ? variable->start : variable->history);
    start += fabs(path[i]);
  }
  while (trial.steps < steps)
    if (!(take_step(&trial, work) < TOO_LARGE * start))
      return DDE_OUTLOOK_BLOWS_UP;
  return judge(&trial);
}
