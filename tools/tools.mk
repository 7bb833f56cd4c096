# The host tool, built twice: as it ships, and with sanitizers for the tests.

CFLAGS ?= -O2 -g
HOST_FLAGS := $(WARNINGS) -D_XOPEN_SOURCE=700 $(CORE_INCLUDES) -Itools
SANITIZE := -O1 -g -fsanitize=address,undefined -fno-sanitize-recover=all

TOOL_MAINS := tools/cli/main.c tools/cli/bootstrap.c tools/install/describe.c
TOOL_SOURCES := $(filter-out $(TOOL_MAINS),$(wildcard tools/*/*.c))
SKELETONS := $(patsubst %.skeleton,$(GENERATED)/%_skeleton.c,$(wildcard tools/*/*.skeleton))
CORE_HEADER_TEXT := $(GENERATED)/tools/tables/core_headers.c
HOST_SOURCES := $(CORE_SOURCES) $(PROG_TABLES_speed) $(TOOL_SOURCES) $(SKELETONS) $(CORE_HEADER_TEXT)

# Turns its input into an array of lines. $1: the array's name
lines_as_c = { echo 'const char *const $1[] = {'; sed 's/[\\"?]/\\&/g; s/.*/"&",/'; echo '0};'; }

# tools/tables/skeleton.h says what these are.
$(SKELETONS): $(GENERATED)/tools/%_skeleton.c: tools/%.skeleton
	$(call step,SED) $(call lines_as_c,$(subst /,_,$*)_skeleton) <$< >$@

# What `gen --standalone` puts into a header, in the order that they need each other.
$(CORE_HEADER_TEXT): $(addprefix core/,base/status.h base/place.h base/output.h scan/token.h \
        parse/config.h parse/message.h parse/value.h)
	$(call step,SED) sed '/^#include "/d' $^ | $(call lines_as_c,tables_core_headers) >$@

# $1: folder under $(BUILD), $2: compiler flags, $3: the command's path
define host_build
$(BUILD)/$1/%.o: %.c
	$$(call step,CC) $$(CC) $$(HOST_FLAGS) $2 -MMD -MP -c $$< -o $$@

$(BUILD)/$1/libthimble.a: $$(HOST_SOURCES:%.c=$(BUILD)/$1/%.o)
	$$(call step,AR) rm -f $$@ && $$(AR) qcs $$@ $$^

$3: $(BUILD)/$1/tools/cli/main.o $(BUILD)/$1/libthimble.a
	$$(call step,LINK) $$(CC) $2 $$(LDFLAGS) $$^ -o $$@
endef
$(eval $(call host_build,host,$$(CFLAGS),$(BUILD)/thimble))
$(eval $(call host_build,sanitized,$$(SANITIZE),$(BUILD)/sanitized/thimble))

.PHONY: tool
all: tool
tool: $(BUILD)/thimble ## build the host tool alone, which needs no cross compiler [CC=clang]

include tools/library/library.mk
