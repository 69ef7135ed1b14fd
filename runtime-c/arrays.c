/* Making, growing and freeing arrays. Types cannot be recursive, so counted references never form a cycle. */
#include <string.h>

#include "internal.h"

Ff3dArray *ff3d_array_new(const Ff3dType *item_type) {
    Ff3dArray *array = ff3d_resize(NULL, 0, sizeof *array, 0);
    *array = (Ff3dArray){.references = 1, .item_type = item_type};
    return array;
}

static void reserve(Ff3dArray *array, int64_t capacity, Ff3dSite site) {
    int64_t size = array->item_type->size, bytes;
    if (__builtin_mul_overflow(capacity, size, &bytes)) ff3d_fail_memory(site);
    if (bytes) array->items = ff3d_resize(array->items, array->capacity * size, bytes, site);
    array->capacity = capacity;
}

void ff3d_grow_array(Ff3dArray *array, Ff3dSite site) { reserve(array, array->capacity + array->capacity / 2 + 4, site); }

Ff3dArray *ff3d_array_unfilled(const Ff3dType *item_type, int64_t length, Ff3dSite site) {
    Ff3dArray *array = ff3d_array_new(item_type);
    reserve(array, length, site);
    array->length = length;
    return array;
}

static const Ff3dType number = {.kind = FF3D_FLOAT, .size = 8};
static const Ff3dField axes[] = {{"x", &number, 0}, {"y", &number, 8}, {"z", &number, 16}};
const Ff3dType ff3d_point_type = {.kind = FF3D_VECTOR, .size = 24, .fields = axes, .field_count = 3};

Ff3dArray *ff3d_path_of(const double *coordinates, int64_t points, Ff3dSite site) {
    Ff3dArray *path = ff3d_array_unfilled(&ff3d_point_type, points, site);
    if (points) memcpy(path->items, coordinates, (size_t)(points * ff3d_point_type.size));
    return path;
}

static Ff3dArray *deep_copy(const Ff3dArray *original, Ff3dSite site);

/* Makes a value that was copied bit by bit into one of its own. */
static void separate(const Ff3dType *type, void *value, Ff3dSite site) {
    if (type->kind == FF3D_STRING) ff3d_retain_string(*(Ff3dString **)value);
    if (type->kind == FF3D_ARRAY) *(Ff3dArray **)value = deep_copy(*(Ff3dArray **)value, site);
    for (int64_t index = 0; type->holds_references && index < type->field_count; index++)
        separate(type->fields[index].type, (char *)value + type->fields[index].offset, site);
}

static Ff3dArray *separate_items(Ff3dArray *array, Ff3dSite site) {
    const Ff3dType *type = array->item_type;
    for (int64_t index = 0; type->holds_references && index < array->length; index++)
        separate(type, array->items + index * type->size, site);
    return array;
}

static Ff3dArray *deep_copy(const Ff3dArray *original, Ff3dSite site) {
    Ff3dArray *copy = ff3d_array_unfilled(original->item_type, original->length, site);
    if (copy->length) memcpy(copy->items, original->items, (size_t)(copy->length * copy->item_type->size));
    return separate_items(copy, site);
}

Ff3dArray *ff3d_array_filled(const Ff3dType *item_type, int64_t count, const void *item, Ff3dSite site) {
    if (count < 0) ff3d_fail_length(count, site);
    Ff3dArray *array = ff3d_array_unfilled(item_type, count, site);
    if (count == 0) return array;
    /* Copies what is filled onto what follows, in pieces that stay in the cache. */
    size_t size = (size_t)item_type->size, total = (size_t)count * size, piece = size;
    memcpy(array->items, item, size);
    for (size_t filled = size; filled < total; filled += piece) {
        if (filled <= 16384) piece = filled;
        memcpy(array->items + filled, array->items, piece < total - filled ? piece : total - filled);
    }
    return separate_items(array, site);
}

static void release(const Ff3dType *type, void *value) {
    if (type->kind == FF3D_STRING) ff3d_release_string(*(Ff3dString **)value);
    if (type->kind == FF3D_ARRAY) ff3d_release_array(*(Ff3dArray **)value);
    for (int64_t index = 0; type->holds_references && index < type->field_count; index++)
        release(type->fields[index].type, (char *)value + type->fields[index].offset);
}

void ff3d_free_array(Ff3dArray *array) {
    const Ff3dType *type = array->item_type;
    for (int64_t index = 0; type->holds_references && index < array->length; index++)
        release(type, array->items + index * type->size);
    ff3d_free(array->items, array->capacity * array->item_type->size);
    ff3d_free(array, sizeof *array);
}
