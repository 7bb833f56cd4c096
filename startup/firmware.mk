# The firmware images, and running them.

include startup/device.mk

BOARD ?= mps2-an385
PROFILE ?= full
ifeq ($(filter $(BOARD),$(BOARDS)),)
$(error BOARD is one of: $(BOARDS))
endif
ifeq ($(filter $(PROFILE),full min),)
$(error PROFILE is full or min)
endif

# All the RAM that the minimal image uses, its stack and arena included.
RAM ?= 4096

SUFFIX.full :=
SUFFIX.min := -min
image = $(BUILD)/$1/thimble$(SUFFIX.$2)

# A Cortex-M0 is short of flash before it is short of time. $1: board
is_small = $(filter cortex-m0%,$(CPU.$1))
table_layout = $(if $(call is_small,$1)$(filter min,$2),size,speed)
hot_sources = core/vm/interpret.c $(if $(call is_small,$1),,$(addprefix core/,base/arena.c \
    base/real.c scan/% parse/% vm/code.c vm/thread% vm/verify.c lang/% thumb/%))

# Each pass turned off here makes Thumb code larger.
SMALL := -Os -fno-caller-saves -fno-forward-propagate -fno-move-loop-invariants \
         -fno-schedule-insns2 -fno-thread-jumps -fno-tree-dominator-opts -fno-tree-loop-im

# Sections only add padding once the whole program is optimised, and free inlining adds stack.
WHOLE_PROGRAM := -flto -flto-partition=one -fno-function-sections \
                 --param large-stack-frame=64 --param large-stack-frame-growth=50
SMALLEST := $(SMALL) $(WHOLE_PROGRAM)

# Thumb-1 is shorter with less inlining, and with values spilled to the stack, not to r8 and up.
THUMB1_SMALL := -fno-tree-loop-optimize --param uninlined-function-insns=0 \
                $(addprefix -ffixed-,r8 r9 r10 r11 ip)

# The objects stay whole beside their LTO form, for the checks on each layer. $1: board, $2: source
optimize.full = $(if $(filter $(call hot_sources,$1),$2),-O2,$(SMALL) \
    $(if $(call is_small,$1),$(WHOLE_PROGRAM) $(THUMB1_SMALL) -ffat-lto-objects))
optimize.min = $(SMALLEST) -DTH_MINIMAL

# Its loops must not be turned into calls of the functions that they make up.
%/small_string.o: EXTRA_FLAGS += -fno-lto -ffunction-sections -ffreestanding \
    -fno-tree-loop-distribute-patterns
small_library = $(if $(call is_small,$1)$(filter min,$2),startup/small_string.c) \
                $(if $(call is_small,$1),startup/small_division.S)

# `make size` fails if a stack is smaller than its worst case.
LINK.full = $(if $(call is_small,$1),$(SMALLEST) $(THUMB1_SMALL)) \
            -Wl,--defsym=STACK_SIZE=$(if $(call is_small,$1),1536,1664)
LINK.min = $(SMALLEST) -Wl,--defsym=STACK_SIZE=1024,--defsym=RAM_SIZE=$(RAM)

objects = $(patsubst %,$(BUILD)/$1/$2/%.o,$(basename $(patsubst ./%,%,$3)))

# Everything but a `main`. $1: board, $2: profile
firmware_objects = $(call objects,$1,$2,$(call runtime_sources,$1) startup/console_wiring.c \
    $(call small_library,$1,$2) $(CORE_SOURCES) core/vm/interpret_thumb2.S \
    $(PROG_TABLES_$(call table_layout,$1,$2)))

# $1: board, $2: profile
link_image = $(call step,LINK) $(CROSS)gcc $(call device_flags,$1) $(call LINK.$2,$1) \
    $(call link_flags,$1) $(EXTRA_LINK_FLAGS) -Wl,-Map=$(@:.elf=.map) $(filter %.o,$^) -o $@

# $1: board, $2: profile
define firmware
$(BUILD)/$1/$2/%.o: %.c startup/firmware.mk | $(PROG_HEADER)
	$$(call step,CC) $(CROSS)gcc $(WARNINGS) $(call device_flags,$1) $(CORE_INCLUDES) \
	    $$(call optimize.$2,$1,$$<) $$(EXTRA_FLAGS) -MMD -MP -c $$< -o $$@

$(BUILD)/$1/$2/%.o: %.S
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
run: $(IMAGE) $(if $(value PROGRAM),$(BUILD)/thimble) ## boot the console in QEMU [BOARD=...] [PROFILE=min], or run PROGRAM=FILE in it
	$(Q)$(call launch,$(BOARD)) $< \
	    $(if $(value PROGRAM),--tool=$(BUILD)/thimble --program="$$THIMBLE_PROGRAM")

GDB_PORT ?= 1234
debug: $(IMAGE) ## the same, but wait for gdb
	$(Q)$(call launch,$(BOARD)) $< --gdb $(GDB_PORT)

# Linked object by object, so that the map tells the layers apart.
$(BUILD)/%/layers.elf: $(BUILD)/%/thimble.elf
	$(call step,LINK) $(CROSS)gcc $(call device_flags,$*) -fno-lto $(call link_flags,$*) \
	    -Wl,-Map=$(@:.elf=.map) $(call firmware_objects,$*,full) $(@D)/full/startup/main.o -o $@

size: $(ALL_IMAGES) $(BOARDS:%=$(BUILD)/%/layers.elf) ## flash and RAM by layer and by board, and the worst-case C stack
	$(Q)CROSS=$(CROSS) $(PYTHON) tests/bench/sizes.py $(BUILD)

# clang-tidy reads device code as the cross compiler does.
NEWLIB_INCLUDE = $(dir $(shell $(CROSS)gcc -print-file-name=libc.a))../include
DEVICE_TIDY_FLAGS = $(WARNINGS) --target=arm-none-eabi $(call device_flags,$(BOARD)) \
                    $(CORE_INCLUDES) -isystem $(NEWLIB_INCLUDE)
$(foreach folder,board startup examples tests/bench tests/e2e,$(BUILD)/lint/$(folder)/%): \
    TIDY_FLAGS = $(DEVICE_TIDY_FLAGS)
