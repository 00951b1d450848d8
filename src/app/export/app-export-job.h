/* The slow part of an export, for a worker thread: making the bytes, and writing them. */
#pragma once

#include "app/core/app-worker.h"
#include "figure/figure-export.h"

typedef enum {
  APP_EXPORT_PICTURE, /* the figure, with the options */
  APP_EXPORT_CSV,     /* the figure's data */
  APP_EXPORT_TEXT,    /* bytes that the page made */
} AppExportKind;

/* Owns its fields. */
typedef struct {
  AppExportKind kind;
  Figure *figure;
  PlotView *view;
  FigureExport options;
  GBytes *text; /* for APP_EXPORT_TEXT */
  char *path;   /* NULL only makes the bytes */
} AppExportJob;

typedef struct {
  AppExportKind kind;
  GBytes *bytes; /* NULL after an error */
  char *path;
  GError *error;
} AppExportResult;

void app_export_job_free(gpointer input);
void app_export_result_free(gpointer result);
/* An AppWorkerFuncs.run that takes AppExportJob and posts one AppExportResult. */
void app_export_job_run(AppJob *job, gconstpointer input);
