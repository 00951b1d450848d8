#include "figure/figure.h"

#include <locale.h>
#include <math.h>

#include "plot/plot-build.h"

#define CAPTION_PARAMS 24

struct Figure {
  const FigureClass *klass;
  gpointer data;
};

Figure *
figure_new(const FigureClass *klass, gpointer data)
{
  Figure *figure = g_atomic_rc_box_new(Figure);

  *figure = (Figure){klass, data};
  return figure;
}

static void
figure_clear(gpointer data)
{
  Figure *figure = data;

  figure->klass->free(figure->data);
}

BASE_DEFINE_SHARED(Figure, figure, figure_clear)

Plot *
figure_plot(const Figure *figure, const PlotView *view, const PlotCanvas *canvas)
{
  Plot *plot = plot_new(canvas, view);

  /* A locale of this thread's own, as the window goes on speaking the user's language. */
  const locale_t english = plot_wants(plot, PLOT_SWITCH_ENGLISH, FALSE)
                               ? newlocale(LC_MESSAGES_MASK, "C", duplocale(LC_GLOBAL_LOCALE))
                               : (locale_t) 0;
  const locale_t before = uselocale(english);

  figure->klass->build(figure->data, plot);
  uselocale(before);
  if (english)
    freelocale(english);
  if (canvas->still)
    plot_make_room(plot);
  return plot;
}

GBytes *
figure_csv(const Figure *figure, const PlotView *view)
{
  GString *csv = g_string_new(NULL);

  figure->klass->write_csv(figure->data, view, csv);
  return g_string_free_to_bytes(csv);
}

DdeSetup *
figure_save(const Figure *figure, const PlotView *view)
{
  return figure->klass->save(figure->data, view);
}

char *
figure_markup_value(double value)
{
  const double turns = round(value / G_PI);

  if (turns == 0 || fabs(turns) > 1e5 || fabs(value - turns * G_PI) > 1e-14 * fabs(value))
    return plot_markup_number(value, 6);
  if (fabs(turns) == 1)
    return g_strdup(turns < 0 ? "−π" : "π");

  g_autofree char *factor = plot_markup_number(turns, 6);
  return g_strconcat(factor, "π", NULL);
}

char *
figure_markup_assignment(const char *label, double value)
{
  g_autofree char *name = plot_markup_name(label);
  g_autofree char *number = figure_markup_value(value);

  /* No-break spaces keep it on one line. */
  return g_strdup_printf("%s<m>\u00a0=\u00a0%s</m>", name, number);
}

char *
figure_caption(const DdeSetup *setup, const char *const *skip)
{
  const DdeModel *model = setup->model;
  g_autofree char *title = g_markup_escape_text(dde_model_get_title(model), -1);
  GString *caption = g_string_new(NULL);
  guint listed = 0;

  g_string_printf(caption, "<span weight='600'>%s</span>", title);
  for (guint i = 0; i < model->n_params && listed <= CAPTION_PARAMS; i++) {
    if (skip && g_strv_contains(skip, model->params[i].name))
      continue;

    g_autofree char *item = figure_markup_assignment(model->params[i].label, setup->values[i]);
    g_string_append(caption, listed == 0 ? "\u2003" : ", ");
    g_string_append(caption, listed++ < CAPTION_PARAMS ? item : "…");
  }
  return g_string_free(caption, FALSE);
}

DdeSetup *
figure_view_save(const PlotView *view, const DdeSetup *setup, FigureViewKeys keys)
{
  g_autofree char *ranges = plot_view_ranges_to_text(view);
  g_autofree char *hidden = plot_view_hidden_to_text(view);
  g_autoptr(DdeSetup) ranged = dde_setup_with_option(setup, keys.ranges, ranges);

  return dde_setup_with_option(ranged, keys.hidden, hidden);
}

PlotView *
figure_view_load(const DdeSetup *setup, FigureViewKeys keys)
{
  return plot_view_from_text(dde_setup_option(setup, keys.ranges),
                             dde_setup_option(setup, keys.hidden));
}
