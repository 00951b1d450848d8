/* A sweep in shards, and the way back from them.
 *
 * A shard has the whole's columns; then an attractor's features, the state of a theory, and what an
 * analysis has to say, escaped as in a URI; then `point`, `state`, `shard` and `sweep`.
 * The last of these is empty but in the last row, where it holds the exploration in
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
  StudyFindings findings;
  StudySweep *limit; /* or NULL */
  StudyFindings theory;
  gsize last; /* the point of the row before, in the same shard */
};

/* Where the cells of a row are, counted from its start; 0 for those that it lacks. */
typedef struct {
  guint measure;
  guint features; /* an attractor's */
  guint theory_state;
  guint why;
  guint count;
} Layout;

static Layout
lay_out(const StudySweep *sweep)
{
  Layout layout = {.measure = (sweep->family.count > 0) + sweep->n_axes};
  guint next = layout.measure + 1 + sweep->theory + (sweep->carry != STUDY_CARRY_NONE);

  layout.features = sweep->measure->classes ? next : 0;
  next += sweep->measure->classes ? study_measure_n_features(sweep) : 0;
  layout.theory_state = sweep->theory ? next++ : 0;
  layout.why = sweep->theory || sweep->measure->analysis ? next++ : 0;
  layout.count = next + CELL_POINT;
  return layout;
}

static void
append_header(const StudySweep *sweep, const Layout *layout, GString *csv)
{
  const DdeModel *model = sweep->base->model;

  study_csv_append_header(sweep, csv);
  g_string_append(csv, layout->features ? ",drift" : "");
  for (guint i = 0; layout->features && i < model->n_variables; i++) {
    const char *name = model->variables[i].name;
    g_string_append_printf(csv, ",%s.low,%s.high,%s.slack", name, name, name);
  }
  g_string_append(csv, layout->theory_state ? ",theory.state" : "");
  g_string_append(csv, layout->why ? ",why" : "");
  base_csv_end_header(g_string_append(csv, ",point,state,shard,sweep"));
}

/* The cells between the whole's and `shard`. */
static void
append_extras(const StudySweepResult *result, const Layout *layout, gsize point, GString *csv)
{
  const gsize width = layout->features ? study_measure_n_features(result->sweep) : 0;
  const gboolean done = study_point_has_value(result->states[point]);
  const char *why = layout->why ? (result->limit ? result->limit : result)->whys[point] : NULL;
  char number[G_ASCII_DTOSTR_BUF_SIZE];

  for (gsize i = 0; i < width; i++)
    g_string_append_printf(
        csv, ",%s", done ? base_format_number(number, result->features[point * width + i]) : "nan");
  if (layout->theory_state)
    g_string_append_printf(csv, ",%s", state_names[result->theory_states[point]]);
  if (layout->why)
    g_string_append_uri_escaped(g_string_append_c(csv, ','), why ? why : "", " :;()'", TRUE);
  g_string_append_printf(csv, ",%" G_GSIZE_FORMAT ",%s", point, state_names[result->states[point]]);
}

void
study_sweep_write_shard(const StudySweepResult *result, guint shard, guint n_shards, GString *csv)
{
  const StudySweep *sweep = result->sweep;
  const Layout layout = lay_out(sweep);
  g_autofree guint *points = study_csv_list_points(sweep);
  g_autofree char *text = dde_setup_to_text(sweep->setup);
  g_autofree char *identity = g_base64_encode((const guchar *) text, strlen(text));

  append_header(sweep, &layout, csv);
  for (gsize k = 0; k < sweep->n_points; k++) {
    const gboolean own = study_sweep_unit(sweep, points[k]) % n_shards == shard;

    for (guint row = 0; own && row < study_csv_count_rows(result, points[k]); row++) {
      study_csv_append_row(result, points[k], row, csv);
      append_extras(result, &layout, points[k], csv);
      g_string_append_printf(csv, ",%u/%u,\n", shard + 1, n_shards);
    }
  }
  if (shard < study_sweep_n_units(sweep))
    g_string_insert(csv, (gssize) csv->len - 1, identity);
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
  g_clear_pointer(&merge->limit, study_sweep_unref);
  study_findings_clear(&merge->findings);
  study_findings_clear(&merge->theory);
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
  if (self->sweep == NULL ||
      !study_findings_init(&self->findings, self->sweep, self->sweep->n_points)) {
    study_findings_clear(&self->findings);
    g_clear_pointer(&self->sweep, study_sweep_unref);
    return dde_refuse(error, _("%s is damaged: its last row does not describe a sweep."), name);
  }
  self->identity = g_strdup(identity);
  self->first_name = g_strdup(name);
  if (self->sweep->theory) {
    self->limit = study_sweep_limit(self->sweep);
    study_findings_init(&self->theory, self->limit, self->limit->n_points);
  }
  return TRUE;
}

