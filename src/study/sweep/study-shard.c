/* A sweep as CSV, whole or in shards, and the way back from shards.
 *
 * A shard has the whole's columns, then an attractor's features, then `point`, `state`, `shard` and
 * `sweep`. The last of these is empty but in the last row, where it holds the exploration in
 * Base64: that ties the shards together, and shows that the file is complete.
 */
#include <glib/gi18n.h>
#include <math.h>
#include <string.h>

#include "base/base-number.h"
#include "base/base-text.h"
#include "study/sweep/study-sweep-private.h"

#define MAX_NAMED 1000

/* Counted from the end of a row. */
enum {
  CELL_SWEEP = 1,
  CELL_SHARD,
  CELL_STATE,
  CELL_POINT,
};

static const char *const state_names[STUDY_N_POINT_STATES] = {"pending", "done", "failed",
                                                              "undefined", "missed"};

struct StudyMerge {
  StudySweep *sweep;
  char *identity;
  char *first_name;
  guint n_shards;
  guint8 *states;
  double *features;
};

static void
append_header(const StudySweep *sweep, GString *csv)
{
  for (guint i = 0; i < sweep->n_axes; i++)
    g_string_append_printf(csv, "%s,", sweep->base->model->params[sweep->axes[i].param].name);
  g_string_append(csv, sweep->measure->name);
}

static void
append_point(const StudySweepResult *result, gsize point, GString *csv)
{
  const StudySweep *sweep = result->sweep;
  const gboolean done = study_point_has_value(result->states[point]);
  char number[G_ASCII_DTOSTR_BUF_SIZE];
  double values[STUDY_MAX_AXES] = {0};

  study_sweep_values(sweep, point, values);
  for (guint i = 0; i < sweep->n_axes; i++)
    g_string_append_c(g_string_append(csv, base_format_number(number, values[i])), ',');
  if (sweep->measure->classes)
    g_string_append_printf(csv, "%d", done ? (int) result->values[point] : -1);
  else
    g_string_append(csv, done ? base_format_number(number, result->values[point]) : "nan");
}

void
study_sweep_write_csv(const StudySweepResult *result, GString *csv)
{
  append_header(result->sweep, csv);
  base_csv_end_header(csv);
  for (gsize point = 0; point < result->sweep->n_points; point++) {
    if (result->states[point] != STUDY_POINT_PENDING) {
      append_point(result, point, csv);
      g_string_append_c(csv, '\n');
    }
  }
}

void
study_sweep_write_shard(const StudySweepResult *result, guint shard, guint n_shards, GString *csv)
{
  const StudySweep *sweep = result->sweep;
  const DdeModel *model = sweep->base->model;
  const gsize width = study_measure_n_features(sweep), extra = width > 1 ? width : 0;
  g_autofree char *text = dde_setup_to_text(sweep->setup);
  g_autofree char *identity = g_base64_encode((const guchar *) text, strlen(text));
  char number[G_ASCII_DTOSTR_BUF_SIZE];

  append_header(sweep, csv);
  g_string_append(csv, extra ? ",drift" : "");
  for (guint i = 0; extra && i < model->n_variables; i++) {
    const char *name = model->variables[i].name;
    g_string_append_printf(csv, ",%s.low,%s.high,%s.slack", name, name, name);
  }
  base_csv_end_header(g_string_append(csv, ",point,state,shard,sweep"));

  for (gsize point = shard; point < sweep->n_points; point += n_shards) {
    const gboolean done = study_point_has_value(result->states[point]);

    append_point(result, point, csv);
    for (gsize i = 0; i < extra; i++)
      g_string_append_printf(csv, ",%s",
                             done ? base_format_number(number, result->features[point * width + i])
                                  : "nan");
    g_string_append_printf(csv, ",%" G_GSIZE_FORMAT ",%s,%u/%u,%s\n", point,
                           state_names[result->states[point]], shard + 1, n_shards,
                           point + n_shards >= sweep->n_points ? identity : "");
  }
}

StudyMerge *
study_merge_new(void)
{
  return g_new0(StudyMerge, 1);
}

void
study_merge_free(StudyMerge *merge)
{
  g_clear_pointer(&merge->sweep, study_sweep_unref);
  g_free(merge->identity);
  g_free(merge->first_name);
  g_free(merge->states);
  g_free(merge->features);
  g_free(merge);
}

static gboolean
adopt_sweep(StudyMerge *self, const char *identity, const char *name, GError **error)
{
  if (self->sweep) {
    if (g_str_equal(identity, self->identity))
      return TRUE;
    dde_refuse(error,
               _("%s and %s hold shards of different sweeps: the model, a value or a setting "
                 "differs."),
               self->first_name, name);
    return FALSE;
  }

  gsize length = 0;
  g_autofree guchar *text = g_base64_decode(identity, &length);
  g_autoptr(DdeModel) model = dde_model_parse((const char *) text, (gssize) length, name, NULL);
  g_autoptr(DdeSetup) setup = model ? dde_setup_new(model) : NULL;

  self->sweep = setup ? study_sweep_new(setup, NULL) : NULL;
  if (self->sweep)
    self->features =
        g_try_new0(double, self->sweep->n_points *study_measure_n_features(self->sweep));
  if (self->sweep == NULL || self->features == NULL) {
    g_clear_pointer(&self->sweep, study_sweep_unref);
    return dde_refuse(error, _("%s is damaged: its last row does not describe a sweep."), name);
  }
  self->identity = g_strdup(identity);
  self->first_name = g_strdup(name);
  self->states = g_new0(guint8, self->sweep->n_points);
  return TRUE;
}

