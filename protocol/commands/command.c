#include "protocol/commands/command.h"

#include <string.h>

#include "protocol/hours/notation.h"
#include "protocol/notes/wall.h"
#include "protocol/pictures/picture.h"
#include "protocol/predictor/layer.h"
#include "protocol/stream/frame.h"

#define POSITION .min = -1, .max = 2 // things may reach beyond the pond
#define NAMING .help = "One of the same name is replaced. Without a name, the server picks one"
#define RADIUS .min = 0.001, .max = 100, .unit = "m"
#define EXTENT .min = 0.001, .max = 4000, .unit = "m"
#define DEPTH .min = -1, .max = 1, .unit = "m"
#define PATH POSITION, .fewest = 2, .most = MAX_POINTS
#define SEED .max = INT32_MAX, .initial = {1}
#define HALO                                                                                                 \
    RGB(0xff, 0xff, 0xff),                                                                                   \
        .help =                                                                                              \
            "Show a brief ring of this colour. Left out, it is that of this connection's `visit`, if any"
#define KOI_ID .min = 1, .max = MAX_GUEST_ID, .initial = {1}
#define BODIES CHOICES("finger", "person")
#define QUARTERS .min = -270, .max = 270, .unit = "degrees"
#define GAP .max = 100000, .unit = "mm"
#define SIDE .min = 1, .max = 1000000, .unit = "mm"
#define PLACE .min = -10000000, .max = 10000000, .unit = "mm"

static const struct field no_fields[] = {{0}};

static const struct field drop_fields[] = {
    {FIELD(drop, x, NUMBER), .max = 1, .required = true,
     .help = "Where it falls: 0 is the pond's left edge, and 1 its right"},
    {FIELD(drop, y, NUMBER), .max = 1, .required = true,
     .help = "Where it falls: 0 is the pond's top edge, and 1 its bottom"},
    {FIELD(drop, radius, NUMBER), RADIUS, .initial = {0.04}, .help = "The dent's radius"},
    {FIELD(drop, depth, NUMBER), DEPTH, .initial = {0.01},
     .help = "The dent's depth at its centre. Below 0, it raises the water"},
    {0},
};

static const struct field touch_fields[] = {
    {FIELD(touch, id, INTEGER), .min = INT32_MIN, .max = INT32_MAX,
     .help = "A number for the finger, among those of this connection"},
    {FIELD(touch, phase, CHOICE), CHOICES("down", "move", "up"), .required = true,
     .help = "What the finger does"},
    {FIELD(touch, x, NUMBER), .max = 1,
     .help = "Where the finger is: 0 is the pond's left edge, and 1 its right. Only \"up\" may leave it out"},
    {FIELD(touch, y, NUMBER), .max = 1,
     .help = "Where the finger is: 0 is the pond's top edge, and 1 its bottom. Only \"up\" may leave it out"},
    {FIELD(touch, radius, NUMBER), RADIUS, .initial = {0.04},
     .help = "The finger's radius. It is kept until given again"},
    {FIELD(touch, depth, NUMBER), DEPTH, .initial = {0.006},
     .help = "The depth of the finger's furrow. It is kept until given again"},
    {FIELD(touch, glide, BOOL),
     .help = "Spread this move over the time since the last. Left out, only the `water` model does that"},
    {FIELD(touch, tracker, NAME),
     .help = "x and y are in this tracker's view, and its calibration places them"},
    {FIELD(touch, area, NUMBER), .max = 1,
     .help = "The share of the `tracker`'s view, or else of the pond, that the body covers"},
    {FIELD(touch, body, CHOICE), BODIES,
     .help = "A person makes footsteps, and stamps at a second \"down\". It is kept until given again"},
    {FIELD(touch, colour, COLOUR), HALO},
    {0},
};

static const struct field stroke_fields[] = {
    {FIELD(stroke, points, POINTS), PATH, .required = true, .help = "The finger's path"},
    {FIELD(stroke, duration, NUMBER), .max = 3600, .initial = {1}, .unit = "s",
     .help = "How long the finger takes over the path, at an even speed"},
    {FIELD(stroke, radius, NUMBER), RADIUS, .initial = {0.04}, .help = "The finger's radius"},
    {FIELD(stroke, depth, NUMBER), DEPTH, .initial = {0.006}, .help = "The depth of the finger's furrow"},
    {FIELD(stroke, body, CHOICE), BODIES, .help = "A person walks the path, with footsteps"},
    {0},
};

static const struct field source_fields[] = {
    {FIELD(source, name, NAME), NAMING},
    {FIELD(source, x, NUMBER), POSITION, .required = true,
     .help = "Where the point is, or one end of the line: 0 is the pond's left edge, and 1 its right"},
    {FIELD(source, y, NUMBER), POSITION, .required = true,
     .help = "Where the point is, or one end of the line: 0 is the pond's top edge, and 1 its bottom"},
    {FIELD(source, x2, NUMBER), POSITION,
     .help = "The x of the line's other end. Left out, it is the same as `x`"},
    {FIELD(source, y2, NUMBER), POSITION,
     .help = "The y of the line's other end. Left out, it is the same as `y`"},
    {FIELD(source, frequency, NUMBER), .min = 0.01, .max = 15, .initial = {3}, .unit = "Hz",
     .help = "How often it oscillates. The wavelength is the ripples' speed divided by this"},
    {FIELD(source, amplitude, NUMBER), .max = 0.5, .initial = {0.002}, .unit = "m",
     .help = "The height of a line's waves, or of a point's at one wavelength away"},
    {FIELD(source, phase, NUMBER), ANGLE, .help = "How far it runs ahead of a source whose phase is 0"},
    {0},
};

static const struct field rain_fields[] = {
    {FIELD(rain, name, NAME), .help = "One of the same name is replaced. Without a name, it is \"rain\""},
    {FIELD(rain, rate, NUMBER), .max = 1000, .initial = {5}, .unit = "per second",
     .help = "How many drops fall, on average"},
    {FIELD(rain, radius, NUMBER), RADIUS, .initial = {0.026}, .help = "The radius of a typical drop's dent"},
    {FIELD(rain, depth, NUMBER), DEPTH, .initial = {0.005}, .help = "The depth of a typical drop's dent"},
    {FIELD(rain, variety, NUMBER), .max = 0.9, .initial = {0.3},
     .help = "Drops are up to this share larger or smaller"},
    {FIELD(rain, seed, INTEGER), SEED, .help = "The same seed gives the same rain"},
    {0},
};

