/* Finds a table's delimiter and header in its first lines, whatever titles come before.
 *
 * The rows decide: the delimiter is the one that yields the most numbers, and the header is a line
 * of as many names above the first usual row. Whatever follows the header and its units is read as
 * a row, so a bad first row is refused like any other. */
#include "api/formats/read/table/table.h"

#include <inttypes.h>

enum { PREVIEW_LINES = 1000, PREVIEW_BYTES = 1 << 21, MAX_SUBHEADINGS = 3 };
#define NO_LINE SIZE_MAX

static const char delimiters[] = "\t;,| ";
static const char *const delimiter_names[] = {"tab", "semicolon", "comma", "bar", "space"};
enum { DELIMITERS = COUNT_OF(delimiter_names) };

typedef struct {
    span text;
    uint64_t number, offset;
    bool is_filler;
} preview_line;

typedef struct {
    preview_line *lines;
    size_t count;
} preview;

/* How the lines look under one delimiter. */
typedef struct {
    size_t choice; /* Of the delimiters. */
    char delimiter;
    size_t score, count, filled, numbers;
    size_t first_row, header;
} reading;

static bool load_preview(table *t, preview *start) {
    importer *im = t->im;
    uint64_t header = import_option_count(im, "header"), bytes = 0;
    vector joined = {0};
    input in;
    start->lines = import_allocate(im, PREVIEW_LINES, sizeof *start->lines);
    if (!start->lines || !input_open(im, im->source, &in))
        return false;
    while (start->count < PREVIEW_LINES && bytes < PREVIEW_BYTES) {
        preview_line line = {.number = in.line + 1, .offset = input_offset(&in)};
        if (!table_next_line(&in, &joined, &line.text))
            break;
        if (line.number < header) {
            reply_skipped_line(im, line.number);
            continue;
        }
        size_t length = span_length(line.text);
        char *copy = import_allocate(im, length + 1, 1);
        if (!copy)
            return false;
        line.text = (span){copy, mempcpy(copy, line.text.start, length)};
        line.is_filler = table_is_filler(line.text);
        start->lines[start->count++] = line;
        bytes += length;
    }
    input_close(&in);
    return import_ok(im);
}

/* ---- The rows ---- */

static size_t split_row(table *t, const preview_line *line, char delimiter) {
    if (delimiter == ' ')
        table_split_touching(line->text, &t->row);
    else
        table_split(line->text, delimiter, &t->row);
    return line->is_filler ? 0 : table_count_numbers(&t->row);
}

/* The usual row is of the shape that holds the most numbers in all. */
static reading survey(table *t, const preview *start, size_t choice) {
    reading best = {.choice = choice, .delimiter = delimiters[choice], .header = NO_LINE};
    reading shapes[16];
    size_t shape_count = 0, forced = import_option_count(t->im, "header") > 0;
    for (size_t i = start->count; i-- > forced;) {
        size_t numbers = split_row(t, &start->lines[i], best.delimiter), at = 0;
        if (numbers == 0 || (t->row.count < 2 && best.delimiter != ' '))
            continue;
        while (at < shape_count &&
               (shapes[at].filled != t->row.filled || shapes[at].numbers != numbers))
            at++;
        if (at == COUNT_OF(shapes))
            continue;
        if (at == shape_count) {
            shapes[shape_count++] = best;
            shapes[at].score = 0;
        }
        shapes[at].count = t->row.count;
        shapes[at].filled = t->row.filled;
        shapes[at].numbers = numbers;
        shapes[at].first_row = i;
        shapes[at].score += numbers;
    }
    for (size_t i = 0; i < shape_count; i++)
        if (shapes[i].score > best.score)
            best = shapes[i];
    return best;
}

/* ---- The header ---- */

/* Joins "sxx [MPa]" and "Node Label", which a split at blanks has parted. */
static void join_words(table_row *row) {
    size_t kept = 0;
    for (size_t i = 0; i < row->count; i++) {
        span cell = row->cells[i];
        if (kept > 0 && (span_starts(cell, "[") || span_starts(cell, "(") ||
                         span_among(cell, "label|number") || is_stress_or_strain_unit(cell)))
            row->cells[kept - 1].end = cell.end;
        else
            row->cells[kept++] = cell;
    }
    row->count = row->filled = kept;
}

static void split_header(table *t, const preview_line *line, const reading *rows) {
    span text = line->text;
    while (line->is_filler && text.start < text.end && strchr("#%!/ ", *text.start))
        text.start++;
    if (rows->delimiter == ' ' && rows->filled == 1) {
        table_split(text, '\n', &t->row);
        return;
    }
    table_split(text, rows->delimiter, &t->row);
    if (rows->delimiter == ' ' && t->row.count != rows->filled)
        join_words(&t->row);
    if (rows->delimiter == ' ' && t->row.count != rows->filled)
        table_split_wide(text, &t->row);
}

