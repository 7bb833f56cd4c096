// :match, :scan and :parse, on the tables that :tables loaded.
#include "console/table_parts.h"
#include "parse/message.h"

// The arena moves its buffers, so the tables are found afresh for each command.
static bool load(th_console *self, th_packed *tables, th_scratch *scratch, th_packed_kind wanted) {
    *scratch = th_arena_scratch(&self->prog.machine.arena);
    if (th_packed_load(tables, self->tables.start, self->tables_size) != TH_OK ||
        (tables->kind != wanted &&
         (wanted == TH_PACKED_REGEX || tables->kind < TH_PACKED_GRAMMAR))) {
        th_complain(self, "no tables for that are loaded; paste what 'thimble pack %s' prints",
                    wanted == TH_PACKED_REGEX ? "--regex RE" : "GRAMMAR");
        return false;
    }
    return true;
}

void th_command_match(th_console *self, th_phrase text) {
    th_packed tables;
    th_scratch scratch;
    if (load(self, &tables, &scratch, TH_PACKED_REGEX)) {
        th_say(self, th_match(&tables.match_tables, text.text, text.length) ? "accepted\n"
                                                                            : "rejected\n");
    }
}

typedef struct {
    th_console *console;
    th_scanner scanner;
    th_packed tables;
} listing;

void th_list_token(th_console *self, const th_token_names *names, th_place place, unsigned token,
                   th_phrase text) {
    th_say(self, "%u:%-4u %-12s %.*s\n", (unsigned)place.line, (unsigned)place.column,
           th_name_at(names->names, names->count, token), (int)text.length, text.text);
}

static th_status list_token(void *context, unsigned token, const char *text, size_t length) {
    listing *state = context;
    if (token != TH_TOKEN_END) {
        th_list_token(state->console, &state->tables.token_names, th_scanner_place(&state->scanner),
                      token, (th_phrase){text, length});
    }
    return TH_OK;
}

static th_status list_error(void *context, th_status error, const char *text, size_t length) {
    (void)text, (void)length;
    listing *state = context;
    th_explain_status(error, th_scanner_place(&state->scanner), &state->console->output);
    th_say(state->console, "\n");
    return TH_OK;
}

// never reaches: on_token on_scan_error follow_* push_and_*
void th_command_scan(th_console *self, th_phrase text) {
    listing state;
    th_scratch scratch;
    state.console = self;
    if (!load(self, &state.tables, &scratch, TH_PACKED_TOKENS)) {
        return;
    }
    if (TH_PROTOCOLS && state.tables.kind == TH_PACKED_PROTOCOL) {
        th_try_protocol(self, &state.tables, text, true);
    } else {
        th_scanner_init(&state.scanner, &(th_scanner_config){.tables = &state.tables.scan_tables,
                                                             .on_token = list_token,
                                                             .on_error = list_error,
                                                             .context = &state,
                                                             .buffer = scratch.start,
                                                             .buffer_size = scratch.size});
        th_scanner_feed(&state.scanner, text.text, text.length);
        th_scanner_finish(&state.scanner);
    }
}

// never reaches: on_token on_scan_error list_* follow_* compile_action trace_action
void th_command_parse(th_console *self, th_phrase text) {
    th_packed tables;
    th_scratch scratch;
    th_parser parser;
    if (!load(self, &tables, &scratch, TH_PACKED_GRAMMAR)) {
        return;
    }
    if (TH_PROTOCOLS && tables.kind == TH_PACKED_PROTOCOL) {
        th_try_protocol(self, &tables, text, false);
        return;
    }
    th_parser_init(&parser,
                   &(th_parser_config){.memory = scratch.start,
                                       .memory_size = scratch.size,
                                       .longest_token = text.length + 1},
                   &tables.scan_tables, &tables.parse_tables);
    th_parser_feed(&parser, text.text, text.length);
    th_say(self, th_parser_finish(&parser) == TH_OK ? "accepted" : "rejected: ");
    th_parser_explain(&parser, &tables.token_names, &self->output);
    th_say(self, "\n");
}
