#include "app/accuracy/app-error-table.h"

#include <glib/gi18n.h>
#include <math.h>

#include "app/widgets/app-prose.h"
#include "app/widgets/app-widget.h"
#include "study/accuracy/study-remarks.h"

#define INDEX_KEY "app-cell-index"

struct _AppErrorTable {
  AdwBin parent_instance;

  GtkScrolledWindow *scroller;
  GtkLabel *heading;
  GtkLabel *warnings;
  GtkGrid *grid;
  GtkLabel *key;
  GtkLabel *notes;

  StudyTable *table;
  double omega;
  guint steps;
};

G_DEFINE_FINAL_TYPE(AppErrorTable, app_error_table, ADW_TYPE_BIN)

static guint chosen_signal;

static void
cell_clicked_cb(AppErrorTable *self, GObject *button)
{
  const guint index = GPOINTER_TO_UINT(g_object_get_data(button, INDEX_KEY));

  g_signal_emit(self, chosen_signal, 0, index / STUDY_PLAN_MAX, index % STUDY_PLAN_MAX);
}

static GtkWidget *
new_cell(AppErrorTable *self, guint row, guint column)
{
  g_autofree char *name = g_strdup_printf("cell:%u:%u", row, column);
  GtkWidget *label =
      g_object_new(GTK_TYPE_LABEL, "justify", GTK_JUSTIFY_CENTER, "width-chars", 6, NULL);
  GtkWidget *button = g_object_new(GTK_TYPE_BUTTON, "child", label, "name", name, "has-frame",
                                   FALSE, "hexpand", TRUE, NULL);

  g_object_set_data(G_OBJECT(button), INDEX_KEY, GUINT_TO_POINTER(row * STUDY_PLAN_MAX + column));
  g_signal_connect_swapped(button, "clicked", G_CALLBACK(cell_clicked_cb), self);
  return button;
}

/* The cells, in a border of labels: Ω above, N to the left, and orders below and to the right. */
static void
rebuild(AppErrorTable *self, guint rows, guint columns)
{
  GtkWidget *child;

  app_widget_empty(self->grid);
  for (guint y = 0; y <= rows + 1; y++) {
    for (guint x = 0; x <= columns + 1; x++) {
      if (y > 0 && y <= rows && x > 0 && x <= columns) {
        child = new_cell(self, y - 1, x - 1);
      } else {
        child = gtk_label_new(NULL);
        gtk_widget_add_css_class(child, y == 0 ? "head" : y > rows ? "foot" : "side");
      }
      gtk_grid_attach(self->grid, child, (int) x, (int) y, 1, 1);
    }
  }
}

static GtkWidget *
child_at(const AppErrorTable *self, guint x, guint y)
{
  return gtk_grid_get_child_at(self->grid, (int) x, (int) y);
}

/* Takes @markup. */
static void
take_markup(GtkWidget *label, char *markup)
{
  if (!g_str_equal(gtk_label_get_label(GTK_LABEL(label)), markup))
    gtk_label_set_markup(GTK_LABEL(label), markup);
  g_free(markup);
}

static char *
cell_text(const StudyCell *cell)
{
  g_autofree char *error = study_format_error(cell->error);

  if (cell->state == STUDY_CELL_DONE)
    return g_strconcat(error, study_cell_mark(cell), NULL);
  return g_strdup(cell->state == STUDY_CELL_PENDING ? "…" : "–");
}

static char *
cell_markup(const StudyTable *table, const StudyColumn *column, guint row)
{
  const StudyCell *cell = &column->cells[STUDY_SERIES_MAIN][row];
  g_autofree char *first = cell_text(cell);
  g_autofree char *second = NULL;

  if (cell->state == STUDY_CELL_ABSENT)
    return g_strdup("");
  if (table->printed)
    second = study_format_error(cell->printed);
  else if (table->lengths[STUDY_SERIES_BESIDE] > 0)
    second = cell_text(&column->cells[STUDY_SERIES_BESIDE][row]);
  else
    return g_steal_pointer(&first);
  return g_strdup_printf("%s\n<span alpha='62%%'>%s</span>", first, second);
}

static char *
describe_cell(const StudyColumn *column, const StudyCell *cell)
{
  g_autofree char *omega = study_format_omega(column->omega);
  g_autofree char *error = study_format_error(cell->error);
  g_autofree char *order = study_format_order(cell->order);
  GString *text = g_string_new(NULL);

  g_string_printf(text, "Ω = %s, N = %u, ν = %u", omega, cell->steps, cell->micro);
  if (cell->why != NULL)
    g_string_append_printf(text, "\n%s", cell->why);
  if (cell->state == STUDY_CELL_DONE)
    g_string_append_printf(g_string_append_c(text, '\n'), _("Error %s, in %.0f calls to f"), error,
                           (double) cell->calls);
  if (*order != '\0')
    g_string_append_printf(g_string_append_c(text, '\n'), _("Order %s from the next smaller N"),
                           order);
  return g_string_free(text, FALSE);
}

