/* Tables as people and programs save them. Reading one takes three stages: the layout (delimiter
 * and header) from its first lines, the columns' roles from their names, and then the rows. */
#ifndef FORMATS_TABLE_H
#define FORMATS_TABLE_H

#include "api/formats/import/keys.h"
#include "api/formats/import/model.h"
#include "api/formats/import/signals.h"
#include "api/formats/import/text.h"
#include "api/formats/import/units.h"

enum { MAX_COLUMNS = 16384, MAX_KEY_COLUMNS = 8 };

/* ---- Lines and cells ---- */

/* A delimiter of ' ' stands for any run of blanks. */
typedef struct {
    span *
        cells; /* Room for as many as there can be. They are trimmed, and have lost their quotes. */
    size_t count;  /* MAX_COLUMNS + 1 where there are too many. */
    size_t filled; /* The count without the empty cells at the end. */
} table_row;

/* A line, with the further lines that a quoted cell runs on to. */
bool table_next_line(input *in, vector *joined, span *line);
void table_split(span line, char delimiter, table_row *row);
/* Also parts numbers that have run together in fixed columns: 1.0E+02-2.0E+02. */
void table_split_touching(span line, table_row *row);
/* Splits names that have spaces in them, at gaps of two blanks or more. */
void table_split_wide(span line, table_row *row);
/* Blank, a comment, or a rule of dashes. */
bool table_is_filler(span line);
/* A copy in UTF-8 in which doubled quotes are single. */
char *table_cell_text(importer *im, span cell);

/* ---- Numbers ---- */

typedef struct {
    char mark;          /* 0 until a cell has one. */
    bool is_proven;     /* Some cell cannot be read in any other way. */
    bool is_given;      /* By the option. */
    bool expects_point; /* Commas part the cells. */
    bool saw_integer;   /* A value had no mark, while none was proven. */
    uint64_t line;      /* Where it was first seen, and in what. */
    char example[32];
} decimal_mark;

typedef enum { CELL_NUMBER, CELL_OTHER_MARK, CELL_NOT_A_NUMBER } cell_reading;

cell_reading table_number(decimal_mark *decimal, span cell, uint64_t line, double *value);
/* NaN, -1.#IND, #DIV/0! and their kin. */
bool table_is_failed_number(span cell);
/* A number in some notation, or a failed one. */
bool table_is_numeric(span cell);
size_t table_count_numbers(const table_row *row);

/* ---- Names ---- */

/* Columns that name a point are in the order in which they make up its id. */
typedef enum {
    ROLE_UNKNOWN,
    ROLE_UNUSED, /* Known, and of no use here. */
    ROLE_ELEMENT,
    ROLE_NODE,
    ROLE_POINT,
    ROLE_SECTION,
    ROLE_TIME,
    ROLE_STEP,
    ROLE_FRAME,
    ROLE_SCALAR,
    ROLE_COMPONENT,
    ROLE_VALUE /* Taken for a quantity or a channel. */
} column_role;

typedef enum { SHEAR_UNKNOWN, SHEAR_LIKELY_TENSOR, SHEAR_TENSOR, SHEAR_ENGINEERING } shear_custom;

typedef struct {
    column_role role;
    ftg_quantity quantity;
    int component;
    shear_custom shear;
} column_meaning;

/* Parts "sxx [MPa]" into its name and its unit. */
span table_bare_name(span heading, span *unit);
column_meaning table_meaning(span name);
/* Whether a name that is not known looks like this component of the quantity. */
bool table_resembles(span name, ftg_quantity quantity, int component);
bool table_is_unit(span cell);

/* ---- The table ---- */

typedef struct {
    signal_label label;
    const char *heading; /* The name with its unit, as written. */
    column_meaning meaning;
    span first;   /* Its cell in the first row. */
    bool is_text; /* Left out of the channels for that reason. */
} table_column;

typedef struct {
    size_t columns[MAX_KEY_COLUMNS], count;
} key_columns;

typedef struct {
    importer *im;
    table_row row;

    char delimiter;
    uint64_t header_line; /* 0 where there is none. */
    span header;
    size_t subheadings;              /* Lines of text between the header and the rows. */
    uint64_t body_offset, body_line; /* Where the rows start, and how many lines come before. */
    uint64_t first_row_line;
    size_t usual_filled, usual_numbers; /* In a row. */
    table_column *columns;
    size_t column_count;

    key_columns id, time, order;
    mapping maps[FTG_QUANTITIES]; /* Their places are columns. */
    size_t *value_columns, value_count;
    bool is_channels;

    decimal_mark decimal;
    key_index ids, instants, order_texts;
    vector order_at;   /* double: the step that each time was seen in. */
    vector step_names; /* char *: the order cells of the first instants, where there is no time. */
    vector rows_of;    /* uint32_t: each point's rows so far, where nothing else orders them. */
    uint64_t rows;
    model model;
    grid channels;
} table;

bool table_find_layout(table *t);
bool table_assign_columns(table *t);
bool table_read_rows(table *t);
/* For the row in `t->row`: the numbers of its point and its instant. */
bool table_place_row(table *t, grid_place *place);
/* Refuses a cell of `t->row` that is not a number. */
bool table_read_cell(table *t, size_t column, uint64_t line, double *value);
/* Sorts the instants into the model's steps. */
bool table_order_steps(table *t);

#endif