static const struct field obstacle_fields[] = {
    {FIELD(obstacle, name, NAME), NAMING},
    {FIELD(obstacle, shape, CHOICE), CHOICES("circle", "rectangle", "polygon", "mask", "stone", "bank"),
     .help = "Its outline. Left out, that follows from the other keys. A bank is land all round the pond, "
             "with a winding shore"},
    {FIELD(obstacle, x, NUMBER), POSITION, .initial = {0.5},
     .help = "The centre of a circle, rectangle, mask or stone: 0 is the pond's left edge, and 1 its right"},
    {FIELD(obstacle, y, NUMBER), POSITION, .initial = {0.5},
     .help = "The centre of a circle, rectangle, mask or stone: 0 is the pond's top edge, and 1 its bottom"},
    {FIELD(obstacle, radius, NUMBER), EXTENT, .initial = {0.15}, .help = "The radius of a circle or stone"},
    {FIELD(obstacle, width, NUMBER), EXTENT, .initial = {0.3},
     .help = "The width of a rectangle, the mean width of a bank, or the greatest width of a mask"},
    {FIELD(obstacle, height, NUMBER), EXTENT, .initial = {0.3},
     .help = "The height of a rectangle, or the greatest height of a mask"},
    {FIELD(obstacle, angle, NUMBER), ANGLE, .help = "Turns a rectangle, mask or stone clockwise"},
    {FIELD(obstacle, points, POINTS), PATH,
     .help = "The corners of a polygon. For a bank, places that its shore is drawn to, evenly spaced and "
             "clockwise from the top left"},
    {FIELD(obstacle, picture, MASK),
     .help = "A mask: black is the obstacle, white or transparent is water. It is stretched over the pond, "
             "unless `x`, `y`, `width`, `height` or `angle` places it: then it keeps its proportions"},
    {FIELD(obstacle, invert, BOOL), .help = "The obstacle is everything outside the shape"},
    {FIELD(obstacle, speed_factor, NUMBER), .max = 1,
     .help = "0 is solid. More makes shallows, where ripples have this share of their speed"},
    {FIELD(obstacle, cut, CHOICE), CHOICES("lines", "plain"),
     .help =
         "How a mask becomes land. With `lines`, a dark line is a wall however thin. With `plain`, only what "
         "is dark over about a cell is land, and the pixels are taken as stored, as in the first release"},
    {FIELD(obstacle, seed, INTEGER), SEED, .help = "Another seed gives a stone or bank another outline"},
    {0},
};

static const struct field remove_fields[] = {
    {FIELD(removal, name, NAME), .required = true, .help = "The name of the item to remove"},
    {0},
};

static const struct field set_fields[] = {
    {FIELD(settings, size, PAIR), .min = 0.05, .max = 2000, .initial = {4, 2.25}, .unit = "m",
     .help = "Width and height of the pond"},
    {FIELD(settings, grid, PAIR), .min = 8, .max = LAYER_MAX_SIDE, .whole = true, .initial = {768, 432},
     .help = "Columns and rows of square cells"},
    {FIELD(settings, model, CHOICE), CHOICES("wave", "verlet", "spring", "classic", "water"),
     .help = "How ripples move: `water` is true to life, and `wave` needs less of the server"},
    {FIELD(settings, speed, NUMBER), .min = 0.01, .max = 50, .initial = {0.4}, .unit = "m/s",
     .help = "How fast ripples travel, in the `wave` model"},
    {FIELD(settings, damping, NUMBER), .max = 20, .initial = {0.2}, .unit = "per second",
     .help = "How quickly ripples die away, in the `wave`, `spring` and `water` models"},
    {FIELD(settings, k, NUMBER), .min = 0.001, .max = 10, .initial = {0.25},
     .help = "Stiffness of the springs, in the `spring` model"},
    {FIELD(settings, a, NUMBER), .max = 10, .initial = {0.5},
     .help = "Weight of the springs to a cell's corner neighbours, in the `spring` model"},
    {FIELD(settings, b, NUMBER), .min = 0.001, .max = 10, .initial = {1},
     .help = "Weight of the springs to a cell's side neighbours, in the `spring` model"},
    {FIELD(settings, attenuation, NUMBER), .min = 2, .max = 10000, .initial = {32},
     .help = "How long ripples last, in the `classic` model"},
    {FIELD(settings, edges, CHOICE), CHOICES("reflect", "fixed", "absorb", "wrap"),
     .help = "What the pond's edges do to ripples"},
    {FIELD(settings, edges_y, CHOICE), CHOICES("same", "reflect", "fixed", "absorb", "wrap"),
     .help = "What the top and bottom edges do to ripples, if that is not as `edges` says"},
    {FIELD(settings, wave_height, NUMBER), .max = MAX_WAVE_FACTOR, .initial = {1},
     .help = "Multiplies the amplitude of every `wave`"},
    {FIELD(settings, wave_speed, NUMBER), .max = MAX_WAVE_FACTOR, .initial = {1},
     .help = "Multiplies the speed of every `wave`, with no jump"},
    {FIELD(settings, tolerance, NUMBER), .min = 0.000002, .max = 0.01, .initial = {0.00002}, .unit = "m",
     .help = "How far a viewer's heights may be from the server's"},
    {FIELD(settings, visitor_radius, NUMBER), RADIUS, .initial = {0.5},
     .help = "The widest dent that a visitor may make"},
    {FIELD(settings, visitor_depth, NUMBER), .max = 1, .initial = {0.02}, .unit = "m",
     .help = "The deepest dent that a visitor may make"},
    {FIELD(settings, depth, NUMBER), .min = 0.001, .max = 1000, .initial = {0.15}, .unit = "m",
     .help = "How deep the water is, in the `water` model: long ripples are slower where it is shallow"},
    {FIELD(settings, slow_motion, NUMBER), .min = 1, .max = 20, .initial = {1},
     .help = "In the `water` model, ripples move this many times slower than real ones"},
    {FIELD(settings, touch_size, NUMBER), .min = 0.025, .max = 1000, .initial = {1},
     .help = "How wide touches are: it multiplies the `radius` of a drop, touch or stroke that gives none, "
             "and `visitor_radius`"},
    {FIELD(settings, touch_strength, NUMBER), .min = 0.01, .max = 100, .initial = {1},
     .help = "How deep touches are: it multiplies the `depth` of a drop, touch or stroke that gives none, "
             "and `visitor_depth`"},
    {FIELD(settings, wading, BOOL),
     .help = "What a tracker or camera finds is a person, who makes footsteps, if it is over 10 cm across"},
    {FIELD(settings, spray, BOOL), .help = "A quick finger breaks the water up, and throws drops"},
    {FIELD(settings, touch_colours, BOOL), .initial = {true},
     .help = "Each phone's touches show a brief ring of its colour"},
    {FIELD(settings, visitor_koi, BOOL),
     .help = "Visitors may paint and release koi, unless the command `visitors` says otherwise"},
    {FIELD(settings, turn_taking, BOOL),
     .help = "Over ten fingers at once take turns to dent the water, which keeps the stream small. Those "
             "with a `colour`, as phones' have, always do"},
    {0},
};