static size_t count_known(const table_row *row) {
    size_t known = 0;
    span unit;
    for (size_t i = 0; i < row->filled; i++)
        known += !is_stress_or_strain_unit(row->cells[i]) &&
                 table_meaning(table_bare_name(row->cells[i], &unit)).role > ROLE_UNUSED;
    return known;
}

static bool is_units(const table_row *row) {
    size_t units = 0;
    for (size_t i = 0; i < row->filled; i++)
        units += table_is_unit(row->cells[i]);
    return units == row->filled;
}

static bool starts_like_number(span text) {
    text = span_trim(text);
    text.start += span_length(text) > 1 && strchr("+-.", *text.start);
    return text.start < text.end && is_digit(*text.start);
}

/* Just above a lone column, "(12.5)" or "about -3" is a spoilt first value, not a title. */
static bool is_spoilt_value(const preview *start, const reading *rows, size_t line) {
    span text = start->lines[line].text, unit;
    if (rows->filled > 1 || line + 1 != rows->first_row || start->lines[line].is_filler)
        return false;
    if (span_length(table_bare_name(text, &unit)) == 0 && starts_like_number(unit))
        return true;
    for (const char *at = text.start; text.end - at > 2; at++) {
        bool is_wide_digit = memcmp(at, "\xEF\xBC", 2) == 0 && (unsigned char)at[2] - 0x90U < 10;
        if (is_wide_digit || (is_digit(at[2]) && ((is_digit(at[0]) && at[1] == '.') ||
                                                  (at[0] == ' ' && at[1] == '-'))))
            return true;
    }
    return false;
}

static bool has_any(span text, const char *letters) {
    for (; *letters; letters++)
        if (memchr(text.start, *letters, span_length(text)))
            return true;
    return false;
}

/* "Stress, MPa" over decimal commas is one column, but "time,microstrain" is two. */
static bool is_name_and_unit(const table_row *row) {
    if (row->filled != 2 || table_is_unit(row->cells[0]) || span_length(row->cells[1]) <= 2 ||
        !table_is_unit(row->cells[1]))
        return false;
    span unit;
    column_role role = table_meaning(table_bare_name(row->cells[0], &unit)).role;
    return role < ROLE_ELEMENT || role > ROLE_FRAME || !is_stress_or_strain_unit(row->cells[1]);
}

/* How well a line would do as the header; 0 if not at all. */
static size_t rate_header(table *t, const preview_line *line, const reading *rows) {
    const table_row *row = &t->row;
    split_header(t, line, rows);
    size_t known = count_known(row);
    if (row->filled < rows->filled || table_count_numbers(row) > 0 ||
        (row->filled > rows->count && (!known || rows->delimiter == ' ')) ||
        (line->is_filler && (!known && (rows->filled == 1 || has_any(line->text, "=*") ||
                                        span_starts(span_trim(line->text), "--")))))
        return 0;
    if (rows->count == 1 && (starts_like_number(line->text) || has_any(line->text, ",;")))
        return 0;
    if (rows->delimiter == ',' && is_name_and_unit(row))
        return 0;
    return 4 * known + (line->is_filler ? 1 : is_units(row) ? 2 : 3);
}

static bool find_header(table *t, const preview *start, reading *rows) {
    if (import_option_count(t->im, "header")) {
        rows->header = 0;
        return true;
    }
    for (size_t i = 0, best = 1; i < rows->first_row; i++) {
        size_t rating =
            is_spoilt_value(start, rows, i) ? 0 : rate_header(t, &start->lines[i], rows);
        if (rating >= best) {
            best = rating;
            rows->header = i;
        }
    }
    if (rows->header != NO_LINE)
        return true;
    /* With no header to say otherwise, 1,5 may as well be two columns. */
    return rows->filled == 1 && (import_option_text(t->im, "decimal") || rows->delimiter != ' ' ||
                                 !has_any(start->lines[rows->first_row].text, ","));
}

static bool choose_reading(table *t, const preview *start, reading *chosen) {
    reading all[DELIMITERS] = {0};
    const char *given = import_option_text(t->im, "delimiter");
    for (size_t i = 0; i < DELIMITERS; i++) {
        if (given && !span_is(span_of(given), delimiter_names[i]) && delimiters[i] != ' ')
            continue;
        reading next = survey(t, start, i);
        if (given && !span_is(span_of(given), delimiter_names[i]) && next.filled > 1)
            continue;
        size_t at = i;
        for (; at > 0 && all[at - 1].score < next.score; at--)
            all[at] = all[at - 1];
        all[at] = next;
    }
    if (all[0].score == 0)
        return import_fail_at(
            t->im, (fault){.option = "format"},
            "the file has no rows of numbers, and is in no other format that can be read.");
    /* A much poorer delimiter fits only by chance, in a title. */
    for (size_t i = 0; i < DELIMITERS && 2 * all[i].score >= all[0].score; i++) {
        *chosen = all[i];
        if (find_header(t, start, chosen))
            return true;
    }
    bool may_be_one = all[0].delimiter == ',' && all[0].filled == 2;
    return import_fail_at(
        t->im,
        (fault){.line = start->lines[all[0].first_row].number,
                .option = may_be_one ? "decimal" : "header"},
        "this row has %zu columns, and no line above it has as many names. Add a header such as "
        "time,sxx,syy,sxy, or point to it with header=LINE.%s",
        all[0].filled, may_be_one ? " If it is one number, add decimal=comma." : "");
}

