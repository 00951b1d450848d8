#include "plot/plot-view.h"

#include <math.h>
#include <string.h>

#include "base/base-number.h"

/* Trees, so that the saved text has one order. */
struct PlotView {
  GTree *ranges;
  GTree *held;
  GTree *hidden;
  char *spans;
  GStrv omitted;
  PlotFinish finish;
};

static int
compare_keys(gconstpointer a, gconstpointer b, gpointer unused)
{
  return strcmp(a, b);
}

static GTree *
tree_new(void)
{
  return g_tree_new_full(compare_keys, NULL, g_free, g_free);
}

static gboolean
tree_put(gpointer key, gpointer range, gpointer tree)
{
  g_tree_replace(tree, g_strdup(key), g_memdup2(range, sizeof(PlotRange)));
  return FALSE;
}

static gboolean
tree_get(GTree *tree, const char *key, PlotRange *range)
{
  const PlotRange *found = key ? g_tree_lookup(tree, key) : NULL;

  if (found && range)
    *range = *found;
  return found != NULL;
}

PlotView *
plot_view_new(void)
{
  PlotView *view = g_new(PlotView, 1);

  *view = (PlotView){.ranges = tree_new(), .held = tree_new(), .hidden = tree_new()};
  return view;
}

PlotView *
plot_view_copy(const PlotView *view)
{
  PlotView *copy = plot_view_new();

  if (view) {
    g_tree_foreach(view->ranges, tree_put, copy->ranges);
    g_tree_foreach(view->held, tree_put, copy->held);
    g_tree_foreach(view->hidden, tree_put, copy->hidden);
    plot_view_set_stage(copy, view->spans, (const char *const *) view->omitted);
    copy->finish = plot_finish_copy(&view->finish);
  }
  return copy;
}

void
plot_view_free(PlotView *view)
{
  if (!view)
    return;
  g_tree_unref(view->ranges);
  g_tree_unref(view->held);
  g_tree_unref(view->hidden);
  plot_view_set_stage(view, NULL, NULL);
  plot_finish_clear(&view->finish);
  g_free(view);
}

void
plot_view_set_range(PlotView *view, const char *axis, const PlotRange *range)
{
  if (range)
    tree_put((gpointer) axis, (gpointer) range, view->ranges);
  else
    g_tree_remove(view->ranges, axis);
}

gboolean
plot_view_get_range(const PlotView *view, const char *axis, PlotRange *range)
{
  return view && tree_get(view->ranges, axis, range);
}

gboolean
plot_view_is_zoomed(const PlotView *view)
{
  return view && g_tree_nnodes(view->ranges) > 0;
}

void
plot_view_reset_zoom(PlotView *view)
{
  g_tree_remove_all(view->ranges);
  plot_view_release(view);
}

void
plot_view_hold_range(PlotView *view, const char *axis, PlotRange range)
{
  tree_put((gpointer) axis, &range, view->held);
}

gboolean
plot_view_get_held(const PlotView *view, const char *axis, PlotRange *range)
{
  return view && tree_get(view->held, axis, range);
}

void
plot_view_release(PlotView *view)
{
  g_tree_remove_all(view->held);
}

void
plot_view_set_hidden(PlotView *view, const char *key, gboolean hidden)
{
  if (hidden)
    g_tree_replace(view->hidden, g_strdup(key), NULL);
  else
    g_tree_remove(view->hidden, key);
}

gboolean
plot_view_is_hidden(const PlotView *view, const char *key)
{
  return view && key && (g_tree_lookup_node(view->hidden, key) || plot_view_is_omitted(view, key));
}

void
plot_view_set_stage(PlotView *view, const char *spans, const char *const *omitted)
{
  g_free(view->spans);
  g_strfreev(view->omitted);
  view->spans = g_strdup(spans);
  view->omitted = g_strdupv((char **) omitted);
}

const char *
plot_view_get_spans(const PlotView *view)
{
  return view->spans;
}

gboolean
plot_view_is_omitted(const PlotView *view, const char *key)
{
  return view && view->omitted && key && g_strv_contains((const char *const *) view->omitted, key);
}

PlotFinish *
plot_view_edit_finish(PlotView *view)
{
  return &view->finish;
}

const PlotFinish *
plot_view_get_finish(const PlotView *view)
{
  return &view->finish;
}

static void
append_number(GString *text, double value)
{
  char buffer[G_ASCII_DTOSTR_BUF_SIZE];

  g_string_append_printf(text, " %s", base_format_number(buffer, value));
}

static gboolean
append_item(gpointer key, gpointer value, gpointer data)
{
  GString *text = data;
  const PlotRange *range = value;

  g_string_append_printf(text, "%s%s", text->len ? ", " : "", (const char *) key);
  if (range) {
    append_number(text, range->min);
    append_number(text, range->max);
  }
  return FALSE;
}

static char *
tree_to_text(GTree *tree)
{
  GString *text = g_string_new(NULL);

  g_tree_foreach(tree, append_item, text);
  return g_string_free(text, text->len == 0);
}

char *
plot_view_ranges_to_text(const PlotView *view)
{
  return view ? tree_to_text(view->ranges) : NULL;
}

char *
plot_view_hidden_to_text(const PlotView *view)
{
  return view ? tree_to_text(view->hidden) : NULL;
}

static void
read_range(PlotView *view, char *item)
{
  char *first = strchr(item, ' '), *second, *end;
  PlotRange range;

  if (!first)
    return;
  *first++ = '\0';
  range.min = g_ascii_strtod(first, &second);
  range.max = g_ascii_strtod(second, &end);
  if (end != second && !*end && range.min < range.max && isfinite(range.max - range.min))
    plot_view_set_range(view, item, &range);
}

PlotView *
plot_view_from_text(const char *ranges, const char *hidden)
{
  PlotView *view = plot_view_new();
  g_auto(GStrv) items = g_strsplit(ranges ? ranges : "", ",", -1);
  g_auto(GStrv) keys = g_strsplit(hidden ? hidden : "", ",", -1);

  for (char **item = items; *item; item++)
    read_range(view, g_strstrip(*item));
  for (char **key = keys; *key; key++)
    if (*g_strstrip(*key))
      plot_view_set_hidden(view, *key, TRUE);
  return view;
}
