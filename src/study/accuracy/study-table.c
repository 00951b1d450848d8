#include "study/accuracy/study-table-private.h"

#include <math.h>

#include "study/accuracy/study-paper.h"

#define UPDATE_INTERVAL (100 * G_TIME_SPAN_MILLISECOND)
/* Each thread holds a reference solution. */
#define MAX_THREADS 8

static void
table_clear(gpointer data)
{
  StudyTable *table = data;

  for (guint c = 0; c < table->plan.n_omegas; c++) {
    StudyColumn *column = &table->columns[c];

    for (StudySeries series = 0; series < STUDY_N_SERIES; series++) {
      for (guint i = 0; i < table->lengths[series]; i++)
        g_free((gpointer) column->cells[series][i].why);
      g_free(column->cells[series]);
    }
    if (column->problem)
      solve_problem_unref((SolveProblem *) column->problem);
    g_free((gpointer) column->note);
  }
  g_free(table->columns);
  dde_setup_unref((DdeSetup *) table->setup);
}

BASE_DEFINE_SHARED(StudyTable, study_table, table_clear)

static StudyTable *
snapshot(const StudyTable *table)
{
  StudyTable *copy = g_atomic_rc_box_dup(sizeof *table, (StudyTable *) table);
  guint cells = 0, pending = 0;

  dde_setup_ref(table->setup);
  copy->columns = g_memdup2(table->columns, table->plan.n_omegas * sizeof(StudyColumn));
  for (guint c = 0; c < table->plan.n_omegas; c++) {
    StudyColumn *column = &copy->columns[c];

    if (column->problem)
      solve_problem_ref(column->problem);
    column->note = g_strdup(column->note);
    for (StudySeries series = 0; series < STUDY_N_SERIES; series++) {
      column->cells[series] =
          g_memdup2(column->cells[series], table->lengths[series] * sizeof(StudyCell));
      for (guint i = 0; i < table->lengths[series]; i++) {
        StudyCell *cell = &column->cells[series][i];

        cell->why = g_strdup(cell->why);
        cells += cell->state != STUDY_CELL_ABSENT;
        pending += cell->state == STUDY_CELL_PENDING;
      }
    }
  }
  copy->progress = 1 - (double) pending / MAX(cells, 1);
  study_orders_find(copy);
  return copy;
}

static void
lay_out_column(StudyTable *table, guint c, const double *printed)
{
  const StudyPlan *plan = &table->plan;
  StudyColumn *column = &table->columns[c];
  g_autoptr(GError) error = NULL;
  g_autoptr(DdeSetup) own = dde_setup_with_option(table->setup, DDE_OPTION_RUN_START, NULL);
  g_autoptr(DdeSetup) setup = study_setup_at_omega(own, plan->omegas[c], &error);
  g_autoptr(SolveProblem) problem = setup ? solve_problem_new(setup, &error) : NULL;
  const char *why = problem ? problem->not_averageable : error->message;

  column->omega = plan->omegas[c];
  if (why == NULL) {
    column->problem = solve_problem_ref(problem);
    column->hypotheses = solve_hypotheses(problem, plan->method == SOLVE_METHOD_SAM_FORWARD);
  }
  for (StudySeries series = 0; series < STUDY_N_SERIES; series++) {
    column->cells[series] = g_new(StudyCell, table->lengths[series]);
    for (guint row = 0; row < table->lengths[series]; row++) {
      StudyCell *cell = &column->cells[series][row];

      *cell = (StudyCell){.error = NAN, .order = NAN, .printed = NAN, .why = g_strdup(why)};
      if (series != STUDY_SERIES_DIRECT) {
        cell->steps = plan->steps[row];
        cell->micro = study_plan_micro(plan, cell->steps);
        cell->printed = printed ? printed[row * plan->n_omegas + c] : NAN;
      }
      if (column->problem == NULL)
        cell->state = STUDY_CELL_REFUSED;
      else if (cell->steps > column->problem->max_steps ||
               (cell->steps > 0 && printed && isnan(cell->printed)))
        cell->state = STUDY_CELL_ABSENT;
    }
  }
}

static StudyTable *
lay_out(const DdeSetup *setup, const StudyPlan *plan)
{
  StudyTable *table = g_atomic_rc_box_new0(StudyTable);
  g_autofree double *printed = study_paper_printed(setup, plan);

  table->setup = dde_setup_ref(setup);
  table->plan = *plan;
  table->printed = printed != NULL;
  table->lengths[STUDY_SERIES_MAIN] = plan->n_steps;
  table->lengths[STUDY_SERIES_BESIDE] = plan->method == SOLVE_METHOD_SAM4 ? plan->n_steps : 0;
  table->lengths[STUDY_SERIES_DIRECT] = plan->cost ? STUDY_DIRECT_RUNS : 0;
  table->columns = g_new0(StudyColumn, plan->n_omegas);
  for (guint c = 0; c < plan->n_omegas; c++)
    lay_out_column(table, c, printed);
  return table;
}

