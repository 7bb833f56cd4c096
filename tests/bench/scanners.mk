# The scanner, and its peers from flex and re2c, on JSON and on Prog.

SCAN_BENCH := $(BUILD)/bench/scan
SCAN_BOARD := mps2-an385
SCAN_LANGUAGES := json prog
GRAMMAR.json := examples/json/json.grammar
GRAMMAR.prog := core/lang/prog.grammar

$(SCAN_BENCH)/json.txt: /usr/share/iso-codes/json/iso_639-2.json
	$(call step,COPY) cp $< $@

$(SCAN_BENCH)/prog.txt: $(patsubst %,tests/bench/kernels/%.prog,collatz crc16 fib gcd mandel matmul sieve sort)
	$(call step,JOIN) cat $^ >$@

# For an object that includes scan_inputs.h. $1: its source
define uses_scan_inputs
$(call objects,$(SCAN_BOARD),full,$1): $(SCAN_LANGUAGES:%=$(SCAN_BENCH)/%.txt)
$(call objects,$(SCAN_BOARD),full,$1): private EXTRA_FLAGS += -Wa,-I$(SCAN_BENCH)
endef

# Generated code is built as the peers' makers would have it, without our warnings.
compile_peer = $(call step,CC) $(CROSS)gcc $(call device_flags,$(SCAN_BOARD)) -O2 -w \
    -Itests/bench/peers -I$(SCAN_BENCH) -DPEER=$(notdir $(basename $@)) $1 -c $< -o $@

# The peers get their rules for literal tokens from the header that `gen` wrote.
# $1: language, $2: a rule, in which \1 is the token and \2 its spelling
with_literals = sed -n "s|^ *\([A-Z_]*\) = [0-9]*, // '\(.*\)'$$|$2|p" $(SCAN_BENCH)/$1.h | \
    sed -e '/^LITERALS$$/{r /dev/stdin' -e 'd}' $< >$@

# $1: language
define scan_language
$(SCAN_BENCH)/$1.c $(SCAN_BENCH)/$1_small.c: $(SCAN_BENCH)/%.c: $(GRAMMAR.$1) $(BUILD)/bootstrap
	$$(call step,GEN) $(BUILD)/bootstrap $$< -o $$(@:.c=) \
	    --optimize $$(if $$(filter %_small,$$*),size,speed) >$$(@:.c=.sizes)

$(SCAN_BENCH)/$1/rules.l: tests/bench/peers/$1.l $(SCAN_BENCH)/$1.c
	$$(call step,SED) $$(call with_literals,$1,\"\2\" return \1;)

$(SCAN_BENCH)/$1/rules.re: tests/bench/peers/$1.re $(SCAN_BENCH)/$1.c
	$$(call step,SED) $$(call with_literals,$1,$(if $(filter prog,$1),'\2',\"\2\") { FOUND(\1); })

$(SCAN_BENCH)/$1_flex.c $(SCAN_BENCH)/$1_flex_full.c: $(SCAN_BENCH)/%.c: $(SCAN_BENCH)/$1/rules.l
	$$(call step,FLEX) flex $$(if $$(filter %_full,$$*),-Cf) -P $$*_ -o $$@ $$<

$(SCAN_BENCH)/$1_re2c_%.c: tests/bench/peers/%.re $(SCAN_BENCH)/$1/rules.re
	$$(call step,RE2C) re2c $$(if $$(filter push,$$*),-f,-b) -I $(SCAN_BENCH)/$1 -o $$@ $$<

$(SCAN_BENCH)/$1_%.o: $(SCAN_BENCH)/$1_%.c $(wildcard tests/bench/peers/*.h)
	$$(call compile_peer,-DTOKENS='"$1.h"')
endef
$(foreach language,$(SCAN_LANGUAGES),$(eval $(call scan_language,$(language))))

SCAN_TABLES := $(foreach language,$(SCAN_LANGUAGES),$(SCAN_BENCH)/$(language).c $(SCAN_BENCH)/$(language)_small.c)
SCAN_PEERS := $(foreach language,$(SCAN_LANGUAGES), \
    $(patsubst %,$(SCAN_BENCH)/$(language)_%.o,flex flex_full re2c_whole re2c_push))

$(eval $(call bench_image,$(SCAN_BOARD),scanners,tests/bench/scanners.c $(SCAN_TABLES)))
$(eval $(call uses_scan_inputs,tests/bench/scanners.c))
BENCH_NEEDS.scanners += $(BUILD)/bench/$(SCAN_BOARD)/scanners.elf

$(eval $(call bench_image,$(SCAN_BOARD),scanner_peers,tests/bench/scanner_peers.c))
$(eval $(call uses_scan_inputs,tests/bench/scanner_peers.c))
$(BUILD)/bench/$(SCAN_BOARD)/scanner_peers.elf: $(SCAN_PEERS)
BENCH_NEEDS.scanner_peers := $(BUILD)/thimble $(BUILD)/bench/$(SCAN_BOARD)/scanner_peers.elf

# tests/e2e/test_scan_on_board.py runs these, on the same tables.
SPLIT_BOARDS := $(SCAN_BOARD) microbit
$(foreach board,$(SPLIT_BOARDS),$(eval $(call bench_image,$(board),scan_splits, \
    tests/e2e/scan_splits.c $(SCAN_BENCH)/prog.c $(SCAN_BENCH)/prog_small.c)))
test-e2e: $(SPLIT_BOARDS:%=$(BUILD)/bench/%/scan_splits.elf)
