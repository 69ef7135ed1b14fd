/* Unpacks loaded pictures and drawings into arrays. Each call gives new ones, which the program may change. */
#include "internal.h"

static const Ff3dType any_array = {.kind = FF3D_ARRAY, .size = 8, .holds_references = 1};

Ff3dArray *ff3d_load_image(const Ff3dImage *image, Ff3dSite site) {
    static const Ff3dType channel = {.kind = FF3D_INT, .size = 8};
    static const Ff3dField fields[] = {{"x", &channel, 0}, {"y", &channel, 8}, {"z", &channel, 16}};
    static const Ff3dType color = {.kind = FF3D_VECTOR, .size = 24, .fields = fields, .field_count = 3};
    Ff3dArray *rows = ff3d_array_unfilled(&any_array, image->height, site);
    const uint8_t *next = image->channels;
    for (int64_t index = 0; index < image->height; index++) {
        Ff3dArray *row = ((Ff3dArray **)(void *)rows->items)[index] = ff3d_array_unfilled(&color, image->width, site);
        int64_t *channels = (void *)row->items;
        for (int64_t at = 0, count = 3 * image->width; at < count; at++) channels[at] = *next++;
    }
    return rows;
}

Ff3dArray *ff3d_load_outlines(const Ff3dOutlines *outlines, Ff3dSite site) {
    Ff3dArray *paths = ff3d_array_unfilled(&any_array, outlines->count, site);
    const double *next = (const void *)(outlines->lengths + outlines->count);
    for (int64_t index = 0; index < outlines->count; index++) {
        int64_t length = outlines->lengths[index];
        Ff3dArray *path = ((Ff3dArray **)(void *)paths->items)[index] = ff3d_array_unfilled(&ff3d_point_type, length, site);
        double *points = (void *)path->items;
        for (int64_t at = 0; at < length; at++, next += 2)
            ff3d_to_world(points + 3 * at, &ff3d_firefly.pose, next[0], 0, -next[1]);
    }
    return paths;
}
