#include "study/lessons/study-lesson.h"

#include <glib/gi18n.h>
#include <stdlib.h>
#include <string.h>

#include "model/dde-open.h"
#include "model/text/dde-decode.h"
#include "study-lessons-resource.h"
#include "study/lessons/study-lesson-text.h"
#include "study/trajectory/study-pins.h"

#define RESOURCES "/app/samscope/SamScope/builtin-lessons/"
#define MAX_STEPS 500
#define MAX_COUNT 1000000

typedef struct {
  const char *path;
  const char *title;
  const StudyEntry *entry; /* the one being read */
  GError **error;
  DdeSetup *base;   /* what the lines before the first step give; NULL until there is a model */
  StudyStage stage; /* likewise */
  GArray *steps;    /* of StudyLessonStep */
  guint step_line;  /* where the last one began */
} Reader;

static gboolean G_GNUC_PRINTF(3, 4) fail(const Reader *reader, guint line, const char *format, ...)
{
  g_autofree char *name = g_filename_display_name(reader->path);
  g_autofree char *cause = NULL;
  va_list arguments;

  va_start(arguments, format);
  cause = g_strdup_vprintf(format, arguments);
  va_end(arguments);
  g_set_error(reader->error, DDE_ERROR, DDE_ERROR_TEXT, "%s:%u: %s", name, line, cause);
  return FALSE;
}

static void
step_clear(gpointer data)
{
  StudyLessonStep *step = data;

  g_free(step->heading);
  g_free(step->text);
  g_free(step->task);
  g_clear_pointer(&step->setup, dde_setup_unref);
  study_stage_clear(&step->stage);
}

static StudyLessonStep *
last_step(const Reader *reader)
{
  const guint count = reader->steps->len;

  return count > 0 ? &g_array_index(reader->steps, StudyLessonStep, count - 1) : NULL;
}

static DdeSetup *
read_set(const DdeSetup *setup, const char *value, GError **error)
{
  g_auto(GStrv) assignments = g_strsplit(*value ? value : " ", ";", -1);
  DdeSetup *result = dde_setup_ref(setup);

  for (char **assignment = assignments; result && *assignment; assignment++)
    if (!dde_setup_replace(&result,
                           dde_setup_with_assignment(result, g_strstrip(*assignment), error)))
      g_clear_pointer(&result, dde_setup_unref);
  return result;
}

static DdeSetup *
read_pin(const DdeSetup *setup, const char *value, GError **error)
{
  g_autoptr(DdeSetup) pinned = read_set(setup, value, error);

  return pinned ? study_pins_add(setup, pinned) : NULL;
}

static DdeSetup *
read_until(const DdeSetup *setup, const char *value, GError **error)
{
  double until = 0;

  if (!dde_setup_read_number(setup, value, FALSE, &until, error))
    return NULL;
  if (until > 0)
    return dde_setup_with_until(setup, until);
  dde_refuse(error, _("The end time must be above 0."));
  return NULL;
}

static guint
read_count(const char *value, GError **error)
{
  guint64 count = 0;

  if (!g_ascii_string_to_unsigned(value, 10, 1, MAX_COUNT, &count, NULL))
    dde_refuse(error, _("“%s” is not a whole number from 1 to %d."), value, MAX_COUNT);
  return (guint) count;
}

static DdeSetup *
read_steps(const DdeSetup *setup, const char *value, GError **error)
{
  const guint steps = read_count(value, error);

  return steps > 0 ? dde_setup_with_steps(setup, steps, setup->micro) : NULL;
}

static DdeSetup *
read_micro(const DdeSetup *setup, const char *value, GError **error)
{
  const guint micro = read_count(value, error);

  return micro > 0 ? dde_setup_with_steps(setup, setup->steps, micro) : NULL;
}

static DdeSetup *
read_option(const DdeSetup *setup, const char *value, GError **error)
{
  g_auto(GStrv) sides = g_strsplit(value, "=", 2);
  const char *key = g_strv_length(sides) == 2 ? g_strstrip(sides[0]) : "";

  if (*key && key[strspn(key, DDE_OPTION_KEY_CHARS)] == '\0')
    return dde_setup_with_option(setup, key, *g_strstrip(sides[1]) ? sides[1] : NULL);
  dde_refuse(error, _("An option is written as in “option view.kind = phase”."));
  return NULL;
}

