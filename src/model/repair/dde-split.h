/* Takes apart the names that are several run together, such as βx, wt or Bsin. */
#pragma once

#include "model/repair/dde-survey.h"

/* Appends the words that the unknown name at @index stands for to @words, with their roles. Gives
 * FALSE, and appends nothing, if it is likelier to be one name. */
gboolean dde_split_word(const DdeSurvey *survey, guint index, GArray *words);

/* The name within @word that its prime or its dot belongs to, if it is a product: the x of mẍ.
 * @factors is how many parts the rest has. The survey owns the names. */
DdeToken dde_split_subject(const DdeSurvey *survey, const DdeWord *word, guint *factors);

/* Whether @name is asin or acos, which in print are as often an amplitude and its wave. */
gboolean dde_split_is_arc(const char *name);

/* Whether @word is one letter, Greek ones spelt out included, with at most a subscript. */
gboolean dde_split_is_letter(const DdeSurvey *survey, const DdeWord *word);
