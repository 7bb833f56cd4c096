// :scan and :parse on the tables of a protocol grammar.
#include "console/table_parts.h"
#include "parse/value.h"

#if TH_PROTOCOLS

typedef struct {
    th_parse_tables listing; // with list_pushed as their loop; first, so that it can find this
    const th_packed *tables;
    th_console *console;
    bool has_error;
    th_protocol parser;
} trial;

// never reaches: list_pushed compile_action trace_action follow_action
static th_status list_pushed(void *context, unsigned token, const char *text, size_t length) {
    const th_driver *driver = context;
    const trial *state = (const void *)driver->tables;
    if (length != 0) {
        th_list_token(state->console, &state->tables->token_names,
                      th_protocol_place(&state->parser), token, (th_phrase){text, length});
    }
    // reaches: th_ll1_push_size
    return state->tables->parse_tables.push(context, token, text, length);
}

static th_status say_stream_error(void *context, th_status error, const char *text, size_t length) {
    (void)error, (void)text, (void)length;
    trial *state = context;
    state->has_error = true;
    th_protocol_explain(&state->parser, &state->tables->token_names, &state->console->output);
    th_say(state->console, "\n");
    return TH_OK;
}

// A typed line cannot hold a protocol's line ends, so it may have \r, \n, \xHH and \\ for bytes.
static char take_byte_or_escape(th_phrase *text) {
    const char *first = text->text;
    uint32_t byte = (unsigned char)first[0];
    uint32_t hex = 0;
    size_t length = 1;
    if (byte == '\\' && text->length > 1) {
        if (first[1] == 'r' || first[1] == 'n' || first[1] == '\\') {
            byte = first[1] == 'r' ? '\r' : first[1] == 'n' ? '\n' : '\\';
            length = 2;
        } else if (first[1] == 'x' && text->length > 3 && th_read_hex(first + 2, first + 3, &hex) &&
                   th_read_hex(first + 3, first + 4, &byte)) {
            byte |= hex << 4;
            length = 4;
        }
    }
    text->text += length;
    text->length -= length;
    return (char)(length == 1 ? first[0] : (char)byte);
}

// never reaches: on_token on_scan_error follow_* push_and_* compile_action trace_action
void th_try_protocol(th_console *self, const th_packed *tables, th_phrase text, bool lists_tokens) {
    trial state = {.listing = tables->parse_tables, .tables = tables, .console = self};
    state.listing.push = list_pushed;
    th_protocol_tables protocol = tables->protocol_tables;
    protocol.parser = lists_tokens ? &state.listing : protocol.parser;
    // A listing has each counted token in one piece.
    size_t longest =
        lists_tokens || protocol.longest_token == 0 ? text.length + 1 : protocol.longest_token;
    th_scratch scratch = th_arena_scratch(&self->prog.machine.arena);
    size_t size = th_protocol_memory_size(&protocol, longest, tables->stack_size);
    th_protocol_init(
        &state.parser,
        &(th_parser_config){
            .context = &state,
            .memory = scratch.start,
            .memory_size = tables->stack_size != 0 && size < scratch.size ? size : scratch.size,
            .longest_token = longest,
            .on_error = say_stream_error},
        &protocol);
    while (text.length != 0) {
        th_protocol_feed_byte(&state.parser, take_byte_or_escape(&text));
    }
    bool has_stopped = th_protocol_finish(&state.parser) != TH_OK;
    if (!lists_tokens) {
        th_say(self, has_stopped ? "rejected: " : state.has_error ? "rejected\n" : "accepted\n");
    }
    if (has_stopped) {
        say_stream_error(&state, TH_OK, "", 0);
    }
}

#endif
