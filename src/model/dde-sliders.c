/* Which parameters get the main sliders, and the range of a slider whose line gives none. */
#include "model/dde-model-private.h"

#include <math.h>

/* The first parameter under @root that is not also under @other, or else the first of all. */
static int
own_param(const DdeGraph *graph, DdeId root, DdeId other)
{
  if (root == DDE_NONE)
    return -1;

  g_autoptr(GArray) ids = dde_graph_reach(graph, &root, 1);
  g_autoptr(GArray) others = dde_graph_reach(graph, &other, other != DDE_NONE);
  int first = -1;

  for (guint i = 0, j = 0; i < ids->len; i++) {
    const DdeId id = g_array_index(ids, DdeId, i);
    const DdeNode *node = dde_graph_node(graph, id);

    while (j < others->len && g_array_index(others, DdeId, j) < id)
      j++;
    if (node->op == DDE_OP_PARAM && (j == others->len || g_array_index(others, DdeId, j) != id))
      return (int) node->index;
    if (node->op == DDE_OP_PARAM && first < 0)
      first = (int) node->index;
  }
  return first;
}

typedef struct {
  gboolean fast; /* depends on the fast frequency */
  gboolean wave; /* is a multiple of a function of the fast phase */
  int factor;    /* a parameter of which it is a multiple, or -1 */
} Shape;

static Shape
find_shape(const DdeModel *model, const Shape *shapes, DdeId id, int favourite)
{
  const DdeNode *node = dde_graph_node(model->graph, id);
  const gboolean is_param = node->op == DDE_OP_PARAM;
  Shape shape = {.fast = id == model->fast || (is_param && (int) node->index == model->fast_param),
                 .factor = -1};

  for (guint k = 0; k < dde_op_arity(node->op); k++)
    shape.fast |= shapes[node->arg[k]].fast;
  if (is_param && !shape.fast)
    shape.factor = (int) node->index;

  if (node->op == DDE_OP_MUL) {
    const Shape *a = &shapes[node->arg[0]];
    const Shape *b = &shapes[node->arg[1]];
    shape.wave = a->wave || b->wave;
    shape.factor =
        a->factor < 0 || (b->factor == favourite && favourite >= 0) ? b->factor : a->factor;
  } else if (node->op == DDE_OP_DIV || node->op == DDE_OP_NEG) {
    shape.wave = shapes[node->arg[0]].wave;
    shape.factor = shapes[node->arg[0]].factor;
  } else if (node->op == DDE_OP_ADD || node->op == DDE_OP_SUB) {
    shape.wave = shapes[node->arg[0]].wave || shapes[node->arg[1]].wave;
  } else {
    shape.wave = shape.fast && (node->uses & DDE_USES_TIME);
  }
  return shape;
}

static int
find_amplitude(const DdeModel *model)
{
  const int usual = dde_model_find_param(model, "B");
  const guint size = dde_graph_size(model->graph);
  g_autofree Shape *shapes = g_new0(Shape, size);
  int found = -1;

  for (DdeId id = 0; id < size && model->fast != DDE_NONE; id++) {
    shapes[id] = find_shape(model, shapes, id, usual);
    if (shapes[id].wave && shapes[id].factor >= 0 && (found < 0 || shapes[id].factor == usual))
      found = shapes[id].factor;
  }
  return found >= 0 ? found : usual;
}

void
dde_model_assign_roles(DdeModel *model)
{
  model->fast_param = own_param(model->graph, model->fast, model->slow);
  model->delay_param = -1;
  for (guint i = 0; i < model->n_delays && model->delay_param < 0; i++)
    if (dde_graph_node(model->graph, model->delays[i])->uses & DDE_USES_PARAM)
      model->delay_param = own_param(model->graph, model->delays[i], model->fast);
  model->amplitude_param = find_amplitude(model);

  /* One parameter gets one slider. */
  if (model->delay_param == model->fast_param)
    model->delay_param = -1;
  if (model->amplitude_param == model->fast_param || model->amplitude_param == model->delay_param)
    model->amplitude_param = -1;
}

/* The nearest of 1, 2 and 5 times a power of ten, on the given side of @x. */
static double
round_number(double x, gboolean up)
{
  static const int leading[] = {1, 2, 5, 10, 20};
  const double bounded = CLAMP(x, 1e-300, 1e300);
  const int exponent = (int) floor(log10(bounded));
  double below = bounded;

  for (gsize i = 0; i < G_N_ELEMENTS(leading); i++) {
    g_autofree char *text = g_strdup_printf("%de%d", leading[i], exponent);
    const double candidate = g_ascii_strtod(text, NULL);
    if (up ? candidate >= bounded : candidate > bounded)
      return up ? candidate : below;
    below = candidate;
  }
  return bounded;
}

void
dde_model_choose_range(const DdeModel *model, guint index, DdeParam *param)
{
  const double value = param->value;
  const gboolean fast = (int) index == model->fast_param;
  const gboolean delay = (int) index == model->delay_param;
  const double reach = value == 0 ? 1 : round_number(2 * fabs(value), TRUE);

  param->log = value > 0 && (param->log || fast);
  if (param->log) {
    param->min = round_number(value / 10, FALSE);
    param->max = round_number(value * (fast ? 1000 : 10), TRUE);
  } else if (value > 0) {
    param->min = delay ? round_number(value / 10, FALSE) : 0;
    param->max = reach;
  } else {
    param->min = value == 0 && (delay || (int) index == model->amplitude_param) ? 0 : -reach;
    param->max = reach;
  }
  dde_param_widen(param);
}

void
dde_param_widen(DdeParam *param)
{
  param->min = MIN(param->min, param->value);
  param->max = MAX(param->max, param->value);
  param->log = param->log && param->min > 0;
}
