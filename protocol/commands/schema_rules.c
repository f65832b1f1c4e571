#include "protocol/commands/schema_rules.h"

#include "common/mem.h"

// JSON, with ' for ".
#define HAS(key) "{'required':['" key "']}"
#define HAS_BOTH(first, second) "{'required':['" first "','" second "']}"
#define IS(key, value) "{'required':['" key "'],'properties':{'" key "':{'const':" value "}}}"
#define EACH(key, rule) "{'properties':{'" key "':" rule "}}"
#define NOT(rule) "{'not':" rule "}"
#define IF(condition, rule) "{'if':" condition ",'then':" rule "}"
#define UNLESS(condition, rule) "{'if':" condition ",'else':" rule "}"
#define UNLESS_MERGING(rule) UNLESS(IS("merge", "true"), rule)
#define X_WITH_Y "{'dependentRequired':{'x':['y'],'y':['x']}}"
#define ABOVE_ZERO(key) "{'required':['" key "'],'properties':{'" key "':{'exclusiveMinimum':0}}}"
#define SOME_PICTURE "{'required':['picture'],'properties':{'picture':{'type':'string','minLength':1}}}"
#define SOME_SCRIPT "{'required':['script'],'properties':{'script':{'minItems':1}}}"
#define SOME_GARDEN "{'required':['garden'],'properties':{'garden':{'not':{'const':'none'}}}}"
#define VISITORS_KEY                                                                                         \
    IF(HAS("key"), "{'properties':{'key':{'minLength':16},'at':{'const':0},'tick':{'const':0}}}")
#define BOX_KEYS "'x','y','width','height','angle'"
// An obstacle that has this key may have only these shapes, and none of these other keys.
#define SHAPE_KEY(key, shapes, others)                                                                       \
    IF(HAS(key),                                                                                             \
       "{'properties':{'shape':{'enum':[" shapes "]}},'propertyNames':{'not':{'enum':[" others "]}}}")

