/* Two stiff systems as compiled models for deSolve. Built by peers/stiff.R. */

/* From R_ext/Rdynload.h, so that the file can be checked where R is not installed. */
void (*R_GetCCallable(const char *package, const char *name))(void);

void oregonator(int *count, double *t, double *x, double *slopes, double *outputs, int *flags);
void kinetics(int *count, double *t, double *x, double *slopes, double *outputs, int *flags);

void
oregonator(int *count, double *t, double *x, double *slopes, double *outputs, int *flags)
{
  slopes[0] = 77.27 * (x[1] + x[0] * (1 - 8.375e-6 * x[0] - x[1]));
  slopes[1] = (x[2] - (1 + x[0]) * x[1]) / 77.27;
  slopes[2] = 0.161 * (x[0] - x[2]);
}

void
kinetics(int *count, double *t, double *x, double *slopes, double *outputs, int *flags)
{
  static void (*lagvalue)(double t, int *indices, int count, double *values);
  int index = 1;
  double past = 0;

  if (!lagvalue)
    lagvalue = (void (*)(double, int *, int, double *)) R_GetCCallable("deSolve", "lagvalue");
  if (*t > 1)
    lagvalue(*t - 1, &index, 1, &past);
  slopes[0] = -0.04 * x[0] + 1e4 * x[1] * x[2];
  slopes[2] = 3e7 * (1 - past) * x[1] * x[1];
  slopes[1] = -slopes[0] - slopes[2];
}
