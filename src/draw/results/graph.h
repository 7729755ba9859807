/* The points of a graph, in the coordinates of its view. */
#pragma once

#include "billiards/draw/canvas.h"

/* A ball leaves the table, is still on its way when its run ends, or can never leave. */
typedef enum { FATE_LEAVES, FATE_CUT_OFF, FATE_STAYS } Fate;

typedef struct {
    Vec2 at;   /* not finite if the ball has no point */
    Box error; /* one standard error either way; its ends may be infinite */
    Fate fate;
} GraphPoint;

typedef ARRAY(GraphPoint) Series;

typedef struct {
    Series *series;
    size_t count;
    bool is_survival; /* each series is the corners of a staircase */
} Graph;

/* Runs the balls, and sets Panel.whole. False after an error. */
bool graph_measure(Panel *panel, Graph *graph);
void graph_free(Graph *graph);
