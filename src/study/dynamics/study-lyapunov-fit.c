/* There are three means of the growth. Under a smooth weight, its error falls like the fifth power
 * of the number of turns on a steady state, a cycle or a torus. Where the growth repeats itself, a
 * mean over whole periods needs only a few. In chaos the error falls like the root of the time
 * whatever the weight, and the plain mean is the best. */
#include "study/dynamics/study-lyapunov-fit.h"

#include <math.h>

#define N_RATES (STUDY_FIT_BINS - 1)
/* The plain mean takes its error from blocks of so many bins. */
#define BLOCK 12
#define N_BLOCKS 21
G_STATIC_ASSERT(N_RATES == (N_BLOCKS * BLOCK));
/* Every period up to the longest lag has a multiple among the lags. They are below half the window,
 * as a lone jump in its middle would otherwise fall within every one. */
#define LEAST_LAG 56
#define MOST_LAG 113
#define LAG_HALVINGS 10
/* In standard errors: the scatter that is given, and a difference that is no chance. */
#define CONFIDENCE 2
#define SIGNIFICANT 3
/* In chaos another mean's error is rarely this many times below the plain one's. */
#define CLEARLY 4
/* The share of the system's own rate that counts as a small exponent. */
#define TURNING_SHARE 0.25
/* The bounds on that, in e-folds over the window; or in chaos, the upper one in exponents. */
#define LEAST_FOLDS 0.1
#define MOST_FOLDS 10
#define MOST_EXPONENTS 10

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

static double
deviation(const double *rates, guint count)
{
  const double mean = plain_mean(rates, count);
  double sum = 0;

  for (guint j = 0; j < count; j++)
    sum += (rates[j] - mean) * (rates[j] - mean);
  return sqrt(sum / count);
}

static double
fit_error(const StudyFit *fit)
{
  return fit->scatter + fit->drift;
}

/* A trend in the @rates is taken to go on for @reach bins. */
static StudyFit
fit_smoothly(const double *rates, guint count, double reach)
{
  const guint step = count / 4, part = count - 2 * step;
  const double early = smooth_mean(rates, part), middle = smooth_mean(rates + step, part);
  const double late = smooth_mean(rates + count - part, part), whole = smooth_mean(rates, count);
  const double bend = MAX(fabs(middle - whole), fabs((early + late) / 2 - whole));
  const double trend = fabs(late - early) * reach / (count - part);
  const gboolean steady = (middle - early) * (late - middle) > 0;

  return (StudyFit){
      .value = whole, .scatter = bend + (steady ? 0 : trend), .drift = steady ? trend : 0};
}

/* Fills @means with the mean rate over @lag bins from each bin on, and gives their number. @sums
 * holds the running sums of the rates, and is read between its entries by a cubic. */
static guint
take_means(const double *sums, double lag, double *means)
{
  const guint whole = (guint) lag, count = N_RATES - whole - 1;
  const double f = lag - whole;
  const double weights[] = {-f * (f - 1) * (f - 2) / 6, (f + 1) * (f - 1) * (f - 2) / 2,
                            -(f + 1) * f * (f - 2) / 2, (f + 1) * f * (f - 1) / 6};

  for (guint j = 0; j < count; j++) {
    const double *near = sums + j + whole - 1;

    means[j] = (weights[0] * near[0] + weights[1] * near[1] + weights[2] * near[2] +
                weights[3] * near[3] - sums[j]) /
               lag;
  }
  return count;
}

typedef struct {
  double lag;
  double deviation; /* of the means over it */
} Period;

static void
try_lag(const double *sums, double lag, Period *best)
{
  double means[N_RATES];
  const double found = deviation(means, take_means(sums, lag, means));

  if (found < best->deviation)
    *best = (Period){lag, found};
}

static StudyFit
fit_periods(const double *rates, double reach)
{
  double sums[N_RATES + 1] = {0}, means[N_RATES];
  Period best = {MOST_LAG, INFINITY};

  for (guint j = 0; j < N_RATES; j++)
    sums[j + 1] = sums[j] + rates[j];
  for (guint lag = LEAST_LAG; lag <= MOST_LAG; lag++)
    try_lag(sums, lag, &best);
  for (int k = 1; k <= LAG_HALVINGS; k++) {
    const double lag = best.lag;

    try_lag(sums, lag - ldexp(1, -k), &best);
    try_lag(sums, lag + ldexp(1, -k), &best);
  }

  StudyFit fit = fit_smoothly(means, take_means(sums, best.lag, means), reach);

  fit.scatter += best.deviation;
  return fit;
}

/* The variance comes from the differences of neighbours, which a trend leaves alone. */
static StudyFit
fit_plainly(const double *rates, double reach)
{
  const guint half = N_RATES / 2;
  double variance = 0;

  for (guint b = 1; b < N_BLOCKS; b++) {
    const double *block = rates + (gsize) b * BLOCK;
    const double step = plain_mean(block, BLOCK) - plain_mean(block - BLOCK, BLOCK);

    variance += step * step / (2 * (N_BLOCKS - 1));
  }

  const double error = sqrt(variance / N_BLOCKS);
  const double trend = plain_mean(rates + half, half) - plain_mean(rates, half);

  return (StudyFit){.value = plain_mean(rates, N_RATES),
                    .scatter = CONFIDENCE * error,
                    .drift = MAX(fabs(trend) - SIGNIFICANT * 2 * error, 0) * reach / half};
}

StudyFit
study_lyapunov_fit(const double *areas, double from, double to, double turning)
{
  const double length = to - from, bin = length / STUDY_FIT_BINS;
  double rates[N_RATES];

  for (guint j = 0; j < N_RATES; j++)
    rates[j] = ((areas[j + 2] - areas[j + 1]) - (areas[j + 1] - areas[j])) / (bin * bin);

  /* A relaxation cycle hardly turns for most of the time, but its rates swing. */
  const double small =
      MAX(TURNING_SHARE * MAX(turning, deviation(rates, N_RATES)), LEAST_FOLDS / length);
  /* The slowest transient fades like 1/t, as at a double root. In a run that is shorter than the
   * system's own time, the trend may go on for that long. */
  const double own_time = 1 / MAX(fabs(plain_mean(rates, N_RATES)), small);
  const double reach = MAX(from + length / 2, own_time) / bin;
  const StudyFit smooth = fit_smoothly(rates, N_RATES, reach), periods = fit_periods(rates, reach);
  const StudyFit regular = fit_error(&periods) < fit_error(&smooth) ? periods : smooth;
  const StudyFit plain = fit_plainly(rates, reach);
  const gboolean chaotic =
      plain.value * length > MOST_FOLDS && CLEARLY * fit_error(&regular) >= fit_error(&plain);
  StudyFit fit = chaotic || fit_error(&regular) >= fit_error(&plain) ? plain : regular;

  fit.scale =
      MAX(fabs(fit.value), MIN(small, chaotic ? MOST_EXPONENTS * fit.value : MOST_FOLDS / length));
  return fit;
}
