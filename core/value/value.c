/* The value tree of the public header. */
#include "core/fatigue.h"

#include <math.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>

typedef struct {
    char *key;
    ftg_value *value;
} member;

struct ftg_value {
    ftg_kind kind;
    union {
        bool flag;
        double number;
        char *text;
        member *members;
    };
    size_t count;
};

static ftg_value *new_value(ftg_value content) {
    ftg_value *value = malloc(sizeof *value);
    if (value)
        *value = content;
    return value;
}

ftg_value *ftg_null(void) {
    return new_value((ftg_value){.kind = FTG_NULL});
}

ftg_value *ftg_flag(bool flag) {
    return new_value((ftg_value){.kind = FTG_FLAG, .flag = flag});
}

ftg_value *ftg_number(double number) {
    return new_value((ftg_value){.kind = FTG_NUMBER, .number = number});
}

ftg_value *ftg_text(const char *text) {
    ftg_value *value = text ? new_value((ftg_value){.kind = FTG_TEXT}) : NULL;
    if (value && (value->text = strdup(text)))
        return value;
    free(value);
    return NULL;
}

ftg_value *ftg_list(void) {
    return new_value((ftg_value){.kind = FTG_LIST, .members = NULL});
}

ftg_value *ftg_map(void) {
    return new_value((ftg_value){.kind = FTG_MAP, .members = NULL});
}

ftg_value *ftg_numbers(const double *numbers, size_t count) {
    ftg_value *list = ftg_list();
    for (size_t i = 0; list && i < count; i++)
        list = ftg_append(list, ftg_number(numbers[i]));
    return list;
}

ftg_value *ftg_rows(const double *numbers, size_t rows, size_t columns) {
    ftg_value *list = ftg_list();
    for (size_t i = 0; list && i < rows; i++)
        list = ftg_append(list, ftg_numbers(numbers + i * columns, columns));
    return list;
}

/* The capacity is the count rounded up to a power of two, so it need not be stored. */
static bool make_room(ftg_value *container) {
    size_t count = container->count;
    if (count & (count - 1))
        return true;
    if (count > SIZE_MAX / (2 * sizeof(member)))
        return false;
    member *grown = realloc(container->members, (count ? 2 * count : 1) * sizeof(member));
    if (grown)
        container->members = grown;
    return grown != NULL;
}

static ftg_value *add_member(ftg_value *container, bool fits, char *key, ftg_value *item) {
    if (fits && item && make_room(container)) {
        container->members[container->count++] = (member){key, item};
        return container;
    }
    free(key);
    ftg_value_free(item);
    ftg_value_free(container);
    return NULL;
}

ftg_value *ftg_append(ftg_value *list, ftg_value *item) {
    return add_member(list, list && list->kind == FTG_LIST, NULL, item);
}

ftg_value *ftg_put(ftg_value *map, const char *key, ftg_value *item) {
    char *copy = key ? strdup(key) : NULL;
    return add_member(map, copy && map && map->kind == FTG_MAP, copy, item);
}

ftg_value *ftg_value_copy(const ftg_value *value) {
    if (!value)
        return NULL;
    if (value->kind == FTG_TEXT)
        return ftg_text(value->text);
    if (value->kind != FTG_LIST && value->kind != FTG_MAP)
        return new_value(*value);
    ftg_value *copy = value->kind == FTG_MAP ? ftg_map() : ftg_list();
    for (size_t i = 0; copy && i < value->count; i++) {
        const member *from = &value->members[i];
        ftg_value *item = ftg_value_copy(from->value);
        copy = from->key ? ftg_put(copy, from->key, item) : ftg_append(copy, item);
    }
    return copy;
}

void ftg_value_free(ftg_value *value) {
    if (!value)
        return;
    for (size_t i = 0; i < value->count; i++) {
        free(value->members[i].key);
        ftg_value_free(value->members[i].value);
    }
    if (value->kind == FTG_TEXT)
        free(value->text);
    if (value->kind == FTG_LIST || value->kind == FTG_MAP)
        free(value->members);
    free(value);
}

ftg_kind ftg_kind_of(const ftg_value *value) {
    return value ? value->kind : FTG_NULL;
}

bool ftg_as_flag(const ftg_value *value) {
    return value && value->kind == FTG_FLAG && value->flag;
}

double ftg_as_number(const ftg_value *value) {
    return value && value->kind == FTG_NUMBER ? value->number : NAN;
}

const char *ftg_as_text(const ftg_value *value) {
    return value && value->kind == FTG_TEXT ? value->text : NULL;
}

size_t ftg_count(const ftg_value *list_or_map) {
    return list_or_map ? list_or_map->count : 0;
}

const ftg_value *ftg_item(const ftg_value *list_or_map, size_t index) {
    return index < ftg_count(list_or_map) ? list_or_map->members[index].value : NULL;
}

const char *ftg_key(const ftg_value *map, size_t index) {
    return index < ftg_count(map) ? map->members[index].key : NULL;
}

const ftg_value *ftg_get(const ftg_value *map, const char *key) {
    for (size_t i = 0; map && map->kind == FTG_MAP && i < map->count; i++)
        if (strcmp(map->members[i].key, key) == 0)
            return map->members[i].value;
    return NULL;
}
