#include "server/pond/input_log.h"

#include <stdlib.h>
#include <string.h>

#include "common/log.h"
#include "common/mem.h"
#include "protocol/commands/field_json.h"
#include "protocol/scene/tracker.h"

#define LINES_A_SECOND 0.5 // in the log, for all inputs together
#define LINES_AT_ONCE 20.0
#define WATCH_SECONDS 2.0 // for which previews are wanted, after they were last asked for
enum {
    CAUSE_BYTES = 48, // of a message, less its numbers, by which causes are told apart
    LOGGED_VALUES = 4,
};

struct logged_input {
    struct input_name name;
    const struct sender *sender;
    bool has_contacts;
    double heard;
    uint64_t packets;
    struct logged_contact {
        int id;
        double sent[2], placed[2];
        bool is_inside;
    } contacts[MAX_LOGGED_CONTACTS];
    int contact_count;
    struct problem {
        struct error latest;
        char cause[CAUSE_BYTES];
        uint64_t count;
        double time;
    } problems[MAX_LOGGED_PROBLEMS];
    char control[NAME_MAX_BYTES + 1];
    double values[LOGGED_VALUES];
    int value_count;
    bool is_camera;
    struct preview preview; // its pixels are held
};

static void drop_preview(struct logged_input *input) {
    blob_release(input->preview.pixels);
    input->preview.pixels = NULL;
}

static void destroy(struct logged_input *input) {
    if (input) {
        drop_preview(input);
        free(input);
    }
}

// What a datagram holds need not be text, so only printable ASCII is kept.
static void copy_plainly(char *out, size_t size, const char *text) {
    size_t length = strnlen(text, size - 1);
    for (size_t i = 0; i < length; i++) {
        out[i] = (char)(text[i] >= ' ' && text[i] <= '~' ? text[i] : '?');
    }
    out[length] = '\0';
}

static bool is_from(const struct logged_input *input, const struct job *job) {
    const struct input_name *name = &job->input;
    return (!input->sender || input->sender == job->sender) && input->name.is_tracker == name->is_tracker &&
           strcmp(input->name.address, name->address) == 0 && strcmp(input->name.source, name->source) == 0;
}

struct logged_input *input_log_begin(struct input_log *log, const struct job *job, bool has_contacts,
                                     double time) {
    struct logged_input **place = log->all;
    for (struct logged_input **each = log->all; each < log->all + MAX_LOGGED_INPUTS; each++) {
        if (!*each || is_from(*each, job)) {
            place = each;
            break;
        }
        place = (*each)->heard < (*place)->heard ? each : place;
    }
    if (!*place || !is_from(*place, job)) {
        destroy(*place);
        *place = mem_alloc(1, sizeof **place);
    }
    (*place)->name = job->input;
    (*place)->sender = job->sender;
    (*place)->has_contacts = has_contacts;
    (*place)->heard = time;
    (*place)->packets++;
    return *place;
}

void input_log_contact(struct logged_input *input, const struct touch *sent, const struct touch *placed) {
    int i = 0;
    while (i < input->contact_count && input->contacts[i].id != sent->id) {
        i++;
    }
    if (sent->phase == TOUCH_UP && i < input->contact_count) {
        input->contacts[i] = input->contacts[--input->contact_count];
    } else if (sent->phase != TOUCH_UP && i < MAX_LOGGED_CONTACTS) {
        input->contact_count += i == input->contact_count;
        input->contacts[i] = (struct logged_contact){.id = sent->id,
                                                     .sent = {sent->x, sent->y},
                                                     .placed = {placed->x, placed->y},
                                                     .is_inside = placed->phase != TOUCH_UP};
    }
}

void input_log_control(struct logged_input *input, const struct osc_message *message) {
    copy_plainly(input->control, sizeof input->control, message->address);
    for (input->value_count = 0;
         input->value_count < LOGGED_VALUES && isfinite(osc_number(message, input->value_count));
         input->value_count++) {
        input->values[input->value_count] = osc_number(message, input->value_count);
    }
}

bool input_log_preview(const struct input_log *log, struct logged_input *input, const struct preview *preview,
                       double time) {
    bool is_wanted = time < log->watched_until;
    input->is_camera = true;
    drop_preview(input);
    if (is_wanted) {
        input->preview = *preview;
        blob_retain(preview->pixels);
    }
    return is_wanted;
}