static const struct field step_fields[] = {
    {FIELD(step, ticks, INTEGER), .min = 1, .max = MAX_STEP_TICKS, .initial = {1},
     .help = "How many ticks to advance. 60 make a second"},
    {0},
};

static const struct field clear_fields[] = {
    {FIELD(clearing, what, CHOICE), CHOICES("ripples", "scene", "schedule"),
     .help = "\"scene\" also resets all but the size, grid and hardware; \"schedule\" also drops all timed "
             "commands"},
    {0},
};

static const struct field subscribe_fields[] = {
    {FIELD(subscription, frames, BOOL), .initial = {true}, .help = "false stops the stream"},
    {FIELD(subscription, format, INTEGER), .min = 1, .max = FRAME_NEWEST_FORMAT, .initial = {1},
     .help = "The newest frame format that the client reads"},
    {FIELD(subscription, name, NAME), .help = "What the list of viewers calls this one"},
    {FIELD(subscription, touches, BOOL),
     .help = "Also send everyone's touches, as events; kept until given again"},
    {FIELD(subscription, commands, BOOL),
     .help = "Also send every command that changes the water or the scene; kept until given again"},
    {FIELD(subscription, screen, NAME), .help = "Which of the wall's screens this is"},
    {FIELD(subscription, region, POINTS), .max = 1, .fewest = 2, .most = 2,
     .help =
         "The top left and bottom right of a part of the pond. Only the ripples near that part are streamed"},
    {FIELD(subscription, overview, BOOL),
     .help = "If the grid is too large for a phone, stream a coarser one"},
    {FIELD(subscription, life, BOOL),
     .help = "Also send events when a fish is startled, nibbles or is released, a floater is touched, or a "
             "pellet is eaten; kept until given again"},
    {0},
};

static const struct field probe_fields[] = {
    {FIELD(probe, x, NUMBER), .max = 1, .initial = {0.5},
     .help = "Where a single point is: 0 is the pond's left edge, and 1 its right"},
    {FIELD(probe, y, NUMBER), .max = 1, .initial = {0.5},
     .help = "Where a single point is: 0 is the pond's top edge, and 1 its bottom"},
    {FIELD(probe, layer, CHOICE), CHOICES("total", "ripple", "swell"),
     .help = "Which heights to read: the ripples, the swell, or their sum"},
    {FIELD(probe, every, NUMBER), .max = 3600, .unit = "s",
     .help = "Go on sending the heights as events, this often, in place of this connection's last such "
             "probe. 0 stops that"},
    {FIELD(probe, points, POINTS), .max = 1, .fewest = 1, .most = 256,
     .help = "Several points to read, in place of `x` and `y`"},
    {0},
};

static const struct field tracker_fields[] = {
    {FIELD(tracker, name, NAME), .help = "The tracker's source name, or its IP address. Without a name, "
                                         "it is \"tracker\", which stands for any other"},
    {FIELD(tracker, flip_x, BOOL), .help = "Swap its left and right, before any turn"},
    {FIELD(tracker, flip_y, BOOL), .help = "Swap its top and bottom, before any turn"},
    {FIELD(tracker, rotate, INTEGER), QUARTERS, .help = "Turn its view clockwise, by a multiple of 90"},
    {FIELD(tracker, object_radius, NUMBER), RADIUS, .initial = {0.08},
     .help = "The radius of the dent for a tagged object that has no blob"},
    {FIELD(tracker, corners, POINTS), .min = -10, .max = 11, .fewest = 4, .most = 4,
     .help = "Where the top left, top right, bottom right and bottom left of its view lie on the pond, after "
             "any flip or turn"},
    {FIELD(tracker, view, POINTS), .min = -1000000, .max = 1000000, .fewest = 2, .most = 4,
     .help = "For a tracker that sends pixels or metres: the top left and bottom right of its view, as in "
             "[[0, 0], [1920, 1080]], or all four corners"},
    {FIELD(tracker, contacts, CHOICE), CHOICES("auto", "fingers", "people", "feet"),
     .help = "What it reports. Feet that are close together are one person, and \"auto\" follows `wading`"},
    {FIELD(tracker, ignore_cursors, BOOL), .help = "Pass over its cursors and pointers"},
    {FIELD(tracker, ignore_objects, BOOL), .help = "Pass over its objects and tokens"},
    {FIELD(tracker, ignore_blobs, BOOL),
     .help = "Pass over its blobs and bounds, and all else that has an area"},
    {FIELD(tracker, mask, POINTS), .min = -1000000, .max = 1000000, .most = 2 * MAX_MASK_BOXES,
     .help = "Boxes in which it is to find nobody, such as doors and screens: two opposite corners of each, "
             "in its own units"},
    {0},
};

static const struct field inputs_fields[] = {
    {FIELD(inputs_request, previews, BOOL),
     .help = "Add each camera's latest `preview`, and have cameras send them for the next 2 s"},
    {0},
};

static const struct field marks_fields[] = {
    {FIELD(mark_request, points, POINTS), .max = 1, .most = MAX_MARKS,
     .help = "Where the marks are, from number 1 on. Without any, those on show go"},
    {FIELD(mark_request, current, INTEGER), .max = MAX_MARKS,
     .help = "The number of the mark that is lit up"},
    {FIELD(mark_request, duration, NUMBER), .max = 3600, .initial = {60}, .unit = "s",
     .help = "How long the marks stay"},
    {FIELD(mark_request, screen, NAME),
     .help = "A screen of the wall that is to show its name meanwhile, on the calibration pattern"},
    {0},
};