static const struct {
    enum op op;
    const char *rule;
} rules[] = {
    {OP_TOUCH, X_WITH_Y},
    {OP_TOUCH, UNLESS(IS("phase", "'up'"), HAS("x"))},
    {OP_PROBE, X_WITH_Y},
    {OP_PROBE, NOT(HAS_BOTH("x", "points"))},
    {OP_OBSTACLE, SHAPE_KEY("points", "'polygon','bank'", "'picture','radius','x','y','height','angle'")},
    {OP_OBSTACLE, UNLESS_MERGING(IF(HAS_BOTH("points", "seed"), IS("shape", "'bank'")))},
    {OP_OBSTACLE, UNLESS_MERGING(IF(HAS_BOTH("points", "width"), IS("shape", "'bank'")))},
    {OP_OBSTACLE, SHAPE_KEY("picture", "'mask'", "'radius'")},
    {OP_OBSTACLE, SHAPE_KEY("radius", "'circle','stone'", "'width','height'")},
    {OP_OBSTACLE, SHAPE_KEY("seed", "'stone','bank'", "'picture','height'")},
    {OP_OBSTACLE,
     UNLESS_MERGING(IF(HAS_BOTH("radius", "angle"), "{'anyOf':[" HAS("shape") "," HAS("seed") "]}"))},
    {OP_OBSTACLE, UNLESS_MERGING(IF(HAS_BOTH("seed", "width"), HAS("shape")))},
    {OP_OBSTACLE, IF(IS("shape", "'stone'"), "{'propertyNames':{'not':{'enum':['width','height']}}}")},
    {OP_OBSTACLE, IF(IS("shape", "'bank'"), "{'propertyNames':{'not':{'enum':['x','y','height','angle']}}}")},
    {OP_OBSTACLE,
     IF(IS("shape", "'circle'"), "{'propertyNames':{'not':{'enum':['width','height','angle']}}}")},
    {OP_OBSTACLE, IF(IS("shape", "'polygon'"), "{'propertyNames':{'not':{'enum':[" BOX_KEYS "]}}}")},
    {OP_OBSTACLE, EACH("points", "{'minItems':3}")},
    {OP_OBSTACLE, IF(HAS("picture"), SOME_PICTURE)},
    {OP_OBSTACLE, UNLESS_MERGING(IF(IS("shape", "'polygon'"), HAS("points")))},
    {OP_OBSTACLE, UNLESS_MERGING(IF(IS("shape", "'mask'"), HAS("picture")))},
    {OP_FLOATERS, UNLESS_MERGING(X_WITH_Y)},
    {OP_FLOATERS, UNLESS_MERGING(IF(IS("kind", "'picture'"), SOME_PICTURE))},
    {OP_FLOATERS, IF(SOME_PICTURE, EACH("kind", "{'const':'picture'}"))},
    {OP_WALL, NOT("{'allOf':[" ABOVE_ZERO("bezel") "," ABOVE_ZERO("overlap") "]}")},
    {OP_WALL, NOT("{'allOf':[" ABOVE_ZERO("bezel_y") "," ABOVE_ZERO("overlap_y") "]}")},
    {OP_INVITE,
     EACH("script", "{'items':" EACH("op", "{'enum':['drop','stroke','lure','feed','wait']}") "}")},
    {OP_INVITE, EACH("script", "{'items':" NOT(HAS("tick")) "}")},
    {OP_RELEASE, EACH("markings", "{'pattern':'^[0-8]{1536}$'}")},
    {OP_RELEASE, NOT(HAS_BOTH("key", "id"))},
    {OP_RELEASE, VISITORS_KEY},
    {OP_KOI, "{'oneOf':[" HAS("id") "," HAS("key") "]}"},
    {OP_KOI, IF(IS("action", "'approve'"), HAS("id"))},
    {OP_KOI, VISITORS_KEY},
    {OP_VISIT, VISITORS_KEY},
    {OP_SHOW, UNLESS_MERGING("{'anyOf':[" SOME_GARDEN "," SOME_SCRIPT "]}")},
    {OP_MAP, EACH("address", "{'pattern':'^/','not':{'pattern':'^/pond/'}}")},
    {OP_MAP, EACH("to", "{'pattern':'^/pond/'}")},
    {OP_MAP, EACH("in", "{'uniqueItems':true}")},
    {OP_MAP, UNLESS_MERGING("{'oneOf':[" HAS("to") "," SOME_SCRIPT "]}")},
};

static void add(cJSON *list, const char *rule) {
    struct buffer text = {0};
    for (; *rule; rule++) {
        buffer_put_uint(&text, *rule == '\'' ? '"' : *rule, 1);
    }
    cJSON_AddItemToArray(list, cJSON_Parse(buffer_text(&text)));
    buffer_destroy(&text);
}

// The script of a map or a show may ask no question.
static void forbid_questions(cJSON *list) {
    struct buffer names = {0};
    for (int op = 0; op < OP_COUNT; op++) {
        if (op_is_question(op)) {
            buffer_printf(&names, "%s'%s'", names.size ? "," : "", op_specs[op].name);
        }
    }
    struct buffer rule = {0};
    buffer_printf(&rule, EACH("script", "{'items':" EACH("op", NOT("{'enum':[%s]}")) "}"),
                  buffer_text(&names));
    add(list, buffer_text(&rule));
    buffer_destroy(&rule);
    buffer_destroy(&names);
}

cJSON *schema_rules_create(enum op op) {
    cJSON *list = cJSON_CreateArray();
    add(list, NOT(HAS_BOTH("at", "tick")));
    if (op_needs_reply(op)) {
        add(list, "{'properties':{'at':{'const':0},'tick':{'const':0}}}");
    }
    for (int i = 0; i < COUNT_OF(rules); i++) {
        if (rules[i].op == op) {
            add(list, rules[i].rule);
        }
    }
    if (op == OP_MAP || op == OP_SHOW) {
        forbid_questions(list);
    }
    return list;
}
