/* What the names of columns mean. They are compared in lower case, without their punctuation. */
#include "api/formats/read/table/table.h"

#include <ctype.h>

enum { MAX_NAME = 48 };

static const struct {
    const char *names;
    column_meaning meaning;
} words[] = {
    {"element|elem|elementid|elementlabel|elementnumber|eid|maille", {.role = ROLE_ELEMENT}},
    {"id|label|node|nodeid|nodelabel|nodenumber|nodeno|nid|noeud|knoten", {.role = ROLE_NODE}},
    {"point|pointid|ip|intpt|integrationpoint|gausspoint", {.role = ROLE_POINT}},
    {"sectionpoint|souspoint", {.role = ROLE_SECTION}},
    {"time|t|inst|instant|steptime|totaltime|temps|zeit", {.role = ROLE_TIME}},
    {"step|loadstep|loadcase|case|subcase|numeordre", {.role = ROLE_STEP}},
    {"frame|increment|substep|sample", {.role = ROLE_FRAME}},
    {"|index|unnamed0|resultat|nomcham|intitule", {.role = ROLE_UNUSED}},
    {"stress|sigma", {.role = ROLE_SCALAR, .quantity = FTG_STRESS}},
    {"strain|totalstrain|eps|epsilon|ε|microstrain|µε|με",
     {.role = ROLE_SCALAR, .quantity = FTG_STRAIN}},
    {"plasticstrain", {.role = ROLE_SCALAR, .quantity = FTG_PLASTIC_STRAIN}},
    {"thermalstrain", {.role = ROLE_SCALAR, .quantity = FTG_THERMAL_STRAIN}},
};

/* What comes before a component. E12 is Abaqus's, and so an engineering strain; EXY is anyone's. */
static const struct prefix {
    const char *names;
    ftg_quantity quantity;
    shear_custom with_letters, with_digits;
    bool shear_only;
} prefixes[] = {
    {"s|si|sig|sigma|stress|σ", FTG_STRESS, SHEAR_TENSOR, SHEAR_TENSOR, false},
    {"tau|τ|shearstress", FTG_STRESS, SHEAR_TENSOR, SHEAR_TENSOR, true},
    {"t", FTG_STRESS, SHEAR_TENSOR, SHEAR_UNKNOWN, true}, /* T12 may be a thermocouple. */
    {"e|le|ne", FTG_STRAIN, SHEAR_LIKELY_TENSOR, SHEAR_ENGINEERING, false},
    {"eps|epsilon|strain|ε", FTG_STRAIN, SHEAR_LIKELY_TENSOR, SHEAR_LIKELY_TENSOR, false},
    {"ep", FTG_STRAIN, SHEAR_TENSOR, SHEAR_LIKELY_TENSOR, false},
    {"epto", FTG_STRAIN, SHEAR_ENGINEERING, SHEAR_ENGINEERING, false},
    {"g|gam|gamma|γ", FTG_STRAIN, SHEAR_ENGINEERING, SHEAR_ENGINEERING, true},
    {"pe", FTG_PLASTIC_STRAIN, SHEAR_LIKELY_TENSOR, SHEAR_ENGINEERING, false},
    {"epsp|plasticstrain", FTG_PLASTIC_STRAIN, SHEAR_LIKELY_TENSOR, SHEAR_LIKELY_TENSOR, false},
    {"eppl", FTG_PLASTIC_STRAIN, SHEAR_ENGINEERING, SHEAR_ENGINEERING, false},
};

span table_bare_name(span heading, span *unit) {
    heading = span_trim(heading);
    *unit = span_of("");
    if (heading.start == heading.end || (heading.end[-1] != ']' && heading.end[-1] != ')'))
        return heading;
    const char *open =
        memrchr(heading.start, heading.end[-1] == ']' ? '[' : '(', span_length(heading));
    if (!open)
        return heading;
    *unit = span_trim((span){open + 1, heading.end - 1});
    return span_trim((span){heading.start, open});
}

