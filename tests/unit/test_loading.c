// thimble.h: loading in any memory, and from images that are not whole.
#include <string.h>

#include "scripts.h"

static const char script[] =
    "prog integer i, row[5]. byte b, bytes[3].\n"
    "function sum(n) integer own[2]. begin own[1] := n + random(1);\n"
    "if n > 0 then return sum(n - 1) + own[1] endif end\n"
    "begin for i := 0 to 4 do row[i] := row[i] + sum(i * 10) endfor; bytes[2] := b - 1;\n"
    "write \"row \", row[4], \" \", bytes[2] end";

static void any_memory_runs_the_module_or_gives_an_error(void **state) {
    workshop *self = *state;
    th_instance *instance = &self->player;
    build_image(self, script);
    enum { REFUSED, OVERFLOWED, RAN };
    for (size_t skipped = 0; skipped < sizeof(void *); skipped++) {
        unsigned seen = 0;
        for (size_t size = 0, runs = 0; runs < 16; size++) {
            th_instance_config config = player_config(self, skipped + size);
            void *block = config.memory;
            config.memory = (char *)block + skipped;
            config.memory_size = size;
            th_status status = th_instance_init(instance, &config);
            if (status != TH_OK) {
                assert_int_equal(status, TH_NO_MEMORY);
                assert_int_equal(th_instance_run(instance), TH_NO_MEMORY);
                assert_true(seen <= 1U << REFUSED);
                seen |= 1U << REFUSED;
            } else if ((status = th_instance_run(instance)) != TH_OK) {
                assert_fails(status, instance->error, TH_RUN_ERROR, "stack overflow");
                assert_in_range(instance->error.place.line, 2, 4);
                assert_int_equal(runs, 0);
                seen |= 1U << OVERFLOWED;
            } else {
                assert_string_equal(take_output(self), "row 820 255\n");
                seen |= 1U << RAN;
                runs++;
            }
            assert_memory_equal(block, "\xA5\xA5\xA5\xA5\xA5\xA5\xA5", skipped);
            pool_give_back(&self->memory, block);
        }
        assert_int_equal(seen, 1U << REFUSED | 1U << OVERFLOWED | 1U << RAN);
    }
}

static void missing_parts_of_a_config_are_errors(void **state) {
    workshop *self = *state;
    th_instance *instance = &self->player;
    assert_fails(th_instance_init(instance, &(th_instance_config){0}), instance->error,
                 TH_BAD_MODULE, "the module is missing");
    build_image(self, script);
    th_instance_config config = player_config(self, ROOMY);
    config.memory = NULL;
    assert_int_equal(th_instance_init(instance, &config), TH_NO_MEMORY);

    config = player_config(self, ROOMY);
    char *longer = pool_take(&self->memory, self->image.length + 4, 1);
    config.module = memcpy(longer + 2, self->image.bytes, self->image.length);
    assert_fails(th_instance_init(instance, &config), instance->error, TH_BAD_MODULE,
                 "the module is not aligned to 4 bytes");
    config.module = memcpy(longer, self->image.bytes, self->image.length);
    config.module_size += 4;
    assert_ok(th_instance_init(instance, &config));
}

static void after_a_failed_load_every_call_gives_its_error(void **state) {
    th_instance *instance = start_player(*state, script);
    th_instance_config config = player_config(*state, ROOMY);
    config.module_size--;
    assert_int_equal(th_instance_init(instance, &config), TH_BAD_MODULE);
    const th_status statuses[] = {th_instance_run(instance),
                                  th_instance_call(instance, 0, (th_argument[]){th_integer(1)}, 1),
                                  th_instance_resume(instance),
                                  th_instance_abandon(instance),
                                  th_instance_set_budget(instance, 1),
                                  th_instance_get(instance, "i", &(th_argument){0}),
                                  th_instance_set(instance, "i", th_integer(1))};
    for (size_t i = 0; i < COUNT_OF(statuses); i++) {
        assert_fails(statuses[i], instance->error, TH_BAD_MODULE, "the module is cut short");
    }
    assert_true(th_instance_find(instance, "sum") < 0);
}

// Both by a player, and by a session, which must lose nothing.
static void assert_refused(workshop *self, const th_instance_config *config, const char *message) {
    assert_fails(th_instance_init(&self->player, config), self->player.error, TH_BAD_MODULE,
                 message);
    assert_fails(th_prog_load(&self->prog, config->module, config->module_size), self->prog.error,
                 TH_BAD_MODULE, message);
    assert_int_equal(global_of(th_prog_instance(&self->prog), "kept"), 7);
}

static th_instance_config prepare_to_refuse(workshop *self) {
    start_session(self, ROOMY);
    assert_ok(run_unit(self, "integer kept; kept := 7"));
    build_image(self, script);
    return player_config(self, ROOMY);
}

static void every_cut_of_an_image_is_refused(void **state) {
    workshop *self = *state;
    th_instance_config config = prepare_to_refuse(self);
    for (size_t size = 0; size < self->image.length; size++) {
        config.module = memcpy(pool_take(&self->memory, size, 1), self->image.bytes, size);
        config.module_size = size;
        assert_refused(self, &config, "the module is cut short");
    }
}

// The block is short, so the sanitizer would see a CRC being taken.
static void an_image_past_the_limit_is_refused_unread(void **state) {
    workshop *self = *state;
    th_instance_config config = prepare_to_refuse(self);
    config.module_size = ((th_image_header *)self->image.bytes)->size = TH_MAX_IMAGE_SIZE + 1;
    assert_refused(self, &config, "the module is damaged");
}

static void every_flipped_bit_of_an_image_is_refused(void **state) {
    workshop *self = *state;
    th_instance_config config = prepare_to_refuse(self);
    uint8_t *bytes = (uint8_t *)self->image.bytes;
    for (size_t bit = 0; bit < 8 * self->image.length; bit++) {
        bytes[bit / 8] ^= 1U << bit % 8;
        assert_refused(self, &config,
                       bit / 8 < 3    ? "the module does not start as a module does"
                       : bytes[3] > 1 ? "the module is of a newer version than this release reads"
                       : th_word_at(bytes + 8) > self->image.length ? "the module is cut short"
                                                                    : "the module is damaged");
        bytes[bit / 8] ^= 1U << bit % 8;
    }
    assert_ok(th_instance_init(&self->player, &config));
}

int main(void) {
    const struct CMUnitTest tests[] = {
        UNDER_EACH_ENGINE(any_memory_runs_the_module_or_gives_an_error),
        UNDER_EACH_ENGINE(missing_parts_of_a_config_are_errors),
        UNDER_EACH_ENGINE(after_a_failed_load_every_call_gives_its_error),
        UNDER_EACH_ENGINE(every_cut_of_an_image_is_refused),
        UNDER_EACH_ENGINE(an_image_past_the_limit_is_refused_unread),
        UNDER_EACH_ENGINE(every_flipped_bit_of_an_image_is_refused),
    };
    return cmocka_run_group_tests_name("loading", tests, NULL, NULL);
}
