#include "parse/message.h"
#include "parse/parser.h"

const char *th_name_at(const char *names, unsigned count, unsigned number) {
    return th_nth_name(names, count, number);
}
