/* Numbers that are read from the oscillatory curve, for the line under the plot. */
#pragma once

#include "solve/solve-method.h"

/* The calls to f that the direct solver needs at the final tolerance. The curve's own count would
 * follow its tolerance, which a draft loosens and `auto` chooses. Over many periods it is
 * @estimated. Without a period it is known only from a @final curve, and is 0 until then. */
guint64 study_count_direct_calls(const SolveCurve *curve, gboolean final, GCancellable *cancellable,
                                 gboolean *estimated);
/* Q of the column that DDE_OPTION_RUN_RESPONSE names, over the last whole slow periods after the
 * transient, as a sweep measures it; or NaN. */
double study_measure_response(const SolveCurve *curve);