static DdeModel *
open_model(const Reader *reader, const char *name, GError **error)
{
  g_autofree char *folder = g_path_get_dirname(reader->path);
  g_autofree char *beside = g_build_filename(folder, name, NULL);
  const gboolean as_is = g_path_is_absolute(name) || g_strv_contains(dde_model_builtins(), name);

  return dde_model_open(as_is ? name : beside, error);
}

/* The model written out under the entry, with its faults placed in the lesson's file. */
static DdeModel *
parse_model(const Reader *reader)
{
  const StudyLessonStep *step = last_step(reader);
  const char *title = step ? step->heading : reader->title;
  g_autofree char *lines = g_strconcat("\n", reader->entry->block->str, NULL);
  g_autofree char *indent = g_strndup(lines, 1 + strspn(lines + 1, " \t"));
  g_autoptr(GString) text = g_string_new(lines);
  g_autoptr(DdeDiagnostic) fault = NULL;

  g_string_replace(text, indent, "\n", 0);
  g_string_erase(text, 0, 1);
  if (title && !strstr(text->str, "title:"))
    g_string_append_printf(text, "title: %s\n", title);

  DdeModel *model = dde_model_parse_full(text->str, -1, reader->path, &fault, NULL);
  if (!model)
    fail(reader, reader->entry->line + fault->line, "%s", fault->message);
  return model;
}

static gboolean
read_scene(Reader *reader, const char *value)
{
  static const struct {
    const char *word;
    DdeSetup *(*read)(const DdeSetup *setup, const char *value, GError **error);
  } settings[] = {{"set", read_set},     {"pin", read_pin},     {"until", read_until},
                  {"steps", read_steps}, {"micro", read_micro}, {"option", read_option}};
  const StudyEntry *entry = reader->entry;
  DdeSetup **scene = last_step(reader) ? &last_step(reader)->setup : &reader->base;
  g_autoptr(GError) cause = NULL;
  DdeSetup *changed = NULL;
  guint i = 0;

  while (i < G_N_ELEMENTS(settings) && !g_str_equal(entry->word, settings[i].word))
    i++;

  if (g_str_equal(entry->word, "model")) {
    g_autoptr(DdeModel) model =
        *entry->value ? open_model(reader, entry->value, &cause) : parse_model(reader);

    changed = model ? dde_setup_new(model) : NULL;
  } else if (i == G_N_ELEMENTS(settings)) {
    return fail(reader, entry->line,
                _("“%s” does not begin a line of a lesson. To continue a text, indent the line."),
                entry->word);
  } else if (!*scene) {
    return fail(reader, entry->line, _("Name a model first, as in “model toggle”."));
  } else {
    changed = settings[i].read(*scene, value, &cause);
  }

  if (!changed)
    return cause ? fail(reader, entry->line, "%s", cause->message) : FALSE;
  g_clear_pointer(scene, dde_setup_unref);
  *scene = changed;
  return TRUE;
}

static gboolean
finish_step(const Reader *reader)
{
  const StudyLessonStep *step = last_step(reader);

  if (step && !step->setup)
    return fail(reader, reader->step_line, _("Name a model first, as in “model toggle”."));
  if (step && !step->text)
    return fail(reader, reader->step_line, _("This scene has no “text:” line."));
  return TRUE;
}

static gboolean
begin_step(Reader *reader, const char *heading)
{
  if (!finish_step(reader))
    return FALSE;
  if (reader->steps->len == MAX_STEPS)
    return fail(reader, reader->entry->line, _("A lesson has at most %d scenes."), MAX_STEPS);

  const StudyLessonStep step = {.heading = g_strdup(heading),
                                .setup = reader->base ? dde_setup_ref(reader->base) : NULL,
                                .stage = study_stage_copy(&reader->stage)};
  g_array_append_val(reader->steps, step);
  reader->step_line = reader->entry->line;
  return TRUE;
}

