#include "report/thumb_report.h"

#include <stdlib.h>
#include <string.h>

#include "base/real.h"
#include "phases/thumb_decode.h"
#include "thumb/encode.h"

enum { COMMENT_COLUMN = 40, LONGEST_SHOWN_LINE = 100 };

static const struct {
    const char *name;
    const char *for_assembler;
} cpus[] = {[THUMB_CORTEX_M3] = {"cortex-m3", "cortex-m3"},
            [THUMB_CORTEX_M0] = {"cortex-m0", "cortex-m0"},
            [THUMB_CORTEX_M4F] = {"cortex-m4f", "cortex-m4\n        .fpu    fpv4-sp-d16"}};

// What is known about a halfword.
typedef struct {
    bool is_word : 1;
    bool is_entry : 1; // of a table
    bool is_literal : 1;
    bool is_stop : 1;
    bool is_target : 1;
    uint32_t label : 27;
} place_facts;

typedef struct {
    pool *memory;
    const thumb_code *code;
    storage_name *names; // sorted
    size_t name_count;
    const source *text;
    text_buffer listing;
    text_buffer symbols;
    bool uses_routine[TH_ROUTINE_LEAVE + 1];
    place_facts *places;
    uint32_t line;
    int32_t function;
} lister;

// Locals and array parameters are numbered in each function anew.
static int32_t owner_of(const storage_name *name) {
    bool is_passed = name->kind == TH_OPERAND_ARRAY && th_is_passed(name->operand);
    return name->kind == TH_OPERAND_LOCAL || is_passed ? name->function : -1;
}

static int compare_names(const void *left, const void *right) {
    const storage_name *x = left;
    const storage_name *y = right;
    int32_t x_owner = owner_of(x);
    int32_t y_owner = owner_of(y);
    if (x->kind != y->kind) {
        return (int)x->kind - (int)y->kind;
    }
    return x_owner != y_owner ? x_owner - y_owner : x->operand - y->operand;
}

static const char *name_of(const lister *self, th_operand_kind kind, int32_t operand) {
    static const char *const nameless[] = {[TH_OPERAND_VARIABLE] = "variable %d",
                                           [TH_OPERAND_LOCAL] = "local %d",
                                           [TH_OPERAND_ARRAY] = "array %d",
                                           [TH_OPERAND_FUNCTION] = "%d"};
    storage_name wanted = {kind, operand, self->function, NULL};
    const storage_name *found =
        bsearch(&wanted, self->names, self->name_count, sizeof wanted, compare_names);
    text_buffer name = text_new(self->memory);
    if (found != NULL) {
        text_add_printable(&name, found->name, strlen(found->name));
    } else if (kind == TH_OPERAND_ARRAY && th_is_passed(operand)) {
        text_print(&name, "the array at local %u", (unsigned)th_local_of_passed(operand));
    } else {
        text_print(&name, nameless[kind], (int)operand);
    }
    return name.bytes;
}

// The array at that address, or at that offset among those of the function at hand.
static const char *array_at(const lister *self, uint32_t start, bool is_local) {
    int32_t row = thumb_array_at(self->code, is_local ? self->function : -1, start);
    return row >= 0 ? name_of(self, TH_OPERAND_ARRAY, row) : NULL;
}

static const char *routine_name(const lister *self, uint32_t routine) {
    static const char *const others[] = {"divide", "gate", "builtin_gate", "leave"};
    return text_format(self->memory, "th_%s",
                       routine >= TH_ROUTINE_DIVIDE ? others[routine - TH_ROUTINE_DIVIDE]
                                                    : th_opcode_spelling((th_opcode)routine));
}