void input_log_problem(struct input_log *log, struct logged_input *input, const struct error *problem,
                       double time) {
    char cause[CAUSE_BYTES] = "";
    size_t length = 0;
    for (const char *each = problem->message; *each && length + 1 < sizeof cause; each++) {
        if (!strchr("0123456789.-", *each)) {
            cause[length++] = *each;
        }
    }
    struct problem *place = input->problems;
    for (struct problem *each = input->problems; each < input->problems + MAX_LOGGED_PROBLEMS; each++) {
        if (strcmp(each->cause, cause) == 0 || !each->count) {
            place = each;
            break;
        }
        place = each->time < place->time ? each : place;
    }
    if (strcmp(place->cause, cause) != 0) {
        *place = (struct problem){0};
        memcpy(place->cause, cause, sizeof cause);
        if (token_bucket_take(&log->lines, 1, LINES_A_SECOND, LINES_AT_ONCE, time)) {
            log_info("dropped %s from %s: %s", input->name.protocol, input->name.address, problem->message);
        }
    }
    copy_plainly(place->latest.message, sizeof place->latest.message, problem->message);
    place->count++;
    place->time = time;
}

void input_log_leave(struct input_log *log, const struct sender *sender) {
    for (int i = 0; i < MAX_LOGGED_INPUTS && log->all[i]; i++) {
        if (log->all[i]->sender == sender) {
            log->all[i]->sender = NULL;
            log->all[i]->contact_count = 0;
            drop_preview(log->all[i]);
        }
    }
}

static cJSON *add_object(cJSON *list) {
    cJSON *object = cJSON_CreateObject();
    cJSON_AddItemToArray(list, object);
    return object;
}

static void describe(const struct logged_input *input, double time, cJSON *object) {
    char source[NAME_MAX_BYTES + 1];
    copy_plainly(source, sizeof source, input->name.source);
    cJSON_AddStringToObject(object, "protocol", input->name.protocol);
    cJSON_AddStringToObject(object, "address", input->name.address);
    cJSON_AddStringToObject(object, "source", source);
    cJSON_AddNumberToObject(object, "packets", (double)input->packets);
    cJSON_AddNumberToObject(object, "silent", time - input->heard);
    if (input->is_camera) {
        cJSON_AddTrueToObject(object, "camera");
    }
    if (*input->control) {
        cJSON_AddStringToObject(object, "control", input->control);
        cJSON_AddItemToObject(object, "values", cJSON_CreateDoubleArray(input->values, input->value_count));
    }
    cJSON *contacts = input->has_contacts ? cJSON_AddArrayToObject(object, "contacts") : NULL;
    for (int i = 0; contacts && i < input->contact_count; i++) {
        const struct logged_contact *contact = &input->contacts[i];
        cJSON *each = add_object(contacts);
        cJSON_AddNumberToObject(each, "id", contact->id);
        cJSON_AddItemToObject(each, "sent", cJSON_CreateDoubleArray(contact->sent, 2));
        cJSON_AddItemToObject(each, "at",
                              contact->is_inside ? cJSON_CreateDoubleArray(contact->placed, 2)
                                                 : cJSON_CreateNull());
    }
    cJSON *problems = cJSON_AddArrayToObject(object, "problems");
    for (int i = 0; i < MAX_LOGGED_PROBLEMS && input->problems[i].count; i++) {
        cJSON *each = add_object(problems);
        cJSON_AddStringToObject(each, "message", input->problems[i].latest.message);
        cJSON_AddNumberToObject(each, "count", (double)input->problems[i].count);
        cJSON_AddNumberToObject(each, "ago", time - input->problems[i].time);
    }
}

cJSON *input_log_list(struct input_log *log, const struct scene *scene, bool previews, double time) {
    cJSON *list = cJSON_CreateArray();
    for (int i = 0; i < MAX_LOGGED_INPUTS && log->all[i]; i++) {
        const struct logged_input *input = log->all[i];
        cJSON *object = add_object(list);
        describe(input, time, object);
        if (input->has_contacts) {
            struct tracker tracker = tracker_find(scene, input->name.source, input->name.address);
            fields_write(op_specs[OP_TRACKER].fields, UINT64_MAX, &tracker,
                         cJSON_AddObjectToObject(object, "calibration"));
        }
        if (previews && input->preview.pixels) {
            fields_write(op_specs[OP_PREVIEW].fields, UINT64_MAX, &input->preview,
                         cJSON_AddObjectToObject(object, "preview"));
        }
    }
    if (previews) {
        log->watched_until = time + WATCH_SECONDS;
    }
    return list;
}

void input_log_destroy(struct input_log *log) {
    for (int i = 0; i < MAX_LOGGED_INPUTS; i++) {
        destroy(log->all[i]);
    }
}
