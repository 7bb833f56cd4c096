// The build names the tables, once for each layout.
#include "json_alone.h"

extern const th_scan_tables SCAN_TABLES;
extern const th_parse_tables PARSE_TABLES;

uint32_t json_alone(const th_parser_config *config, size_t (*read)(const char **bytes)) {
    th_parser parser;
    th_parser_init(&parser, config, &SCAN_TABLES, &PARSE_TABLES);
    const char *bytes = NULL;
    for (size_t length; (length = read(&bytes)) != 0;) {
        th_parser_feed(&parser, bytes, length);
    }
    return th_parser_finish(&parser) == TH_OK ? 0 : th_parser_place(&parser).line;
}
