# The firmware images, and running them.

include startup/device.mk

BOARD ?= mps2-an385
PROFILE ?= full
ifeq ($(filter $(BOARD),$(BOARDS)),)
$(error BOARD is one of: $(BOARDS))
endif
$(foreach board,$(BOARDS),$(if $(filter speed size,$(TABLES.$(board))),, \
    $(error TABLES.$(board) is speed or size)))
ifeq ($(filter $(PROFILE),full min),)
$(error PROFILE is full or min)
endif

# All the RAM that the minimal image uses, its stack and arena included.
RAM ?= 4096

SUFFIX.full :=
SUFFIX.min := -min
image = $(BUILD)/$1/thimble$(SUFFIX.$2)

# What runs a program's instructions, and what compiles, translates and calls it. The full profile
# builds the rest for size, and so the second kind on a board whose tables are for size.
HOT_SOURCES.size := $(addprefix core/,base/real.c vm/interpret.c thumb/gate.c \
    $(addprefix runtime/,arithmetic.c direct.c services.c))
HOT_SOURCES.speed := $(HOT_SOURCES.size) $(addprefix core/,base/arena.c runtime/calls.c \
    scan/% parse/% vm/% thumb/% \
    $(addprefix lang/,calls.c commands.c compiler.c control.c conversions.c declarations.c \
        functions.c operands.c operators.c prog.c reader.c session.c session_engine.c symbols.c) \
    $(addprefix module/,body.c builder.c bytecode.c draft.c instructions.c pack.c))

# Each pass turned off here makes Thumb code larger.
SMALL := -Os -fno-caller-saves -fno-forward-propagate -fno-move-loop-invariants \
         -fno-schedule-insns2 -fno-thread-jumps -fno-tree-dominator-opts -fno-tree-loop-im

# Sections only add padding once the whole program is optimised, and free inlining adds stack.
SMALLEST := $(SMALL) -fno-if-conversion -fno-ssa-phiopt -fno-tree-loop-optimize -fno-tree-ter \
            -fno-tree-reassoc -flto -flto-partition=one -fipa-pta -fno-function-sections \
            --param large-stack-frame=64 --param large-stack-frame-growth=50

# Without -fconserve-stack, the frames of inlined callees lie under every run. $1: board, $2: source
optimize.full = $(if $(filter $(HOT_SOURCES.$(TABLES.$1)),$2),$(HOT_FLAGS.$1), \
    $(SMALL) -fconserve-stack $(if $(filter core/% board/%,$2),$(COLD_FLAGS.$1)))
optimize.min = $(SMALLEST) -DTH_MINIMAL -DTH_PLAIN_GRAMMAR -iquote $(GENERATED)/plain

# The sources that only one profile has. $1: board
sources.full = $(PROG_TABLES_$(TABLES.$1))
sources.min = $(PROG_TABLES_plain) startup/small_string.c startup/small_division.S

# Its loops must not be turned into calls of the functions that they make up.
%/small_string.o: EXTRA_FLAGS += -fno-lto -ffunction-sections -ffreestanding \
    -fno-tree-loop-distribute-patterns

# `make size` fails if a stack is smaller than its worst case. Only the console is weighed, so the
# images of tests and benchmarks skip a slow link. $1: board
LINK.full = -Wl,--defsym=STACK_SIZE=$(C_STACK.$1) \
    $(if $(COLD_FLAGS.$1),$(if $(filter %/thimble.elf,$@),$(SMALL) -fconserve-stack $(COLD_FLAGS.$1),-fno-lto))
LINK.min = $(SMALLEST) -Wl,--defsym=STACK_SIZE=832,--defsym=RAM_SIZE=$(RAM)

objects = $(patsubst %,$(BUILD)/$1/$2/%.o,$(basename $(patsubst ./%,%,$3)))

# Everything but a `main`. $1: board, $2: profile
firmware_objects = $(call objects,$1,$2,$(call runtime_sources,$1) startup/console_wiring.c \
    $(CORE_SOURCES) core/vm/interpret_thumb2.S $(call sources.$2,$1))

