#include "report/parse_report.h"

#include <inttypes.h>
#include <stdio.h>
#include <string.h>

#include "report/grammar_report.h"
#include "report/tree.h"
#include "support/diagnostic.h"

enum { MOST_ERRORS_SHOWN = 100 };

void input_errors_report(const source *text, const error_list *errors, bool shows_all) {
    size_t most = shows_all ? SIZE_MAX : MOST_ERRORS_SHOWN;
    for (size_t i = 0; i < errors->count && i < most; i++) {
        report_error_at(text, source_offset(text, errors->items[i].place), "%s",
                        errors->items[i].cause);
    }
    if (errors->count > most) {
        report_note("%zu more errors are not shown", errors->count - most);
    }
}

void input_errors_json(json_writer *json, const error_list *errors) {
    json_open_array(json, JSON_BLOCK);
    for (size_t i = 0; i < errors->count; i++) {
        json_open_object(json, JSON_INLINE);
        json_number(json_key(json, "line"), errors->items[i].place.line);
        json_number(json_key(json, "column"), errors->items[i].place.column);
        json_string(json_key(json, "message"), errors->items[i].cause);
        json_close_object(json);
    }
    json_close_array(json);
}

// A value is shown where the text does not spell it already.
static void add_value(text_buffer *line, fired_action fired) {
    char value[sizeof "-9223372036854775808"];
    size_t length = (size_t)snprintf(value, sizeof value, "%" PRId64, fired.value);
    if (fired.has_value && (length != fired.length || memcmp(value, fired.text, length) != 0)) {
        text_print(line, " = %s", value);
    }
}

static void print_actions(page *out, const parse_report *report) {
    text_buffer text = text_new(out->memory);
    for (size_t i = 0; i < report->outcome->actions.count; i++) {
        fired_action fired = report->outcome->actions.items[i];
        text_truncate(&text, 0);
        text_add_printable(&text, fired.text, fired.length);
        add_value(&text, fired);
        page_line(out, "%s%s%s", report->written->actions.items[fired.action],
                  fired.length == 0 ? "" : " ", text.bytes);
    }
}

static void actions_json(json_writer *json, const parse_report *report) {
    json_open_array(json, JSON_BLOCK);
    for (size_t i = 0; i < report->outcome->actions.count; i++) {
        fired_action fired = report->outcome->actions.items[i];
        json_open_object(json, JSON_INLINE);
        json_string(json_key(json, "name"), report->written->actions.items[fired.action]);
        json_bytes(json_key(json, "text"), fired.text, fired.length);
        if (fired.has_value) {
            json_signed(json_key(json, "value"), fired.value);
        }
        json_close_object(json);
    }
    json_close_array(json);
}

typedef struct {
    const grammar *rules;
    page *out;
    json_writer *json;
    bool is_later;
} form_printer;

static void print_form(void *context, sequence form) {
    form_printer *printer = context;
    if (printer->json != NULL) {
        symbols_json(printer->json, printer->rules, form);
        return;
    }
    pool scratch = {0};
    grammar names = *printer->rules;
    names.memory = &scratch;
    page_line(printer->out, "%s%s", printer->is_later ? "=> " : "   ", sequence_text(&names, form));
    printer->is_later = true;
    pool_free(&scratch);
}

static tree_view view_of(const parse_report *report) {
    return (tree_view){report->written, report->tree, report->input->lexemes.items};
}

static void print_json(const parse_report *report) {
    json_writer writer = {0};
    json_writer *json = &writer;
    json_open_object(json, JSON_BLOCK);
    json_bool(json_key(json, "accepted"), report->outcome->errors.count == 0);
    input_errors_json(json_key(json, "errors"), &report->outcome->errors);
    if (report->trace != NULL) {
        trace_json(json_key(json, "trace"), report);
    }
    if (report->shows_actions) {
        actions_json(json_key(json, "actions"), report);
    }
    if (report->shows_tree && report->tree.count != 0) {
        tree_json(json_key(json, "tree"), view_of(report));
    }
    for (unsigned way = SHOW_LEFTMOST; way <= SHOW_RIGHTMOST && report->tree.count != 0; way++) {
        if (report->derivations & way) {
            json_open_array(json_key(json, way == SHOW_LEFTMOST ? "leftmost" : "rightmost"),
                            JSON_BLOCK);
            tree_derive(view_of(report), way == SHOW_LEFTMOST, print_form,
                        &(form_printer){.rules = report->written, .json = json});
            json_close_array(json);
        }
    }
    json_close_object(json);
}

// One part alone has no heading.
static bool start_part(page *out, bool is_shown, int part_count, const char *title) {
    if (is_shown && part_count > 1) {
        page_heading(out, "%s", title);
    }
    return is_shown;
}

static void print_page(const parse_report *report, output_format format) {
    page out = {.memory = report->written->memory, .format = format};
    int count = (report->trace != NULL) + report->shows_actions + report->shows_tree +
                !!(report->derivations & SHOW_LEFTMOST) + !!(report->derivations & SHOW_RIGHTMOST);
    if (count == 0) {
        puts(report->outcome->errors.count == 0 ? "accepted" : "rejected");
    }
    if (start_part(&out, report->trace != NULL, count, "Trace")) {
        trace_print(&out, report);
    }
    if (start_part(&out, report->shows_actions, count, "Actions")) {
        print_actions(&out, report);
    }
    if (start_part(&out, report->shows_tree && report->tree.count != 0, count, "Tree")) {
        tree_print(&out, view_of(report));
    }
    for (unsigned way = SHOW_LEFTMOST; way <= SHOW_RIGHTMOST && report->tree.count != 0; way++) {
        if (start_part(&out, report->derivations & way, count,
                       way == SHOW_LEFTMOST ? "Leftmost derivation" : "Rightmost derivation")) {
            tree_derive(view_of(report), way == SHOW_LEFTMOST, print_form,
                        &(form_printer){.rules = report->written, .out = &out});
        }
    }
}

bool parse_report_print(const parse_report *report, output_format format) {
    if (format == FORMAT_DOT || format == FORMAT_SVG) {
        tree_view tree = view_of(report);
        return report->tree.count == 0 || trees_draw(&tree, 1, format);
    }
    if (format == FORMAT_JSON) {
        print_json(report);
    } else {
        print_page(report, format);
    }
    return true;
}
