// A switch for each feature: define it as 0 or 1, for every file. All are on by default, and
// -DTH_MINIMAL turns all off, which leaves integer Prog, the direct engine and a bare prompt.
// Code tests them with `if` where it can, so that both sides are always compiled.
#ifndef TH_BASE_PROFILE_H
#define TH_BASE_PROFILE_H

#include "base/cpu.h"

#ifdef TH_MINIMAL
#define TH_IS_FULL 0
#else
#define TH_IS_FULL 1
#endif

// The type `real`. Without it, the compiler refuses the keyword and the literals.
#ifndef TH_REALS
#define TH_REALS TH_IS_FULL
#endif

// The engines use the FPU for reals, if the processor has one. Every call of a script then touches
// it. Without this, reals give the same bits in software.
#if !TH_REALS || !TH_HAS_FPU
#undef TH_FPU
#define TH_FPU 0
#elif !defined(TH_FPU)
#define TH_FPU 1
#endif

// Prog beyond numbers and plain arrays: initial values, tables, strings, slices, arrays as
// parameters, case, continue, forward, redefining, and the built-ins for texts and output.
#ifndef TH_FULL_PROG
#define TH_FULL_PROG TH_IS_FULL
#endif

// The compiler calls built-ins whose rows have a signature. Without it, they are undeclared.
#ifndef TH_SIGNATURES
#define TH_SIGNATURES TH_IS_FULL
#endif

// The compiler knows the built-ins for ports, buses, the ADC, pin modes and registers.
#ifndef TH_DEVICES
#define TH_DEVICES TH_FULL_PROG
#endif

// The compiler knows every, after, on_pin, on_line and cancel, and the console runs handlers.
#ifndef TH_EVENTS
#define TH_EVENTS TH_FULL_PROG
#endif

// Stack code as text: :asm and :code.
#ifndef TH_STACK_CODE
#define TH_STACK_CODE TH_IS_FULL
#endif

// A session takes modules, as well as text: th_prog_load and :module.
#ifndef TH_MODULES
#define TH_MODULES TH_IS_FULL
#endif

// C can find a session's functions and globals by name, as it can those of a module.
#ifndef TH_SESSION_EXPORTS
#define TH_SESSION_EXPORTS TH_IS_FULL
#endif

// A session starts with the threaded engine, and not the direct one.
#ifndef TH_THREADING
#define TH_THREADING TH_IS_FULL
#endif

// The native engine, on a Cortex-M. Without it, th_native_engine() is null, and the console, which
// names every engine, does not link the back end.
#ifndef TH_NATIVE
#define TH_NATIVE TH_IS_FULL
#endif

// With Thumb-2, the direct engine has code for each form of op. Without it, forms share
// their code, which is smaller and slower.
#ifndef TH_FAST_LOOP
#define TH_FAST_LOOP TH_IS_FULL
#endif

// Defining TH_THUMB2_CORE says that interpret_thumb2.S is in the build. A processor that cannot run
// it gets the portable interpreter all the same.
#if defined(TH_THUMB2_CORE) && TH_HAS_THUMB2
#define TH_THUMB2_INTERPRETER 1
#else
#define TH_THUMB2_INTERPRETER 0
#endif

// Pauses and budgets. Without it, asking for either gives TH_BAD_CALL. Interrupts still work.
#ifndef TH_PAUSING
#define TH_PAUSING TH_IS_FULL
#endif

// Printing each token, action and instruction: :trace.
#ifndef TH_TRACING
#define TH_TRACING TH_IS_FULL
#endif

// The console's commands besides :quit, with the store and pasted tables.
#ifndef TH_COMMANDS
#define TH_COMMANDS TH_IS_FULL
#endif

// Packed tables of version 2, for protocol grammars. Generated parsers do not depend on it.
#ifndef TH_PROTOCOLS
#define TH_PROTOCOLS TH_IS_FULL
#endif

// :break, :step, :next, :continue and :where.
#ifndef TH_DEBUGGER
#define TH_DEBUGGER (TH_COMMANDS && TH_PAUSING)
#endif

// The console keeps the last program's text, and shows an error's line with a caret.
#ifndef TH_KEPT_SOURCE
#define TH_KEPT_SOURCE TH_IS_FULL
#endif

// The cursor keys, history and wide characters. Without it, there is only Backspace.
#ifndef TH_LINE_EDITING
#define TH_LINE_EDITING TH_IS_FULL
#endif

// Tab completes keywords, names and commands.
#ifndef TH_COMPLETION
#define TH_COMPLETION TH_IS_FULL
#endif

// Knowing common slips: a no-break space, `procedure`, a missing `end` that indentation shows.
#ifndef TH_MISTAKE_HINTS
#define TH_MISTAKE_HINTS TH_IS_FULL
#endif

// After a restart, the console drops the rest of a paste that was cut in two.
#ifndef TH_RESTART_GUARD
#define TH_RESTART_GUARD TH_IS_FULL
#endif

// Widths, flags and %.*s in th_print.
#ifndef TH_FORMAT_WIDTHS
#define TH_FORMAT_WIDTHS TH_IS_FULL
#endif

// The arena's high-water mark.
#ifndef TH_ARENA_PEAK
#define TH_ARENA_PEAK TH_IS_FULL
#endif

// Spare room after each of the arena's buffers. Without it, they slide whenever one grows.
#ifndef TH_ARENA_SLACK
#define TH_ARENA_SLACK TH_IS_FULL
#endif

// A hash table over the symbols. Without it, they are one list.
#ifndef TH_HASHED_SYMBOLS
#define TH_HASHED_SYMBOLS TH_IS_FULL
#endif

// The compiler picks the short forms of ops, and those that do several instructions. Without it,
// code is about half as long again.
#ifndef TH_DENSE_OPS
#define TH_DENSE_OPS TH_IS_FULL
#endif

// In a small arena, the compiler packs a long `if` or loop as it goes, and not only at its end.
#ifndef TH_EARLY_PACKING
#define TH_EARLY_PACKING TH_IS_FULL
#endif

// The compiler calls its actions through a table. A switch is slower, but smaller when the
// whole program is optimised.
#ifndef TH_ACTION_TABLE
#define TH_ACTION_TABLE TH_IS_FULL
#endif

// The compiler tells a listener what it compiles. Only the host's tools listen, so on a Cortex-M
// this one is off by default.
#ifndef TH_LISTENER
#define TH_LISTENER (TH_IS_FULL && !TH_IS_CORTEX_M)
#endif

// Whether there is any engine but the direct one.
#define TH_ENGINE_CHOICE (TH_IS_FULL || TH_NATIVE || TH_THREADING || TH_TRACING || TH_COMMANDS)

#if TH_COMMANDS && !(TH_KEPT_SOURCE && TH_ARENA_PEAK && TH_MODULES)
#error "TH_COMMANDS needs TH_KEPT_SOURCE, TH_ARENA_PEAK and TH_MODULES"
#endif

#if TH_FULL_PROG && !TH_SIGNATURES
#undef TH_SIGNATURES
#define TH_SIGNATURES 1 // the built-ins for texts have them
#endif

#if TH_COMPLETION && !TH_LINE_EDITING
#error "TH_COMPLETION needs TH_LINE_EDITING"
#endif

#if (TH_COMMANDS || TH_COMPLETION || TH_TRACING || TH_STACK_CODE) && !TH_FORMAT_WIDTHS
#error "TH_COMMANDS, TH_COMPLETION, TH_TRACING and TH_STACK_CODE need TH_FORMAT_WIDTHS"
#endif

#endif