static gboolean
read_entry(Reader *reader, StudyLesson *lesson)
{
  static const struct {
    const char *word;
    gboolean (*read)(StudyStage *stage, const char *value, GError **error);
  } stagings[] = {
      {"hide", study_stage_hide}, {"show", study_stage_show}, {"hold", study_stage_hold}};
  g_autoptr(GError) cause = NULL;
  const StudyEntry *entry = reader->entry;
  StudyLessonStep *step = last_step(reader);
  g_autofree char *paragraph = study_entry_paragraph(entry);
  char **slot = NULL;

  if (g_str_equal(entry->word, "scene") || g_str_equal(entry->word, "step"))
    return begin_step(reader, paragraph);
  for (gsize i = 0; i < G_N_ELEMENTS(stagings); i++)
    if (g_str_equal(entry->word, stagings[i].word))
      return stagings[i].read(step ? &step->stage : &reader->stage, paragraph, &cause) ||
             fail(reader, entry->line, "%s", cause->message);
  if (g_str_equal(entry->word, "title") || g_str_equal(entry->word, "about"))
    slot = *entry->word == 'a' ? &lesson->about : &lesson->title;
  else if (!g_str_equal(entry->word, "text") && !g_str_equal(entry->word, "try"))
    return read_scene(reader, paragraph);
  else if (!step)
    return fail(reader, entry->line, _("Begin a scene first, with a “scene:” line."));
  else
    slot = g_str_equal(entry->word, "try") ? &step->task : &step->text;

  if (*slot)
    return fail(reader, entry->line, _("“%s:” is given twice."), entry->word);
  *slot = g_steal_pointer(&paragraph);
  reader->title = lesson->title;
  return TRUE;
}

StudyLesson *
study_lesson_parse(const char *bytes, gssize length, const char *path, GError **error)
{
  g_autoptr(StudyLesson) lesson = g_new0(StudyLesson, 1);
  g_autoptr(GArray) steps = g_array_new(FALSE, FALSE, sizeof(StudyLessonStep));
  g_auto(DdeReport) report = {0};
  Reader reader = {.path = path, .error = error, .steps = steps};
  gboolean good = TRUE;

  g_array_set_clear_func(steps, step_clear);
  lesson->source = dde_decode(bytes, length < 0 ? strlen(bytes) : (gsize) length, &report);
  if (!lesson->source) {
    fail(&reader, report.fault->line, "%s", report.fault->message);
    return NULL;
  }

  g_autoptr(GArray) entries = study_lesson_split(lesson->source);
  for (guint i = 0; good && i < entries->len; i++) {
    reader.entry = &g_array_index(entries, StudyEntry, i);
    good = read_entry(&reader, lesson);
  }
  g_clear_pointer(&reader.base, dde_setup_unref);
  study_stage_clear(&reader.stage);
  if (!good || !finish_step(&reader) ||
      (steps->len == 0 && !fail(&reader, 1, _("A lesson needs at least one “scene:” line."))))
    return NULL;

  if (!lesson->title)
    lesson->title = g_filename_display_basename(path);
  lesson->n_steps = steps->len;
  lesson->steps = g_array_steal(steps, NULL);
  return g_steal_pointer(&lesson);
}

static int
compare_names(const void *a, const void *b)
{
  return strcmp(*(const char *const *) a, *(const char *const *) b);
}

GStrv
study_lesson_builtins(void)
{
  GStrv names = g_resource_enumerate_children(study_lessons_get_resource(), RESOURCES,
                                              G_RESOURCE_LOOKUP_FLAGS_NONE, NULL);

  for (char **name = names; *name; name++)
    (*name)[strlen(*name) - strlen(STUDY_LESSON_SUFFIX)] = '\0';
  qsort(names, g_strv_length(names), sizeof *names, compare_names);
  return names;
}

static const char *
translate(const char *text)
{
  return _(text);
}

StudyLesson *
study_lesson_open(const char *name_or_path, GError **error)
{
  g_autofree char *resource = g_strconcat(RESOURCES, name_or_path, STUDY_LESSON_SUFFIX, NULL);
  g_autoptr(GBytes) bytes = g_resource_lookup_data(study_lessons_get_resource(), resource,
                                                   G_RESOURCE_LOOKUP_FLAGS_NONE, NULL);

  if (bytes) {
    g_autofree char *text = study_lesson_translate(g_bytes_get_data(bytes, NULL), translate);

    return study_lesson_parse(text, -1, name_or_path, error);
  }

  bytes = dde_model_read(name_or_path, error);
  return bytes ? study_lesson_parse(g_bytes_get_data(bytes, NULL), (gssize) g_bytes_get_size(bytes),
                                    name_or_path, error)
               : NULL;
}

void
study_lesson_free(StudyLesson *lesson)
{
  for (guint i = 0; i < lesson->n_steps; i++)
    step_clear(&lesson->steps[i]);
  g_free(lesson->steps);
  g_free(lesson->title);
  g_free(lesson->about);
  g_free(lesson->source);
  g_free(lesson);
}
