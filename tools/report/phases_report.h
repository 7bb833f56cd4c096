// The phases of the compiler, as a page, as JSON or as a drawing.
#ifndef REPORT_PHASES_REPORT_H
#define REPORT_PHASES_REPORT_H

#include "optimise/optimise.h"
#include "phases/flow_graph.h"
#include "phases/front_end.h"
#include "report/json.h"
#include "report/page.h"

// Each of the functions below writes to the one of these that the format calls for: in JSON one
// value, and in a drawing some clusters.
typedef struct {
    pool *memory;
    output_format format;
    page page;
    json_writer json;
    text_buffer dot;
    size_t dot_parts;
    unsigned cluster_count;
} phase_output;

static inline bool is_drawing(const phase_output *out) {
    return out->format == FORMAT_DOT || out->format == FORMAT_SVG;
}

// front_end_report.c

void show_tokens(phase_output *out, const prog_tokens *tokens);
void show_symbols(phase_output *out, const syntax_tree *tree);

// Such as "const byte[]".
const char *reference_type_name(th_type type);

// syntax_tree_report.c

void show_syntax_tree(phase_output *out, const syntax_tree *tree);

// Returns the cluster's number. The caller closes it.
unsigned open_cluster(phase_output *out, const char *title);

// tac_text.c

const char *spell_operand(pool *memory, const tac_program *program, tac_operand operand);
const char *spell_quoted(pool *memory, const tac_program *program, uint32_t text);
const char *callee_name(const tac_program *program, const tac_instruction *call);

// The array, the callee or the text that the instruction names, or "".
const char *spell_subject(pool *memory, const tac_program *program, const tac_instruction *each);

// " as hex", or "".
const char *spell_format(pool *memory, const tac_instruction *each);

// `b + c`, `a[i]` or `len(s)`.
const char *spell_expression(pool *memory, const tac_program *program, const tac_instruction *each);
const char *spell_instruction(pool *memory, const tac_program *program,
                              const tac_instruction *each);

// "the main block" or "function f"
const char *function_title(pool *memory, const char *name);

// `{1, 2}`, `"text"` or `5`. With `indent`, a long list takes several lines.
const char *spell_initial_value(pool *memory, const tac_variable *variable, const char *indent);

// As text, it reads back.
void show_tac(phase_output *out, const tac_program *program, bool with_lines);

// tac_tables.c

// The name in the op column.
const char *operation_name(pool *memory, const tac_instruction *each);

void show_quadruples(phase_output *out, tac_program *program);
void show_triples(phase_output *out, tac_program *program);

// blocks_report.c

// Blocks times instructions, in one function: the sets that are printed can be that large.
enum { MOST_SHOWN_FACTS = 4000000 };

// Reports a function past that limit.
bool can_show_flow(tac_program *program);

// The basic blocks, the flow graph and the data flow; or each block's DAG; or both.
enum { SHOW_FLOW = 1, SHOW_DAGS = 2 };
void show_blocks(phase_output *out, tac_program *program, unsigned parts);

// dag_report.c

// In JSON, an array of nodes.
void show_dag(phase_output *out, const flow_graph *graph, uint32_t block);

// code_report.c

void show_passes(phase_output *out, const tac_program *program, const pass_history *history);

typedef struct {
    bool is_numbered;
    bool with_lines; // `// line N` after each instruction that can fail
} code_style;

void show_code(phase_output *out, const th_module *module, code_style style);

#endif
