#include "app/trajectory/app-analyser.h"

/* After this long the progress shows, and a job gives way to a newer one. */
#define PATIENCE (200 * G_TIME_SPAN_MILLISECOND)
#define PROGRESS_INTERVAL_MS 100

struct AppAnalyser {
  AppWorker *worker;
  void (*done)(gpointer owner, const Figure *figure);
  void (*progress)(gpointer owner);
  gpointer owner;
  gint64 waiting_since;
  guint progress_source;
};

typedef struct {
  StudyRun *run;
  FigureTrajectory trajectory;
  GPtrArray *ghosts;
} Request;

typedef struct {
  AppJob *job;
  gint64 began;
} Work;

static void
request_free(gpointer data)
{
  Request *request = data;

  study_run_unref(request->run);
  g_ptr_array_unref(request->ghosts);
  g_free(request);
}

static void
step_cb(double fraction, gpointer data)
{
  const Work *work = data;

  app_job_set_progress(work->job, fraction);
  if (g_get_monotonic_time() - work->began > PATIENCE && app_job_is_superseded(work->job))
    g_cancellable_cancel(app_job_get_cancellable(work->job));
}

static void
analyse_worker(AppJob *job, gconstpointer input)
{
  const Request *request = input;
  Work work = {job, g_get_monotonic_time()};
  Figure *figure = figure_trajectory_analyse(
      request->run, &request->trajectory, (const StudyRun *const *) request->ghosts->pdata,
      request->ghosts->len, &(SolveMonitor){app_job_get_cancellable(job), step_cb, &work}, NULL);

  if (figure != NULL)
    app_job_post(job, figure);
}

static void
deliver_cb(gpointer owner, gpointer figure)
{
  AppAnalyser *self = owner;

  self->waiting_since = g_get_monotonic_time();
  self->done(self->owner, figure);
}

static void
finished_cb(gpointer owner)
{
  AppAnalyser *self = owner;

  g_clear_handle_id(&self->progress_source, g_source_remove);
  self->progress(self->owner);
}

static gboolean
progress_cb(gpointer data)
{
  const AppAnalyser *self = data;

  self->progress(self->owner);
  return G_SOURCE_CONTINUE;
}

AppAnalyser *
app_analyser_new(void (*done)(gpointer owner, const Figure *figure),
                 void (*progress)(gpointer owner), gpointer owner)
{
  static const AppWorkerFuncs funcs = {
      analyse_worker, request_free, deliver_cb, (GDestroyNotify) figure_unref, finished_cb, NULL};
  AppAnalyser *self = g_new(AppAnalyser, 1);

  *self = (AppAnalyser){app_worker_new(&funcs, self), done, progress, .owner = owner};
  return self;
}

void
app_analyser_free(AppAnalyser *self)
{
  g_clear_handle_id(&self->progress_source, g_source_remove);
  app_worker_free(self->worker);
  g_free(self);
}

void
app_analyser_request(AppAnalyser *self, const StudyRun *run, const FigureTrajectory *trajectory,
                     const GPtrArray *ghosts)
{
  Request *request = g_new(Request, 1);

  *request = (Request){study_run_ref(run), *trajectory,
                       g_ptr_array_new_with_free_func((GDestroyNotify) study_run_unref)};
  for (guint i = 0; i < ghosts->len; i++)
    g_ptr_array_add(request->ghosts, study_run_ref(g_ptr_array_index(ghosts, i)));
  if (self->progress_source == 0) {
    self->waiting_since = g_get_monotonic_time();
    self->progress_source = g_timeout_add(PROGRESS_INTERVAL_MS, progress_cb, self);
  }
  app_worker_submit(self->worker, request);
}

void
app_analyser_cancel(AppAnalyser *self)
{
  if (self->progress_source == 0)
    return;
  app_worker_cancel(self->worker);
  finished_cb(self);
}

const AppWorker *
app_analyser_get_worker(const AppAnalyser *self)
{
  return self->worker;
}

double
app_analyser_get_progress(const AppAnalyser *self)
{
  return self->progress_source != 0 && g_get_monotonic_time() - self->waiting_since > PATIENCE
             ? app_worker_get_progress(self->worker)
             : -1;
}
