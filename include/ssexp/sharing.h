/* ssexp/sharing.h: how a write tells that it has met an object. It is a private part of ssexp_bridge.h.
 * SPDX-License-Identifier: MIT OR Apache-2.0
 *
 * In general the walk numbers each object in a table, and gives a reference when it meets one again;
 * the library then knows the graph. But most data are trees, which need no table. So the walk first
 * takes the datum for one, and starts again with the table if it finds reason to doubt that.
 */

/* How a walk watches for an object that it has met. */
enum {
    /* Where only cycles matter: it remembers one container, and chooses another after four times as many
     * records. A walk that goes round a cycle must meet one again, as in Brent's method. */
    ss_by_sample_,
    /* Where all sharing matters: each object marks a byte that its identity hashes to. That misses
     * nothing, and now and then takes one object for another. */
    ss_by_marks_,
    ss_by_table_
};

/* What a walk returns in order to start again with the table. */
enum { ss_needs_table_ = 100 };

/* A walk by sample gives up at this many bytes of records or of data, in case it is repeating parts. */
enum { ss_most_for_tree_ = 64 << 20 };

enum { ss_mark_count_ = 1 << 15, ss_first_sample_ = 64, ss_first_entry_bits_ = 5 };

ss_inline_ uint64_t ss_identity_(ss_call_ c, const ss_heap *heap, ss_value value) {
    return heap->identity ? heap->identity(c.state->context, value) : value;
}

/* The entry that has `key`, or the empty one for it. */
ss_inline_ ss_page_entry_ *ss_find_page_(ss_page_entry_ *entries, unsigned bits, uint64_t key) {
    const uint64_t golden = UINT64_C(0x9e3779b97f4a7c15), mixed = key * golden;
    size_t at = (size_t)((mixed ^ mixed >> 32) * golden >> (64 - bits));
    while (entries[at].page != 0 && entries[at].key != key) at = (at + 1) & (((size_t)1 << bits) - 1);
    return &entries[at];
}

/* Each walk starts with a small table, so that clearing it costs no more than the datum does. */
ss_outline_ ss_status ss_grow_pages_(ss_call_ c) {
    ss_state_ *s = c.state;
    const unsigned bits = s->entries ? s->entry_bits + 1 : (unsigned)ss_first_entry_bits_;
    const size_t size = (size_t)1 << bits;
    ss_page_entry_ *entries;
    size_t at;
    if (!(s->pages = (ss_page_ *)ss_block_(c, ss_block_pages_, size / 2, sizeof(ss_page_))) ||
        !(entries =
              (ss_page_entry_ *)ss_block_(c, ss_block_entries_ + bits % 2, size, sizeof *entries)))
        return SS_ERROR_NO_MEMORY;
    memset(entries, 0, size * sizeof *entries);
    for (at = 0; s->entries && at < size / 2; at++)
        if (s->entries[at].page != 0)
            *ss_find_page_(entries, bits, s->entries[at].key) = s->entries[at];
    s->entries = entries;
    s->entry_bits = bits;
    return SS_OK;
}

/* The number of an object plus 1, or an error. If it has none, it gets the next, and this gives 0. */
static inline int64_t ss_number_object_(ss_call_ c, uint64_t id, bool has_identity) {
    const uint64_t key = id & ~UINT64_C(0xf0);
    ss_state_ *s = c.state;
    uint32_t *place;
    if (s->numbered == UINT32_MAX)
        return ss_fail_(c, SS_ERROR_LIMIT, "the datum has too many objects", NULL);
    if (!has_identity) return s->numbered++, 0;
    if (s->recent.key != key || s->recent.page == 0) {
        ss_page_entry_ *entry;
        if (s->page_count >> (s->entry_bits - 1) != 0) ss_check_(ss_grow_pages_(c));
        if ((entry = ss_find_page_(s->entries, s->entry_bits, key))->page == 0) {
            memset(&s->pages[s->page_count], 0, sizeof(ss_page_));
            entry->key = key;
            entry->page = ++s->page_count;
        }
        s->recent.key = key;
        s->recent.page = entry->page;
    }
    place = &s->pages[s->recent.page - 1].numbers[id >> 4 & 15];
    if (*place != 0) return *place;
    *place = (uint32_t)++s->numbered;
    return 0;
}

/* Notes a string or a container. `*number` gets its number plus 1 if the table has it, and else 0. */
ss_inline_ ss_status ss_meet_(ss_call_ c, const ss_heap *heap, int watch, ss_value value,
                              int64_t *number) {
    const uint64_t id = ss_identity_(c, heap, value);
    const bool has_identity = !heap->identity || id != SS_NO_IDENTITY;
    *number = 0;
    if (watch == ss_by_sample_)
        return ss_unlikely_(id == c.state->sample) && has_identity ? (ss_status)ss_needs_table_ : SS_OK;
    if (watch == ss_by_marks_) {
        /* Neighbours in the heap have neighbouring marks, be their identities addresses or indices. */
        uint8_t *mark = &c.state->marks[(id >> 3 ^ id << 12) % ss_mark_count_];
        if (ss_unlikely_(*mark == c.state->mark) && has_identity) return ss_needs_table_;
        *mark = c.state->mark;
        return SS_OK;
    }
    *number = ss_number_object_(c, id, has_identity);
    return *number < 0 ? (ss_status)*number : SS_OK;
}

/* Forgets the objects that have been met. */
ss_inline_ ss_status ss_start_watch_(ss_call_ c, int watch) {
    ss_state_ *s = c.state;
    s->sample = SS_NO_IDENTITY;
    /* Each walk has a mark of its own, until they run out. */
    if (watch == ss_by_marks_ && ss_unlikely_(s->mark++ % 255 == 0)) {
        if (!(s->marks = (uint8_t *)ss_block_(c, ss_block_marks_, ss_mark_count_, 1)))
            return s->mark = 0, SS_ERROR_NO_MEMORY;
        memset(s->marks, 0, ss_mark_count_);
        s->mark = 1;
    }
    if (watch != ss_by_table_) return SS_OK;
    s->entries = NULL;
    s->recent.page = s->numbered = s->page_count = 0;
    return ss_grow_pages_(c);
}
