/* The string and array operations that neither allocate nor free. */
#include "../internal.h"

void ff3d_retain_string(Ff3dString *text) { text->references++; }

void ff3d_release_string(Ff3dString *text) {
    if (--text->references == 0) ff3d_free_string(text);
}

int64_t ff3d_string_length(const Ff3dString *text) { return text->length; }

Ff3dString *ff3d_string_at(const Ff3dString *text, int64_t index, Ff3dSite site) {
    if (FF3D_UNLIKELY((uint64_t)index >= (uint64_t)text->length)) ff3d_fail_index(index, text->length, true, site);
    uint32_t character = ff3d_character(text, index);
    if (FF3D_UNLIKELY(character > 127)) return ff3d_string_from_characters(&(uint32_t){character}, 1);
    Ff3dString *letter = (Ff3dString *)&ff3d_letters[character];
    letter->references++;
    return letter;
}

bool ff3d_string_equal(const Ff3dString *left, const Ff3dString *right) {
    if (left->length != right->length || left->width != right->width) return false;
    if (left->length == 1 && left->width == 1) return left->characters[0] == right->characters[0];
    return __builtin_memcmp(left->characters, right->characters, (size_t)(left->length * left->width)) == 0;
}

Ff3dString *ff3d_string_join(Ff3dString *taken, const Ff3dString *more, Ff3dSite site) {
    bool adds_one_letter = more->length == 1 && more->width == 1 && taken->width == 1;
    if (!adds_one_letter || taken->references != 1 || taken->length == taken->capacity)
        return ff3d_string_join_by_copying(taken, more, site);
    __builtin_memcpy(taken->characters + taken->length++, more->characters, 2);
    return taken;
}

void ff3d_retain_array(Ff3dArray *array) { array->references++; }

void ff3d_release_array(Ff3dArray *array) {
    if (--array->references == 0) ff3d_free_array(array);
}

int64_t ff3d_array_length(const Ff3dArray *array) {
    int64_t length = array->length;
    /* Lets LLVM drop the bounds check in a loop that counts up to the length. */
    __builtin_assume(length >= 0);
    return length;
}

void *ff3d_array_at(const Ff3dArray *array, int64_t item_size, int64_t index, Ff3dSite site) {
    /* Read before the check, so that LLVM may move both reads out of a loop. */
    int64_t length = array->length;
    char *items = array->items;
    if (FF3D_UNLIKELY((uint64_t)index >= (uint64_t)length)) ff3d_fail_index(index, length, false, site);
    return items + index * item_size;
}

void *ff3d_array_item(const Ff3dArray *array, int64_t item_size, int64_t index_in_range) {
    return array->items + index_in_range * item_size;
}

void *ff3d_array_add_last(Ff3dArray *array, int64_t item_size, Ff3dSite site) {
    if (FF3D_UNLIKELY(array->length == array->capacity)) ff3d_grow_array(array, site);
    return array->items + array->length++ * item_size;
}

void *ff3d_array_remove_last(Ff3dArray *array, int64_t item_size, Ff3dSite site) {
    if (FF3D_UNLIKELY(array->length == 0)) ff3d_fail_remove_last(site);
    return array->items + --array->length * item_size;
}