static const struct field preview_fields[] = {
    {FIELD(preview, tracker, NAME), .required = true, .help = "The camera's name, as in its touches"},
    {FIELD(preview, width, INTEGER), .min = 1, .max = MAX_PREVIEW_SIDE, .initial = {MAX_PREVIEW_SIDE},
     .help = "How many `pixels` make a row"},
    {FIELD(preview, pixels, BYTES), .most = MAX_PREVIEW_SIDE * MAX_PREVIEW_SIDE,
     .help = "What it sees, from the top left: a byte of brightness each, which is odd where it has found "
             "something"},
    {0},
};

static const struct field wall_fields[] = {
    {FIELD(wall_settings, rows, INTEGER), .max = WALL_MAX_SCREENS,
     .help = "How many rows of screens the wall's grid has. They are named 1-1, 1-2 and so on, by row and "
             "column"},
    {FIELD(wall_settings, columns, INTEGER), .max = WALL_MAX_SCREENS,
     .help = "How many columns of screens the wall's grid has, or 0 for no grid"},
    {FIELD(wall_settings, screen_width, NUMBER), SIDE, .initial = {1210},
     .help = "The width of each screen's picture as it hangs, without its frame"},
    {FIELD(wall_settings, screen_height, NUMBER), SIDE, .initial = {680},
     .help = "The height of each screen's picture as it hangs, without its frame"},
    {FIELD(wall_settings, bezel, NUMBER), GAP,
     .help = "The gap from one picture to the next: both frames together"},
    {FIELD(wall_settings, bezel_y, NUMBER), GAP,
     .help = "The gap between rows of pictures, if it is not the same as `bezel`"},
    {FIELD(wall_settings, overlap, NUMBER), GAP,
     .help = "How much of their pictures neighbouring projectors share. Give this or `bezel`"},
    {FIELD(wall_settings, overlap_y, NUMBER), GAP,
     .help = "How much rows of projectors share, if it is not the same as `overlap`"},
    {FIELD(wall_settings, rotate, INTEGER), QUARTERS,
     .help = "How far each screen of the grid hangs turned clockwise, by a multiple of 90"},
    {FIELD(wall_settings, gamma, NUMBER), .min = 1, .max = 4, .initial = {2.2},
     .help = "The projectors' gamma, by which their overlaps are blended"},
    {FIELD(wall_settings, delay, NUMBER), .min = 0.02, .max = 1, .initial = {0.07}, .unit = "s",
     .help = "How long after the server makes a tick every screen shows it"},
    {FIELD(wall_settings, regions, BOOL), .initial = {true},
     .help = "Each screen decodes only the water that it needs"},
    {FIELD(wall_settings, pattern, BOOL), .help = "Show the calibration pattern"},
    {FIELD(wall_settings, replace, BOOL), .help = "First forget the wall and its screens"},
    {FIELD(wall_settings, black_level, NUMBER), .max = 0.1,
     .help = "The share of a projector's full light that its black has. The rest of the wall is raised to "
             "match the overlaps"},
    {0},
};

static const struct field screen_fields[] = {
    {FIELD(screen, name, NAME), .required = true,
     .help = "The screen's name. For a screen of the wall's grid, only the keys that are given change"},
    {FIELD(screen, x, NUMBER), PLACE, .help = "Where its picture's left edge is on the wall"},
    {FIELD(screen, y, NUMBER), PLACE,
     .help = "Where its picture's top edge is on the wall, counted downward"},
    {FIELD(screen, width, NUMBER), SIDE, .initial = {1210},
     .help = "The width of its picture as it hangs. A screen outside the grid needs it"},
    {FIELD(screen, height, NUMBER), SIDE, .initial = {680},
     .help = "The height of its picture as it hangs. A screen outside the grid needs it"},
    {FIELD(screen, rotate, INTEGER), QUARTERS,
     .help = "How far it hangs turned clockwise, by a multiple of 90, unless the desktop already allows for "
             "that"},
    {FIELD(screen, projector, BOOL), .help = "It may overlap other projectors, and is blended with them"},
    {FIELD(screen, corners, POINTS), POSITION, .fewest = 4, .most = 4,
     .help =
         "Keystone: where in its light the picture's top left, top right, bottom right and bottom left go"},
    {FIELD(screen, brightness, NUMBER), .max = 1, .initial = {1},
     .help = "Dims this screen, to match a neighbour"},
    {FIELD(screen, mask_feather, NUMBER), GAP, .help = "How far inside its `mask` the picture fades in"},
    {FIELD(screen, mask, POINTS), POSITION, .fewest = 3, .most = WALL_MAX_MASK_POINTS,
     .help = "A polygon on its picture, from 0 to 1 across that, outside which it is black"},
    {0},
};

static const struct field ping_fields[] = {
    {FIELD(ping, delay, NUMBER), .min = -1, .max = 3600, .unit = "s",
     .help = "How far this viewer's picture is behind the server, for the list of viewers"},
    {FIELD(ping, offset, NUMBER), .min = -3600, .max = 3600, .unit = "s",
     .help = "How far a screen is behind the wall's time, for the list of viewers"},
    {FIELD(ping, step, INTEGER), .max = PING_MOST_STEP, .initial = {PING_MOST_STEP},
     .help = "The highest step of automatic quality that a screen keeps up with. The reply's `wall_step` is "
             "the lowest of all the screens'"},
    {0},
};

static const struct field picture_fields[] = {
    {FIELD(picture_request, name, CHOICE), .choices = picture_slot_names, .required = true,
     .help = "Which picture to fetch"},
    {FIELD(picture_request, offset, INTEGER), .max = PICTURE_MAX_BYTES, .help = "The first byte wanted"},
    {FIELD(picture_request, small, BOOL),
     .help = "Fetch the copy for phones, which has at most 2048 pixels a side and 2 MiB"},
    {0},
};