/* ---- What was found ---- */

static bool name_columns(table *t, const preview *start, const reading *rows) {
    t->row.cells[0] = span_of("value");
    t->row.count = t->row.filled = 1;
    if (rows->header != NO_LINE) {
        t->header_line = start->lines[rows->header].number;
        t->header = span_trim(start->lines[rows->header].text);
        split_header(t, &start->lines[rows->header], rows);
    }
    if (t->row.filled == 0 || t->row.filled > MAX_COLUMNS)
        return import_fail_line(t->im, t->header_line, "a header has from 1 to %d names.",
                                MAX_COLUMNS);
    t->column_count = t->row.filled;
    t->columns = import_allocate(t->im, t->column_count, sizeof *t->columns);
    for (size_t i = 0; t->columns && i < t->column_count; i++) {
        span unit, name = table_bare_name(t->row.cells[i], &unit);
        t->columns[i] =
            (table_column){.label = {table_cell_text(t->im, name), table_cell_text(t->im, unit)},
                           .heading = table_cell_text(t->im, t->row.cells[i]),
                           .first = span_of("")};
    }
    return import_ok(t->im);
}

/* Units, or the second line of Abaqus's names. Under one column, only a known unit is one. */
static bool take_subheading(table *t, const preview_line *line, const reading *rows) {
    if (memmem(line->text.start, span_length(line->text), "@Loc", 4))
        return true;
    table_split(line->text, t->delimiter, &t->row);
    if (table_count_numbers(&t->row) > 0 || starts_like_number(line->text) ||
        (rows->filled == 1 && !is_units(&t->row)))
        return false;
    bool lines_up = t->delimiter != ' ' || t->row.count == t->column_count;
    for (size_t i = 0; lines_up && i < lesser(t->row.filled, t->column_count); i++) {
        span unit, bare = table_bare_name(t->row.cells[i], &unit);
        if (!*t->columns[i].label.unit && !span_is(bare, "label"))
            t->columns[i].label.unit = table_cell_text(t->im, span_length(bare) ? bare : unit);
        if (!import_ok(t->im))
            return false;
    }
    return true;
}

static bool is_before_body(table *t, const preview *start, const reading *rows, size_t i) {
    const preview_line *line = &start->lines[i];
    if (rows->header != NO_LINE && i <= rows->header)
        return true;
    if (line->is_filler)
        return rows->filled > 1 || !span_is(span_trim(line->text), "\"\"");
    if (is_spoilt_value(start, rows, i))
        return false;
    if (rows->header == NO_LINE)
        return !starts_like_number(line->text) && !table_is_numeric(span_trim(line->text));
    if (t->subheadings == MAX_SUBHEADINGS || !take_subheading(t, line, rows))
        return false;
    t->subheadings++;
    return true;
}

/* Rows above the header are another table, or a first page that is spoilt. */
static bool check_titles(table *t, const preview *start, const reading *rows) {
    for (size_t i = 0; rows->header != NO_LINE && i < rows->header; i++) {
        size_t numbers = split_row(t, &start->lines[i], rows->delimiter);
        if (numbers > 0 && 2 * numbers >= t->row.filled && table_is_numeric(t->row.cells[0]) &&
            (numbers > 1 || rows->filled == 1))
            return import_fail_at(
                t->im, (fault){.line = start->lines[i].number, .option = "header"},
                "these numbers come before the header on line %" PRIu64 ". To pass "
                "over them, add header=%" PRIu64 ".",
                start->lines[rows->header].number, start->lines[rows->header].number);
    }
    return true;
}

bool table_find_layout(table *t) {
    preview start = {0};
    reading rows;
    if (!load_preview(t, &start) || !choose_reading(t, &start, &rows) ||
        !check_titles(t, &start, &rows) || !name_columns(t, &start, &rows))
        return false;
    t->delimiter = rows.delimiter;
    t->usual_filled = rows.filled;
    t->usual_numbers = rows.numbers;
    size_t body = 0;
    for (; body < rows.first_row && is_before_body(t, &start, &rows, body); body++)
        if (body != rows.header)
            reply_skipped_line(t->im, start.lines[body].number);
    t->body_offset = start.lines[body].offset;
    t->body_line = start.lines[body].number - 1;
    t->first_row_line = start.lines[rows.first_row].number;
    split_row(t, &start.lines[rows.first_row], t->delimiter);
    for (size_t i = 0; i < lesser(t->row.count, t->column_count); i++)
        t->columns[i].first = t->row.cells[i];
    reply_put(t->im, "table", "delimiter", json_string(delimiter_names[rows.choice]));
    reply_put(t->im, "table", "header",
              t->header_line ? json_integer((json_int_t)t->header_line) : json_null());
    return import_ok(t->im);
}