static void
show_cell(const AppErrorTable *self, guint row, guint c)
{
  const StudyColumn *column = &self->table->columns[c];
  const StudyCell *cell = &column->cells[STUDY_SERIES_MAIN][row];
  const gboolean present = cell->state != STUDY_CELL_ABSENT;
  GtkWidget *button = child_at(self, c + 1, row + 1);
  g_autofree char *description = present ? describe_cell(column, cell) : NULL;

  take_markup(gtk_button_get_child(GTK_BUTTON(button)), cell_markup(self->table, column, row));
  gtk_widget_set_sensitive(button, present);
  gtk_widget_set_tooltip_text(button, description);
  gtk_accessible_update_property(GTK_ACCESSIBLE(button), GTK_ACCESSIBLE_PROPERTY_LABEL,
                                 present ? description : _("Left out"), -1);
  app_widget_set_class(button, "diagonal", self->table->diagonal[row].column == (int) c);
  app_widget_set_class(button, "doubted", present && !study_cell_is_sound(cell));
}

static gboolean
has_diagonal(const StudyTable *table)
{
  for (guint row = 0; row < table->plan.n_steps; row++)
    if (table->diagonal[row].column >= 0)
      return TRUE;
  return FALSE;
}

static void
show_grid(const AppErrorTable *self)
{
  const StudyTable *table = self->table;
  const guint rows = table->plan.n_steps, columns = table->plan.n_omegas;

  take_markup(child_at(self, 0, 0), g_strdup("<i>N</i> \\ Ω"));
  /* Translators: short for the order of convergence; keep it narrow. */
  take_markup(child_at(self, 0, rows + 1), g_markup_escape_text(_("order"), -1));
  take_markup(child_at(self, columns + 1, 0), g_markup_escape_text(_("order"), -1));
  for (guint c = 0; c < columns; c++) {
    take_markup(child_at(self, c + 1, 0), study_format_omega(table->columns[c].omega));
    take_markup(child_at(self, c + 1, rows + 1), study_format_order(table->columns[c].order));
  }
  for (guint row = 0; row < rows; row++) {
    take_markup(child_at(self, 0, row + 1), g_strdup_printf("%u", table->plan.steps[row]));
    take_markup(child_at(self, columns + 1, row + 1),
                study_format_order(table->diagonal[row].order));
    app_widget_set_class(child_at(self, columns + 1, row + 1), "diagonal", TRUE);
    for (guint c = 0; c < columns; c++)
      show_cell(self, row, c);
  }
  for (guint y = 0; y <= rows + 1; y++)
    gtk_widget_set_visible(child_at(self, columns + 1, y), has_diagonal(table));
}

static void
show_words(const AppErrorTable *self)
{
  const StudyTable *table = self->table;
  g_autoptr(GArray) remarks = study_table_remarks(table);
  g_autoptr(GString) heading = g_string_new(NULL);
  g_autoptr(GString) warnings = g_string_new(NULL);
  g_autoptr(GString) notes = g_string_new(NULL);
  g_autofree char *description = study_table_describe(table);

  g_string_append(heading, description);
  if (table->printed)
    g_string_append_printf(g_string_append_c(heading, ' '),
                           _("Under each is the figure printed in the paper’s Table %u."),
                           table->plan.table);
  else if (table->lengths[STUDY_SERIES_BESIDE] > 0)
    g_string_append_printf(heading, " %s", _("Under each is the error of the paper’s SAM."));
  for (guint i = 0; i < remarks->len; i++) {
    const StudyRemark *remark = &g_array_index(remarks, StudyRemark, i);
    GString *text = remark->kind == STUDY_REMARK_WARNING ? warnings : notes;

    g_string_append(text, text->len == 0 ? "" : text == notes ? "\n\n" : "\n");
    g_string_append(text, remark->text);
  }
  gtk_label_set_text(self->heading, heading->str);
  gtk_label_set_text(self->warnings, warnings->str);
  gtk_label_set_text(self->notes, notes->str);
  gtk_widget_set_visible(GTK_WIDGET(self->warnings), warnings->len > 0);
  gtk_widget_set_visible(GTK_WIDGET(self->notes), notes->len > 0);
  gtk_label_set_text(
      self->key,
      has_diagonal(table)
          ? _("Click a cell to open its run. Cells with H < T are left out. The orders below are "
              "fitted to each column; those at the right follow the tinted diagonal, step by step.")
          : _("Click a cell to open its run. Cells with H < T are left out. The orders below are "
              "fitted to each column."));
}