/* Reads a state and, if that has a value, @count numbers. */
static gboolean
read_cells(const char *name, char **cells, gsize count, guint8 *state, double *numbers)
{
  guint found = STUDY_POINT_DONE;

  while (found < STUDY_N_POINT_STATES && !g_str_equal(name, state_names[found]))
    found++;
  for (gsize i = 0; study_point_has_value(found) && i < count; i++) {
    char *end = NULL;

    numbers[i] = g_ascii_strtod(cells[i], &end);
    if (end == cells[i] || *end != '\0' || !isfinite(numbers[i]))
      return FALSE;
  }
  *state = found < STUDY_N_POINT_STATES ? found : STUDY_POINT_PENDING;
  return found < STUDY_N_POINT_STATES;
}

static gboolean
read_point(StudyMerge *self, const Layout *layout, char **cells, gsize point)
{
  const StudySweep *sweep = self->sweep;
  const gsize width = study_measure_n_features(sweep);
  const char *state = cells[layout->count - CELL_STATE];
  guint8 *own = &self->findings.states[point];
  double *features = self->findings.features + point * width;

  if (!sweep->measure->orbit)
    return read_cells(state, cells + MAX(layout->measure, layout->features), width, own, features);

  const guint row = point == self->last ? (guint) features[0] + 1 : 1;

  self->last = point;
  features[0] = MIN(row, sweep->n_samples);
  return row <= sweep->n_samples &&
         read_cells(state, cells + layout->measure, 1, own, features + row);
}

/* Gives the number of shards that the row speaks of, or 0 for a row that makes no sense. */
static guint
read_row(StudyMerge *self, const char *line)
{
  const Layout layout = lay_out(self->sweep);
  g_auto(GStrv) cells = g_strsplit(line, ",", -1);
  const guint count = g_strv_length(cells);
  const char *slash = count == layout.count ? strchr(cells[count - CELL_SHARD], '/') : NULL;
  guint64 point, n_shards;

  if (slash == NULL || !g_ascii_string_to_unsigned(slash + 1, 10, 1, G_MAXINT, &n_shards, NULL) ||
      !g_ascii_string_to_unsigned(cells[count - CELL_POINT], 10, 0, self->sweep->n_points - 1,
                                  &point, NULL) ||
      !read_point(self, &layout, cells, point) ||
      (self->limit && !read_cells(cells[layout.theory_state], cells + layout.measure + 1, 1,
                                  &self->theory.states[point], &self->theory.features[point])))
    return 0;

  if (layout.why && *cells[layout.why]) {
    g_autofree char *why = g_uri_unescape_string(cells[layout.why], NULL);

    if (why == NULL || !g_utf8_validate(why, -1, NULL))
      return 0;
    (self->limit ? &self->theory : &self->findings)->whys[point] = g_intern_string(why);
  }
  return (guint) n_shards;
}

static gboolean
read_rows(StudyMerge *self, char **lines, guint first, guint last, const char *name, GError **error)
{
  self->last = G_MAXSIZE;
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

  const gsize n_filled = MIN(merge->n_shards, study_sweep_n_units(merge->sweep));
  g_autofree gboolean *lacking = g_new0(gboolean, n_filled);

  for (gsize point = 0; point < merge->sweep->n_points; point++)
    if (merge->findings.states[point] == STUDY_POINT_PENDING)
      lacking[study_sweep_unit(merge->sweep, point) % merge->n_shards] = TRUE;
  for (guint shard = 0; shard < n_filled; shard++) {
    if (lacking[shard] && n_missing++ < MAX_NAMED)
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

  g_autoptr(StudySweepResult) limit =
      merge->limit ? study_sweep_result_new(merge->limit, &merge->theory, TRUE, NULL) : NULL;
  return study_sweep_result_new(merge->sweep, &merge->findings, TRUE, limit);
}
