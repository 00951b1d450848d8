/* The Fourier transform of a weighted sum of points at uneven times, such as a quadrature rule.
 *
 * Each point is spread on an even grid by a B-spline, the grid goes through an FFT, and the spline
 * is divided out. The spline keeps what is beyond the grid's reach from folding back. */
#pragma once

#include <complex.h>
#include <glib.h>

/* The transform is sampled so many times more finely than 2π/length. */
#define STUDY_OVERSAMPLING 4

typedef struct {
  double middle; /* the time from which phases count */
  double spacing;
  gsize size;
  guint n_channels;
  double complex *cells; /* by time, then by channel */
} StudyGrid;

/* For @n_channels sums over times in [@from, @to], and angular frequencies up to ±@reach. */
StudyGrid study_grid_new(double from, double to, double reach, guint n_channels);
void study_grid_clear(StudyGrid *grid);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(StudyGrid, study_grid_clear)

/* Adds a point, with one of @values for each channel. */
void study_grid_add(StudyGrid *grid, double t, const double complex *values);
/* Takes @factor times the channel @source away from the channel @target. */
void study_grid_subtract(StudyGrid *grid, guint target, guint source, double factor);

/* Σ value·exp(−iνt) at the multiples of `step`, to about 1e-7 of the largest. */
typedef struct {
  double step;
  gssize last; /* the multiples from −last to last are within reach */
  double complex *values;
} StudyTransform;

StudyTransform study_transform_new(const StudyGrid *grid, guint channel);
void study_transform_clear(StudyTransform *transform);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(StudyTransform, study_transform_clear)

/* Its size at @place times the step, which is at most a step beyond the reach. Between the
 * multiples that is as good as on them, if the sum fades out towards both ends. */
double study_transform_size(const StudyTransform *transform, double place);
