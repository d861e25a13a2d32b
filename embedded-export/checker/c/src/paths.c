#include "paths.h"

#include "sort.h"

#define WORD_BITS 32U

/* Extra steps for paths that are not routes, of which a tangle of loops has exponentially many. */
#define SPARE_STEPS ((uint64_t)1 << 26U)

/* A listed route. Its letters are bits, R being 1, from each word's top and padded with zeros, so
 * that words compare as the strings do. */
enum {
    LISTED_END,
    LISTED_LENGTH_LOW,
    LISTED_LENGTH_HIGH,
    LISTED_LETTER_COUNT,
    LISTED_LETTERS
};

/* A word of the path is a vertex, with this bit once its right edge is taken. VERT's size is a u32,
 * so no vertex needs the bit. */
#define WENT_RIGHT 0x80000000U

static uint32_t words_for_bits(uint32_t bits) {
    return (bits + WORD_BITS - 1) / WORD_BITS;
}

static uint32_t bit_in_word(uint32_t number) {
    return 0x80000000U >> (number % WORD_BITS);
}

static bool bit_is_set(const uint32_t *bits, uint32_t number) {
    return (bits[number / WORD_BITS] & bit_in_word(number)) != 0;
}

static void flip_bit(uint32_t *bits, uint32_t number) {
    bits[number / WORD_BITS] ^= bit_in_word(number);
}

static uint32_t free_words(const route_list *list) {
    return list->path_tip - list->list_end;
}

static uint32_t vertex_of(uint32_t step) {
    return step & ~WENT_RIGHT;
}

static uint32_t pair_of(uint32_t step) {
    return vertex_of(step) / 2;
}

static bool has_two_edges(const route_list *list, uint32_t step) {
    return read_u32(record_at(list->vertices, vertex_of(step)) + VERT_RIGHT) != PW_NONE;
}

static uint32_t edge_taken(const route_list *list, uint32_t step) {
    const uint8_t *vertex = record_at(list->vertices, vertex_of(step));
    return read_u32(vertex + ((step & WENT_RIGHT) != 0 ? VERT_RIGHT : VERT_LEFT));
}

/* The sum stops at UINT64_MAX, which no i64 in ROUT can equal. */
static uint64_t add_edge_length(uint64_t sum, const uint8_t *edge) {
    const int64_t from = read_i64(edge + EDGE_ENTRY);
    const int64_t to = read_i64(edge + EDGE_EXIT);
    const uint64_t length =
        from < to ? (uint64_t)to - (uint64_t)from : (uint64_t)from - (uint64_t)to;
    return length > UINT64_MAX - sum ? UINT64_MAX : sum + length;
}

static bool append_word(route_list *list, uint32_t word) {
    if (free_words(list) == 0) {
        return false;
    }
    list->words[list->list_end++] = word;
    return true;
}

/* Lists the path as a route to `end`. */
static pw_status add_route(route_list *list, uint32_t end) {
    if (list->route_count == MAX_ROUTES_OF_A_SIGNAL) {
        return PW_WRONG_ROUTES;
    }
    if (free_words(list) < LISTED_LETTERS) {
        return PW_TOO_LITTLE_MEMORY;
    }
    uint32_t *route = list->words + list->list_end;
    uint32_t letters = 0;
    uint64_t length = 0;
    list->list_end += LISTED_LETTERS;
    for (uint32_t at = list->word_count; at > list->path_tip; at--) {
        const uint32_t step = list->words[at - 1];
        length = add_edge_length(length, record_at(list->edges, edge_taken(list, step)));
        if (has_two_edges(list, step)) {
            if (letters % WORD_BITS == 0 && !append_word(list, 0)) {
                return PW_TOO_LITTLE_MEMORY;
            }
            if ((step & WENT_RIGHT) != 0) {
                flip_bit(route + LISTED_LETTERS, letters);
            }
            letters++;
        }
    }
    route[LISTED_END] = end;
    route[LISTED_LENGTH_LOW] = (uint32_t)length;
    route[LISTED_LENGTH_HIGH] = (uint32_t)(length >> WORD_BITS);
    route[LISTED_LETTER_COUNT] = letters;
    list->route_count++;
    return PW_OK;
}

static pw_status extend_path(route_list *list, uint32_t vertex) {
    if (free_words(list) == 0) {
        return PW_TOO_LITTLE_MEMORY;
    }
    list->words[--list->path_tip] = vertex;
    flip_bit(list->words, pair_of(vertex));
    return PW_OK;
}

/* Goes back to the last right edge not yet taken, if any. Pairs are unmarked on the way, which
 * leaves their bits clear for the next signal. */
