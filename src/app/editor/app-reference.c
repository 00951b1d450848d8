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
      {"x' = -a*x(t - tau) + y", N_("An equation. A product needs its *.")},
      {"m*x'' + d*x' + x = 0", N_("Any order, with terms on both sides. Also ẍ and d²x/dt².")},
      {"B*sin(Omega*t)", N_("Fast forcing. Ω and Omega are one name, as are x₁ and x1.")},
      {"history x = 1 + t", N_("The solution up to t = 0.")},
      {"start x = 0, x' = 1", N_("The value at t = 0, where it differs from the history’s.")},
      {"a = 2, b = 0.5", N_("Parameters. Each gets a slider.")},
      {"param a = 2 in 0.1 .. 10 log", N_("A slider with its range. “log” is optional.")},
      {"let hill(u) = 1/(1 + u^2)", N_("A function, or without brackets a named quantity.")},
      {"output E = x'^2/2", N_("A quantity that can be plotted and measured.")},
      {"x(t - 1 - y^2)  x'(t - 1)\npast(x, TIME)",
       N_("The past at any time. Use “past” for a time written without t.")},
      {"integral(x(t - s), s, 0, 1)", N_("A distributed delay.")},
      {"when v > 1: v = 0, w = w + d\nwhen x = 0: stop",
       N_("Events: when a condition turns true, or when two sides cross.")},
      {"x[i]' = -x[i] for i in 1 .. n\nsum(x[j], j, 1, n)",
       N_("Arrays and sums. “for” may end any line.")},
      {"fast 2*pi*f",
       N_("The fast angular frequency, in place of the one found. Likewise “slow”.")},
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
  return g_strdup_printf("title: %s\n\n"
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
                         "until 6\n\n"
                         "# %s\n"
                         "# output v = x'\n"
                         "# when x < -0.5: x = 1\n",
                         _("My model"),
                         /* Translators: this and the next four are one-line comments in a model. */
                         _("Type equations, or paste them"), _("The solution up to t = 0"),
                         _("Each parameter gets a slider"), _("The end time"),
                         _("More to try: delete a #"));
}