/* Gives the number of shards that the row speaks of, or 0 for a row that makes no sense. */
static guint
read_row(StudyMerge *self, const char *line)
{
  const StudySweep *sweep = self->sweep;
  const gsize width = study_measure_n_features(sweep), first = sweep->n_axes + (width > 1);
  g_auto(GStrv) cells = g_strsplit(line, ",", -1);
  const guint count = g_strv_length(cells);
  guint64 point, n_shards;
  guint state = STUDY_POINT_DONE;

  if (count != first + width + CELL_POINT)
    return 0;
  while (state < STUDY_N_POINT_STATES &&
         !g_str_equal(cells[count - CELL_STATE], state_names[state]))
    state++;

  const char *slash = strchr(cells[count - CELL_SHARD], '/');
  if (state == STUDY_N_POINT_STATES || slash == NULL ||
      !g_ascii_string_to_unsigned(slash + 1, 10, 1, G_MAXINT, &n_shards, NULL) ||
      !g_ascii_string_to_unsigned(cells[count - CELL_POINT], 10, 0, sweep->n_points - 1, &point,
                                  NULL))
    return 0;

  for (gsize i = 0; study_point_has_value(state) && i < width; i++) {
    char *end = NULL;
    const double value = g_ascii_strtod(cells[first + i], &end);

    if (end == cells[first + i] || *end != '\0' || !isfinite(value))
      return 0;
    self->features[point * width + i] = value;
  }
  self->states[point] = state;
  return (guint) n_shards;
}

static gboolean
read_rows(StudyMerge *self, char **lines, guint first, guint last, const char *name, GError **error)
{
  for (guint i = first; i <= last; i++) {
    const guint n_shards = read_row(self, lines[i]);

    if (n_shards == 0)
      return dde_refuse(error, _("%s:%u: this is not a row of a shard."), name, i + 1);
    if (self->n_shards != 0 && n_shards != self->n_shards)
      return dde_refuse(error,
                        _("%s is one of %u shards, and %s one of %u. They must be cut alike."),
                        self->first_name, self->n_shards, name, n_shards);
    self->n_shards = n_shards;
  }
  return TRUE;
}

/* A parameter may have taken any of the last names. */
static gboolean
is_header(const char *line)
{
  return strstr(line, ",shard") &&
         g_regex_match_simple(",point(\\.1)?,state(\\.1)?,shard(\\.1)?,sweep(\\.1)?$", line,
                              G_REGEX_RAW, 0);
}

gboolean
study_merge_add(StudyMerge *merge, const char *text, const char *name, GError **error)
{
  g_autofree char *copy = g_strdup(text);
  g_autoptr(GPtrArray) split = g_ptr_array_new();
  guint first = 0;

  /* What follows the last line end was cut off in the writing. */
  for (char *line = copy, *end; (end = strchr(line, '\n')); line = end + 1) {
    *end = '\0';
    g_ptr_array_add(split, g_strchomp(line));
  }

  char **lines = (char **) split->pdata;
  if (split->len > 0 && !is_header(lines[0]))
    return dde_refuse(error, _("%s is not a shard. Write those with “sweep --shard K/N”."), name);
  /* A shard without its last row is passed over, and so counts as missing. */
  for (guint i = 0; i < split->len; i++) {
    const char *comma = strrchr(lines[i], ',');

    if (is_header(lines[i])) {
      first = i + 1;
    } else if (comma && comma[1] != '\0') {
      if (!adopt_sweep(merge, comma + 1, name, error) ||
          !read_rows(merge, lines, first, i, name, error))
        return FALSE;
      first = i + 1;
    }
  }
  return TRUE;
}

StudySweepResult *
study_merge_finish(StudyMerge *merge, GError **error)
{
  g_autoptr(GString) missing = g_string_new(NULL);
  guint n_missing = 0;

  if (merge->sweep == NULL) {
    dde_refuse(error, _("There is no complete shard to merge."));
    return NULL;
  }
  for (guint shard = 0; shard < MIN(merge->n_shards, merge->sweep->n_points); shard++) {
    gboolean whole = TRUE;

    for (gsize point = shard; point < merge->sweep->n_points; point += merge->n_shards)
      whole &= merge->states[point] != STUDY_POINT_PENDING;
    if (!whole && n_missing++ < MAX_NAMED)
      g_string_append_printf(missing, "%s%u/%u", n_missing > 1 ? ", " : "", shard + 1,
                             merge->n_shards);
  }
  if (n_missing > 0) {
    g_string_append(missing, n_missing > MAX_NAMED ? ", …" : "");
    dde_refuse(error,
               ngettext("%u shard is missing or incomplete: %s.",
                        "%u shards are missing or incomplete: %s.", n_missing),
               n_missing, missing->str);
    return NULL;
  }
  return study_sweep_result_new(merge->sweep, g_steal_pointer(&merge->states),
                                g_steal_pointer(&merge->features), TRUE, &(StudyCheck){0});
}
