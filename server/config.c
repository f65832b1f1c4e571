#include "server/config.h"

#include "common/options.h"
#include "protocol/scene.h"
#include "protocol/url.h"

struct config config_read(int argc, char **argv) {
    struct config config = {
        .listen = "127.0.0.1", .port = DEFAULT_PORT, .udp_ports = {-1, -1}, .shape = {.op = OP_SET}};
    struct settings *shape = &config.shape.as.set;
    const struct field *size = fields_find(op_specs[OP_SET].fields, "size");
    const struct field *grid = fields_find(op_specs[OP_SET].fields, "grid");
    const struct option_spec options[] = {
        {"scene", "FILE", "Start with this scene; without one the water is flat", .text = &config.scene},
        {"listen", "ADDRESS", "Listen here (127.0.0.1); 0.0.0.0 lets other machines in",
         .text = &config.listen},
        {"port", "N", "Listen on this port (8642); 0 takes any that is free", .number = &config.port,
         .max = 65535, .whole = true},
        {"public-url", "URL", "What the QR code says, if not this machine's own address",
         .text = &config.public_url},
        {"size", "WxH", "The pond's size in metres (4x2.25)", .pair = shape->size, .min = size->min,
         .max = size->max},
        {"grid", "WxH", "Its cells (768x432), which are square", .pair = shape->grid, .min = grid->min,
         .max = grid->max, .whole = true},
        {"paused", NULL, "Start with time stopped", .flag = &config.paused},
        {"state", "DIR", "Keep the scene here as it changes, and start from it", .text = &config.state},
        {"wall", "FILE", "The display wall's screens", .text = &config.wall},
        {"osc-port", "N", "Take OSC on this UDP port", .number = &config.udp_ports[0], .max = 65535,
         .whole = true},
        {"tuio-port", "N", "Take TUIO on this UDP port, by convention 3333", .number = &config.udp_ports[1],
         .max = 65535, .whole = true},
        {0},
    };
    options_parse(&(struct program_spec){"pond-server", "[OPTION]...",
                                         "Simulates a shared pond, and streams it to viewers.",
                                         .options = options},
                  argc, argv);
    if (shape->size[0] > 0) {
        command_give(&config.shape, "size");
    }
    if (shape->grid[0] > 0) {
        command_give(&config.shape, "grid");
    }
    struct error error;
    if (config.public_url && !url_parse(config.public_url, &(struct url){0}, &error)) {
        options_fail("--public-url: %s", error.message);
    }
    struct scene scene;
    scene_init(&scene);
    if (!config.scene && !config.state && !scene_apply(&scene, &config.shape, 0, &error)) {
        options_fail("%s", error.message);
    }
    return config;
}