# $1: board, $2: profile
link_image = $(call step,LINK) $(CROSS)gcc $(call device_flags,$1) $(call LINK.$2,$1) \
    $(call link_flags,$1) $(EXTRA_LINK_FLAGS) -Wl,-Map=$(@:.elf=.map) $(filter %.o,$^) -o $@

# $1: board, $2: profile
define firmware
$(BUILD)/$1/$2/%.o: %.c startup/firmware.mk board/$1/board.mk | $(PROG_HEADER) $(PROG_TABLES_plain)
	$$(call step,CC) $(CROSS)gcc $(WARNINGS) $(call device_flags,$1) $(CORE_INCLUDES) \
	    $$(call optimize.$2,$1,$$<) $$(EXTRA_FLAGS) -MMD -MP -c $$< -o $$@

$(BUILD)/$1/$2/%.o: %.S board/$1/board.mk
	$$(call step,AS) $(CROSS)gcc $(call device_flags,$1) $$(call optimize.$2,$1,$$<) -MMD -MP -c $$< -o $$@

$(call image,$1,$2).elf: $(call firmware_objects,$1,$2) $(BUILD)/$1/$2/startup/main.o \
        linker/$1.ld linker/sections.ld startup/firmware.mk
	$$(call link_image,$1,$2)
endef
$(foreach board,$(BOARDS),$(foreach profile,full min,$(eval $(call firmware,$(board),$(profile)))))

# A new RAM= relinks.
RAM_STAMP := $(BUILD)/ram/$(RAM)
$(RAM_STAMP):
	$(Q)rm -rf $(@D) && mkdir -p $(@D) && touch $@
$(foreach board,$(BOARDS),$(call image,$(board),min).elf): $(RAM_STAMP)

%.bin: %.elf
	$(call step,BIN) $(CROSS)objcopy -O binary $< $@

%.hex: %.elf
	$(call step,HEX) $(CROSS)objcopy -O ihex $< $@

IMAGE_FILES := $(foreach board,$(BOARDS),$(addprefix $(call image,$(board),$(PROFILE)),.elf .bin .hex))
ifneq ($(shell command -v $(CROSS)gcc),)
all: $(IMAGE_FILES)
else
all: tool
	$(error the images need $(CROSS)gcc: 'make setup' installs it, and 'make tool' or 'make install-tool' does without)
endif

ALL_IMAGES := $(foreach board,$(BOARDS),$(foreach profile,full min,$(call image,$(board),$(profile)).elf))
IMAGE := $(call image,$(BOARD),$(PROFILE)).elf

.PHONY: run debug size

# Through the environment, a file's name stays text whatever it holds.
run: export THIMBLE_PROGRAM := $(value PROGRAM)
run: $(IMAGE) $(if $(value PROGRAM),$(BUILD)/thimble) ## boot the console in QEMU [BOARD=...] [PROFILE=min] [PORT1=pty] [QEMU_FLAGS=...], or run PROGRAM=FILE in it
	$(Q)$(call launch,$(BOARD)) $< \
	    $(if $(value PROGRAM),--tool=$(BUILD)/thimble --program="$$THIMBLE_PROGRAM")

GDB_PORT ?= 1234
debug: $(IMAGE) ## the same, but wait for gdb
	$(Q)$(call launch,$(BOARD)) $< --gdb $(GDB_PORT)

size: $(ALL_IMAGES) ## flash and RAM by layer and by board, and the worst-case C stack
	$(Q)CROSS=$(CROSS) $(PYTHON) tests/bench/sizes.py $(BUILD)

# clang-tidy reads device code as the cross compiler does.
NEWLIB_INCLUDE = $(dir $(shell $(CROSS)gcc -print-file-name=libc.a))../include
DEVICE_TIDY_FLAGS = $(WARNINGS) --target=arm-none-eabi $(call device_flags,$(BOARD)) \
                    $(CORE_INCLUDES) -isystem $(NEWLIB_INCLUDE)
$(foreach folder,board startup examples tests/bench tests/e2e,$(BUILD)/lint/$(folder)/%): \
    TIDY_FLAGS = $(DEVICE_TIDY_FLAGS)
