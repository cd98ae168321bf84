/* Nothing recurses: deep and long data are read, written, compared, copied, frozen and freed on a
 * stack of 256 KiB. */
#define _POSIX_C_SOURCE 200809L
#include "data.h"
#include "small_stack.h"

static char *append(char *end, const char *text) { return strcpy(end, text) + strlen(text); }

/* `head`, `count` times `open`, `middle`, and `count` times `close`. */
static char *repeated(const char *head, const char *open, const char *middle, const char *close,
                      size_t count) {
    char *text = malloc(strlen(head) + (strlen(open) + strlen(close)) * count + strlen(middle) + 1);
    CHECK(text);
    char *end = append(text, head);
    for (size_t i = 0; i < count; i++) end = append(end, open);
    end = append(end, middle);
    for (size_t i = 0; i < count; i++) end = append(end, close);
    return text;
}

static void survives(char *text) {
    ss_store *store = ss_store_new(), *other = ss_store_new();
    ss_options *cycles = ss_options_new();
    ss_node node = datum(store, text), copy = ss_copy_from(other, store, node);
    bool answer;
    CHECK_OK(ss_options_set_labels(cycles, SS_LABELS_CYCLES));
    CHECK(strcmp(written(store, node, NULL), text) == 0);
    CHECK(strcmp(written(other, copy, cycles), text) == 0);
    CHECK(ss_equal(store, node, other, copy, &answer) == SS_OK && answer);
    CHECK(ss_same_graph(store, node, other, copy, &answer) == SS_OK && answer);
    CHECK_OK(ss_freeze(store, node));
    ss_options_free(cycles);
    ss_store_free(other);
    ss_store_free(store);
    free(text);
}

static void *all(void *unused) {
    /* The full sizes are for the libraries as they ship, which `make test` names. */
    size_t million = getenv("SSEXP_LIBRARY_DIR") && !is_slow() ? 1000000 : 50000;
    survives(repeated("", "(", "", ")", million));
    survives(repeated("#1=(", "a ", ". #1#)", "", 10 * million));
    survives(repeated("#1=", "#((#&#0A #2A((", "#1#", "))))", million / 10));
    return unused;
}

int main(void) {
    on_small_stack(256, all, NULL);
    return 0;
}
