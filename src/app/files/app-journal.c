#include "app/files/app-journal.h"

#include <fcntl.h>
#include <glib/gstdio.h>
#include <sys/file.h>
#include <unistd.h>

#include "base/base-file.h"

#define DELAY_MS 400
#define LAST "last.ini"
#define UNSAVED "unsaved-"
#define RECORD ".ini"

/* The record of one process's unsaved work. That process holds a lock on a file beside it, which
 * the system lifts however the process ends. */
typedef struct {
  char *path;
  int lock;
} Slot;

struct AppJournal {
  AppDocument *document;
  AppSession *session;
  char *folder;
  GThreadPool *writer; /* of one thread, so that the order holds */
  Slot *own;
  Slot *orphan;
  guint source;
};

/* Either writes @source to @path, or deletes @slot. Owns its fields. */
typedef struct {
  char *path;
  AppSource *source;
  Slot *slot;
} Job;

static char *
lock_path(const char *path)
{
  return g_strconcat(path, ".lock", NULL);
}

static Slot *
slot_take(const char *path)
{
  g_autofree char *lock_name = lock_path(path);
  const int lock = g_open(lock_name, O_RDWR | O_CREAT | O_CLOEXEC, 0600);

  if (lock < 0)
    return NULL;
  if (flock(lock, LOCK_EX | LOCK_NB) != 0) {
    close(lock);
    return NULL;
  }
  return g_memdup2(&(Slot){g_strdup(path), lock}, sizeof(Slot));
}

static void
slot_release(Slot *slot)
{
  g_autofree char *lock_name = lock_path(slot->path);

  g_unlink(lock_name);
  close(slot->lock);
  g_free(slot->path);
  g_free(slot);
}

static void
run_job(gpointer data, gpointer unused)
{
  g_autofree Job *job = data;
  g_autofree char *path = job->path;
  g_autoptr(AppSource) source = job->source;
  g_autofree char *record = source != NULL ? app_source_to_record(source) : NULL;

  if (record != NULL) {
    g_autoptr(BaseFile) file = base_file_open(path, BASE_FILE_PRIVATE, NULL);

    if (file != NULL && base_file_append(file, record, -1))
      base_file_finish(file, NULL);
  } else {
    g_unlink(job->slot->path);
    slot_release(job->slot);
  }
}

static void
push(const AppJournal *journal, Job job)
{
  g_thread_pool_push(journal->writer, g_memdup2(&job, sizeof job), NULL);
}

static void
drop(const AppJournal *journal, Slot **slot)
{
  if (*slot != NULL)
    push(journal, (Job){.slot = g_steal_pointer(slot)});
}

static void
write_now(AppJournal *journal)
{
  g_autoptr(AppSource) source = app_document_to_source(journal->document);

  g_clear_handle_id(&journal->source, g_source_remove);
  if (!source->unsaved) {
    push(journal,
         (Job){g_build_filename(journal->folder, LAST, NULL), g_steal_pointer(&source), NULL});
    drop(journal, &journal->own);
    return;
  }
  if (journal->own == NULL) {
    g_autofree char *id = g_uuid_string_random();
    g_autofree char *path = g_strconcat(journal->folder, "/" UNSAVED, id, RECORD, NULL);

    journal->own = slot_take(path);
  }
  if (journal->own != NULL)
    push(journal, (Job){g_strdup(journal->own->path), g_steal_pointer(&source), NULL});
}

static void
delay_cb(gpointer data)
{
  AppJournal *journal = data;

  journal->source = 0;
  write_now(journal);
}

static void
changed_cb(AppJournal *journal)
{
  if (journal->source == 0)
    journal->source = g_timeout_add_once(DELAY_MS, delay_cb, journal);
}

AppJournal *
app_journal_new(AppDocument *document, AppSession *session)
{
  AppJournal *journal = g_new0(AppJournal, 1);

  journal->document = g_object_ref(document);
  journal->session = g_object_ref(session);
  journal->folder = g_build_filename(g_get_user_state_dir(), "samscope", NULL);
  journal->writer = g_thread_pool_new(run_job, NULL, 1, FALSE, NULL);
  g_mkdir_with_parents(journal->folder, 0700);
  g_signal_connect_swapped(document, "changed", G_CALLBACK(changed_cb), journal);
  g_signal_connect_swapped(session, "changed", G_CALLBACK(changed_cb), journal);
  g_signal_connect_swapped(document, "replaced", G_CALLBACK(write_now), journal);
  return journal;
}

void
app_journal_close(AppJournal *journal)
{
  g_signal_handlers_disconnect_by_data(journal->document, journal);
  g_signal_handlers_disconnect_by_data(journal->session, journal);
  write_now(journal);
  drop(journal, &journal->own);
  g_thread_pool_free(journal->writer, FALSE, TRUE);
  g_clear_pointer(&journal->orphan, slot_release);
  g_object_unref(journal->document);
  g_object_unref(journal->session);
  g_free(journal->folder);
  g_free(journal);
}

AppSource *
app_journal_load_last(const AppJournal *journal)
{
  g_autofree char *path = g_build_filename(journal->folder, LAST, NULL);

  return app_source_load_record(path);
}

static gint64
time_of(const char *path)
{
  GStatBuf status;

  return g_stat(path, &status) == 0 ? status.st_mtime : 0;
}

static int
compare_newest_first(gconstpointer a, gconstpointer b)
{
  const gint64 difference = time_of(*(char *const *) b) - time_of(*(char *const *) a);

  return (difference > 0) - (difference < 0);
}

AppSource *
app_journal_claim_orphan(AppJournal *journal)
{
  g_autoptr(GDir) folder = g_dir_open(journal->folder, 0, NULL);
  g_autoptr(GPtrArray) paths = g_ptr_array_new_with_free_func(g_free);
  AppSource *source = NULL;

  for (const char *name; folder != NULL && (name = g_dir_read_name(folder)) != NULL;)
    if (g_str_has_prefix(name, UNSAVED) && g_str_has_suffix(name, RECORD))
      g_ptr_array_add(paths, g_build_filename(journal->folder, name, NULL));
  g_ptr_array_sort(paths, compare_newest_first);

  for (guint i = 0; source == NULL && i < paths->len; i++) {
    g_clear_pointer(&journal->orphan, slot_release);
    journal->orphan = slot_take(paths->pdata[i]);
    source = journal->orphan != NULL ? app_source_load_record(journal->orphan->path) : NULL;
  }
  return source;
}

void
app_journal_drop_orphan(AppJournal *journal)
{
  drop(journal, &journal->orphan);
}
