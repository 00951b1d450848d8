/* A text that is edited in passes, and remembers which of its bytes are new. */
#pragma once

#include "model/text/dde-report.h"

typedef struct DdeRewrite DdeRewrite;

DdeRewrite *dde_rewrite_new(const char *text);
void dde_rewrite_free(DdeRewrite *rewrite);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(DdeRewrite, dde_rewrite_free)

/* As the last finished pass left it. Lent until the next one is finished. */
const char *dde_rewrite_text(const DdeRewrite *rewrite);
/* Puts @text in place of @span of that text. The edits of a pass come in order, without overlap. */
void dde_rewrite_replace(DdeRewrite *rewrite, DdeSpan span, const char *text);
void dde_rewrite_insert(DdeRewrite *rewrite, guint place, const char *text);
/* Ends a pass. Gives whether it changed anything. */
gboolean dde_rewrite_finish(DdeRewrite *rewrite);

/* What is new in the text, as DdeSpan, in order. A deletion marks the character after it. */
GArray *dde_rewrite_list_changes(const DdeRewrite *rewrite);
