// The loader, and whatever it lets through. A right size and CRC take the input past the header.
#include <string.h>

#include "../programs.h"
#include "base/crc.h"
#include "module/listing.h"
#include "runtime/engine.h"

enum { MOST_PAUSES = 3, MOST_CALLS = 8, MOST_OUTPUT = 1 << 15, BUFFER_ITEMS = 5, FILLER = '7' };

static void *sealed_copy(const fuzz_input *input) {
    char *image = memcpy(pool_take(input->memory, input->length, 1), input->bytes, input->length);
    if (input->length >= sizeof(th_image_header)) {
        th_image_header *header = (th_image_header *)image;
        size_t unchecked = offsetof(th_image_header, size);
        header->size = (uint32_t)input->length;
        header->crc = th_crc32(0, image + unchecked, input->length - unchecked);
    }
    return image;
}

// The instance's error has the status.
static fuzz_prog *new_player(pool *memory, th_instance_config config, const th_engine *engine) {
    fuzz_prog *self = fuzz_prog_new(memory, 0);
    config.memory = memset(pool_take(memory, config.memory_size, 1), 0xA5, config.memory_size);
    config.engine = engine;
    config.library = th_whole_library;
    config.io = self->instance->io;
    config.hardware = &self->hardware;
    self->instance = POOL_NEW(memory, th_instance, 1);
    th_status status = th_instance_init(self->instance, &config);
    FUZZ_CHECK(status == self->instance->error.status);
    FUZZ_CHECK(status == TH_OK || self->instance->error.message[0] != '\0');
    return self;
}

// Each buffer is an allocation of its own, so that the sanitizer sees any step outside it.
static th_argument argument_for(pool *memory, th_type type, uint32_t number) {
    if (!th_is_array(type)) {
        return type == TH_REAL ? th_real(1.5F) : th_integer((int32_t)number + 3);
    }
    uint32_t kind = th_kind_of(type);
    size_t size = (size_t)BUFFER_ITEMS << th_item_shift(kind);
    if (type == TH_STRING) {
        uint32_t *string = pool_take(memory, sizeof *string + size, 1);
        memset(string + 1, FILLER, size);
        *string = 2;
        return th_string(string, size);
    }
    return th_items(th_item_type(type), (kind & TH_ARRAY_IS_READ_ONLY) != 0,
                    memset(pool_take(memory, size, 1), FILLER, size), BUFFER_ITEMS);
}

// What a call has written to its buffers is compared as its output is.
static void check_buffer(fuzz_prog *self, th_argument buffer) {
    const char *bytes = buffer.items;
    size_t size = (size_t)BUFFER_ITEMS << th_item_shift(th_kind_of(buffer.type));
    FUZZ_CHECK(buffer.type != TH_STRING || ((const uint32_t *)buffer.items)[-1] <= size);
    for (size_t i = 0; buffer.is_read_only && i < size; i++) {
        FUZZ_CHECK(bytes[i] == FILLER);
    }
    text_add(&self->output, bytes, size);
}

// Turn 0 is the main block, and the others are the functions. Gives whether the outcome depends on
// the module alone, and not on the room.
static bool take_turn(fuzz_prog *self, uint32_t turn) {
    th_instance *instance = self->instance;
    th_argument arguments[TH_MAX_PARAMETERS];
    th_signature signature =
        turn != 0 ? th_signature_of(&instance->module, turn - 1) : (th_signature){0};
    uint32_t count = 0;
    for (uint32_t i = 0; i < signature.count; i++) {
        if (signature.parameters[i] != TH_LENGTH) {
            arguments[count++] = argument_for(self->output.memory, signature.parameters[i], i);
        }
    }
    if (signature.count - count > TH_MAX_BUFFERS) {
        return true;
    }
    th_status status = turn != 0 ? th_instance_call(instance, (int32_t)turn - 1, arguments, count)
                                 : th_instance_run(instance);
    for (self->pauses = 0; status == TH_PAUSED && self->pauses < MOST_PAUSES; self->pauses++) {
        status = th_instance_resume(instance);
    }
    FUZZ_CHECK(status != TH_PAUSED || th_instance_abandon(instance) == TH_OK);
    FUZZ_CHECK(status != TH_BAD_CALL && status != TH_BUSY);
    for (uint32_t i = 0; i < count; i++) {
        if (th_is_array(arguments[i].type)) {
            check_buffer(self, arguments[i]);
        }
    }
    if (status == TH_OK || status == TH_RUN_ERROR) {
        fuzz_check_strings(instance);
    }
    return self->output.length < MOST_OUTPUT && status != TH_NO_MEMORY &&
           (status != TH_RUN_ERROR || strcmp(instance->error.message, th_stack_overflow) != 0);
}

