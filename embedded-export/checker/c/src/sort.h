#ifndef PW_SORT_H
#define PW_SORT_H

#include <stdint.h>

typedef int item_order(const void *context, uint32_t a, uint32_t b);

/* Heapsort: n log n at worst, with no recursion and no further memory. It is not stable. */
void pw_sort(uint32_t *items, uint32_t count, item_order *order, const void *context);

#endif