bool table_is_unit(span cell) {
    span unit, bare = table_bare_name(cell, &unit);
    return span_length(bare) == 0 || is_stress_or_strain_unit(cell) ||
           (span_length(cell) < 10 && memchr(bare.start, '/', span_length(bare))) ||
           span_among(cell, "-|s|sec|ms|n|kn|nm|knm|nmm|lbf|m|mm|g|v|mv|deg|rad");
}

/* Abaqus puts the field before its component: S.S11, LE-LE12. */
static span without_field(span name) {
    for (size_t length = 1; length <= 2 && 2 * length + 1 < span_length(name); length++)
        if (name.start[length] && strchr(".-:", name.start[length]) &&
            strncasecmp(name.start, name.start + length + 1, length) == 0)
            return (span){name.start + length + 1, name.end};
    return name;
}

static span simplify(span name, char text[MAX_NAME]) {
    char *out = text;
    for (name = without_field(name); name.start < name.end && out < text + MAX_NAME; name.start++) {
        if (span_starts(name, "\xC2\xA0"))
            name.start++;
        else if (!strchr(" _.-:", *name.start))
            *out++ = (char)tolower((unsigned char)*name.start);
    }
    return (span){text, out};
}

static column_meaning as_component(span prefix, int component, bool has_digits) {
    for (const struct prefix *row = prefixes; row < prefixes + COUNT_OF(prefixes); row++) {
        shear_custom shear = has_digits ? row->with_digits : row->with_letters;
        if (span_among(prefix, row->names) && shear != SHEAR_UNKNOWN &&
            (component >= FIRST_SHEAR || !row->shear_only))
            return (column_meaning){ROLE_COMPONENT, row->quantity, component, shear};
    }
    return (column_meaning){0};
}

column_meaning table_meaning(span name) {
    char text[MAX_NAME];
    span unit;
    name = simplify(name_before_unit(name, &unit), text);
    for (size_t i = 0; i < COUNT_OF(words); i++)
        if (span_among(name, words[i].names))
            return words[i].meaning;
    int component = component_of(name);
    if (component != NO_COMPONENT)
        return as_component((span){name.start, name.end - 2}, component, is_digit(name.end[-1]));
    /* Ansys names a normal component by one axis. */
    if (span_length(name) > 1 && name.end[-1] >= 'x' && name.end[-1] <= 'z')
        return as_component((span){name.start, name.end - 1}, name.end[-1] - 'x', false);
    return (column_meaning){0};
}

static bool contains(span name, const char *parts) {
    for (const char *start = name.start; start < name.end; start++)
        for (const char *end = start + 1; end <= name.end; end++)
            if (span_among((span){start, end}, parts))
                return true;
    return false;
}

/* As in Qxz, sxz_top and T13, but not in nozzle or CH113. */
static bool has_indices(span name, int component) {
    for (const char *at = name.start; name.end - at >= 2; at++) {
        unsigned char next = name.end - at > 2 ? (unsigned char)at[2] : ' ';
        bool stands_out = is_digit(*at) ? !isdigit(next) && (at == name.start || !is_digit(at[-1]))
                                        : !isalpha(next);
        if (stands_out && component_of((span){at, at + 2}) == component)
            return true;
    }
    return false;
}

bool table_resembles(span name, ftg_quantity quantity, int component) {
    char text[MAX_NAME];
    span unit, simple = simplify(name_before_unit(name, &unit), text);
    bool is_stress = quantity == FTG_STRESS;
    if (has_indices(name, component) || has_indices(simple, component))
        return true;
    if (component < FIRST_SHEAR)
        return contains(simple, is_stress ? "stress|sig|σ|normal" : "strain|eps|ε") &&
               simple.end[-1] == 'x' + component && !contains(simple, "max|equiv");
    return contains(simple, is_stress ? "tau|τ|shear" : "gamma|γ") &&
           !contains(simple, "max|oct|tresca");
}