// No compiler starts a line inside an op. Where one does start, an engine may name either line.
static bool has_whole_lines(const th_module *module) {
    th_line_cursor cursor = {0};
    for (th_walk walk = {.module = module}; th_walk_on(&walk);) {
        uint32_t size = walk.is_code && walk.next == 1 ? walk.op.size : 0;
        uint32_t line = size != 0 ? th_line_from(module, &cursor, walk.address) : 0;
        for (uint32_t inside = 1; inside < size; inside++) {
            if (th_line_from(module, &cursor, th_address_after(walk.address, inside)) != line) {
                return false;
            }
        }
    }
    return true;
}

// The first of them has loaded the module. Others drop out when they have no room.
static void check_that_all_agree(fuzz_prog **all, size_t count, uint32_t budget) {
    const th_instance *first = all[0]->instance;
    bool compares_lines = has_whole_lines(&first->module);
    bool agrees[3] = {false};
    bool is_ready[3] = {false};
    for (size_t i = 0; i < count; i++) {
        agrees[i] = is_ready[i] = th_instance_set_budget(all[i]->instance, budget) == TH_OK;
    }
    for (uint32_t turn = 0; turn <= first->module.function_count && turn <= MOST_CALLS; turn++) {
        for (size_t i = 0; i < count; i++) {
            const th_instance *instance = all[i]->instance;
            agrees[i] &= is_ready[i] && take_turn(all[i], turn);
            if (agrees[0] && agrees[i]) {
                th_error error = instance->error;
                error.place = compares_lines ? error.place : first->error.place;
                FUZZ_CHECK(fuzz_same_error(&first->error, &error));
                FUZZ_CHECK(first->result == instance->result && all[0]->pauses == all[i]->pauses);
                FUZZ_CHECK(fuzz_same_globals(first, instance));
                FUZZ_CHECK(fuzz_same_text(all[0]->output, all[i]->output));
            }
        }
    }
}

// Setting each global to itself touches all of it. The session compiles a use of each name.
static void use_names(th_instance *player, fuzz_prog *session) {
    pool *memory = session->output.memory;
    th_module_name name;
    th_byte_reader names = player->names;
    for (int count = 0; count < MOST_CALLS && th_next_name(&names, &name); count++) {
        const char *text = pool_copy_text(memory, name.text, name.length);
        th_argument value;
        FUZZ_CHECK(th_instance_find(player, text) < (int32_t)player->module.function_count);
        if (th_instance_get(player, text, &value) == TH_OK) {
            // A string is read as a text, and can be set from one.
            FUZZ_CHECK(th_instance_set(player, text, value) == TH_OK || value.is_read_only);
        }
        const char *use = name.kind == TH_NAME_FUNCTION ? "(1)"
                          : th_is_array(name.type)      ? "[0]"
                                                        : "";
        const char *line = text_format(memory, "write %s%s", text, use);
        th_prog *prog = &session->prog;
        th_prog_begin(prog, TH_UNIT_PROMPT);
        th_prog_feed(prog, line, strlen(line));
        if (th_prog_finish(prog) == TH_OK &&
            th_instance_set_budget(session->instance, 9) == TH_OK) {
            fuzz_check_verifier_agrees(session, false);
            take_turn(session, 0);
        }
    }
}

FUZZ_TARGET(module) {
    static const size_t sizes[] = {32000, 3001, 700, 200};
    static const uint32_t budgets[] = {40, 1, 7};
    th_instance_config config = {.module = sealed_copy(input),
                                 .module_size = input->length,
                                 .memory_size = sizes[fuzz_choose(input, COUNT_OF(sizes))]};
    uint32_t budget = budgets[fuzz_choose(input, COUNT_OF(budgets))];
    fuzz_prog *direct = new_player(input->memory, config, th_direct_engine());
    fuzz_prog *session = fuzz_prog_new(input->memory, config.memory_size);
    th_status verdict = direct->instance->error.status;
    th_status status = th_prog_load(&session->prog, config.module, config.module_size);

    // They need different room, and only a session checks all the names at once.
    FUZZ_CHECK(status == verdict || status == TH_NO_MEMORY || verdict == TH_NO_MEMORY ||
               (status == TH_BAD_MODULE && verdict == TH_OK));
    if (status == TH_OK) {
        fuzz_listing_of(session);
        fuzz_check_thumb_code(session, (thumb_cpu)fuzz_choose(input, THUMB_CPU_COUNT));
    }
    if (verdict == TH_OK) {
        fuzz_prog *all[] = {direct, new_player(input->memory, config, th_threaded_engine()),
                            session};
        check_that_all_agree(all, status == TH_OK ? 3 : 2, budget);
        use_names(direct->instance, session);
    }
    FUZZ_CHECK(memcmp(config.module, sealed_copy(input), input->length) == 0);
}
