/* Where a container and a payload meet: manifests and trust stores. */
#include "stages.h"

static const uint8_t manifest_id[] = "manifest";
static const uint8_t trust_store_id[] = "trust-store";

static bool has_unit_id(const pw_container *container, const uint8_t *id, size_t size) {
    return pw_compare_bytes(container->unit_id, bytes_at(id, size)) == 0;
}

static uint32_t highest_counter(table images) {
    uint32_t highest = 0;
    for (uint32_t i = 0; i < images.count; i++) {
        const uint32_t counter = read_u32(record_at(images, i) + IMAG_COUNTER);
        highest = counter > highest ? counter : highest;
    }
    return highest;
}

bool pw_check_container_fits(const pw_image *image, pw_place *place) {
    const pw_container *container = &image->container;
    if (image->payload.kind == PW_KIND_TRUST_STORE) {
        return has_unit_id(container, trust_store_id, sizeof trust_store_id - 1);
    }
    if (image->payload.kind != PW_KIND_MANIFEST) {
        return true;
    }
    if (!has_unit_id(container, manifest_id, sizeof manifest_id - 1) ||
        container->release_id == NULL) {
        return false;
    }
    return container->counter == highest_counter(pw_table(&image->payload, IMAG)) ||
           fail_at(place, IMAG, PW_NONE);
}

/* The record of IMAG or CARR that has the container's unit id, or NULL. */
static const uint8_t *record_for(const pw_container *container, const pw_payload *manifest,
                                 section_id section) {
    const table texts = pw_table(manifest, TEXT);
    const table records = pw_table(manifest, section);
    for (uint32_t i = 0; i < records.count; i++) {
        const pw_bytes id = pw_text(texts, record_at(records, i) + FIELD_ID);
        if (has_unit_id(container, id.data, id.size)) {
            return record_at(records, i);
        }
    }
    return NULL;
}

pw_status pw_check_release(const pw_container *container, const pw_image *manifest) {
    if (container == NULL || container->digest == NULL || manifest == NULL ||
        manifest->payload.kind != PW_KIND_MANIFEST || manifest->container.release_id == NULL) {
        return PW_BAD_ARGUMENT;
    }
    const uint8_t *listed = record_for(container, &manifest->payload, IMAG);
    if (listed == NULL || !same_bytes(container->digest, listed + IMAG_DIGEST, PW_DIGEST_SIZE)) {
        return PW_OTHER_RELEASE;
    }
    const uint8_t *carried = record_for(container, &manifest->payload, CARR);
    const uint8_t *release_id =
        carried != NULL ? carried + CARR_RELEASE : manifest->container.release_id;
    if (container->release_id == NULL ||
        !same_bytes(container->release_id, release_id, PW_DIGEST_SIZE)) {
        return PW_OTHER_RELEASE;
    }
    return PW_OK;
}
