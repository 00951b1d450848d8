/* Keeps a document in the user's state folder: as the last exploration while it has nothing to
 * lose, and as unsaved work while it has. Only a crash leaves unsaved work behind. Writing is off
 * the main thread, and a failure to write is passed over. */
#pragma once

#include "app/files/app-document.h"

typedef struct AppJournal AppJournal;

AppJournal *app_journal_new(AppDocument *document, AppSession *session);
/* Finishes the writing, and drops the unsaved work. */
void app_journal_close(AppJournal *journal);

/* The last exploration, or NULL. */
AppSource *app_journal_load_last(const AppJournal *journal);
/* The newest unsaved work of a process that is gone, or NULL. No other process is offered it. */
AppSource *app_journal_claim_orphan(AppJournal *journal);
/* Deletes what was claimed, once the writing that is under way is done. */
void app_journal_drop_orphan(AppJournal *journal);
