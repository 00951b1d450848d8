#include "app/widgets/app-prose.h"

/* Not \S: in a script without spaces, that would take in a whole sentence. */
#define OPERAND "[!-~\\p{Greek}₀-₉−·]{1,16}"
#define RELATION OPERAND " [=<>≤≥≈] " OPERAND

static void
text_changed_cb(GtkLabel *label, GParamSpec *spec, gpointer relation)
{
  g_autoptr(PangoAttrList) attributes = pango_attr_list_new();
  g_autoptr(GMatchInfo) match = NULL;

  for (g_regex_match(relation, gtk_label_get_text(label), 0, &match); g_match_info_matches(match);
       g_match_info_next(match, NULL)) {
    PangoAttribute *whole = pango_attr_allow_breaks_new(FALSE);
    int start, end;

    g_match_info_fetch_pos(match, 0, &start, &end);
    whole->start_index = start;
    whole->end_index = end;
    pango_attr_list_insert(attributes, whole);
  }
  gtk_label_set_attributes(label, attributes);
}

static void
free_regex(gpointer regex, GClosure *closure)
{
  g_regex_unref(regex);
}

void
app_prose_keep_relations(GtkLabel *label)
{
  GRegex *relation = g_regex_new(RELATION, 0, 0, NULL);

  g_signal_connect_data(label, "notify::label", G_CALLBACK(text_changed_cb), relation, free_regex,
                        0);
  text_changed_cb(label, NULL, relation);
}
