# Scanner and parser together, and their peers from bison and lemon. It builds on scanners.mk.

# $1: language
define parse_language
$(SCAN_BENCH)/$1_lalr.c: $(GRAMMAR.$1) $(BUILD)/bootstrap
	$$(call step,GEN) $(BUILD)/bootstrap $$< -o $$(@:.c=) --method lalr >$$(@:.c=.sizes)

$(SCAN_BENCH)/$1_bison.y $(SCAN_BENCH)/$1_lemon.y: $(SCAN_BENCH)/$1_%.y: tests/bench/peers/$1.rules \
        tests/bench/peers/translate.py $(SCAN_BENCH)/$1.c
	$$(call step,PY) $(PYTHON) tests/bench/peers/translate.py $$* $$< $(SCAN_BENCH)/$1.h >$$@

$(SCAN_BENCH)/$1_bison.c: $(SCAN_BENCH)/$1_bison.y
	$$(call step,BISON) bison -Werror -p $1_bison_ -o $$@ $$<

$(SCAN_BENCH)/$1_lemon.c: $(SCAN_BENCH)/$1_lemon.y $(SCAN_BENCH)/$1_re2c_whole.c
	$$(call step,LEMON) lemon -q $$<

$(SCAN_BENCH)/$1_bison.o: $(SCAN_BENCH)/$1_bison.c $(wildcard tests/bench/peers/*.h)
	$$(call compile_peer,-DSCANNER=$1_flex)

# Only the entry stays global, so that two of lemon's parsers link together.
$(SCAN_BENCH)/$1_lemon.o: $(SCAN_BENCH)/$1_lemon.c $(wildcard tests/bench/peers/*.h)
	$$(call compile_peer,-DTOKENS='"$1.h"' -DSCANNER='"$1_re2c_whole.c"')
	$(Q)$(CROSS)objcopy -G $1_lemon $$@
endef
$(foreach language,$(SCAN_LANGUAGES),$(eval $(call parse_language,$(language))))

$(eval $(call bench_image,$(SCAN_BOARD),parsers,tests/bench/parsers.c $(SCAN_TABLES) \
    $(SCAN_BENCH)/json_lalr.c))
$(eval $(call uses_scan_inputs,tests/bench/parsers.c))

BENCH_NEEDS.parsers += $(BUILD)/bench/$(SCAN_BOARD)/parsers.elf

$(eval $(call bench_image,$(SCAN_BOARD),parser_peers,tests/bench/parser_peers.c))
$(eval $(call uses_scan_inputs,tests/bench/parser_peers.c))
$(BUILD)/bench/$(SCAN_BOARD)/parser_peers.elf: $(foreach language,$(SCAN_LANGUAGES), \
    $(patsubst %,$(SCAN_BENCH)/$(language)_%.o,flex bison lemon))
BENCH_NEEDS.grammars += $(BUILD)/bench/$(SCAN_BOARD)/parser_peers.elf
