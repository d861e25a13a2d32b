/* Verifies an image and prints what it holds. From the folder above:
 *
 *     cc -std=c99 -Iinclude $(find src -name '*.c') example/decompile.c -lcrypto -o decompile
 *     ./decompile IMAGE.bin UNIT-ID THRESHOLD KEY-HEX...
 *
 * It exits with 0 if the image is accepted, 1 if it is refused, and 2 if it could not be asked. */
#include "pointwork.h"

#include <ctype.h>
#include <inttypes.h>
#include <limits.h>
#include <openssl/evp.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum {
    EXIT_REFUSED = 1,
    EXIT_USAGE = 2
};
enum {
    ARG_IMAGE = 1,
    ARG_UNIT_ID,
    ARG_THRESHOLD,
    ARG_FIRST_KEY
};

/* ---- What a unit would do ------------------------------------------------------------------- */

static int sha256(void *context, const uint8_t *data, size_t size, uint8_t *digest) {
    (void)context;
    return EVP_Digest(data, size, digest, NULL, EVP_sha256(), NULL);
}

static int ed25519_verify(void *context, const uint8_t *key, const uint8_t *message, size_t size,
                          const uint8_t *signature) {
    (void)context;
    EVP_PKEY *public_key = EVP_PKEY_new_raw_public_key(EVP_PKEY_ED25519, NULL, key, PW_KEY_SIZE);
    EVP_MD_CTX *verifier = EVP_MD_CTX_new();
    const bool valid = public_key != NULL && verifier != NULL &&
                       EVP_DigestVerifyInit(verifier, NULL, NULL, NULL, public_key) == 1 &&
                       EVP_DigestVerify(verifier, signature, PW_SIGNATURE_SIZE, message, size) == 1;
    EVP_MD_CTX_free(verifier);
    EVP_PKEY_free(public_key);
    return valid ? 1 : 0;
}

/* Checks an image, and tries again with more working memory as needed. A unit would lend one static
 * array instead. */
static pw_status check(const uint8_t *bytes, size_t size, const pw_policy *policy, pw_image *image,
                       pw_place *place) {
    const pw_crypto crypto = {NULL, sha256, ed25519_verify};
    const size_t max_words = (size_t)1 << 28U;
    pw_status status = PW_TOO_LITTLE_MEMORY;
    for (size_t words = 65536; status == PW_TOO_LITTLE_MEMORY && words <= max_words; words *= 8) {
        uint32_t *work = malloc(words * sizeof *work);
        if (work == NULL) {
            break;
        }
        status = pw_check_image(bytes, size, policy, &crypto, work, words, image, place);
        free(work);
    }
    return status;
}

/* ---- Printing ------------------------------------------------------------------------------- */

/* Prints a space and then the text, or a dash if it is empty. A terminal obeys control characters,
 * those from U+0080 to U+009F too, so they are spelt out. */
static void print_text(pw_bytes text) {
    printf("%s", text.size == 0 ? " -" : " ");
    for (size_t i = 0; i < text.size; i++) {
        const uint8_t byte = text.data[i];
        if (byte == 0xC2 && i + 1 < text.size && text.data[i + 1] < 0xA0) {
            printf("\\u%04x", (unsigned)text.data[++i]);
        } else if (byte < 0x20 || byte == 0x7F) {
            printf("\\u%04x", (unsigned)byte);
        } else {
            putchar(byte);
        }
    }
}

static void print_edge(const pw_payload *payload, const char *side, uint32_t record) {
    pw_edge edge;
    if (pw_get_edge(payload, record, &edge)) {
        printf("  %s to vertex %" PRIu32 " on", side, edge.to_vertex);
        print_text(edge.track_id);
        printf(" from %" PRId64 " to %" PRId64 " mm\n", edge.entry_mm, edge.exit_mm);
    }
}

static void print_graph(const pw_payload *payload) {
    pw_endpoint endpoint;
    pw_vertex vertex;
    for (uint32_t number = 1; pw_get_endpoint(payload, number, &endpoint); number++) {
        printf("endpoint %" PRIu32, number);
        print_text(endpoint.id);
        print_text(endpoint.name);
        printf(" at vertex %" PRIu32 "\n", endpoint.vertex);
    }
    for (uint32_t i = 0; pw_get_vertex(payload, i, &vertex); i++) {
        printf("vertex %" PRIu32 " of", i);
        print_text(vertex.pair_id);
        putchar('\n');
        print_edge(payload, vertex.right_edge == PW_NONE ? "onward" : "left", vertex.left_edge);
        print_edge(payload, "right", vertex.right_edge);
    }
}

static void print_routes(const pw_payload *payload) {
    pw_route route;
    pw_endpoint start;
    pw_endpoint end;
    for (uint32_t i = 0; pw_get_route(payload, i, &route); i++) {
        if (pw_get_endpoint(payload, route.start, &start) &&
            pw_get_endpoint(payload, route.end, &end)) {
            printf("route");
            print_text(start.id);
            print_text(end.id);
            printf(" %" PRIu32, route.index);
            print_text(route.positions);
            printf(" %" PRId64 "\n", route.length_mm);
        }
    }
}

