/* ssexp/item.h: how a host's objects are told to and from ssexp. Include ssexp_bridge.h, not this.
 * SPDX-License-Identifier: MIT OR Apache-2.0
 */

#ifndef SSEXP_ITEM_H
#define SSEXP_ITEM_H

#include "../ssexp.h"

/** One of the host's objects: a tagged word, a pointer cast through uintptr_t, or an index. */
typedef uint64_t ss_value;

/** The kind of an item that is an exact integer given by its limbs. */
#define SS_HOST_BIGNUM 256

/** The kind of a proper list, for a host that sets `indexed_lists`. */
#define SS_HOST_LIST 257

/** How many slots a host that gives slots must have before any call of `reserve`. */
#define SS_HOST_SLOTS 16

/**
 * One object without its children: what `make` is to make, or what `describe` has found.
 *
 *     kind                  fields                                   children
 *     SS_KIND_NIL
 *     SS_KIND_BOOLEAN       integer: 0 or 1
 *     SS_KIND_CHAR          integer: the code point
 *     SS_KIND_CONSTANT      integer: an SS_CONSTANT_
 *     SS_KIND_INTEGER       integer
 *     SS_HOST_BIGNUM        negative, limbs, count
 *     SS_KIND_FLONUM        flonum
 *     SS_KIND_RATIO         parts*                                   numerator, denominator
 *     SS_KIND_COMPLEX       parts*                                   real part, imaginary part
 *     SS_KIND_SYMBOL        bytes, len, ascii*
 *     SS_KIND_KEYWORD       bytes, len, ascii*
 *     SS_KIND_STRING        bytes, len, ascii*
 *     SS_KIND_BYTEVECTOR    bytes, len
 *     SS_KIND_PAIR                                                   car, cdr
 *     SS_HOST_LIST          count                                    the elements
 *     SS_KIND_VECTOR        count                                    the elements
 *     SS_KIND_BOX                                                    the content
 *     SS_KIND_ARRAY         element, dimensions, rank, count*        if untyped, the elements in
 *                           and if typed, bytes, len                 row-major order
 *     SS_KIND_FOREIGN       id, readable, count*, bytes+, len+       one for each SS_HOST_CHILD
 *     SS_KIND_EXTENSION     integer: an SS_EXTENSION_, count, parts* as its type says
 *
 *     * only for `make`     + only from `describe`
 *
 * A number cannot be filled in later, so `make` gets its children as `parts`. Nor can many extensions,
 * so parts[0] is a list of their children. If one is part of a cycle, they all come by `set_child`, and
 * that list is empty; but for a prefab, a record or a constructor it has the first, unless the cycle
 * goes through that.
 *
 * Only ssexp_host.h uses an item for a foreign object, whose text is such as "#<cell \377>", and it has
 * no extensions. Later versions may add fields at the end, and kinds.
 */
typedef struct {
    int32_t kind;
    /** An SS_ELEMENT_ type. */
    int32_t element;
    int64_t integer;
    double flonum;
    /** UTF-8, for `make` with a NUL after it; or packed elements as ss_array_data has them. */
    const char *bytes;
    size_t len;
    size_t count;
    /** The magnitude, least significant first. `make` gets these only beyond the range of int64_t. */
    const uint64_t *limbs;
    const uint64_t *dimensions;
    size_t rank;
    ss_value parts[2];
    /** What ss_foreign_id gives. It has no bearing on sharing. */
    uint64_t id;
    bool negative;
    /** Each byte is a character. */
    bool ascii;
    /** The host can read the text back, so that ss_options_set_strict allows it. */
    bool readable;
    /** For `make`: the container is made before its children. Each cycle has such a one, or a pair. */
    bool early;
} ss_item;

#endif /* SSEXP_ITEM_H */