static gpointer
fill_worker(gpointer data)
{
  StudyWork *work = data;

  g_mutex_lock(&work->lock);
  while (work->next_column < work->table->plan.n_omegas) {
    StudyColumn *column = &work->table->columns[work->next_column++];

    g_mutex_unlock(&work->lock);
    study_column_fill(work, column);
    g_mutex_lock(&work->lock);
  }
  work->running--;
  g_cond_signal(&work->finished);
  g_mutex_unlock(&work->lock);
  return NULL;
}

static void
follow(StudyWork *work)
{
  gint64 next = g_get_monotonic_time() + UPDATE_INTERVAL;

  g_mutex_lock(&work->lock);
  while (work->running > 0) {
    if (g_cond_wait_until(&work->finished, &work->lock, next))
      continue;

    g_autoptr(StudyTable) so_far = snapshot(work->table);
    g_mutex_unlock(&work->lock);
    work->options.update(so_far, work->options.data);
    next = g_get_monotonic_time() + UPDATE_INTERVAL;
    g_mutex_lock(&work->lock);
  }
  g_mutex_unlock(&work->lock);
}

StudyTable *
study_table_compute(const DdeSetup *setup, const StudyTableOptions *options, GError **error)
{
  StudyPlan plan;

  if (!study_plan_load(&plan, setup, error))
    return NULL;

  g_autoptr(StudyTable) table = lay_out(setup, &plan);
  StudyWork work = {.table = table, .options = options ? *options : (StudyTableOptions){0}};
  const guint wanted = work.options.threads > 0 ? work.options.threads : g_get_num_processors();
  const guint n_threads = MIN(MIN(wanted, plan.n_omegas), MAX_THREADS);
  GThread *threads[MAX_THREADS];

  g_mutex_init(&work.lock);
  g_cond_init(&work.finished);
  work.running = n_threads;
  for (guint i = 0; i < n_threads; i++)
    threads[i] = g_thread_new("convergence", fill_worker, &work);
  if (work.options.update)
    follow(&work);
  for (guint i = 0; i < n_threads; i++)
    g_thread_join(threads[i]);
  g_cond_clear(&work.finished);
  g_mutex_clear(&work.lock);

  if (g_cancellable_set_error_if_cancelled(work.options.cancellable, error))
    return NULL;
  return snapshot(table);
}

gboolean
study_table_same_inputs(const DdeSetup *a, const DdeSetup *b)
{
  StudyPlan plan_a, plan_b;

  if (a->model != b->model || a->until != b->until || a->tol != b->tol)
    return FALSE;
  for (guint i = 0; i < a->model->n_params; i++)
    if ((int) i != a->model->fast_param && a->values[i] != b->values[i])
      return FALSE;
  return study_plan_load(&plan_a, a, NULL) && study_plan_load(&plan_b, b, NULL) &&
         study_plan_equal(&plan_a, &plan_b);
}

SolveMethod
study_table_method(const StudyTable *table, StudySeries series)
{
  const SolveMethod methods[] = {table->plan.method, SOLVE_METHOD_SAM, SOLVE_METHOD_DIRECT};

  return methods[series];
}

guint
study_table_count(const StudyTable *table, StudyCellState state)
{
  guint count = 0;

  for (guint c = 0; c < table->plan.n_omegas; c++)
    for (guint row = 0; row < table->plan.n_steps; row++)
      count += table->columns[c].cells[STUDY_SERIES_MAIN][row].state == state;
  return count;
}

DdeSetup *
study_table_cell_setup(const StudyTable *table, const DdeSetup *setup, guint row, guint column)
{
  const StudyCell *cell = &table->columns[column].cells[STUDY_SERIES_MAIN][row];
  const gboolean forward = table->plan.method == SOLVE_METHOD_SAM_FORWARD;
  g_autoptr(DdeSetup) moved = study_setup_at_omega(setup, table->columns[column].omega, NULL);

  if (moved == NULL)
    return NULL;

  /* Left open, ν goes on following N. */
  g_autoptr(DdeSetup) stepped =
      dde_setup_with_steps(moved, cell->steps, cell->micro == 2 * cell->steps ? 0 : cell->micro);
  return dde_setup_with_option(stepped, DDE_OPTION_METHOD_SAM,
                               forward ? solve_method_name(SOLVE_METHOD_SAM_FORWARD) : NULL);
}

gboolean
study_cell_is_sound(const StudyCell *cell)
{
  return cell->state == STUDY_CELL_DONE && cell->doubt == STUDY_DOUBT_NONE && cell->error > 0;
}