static void turn_back(route_list *list) {
    for (; list->path_tip < list->word_count; list->path_tip++) {
        uint32_t *step = &list->words[list->path_tip];
        if ((*step & WENT_RIGHT) == 0 && has_two_edges(list, *step)) {
            *step |= WENT_RIGHT;
            return;
        }
        flip_bit(list->words, pair_of(*step));
    }
}

/* Follows one edge from the path's tip. An endpoint counts before a passed pair does. */
static pw_status take_step(route_list *list) {
    pw_status status = PW_OK;
    const uint32_t edge = edge_taken(list, list->words[list->path_tip]);
    if (edge != PW_NONE) {
        const uint32_t vertex = read_u32(record_at(list->edges, edge) + EDGE_TO);
        const uint32_t endpoint = read_u32(record_at(list->vertices, vertex) + VERT_ENDPOINT);
        if (endpoint != 0) {
            status = add_route(list, endpoint);
        } else if (!bit_is_set(list->words, pair_of(vertex))) {
            return extend_path(list, vertex);
        }
    }
    turn_back(list);
    return status;
}

static pw_status list_paths(route_list *list, uint32_t vertex) {
    /* Enough steps for the most routes that a signal may have, even if each passes every pair. */
    const uint64_t pairs = list->vertices.count / 2;
    const uint64_t max_steps = SPARE_STEPS + MAX_ROUTES_OF_A_SIGNAL * pairs;
    pw_status status = extend_path(list, vertex);
    for (uint64_t steps = 0; status == PW_OK && list->path_tip < list->word_count; steps++) {
        status = steps < max_steps ? take_step(list) : PW_TOO_MANY_STEPS;
    }
    return status;
}

static int by_end_and_positions(const void *words, uint32_t a_at, uint32_t b_at) {
    const uint32_t *a = (const uint32_t *)words + a_at;
    const uint32_t *b = (const uint32_t *)words + b_at;
    const uint32_t a_words = words_for_bits(a[LISTED_LETTER_COUNT]);
    const uint32_t b_words = words_for_bits(b[LISTED_LETTER_COUNT]);
    int order = compare_numbers(a[LISTED_END], b[LISTED_END]);
    for (uint32_t i = 0; order == 0 && i < a_words && i < b_words; i++) {
        order = compare_numbers(a[LISTED_LETTERS + i], b[LISTED_LETTERS + i]);
    }
    return order != 0 ? order : compare_numbers(a[LISTED_LETTER_COUNT], b[LISTED_LETTER_COUNT]);
}

static pw_status sort_routes(route_list *list) {
    if (free_words(list) < list->route_count) {
        return PW_TOO_LITTLE_MEMORY;
    }
    uint32_t *order = list->words + list->list_end;
    uint32_t at = list->list_start;
    for (uint32_t i = 0; i < list->route_count; i++) {
        order[i] = at;
        at += LISTED_LETTERS + words_for_bits(list->words[at + LISTED_LETTER_COUNT]);
    }
    pw_sort(order, list->route_count, by_end_and_positions, list->words);
    return PW_OK;
}

bool pw_start_route_list(route_list *list, const pw_payload *payload, workspace work) {
    list->vertices = pw_table(payload, VERT);
    list->edges = pw_table(payload, EDGE);
    list->words = work.words;
    list->word_count = work.count;
    list->list_start = words_for_bits(list->vertices.count / 2);
    if (list->list_start > work.count) {
        return false;
    }
    for (uint32_t i = 0; i < list->list_start; i++) {
        list->words[i] = 0;
    }
    return true;
}

pw_status pw_list_routes(route_list *list, uint32_t vertex) {
    list->list_end = list->list_start;
    list->path_tip = list->word_count;
    list->route_count = 0;
    const pw_status status = list_paths(list, vertex);
    return status == PW_OK ? sort_routes(list) : status;
}

static const uint32_t *listed(const route_list *list, uint32_t rank) {
    return list->words + list->words[list->list_end + rank];
}

uint32_t pw_listed_end(const route_list *list, uint32_t rank) {
    return listed(list, rank)[LISTED_END];
}

bool pw_listed_route_is(const route_list *list, uint32_t rank, pw_bytes positions,
                        int64_t length_mm) {
    const uint32_t *route = listed(list, rank);
    const uint64_t length =
        ((uint64_t)route[LISTED_LENGTH_HIGH] << WORD_BITS) | route[LISTED_LENGTH_LOW];
    if (length_mm < 0 || (uint64_t)length_mm != length ||
        positions.size != route[LISTED_LETTER_COUNT]) {
        return false;
    }
    for (uint32_t i = 0; i < positions.size; i++) {
        if (positions.data[i] != (bit_is_set(route + LISTED_LETTERS, i) ? 'R' : 'L')) {
            return false;
        }
    }
    return true;
}