static const struct field state_fields[] = {
    {FIELD(state_request, pictures, BOOL), .initial = {true},
     .help = "false gives each picture's size in place of its bytes. Such a scene cannot be loaded"},
    {FIELD(state_request, parts, BOOL),
     .help = "List each part of the `garden` as a whole command, in place of your changes to the parts. The "
             "reply then has `banks`: by its name, each bank's `points` as its shore now runs"},
    {0},
};

static const struct field login_fields[] = {
    {FIELD(login, token, NAME), .required = true, .help = "The token of the role that is wanted"},
    {0},
};

static const struct field fish_fields[] = {
    {FIELD(group, name, NAME), NAMING},
    {FIELD(group, count, INTEGER), .max = MAX_FISH, .initial = {9}, .help = "How many fish the school has"},
    {FIELD(group, seed, INTEGER), SEED, .help = "The same seed gives the same fish, and the same life"},
    {FIELD(group, size, NUMBER), .min = 0.01, .max = 100, .initial = {0.45}, .unit = "m",
     .help = "A typical fish's length. They are made smaller if they could not turn in the pond"},
    {FIELD(group, colours, CHOICE), CHOICES("mixed", "kohaku", "sanke", "showa", "ogon", "tancho", "orange"),
     .help = "The kind of koi: kohaku is white and red, sanke adds black spots, showa is black with both, "
             "ogon is gold, and tancho has a red cap"},
    {FIELD(group, colour, COLOUR), RGB(0xf2, 0xee, 0xe4),
     .help = "The colour of their skin, if not as `colours` says"},
    {FIELD(group, patch_colour, COLOUR), RGB(0xe8, 0x42, 0x14),
     .help = "The colour of their patches, if not as `colours` says"},
    {FIELD(group, shyness, NUMBER), .max = 1, .initial = {0.5},
     .help = "From how far they flee a splash, and how long they stay away. At 0 they never do"},
    {0},
};

static const struct field floaters_fields[] = {
    {FIELD(group, name, NAME), NAMING},
    {FIELD(group, kind, CHOICE), CHOICES("leaf", "petal", "lily", "ball", "picture", "lantern"),
     .help = "What floats. Lily pads are moored. With a `picture`, this may be left out"},
    {FIELD(group, count, INTEGER), .max = MAX_FLOATERS, .initial = {1},
     .help = "How many things float in this group"},
    {FIELD(group, seed, INTEGER), SEED, .help = "The same seed gives the same things in the same places"},
    {FIELD(group, size, NUMBER), .max = 100, .unit = "m",
     .help = "A typical one's width, and at least 0.005. With 0, it is the kind's own"},
    {FIELD(group, x, NUMBER), .max = 1, .initial = {0.5},
     .help = "Where they start: 0 is the pond's left edge, and 1 its right. Left out, they are scattered "
             "over the pond"},
    {FIELD(group, y, NUMBER), .max = 1, .initial = {0.5},
     .help = "Where they start: 0 is the pond's top edge, and 1 its bottom"},
    {FIELD(group, spread, NUMBER), .max = 2000, .unit = "m",
     .help = "How far from `x` and `y` they are scattered, or as far as they need to fit"},
    {FIELD(group, drift, NUMBER), .max = 1, .initial = {0.01}, .unit = "m/s",
     .help = "How fast they wander on calm water"},
    {FIELD(group, colour, COLOUR), RGB(0xd0, 0x60, 0x20),
     .help = "Their colour, in place of the kind's own. For a lily it is the flower's, and for a lantern the "
             "light's"},
    {FIELD(group, flowers, NUMBER), .max = 1, .initial = {0.3}, .help = "The share of lilies in flower"},
    {FIELD(group, picture, PICTURE),
     .help = "The picture that floats, such as a logo. What is transparent shows the water"},
    {FIELD(group, lifetime, NUMBER), .max = 86400, .unit = "s",
     .help = "About how long each floats. Then it sinks, and another falls in. With 0, they stay"},
    {0},
};

static const struct field garden_fields[] = {
    {FIELD(garden, name, NAME), .help = "Its name in the scene. Left out, that is \"garden\""},
    {FIELD(garden, seed, INTEGER), SEED, .help = "Another seed gives another garden"},
    {FIELD(garden, bank, NUMBER), .max = 2, .initial = {1},
     .help = "The width of the planted bank, where 1 is usual for the pond's size and 0 is none"},
    {FIELD(garden, rocks, NUMBER), .max = 4, .initial = {1}, .help = "How many rocks, where 1 is usual"},
    {FIELD(garden, koi, NUMBER), .max = 4, .initial = {1}, .help = "How many koi, where 1 is usual"},
    {FIELD(garden, lilies, NUMBER), .max = 4, .initial = {1},
     .help = "How many clumps of water lilies, where 1 is usual"},
    {FIELD(garden, leaves, NUMBER), .max = 20, .initial = {1},
     .help = "How many fallen leaves: 1 is a few, and 8 is autumn"},
    {FIELD(garden, petals, NUMBER), .max = 4, .help = "How many fallen petals: 1 is spring"},
    {FIELD(garden, lanterns, NUMBER), .max = 4, .help = "How many floating lanterns: 1 lights a night"},
    {FIELD(garden, fit_grid, BOOL), .initial = {true},
     .help = "The `grid` follows the pond's `size`. Giving a `grid` turns this off"},
    {0},
};

static const struct field lure_fields[] = {
    {FIELD(lure, x, NUMBER), .max = 1, .required = true,
     .help = "Where the fish are drawn to: 0 is the pond's left edge, and 1 its right"},
    {FIELD(lure, y, NUMBER), .max = 1, .required = true,
     .help = "Where the fish are drawn to: 0 is the pond's top edge, and 1 its bottom"},
    {FIELD(lure, duration, NUMBER), .max = 3600, .initial = {15}, .unit = "s",
     .help = "How long they are drawn there. 0 lets them go"},
    {FIELD(lure, name, NAME), .help = "The name of the school of `fish` to draw. Left out, all come"},
    {0},
};

static const struct field invite_fields[] = {
    {FIELD(invite, name, NAME), .help = "Its name in the scene. Left out, that is \"invite\""},
    {FIELD(invite, after, NUMBER), .max = 86400, .initial = {60}, .unit = "s",
     .help = "How long the pond waits, with no drop, touch, stroke or feeding, before it plays"},
    {FIELD(invite, rate, NUMBER), .max = 100, .initial = {0.7}, .unit = "per second",
     .help = "How often it drips. Left out, it does not if there is a `script`"},
    {FIELD(invite, seed, INTEGER), SEED, .help = "The same seed gives the same drips"},
    {FIELD(invite, script, SCRIPT), .help = "`drop`, `stroke`, `lure`, `feed` and `wait`, timed by `at`. It "
                                            "starts again a second after the last"},
    {0},
};

