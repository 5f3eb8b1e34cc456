#include "core/value/schema.h"

ftg_value *ftg_type_schema(const char *type) {
    return ftg_put(ftg_map(), "type", ftg_text(type));
}

ftg_value *ftg_reference_schema(const char *name) {
    char target[96] = "#/components/schemas/";
    ftg_text_add(target, sizeof target, "%s", name);
    return ftg_put(ftg_map(), "$ref", ftg_text(target));
}

ftg_value *ftg_list_schema(ftg_value *items) {
    return ftg_put(ftg_type_schema("array"), "items", items);
}

ftg_value *ftg_map_schema(ftg_value *items) {
    return ftg_put(ftg_type_schema("object"), "additionalProperties", items);
}

ftg_value *ftg_either_schema(ftg_value *first, ftg_value *second) {
    return ftg_put(ftg_map(), "oneOf", ftg_append(ftg_append(ftg_list(), first), second));
}

ftg_value *ftg_pairs_schema(void) {
    ftg_value *pair = ftg_list_schema(ftg_type_schema("number"));
    pair = ftg_put(ftg_put(pair, "minItems", ftg_number(2)), "maxItems", ftg_number(2));
    return ftg_put(ftg_list_schema(pair), "minItems", ftg_number(2));
}

static ftg_value *number_schema(const ftg_option *option) {
    ftg_value *type = ftg_text(option->kind == FTG_OPTION_WHOLE ? "integer" : "number");
    if (option->kind == FTG_OPTION_LIMIT)
        type = ftg_append(ftg_append(ftg_list(), type), ftg_text("null"));
    ftg_value *schema = ftg_put(ftg_map(), "type", type);
    const ftg_bounds *bounds = option->bounds;
    if (bounds && isfinite(bounds->low))
        schema = ftg_put(schema, bounds->low_excluded ? "exclusiveMinimum" : "minimum",
                         ftg_number(bounds->low));
    if (bounds && isfinite(bounds->high))
        schema = ftg_put(schema, bounds->high_excluded ? "exclusiveMaximum" : "maximum",
                         ftg_number(bounds->high));
    if (option->fallback && isfinite(*option->fallback))
        schema = ftg_put(schema, "default", ftg_number(*option->fallback));
    return schema;
}

static ftg_value *choice_schema(const ftg_option *option) {
    ftg_value *names = ftg_list();
    for (int row = 0; ftg_choice_name(option->choices, row); row++)
        if (ftg_choice_offered(option->choices, row))
            names = ftg_append(names, ftg_text(ftg_choice_name(option->choices, row)));
    ftg_value *schema = ftg_put(ftg_type_schema("string"), "enum", names);
    if (option->required || option->default_choice)
        return schema;
    return ftg_put(schema, "default", ftg_text(ftg_choice_name(option->choices, 0)));
}

static ftg_value *bare_schema(const ftg_option *option) {
    switch (option->kind) {
    case FTG_OPTION_FLAG:
        return ftg_put(ftg_type_schema("boolean"), "default", ftg_flag(false));
    case FTG_OPTION_CHOICE:
        return choice_schema(option);
    case FTG_OPTION_TEXT:
        return ftg_type_schema("string");
    case FTG_OPTION_BLOCK:
        return ftg_object_schema(NULL, NULL, NULL, (const ftg_option *[]){option->members, NULL});
    case FTG_OPTION_CUSTOM:
    case FTG_OPTION_RAW:
        return option->schema();
    default:
        return number_schema(option);
    }
}

static ftg_value *option_schema(const ftg_option *option) {
    char description[512] = "";
    ftg_text_add(description, sizeof description, "%s", option->description);
    if (option->only)
        ftg_text_add(description, sizeof description, " %s %s.",
                     option->required ? "Required, and only allowed," : "Only",
                     option->only->wording);
    return ftg_put(bare_schema(option), "description", ftg_text(description));
}

ftg_value *ftg_object_schema(const char *selector, const char *variant, const char *description,
                             const ftg_option *const *tables) {
    ftg_value *schema = ftg_type_schema("object");
    ftg_value *properties = ftg_map(), *required = ftg_list();
    if (selector) {
        schema = ftg_put(schema, "title", ftg_text(variant));
        properties = ftg_put(properties, selector, ftg_put(ftg_map(), "const", ftg_text(variant)));
        required = ftg_append(required, ftg_text(selector));
    }
    if (description)
        schema = ftg_put(schema, "description", ftg_text(description));
    for (; *tables; tables++)
        for (const ftg_option *option = *tables; option->key; option++) {
            properties = ftg_put(properties, option->key, option_schema(option));
            if (option->required && !option->only)
                required = ftg_append(required, ftg_text(option->key));
        }
    schema = ftg_put(ftg_put(schema, "properties", properties), "required", required);
    return ftg_put(schema, "additionalProperties", ftg_flag(false));
}
