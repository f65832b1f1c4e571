// What people type: URLs and commands.
#include "protocol/client/url.h"
#include "protocol/commands/batch.h"
#include "tests/unit/check.h"

TEST(urls_in_every_form) {
    static const struct {
        const char *text, *authority, *path;
        bool tls;
    } good[] = {
        {"pond", "pond:8642", "/ws", false},
        {"pond:9", "pond:9", "/ws", false},
        {"[::1]:9", "[::1]:9", "/ws", false},
        {"http://pond/", "pond:80", "/ws", false},
        {"ws://pond:9/ws", "pond:9", "/ws", false},
        {"HTTPS://pond/lobby/?a=b#c", "pond:443", "/lobby/ws?a=b", true},
        {"wss://pond:1/news", "pond:1", "/news/ws", true},
    };
    struct url url;
    struct error error;
    for (int i = 0; i < COUNT_OF(good); i++) {
        assert_true(url_parse(good[i].text, &url, &error));
        assert_string_equal(url.authority, good[i].authority);
        assert_string_equal(url.path, good[i].path);
        assert_int_equal(url.tls, good[i].tls);
    }
    static const char *const bad[] = {"",        ":9",   "pond:",      "pond:0", "pond:65536",
                                      "pond:9x", "[::1", "ftp://pond", "a\r\nb"};
    for (int i = 0; i < COUNT_OF(bad); i++) {
        assert_false(url_parse(bad[i], &url, &error));
    }
}

TEST(json_as_people_save_it_reads_the_same) {
    static const char *const forms[] = {
        "{\"op\":\"wave\",\"name\":\"\xc3\xa9//\xf0\x9f\x8c\x8a\",\"speed\":0.25}",
        ("\xef\xbb\xbf\r\n{\r\n\t\"op\": \"WAVE\", // it's \"so\"\r\n\"name\": \"\\u00e9//\\ud83c\\udf0a\", "
         "\"speed\": 2.5E-1,\r\n}\r\n"),
        "[/* one */ {\"speed\":0.25,\"op\":\"wave\",\"name\":\"\xc3\xa9/\\/\xf0\x9f\x8c\x8a\"}, // last\n]",
    };
    for (int i = 0; i < COUNT_OF(forms); i++) {
        struct batch batch = {0};
        struct error error;
        assert_true(batch_read(&batch, forms[i], strlen(forms[i]), &error));
        assert_int_equal(batch.count, 1);
        assert_string_equal(batch.entries[0].command.as.wave.name, "\xc3\xa9//\xf0\x9f\x8c\x8a");
        assert_near(batch.entries[0].command.as.wave.speed, 0.25, 0);
        batch_destroy(&batch);
    }
}

TEST(mangled_commands_are_read_or_refused_with_a_reason) {
    static const char sample[] = "[{\"op\":\"set\",\"size\":[4,2.25]}, // "
                                 "a\n{\"op\":\"wave\",\"name\":\"\\u00e9\",\"bump\":true,\"x\":-1e0}]";
    static const char junk[] = "[]{}\",:/*\\\n0-.eu \xc3\xff";
    uint64_t seed = 1;
    int refused = 0;
    for (int round = 0; round < 20000; round++) {
        size_t size = sizeof sample - 1 - (round % 4 ? 0 : chance_below(&seed, sizeof sample - 1));
        char *text = mem_copy(sample, size);
        for (int edits = 1 + round % 3; edits; edits--) {
            text[chance_below(&seed, (int)size)] = junk[chance_below(&seed, sizeof junk)];
        }
        struct batch batch = {0};
        struct error error = {0};
        if (!batch_read(&batch, text, size, &error)) {
            assert_true(error.code != ERROR_NONE && strlen(error.message) > 10);
            refused++;
        }
        batch_destroy(&batch);
        free(text);
    }
    assert_in_range(refused, 15000, 19990);
}

TEST(every_default_is_within_its_own_range) {
    for (int op = 0; op < OP_COUNT; op++) {
        struct command command = command_make(op);
        command.given = UINT64_MAX;
        if (op == OP_STROKE) { // what is required has no default
            command.as.stroke.points = blob_create((double[4]){0}, sizeof(double[4]));
        }
        for (const struct field *field = op_specs[op].fields; field->name; field++) {
            if (field->type == FIELD_NAME) {
                memset(field_place(field, &command.as), 'a', LEAST_KEY_BYTES);
            }
        }
        if (op == OP_RELEASE) {
            char white[MARKINGS_CELLS];
            command.as.release.markings = blob_create(memset(white, '0', sizeof white), sizeof white);
        }
        if (op == OP_RELEASE || op == OP_KOI) { // which take this or an id
            command_forget(&command, "key");
        }
        struct buffer text = {0};
        struct batch batch = {0};
        struct error error = {0};
        json_flush(command_to_json(&command), &text);
        fields_release(op_specs[op].fields, &command.as);
        batch_read(&batch, text.data, text.size, &error);
        assert_string_equal(error.message, "");
        batch_destroy(&batch);
        buffer_destroy(&text);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(urls_in_every_form),
        cmocka_unit_test(json_as_people_save_it_reads_the_same),
        cmocka_unit_test(mangled_commands_are_read_or_refused_with_a_reason),
        cmocka_unit_test(every_default_is_within_its_own_range),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
