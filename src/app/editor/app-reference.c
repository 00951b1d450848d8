#include "app/editor/app-reference.h"

#include <glib/gi18n.h>

static GtkWidget *
new_label(const char *text, const char *style)
{
  GtkWidget *label = g_object_new(GTK_TYPE_LABEL, "label", text, "xalign", 0.0, "wrap", TRUE,
                                  "wrap-mode", PANGO_WRAP_WORD_CHAR, NULL);

  gtk_widget_add_css_class(label, style);
  return label;
}

GtkWidget *
app_reference_new(void)
{
  static const struct {
    const char *code;
    const char *meaning;
  } entries[] = {
      {"x' = -a*x(t - tau) + y",
       N_("An equation. A product needs its *, and a delay is constant.")},
      {"B*sin(Omega*t)", N_("Fast forcing. Ω and Omega are one name, as are x₁ and x1.")},
      {"history x = 1 + t", N_("The solution up to t = 0.")},
      {"start x = 0", N_("The value at t = 0, where it differs from the history’s.")},
      {"param a = 2 in 0.1 .. 10 log", N_("A slider. The range and “log” are optional.")},
      {"let hill(u) = 1/(1 + u^2)", N_("A function, or without brackets a named quantity.")},
      {"fast 2*pi*f", N_("The fast angular frequency, if it is not Omega. Likewise “slow”.")},
      {"until 10", N_("The end time.")},
      {"steps 8\nmicro 16", N_("SAM’s N and ν.")},
      {"title: …\nabout: …", N_("Plain text. Elsewhere, # starts a comment.")},
      {"+ - * / ^  < <= == !=  if(c, a, b)", N_("Operators. A comparison gives 1 or 0.")},
      {"sin cos tan asin acos atan atan2 sinh cosh tanh exp log log10 sqrt erf abs floor ceil min "
       "max mod heav sign pi",
       N_("Functions. The logarithm “log” is the natural one.")},
  };
  GtkWidget *box = gtk_box_new(GTK_ORIENTATION_VERTICAL, 0);

  gtk_widget_add_css_class(box, "reference");
  for (gsize i = 0; i < G_N_ELEMENTS(entries); i++) {
    gtk_box_append(GTK_BOX(box), new_label(entries[i].code, "monospace"));
    gtk_box_append(GTK_BOX(box), new_label(_(entries[i].meaning), "aside"));
  }
  return box;
}

char *
app_reference_template(void)
{
  return g_strdup_printf(
      "title: %s\n\n"
      "# %s\n"
      "x' = -a*x(t - tau) + B*sin(Omega*t)\n\n"
      "# %s\n"
      "history x = 1\n\n"
      "# %s\n"
      "param Omega = 60 in 10 .. 1e4 log\n"
      "param B = 5 in 0 .. 20\n"
      "param tau = 1 in 0.2 .. 2\n"
      "param a = 1 in 0 .. 3\n\n"
      "# %s\n"
      "until 6\n",
      _("My model"),
      /* Translators: this and the next three are one-line comments in a model. */
      _("One equation for each variable"), _("The solution up to t = 0"),
      _("Each parameter gets a slider"), _("The end time"));
}