static const struct field map_fields[] = {
    {FIELD(map, name, NAME), NAMING},
    {FIELD(map, address, NAME), .required = true,
     .help = "The address that the controller sends, such as /1/fader1"},
    {FIELD(map, to, NAME), .help = "The pond's address that its numbers go to, such as /pond/look/ambient"},
    {FIELD(map, in, PAIR), .min = -1e9, .max = 1e9, .initial = {0, 1},
     .help = "What the control sends at its two ends"},
    {FIELD(map, out, PAIR), .min = -1e9, .max = 1e9, .initial = {0, 1},
     .help = "What the two ends of `in` become. With neither key, numbers pass as they are"},
    {FIELD(map, argument, INTEGER), .max = 16,
     .help = "Take only this argument of the controller's message, counted from 1. 0 takes all"},
    {FIELD(map, swap, BOOL), .help = "Swap the first two arguments, for an XY pad that sends y first"},
    {FIELD(map, script, SCRIPT), .help = "The commands that a button's press runs. Give this or `to`"},
    {0},
};

static const struct field feed_fields[] = {
    {FIELD(feeding, x, NUMBER), .max = 1, .required = true,
     .help = "Where the pellets land: 0 is the pond's left edge, and 1 its right"},
    {FIELD(feeding, y, NUMBER), .max = 1, .required = true,
     .help = "Where the pellets land: 0 is the pond's top edge, and 1 its bottom"},
    {FIELD(feeding, count, INTEGER), .min = 1, .max = MAX_PELLETS, .initial = {8},
     .help = "How many pellets. A visitor gets at most 8, and fewer while many are afloat"},
    {FIELD(feeding, colour, COLOUR), HALO},
    {0},
};

static const struct field visitors_fields[] = {
    {FIELD(visitors, name, NAME), .help = "Its name in the scene. Left out, that is \"visitors\""},
    {FIELD(visitors, title, TEXT), .most = 120, .help = "The heading of the visitor's page"},
    {FIELD(visitors, welcome, TEXT), .most = 400, .help = "A line under the heading of the visitor's page"},
    {FIELD(visitors, caption, TEXT), .most = 120, .help = "What pond-viewer writes beside the QR code"},
    {FIELD(visitors, feeding, BOOL), .initial = {true}, .help = "Visitors may feed the koi"},
    {FIELD(visitors, koi, CHOICE), CHOICES("scene", "off", "at_once", "approval"),
     .help =
         "When a koi that a visitor has painted joins the pond: never, at once, or after your approval. With "
         "`scene`, it is at once if the scene has `visitor_koi`, as the gardens do, and otherwise never"},
    {FIELD(visitors, koi_stay, NUMBER), .min = 5, .max = 86400, .initial = {600}, .unit = "s",
     .help = "How long a painted koi stays, and how long it may wait for approval"},
    {FIELD(visitors, koi_per_address, INTEGER), .min = 1, .max = 2 * MAX_GUESTS, .initial = {16},
     .help = "How many painted koi may come from one IP address at a time. Raise it if all phones share one"},
    {0},
};

static const struct field visit_fields[] = {
    {FIELD(visit, here, BOOL), .initial = {true},
     .help = "Count this WebSocket among the `people`, and give it a colour"},
    {FIELD(visit, colour, COLOUR), RGB(0xff, 0xff, 0xff),
     .help = "The colour that this visitor had before. Left out, the server picks one"},
    {FIELD(visit, key, NAME), .help = "The `key` of a `release`, to hear how that koi is doing"},
    {0},
};

static const struct field release_fields[] = {
    {FIELD(release, markings, TEXT), .most = MARKINGS_CELLS, .required = true,
     .help = "32 rows of 48 digits, from nose to tail. 0 to 8 are white, red, orange, gold, black, blue, "
             "green, pink and violet"},
    {FIELD(release, x, NUMBER), .max = 1, .initial = {0.5},
     .help = "Where the koi drops in: 0 is the pond's left edge, and 1 its right"},
    {FIELD(release, y, NUMBER), .max = 1, .initial = {0.5},
     .help = "Where the koi drops in: 0 is the pond's top edge, and 1 its bottom"},
    {FIELD(release, key, NAME),
     .help = "A visitor's secret, of at least 16 bytes, which shows that the koi is theirs. Without one, it "
             "needs the control role, and joins at once whatever `visitors` says"},
    {FIELD(release, id, INTEGER), KOI_ID,
     .help = "The koi's number, which recordings give in place of a `key`. Left out, the server picks one"},
    {0},
};

static const struct field koi_fields[] = {
    {FIELD(koi_request, action, CHOICE), CHOICES("call", "remove", "approve"), .required = true,
     .help = "What to do with the koi"},
    {FIELD(koi_request, id, INTEGER), KOI_ID, .help = "The koi's number. This needs the control role"},
    {FIELD(koi_request, x, NUMBER), .max = 1, .initial = {0.5},
     .help = "Where the koi is called to: 0 is the pond's left edge, and 1 its right"},
    {FIELD(koi_request, y, NUMBER), .max = 1, .initial = {0.5},
     .help = "Where the koi is called to: 0 is the pond's top edge, and 1 its bottom"},
    {FIELD(koi_request, key, NAME),
     .help = "The `key` of its `release`, by which visitors call or remove their own koi"},
    {0},
};

static const struct field drawings_fields[] = {
    {FIELD(drawings_request, id, INTEGER), KOI_ID,
     .help = "List only the koi of this number, with its `markings`"},
    {0},
};

static const struct field edit_fields[] = {
    {FIELD(edit, name, NAME), .required = true, .help = "A name that is new for each drag, or other edit"},
    {0},
};

