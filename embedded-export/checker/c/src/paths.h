/* Listing and sorting the routes of one signal, from the vertices and edges alone.
 *
 * The working memory is laid out as
 *
 *     | a bit for each pair | the listed routes ->      free      <- the path |
 *
 * and once the path is gone, the routes' sorted order follows the list. */
#ifndef PW_PATHS_H
#define PW_PATHS_H

#include "stages.h"

typedef struct {
    table vertices;
    table edges;
    uint32_t *words;
    uint32_t word_count;
    uint32_t list_start;
    uint32_t list_end;
    uint32_t path_tip; /* The path's last vertex, or word_count if it has none */
    uint32_t route_count;
} route_list;

/* Clears the pairs' bits, once for all signals. False if there is no room for them. */
bool pw_start_route_list(route_list *list, const pw_payload *payload, workspace work);

/* Replaces the list with the sorted routes from `vertex`. After a failure the list must not be used
 * again. */
pw_status pw_list_routes(route_list *list, uint32_t vertex);

/* `rank` counts from 0 in the sorted list, and is below route_count. */
uint32_t pw_listed_end(const route_list *list, uint32_t rank);
bool pw_listed_route_is(const route_list *list, uint32_t rank, pw_bytes positions,
                        int64_t length_mm);

#endif
