# Prog's scanner and parser tables, made from its grammar by the first stage of the tool.

BOOTSTRAP_SOURCES := $(DRIVER_SOURCES) $(addprefix tools/cli/,command.c gen.c \
    grammar_operand.c layout_advice.c regex_operand.c suggestion.c) \
    $(foreach folder,support automata grammar tables report,$(wildcard tools/$(folder)/*.c)) \
    $(GENERATED)/tools/tables/core_headers.c \
    $(patsubst %.skeleton,$(GENERATED)/%_skeleton.c,$(wildcard tools/tables/*.skeleton))

$(BUILD)/host/libbootstrap.a: $(BOOTSTRAP_SOURCES:%.c=$(BUILD)/host/%.o)
	$(call step,AR) rm -f $@ && $(AR) qcs $@ $^

$(BUILD)/bootstrap: $(BUILD)/host/tools/cli/bootstrap.o $(BUILD)/host/libbootstrap.a
	$(call step,LINK) $(CC) $(CFLAGS) $(LDFLAGS) $^ -o $@

# The folder names the layout. The tool's report of flash and stack goes beside the tables.
$(GENERATED)/%/th_lang.c: core/lang/prog.grammar $(BUILD)/bootstrap
	$(call step,GEN) $(BUILD)/bootstrap $< --optimize $* -o $(@:.c=) >$(@:.c=.txt)

# The minimal profile's tables leave out the grammar's second part.
$(GENERATED)/plain/th_lang.c: core/lang/prog.grammar $(BUILD)/bootstrap
	$(call step,GEN) sed -e '/^\/\/ The second part/,$$d' -e 's|^//plain||' $< >$(@D)/prog.grammar && \
	    $(BUILD)/bootstrap $(@D)/prog.grammar --optimize size -o $(@:.c=) >$(@:.c=.txt)

# Its scanner, a quarter of the size, takes any keyword for a name and all signs for one token.
# reader.c then finds them among the parser's names for its tokens.
$(GENERATED)/plain/th_words.c: $(GENERATED)/plain/th_lang.c
	$(call step,GEN) { grep '^%' $(@D)/prog.grammar | grep -v '^%start'; printf '%%token SIGN '; \
	    grep -v '^[%/]' $(@D)/prog.grammar | tr ' ' '\n' | grep '^"[^a-z]*"$$' | sort -u | paste -sd'|'; \
	    } >$(@:.c=.grammar) && \
	    $(BUILD)/bootstrap $(@:.c=.grammar) --optimize size -o $(@:.c=) >$(@:.c=.txt)

# The size layout's stack bound holds for both. An unchanged header keeps its date.
PROG_HEADER := $(GENERATED)/th_lang.h
$(PROG_HEADER): $(GENERATED)/size/th_lang.c
	$(Q)cmp -s $(<:.c=.h) $@ || cp $(<:.c=.h) $@

PROG_TABLES_speed := $(GENERATED)/speed/th_lang.c
PROG_TABLES_size := $(GENERATED)/size/th_lang.c
PROG_TABLES_plain := $(addprefix $(GENERATED)/plain/,th_lang.c th_words.c)

# Whatever is no part of the first stage may include the header.
PROG_HEADER_USERS := $(filter-out $(BOOTSTRAP_SOURCES) tools/cli/bootstrap.c, \
    $(PROG_SOURCES) $(wildcard tools/*/*.c tests/unit/*.c))
$(foreach build,host sanitized,$(PROG_HEADER_USERS:%.c=$(BUILD)/$(build)/%.o)): | $(PROG_HEADER)
$(PROG_HEADER_USERS:%=$(BUILD)/lint/%.ok): | $(PROG_HEADER)
