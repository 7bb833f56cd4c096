#include "base/blocks.h"
#include "library/family.h"

// A line is read into the string itself. So much of the old text can be put back if that fails.
enum { KEPT_BYTES = 128 };

// Takes the whole line, and stores what fits. Gives its length, but at most one more than `room`,
// or -1 at the end of the input.
static int32_t read_line(th_instance *instance, char *bytes, int32_t room) {
    bool follows_return = instance->last_input == '\r';
    int byte = th_read_input(instance, true);
    if (byte == '\n' && follows_return) { // `read` has taken the first half of a CRLF
        byte = th_read_input(instance, true);
    }
    int32_t length = byte < 0 ? -1 : 0;
    while (byte >= 0 && byte != '\n' && !instance->requests.each.interrupt) {
        int next = th_read_input(instance, true);
        if (byte != '\r' || (next >= 0 && next != '\n')) {
            if (length < room) {
                bytes[length] = (char)byte;
            }
            length += length <= room;
        }
        byte = next;
    }
    return length;
}

static const char *call_readline(th_call *call) {
    const th_array *string = th_arrays_of(call);
    char *bytes = th_items_of(call, string);
    uint32_t *length = th_length_of_string(call->instance, string->address);
    char kept[KEPT_BYTES];
    uint32_t kept_length = *length < sizeof kept ? *length : sizeof kept;
    th_move_bytes(kept, bytes, kept_length);
    int32_t found = read_line(call->instance, bytes, (int32_t)string->length);
    if (found > (int32_t)string->length || call->instance->requests.each.interrupt) {
        th_set_string(call->instance, string, kept, kept_length);
        return th_string_too_long; // an interrupt outweighs it
    }
    call->result = found >= 0;
    *length = found >= 0 ? (uint32_t)found : 0;
    return NULL;
}

static const th_builtin rows[] = {
    {"readline(S)i", 1, call_readline},
};

const th_family th_line_builtins = TH_FAMILY(rows);
