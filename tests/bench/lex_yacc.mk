# The same .l and .y through flex and bison, through thimble, and through thimble with
# YY_FREESTANDING. No tool gets an option but for the names of its files.

PAIR_BENCH := $(BUILD)/bench/lex_yacc
PAIR_BOARD := mps2-an385
PAIR.calc := examples/lex-yacc/calc
PAIR.tac := examples/lex-yacc/tac
PAIR.json := tests/bench/pairs/json
PAIR.c := $(PAIR_BENCH)/c

PAIR_INPUT.calc := $(PAIR_BENCH)/calc.txt
PAIR_INPUT.tac := $(PAIR_BENCH)/tac.txt
PAIR_INPUT.json := /usr/share/iso-codes/json/iso_639-2.json
PAIR_INPUT.c := $(PAIR_BENCH)/c.txt

$(addprefix $(PAIR_BENCH)/,calc.txt tac.txt c.txt c.l c.y): tests/bench/pairs/prepare.py \
        tests/bench/c.grammar tests/bench/twins.c | $(BUILD)/thimble
	$(call step,PY) $(PYTHON) $< $(@F) $(BUILD)/thimble >$@

PAIR_RUNTIME := $(call objects,$(PAIR_BOARD),full,tests/bench/harness.c core/base/output.c \
    $(patsubst ./%,%,$(call runtime_sources,$(PAIR_BOARD))))

# $1: the pair's folder, $2: its files without their endings, $3: lex, $4: yacc, $5: what they need
define pair_sources
$1/lex.yy.c: $2.l $5
	$$(call step,LEX) $3 -o $$@ $$<
$1/y.tab.c: $2.y $5
	$$(call step,YACC) $4 -d -o $$@ $$<
endef

# $1: pair, $2: the build's name, $3: the tools' folder, $4: compiler flags
define pair_image
$(PAIR_BENCH)/$1/$2/%.o: $(PAIR_BENCH)/$1/$3/%.c $(PAIR_BENCH)/$1/$3/y.tab.c
	$$(call step,CC) $(CROSS)gcc $(call device_flags,$(PAIR_BOARD)) --specs=nano.specs $4 -w \
	    -Dprintf=print -Dmain=own_main -c $$< -o $$@

$(PAIR_BENCH)/$1/$2/image.elf: $(addprefix $(PAIR_BENCH)/$1/,$2/lex.yy.o $2/y.tab.o driver.o) $(PAIR_RUNTIME)
	$$(call step,LINK) $(CROSS)gcc $(call device_flags,$(PAIR_BOARD)) -O2 $$^ \
	    -Wl,--defsym,STACK_SIZE=16384,-Map=$$(@:.elf=.map) $(call link_flags,$(PAIR_BOARD)) -o $$@
BENCH_NEEDS.lex_yacc += $(PAIR_BENCH)/$1/$2/image.elf
endef

# $1: pair
define pair_bench
$(eval $(call pair_sources,$(PAIR_BENCH)/$1/theirs,$(PAIR.$1),flex,bison))
$(eval $(call pair_sources,$(PAIR_BENCH)/$1/ours,$(PAIR.$1),$(BUILD)/thimble lex,$(BUILD)/thimble yacc, \
    $(BUILD)/thimble))
$(foreach level,O2 Os, \
    $(eval $(call pair_image,$1,flex_bison_$(level),theirs,-$(level))) \
    $(eval $(call pair_image,$1,hosted_$(level),ours,-$(level))) \
    $(eval $(call pair_image,$1,freestanding_$(level),ours,-$(level) -DYY_FREESTANDING)))

$(PAIR_BENCH)/$1/input.txt: $(PAIR_INPUT.$1)
	$$(call step,COPY) cp $$< $$@

$(PAIR_BENCH)/$1/driver.o: tests/bench/lex_yacc.c $(PAIR_BENCH)/$1/input.txt
	$$(call step,CC) $(CROSS)gcc $(WARNINGS) -D_XOPEN_SOURCE=700 $(call device_flags,$(PAIR_BOARD)) -O2 \
	    -Wa,-I$$(@D) -c $$< -o $$@
endef
$(foreach pair,calc tac json c,$(eval $(call pair_bench,$(pair))))
