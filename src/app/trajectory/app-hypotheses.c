#include "app/trajectory/app-hypotheses.h"

#include <glib/gi18n.h>

#include "app/widgets/app-prose.h"
#include "app/widgets/app-widget.h"

struct _AppHypotheses {
  AdwBin parent_instance;

  GtkLabel *verdicts;
  GtkLabel *order;
  GtkLabel *h1_title;
  GtkLabel *h1_text;
  GtkLabel *h2_title;
  GtkLabel *h2_text;
  GtkLabel *order_title;
  GtkLabel *order_text;
};

G_DEFINE_FINAL_TYPE(AppHypotheses, app_hypotheses, ADW_TYPE_BIN)

static char *
describe(const char *name, gboolean holds, gboolean enough)
{
  /* Translators: in these three, %s is (H1) or (H2). */
  return g_strdup_printf(holds    ? _("%s holds")
                         : enough ? _("%s is not needed")
                                  : _("%s fails"),
                         name);
}

static void
app_hypotheses_class_init(AppHypothesesClass *klass)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(klass);

  gtk_widget_class_set_template_from_resource(
      widget_class, "/app/samscope/SamScope/trajectory/app-hypotheses.ui");
  gtk_widget_class_bind_template_child(widget_class, AppHypotheses, verdicts);
  gtk_widget_class_bind_template_child(widget_class, AppHypotheses, order);
  gtk_widget_class_bind_template_child(widget_class, AppHypotheses, h1_title);
  gtk_widget_class_bind_template_child(widget_class, AppHypotheses, h1_text);
  gtk_widget_class_bind_template_child(widget_class, AppHypotheses, h2_title);
  gtk_widget_class_bind_template_child(widget_class, AppHypotheses, h2_text);
  gtk_widget_class_bind_template_child(widget_class, AppHypotheses, order_title);
  gtk_widget_class_bind_template_child(widget_class, AppHypotheses, order_text);
}

static void
app_hypotheses_init(AppHypotheses *self)
{
  gtk_widget_init_template(GTK_WIDGET(self));
  app_prose_keep_relations(self->h1_text);
  app_prose_keep_relations(self->h2_text);
  app_prose_keep_relations(self->order_text);
}

void
app_hypotheses_show(AppHypotheses *self, const SolveHypotheses *hypotheses, gboolean doubted)
{
  gtk_widget_set_sensitive(GTK_WIDGET(self), hypotheses != NULL);
  if (hypotheses == NULL) {
    app_label_update(self->verdicts, _("Hypotheses"));
    app_label_update(self->order, "–");
    return;
  }

  g_autofree char *h1 = describe("(H1)", hypotheses->h1, hypotheses->enough);
  g_autofree char *h2 = describe("(H2)", hypotheses->h2, hypotheses->enough);
  /* Translators: %s is "(H1) holds" or "(H2) holds". Keep it short. */
  g_autofree char *verdicts =
      hypotheses->enough && hypotheses->h1 != hypotheses->h2
          ? g_strdup_printf(doubted ? "%s" : _("All is well: %s"), hypotheses->h1 ? h1 : h2)
          : g_strdup_printf("%s · %s", h1, h2);
  /* Translators: %s is a formula such as H² + 1/Ω. */
  g_autofree char *title = g_strdup_printf(_("Expect an error of order %s"), hypotheses->order);
  g_autofree char *order = g_strdup_printf(
      g_str_has_prefix(hypotheses->order, "O(") ? "%s" : "O(%s)", hypotheses->order);

  app_label_update(self->verdicts, verdicts);
  app_label_update(self->order, order);
  app_label_update(self->h1_title, h1);
  app_label_update(self->h1_text, hypotheses->h1_text);
  app_label_update(self->h2_title, h2);
  app_label_update(self->h2_text, hypotheses->h2_text);
  app_label_update(self->order_title, title);
  app_label_update(self->order_text, hypotheses->order_text);
}
