# How to compile and link for a board. The project's images and other people's both include this,
# after setting THIMBLE to the project's folder. Each function takes a board's name.

THIMBLE ?= .
CROSS ?= arm-none-eabi-

# Each board.mk sets CPU.<its name>, and may set these in the same way:
#   FPU        none, or a name for -mfpu
#   FEATURES   the core's macros, without -D
#   TABLES     the layout of Prog's tables in the full console: speed or size
#   HOT_FLAGS  how that console's compiler and engines are optimised
#   COLD_FLAGS more options for the rest of its core, which is built for size, and for the link
#   C_STACK    the bytes of its C stack
BOARD_FILES := $(wildcard $(THIMBLE)/board/*/board.mk)
BOARDS := $(notdir $(BOARD_FILES:/board.mk=))
include $(BOARD_FILES)

# These processors lack most of Thumb-2, and a board with one is taken to have little flash.
BASELINE_CPUS := cortex-m0% cortex-m1 cortex-m1.% cortex-m23%

# $1: board, $2: its processor, if that is such a one
define board_defaults
FPU.$1 ?= none
FEATURES.$1 ?= $(if $2,,TH_THUMB2_CORE)
TABLES.$1 ?= $(if $2,size,speed)
HOT_FLAGS.$1 ?= $(if $2,-Os,-O2)
C_STACK.$1 ?= 2048
endef
$(foreach board,$(BOARDS),$(eval $(call board_defaults,$(board),$(filter $(BASELINE_CPUS),$(CPU.$(board))))))

device_flags = -mcpu=$(CPU.$1) -mthumb -g -ffunction-sections -fdata-sections \
               $(if $(filter-out none,$(FPU.$1)),-mfpu=$(FPU.$1) -mfloat-abi=hard) \
               $(addprefix -D,$(FEATURES.$1)) \
               -I$(THIMBLE)/core -I$(THIMBLE)/board -I$(THIMBLE)/startup

# The vector table, the reset code, the fault report and the board's drivers.
runtime_sources = $(addprefix $(THIMBLE)/startup/,vectors.c reset.c fault.c) \
                  $(wildcard $(THIMBLE)/board/cortex_m/*.c $(THIMBLE)/board/$1/*.c)

# Nothing gives newlib its system calls, so a use of the heap or stdio fails to link.
link_flags = -nostartfiles --specs=nano.specs -Wl,--gc-sections -L$(THIMBLE)/linker -T$1.ld

# Add an image's path. Ctrl-] leaves. PORT1 connects port 1, and QEMU_FLAGS has more options.
# Through the environment, they stay text whatever they hold.
export THIMBLE_PORT1 = $(value PORT1)
export THIMBLE_QEMU_FLAGS = $(value QEMU_FLAGS)
unexport PORT1 QEMU_FLAGS
launch = python3 $(THIMBLE)/tools/qemu/launcher.py \
    $(if $(value PORT1),--serial="$$THIMBLE_PORT1") \
    $(if $(value QEMU_FLAGS),--qemu="$$THIMBLE_QEMU_FLAGS") $1
