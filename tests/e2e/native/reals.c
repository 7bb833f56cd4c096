// Calls each function of a module with pairs of words, under every engine. Prints a line for each
// function, with a digest for each engine of the results and the errors.
//
// With an FPU, each call finds it in another mode, and must leave that and s16 to s31 as they were.
#include <string.h>

#include "bare.h"
#include "base/real.h"

enum { RANDOM_PAIRS = 900, ENGINES = 3, MEMORY_SIZE = 36 * 1024 };

// Each is also taken with the other sign.
static const uint32_t edges[] = {
    0,          1,          0x007FFFFF, 0x00800000, 0x00800001, 0x1F800000, 0x3EFFFFFF, 0x3F000000,
    0x3F7FFFFF, TH_ONE,     0x3FC00000, 0x40200000, 0x4AFFFFFF, 0x4B000001, 0x4EFFFFFF, 0x4F000000,
    0x4F000001, 0x7F7FFFFF, 0x7F800000, 0x7F800001, TH_NAN,     0x7FFFFFFF, 0x01000003};

enum { EDGES = 2 * sizeof edges / sizeof *edges };

static th_instance scripts[ENGINES];
static uint32_t seed;
static uint32_t firmware_mode;
static const char *complaint;

static uint32_t next_random(void) {
    seed ^= seed << 13;
    seed ^= seed >> 17;
    seed ^= seed << 5;
    return seed;
}

// Operands of like size are those that cancel and round in the most ways.
static void make_pair(uint32_t number, uint32_t *pair) {
    if (number < EDGES * EDGES) {
        pair[0] = edges[number / EDGES / 2] | number / EDGES << 31;
        pair[1] = edges[number % EDGES / 2] | number << 31;
        return;
    }
    pair[0] = next_random();
    if (number % 3 != 0) {
        pair[0] = (pair[0] & 0x8FFFFFFF) | (number % 3 == 1 ? 0x40000000 : 0);
    }
    pair[1] = number % 2 == 0 ? next_random() : pair[0] ^ (next_random() & 0x81FFFFFF);
}

static void check_mode(const char *rule) {
    complaint = bare_fpu_mode() != firmware_mode ? rule : complaint;
}

// It does to the FPU all that a function in C may do.
static const char *call_meddle(th_call *call) {
    check_mode("a built-in has the firmware's FPSCR");
    firmware_mode = bare_disturb_fpu(firmware_mode + (firmware_mode >> 20) + 1);
    call->result = call->arguments[0];
    return NULL;
}

static uint32_t digest_of(th_instance *script, int32_t function) {
    th_signature signature = th_signature_of(&script->module, (uint32_t)function);
    uint32_t digest = 0;
    seed = 1;
    for (uint32_t number = 0; number < EDGES * EDGES + RANDOM_PAIRS; number++) {
        uint32_t pair[2];
        make_pair(number, pair);
        if (signature.count == 1 && number < EDGES * EDGES && number % EDGES != 0) {
            continue;
        }
        th_argument arguments[2];
        for (uint32_t i = 0; i < signature.count; i++) {
            arguments[i] = (th_argument){signature.parameters[i], false, (int32_t)pair[i], NULL};
        }
        firmware_mode = bare_disturb_fpu(number);
        th_status status = th_instance_call(script, function, arguments, signature.count);
        check_mode("a call leaves FPSCR as it was");
        uint32_t outcome = status == TH_OK
                               ? (uint32_t)th_instance_result(script)
                               : script->error.place.line * 256 + strlen(script->error.message);
        digest = ((digest << 5 | digest >> 27) + status + outcome) * 16777619U;
    }
    return digest;
}

void bare_tick(void) {
}

void bare_main(void) {
    static const th_builtin builtins[] = {{"meddle(r)r", 1, call_meddle}};
    static const th_hardware hardware = {.builtins = builtins, .builtin_count = 1};
    const th_engine *engines[ENGINES] = {th_direct_engine(), th_threaded_engine(),
                                         th_native_engine()};
    for (int each = 0; each < ENGINES; each++) {
        th_instance_config config = {.module = bare_modules.words,
                                     .module_size = bare_modules.size,
                                     .memory = bare_free_start + each * MEMORY_SIZE,
                                     .memory_size = MEMORY_SIZE,
                                     .engine = engines[each],
                                     .hardware = &hardware};
        if (th_instance_init(&scripts[each], &config) != TH_OK) {
            th_print(&bare_output, "%s\n", scripts[each].error.message);
            return;
        }
    }
    uint32_t kept = bare_sum_of_kept_reals();
    for (int32_t function = 0; function < (int32_t)scripts->module.function_count; function++) {
        for (int each = 0; each < (TH_FPU ? ENGINES : 1); each++) {
            th_print(&bare_output, "%u ", (unsigned)digest_of(&scripts[each], function));
        }
        th_print(&bare_output, "\n");
    }
    complaint = bare_sum_of_kept_reals() != kept ? "a call keeps s16 to s31" : complaint;
    th_print(&bare_output, "%s\n", complaint != NULL ? complaint : "ok");
}
