#include "sort.h"

static void swap(uint32_t *items, uint32_t a, uint32_t b) {
    const uint32_t item = items[a];
    items[a] = items[b];
    items[b] = item;
}

static void sift_down(uint32_t *items, uint32_t parent, uint32_t count, item_order *order,
                      const void *context) {
    while (parent < count / 2) {
        uint32_t child = 2 * parent + 1;
        if (child + 1 < count && order(context, items[child], items[child + 1]) < 0) {
            child++;
        }
        if (order(context, items[parent], items[child]) >= 0) {
            return;
        }
        swap(items, parent, child);
        parent = child;
    }
}

void pw_sort(uint32_t *items, uint32_t count, item_order *order, const void *context) {
    for (uint32_t parents = count / 2; parents > 0; parents--) {
        sift_down(items, parents - 1, count, order, context);
    }
    for (uint32_t unsorted = count; unsorted > 1; unsorted--) {
        swap(items, 0, unsorted - 1);
        sift_down(items, 0, unsorted - 1, order, context);
    }
}
