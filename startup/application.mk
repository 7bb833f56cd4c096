# Builds a firmware image from main.c and what `thimble` makes. Before including this, set
#   THIMBLE   the checkout, or $(shell thimble home --make); a space has a backslash before it
#   NAME      of the image, and of the generated files and their C names
#   GRAMMAR   a grammar file; or else REGEX, with $$ for $ and \# for #, as always in make
#   SOURCES   C and C++ files, if not just main.c
#   GEN_FLAGS more options for `thimble gen`, if any
# For `thimble lex` and `thimble yacc`, set LEX_FILE, YACC_FILE or both in place of GRAMMAR, and
# DEFINES for the sizes of their buffers. Their header is y.tab.h.
# For a player, set these in place of GRAMMAR, or beside it:
#   SCRIPT_FILE   a program. For blink.prog, main.c gets blink_module and blink_module_size
#   IMPORTS_FILE  the declarations of the firmware's built-ins, if it has any
#   SCRIPT_FLAGS  more options for `thimble build`, if any

override THIMBLE := $(THIMBLE)

# Make's lists cannot hold a space, so such a folder is reached through a link.
ifneq ($(word 2,$(THIMBLE)),)
$(shell mkdir -p build && ln -sfn "$$(cd $(THIMBLE) && pwd)" build/thimble-home)
$(foreach name,GRAMMAR LEX_FILE YACC_FILE SCRIPT_FILE IMPORTS_FILE, \
    $(eval override $(name) := $$(subst $$(THIMBLE),build/thimble-home,$$($(name)))))
override THIMBLE := build/thimble-home
endif

include $(THIMBLE)/startup/device.mk

BOARD ?= mps2-an385
ifeq ($(filter $(BOARD),$(BOARDS)),)
$(error BOARD is one of: $(BOARDS))
endif
OUT ?= build/$(BOARD)
TOOL ?= $(THIMBLE)/$(if $(wildcard $(THIMBLE)/Makefile),build,../../bin)/thimble
SOURCES ?= main.c
OPTIMIZE ?= -Os

# C++ gets no run-time library.
CXX_FLAGS ?= -fno-exceptions -fno-rtti -fno-threadsafe-statics
CXX_SOURCES := $(filter %.cpp %.cc %.cxx,$(SOURCES))
cxx_object = $(OUT)/cxx-$(subst /,-,$1).o
CXX_OBJECTS := $(foreach source,$(CXX_SOURCES),$(call cxx_object,$(source)))

GENERATED := $(or $(strip $(if $(YACC_FILE),$(OUT)/y.tab.c) $(if $(LEX_FILE),$(OUT)/lex.yy.c)), \
    $(if $(or $(GRAMMAR),$(value REGEX),$(if $(SCRIPT_FILE),,no script)),$(OUT)/$(NAME).c))
CORE_PARTS := base/output.c scan/*.c parse/*.c

ifneq ($(SCRIPT_FILE),)
ifneq ($(word 2,$(SCRIPT_FILE)),)
$(error SCRIPT_FILE names one file, with no space in its path)
endif
GENERATED += $(OUT)/$(NAME).module.c
CORE_PARTS := */*.[cS]
endif

.DELETE_ON_ERROR:
.PHONY: generate run clean

$(OUT)/$(NAME).elf: $(filter-out $(CXX_SOURCES),$(SOURCES)) $(CXX_OBJECTS) $(GENERATED) \
        $(call runtime_sources,$(BOARD)) \
        $(wildcard $(addprefix $(THIMBLE)/core/,$(CORE_PARTS)))
	$(CROSS)gcc -std=c11 -Wall -Wextra $(OPTIMIZE) $(call device_flags,$(BOARD)) -I$(OUT) $^ \
	    -DYY_FREESTANDING $(DEFINES) $(call link_flags,$(BOARD)) -o $@
	$(CROSS)size $@

define cxx_rule
$(call cxx_object,$1): $1 $(GENERATED)
	mkdir -p $(OUT)
	$$(CROSS)g++ -Wall -Wextra $$(OPTIMIZE) $$(CXX_FLAGS) $$(call device_flags,$(BOARD)) -I$(OUT) \
	    -DYY_FREESTANDING $$(DEFINES) -c $$< -o $$@
endef
$(foreach source,$(CXX_SOURCES),$(eval $(call cxx_rule,$(source))))

# Through the environment, a regex stays text whatever it holds.
export REGEX
$(OUT)/$(NAME).c: $(GRAMMAR) $(TOOL) $(firstword $(MAKEFILE_LIST))
	mkdir -p $(OUT)
	$(TOOL) gen $(or $(GRAMMAR),--regex "$$REGEX") $(GEN_FLAGS) -o $(OUT)/$(NAME)

$(OUT)/y.tab.c: $(YACC_FILE) $(TOOL) $(firstword $(MAKEFILE_LIST))
	mkdir -p $(OUT)
	$(TOOL) yacc -d -o $@ $<

$(OUT)/lex.yy.c: $(LEX_FILE) $(TOOL) $(firstword $(MAKEFILE_LIST))
	mkdir -p $(OUT)
	$(TOOL) lex -o $@ $<

$(OUT)/$(NAME).module.c: $(SCRIPT_FILE) $(IMPORTS_FILE) $(TOOL) $(firstword $(MAKEFILE_LIST))
	mkdir -p $(OUT)
	$(TOOL) build $< $(addprefix --imports ,$(IMPORTS_FILE)) $(SCRIPT_FLAGS) --format c -o $@

$(THIMBLE)/build/thimble:
	$(MAKE) -C $(THIMBLE) build/thimble

generate: $(GENERATED)

run: $(OUT)/$(NAME).elf
	$(call launch,$(BOARD)) $<

clean:
	rm -rf $(OUT)
