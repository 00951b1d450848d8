#include "plot/plot-text.h"

#include <math.h>
#include <pango/pangocairo.h>

#define SANS "Inter,Cantarell,Noto Sans,sans-serif"
#define SERIF "STIX,STIXGeneral,STIX Two Text,serif"
/* STIX has small letters beside Inter's. */
#define MATHEMATICS "<span font_family='" SERIF "' size='116%' font_features='tnum 0'>"
#define MOST_KEPT 600

struct PlotFonts {
  GMutex lock; /* Pango's objects serve one thread at a time */
  PangoContext *context;
  GHashTable *kept; /* of Setting */
};

typedef struct {
  PangoLayout *layout;
  PlotTextSize size;
  cairo_surface_t *image;
  PlotPoint corner;
  double image_scale; /* negative when turned */
} Setting;

static void
setting_free(gpointer data)
{
  Setting *setting = data;

  g_object_unref(setting->layout);
  g_clear_pointer(&setting->image, cairo_surface_destroy);
  g_free(setting);
}

PlotFonts *
plot_fonts_new(void)
{
  PlotFonts *fonts = g_atomic_rc_box_new0(PlotFonts);

  g_mutex_init(&fonts->lock);
  fonts->kept = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, setting_free);
  return fonts;
}

static void
fonts_clear(gpointer data)
{
  PlotFonts *fonts = data;

  g_hash_table_unref(fonts->kept);
  g_clear_object(&fonts->context);
  g_mutex_clear(&fonts->lock);
}

BASE_DEFINE_SHARED(PlotFonts, plot_fonts, fonts_clear)

/* Without hinting, a text has the same extent on every surface and at every scale. */
static PangoContext *
context_new(void)
{
  g_autoptr(PangoFontMap) map = pango_cairo_font_map_new();
  PangoContext *context = pango_font_map_create_context(map);
  cairo_font_options_t *options = cairo_font_options_create();

  cairo_font_options_set_hint_style(options, CAIRO_HINT_STYLE_NONE);
  cairo_font_options_set_hint_metrics(options, CAIRO_HINT_METRICS_OFF);
  cairo_font_options_set_antialias(options, CAIRO_ANTIALIAS_GRAY);
  pango_cairo_context_set_font_options(context, options);
  cairo_font_options_destroy(options);
  pango_context_set_round_glyph_positions(context, FALSE);
  return context;
}

/* Turns <m> and <v> into Pango's tags, of which only the outermost changes the font. Scripts get a
 * size and a place of our own, as those that the fonts ask for are too small to read. */
static char *
expand_tags(const char *markup, double size)
{
  GString *out = g_string_new(NULL);
  int depth = 0;

  for (const char *p = markup; *p; p++) {
    if (g_str_has_prefix(p, "<m>") || g_str_has_prefix(p, "<v>")) {
      g_string_append(out, depth++ == 0 ? MATHEMATICS : "");
      g_string_append(out, p[1] == 'v' ? "<i>" : "");
      p += 2;
    } else if (g_str_has_prefix(p, "</m>") || g_str_has_prefix(p, "</v>")) {
      g_string_append(out, p[2] == 'v' ? "</i>" : "");
      g_string_append(out, --depth == 0 ? "</span>" : "");
      p += 3;
    } else if (g_str_has_prefix(p, "<sub>") || g_str_has_prefix(p, "<sup>")) {
      g_string_append_printf(out, "<span size='76%%' rise='%d'>",
                             (int) ((p[3] == 'b' ? -0.2 : 0.4) * size * PANGO_SCALE));
      p += 4;
    } else if (g_str_has_prefix(p, "</sub>") || g_str_has_prefix(p, "</sup>")) {
      g_string_append(out, "</span>");
      p += 5;
    } else {
      g_string_append_c(out, *p);
    }
  }
  return g_string_free(out, FALSE);
}

static PangoLayout *
layout_new(PangoContext *context, const PlotText *text)
{
  PangoLayout *layout = pango_layout_new(context);
  g_autoptr(PangoFontDescription) font = pango_font_description_new();
  g_autoptr(PangoAttrList) attributes = NULL;
  g_autofree char *valid = g_utf8_make_valid(text->markup, -1);
  g_autofree char *markup = expand_tags(valid, text->size);
  g_autofree char *plain = NULL;

  pango_font_description_set_family_static(font, SANS);
  pango_font_description_set_absolute_size(font, text->size * PANGO_SCALE);
  pango_layout_set_font_description(layout, font);
  if (!pango_parse_markup(markup, -1, 0, &attributes, &plain, NULL, NULL)) {
    attributes = pango_attr_list_new();
    plain = g_strdup(valid);
  }
  /* Inter's tabular set also widens hyphens and brackets, which suits numbers alone. */
  if (g_ascii_isdigit(plain[0]) || g_str_has_prefix(plain, "−"))
    pango_attr_list_insert_before(attributes, pango_attr_font_features_new("tnum"));
  pango_layout_set_text(layout, plain, -1);
  pango_layout_set_attributes(layout, attributes);
  if (text->width > 0) {
    pango_layout_set_width(layout, (int) (text->width * PANGO_SCALE));
    pango_layout_set_height(layout, -MAX(text->lines, 1));
    pango_layout_set_wrap(layout, PANGO_WRAP_WORD_CHAR);
    /* Two lines are for an axis's title, whose end holds its scale. */
    pango_layout_set_ellipsize(layout,
                               text->lines == 2 ? PANGO_ELLIPSIZE_START : PANGO_ELLIPSIZE_END);
  }
  return layout;
}

