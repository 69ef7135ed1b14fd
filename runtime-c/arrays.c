/* Making, growing and freeing arrays. Types cannot be recursive, so counted references never form a cycle. */
#include <string.h>

#include "internal.h"

static bool is_array(Ff3dType type) { return type >= FF3D_ARRAY_LAYER; }

int64_t ff3d_item_size(Ff3dType type) {
    if (type == FF3D_INT_VECTOR || type == FF3D_FLOAT_VECTOR) return 24;
    return type == FF3D_BOOL ? 1 : 8;
}

Ff3dArray *ff3d_array_new(Ff3dType item_type) {
    Ff3dArray *array = ff3d_resize(NULL, 0, sizeof *array, 0);
    *array = (Ff3dArray){.references = 1, .item_type = item_type};
    return array;
}

static void reserve(Ff3dArray *array, int64_t capacity, Ff3dSite site) {
    int64_t size = ff3d_item_size(array->item_type), bytes;
    if (__builtin_mul_overflow(capacity, size, &bytes)) ff3d_fail_memory(site);
    if (bytes) array->items = ff3d_resize(array->items, array->capacity * size, bytes, site);
    array->capacity = capacity;
}

void ff3d_grow_array(Ff3dArray *array, Ff3dSite site) { reserve(array, array->capacity + array->capacity / 2 + 4, site); }

static Ff3dArray *with_length(Ff3dType item_type, int64_t length, Ff3dSite site) {
    Ff3dArray *array = ff3d_array_new(item_type);
    reserve(array, length, site);
    array->length = length;
    return array;
}

static Ff3dArray *deep_copy(const Ff3dArray *original, Ff3dSite site);

/* Makes items that were copied bit by bit into values of their own. */
static Ff3dArray *separate_items(Ff3dArray *array, Ff3dSite site) {
    void **items = (void **)(void *)array->items;
    if (array->item_type == FF3D_STRING)
        for (int64_t index = 0; index < array->length; index++) ff3d_retain_string(items[index]);
    if (is_array(array->item_type))
        for (int64_t index = 0; index < array->length; index++) items[index] = deep_copy(items[index], site);
    return array;
}

static Ff3dArray *deep_copy(const Ff3dArray *original, Ff3dSite site) {
    Ff3dArray *copy = with_length(original->item_type, original->length, site);
    if (copy->length) memcpy(copy->items, original->items, (size_t)(copy->length * ff3d_item_size(copy->item_type)));
    return separate_items(copy, site);
}

Ff3dArray *ff3d_array_filled(Ff3dType item_type, int64_t count, const void *item, Ff3dSite site) {
    if (count < 0) ff3d_fail_with_int("an array cannot have a negative size, but this is ", count, "", site);
    Ff3dArray *array = with_length(item_type, count, site);
    if (count == 0) return array;
    /* Copies what is filled onto what follows, in pieces that stay in the cache. */
    size_t size = (size_t)ff3d_item_size(item_type), total = (size_t)count * size, piece = size;
    memcpy(array->items, item, size);
    for (size_t filled = size; filled < total; filled += piece) {
        if (filled <= 16384) piece = filled;
        memcpy(array->items + filled, array->items, piece < total - filled ? piece : total - filled);
    }
    return separate_items(array, site);
}

void ff3d_free_array(Ff3dArray *array) {
    void **items = (void **)(void *)array->items;
    if (array->item_type == FF3D_STRING)
        for (int64_t index = 0; index < array->length; index++) ff3d_release_string(items[index]);
    if (is_array(array->item_type))
        for (int64_t index = 0; index < array->length; index++) ff3d_release_array(items[index]);
    ff3d_free(array->items, array->capacity * ff3d_item_size(array->item_type));
    ff3d_free(array, sizeof *array);
}