static const struct field hours_fields[] = {
    {FIELD(hours, name, NAME), .help = "Its name in the scene. Left out, that is \"hours\""},
    {FIELD(hours, open, TEXT), .most = NOTATION_MAX_BYTES,
     .help = "When the pond is open, as in `Mo-Fr 09:00-18:00; Sa 10:00-16:00; Dec 25 off`. With no text, it "
             "always is"},
    {FIELD(hours, zone, TEXT), .most = NAME_MAX_BYTES,
     .help = "The time zone, such as Europe/Paris. With no text, it is the server's own"},
    {FIELD(hours, now, CHOICE), CHOICES("auto", "open", "closed"),
     .help = "Opens or closes it by hand, until the hours next change"},
    {FIELD(hours, until, NUMBER), .max = 1e11, .unit = "s",
     .help = "When the choice of `now` is to end instead, counted from 1970. With 0, it never does"},
    {FIELD(hours, standby, BOOL), .help = "While it is closed, kiosks put their monitors on standby"},
    {FIELD(hours, daylight, BOOL), .help = "The look's `ambient` and `sun_angle` follow the time of day"},
    {FIELD(hours, sunrise, NUMBER), .max = 24, .initial = {7},
     .help = "When the sun of `daylight` rises, in hours after midnight"},
    {FIELD(hours, sunset, NUMBER), .max = 24, .initial = {19},
     .help = "When the sun of `daylight` sets, in hours after midnight"},
    {0},
};

static const struct field show_fields[] = {
    {FIELD(show, name, NAME), NAMING},
    {FIELD(show, when, TEXT), .most = NOTATION_MAX_BYTES, .required = true,
     .help = "When it starts, as in `17:00` or `Sa,Su 11:00,15:00`"},
    {FIELD(show, garden, CHOICE), CHOICES("none", "summer", "autumn", "spring", "night"),
     .help = "The example garden to change to"},
    {FIELD(show, script, SCRIPT), .help = "Commands to play, timed by `at`"},
    {0},
};

static const struct field usage_fields[] = {
    {FIELD(usage_request, days, INTEGER), .max = 100000,
     .help = "How many of the last days to give. 0 gives all"},
    {0},
};

const char *const role_names[] = {"control", "touch", "view", "none", NULL};