// An address is spelled by the symbol that stands in for it.
static const char *spell_word(lister *self, uint32_t word) {
    static const struct {
        uint32_t address;
        uint32_t size;
        const char *name;
    } areas[] = {{THUMB_CODE_ADDRESS, 1 << 22, "th_code"},
                 {THUMB_RECORDS_ADDRESS, 1 << 22, "th_functions"},
                 {THUMB_IMPORTS_ADDRESS, 1 << 22, "th_imports"},
                 {THUMB_VARIABLES_ADDRESS, 1 << 22, "th_variables"},
                 {THUMB_ARRAYS_ADDRESS, 1 << 23, "th_arrays"},
                 {THUMB_MODULE_ADDRESS, 1 << 23, "th_module"}};
    for (size_t i = 0; i < COUNT_OF(areas); i++) {
        uint32_t offset = word - areas[i].address;
        if (offset < areas[i].size) {
            return text_format(self->memory, offset != 0 ? "%s + %u" : "%s", areas[i].name,
                               (unsigned)offset);
        }
    }
    if (THUMB_ARRAYS_ADDRESS - word <= 4 * UINT8_MAX) { // moved by the constant in an index
        return text_format(self->memory, "th_arrays - %u", (unsigned)(THUMB_ARRAYS_ADDRESS - word));
    }
    uint32_t routine = (word - THUMB_ROUTINES_ADDRESS) / 4;
    if (word % 4 != THUMB_ROUTINES_ADDRESS % 4 || routine > TH_ROUTINE_LEAVE ||
        (routine < TH_ROUTINE_DIVIDE && !th_is((th_opcode)routine, TH_CLASS_REAL_OPERATOR))) {
        return text_format(self->memory, "%d", (int)word);
    }
    if (!self->uses_routine[routine]) {
        self->uses_routine[routine] = true;
        text_print(&self->symbols, "        .equ    %s, 0x%X\n", routine_name(self, routine),
                   (unsigned)word);
    }
    return routine_name(self, routine);
}

static const char *spell_constant(lister *self, uint32_t word) {
    const th_module *module = self->code->module;
    uint32_t row = (word - THUMB_IMPORTS_ADDRESS) / 4;
    if (word % 4 == 0 && row < module->import_count) {
        const th_builtin *builtin = module->imports[row];
        text_buffer name = text_new(self->memory);
        text_add_string(&name, "the built-in ");
        text_add_printable(&name, builtin->name, th_builtin_name_length(builtin));
        return name.bytes;
    }
    const char *array = array_at(self, word, false);
    return array != NULL ? text_format(self->memory, "the address of %s", array)
                         : spell_word(self, word);
}

// An array parameter takes two locals.
static const char *spell_local(const lister *self, uint32_t local) {
    th_signature signature = th_signature_of(self->code->module, (uint32_t)self->function);
    th_type type = local < signature.count ? signature.parameters[local] : (th_type)TH_INTEGER;
    if (type != TH_LENGTH && !th_is_array(type)) {
        return name_of(self, TH_OPERAND_LOCAL, (int32_t)local);
    }
    uint32_t first = type == TH_LENGTH ? local : local - 1;
    th_type array = signature.parameters[first + 1];
    const char *size = array == TH_STRING ? "room" : "length";
    return text_format(self->memory, "the %s of %s", local == first ? size : "address",
                       name_of(self, TH_OPERAND_ARRAY, th_passed_array(first, th_kind_of(array))));
}

static const char *spell_real(const lister *self, uint32_t bits) {
    char text[TH_REAL_TEXT_SIZE];
    return text_format(self->memory, "%s", th_spell_real(text, bits));
}

static const char *spell_location(lister *self, th_location at) {
    switch (at.kind) {
    case TH_AT_REAL:
        return spell_real(self, (uint32_t)at.number);
    case TH_AT_CONSTANT:
        return spell_constant(self, (uint32_t)at.number);
    case TH_AT_LIMIT:
        return "the stack's limit";
    case TH_AT_GLOBAL:
        return name_of(self, TH_OPERAND_VARIABLE, at.number);
    case TH_AT_LOCAL:
        return spell_local(self, (uint32_t)at.number);
    case TH_AT_SLOT:
        return text_format(self->memory, "stack entry %d", (int)at.number);
    case TH_AT_HIDDEN:
        if (at.number >= TH_FIRST_WALKER && at.number < TH_FIRST_WALKER + TH_WALKERS) {
            return "a pointer into an array of reals";
        }
        if (at.number >= TH_FIRST_KEPT_ITEM) {
            return "an item that its loop uses again";
        }
        return th_belongs_to_loop(at.number) ? "a value that its loop does not change"
                                             : "a variable of an inlined function";
    default:
        return text_format(self->memory, "the address of %s",
                           array_at(self, (uint32_t)at.number, true));
    }
}

static uint32_t word_at(const lister *self, uint32_t place) {
    return self->code->halves[place / 2] | (uint32_t)self->code->halves[place / 2 + 1] << 16;
}

static const char *label_of(const lister *self, uint32_t place) {
    place_facts facts = self->places[place / 2];
    return text_format(self->memory, facts.is_stop ? ".Lstop%u" : ".L%u", (unsigned)facts.label);
}

