# The core's sources, and the tables that Prog's scanner and parser run on.

GENERATED := $(BUILD)/generated
CORE_INCLUDES := -Icore -I$(GENERATED)

DRIVER_SOURCES := $(wildcard core/base/*.c core/scan/*.c core/parse/*.c)
PROG_SOURCES := $(wildcard core/module/*.c core/runtime/*.c core/library/*.c core/vm/*.c \
    core/thumb/*.c core/lang/*.c core/console/*.c)
CORE_SOURCES := $(DRIVER_SOURCES) $(PROG_SOURCES)

include core/lang/tables.mk
