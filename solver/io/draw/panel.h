/* One frame's layers within a plot: what the picture of a frame and a strip have in common. */
#pragma once

#include "io/draw/field_layers.h"

typedef struct {
    layer field; /* the one that colours the sheet, or LAYERS */
    color_scale bars[2];
    int count;
    bool dotted; /* the stiffness is shown by dots */
} coloring;

/* The first bar is the sheet's, if it has one, and the last the edge's. */
coloring choose_colors(const scene *s, const kerato_view *view);

double color_bars_width(const problem_spec *problem, const coloring *colors, double height);

/* To the right of the plot, in the units of the spec. */
void draw_color_bars(const plot *p, const problem_spec *problem, const coloring *colors);

int count_key_entries(const problem_spec *problem, const kerato_view *view, const coloring *colors);

/* Loads a frame, and solves it if the view needs that. */
bool load_scene_for(scene *s, const kerato_folder *folder, int frame, const kerato_view *view,
                    kerato_error *error);

/* How much further than the cell the layers reach. */
double layer_reach(const kerato_view *view);

/* Writes the entries of the key too, unless that is NULL. Fails if the path cannot be read. */
bool draw_panel(const plot *p, const kerato_folder *folder, const scene *s, const kerato_view *view,
                key_cursor *key, kerato_error *error);