// Only the places that something refers to get labels, numbered in order.
static void find_labels(lister *self) {
    const thumb_code *code = self->code;
    for (size_t i = 0; i < code->marks.count; i++) {
        const thumb_mark *mark = &code->marks.items[i];
        self->places[mark->place / 2].is_word |= mark->kind == MARK_WORD;
        if (mark->kind == MARK_ENTRY) {
            self->places[mark->place / 2].is_entry = true;
            self->places[mark->table / 2].is_target = true;
            self->places[thumb_target_of_entry(code, mark) / 2].is_target = true;
        }
    }
    for (uint32_t place = 0; place < code->size;) {
        if (self->places[place / 2].is_word || self->places[place / 2].is_entry) {
            place += self->places[place / 2].is_word ? 4 : 2;
            continue;
        }
        thumb_instruction each = thumb_decode(code->halves, place);
        place += each.size;
        if (each.reference != REFERS_TO_NOTHING) {
            place_facts *target = &self->places[each.target / 2];
            target->is_target = true;
            target->is_literal |= each.reference == REFERS_TO_LITERAL;
            target->is_stop |= code->halves[each.target / 2] == th_encode_move(2, TH_LR) &&
                               each.reference == REFERS_TO_CODE;
        }
    }
    uint32_t counts[2] = {0, 0};
    for (place_facts *each = self->places; each <= self->places + code->size / 2; each++) {
        each->label = each->is_target ? ++counts[each->is_stop] : 0;
    }
}

static void put_line(lister *self, const char *mnemonic, const char *operands,
                     const char *comment) {
    size_t start = self->listing.length;
    text_print(&self->listing, "        %-7s %s", mnemonic, operands);
    if (comment != NULL) {
        int padding = COMMENT_COLUMN - (int)(self->listing.length - start);
        text_print(&self->listing, "%*s @ %s", padding > 0 ? padding : 0, "", comment);
    }
    text_add_byte(&self->listing, '\n');
}

static void put_region(lister *self, const thumb_mark *mark) {
    bool is_function = mark->function < self->code->module->function_count;
    self->function = is_function ? (int32_t)mark->function : -1;
    self->line = 0;
    if (is_function) {
        text_print(&self->listing, "\n@ function %s\n",
                   name_of(self, TH_OPERAND_FUNCTION, self->function));
    } else {
        text_print(&self->listing, "\n@ the main block, from line %u\n",
                   (unsigned)self->code->lines[mark->position]);
    }
    for (unsigned reg = 0; reg < TH_REGISTERS; reg++) {
        if (mark->registers[reg].kind != TH_AT_NOTHING) {
            text_print(&self->listing, "@   %-3s %s\n", thumb_register_name(reg),
                       spell_location(self, mark->registers[reg]));
        }
    }
    text_add_string(&self->listing, mark->place == self->code->entry ? "th_main:\n" : "");
}

static void put_source_line(lister *self, uint32_t line) {
    if (line == self->line) {
        return;
    }
    self->line = line;
    text_print(&self->listing, "@ line %u", (unsigned)line);
    if (self->text != NULL) {
        const char *start = self->text->bytes + source_offset(self->text, (th_place){line, 1});
        start += strspn(start, " \t");
        size_t length = 0;
        while (start[length] != '\0' && start[length] != '\n' &&
               (length < LONGEST_SHOWN_LINE || th_continues_character(start[length]))) {
            length++;
        }
        text_add_string(&self->listing, ": ");
        text_add_printable(&self->listing, start, length);
    }
    text_add_byte(&self->listing, '\n');
}

// A word that nothing loads follows an exit's `bl`, or is part of a th_break.
static void put_word(lister *self, uint32_t place, bool follows_call) {
    static const char *const causes[] = {"halt",
                                         "a service stops the run",
                                         "division by zero",
                                         "index out of range",
                                         "stack overflow",
                                         "a break",
                                         "the real does not fit an integer"};
    uint32_t word = word_at(self, place);
    if (self->places[place / 2].is_literal) {
        put_line(self, ".word", spell_word(self, word), NULL);
        return;
    }
    put_line(self, ".word", text_format(self->memory, "0x%X", (unsigned)word),
             follows_call ? text_format(self->memory, "%s, line %u", causes[th_cause_of_exit(word)],
                                        (unsigned)self->code->lines[th_position_of_exit(word)])
                          : "for setting that break, and undoing it");
}

