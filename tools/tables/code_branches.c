// Bytes that have been tested for no longer matter, so later ranges may reach over them. The label
// with the most ranges is left for last, where it needs no test. Many ranges are first halved.
#include "tables/code_branches.h"

#include <ctype.h>

enum { LONGEST_CHAIN = 5, CASE_BIT = 'a' - 'A', INDENT = 4 };

// Bytes in a row that lead to one label, not counting those that no longer matter.
typedef struct {
    unsigned first;
    unsigned last;
    const char *label;
    double weight;
    bool has_both_cases; // it stands for the same capital letters too
} byte_range;

typedef struct {
    byte_range items[BYTE_COUNT];
    size_t count;
    double weight;
} range_list;

double byte_commonness(unsigned byte) {
    return byte == ' '                                                         ? 12
           : byte >= 0x7F                                                      ? 0.02
           : islower((int)byte) || isdigit((int)byte)                          ? 6
           : byte == '\n' || byte == '\r' || byte == ',' || isupper((int)byte) ? 3
           : byte < ' '                                                        ? 0.02
                                                                               : 1;
}

const char *c_byte(pool *memory, unsigned byte) {
    return byte == '\n'                   ? "'\\n'"
           : byte == '\r'                 ? "'\\r'"
           : byte == '\'' || byte == '\\' ? text_format(memory, "'\\%c'", byte)
           : byte >= ' ' && byte < 0x7F   ? text_format(memory, "'%c'", byte)
                                          : text_format(memory, "0x%02X", byte);
}

static void find_ranges(const byte_jump *jump, range_list *ranges) {
    ranges->count = 0;
    ranges->weight = 0;
    for (unsigned byte = 0; byte < BYTE_COUNT; byte++) {
        if (jump->labels[byte] == NULL) {
            continue;
        }
        if (ranges->count == 0 || ranges->items[ranges->count - 1].label != jump->labels[byte]) {
            ranges->items[ranges->count++] = (byte_range){byte, byte, jump->labels[byte], 0, false};
        }
        ranges->items[ranges->count - 1].last = byte;
        ranges->items[ranges->count - 1].weight += jump->weights[byte];
        ranges->weight += jump->weights[byte];
    }
}

static const char *commonest_label(const range_list *ranges) {
    const char *best = NULL;
    size_t most = 0;
    for (size_t i = 0; i < ranges->count; i++) {
        size_t cost = 0;
        for (const byte_range *each = ranges->items; each != ranges->items + ranges->count;
             each++) {
            cost += each->label != ranges->items[i].label ? 0 : each->first == each->last ? 2 : 3;
        }
        if (cost > most) {
            best = ranges->items[i].label;
            most = cost;
        }
    }
    return best;
}

// Small letters whose capitals lead to the same place need only one test for both.
static byte_range with_both_cases(const byte_jump *jump, byte_range range) {
    if (range.first < 'a' || range.last > 'z') {
        return range;
    }
    byte_range both = range;
    for (unsigned byte = range.first - CASE_BIT; byte <= range.last - CASE_BIT; byte++) {
        if (jump->labels[byte] != NULL && jump->labels[byte] != range.label) {
            return range;
        }
        both.has_both_cases |= jump->labels[byte] != NULL;
        both.weight += jump->labels[byte] != NULL ? jump->weights[byte] : 0;
    }
    return both;
}

// The range that should be tested next. `*count` gets how many must be.
static byte_range next_test(const byte_jump *jump, const range_list *ranges, size_t *count) {
    const char *last_label = commonest_label(ranges);
    byte_range best = {.weight = -1};
    byte_range heaviest = best;
    *count = 0;
    for (size_t i = 0; i < ranges->count; i++) {
        byte_range each = with_both_cases(jump, ranges->items[i]);
        if (each.label != last_label) {
            *count += !each.has_both_cases;
            best = each.weight > best.weight ? each : best;
        }
        heaviest = each.weight > heaviest.weight ? each : heaviest;
    }
    // A test too many is worth it for bytes that would otherwise mostly wait behind several.
    return *count > 2 && heaviest.weight > ranges->weight / 3 ? heaviest : best;
}

static const char *condition_for(pool *memory, const range_list *ranges, byte_range range) {
    const char *byte = range.has_both_cases ? "(c | 0x20)" : "c";
    const char *first = c_byte(memory, range.first);
    const char *last = c_byte(memory, range.last);
    if (range.first == range.last) {
        return text_format(memory, "%s == %s", byte, first);
    }
    if (!range.has_both_cases && range.first == ranges->items[0].first) {
        return text_format(memory, "c <= %s", last);
    }
    if (!range.has_both_cases && range.last == ranges->items[ranges->count - 1].last) {
        return text_format(memory, "c >= %s", first);
    }
    return text_format(memory, "%s - %s <= %u", byte, first, range.last - range.first);
}

static void forget(byte_jump *jump, unsigned first, unsigned last) {
    for (unsigned byte = first; byte <= last; byte++) {
        jump->labels[byte] = NULL;
    }
}

// The first byte of the upper half, by weight and by the number of ranges alike.
static unsigned middle_of(const range_list *ranges) {
    double lower = 0;
    size_t count = 0;
    while (count + 1 < ranges->count &&
           (count == 0 || lower + ranges->items[count].weight / 2 < ranges->weight)) {
        lower += ranges->items[count++].weight + ranges->weight / (double)ranges->count;
    }
    return ranges->items[count].first;
}

void code_write_branches(text_buffer *out, const byte_jump *jump) {
    pool scratch = {0};
    VECTOR(byte_jump) waiting = {0}; // the upper half of each split that is open
    range_list *ranges = POOL_NEW(&scratch, range_list, 1);
    byte_jump left = *jump;
    for (;;) {
        int indent = INDENT * (1 + (int)waiting.count);
        size_t count = 0;
        find_ranges(&left, ranges);
        if (ranges->count == 1) {
            text_print(out, "%*sgoto %s;\n", indent, "", ranges->items[0].label);
            if (waiting.count == 0) {
                pool_free(&scratch);
                return;
            }
            text_print(out, "%*s}\n", indent - INDENT, "");
            left = waiting.items[--waiting.count];
            continue;
        }
        byte_range test = next_test(&left, ranges, &count);
        if (count > LONGEST_CHAIN && test.weight < ranges->weight / 4) {
            unsigned middle = middle_of(ranges);
            text_print(out, "%*sif (c < %s) {\n", indent, "", c_byte(&scratch, middle));
            VECTOR_PUSH(&scratch, &waiting, left);
            forget(&waiting.items[waiting.count - 1], 0, middle - 1);
            forget(&left, middle, BYTE_COUNT - 1);
            continue;
        }
        text_print(out, "%*sif (%s) goto %s;\n", indent, "", condition_for(&scratch, ranges, test),
                   test.label);
        forget(&left, test.first, test.last);
        if (test.has_both_cases) {
            forget(&left, test.first - CASE_BIT, test.last - CASE_BIT);
        }
    }
}