/* Call with the lock held; the result is good until it is released. */
static Setting *
find_setting(PlotFonts *fonts, const PlotText *text)
{
  g_autofree char *key = g_strdup_printf("%d %d %d %s", (int) (text->size * PANGO_SCALE),
                                         (int) text->width, text->lines, text->markup);
  Setting *setting = g_hash_table_lookup(fonts->kept, key);
  PangoRectangle extent;

  if (setting)
    return setting;
  if (!fonts->context)
    fonts->context = context_new();
  if (g_hash_table_size(fonts->kept) >= MOST_KEPT)
    g_hash_table_remove_all(fonts->kept);

  setting = g_new0(Setting, 1);
  setting->layout = layout_new(fonts->context, text);
  pango_layout_get_extents(setting->layout, NULL, &extent);
  setting->size.width = (double) extent.width / PANGO_SCALE;
  setting->size.height =
      pango_layout_get_line_count(setting->layout) * PLOT_TEXT_LEADING * text->size;
  g_hash_table_insert(fonts->kept, g_steal_pointer(&key), setting);
  return setting;
}

static void
each_line(const Setting *setting, double size, cairo_t *cr,
          void (*draw)(cairo_t *, PangoLayoutLine *))
{
  double y = 0;

  for (GSList *line = pango_layout_get_lines_readonly(setting->layout); line; line = line->next) {
    cairo_move_to(cr, 0, y);
    draw(cr, line->data);
    y += PLOT_TEXT_LEADING * size;
  }
}

PlotTextSize
plot_text_measure(PlotFonts *fonts, const PlotText *text)
{
  g_mutex_lock(&fonts->lock);
  const PlotTextSize size = find_setting(fonts, text)->size;
  g_mutex_unlock(&fonts->lock);
  return size;
}

void
plot_text_show(PlotFonts *fonts, const PlotText *text, cairo_t *cr)
{
  g_mutex_lock(&fonts->lock);
  each_line(find_setting(fonts, text), text->size, cr, pango_cairo_show_layout_line);
  g_mutex_unlock(&fonts->lock);
  cairo_new_path(cr);
}

void
plot_text_trace(PlotFonts *fonts, const PlotText *text, cairo_t *cr)
{
  g_mutex_lock(&fonts->lock);
  each_line(find_setting(fonts, text), text->size, cr, pango_cairo_layout_line_path);
  g_mutex_unlock(&fonts->lock);
}

/* Filled outlines keep the spacing even: Cairo would move each glyph to a whole pixel. */
static void
render(Setting *setting, double size, double scale, gboolean turned)
{
  const double before = ceil(0.4 * size * scale), above = ceil(1.4 * size * scale);
  const int length = (int) fmin(ceil(setting->size.width * scale + 2 * before), G_MAXINT16);
  const int height = (int) fmin(ceil((setting->size.height + 0.7 * size) * scale), G_MAXINT16);

  g_clear_pointer(&setting->image, cairo_surface_destroy);
  setting->image = cairo_image_surface_create(CAIRO_FORMAT_A8, turned ? height : length,
                                              turned ? length : height);
  setting->corner = turned ? (PlotPoint){-above, before - length} : (PlotPoint){-before, -above};

  cairo_t *cr = cairo_create(setting->image);
  cairo_translate(cr, -setting->corner.x, -setting->corner.y);
  cairo_scale(cr, scale, scale);
  cairo_rotate(cr, turned ? -G_PI_2 : 0);
  each_line(setting, size, cr, pango_cairo_layout_line_path);
  cairo_fill(cr);
  cairo_destroy(cr);
}

cairo_surface_t *
plot_text_image(PlotFonts *fonts, const PlotText *text, double scale, gboolean turned,
                PlotPoint *corner)
{
  const double wanted = turned ? -scale : scale;

  g_mutex_lock(&fonts->lock);
  Setting *setting = find_setting(fonts, text);
  if (setting->image_scale != wanted) {
    render(setting, text->size, scale, turned);
    setting->image_scale = wanted;
  }
  *corner = setting->corner;
  cairo_surface_t *image = cairo_surface_reference(setting->image);
  g_mutex_unlock(&fonts->lock);
  return image;
}
