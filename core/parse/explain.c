#include "parse/message.h"
#include "parse/protocol.h"

static bool driver_expects_token(const void *driver, unsigned token) {
    return th_driver_expects(driver, token);
}

void th_driver_explain(const th_driver *driver, const th_token_names *tokens,
                       const th_output *output) {
    th_put_text(output, "found ");
    th_explain_token(tokens, th_driver_token(driver), output);
    th_explain_expected(driver, driver_expects_token, tokens, output);
}

void th_parser_explain(const th_parser *parser, const th_token_names *tokens,
                       const th_output *output) {
    if (th_explain_status(parser->status, th_parser_place(parser), output)) {
        th_driver_explain(&parser->driver, tokens, output);
    }
}

void th_protocol_explain(const th_protocol *parser, const th_token_names *tokens,
                         const th_output *output) {
    if (th_explain_status(parser->status, th_protocol_place(parser), output)) {
        th_driver_explain(&parser->driver, tokens, output);
    } else if (parser->status == TH_BAD_CHARACTER && parser->tables->is_contextual) {
        th_explain_expected(&parser->driver, driver_expects_token, tokens, output);
    }
}
