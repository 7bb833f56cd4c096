# Modules at work: calls from C, the prompt, budgets, and a player for each engine.

INSTANCE_BOARD := mps2-an385
SCRIPTS := $(BUILD)/bench/scripts
PLAYER_BENCH := $(BUILD)/bench/player

SCRIPT_SOURCES := $(SCRIPTS)/lines_1.prog $(SCRIPTS)/lines_600.prog
KERNEL_MODULES := $(patsubst %,$(SCRIPTS)/%.thm,collatz crc16 fib gcd mandel matmul sieve sort)

$(SCRIPT_SOURCES): $(SCRIPTS)/lines_%.prog: tests/bench/scripts.py
	$(call step,PY) $(PYTHON) $< $* >$@

$(SCRIPT_SOURCES:.prog=.thm): %.thm: %.prog $(BUILD)/thimble
	$(call step,BUILD) $(BUILD)/thimble build $< -o $@ >/dev/null

$(KERNEL_MODULES): $(SCRIPTS)/%.thm: tests/bench/kernels/%.prog $(BUILD)/thimble
	$(call step,BUILD) $(BUILD)/thimble build $< --strip -o $@ >/dev/null

instance_objects = $(call objects,$(INSTANCE_BOARD),full,$(addprefix tests/bench/,$1))
$(call instance_objects,calls prompt pausing player_speed player_memory): \
    private EXTRA_FLAGS += -Wa,-I$(SCRIPTS)
$(call instance_objects,prompt calls): $(SCRIPT_SOURCES)
$(call instance_objects,calls player_speed player_memory): $(SCRIPT_SOURCES:.prog=.thm)
$(call instance_objects,pausing player_speed): $(KERNEL_MODULES) $(wildcard tests/bench/kernels/*.in)

$(foreach name,calls prompt pausing, \
    $(eval $(call bench_image,$(INSTANCE_BOARD),$(name),tests/bench/$(name).c $(KERNEL_SOURCES))) \
    $(eval BENCH_NEEDS.$(name) := $(BUILD)/bench/$(INSTANCE_BOARD)/$(name).elf))

# A player is built as the manual says: the whole core, with no generated header. TH_THUMB2_CORE
# matters only to the threaded engine.
PLAYER_FLAGS := -mcpu=$(CPU.$(INSTANCE_BOARD)) -mthumb -g -Os -flto=auto -ffunction-sections \
                -fdata-sections -DTH_REALS=0 -DTH_THUMB2_CORE -Icore
PLAYER_CORE := $(patsubst %,$(PLAYER_BENCH)/%.o,$(wildcard core/*/*.[cS]))
PLAYER_ENGINE.interpreter := -D'PLAYER_ENGINE=th_threaded_engine()'
PLAYER_ENGINE.native := -D'PLAYER_ENGINE=th_native_engine()'
# The direct player again, with only the families that a script of numbers needs.
PLAYER_ENGINE.numbers := -DPLAYER_FOR_NUMBERS
PLAYERS := $(addprefix $(PLAYER_BENCH)/,direct numbers interpreter native)

$(PLAYER_CORE): $(PLAYER_BENCH)/%.o: % tests/bench/instances.mk
	$(call step,CC) $(CROSS)gcc $(WARNINGS) $(PLAYER_FLAGS) -MMD -MP -c $< -o $@

$(PLAYERS:=.elf): $(PLAYER_BENCH)/%.elf: tests/bench/player.c tests/bench/player.h $(PLAYER_CORE)
	$(call step,LINK) $(CROSS)gcc $(WARNINGS) $(PLAYER_FLAGS) $(PLAYER_ENGINE.$*) -nostartfiles \
	    --specs=nano.specs -Wl,--gc-sections,--entry=player,-Ttext=0x200000 $(filter-out %.h,$^) -o $@

$(PLAYERS:=.entry): %.entry: %.elf
	$(call step,COPY) $(CROSS)objcopy --strip-all --keep-symbol=player $< $@

PLAYER_TIMER := $(call instance_objects,harness observer twins) \
    $(call objects,$(INSTANCE_BOARD),full,core/base/output.c core/base/literal.c \
    $(call runtime_sources,$(INSTANCE_BOARD)))
$(call instance_objects,player_speed player_memory): optimize.full = -O2 -DTH_REALS=0

# $1: the timer's job
define player_timers
$(PLAYERS:=_$1.elf): %_$1.elf: %.entry $(call instance_objects,player_$1) $(PLAYER_TIMER)
	$$(call step,LINK) $(CROSS)gcc $(call device_flags,$(INSTANCE_BOARD)) $$(filter %.o,$$^) \
	    -Wl,--just-symbols=$$<,--defsym=STACK_SIZE=8192 $(call link_flags,$(INSTANCE_BOARD)) -o $$@
endef
$(foreach job,speed memory,$(eval $(call player_timers,$(job))))

BENCH_NEEDS.players := $(filter-out %/numbers_speed.elf,$(PLAYERS:=_speed.elf))
BENCH_NEEDS.player_sizes := $(PLAYERS:=_memory.elf) $(KERNEL_MODULES)
size test-e2e: $(BENCH_NEEDS.player_sizes)