static void print_logic(const pw_payload *payload) {
    pw_logic_needs needs;
    if (pw_get_logic_needs(payload, &needs)) {
        printf("logic of %" PRIu32 " variables: %" PRIu32 " steps every %" PRIu32 " ms in %" PRIu32
               " bytes\n",
               needs.variable_count, needs.steps, needs.cycle_ms, needs.memory_size);
    }
}

static void print_image(const pw_image *image) {
    printf("unit");
    print_text(image->container.unit_id);
    printf(" kind %" PRIu32 " counter %" PRIu32 "\n", image->payload.kind,
           image->container.counter);
    print_graph(&image->payload);
    print_routes(&image->payload);
    print_logic(&image->payload);
}

static void report_place(const pw_place *place) {
    char tag[PW_TAG_SIZE + 1] = {0};
    if (place->tag[0] == 0) {
        return;
    }
    for (size_t i = 0; i < PW_TAG_SIZE; i++) {
        tag[i] = (char)(isprint(place->tag[i]) ? place->tag[i] : '?');
    }
    (void)fprintf(stderr, "in %s", tag);
    if (place->record != PW_NONE) {
        (void)fprintf(stderr, ", record %" PRIu32, place->record);
    }
    if (place->start != 0) {
        (void)fprintf(stderr, ", start %" PRIu32 ", end %" PRIu32 ", index %" PRIu32, place->start,
                      place->end, place->index);
    }
    (void)fputc('\n', stderr);
}

/* ---- The command line ----------------------------------------------------------------------- */

static bool parse_threshold(const char *text, uint32_t *threshold) {
    char *end = NULL;
    const unsigned long long value = strtoull(text, &end, 10);
    *threshold = (uint32_t)value;
    return text[0] >= '0' && text[0] <= '9' && *end == '\0' && value >= 1 && value <= UINT32_MAX;
}

static bool parse_key(const char *hex, uint8_t *key) {
    const size_t digits = 2 * (size_t)PW_KEY_SIZE;
    if (strlen(hex) != digits || strspn(hex, "0123456789abcdefABCDEF") != digits) {
        return false;
    }
    for (size_t i = 0; i < PW_KEY_SIZE; i++) {
        const char pair[] = {hex[2 * i], hex[2 * i + 1], '\0'};
        key[i] = (uint8_t)strtoul(pair, NULL, 16);
    }
    return true;
}

/* Reads a whole file, or returns NULL if it cannot. The caller frees the bytes. */
static uint8_t *read_file(const char *path, size_t *size) {
    FILE *file = fopen(path, "rb");
    if (file == NULL) {
        return NULL;
    }
    uint8_t *bytes = NULL;
    const long length = fseek(file, 0, SEEK_END) == 0 ? ftell(file) : -1;
    /* A directory can be opened, and then claims the greatest length. */
    if (length >= 0 && length < LONG_MAX && fseek(file, 0, SEEK_SET) == 0) {
        *size = (size_t)length;
        bytes = malloc(*size + 1);
    }
    if (bytes != NULL && fread(bytes, 1, *size, file) != *size) {
        free(bytes);
        bytes = NULL;
    }
    (void)fclose(file);
    return bytes;
}

static int decompile(const char *path, const pw_policy *policy) {
    size_t size = 0;
    uint8_t *bytes = read_file(path, &size);
    if (bytes == NULL) {
        (void)fputs("cannot read the image: IMAGE.bin must be a readable file\n", stderr);
        return EXIT_USAGE;
    }
    pw_image image;
    pw_place place = {0};
    const pw_status status = check(bytes, size, policy, &image, &place);
    if (status == PW_OK) {
        print_image(&image);
    } else {
        printf("refused: %s\n", pw_status_word(status));
    }
    const bool written = fflush(stdout) == 0 && ferror(stdout) == 0;
    free(bytes);
    if (status != PW_OK) {
        report_place(&place);
        return EXIT_REFUSED;
    }
    return written ? EXIT_SUCCESS : EXIT_USAGE;
}

static int usage(void) {
    (void)fputs("usage: decompile IMAGE.bin UNIT-ID THRESHOLD KEY-HEX...\n"
                "THRESHOLD is at least 1, and a key is 64 hexadecimal digits.\n",
                stderr);
    return EXIT_USAGE;
}

int main(int argc, char **argv) {
    pw_policy policy = {0};
    if (argc <= ARG_FIRST_KEY || !parse_threshold(argv[ARG_THRESHOLD], &policy.threshold)) {
        return usage();
    }
    policy.unit_id = (const uint8_t *)argv[ARG_UNIT_ID];
    policy.unit_id_size = strlen(argv[ARG_UNIT_ID]);
    policy.trusted_count = (size_t)(argc - ARG_FIRST_KEY);

    uint8_t *keys = calloc(policy.trusted_count, PW_KEY_SIZE);
    bool parsed = keys != NULL;
    for (size_t i = 0; parsed && i < policy.trusted_count; i++) {
        parsed = parse_key(argv[ARG_FIRST_KEY + i], keys + i * PW_KEY_SIZE);
    }
    policy.trusted_keys = keys;
    const int code = parsed ? decompile(argv[ARG_IMAGE], &policy) : usage();
    free(keys);
    return code;
}