const struct op_spec op_specs[OP_COUNT] = {
    [OP_DROP] = {"drop", drop_fields, "Dent the water once", 0, ROLE_TOUCH},
    [OP_TOUCH] = {"touch", touch_fields, "Put a finger or a person in the water, move it, or lift it", 0,
                  ROLE_TOUCH},
    [OP_STROKE] = {"stroke", stroke_fields, "Draw a finger along a path, or send a person walking", 0,
                   ROLE_TOUCH},
    [OP_WAVE] = {"wave", wave_fields, "Add or replace an endless sine wave", OP_IN_SCENE | OP_ITEM,
                 ROLE_CONTROL},
    [OP_SOURCE] = {"source", source_fields, "Add or replace an oscillating point or line",
                   OP_IN_SCENE | OP_ITEM, ROLE_CONTROL},
    [OP_RAIN] = {"rain", rain_fields, "Add or replace a rain of drops", OP_IN_SCENE | OP_ITEM, ROLE_CONTROL},
    [OP_OBSTACLE] = {"obstacle", obstacle_fields, "Add or replace something solid, or shallows",
                     OP_IN_SCENE | OP_ITEM, ROLE_CONTROL},
    [OP_REMOVE] = {"remove", remove_fields, "Take something out of the scene", OP_IN_SCENE, ROLE_CONTROL},
    [OP_SET] = {"set", set_fields, "Change the water", OP_IN_SCENE | OP_PARTIAL, ROLE_CONTROL},
    [OP_LOOK] = {"look", look_fields, "Change how every viewer draws the pond", OP_IN_SCENE | OP_PARTIAL,
                 ROLE_CONTROL},
    [OP_PAUSE] = {"pause", no_fields, "Stop time", OP_OF_TIME, ROLE_CONTROL},
    [OP_RESUME] = {"resume", no_fields, "Start time again", OP_OF_TIME, ROLE_CONTROL},
    [OP_STEP] = {"step", step_fields, "Advance a paused pond, and reply when that is done", OP_OF_TIME,
                 ROLE_CONTROL},
    [OP_CLEAR] = {"clear", clear_fields, "Flatten the ripples, and end strokes", OP_IN_SCENE, ROLE_CONTROL},
    [OP_SUBSCRIBE] = {"subscribe", subscribe_fields,
                      "Start the stream on this WebSocket, or ask for a new keyframe", OP_READ_ONLY,
                      ROLE_VIEW},
    [OP_STATUS] = {"status", no_fields, "Report on the server", OP_READ_ONLY, ROLE_VIEW},
    [OP_PICTURE] = {"picture", picture_fields,
                    "Fetch up to 96 KiB of one of the scene's pictures, as an upright sRGB PNG or JPEG. The "
                    "reply's `picture` has "
                    "`name`, `id`, `size`, `offset` and, in base64, `data`",
                    OP_READ_ONLY, ROLE_VIEW},
    [OP_STATE] = {"state", state_fields, "Add `paused` and `scene` to the reply, as `/api/state` gives them",
                  OP_READ_ONLY, ROLE_CONTROL},
    [OP_PROBE] = {"probe", probe_fields, "Read the water at points. The reply has their `heights`, in metres",
                  OP_READ_ONLY, ROLE_VIEW},
    [OP_WAIT] = {"wait", no_fields, "Do nothing. With `at`, it gives a script its length", OP_READ_ONLY,
                 ROLE_TOUCH},
    [OP_TRACKER] = {"tracker", tracker_fields, "Add or replace the calibration of a tracker",
                    OP_IN_SCENE | OP_ITEM | OP_INSTALLED, ROLE_CONTROL},
    [OP_WALL] = {"wall", wall_fields, "Change the display wall", OP_IN_SCENE | OP_PARTIAL | OP_INSTALLED,
                 ROLE_CONTROL},
    [OP_SCREEN] = {"screen", screen_fields, "Add or replace a screen of the wall",
                   OP_IN_SCENE | OP_ITEM | OP_INSTALLED, ROLE_CONTROL},
    [OP_LOGIN] = {"login", login_fields,
                  "Take a role for this connection's later messages. The reply has the `role`", OP_READ_ONLY,
                  ROLE_NONE},
    [OP_FISH] = {"fish", fish_fields, "Add or replace a school of koi", OP_IN_SCENE | OP_ITEM, ROLE_CONTROL},
    [OP_FLOATERS] = {"floaters", floaters_fields,
                     "Add or replace leaves, petals, lily pads, balls, pictures or lanterns",
                     OP_IN_SCENE | OP_ITEM, ROLE_CONTROL},
    [OP_LURE] = {"lure", lure_fields, "Draw the fish to a point, in place of any other", 0, ROLE_CONTROL},
    [OP_BODIES] =
        {"bodies", no_fields,
         "List the fish, floaters and food. The reply's `list` gives each one's `kind`, `name`, `index`, "
         "`x`, `y`, `angle`, `speed` and `size`, and a fish's `depth` and `state`",
         OP_READ_ONLY, ROLE_VIEW},
    [OP_INVITE] = {"invite", invite_fields, "Have the pond play by itself while nobody touches it",
                   OP_IN_SCENE | OP_ITEM, ROLE_CONTROL},
    [OP_MAP] = {"map", map_fields, "Add or replace what an OSC controller's own address does",
                OP_IN_SCENE | OP_ITEM | OP_INSTALLED, ROLE_CONTROL},
    [OP_INPUTS] =
        {"inputs", inputs_fields,
         "Add `inputs` to the reply: what controllers and trackers are sending, and what was refused",
         OP_READ_ONLY, ROLE_CONTROL},
    [OP_MARKS] = {"marks", marks_fields, "Show numbered marks on every screen, for calibrating a tracker", 0,
                  ROLE_CONTROL},
    [OP_PREVIEW] = {"preview", preview_fields,
                    "List a camera among the `inputs`, with a picture that only operators see. The reply's "
                    "`preview` says whether one is `wanted`, and gives the tracker's `mask`",
                    OP_READ_ONLY, ROLE_TOUCH},
    [OP_GARDEN] = {"garden", garden_fields,
                   "Compose a bank, rocks, koi, lilies and a gentle swell for the pond, whatever its size",
                   OP_IN_SCENE | OP_ITEM, ROLE_CONTROL},
    [OP_FEED] = {"feed", feed_fields, "Scatter pellets of food for the koi", 0, ROLE_TOUCH},
    [OP_VISITORS] = {"visitors", visitors_fields, "Say what visitors read, and what they may do",
                     OP_IN_SCENE | OP_ITEM | OP_INSTALLED, ROLE_CONTROL},
    [OP_VISIT] = {"visit", visit_fields, "Arrive as a visitor. The reply's `visit` has what their page shows",
                  OP_READ_ONLY, ROLE_VIEW},
    [OP_RELEASE] = {"release", release_fields, "Put a painted koi in the pond", 0, ROLE_TOUCH},
    [OP_KOI] = {"koi", koi_fields, "Call, remove or approve a painted koi", 0, ROLE_TOUCH},
    [OP_DRAWINGS] =
        {"drawings", drawings_fields,
         "List the painted koi. The reply's `drawings` gives each one's `id`, `state` and `seconds_left`",
         OP_READ_ONLY, ROLE_CONTROL},
    [OP_UNDO] = {"undo", no_fields, "Take back the last change of the scene", 0, ROLE_CONTROL},
    [OP_REDO] = {"redo", no_fields, "Make again the change that was last taken back", 0, ROLE_CONTROL},
    [OP_EDIT] = {"edit", edit_fields,
                 "Name this message's changes. Messages in a row with one name are one step for `undo`",
                 OP_READ_ONLY, ROLE_CONTROL},
    [OP_HOURS] = {"hours", hours_fields, "Set the opening hours",
                  OP_IN_SCENE | OP_ITEM | OP_PARTIAL | OP_INSTALLED, ROLE_CONTROL},
    [OP_SHOW] = {"show", show_fields, "Add or replace a garden or a script that starts at set times",
                 OP_IN_SCENE | OP_ITEM | OP_INSTALLED, ROLE_CONTROL},
    [OP_USAGE] = {"usage", usage_fields,
                  "Add `csv` to the reply: touches, people, phones, feedings and koi, by the hour",
                  OP_READ_ONLY, ROLE_CONTROL},
    [OP_PING] = {"ping", ping_fields,
                 "Read the server's clock: the reply has `time`, in seconds. A wall's screens also agree on "
                 "their quality by it",
                 OP_READ_ONLY, ROLE_NONE},
    [OP_VIEWERS] = {"viewers", no_fields,
                    "List up to 200 viewers. The reply's `list` gives each one's `name`, `address`, "
                    "`bits_per_second`, `frames_waiting` and, if it has said, `delay`, `screen` and `offset`",
                    OP_READ_ONLY, ROLE_CONTROL},
};

struct command command_make(enum op op) {
    struct command command = {.op = op};
    fields_reset(op_specs[op].fields, &command.as);
    return command;
}

bool command_has(const struct command *command, const char *field) {
    return fields_has(op_specs[command->op].fields, command->given, field);
}

static field_set bit_of(const struct command *command, const char *field) {
    const struct field *table = op_specs[command->op].fields;
    return (field_set)1 << (fields_find(table, field) - table);
}

void command_give(struct command *command, const char *field) {
    command->given |= bit_of(command, field);
}

void command_forget(struct command *command, const char *field) {
    command->given &= ~bit_of(command, field);
}

bool command_is_same(const struct command *a, const struct command *b) {
    for (const struct field *field = op_specs[a->op].fields; field->name; field++) {
        if (strcmp(field->name, "name") != 0 && !field_is_same(field, &a->as, &b->as)) {
            return false;
        }
    }
    return true;
}

struct command command_lift(int id) {
    struct command lift = command_make(OP_TOUCH);
    lift.as.touch.id = id;
    lift.as.touch.phase = TOUCH_UP;
    command_give(&lift, "id");
    command_give(&lift, "phase");
    return lift;
}

struct command command_move(int id, double x, double y) {
    struct command move = command_lift(id);
    move.as.touch.phase = TOUCH_MOVE;
    move.as.touch.x = x;
    move.as.touch.y = y;
    command_give(&move, "x");
    command_give(&move, "y");
    return move;
}

void command_give_body(struct command *touch, enum touch_body body) {
    touch->as.touch.body = body;
    command_give(touch, "body");
}

char *command_name(const struct command *command) {
    return field_place(fields_find(op_specs[command->op].fields, "name"), &command->as);
}
