/* The toggle switch as a compiled model for deSolve's dede(). Built by peers/desolve.R. */
#include <math.h>

/* From R_ext/Rdynload.h, so that the file can be checked where R is not installed. */
void (*R_GetCCallable(const char *package, const char *name))(void);

enum {
  OMEGA,
  B,
  N_PARAMS
};

static double params[N_PARAMS];
static void (*lagvalue)(double t, int *indices, int count, double *values);

void toggle_init(void (*set_params)(int *, double *));
void toggle_slopes(int *count, double *t, double *x, double *slopes, double *outputs, int *flags);

void
toggle_init(void (*set_params)(int *, double *))
{
  int count = N_PARAMS;

  set_params(&count, params);
  lagvalue = (void (*)(double, int *, int, double *)) R_GetCCallable("deSolve", "lagvalue");
}

void
toggle_slopes(int *count, double *t, double *x, double *slopes, double *outputs, int *flags)
{
  int indices[] = {0, 1};
  double y[] = {0.5, 2};

  if (*t > 0.5)
    lagvalue(*t - 0.5, indices, 2, y);
  slopes[0] =
      2.5 / (1 + x[1] * x[1]) - y[0] + 0.1 * sin(0.1 * *t) + params[B] * sin(params[OMEGA] * *t);
  slopes[1] = 2.5 / (1 + x[0] * x[0]) - y[1];
}
