/* An exploration carried inside an exported figure.
 *
 * A PNG holds the text in an iTXt chunk with the keyword "SamScope". An SVG holds it, in Base64, in
 * a <samscope:exploration> element of its metadata. Either gives back any UTF-8 text exactly.
 */
#pragma once

#include <glib.h>

/* Whether the bytes start as a PNG, an SVG or a PDF does. */
gboolean dde_embed_is_figure(const void *bytes, gsize length);

/* The PNG or SVG @figure with @text inside it, in place of any that it carried. */
GBytes *dde_embed_add(GBytes *figure, const char *text, GError **error);
/* The text that a figure carries. Fails with DDE_ERROR_READ where there is none, or it is damaged.
 */
char *dde_embed_extract(const void *bytes, gsize length, GError **error);
