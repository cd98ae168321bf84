/* The test host's own syntax, for the tests of ssexp_bridge.h.
 *
 *     {name datum ...}    a foreign object, as it is printed
 *     [datum ...]         one with no name, whose data are left to the bridge
 *     #^datum             likewise, with one
 *     #?datum             a foreign object named ? with that one child
 *     #=datum             that datum itself
 *     #~                  nothing
 */
#ifndef BRIDGE_BRACES_H
#define BRIDGE_BRACES_H

#include "bridge_heap.h"

static inline ss_status push_datum(host *h, ss_reading *reading) {
    ss_value value;
    TRY(ss_reading_datum(reading, &value));
    push(h, value);
    return SS_OK;
}

static inline ss_status read_in_braces(host *h, ss_reading *reading, char name[16]) {
    ss_input *in = ss_reading_input(reading);
    ss_status status;
    ss_value value;
    for (int len = 0; len < 15 && ss_input_peek(in) >= 'a' && ss_input_peek(in) <= 'z'; len++)
        name[len] = (char)ss_input_next(in);
    while ((status = ss_reading_until(reading, '}', &value)) == SS_OK) push(h, value);
    return status == SS_EOF ? SS_OK : status;
}

static inline ss_status host_syntax(void *context, ss_reading *reading, uint32_t character, ss_value *out) {
    host *h = context;
    const size_t height = h->height;
    ss_status status = SS_ERROR_SYNTAX;
    char name[16] = "";
    TRY(enter(h, UNSET, UNSET));
    if (character == '[') return ss_reading_defer(reading, ']', '[');
    if (character == '{') status = read_in_braces(h, reading, name);
    if (character == '#') name[0] = (char)ss_input_next(ss_reading_input(reading));
    if (name[0] == '^') return ss_reading_defer(reading, 0, '^');
    if (name[0] == '?' || name[0] == '=') status = push_datum(h, reading);
    if (name[0] == '~') status = SS_NO_DATUM;
    if (status == SS_OK) *out = name[0] == '=' ? pop(h) : gather(h, SS_KIND_FOREIGN, name, h->height - height);
    h->height = height;
    return status;
}

/* It must come before the host's first read or write. */
static inline void add_braces(host *h) {
    h->heap.syntax = host_syntax;
    h->heap.claimed = "{}[]";
    h->heap.foreign_fields = true;
}

#endif
