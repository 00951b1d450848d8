#include "app/sidebar/app-equations.h"

#include <glib/gi18n.h>
#include <string.h>

#include "app/widgets/app-widget.h"

#define FIRST_BATCH 4
#define NEXT_BATCH 20
/* Side by side, there is room for few. */
#define LINE_BATCH 2
#define LINE_GAP 36
#define MAX_CHARACTERS 240
/* A longer left-hand side would leave no room beside it. */
#define MAX_INDENT 14
#define MIN_WIDTH 14
/* About what a row of the sidebar holds. */
#define ROW 30
#define EQUALS "=\u00a0"

struct _AppEquations {
  GtkBox parent_instance;

  GtkBox *list;
  GtkButton *more_button;

  DdeModel *model;
  guint n_shown;
};

G_DEFINE_FINAL_TYPE(AppEquations, app_equations, GTK_TYPE_BOX)

/* The bytes of @text from @start to @end, with their part of @attributes. A long part is cut here,
 * as Pango warns when it has to put an ellipsis among superscripts. */
static GtkWidget *
new_label(const char *text, PangoAttrList *attributes, gsize start, gsize end)
{
  const char *first = text + start;
  const glong length = g_utf8_strlen(first, (gssize) (end - start));
  const int kept = (int) (g_utf8_offset_to_pointer(first, MIN(length, MAX_CHARACTERS)) - first);
  g_autofree char *part =
      g_strdup_printf("%.*s%s", kept, first, length > MAX_CHARACTERS ? " …" : "");
  g_autoptr(PangoAttrList) shifted = pango_attr_list_copy(attributes);

  pango_attr_list_update(shifted, 0, (int) start, 0);
  pango_attr_list_update(shifted, kept, (int) strlen(first) - kept, 0);
  return g_object_new(GTK_TYPE_LABEL, "label", part, "attributes", shifted, "xalign", 0.0, "yalign",
                      0.0, "valign", GTK_ALIGN_BASELINE, NULL);
}

/* Where further rows are to hang: under the right-hand side, or else after the first term or word.
 * 0 where that is too far in. */
static gsize
find_indent(const char *text)
{
  const char *equals = strstr(text, "\u00a0" EQUALS);
  const char *space = strchr(text, ' ');
  const char *end = space != NULL ? space + 1 : text;

  if (equals != NULL && (space == NULL || equals < space))
    end = equals + strlen("\u00a0" EQUALS);
  return g_utf8_pointer_to_offset(text, end) <= MAX_INDENT ? end - text : 0;
}

/* The differential equations come first, then the definitions that they use, then the events. */
static GtkWidget *
new_equation(const DdeModel *model, guint index, gboolean in_line)
{
  g_autofree char *markup = dde_model_line_markup(model, index);
  g_autofree char *text = NULL;
  g_autoptr(PangoAttrList) attributes = NULL;
  GtkWidget *box = gtk_box_new(GTK_ORIENTATION_HORIZONTAL, 0);
  GtkWidget *right;
  char *sides;
  gsize split;

  if (!pango_parse_markup(markup, -1, 0, &attributes, &text, NULL, NULL))
    g_return_val_if_reached(box);
  /* An equation with terms on both sides reads best with a side on each row. */
  sides = strstr(text, " " EQUALS);
  split = find_indent(text);
  if (!in_line && sides != NULL && sides >= text + split && g_utf8_strlen(text, -1) > ROW)
    *sides = '\n';
  right = new_label(text, attributes, split, strlen(text));
  g_object_set(right, "hexpand", TRUE, "wrap", TRUE, "wrap-mode", PANGO_WRAP_WORD_CHAR,
               "width-chars", MIN_WIDTH, "max-width-chars", in_line ? -1 : MIN_WIDTH, NULL);
  gtk_box_set_baseline_position(GTK_BOX(box), GTK_BASELINE_POSITION_TOP);
  gtk_box_append(GTK_BOX(box), new_label(text, attributes, 0, split));
  gtk_box_append(GTK_BOX(box), right);
  gtk_widget_add_css_class(box, "math");
  return box;
}

static gboolean
is_in_line(AppEquations *self)
{
  return gtk_orientable_get_orientation(GTK_ORIENTABLE(self)) == GTK_ORIENTATION_HORIZONTAL;
}

static void
show_more(AppEquations *self, guint count)
{
  const guint total = self->model->n_lines;
  g_autofree char *text = NULL;
  guint left;

  /* The button takes as much room as one more line. */
  count += total - self->n_shown == count + 1;
  for (guint i = 0; i < count && self->n_shown < total; i++)
    gtk_box_append(self->list, new_equation(self->model, self->n_shown++, is_in_line(self)));

  left = total - self->n_shown;
  text = g_strdup_printf(ngettext("%u more equation…", "%u more equations…", left), left);
  gtk_button_set_label(self->more_button, text);
  gtk_widget_set_visible(GTK_WIDGET(self->more_button), left > 0);
}

static void
more_clicked_cb(AppEquations *self)
{
  show_more(self, NEXT_BATCH);
}

static void
app_equations_finalize(GObject *object)
{
  g_clear_pointer(&APP_EQUATIONS(object)->model, dde_model_unref);
  G_OBJECT_CLASS(app_equations_parent_class)->finalize(object);
}

static void
app_equations_class_init(AppEquationsClass *klass)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(klass);

  G_OBJECT_CLASS(klass)->finalize = app_equations_finalize;
  gtk_widget_class_set_template_from_resource(widget_class,
                                              "/app/samscope/SamScope/app-equations.ui");
  gtk_widget_class_bind_template_child(widget_class, AppEquations, list);
  gtk_widget_class_bind_template_child(widget_class, AppEquations, more_button);
  gtk_widget_class_bind_template_callback(widget_class, more_clicked_cb);
}

static void
app_equations_init(AppEquations *self)
{
  gtk_widget_init_template(GTK_WIDGET(self));
}

void
app_equations_set_model(AppEquations *self, const DdeModel *model)
{
  DdeModel *kept = dde_model_ref(model);

  g_clear_pointer(&self->model, dde_model_unref);
  self->model = kept;
  app_widget_empty(self->list);
  self->n_shown = 0;
  if (is_in_line(self))
    g_object_set(self->list, "orientation", GTK_ORIENTATION_HORIZONTAL, "spacing", LINE_GAP, NULL);
  show_more(self, is_in_line(self) ? LINE_BATCH : FIRST_BATCH);
  gtk_widget_set_sensitive(GTK_WIDGET(self->more_button), !is_in_line(self));
}
