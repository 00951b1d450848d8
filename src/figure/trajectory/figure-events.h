/* The events of a run: where they are, and their marks. The cost follows the pixels. */
#pragma once

#include "figure/trajectory/figure-scene.h"

/* The events of a curve that lie in a range of times. */
typedef struct {
  const double *times;
  gsize count;
} FigureEvents;

/* @curve may be NULL. */
FigureEvents figure_events_within(const SolveCurve *curve, PlotRange times);
/* The times just before and just after the event at @t, within the run. A reset lies between. */
PlotRange figure_event_sides(const SolveCurve *curve, double t);

PlotPen figure_event_pen(void);
/* Those of the oscillatory curve; none where that or the events are hidden. */
FigureEvents figure_shown_events(const FigureScene *scene, const Plot *plot, PlotRange times);
/* Lines across a panel of the time view, if there are so few that they leave it clear. */
void figure_add_event_rules(const FigureScene *scene, PlotPanel *panel);
/* Marks along the top of @panel, once it is laid out. */
void figure_add_event_marks(const FigureScene *scene, PlotPanel *panel);
/* Whether figure_add_event_marks() has to leave some of these @events out. */
gboolean figure_events_are_crowded(const Plot *plot, FigureEvents events, PlotRange times);
