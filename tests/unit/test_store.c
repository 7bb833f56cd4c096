// The store, on a simulated flash whose power is cut at every erase and write.
#include <stdio.h>
#include <string.h>

#include "console/store.h"
#include "unit.h"

enum { PAGE_WORDS = 16, WORDS = 8 * PAGE_WORDS };

typedef enum { NOT_AT_ALL, IN_PART, WHOLLY, CUT_KINDS } cut_kind;

typedef struct {
    uint32_t words[WORDS];
    int steps_left; // the step that finds 0 here is cut; those after it do nothing
    cut_kind kind;
    uint64_t seed;
} chip;

// Which of a word's bits the step reaches.
static uint32_t reached_bits(chip *flash) {
    if (flash->steps_left != 0) {
        return flash->steps_left > 0 ? UINT32_MAX : 0;
    }
    uint32_t some = random_below(&flash->seed, UINT32_MAX) & -random_below(&flash->seed, 2);
    return flash->kind == IN_PART ? some : flash->kind == WHOLLY ? UINT32_MAX : 0;
}

static void erase_page(void *context, size_t offset) {
    chip *flash = context;
    assert_true(offset % (PAGE_WORDS * sizeof(uint32_t)) == 0 && offset < sizeof flash->words);
    for (size_t i = 0; i < PAGE_WORDS; i++) {
        flash->words[offset / 4 + i] |= reached_bits(flash);
    }
    flash->steps_left--;
}

static void write_word(void *context, size_t offset, uint32_t word) {
    chip *flash = context;
    assert_true(offset % 4 == 0 && offset < sizeof flash->words);
    assert_true(flash->steps_left < 0 || flash->words[offset / 4] == UINT32_MAX);
    flash->words[offset / 4] &= word | ~reached_bits(flash);
    flash->steps_left--;
}

static th_flash flash_of(chip *flash) {
    return (th_flash){flash->words, sizeof flash->words, PAGE_WORDS * sizeof(uint32_t),
                      erase_page,   write_word,          flash};
}

// Programs of an even length stand for modules, so that both kinds follow each other.
static bool is_module(const char *text) {
    return strlen(text) % 2 == 0;
}

static bool save_as(chip *flash, const char *bytes, size_t length, bool as_module, bool autorun) {
    th_flash store = flash_of(flash);
    th_save saving;
    th_save_begin(&saving, &store, length, as_module, autorun);
    th_save_add(&saving, bytes, length / 3);
    th_save_add(&saving, bytes + length / 3, length - length / 3);
    return th_save_end(&saving);
}

static bool save(chip *flash, const char *text, bool autorun, int steps) {
    flash->steps_left = steps;
    return save_as(flash, text, strlen(text), is_module(text), autorun);
}

// A null text is no program.
static bool holds(chip *flash, const char *text, bool autorun) {
    th_flash store = flash_of(flash);
    th_saved saved = th_store_read(&store);
    assert_int_equal(saved.newer_version, 0);
    if (text == NULL || saved.bytes == NULL) {
        return text == saved.bytes;
    }
    return saved.length == strlen(text) && memcmp(saved.bytes, text, saved.length) == 0 &&
           saved.autorun == autorun && saved.is_module == is_module(text);
}

// Returns how many cuts left the old program.
static int cut_at_every_step(const chip *before, const char *old_text, bool old_autorun,
                             const char *text) {
    int kept_old = 0;
    for (int step = 0;; step++) {
        for (cut_kind kind = NOT_AT_ALL; kind < CUT_KINDS; kind++) {
            chip flash = *before;
            flash.kind = kind;
            flash.seed += (uint64_t)step;
            bool written = save(&flash, text, !old_autorun, step);
            bool has_new = holds(&flash, text, !old_autorun);
            assert_true(has_new || holds(&flash, old_text, old_autorun));
            assert_int_equal(written, has_new);
            if (flash.steps_left >= 0) {
                assert_true(has_new);
                return kept_old;
            }
            kept_old += !has_new;
            assert_true(save(&flash, "the next save", false, INT32_MAX));
            assert_true(holds(&flash, "the next save", false));
        }
    }
}

static void a_power_cut_leaves_the_old_program_or_the_new(void **state) {
    (void)state;
    for (int blank = 0; blank <= 0xFF; blank += 0xFF) {
        chip flash = {0};
        memset(flash.words, blank, sizeof flash.words);
        th_flash store = flash_of(&flash);
        char texts[2][sizeof flash.words];
        const char *old_text = NULL;
        for (int round = 0; round < 12; round++) {
            char *text = texts[round % 2];
            int length = round == 5 ? (int)th_store_capacity(&store) : 1 + round * 19;
            snprintf(text, sizeof texts[0], "%0*d", length, round);
            assert_true(cut_at_every_step(&flash, old_text, round % 2 != 0, text) > length / 4);
            assert_true(save(&flash, text, round % 2 == 0, INT32_MAX));
            old_text = text;
        }
    }
}

static void any_flipped_bit_is_noticed(void **state) {
    (void)state;
    enum { USED_BITS = (6 + 2) * 32 };
    for (int round = 0; round < 2 * USED_BITS; round++) {
        chip flash = {.steps_left = INT32_MAX};
        assert_true(save_as(&flash, "12345678", 8, round % 2 != 0, true));
        int bit = round / 2;
        flash.words[bit / 32] ^= 1U << bit % 32;
        th_flash store = flash_of(&flash);
        th_saved saved = th_store_read(&store);
        assert_null(saved.bytes);
        assert_true(saved.has_damage || saved.newer_version != 0);
    }
}

static size_t read_fixture(const char *path, char *bytes) {
    FILE *file = fopen(path, "rb");
    assert_non_null(file);
    size_t size = fread(bytes, 1, WORDS * sizeof(uint32_t), file);
    fclose(file);
    return size;
}

static void a_text_is_written_as_version_1(void **state) {
    (void)state;
    static const char text[] = "prog\ninteger a.\nbegin\n\ta := 6; write a * 7; // \xC3\xA9\nend\n";
    chip flash = {.steps_left = INT32_MAX};
    assert_true(save_as(&flash, text, strlen(text), false, true));
    char fixture[sizeof flash.words];
    assert_int_equal(read_fixture("tests/fixtures/store-v1.bin", fixture), 80);
    assert_memory_equal(flash.words, fixture, 80);
}

static void a_module_is_written_as_version_2(void **state) {
    (void)state;
    chip flash = {.steps_left = INT32_MAX};
    char fixture[sizeof flash.words];
    size_t size = read_fixture("tests/fixtures/store-v2.bin", fixture);
    size_t header = sizeof(th_slot_header);
    assert_true(save_as(&flash, fixture + header, size - header, true, true));
    assert_memory_equal(flash.words, fixture, size);
}

static void neither_version_passes_for_the_other(void **state) {
    (void)state;
    for (uint32_t version = 1; version <= 2; version++) {
        chip flash = {.steps_left = INT32_MAX};
        assert_true(save_as(&flash, "12345678", 8, version == 1, true));
        flash.words[1] = version;
        th_flash store = flash_of(&flash);
        assert_true(th_store_read(&store).has_damage && th_store_read(&store).bytes == NULL);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_power_cut_leaves_the_old_program_or_the_new),
        cmocka_unit_test(any_flipped_bit_is_noticed),
        cmocka_unit_test(a_text_is_written_as_version_1),
        cmocka_unit_test(a_module_is_written_as_version_2),
        cmocka_unit_test(neither_version_passes_for_the_other),
    };
    return cmocka_run_group_tests_name("store", tests, NULL, NULL);
}