static void
show_current(const AppErrorTable *self)
{
  const StudyPlan *plan = &self->table->plan;

  for (guint row = 0; row < plan->n_steps; row++)
    for (guint c = 0; c < plan->n_omegas; c++)
      app_widget_set_class(child_at(self, c + 1, row + 1), "current",
                           plan->steps[row] == self->steps &&
                               fabs(plan->omegas[c] - self->omega) <= 1e-12 * self->omega);
}

/* A scrolled window's own natural size has no room for its scrollbar, and takes the height of
 * wrapped text at its narrowest. */
static void
app_error_table_measure(GtkWidget *widget, GtkOrientation orientation, int for_size, int *minimum,
                        int *natural, int *minimum_baseline, int *natural_baseline)
{
  GtkScrolledWindow *scroller = APP_ERROR_TABLE(widget)->scroller;
  GtkWidget *contents =
      gtk_viewport_get_child(GTK_VIEWPORT(gtk_scrolled_window_get_child(scroller)));
  int bar, least_width, width;

  gtk_widget_measure(GTK_WIDGET(scroller), orientation, -1, minimum, NULL, NULL, NULL);
  gtk_widget_measure(gtk_scrolled_window_get_vscrollbar(scroller), GTK_ORIENTATION_HORIZONTAL, -1,
                     &bar, NULL, NULL, NULL);
  gtk_widget_measure(contents, GTK_ORIENTATION_HORIZONTAL, -1, &least_width, &width, NULL, NULL);
  if (orientation == GTK_ORIENTATION_HORIZONTAL)
    *natural = width + bar;
  else
    gtk_widget_measure(contents, orientation,
                       for_size < 0 ? width : MAX(for_size - bar, least_width), NULL, natural, NULL,
                       NULL);
  *natural = MAX(*natural, *minimum);
}

static GtkSizeRequestMode
app_error_table_get_request_mode(GtkWidget *widget)
{
  return GTK_SIZE_REQUEST_HEIGHT_FOR_WIDTH;
}

static void
app_error_table_size_allocate(GtkWidget *widget, int width, int height, int baseline)
{
  gtk_widget_allocate(GTK_WIDGET(APP_ERROR_TABLE(widget)->scroller), width, height, baseline, NULL);
}

static void
app_error_table_dispose(GObject *object)
{
  g_clear_pointer(&APP_ERROR_TABLE(object)->table, study_table_unref);
  G_OBJECT_CLASS(app_error_table_parent_class)->dispose(object);
}

static void
app_error_table_class_init(AppErrorTableClass *klass)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(klass);

  G_OBJECT_CLASS(klass)->dispose = app_error_table_dispose;
  widget_class->measure = app_error_table_measure;
  widget_class->get_request_mode = app_error_table_get_request_mode;
  widget_class->size_allocate = app_error_table_size_allocate;
  chosen_signal = g_signal_new("chosen", APP_TYPE_ERROR_TABLE, G_SIGNAL_RUN_LAST, 0, NULL, NULL,
                               NULL, G_TYPE_NONE, 2, G_TYPE_UINT, G_TYPE_UINT);
  gtk_widget_class_set_css_name(widget_class, "errortable");
  gtk_widget_class_set_template_from_resource(widget_class,
                                              "/app/samscope/SamScope/accuracy/app-error-table.ui");
  gtk_widget_class_bind_template_child(widget_class, AppErrorTable, scroller);
  gtk_widget_class_bind_template_child(widget_class, AppErrorTable, heading);
  gtk_widget_class_bind_template_child(widget_class, AppErrorTable, warnings);
  gtk_widget_class_bind_template_child(widget_class, AppErrorTable, grid);
  gtk_widget_class_bind_template_child(widget_class, AppErrorTable, key);
  gtk_widget_class_bind_template_child(widget_class, AppErrorTable, notes);
}

static void
app_error_table_init(AppErrorTable *self)
{
  gtk_widget_set_layout_manager(GTK_WIDGET(self), NULL);
  gtk_widget_init_template(GTK_WIDGET(self));
  app_prose_keep_relations(self->heading);
  app_prose_keep_relations(self->warnings);
  app_prose_keep_relations(self->key);
  app_prose_keep_relations(self->notes);
}

void
app_error_table_set_table(AppErrorTable *self, const StudyTable *table)
{
  g_autoptr(StudyTable) before = self->table;

  self->table = study_table_ref(table);
  if (before == NULL || before->plan.n_steps != table->plan.n_steps ||
      before->plan.n_omegas != table->plan.n_omegas)
    rebuild(self, table->plan.n_steps, table->plan.n_omegas);
  show_grid(self);
  show_words(self);
  show_current(self);
}

void
app_error_table_set_current(AppErrorTable *self, double omega, guint steps)
{
  self->omega = omega;
  self->steps = steps;
  if (self->table != NULL)
    show_current(self);
}
