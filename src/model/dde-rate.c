/* How fast a model is by itself: the spectral radius of f's derivative, by powers of differences.
 */
#include "model/dde-model-private.h"

#include "base/base-number.h"

#include <math.h>

/* Half of them are to settle, and half even out the cycles of two and of three variables. */
#define POWERS 12
#define NUDGE 1e-6

typedef struct {
  const DdeModel *model;
  const double *values;
  const DdeId *roots;
  const double *sizes;
} Probe;

/* The present and the past move the same way, or with a @sign of -1 opposite ways. */
static double
find_radius(const Probe *probe, const double *x, double sign)
{
  const guint n = probe->model->n_variables;
  g_autofree double *block = g_new0(double, 5 * (gsize) n);
  double *f = block, *way = f + n, *moved = way + n, *past = moved + n, *g = past + n, growth = 0;
  DdePoint point = {probe->values, probe->model->until * 1e-3, 0, x, x};

  dde_graph_eval_many(probe->model->graph, probe->roots, n, &point, f);
  for (guint i = 0; i < n; i++)
    way[i] = base_spread(i + 1) + 0.1;
  point.state = moved;
  point.delayed = past;
  for (guint power = 0; power < POWERS; power++) {
    double length = 0;

    for (guint i = 0; i < n; i++) {
      moved[i] = x[i] + NUDGE * probe->sizes[i] * way[i];
      past[i] = x[i] + sign * NUDGE * probe->sizes[i] * way[i];
    }
    dde_graph_eval_many(probe->model->graph, probe->roots, n, &point, g);
    for (guint i = 0; i < n; i++) {
      way[i] = (g[i] - f[i]) / (NUDGE * probe->sizes[i]);
      length = hypot(length, way[i]);
    }
    if (!(length > 0 && isfinite(length)))
      return 0;
    for (guint i = 0; i < n; i++)
      way[i] /= length;
    growth += 2 * power < POWERS ? 0 : log(length);
  }
  return exp(growth * 2 / POWERS);
}

double
dde_model_rate(const DdeModel *model, const double *values)
{
  const guint n = model->n_variables;
  g_autofree DdeId *roots = g_new0(DdeId, n);
  g_autofree double *x = g_new0(double, n), *sizes = g_new0(double, n);
  const Probe probe = {model, values, roots, sizes};
  double largest = 0, rate = 0;

  for (guint i = 0; i < n; i++) {
    const DdeVariable *variable = &model->variables[i];

    roots[i] = variable->start != DDE_NONE ? variable->start : variable->history;
  }
  dde_graph_eval_many(model->graph, roots, n, &(DdePoint){.params = values}, x);
  for (guint i = 0; i < n; i++) {
    roots[i] = model->variables[i].rhs;
    largest = fmax(largest, fabs(x[i]));
  }
  for (guint i = 0; i < n; i++)
    sizes[i] = x[i] != 0 ? fabs(x[i]) : largest > 0 ? largest : 1;

  /* A start may be a flat spot, so a state beside it counts too. */
  for (guint state = 0; state < 2; state++) {
    rate = fmax(rate, find_radius(&probe, x, 1));
    rate = model->reads_past ? fmax(rate, find_radius(&probe, x, -1)) : rate;
    for (guint i = 0; i < n; i++)
      x[i] -= (x[i] != 0 ? 0.1 * x[i] : -0.5 * sizes[i]) * (0.5 + base_spread(i) / 2);
  }
  return rate;
}
