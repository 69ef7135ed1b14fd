/* Making and freeing strings. One with a single owner grows in place, so `s += t` in a loop takes linear time. */
#include <string.h>

#include "internal.h"

/* A string that doubles for ever stops here, long before the computer slows down. */
#define MOST_CHARACTERS (INT64_C(1) << 31)
enum { LEAST_CAPACITY = 23 };

static int64_t bytes_for(int64_t capacity, int64_t width) {
    return (int64_t)sizeof(Ff3dString) + (capacity + 1) * width;
}

static int64_t larger(int64_t a, int64_t b) { return a > b ? a : b; }

static Ff3dString *new_string(int64_t capacity, int64_t width, Ff3dSite site) {
    capacity = larger(capacity, LEAST_CAPACITY / width);
    Ff3dString *text = ff3d_resize(NULL, 0, bytes_for(capacity, width), site);
    *text = (Ff3dString){.references = 1, .capacity = capacity, .width = width};
    return text;
}

void ff3d_free_string(Ff3dString *text) { ff3d_free(text, bytes_for(text->capacity, text->width)); }

static void add_character(Ff3dString *text, uint32_t character) {
    if (text->width == 1) text->characters[text->length++] = (uint8_t)character;
    else ((uint32_t *)(void *)text->characters)[text->length++] = character;
}

static Ff3dString *terminated(Ff3dString *text) {
    add_character(text, 0);
    text->length--;
    return text;
}

static void add_text(Ff3dString *text, const Ff3dString *more) {
    if (text->width != more->width) {
        for (int64_t index = 0; index < more->length; index++) add_character(text, more->characters[index]);
        return;
    }
    memcpy(text->characters + text->length * text->width, more->characters, (size_t)(more->length * more->width));
    text->length += more->length;
}

Ff3dString *ff3d_string_from_characters(const uint32_t *characters, int64_t length) {
    uint32_t all_bits = 0;
    for (int64_t index = 0; index < length; index++) all_bits |= characters[index];
    Ff3dString *text = new_string(length, all_bits > 127 ? 4 : 1, 0);
    for (int64_t index = 0; index < length; index++) add_character(text, characters[index]);
    return terminated(text);
}

Ff3dString *ff3d_string_join_by_copying(Ff3dString *taken, const Ff3dString *more, Ff3dSite site) {
    int64_t length = taken->length + more->length, width = larger(taken->width, more->width);
    if (length >= MOST_CHARACTERS) ff3d_fail_memory(site);
    if (taken->references > 1 || taken->width < width) {
        Ff3dString *joined = new_string(length, width, site);
        add_text(joined, taken);
        add_text(joined, more);
        ff3d_release_string(taken);
        return terminated(joined);
    }
    if (length > taken->capacity) {
        int64_t capacity = larger(length, taken->capacity + taken->capacity / 2);
        taken = ff3d_resize(taken, bytes_for(taken->capacity, width), bytes_for(capacity, width), site);
        taken->capacity = capacity;
    }
    add_text(taken, more);
    return terminated(taken);
}

int64_t ff3d_string_compare(const Ff3dString *left, const Ff3dString *right) {
    for (int64_t index = 0; index < left->length && index < right->length; index++) {
        int64_t difference = (int64_t)ff3d_character(left, index) - ff3d_character(right, index);
        if (difference) return difference;
    }
    return left->length - right->length;
}
