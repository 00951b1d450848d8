/* There are two means of the growth. Under a smooth weight, its error falls like the fifth power of
 * the number of turns on a steady state, a cycle or a torus. In chaos it falls like the root of the
 * time whatever the weight, and the plain mean is the best. */
#include "study/dynamics/study-lyapunov-fit.h"

#include <math.h>

#define N_RATES (STUDY_FIT_BINS - 1)
/* The plain mean takes its error from blocks of so many bins. */
#define BLOCK 3
#define N_BLOCKS (N_RATES / BLOCK)
G_STATIC_ASSERT(N_BLOCKS *BLOCK == N_RATES);
/* In standard errors: the scatter that is given, and a difference that is no chance. */
#define CONFIDENCE 2
#define SIGNIFICANT 3
/* In chaos the smooth mean's error is rarely this many times below the plain one's. */
#define CLEARLY 4
/* The least scale, as a share of the turning, and in e-folds over the window. */
#define TURNING_SHARE 0.25
#define LEAST_FOLDS 0.1

static double
smooth_mean(const double *rates, guint count)
{
  double sum = 0, total = 0;

  for (guint j = 0; j < count; j++) {
    const double sine = sin(G_PI * (j + 1) / (count + 1)), weight = sine * sine * sine * sine;

    sum += weight * rates[j];
    total += weight;
  }
  return sum / total;
}

static double
plain_mean(const double *rates, guint count)
{
  double sum = 0;

  for (guint j = 0; j < count; j++)
    sum += rates[j];
  return sum / count;
}

/* @lever turns a difference between the halves of the window into the error that it leaves. */
static StudyFit
fit_smoothly(const double *rates, double lever)
{
  const guint half = N_RATES / 2, gap = N_RATES - half;
  const double early = smooth_mean(rates, half), late = smooth_mean(rates + gap, half);
  const double middle = smooth_mean(rates + gap / 2, half), whole = smooth_mean(rates, N_RATES);
  const double bend = MAX(fabs(middle - whole), fabs((early + late) / 2 - whole));
  const double trend = lever * fabs(late - early);
  const gboolean steady = (middle - early) * (late - middle) > 0;

  return (StudyFit){
      .value = whole, .scatter = bend + (steady ? 0 : trend), .drift = steady * trend};
}

/* The variance comes from the differences of neighbours, which a trend leaves alone. */
static StudyFit
fit_plainly(const double *rates, double lever)
{
  const guint half = N_RATES / 2;
  double variance = 0;

  for (guint b = 1; b < N_BLOCKS; b++) {
    const double *block = rates + (gsize) b * BLOCK;
    const double step = plain_mean(block, BLOCK) - plain_mean(block - BLOCK, BLOCK);

    variance += step * step / (2 * (N_BLOCKS - 1));
  }

  const double error = sqrt(variance * BLOCK / N_RATES);
  const double trend = plain_mean(rates + N_RATES - half, half) - plain_mean(rates, half);

  return (StudyFit){.value = plain_mean(rates, N_RATES),
                    .scatter = CONFIDENCE * error,
                    .drift = lever * MAX(fabs(trend) - SIGNIFICANT * 2 * error, 0)};
}

StudyFit
study_lyapunov_fit(const double *areas, double from, double to, double turning)
{
  const double length = to - from, bin = length / STUDY_FIT_BINS;
  double rates[N_RATES];

  for (guint j = 0; j < N_RATES; j++)
    rates[j] = ((areas[j + 2] - areas[j + 1]) - (areas[j + 1] - areas[j])) / (bin * bin);

  const double size = MAX(fabs(plain_mean(rates, N_RATES)), LEAST_FOLDS / length);
  const double scale = MAX(size, TURNING_SHARE * turning);
  /* The slowest transient fades like 1/t, as at a double root. In a run that is shorter than the
   * system's own time, the trend may go on for that long. */
  const double lever = MAX(from + length / 2, 1 / scale) / (length / 2);
  const StudyFit smooth = fit_smoothly(rates, lever), plain = fit_plainly(rates, lever);
  StudyFit fit =
      CLEARLY * (smooth.scatter + smooth.drift) < plain.scatter + plain.drift ? smooth : plain;

  fit.scale = scale;
  return fit;
}