static uint32_t put_entry(lister *self, const thumb_mark *entry) {
    put_line(self, ".hword",
             text_format(self->memory,
                         self->code->cpu != THUMB_CORTEX_M0 ? "(%s - %s) / 2" : "%s - %s - 2",
                         label_of(self, thumb_target_of_entry(self->code, entry)),
                         label_of(self, entry->table)),
             NULL);
    return 2;
}

static uint32_t put_instruction(lister *self, uint32_t place) {
    thumb_instruction each = thumb_decode(self->code->halves, place);
    const char *comment = NULL;
    if (each.reference == REFERS_TO_LITERAL) {
        uint32_t word = word_at(self, each.target);
        comment = each.mnemonic[0] == 'v' ? spell_real(self, word) : spell_constant(self, word);
    }
    put_line(self, each.mnemonic,
             text_format(self->memory, "%s%s", each.operands,
                         each.reference != REFERS_TO_NOTHING ? label_of(self, each.target) : ""),
             comment);
    return each.size;
}

// Of the stack instructions at one place, the last is the one that the code there is for.
static void put_code(lister *self) {
    const thumb_code *code = self->code;
    const thumb_mark *mark = code->marks.items;
    const thumb_mark *end = mark + code->marks.count;
    bool follows_code = false;
    for (uint32_t place = 0; place < code->size;) {
        uint32_t line = self->line;
        for (; mark != end && mark->place <= place; mark++) {
            if (mark->kind == MARK_REGION) {
                put_region(self, mark);
            }
            line = mark->kind == MARK_INSTRUCTION ? self->code->lines[mark->position] : self->line;
        }
        put_source_line(self, line);
        place_facts facts = self->places[place / 2];
        if (facts.is_target) {
            text_print(&self->listing, "%s:\n", label_of(self, place));
        }
        if (facts.is_word) {
            put_word(self, place, follows_code);
        }
        place += facts.is_word    ? 4
                 : facts.is_entry ? put_entry(self, mark - 1)
                                  : put_instruction(self, place);
        follows_code = !facts.is_word;
    }
}

static const char *assembly_of(lister *self, const char *cpu) {
    find_labels(self);
    put_code(self);
    return text_format(
        self->memory,
        "@ %u bytes. On a board, these addresses lie in the arena and the firmware.\n"
        "        .equ    th_variables, 0x%X\n"
        "        .equ    th_arrays, 0x%X\n"
        "        .equ    th_code, 0x%X\n"
        "        .equ    th_functions, 0x%X\n"
        "        .equ    th_imports, 0x%X\n"
        "        .equ    th_module, 0x%X\n"
        "%s\n"
        "        .syntax unified\n"
        "        .cpu    %s\n"
        "        .thumb\n"
        "        .balign 4\n"
        "%s",
        (unsigned)self->code->size, THUMB_VARIABLES_ADDRESS, THUMB_ARRAYS_ADDRESS,
        THUMB_CODE_ADDRESS, THUMB_RECORDS_ADDRESS, THUMB_IMPORTS_ADDRESS, THUMB_MODULE_ADDRESS,
        self->symbols.bytes, cpu, self->listing.bytes);
}

void show_thumb(phase_output *out, const thumb_code *code, const storage_names *names,
                const source *text) {
    pool *memory = out->memory;
    lister self = {memory,
                   code,
                   POOL_NEW(memory, storage_name, names->count),
                   names->count,
                   text,
                   text_new(memory),
                   text_new(memory),
                   .places = POOL_NEW(memory, place_facts, code->size / 2 + 1)};
    for (size_t i = 0; i < names->count; i++) {
        self.names[i] = names->items[i];
    }
    qsort(self.names, self.name_count, sizeof *self.names, compare_names);
    const char *assembly = assembly_of(&self, cpus[code->cpu].for_assembler);
    if (out->format != FORMAT_JSON) {
        page_listing(&out->page, assembly);
        return;
    }
    text_buffer bytes = text_new(memory);
    for (uint32_t half = 0; half < code->size / 2; half++) {
        text_print(&bytes, "%02x%02x", code->halves[half] & 0xFFU,
                   (unsigned)code->halves[half] >> 8);
    }
    json_open_object(&out->json, JSON_BLOCK);
    json_string(json_key(&out->json, "cpu"), cpus[code->cpu].name);
    json_string(json_key(&out->json, "assembly"), assembly);
    json_string(json_key(&out->json, "bytes"), bytes.bytes);
    json_close_object(&out->json);
}
