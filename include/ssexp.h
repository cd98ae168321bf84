/* ssexp: a Scheme reader and printer that keeps sharing and cycles.
 * SPDX-License-Identifier: MIT OR Apache-2.0
 *
 *     ss_store *store = ss_store_new();
 *     ss_node ring;
 *     const char *text;
 *     if (ss_read_from_string(store, "#0=(a b . #0#)", 14, NULL, &ring) == SS_OK &&
 *         ss_set_car(store, ring, ss_node_new_integer(store, 7)) == SS_OK &&
 *         ss_write_to_string(store, ring, NULL, &text, NULL) == SS_OK)
 *         puts(text);                                    // #1=(7 b . #1#)
 *     else
 *         puts(ss_diagnostic_message(ss_store_error(store)));
 *     ss_store_free(store);
 *
 * These rules hold for every function, and are not said again.
 *
 * Handles. A store owns nodes, a port is a source or a destination of text, and options say how
 * to read and write. A bridge reads and writes an interpreter's own objects: see ssexp_bridge.h.
 * Each is made by an ss_*_new or ss_open_* function, which returns NULL on failure, and is the
 * caller's to free, once. Freeing NULL does nothing. One thread at a time may use a store, a port
 * or a bridge; any number may read with the same options. Separate handles share nothing.
 *
 * Nodes. An ss_node is a value in a store, and == is eq?. It is good in that store until the store
 * is reset or freed. The empty list, booleans, characters, constants and integers of up to 56 bits
 * are good in any store.
 *
 * Arguments. The handle comes first, then what goes in, then the options, then pointers for what
 * comes out. NULL options are the defaults. Text is UTF-8 with a length in bytes, and may hold
 * NULs; only a path and the name of a dialect or a type end at a NUL. An array of no items may be
 * NULL. What goes in is copied, unless the function says that it borrows.
 *
 * Results. Text that comes out is borrowed and has a NUL after it; the pointer for its length may
 * be NULL. No other pointer may be. What comes out is zero, NULL or SS_NO_NODE unless the call
 * succeeds.
 *
 * Errors. A function that returns a node fails with SS_NO_NODE, and one that returns a status with
 * a negative one. A function that takes a port keeps the details for ss_port_error, and one that
 * takes only a store for ss_store_error. SS_NO_NODE as an argument fails again and keeps the
 * earlier error, so nested calls need one check. A failure loses nothing that is in a store.
 *
 * Misuse is an error: NULL, a handle of the wrong type, a node of the wrong kind, a node from
 * another store or from before a reset, an index out of range, invalid UTF-8. So is running out
 * of memory. What cannot be caught is a pointer to memory that is freed or not yours.
 */

#ifndef SSEXP_H
#define SSEXP_H

/* Generated from src/ffi by `make header`. */

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <stdio.h>

/** The version of this header. The number is major * 1000000 + minor * 1000 + patch. */
#define SS_VERSION_MAJOR 0
#define SS_VERSION_MINOR 2
#define SS_VERSION_PATCH 0
#define SS_VERSION_NUMBER 2000

/**
 * On Windows, a program that uses the DLL may define SS_SHARED, and so save a jump in each call.
 * Without that it links with either library.
 */
#if defined(_WIN32) && defined(SS_SHARED)
#define SS_API __declspec(dllimport)
#else
#define SS_API
#endif

/** No limit, for ss_options_set_print_depth and the other print limits. */
#define SS_UNLIMITED -1

/** The kind of an item that is an exact integer given by its limbs. */
#define SS_HOST_BIGNUM 256

/** The kind of a proper list, for a host that sets `indexed_lists`. */
#define SS_HOST_LIST 257

/** How many slots a host that gives slots must have before any call of `reserve`. */
#define SS_HOST_SLOTS 16

/** For a read: nothing comes after these bytes. For a write in parts: the walk has ended. */
#define SS_TAPE_ENDED 1

/** For a read: the host's syntax has ended, and stands for the datum that the host has pushed. */
#define SS_TAPE_RESUME 2

/** For a read: the host's syntax has ended, and stands for nothing. */
#define SS_TAPE_SKIP 4

/** For a read: set `costs`, for a port that cannot put bytes back. */
#define SS_TAPE_ADVISE 8

/** For the first call of a read: the host has lost the names that it kept. Any paused datum is dropped too. */
#define SS_TAPE_FORGET 16

/** For a write in parts: the walk may have met an object twice, and has stopped. */
#define SS_TAPE_DOUBT 32

/* ==== Writing in parts ======================================================================== */

/**
 * How ssexp_bridge.h writes, so that limits hold as its walk goes. The host puts the records of ss_tape_write
 * on the tape itself, with no flags and no references, and the library finds the sharing.
 *
 * In `write_flags`: hand the text over in pieces, as it is made.
 */
#define SS_WRITE_STREAMS 256

/** In `write_flags`: it takes a copy to describe a string or an array, so take each whole. */
#define SS_WRITE_COPIES 512

/** In `write_flags`: the datum is a number, and the lowest byte is its radix. */
#define SS_WRITE_NUMBER 1024

/** For ss_tape_add_foreign: another foreign object starts with this text. */
#define SS_FOREIGN_BEGIN 1

/** For ss_tape_add_foreign: a child comes after this text. The children's records follow when all the text is there. */
#define SS_FOREIGN_CHILD 2

/** For ss_tape_add_foreign: the host can read the object's text back. */
#define SS_FOREIGN_READABLE 4

/** For ss_tape_meet: the object has no identity, and the key is its ss_value. */
#define SS_MEET_VALUE 1

/** For ss_tape_meet: the object is the rest of the innermost list. */
#define SS_MEET_TAIL 2

/** For ss_tape_meet: this is no write, but a walk that only wants to come to each object once. */
#define SS_MEET_VISIT 4

/** For ss_tape_meet, with SS_MEET_VISIT: a new walk begins. */
#define SS_MEET_FIRST 8

/** Reads into a host's own heap, and writes from it. */
typedef struct ss_bridge ss_bridge;

/** The details of a failure. */
typedef struct ss_diagnostic ss_diagnostic;

/** How to read and write. */
typedef struct ss_options ss_options;

/** A source or a destination of text. */
typedef struct ss_port ss_port;

/** Owns nodes. */
typedef struct ss_store ss_store;

/** SS_OK, another SS_ status that is no error, or a negative SS_ERROR_. */
typedef int32_t ss_status;

/** A value in a store. Only == and != mean anything on it. */
typedef uint64_t ss_node;

/** A place in the input. */
typedef struct {
    /**
     * Bytes of the source before it.
     */
    uint64_t offset;
    /**
     * From 1. LF, CRLF and CR each end a line.
     */
    uint64_t line;
    /**
     * From 1, in characters.
     */
    uint64_t column;
} ss_position;

/**
 * Where a datum stood: its first character, and the place just past its last. All zero if that is
 * not known.
 */
typedef struct {
    ss_position start;
    ss_position end;
} ss_span;

/** A token. */
typedef struct {
    ss_span span;
    /**
     * Its bytes as they stand in the source, in the source's encoding, with a NUL after them. There is
     * at least one. They live until the next ss_read_token on the port, or until that is freed.
     */
    const char *text;
    size_t len;
    /**
     * An SS_TOKEN_ constant. Later versions may add more.
     */
    int32_t kind;
} ss_token;

/**
 * Where a loop with ss_list_next stands. Set it to zeros before the loop: {0} in C, or {} in C++. It
 * holds no memory, so the loop may be left at any point.
 */
typedef struct {
    /**
     * The list, once the loop has begun.
     */
    ss_node list;
    /**
     * What follows the elements given so far. After a dotted list that is the datum after the dot,
     * and after a circular one the pair where the cycle begins.
     */
    ss_node rest;
    /**
     * How many elements are still to come.
     */
    uint64_t remaining;
} ss_list_iterator;

/**
 * Puts up to `len` bytes in `buffer`, as read(2) does: it returns their count, 0 at the end, or -1
 * with errno set. EINTR is tried again, and EAGAIN comes out as SS_NEED_INPUT. It must return
 * normally, and calls on the port or the store that are in use fail meanwhile. It may change or
 * free the options, since the call that is under way has a copy.
 */
typedef ptrdiff_t (*ss_fill_fn)(void *context, char *buffer, size_t len);

/**
 * Takes up to `len` bytes, as write(2) does: it returns their count, or -1 with errno set. The rest,
 * and EINTR, are tried again. It has the duties of an ss_fill_fn.
 */
typedef ptrdiff_t (*ss_drain_fn)(void *context, const char *bytes, size_t len);

/* ==== A host's input ========================================================================== */

/**
 * Where a host's port stands, and how it is to be read. A read takes it and moves it on. All zero is
 * the start of a port.
 */
typedef struct {
    /**
     * Bytes before the next one. Only at 0, or after a byte-order mark there, may a script's
     * #! line stand.
     */
    uint64_t offset;
    /**
     * From 1, as is the column; 0 is taken for 1. LF, CRLF and CR each end a line.
     */
    uint64_t line;
    uint64_t column;
    /**
     * 1 after #!fold-case, -1 after #!no-fold-case, and 0 to do as the dialect does.
     */
    int8_t fold_case;
    /**
     * Not 0 after #!r6rs.
     */
    uint8_t r6rs;
    /**
     * Not 0 just after a CR, so that an LF ends no second line.
     */
    uint8_t after_cr;
    /**
     * An SS_POSITIONS_ constant. A read does not change it.
     */
    uint8_t positions;
    /**
     * Above 1, a tab moves to the next multiple of so many columns. A read does not change it.
     */
    uint8_t tab_width;
} ss_cursor;

/**
 * A host's input port. Set one up with an ss_input_from_ function of ssexp_bridge.h, or start from all
 * zero. It may be kept with the port, or be made for each read if the port keeps its `cursor` and `ticket`.
 */
typedef struct ss_input {
    /**
     * The bytes at hand. A read moves `at` past those that it uses. They must not move meanwhile.
     */
    const char *at;
    const char *end;
    /**
     * It starts at line 1 and column 1. Set it from your port before a read, and store it after.
     */
    ss_cursor cursor;
    /**
     * Called when the bytes at hand are used up; NULL means that there are no more. It points `at` and
     * `end` at more and returns SS_OK, or returns SS_EOF, SS_NEED_INPUT or an SS_ERROR_. The earlier
     * bytes are no longer needed.
     */
    ss_status (*fill)(struct ss_input *input);
    /**
     * For your callbacks.
     */
    void *port;
    /**
     * For a REPL's prompt, in `fill` or after SS_NEED_INPUT: a datum or a comment has begun.
     */
    bool is_partway;
    /**
     * Bytes that come before `at`: a read took them from the port, and then found them to lie past the
     * datum. That takes a token which an earlier buffer ended in, or an error on a port that can only
     * peek. The next read from this input starts with them. If other procedures read your port, put
     * them back in it and set `ahead_len` to 0.
     */
    size_t ahead_len;
    char ahead[512];
    /**
     * Names what the last read has left for the next: a datum that waits for more input, or the rest of a
     * broken one. If you make an input for each read, keep a ticket with each port, which starts as 0, and
     * copy it in and out as you do the cursor. The bridge checks it, so no number is unsafe.
     */
    uint64_t ticket;
    /**
     * Set this to have the read after a failure skip the rest of the broken datum, so that no part of that is
     * taken for a datum. More faults in the rest are passed over.
     */
    bool recovers;
    /**
     * Private to ssexp_bridge.h, as are the next three.
     */
    uint8_t source_;
    bool has_byte_strings_;
    int32_t (*peek_)(void *port);
    int32_t (*next_)(void *port);
} ss_input;

/**
 * One step of a datum, for ss_export and ss_import. It has 16 bytes, and its fields are at offsets
 * 0, 2, 4 and 8, in the machine's byte order.
 */
typedef struct {
    /**
     * An SS_RECORD_ constant, which says what `count` and `value` mean, and what follows. A field
     * that it does not mention is 0 from ss_export, and is ignored by ss_import.
     */
    uint16_t kind;
    /**
     * SS_FLAG_ bits.
     */
    uint16_t flags;
    uint32_t count;
    int64_t value;
} ss_record;

/* ==== Tapes =================================================================================== */

/**
 * What ssexp_bridge.h is built on, and what a host with no C code uses in its place. A call that
 * takes a tape frees it if it fails, and leaves the details for ss_bridge_error.
 *
 * A tape is one read or write that is under way on a bridge. The bridge owns it, and later versions may add
 * fields at the end. Each field but the first is as wide as a pointer. The host sets `claimed`,
 * `byte_strings`, `indexed_lists`, `loose_text` and `takes_placeholders` before it first reads or writes, and
 * a later change takes effect with SS_TAPE_FORGET.
 */
typedef struct {
    /**
     * A bit for each ASCII character that starts the host's own syntax, such as chibi-scheme's {. It
     * ends the token before it too, unless every report allows it in a symbol. Parentheses, # and
     * what is not visible cannot be claimed.
     */
    uint64_t claimed[2];
    /**
     * Not 0 if its strings and names are bytes, which need not be UTF-8.
     */
    size_t byte_strings;
    /**
     * What ss_bridge_enter was given. The host may raise it, to a number that is still below that of any call
     * inside this one. It sets it to 0 when it has done all that the last call told it to, which frees the tape.
     */
    size_t nesting;
    /**
     * The ss_tape of the call that this one may be inside, or NULL.
     */
    void *outer;
    /**
     * For the host. It is NULL at first.
     */
    void *host_data;
    /**
     * What a read has made.
     */
    const ss_record *records;
    size_t count;
    /**
     * The bytes that those records point into, or the text that a write has made.
     */
    const uint8_t *data;
    size_t data_len;
    /**
     * A write sets this to 1 if it has then forgotten the numbers that ss_tape_name gave, to keep its
     * memory bounded. The host sets it to 0 once it has forgotten them too.
     */
    size_t forgot_names;
    /**
     * How many of its bytes ss_tape_read has used.
     */
    size_t used;
    /**
     * Bytes that it had used in earlier calls, but that lie past where it has now stopped. They belong
     * back in the host's port, before the bytes that were not used.
     */
    const uint8_t *ahead;
    size_t ahead_len;
    /**
     * After SS_HOST_SYNTAX, the character that starts it.
     */
    size_t character;
    /**
     * After SS_NEED_INPUT, not 0 if a datum or a comment has begun.
     */
    size_t is_partway;
    /**
     * After SS_NEED_INPUT with SS_TAPE_ADVISE, what each of the 256 bytes costs. The bytes that come
     * next are sure to be used, up to the one whose cost brings their sum to `budget` or more. That
     * one is too, unless `must_peek` is not 0.
     */
    const uint8_t *costs;
    size_t budget;
    size_t must_peek;
    /**
     * Not 0 if a proper list is one object of the host's, as in Python. A read then gives such a list
     * as one record without SS_FLAG_DOTTED, whether or not it is part of a cycle, and however it was
     * written. A record with that flag is pairs: see `indexed_lists` in ssexp_bridge.h.
     */
    size_t indexed_lists;
    /**
     * Not 0 if its strings and names may hold stray bytes, and its characters may be surrogates.
     */
    size_t loose_text;
    /**
     * Not 0 if it acts on SS_RECORD_PLACEHOLDERS. Without that, its own syntax can refer to no container that
     * it is inside but a list.
     */
    size_t takes_placeholders;
    /**
     * In its own syntax, the host may set this to the character that ends the syntax. The next read takes it,
     * and sets it to 0. That read, and each that follows in the same syntax, gives SS_EOF if that character
     * comes in the place of a datum.
     */
    size_t closer;
    /**
     * How many calls this one may be inside.
     */
    size_t depth;
    /**
     * Two numbers for the host, which all the tapes of a bridge share. They are 0 at first.
     */
    size_t *bridge_data;
    /**
     * For a write in parts, the host sets this to SS_WRITE_ bits, plus the radix if it writes a number.
     */
    size_t write_flags;
    /**
     * An SS_WATCH_ constant, after SS_WALK_AGAIN.
     */
    size_t watch;
    /**
     * In a write in parts, the host puts each record at `next_record`, and moves that on. Whenever it finds that
     * to be below `record_limit`, it may add up to four. Otherwise it must call ss_tape_write_part first. Both
     * are NULL at first, and any call may move them.
     */
    ss_record *next_record;
    ss_record *record_limit;
    /**
     * The host may likewise add a string's bytes, and a NUL, at offset `draft_len` of `draft`, and raise that up
     * to `draft_limit`.
     */
    uint8_t *draft;
    size_t draft_len;
    size_t draft_limit;
    /**
     * After ss_tape_add, how many children are to follow the item.
     */
    size_t children;
} ss_tape;

/* ==== A host's objects ======================================================================== */

/** One of a host's objects: a tagged word, a pointer cast through uintptr_t, or an index. */
typedef uint64_t ss_value;

/**
 * One object without its children, for the callbacks of ssexp_bridge.h: what `make` is to make, or what
 * `describe` has found.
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
 *     SS_KIND_FOREIGN       count, integer*, parts*                  with foreign_fields, its fields
 *     SS_KIND_EXTENSION     integer: an SS_EXTENSION_, count, parts* as its type says
 *
 *     * only for `make`
 *
 * A number cannot be filled in later, so `make` gets its children as `parts`. Nor can many extensions,
 * so `parts[0]` is a list of their children. If one is part of a cycle, they all come by `set_child`, and
 * that list is empty; but for a prefab, a record or a constructor it has the first, unless the cycle
 * goes through that. Later versions may add kinds.
 */
typedef struct {
    int32_t kind;
    /**
     * An SS_ELEMENT_ type.
     */
    int32_t element;
    int64_t integer;
    double flonum;
    /**
     * UTF-8, for `make` with a NUL after it; or packed elements as ss_array_data has them.
     */
    const char *bytes;
    size_t len;
    size_t count;
    /**
     * The magnitude, least significant first. `make` gets these only beyond the range of int64_t.
     */
    const uint64_t *limbs;
    const uint64_t *dimensions;
    size_t rank;
    ss_value parts[2];
    /**
     * Only ssexp_host.h uses this, and `readable`.
     */
    uint64_t id;
    bool negative;
    /**
     * Each byte is a character.
     */
    bool ascii;
    bool readable;
    /**
     * For `make`: the container is made before its children. Each cycle has such a one, or a pair, unless
     * it goes through the host's own syntax.
     */
    bool early;
} ss_item;

/** What ss_export gives. Each field is as wide as a pointer; later versions may add more at the end. */
typedef struct {
    const ss_record *records;
    /**
     * How many records there are: at least one.
     */
    size_t count;
    /**
     * The bytes that records point into by offset.
     */
    const uint8_t *data;
    size_t data_len;
    /**
     * NULL, or a span for each record. The first record's is zero: ss_port_datum_span has it.
     */
    const ss_span *spans;
    /**
     * How many objects SS_FLAG_KEEP gives a number to.
     */
    size_t kept;
    /**
     * The most containers that any record is inside. A list record counts as one.
     */
    size_t depth;
} ss_records;

/** No node. It is what a function that returns a node fails with. */
#define SS_NO_NODE 0

/** The call succeeded. */
#define SS_OK 0

/** The input ended before a datum or a character began, or a list has no more elements. */
#define SS_EOF 1

/** The input so far has run out. Push more, or wait until the source is ready, and call again. */
#define SS_NEED_INPUT 2

/** ss_read has stopped at the host's own # syntax. See ss_read_resume. */
#define SS_HOST_SYNTAX 3

/** From ss_tape_write_part: take the text in the tape's `data`, which may be empty, and call again. */
#define SS_TAKE_TEXT 5

/** From ss_tape_write_part: walk from the root again, and watch for sharing as the tape's `watch` says. */
#define SS_WALK_AGAIN 6

/** From ss_tape_meet: as SS_OK, but keep the object alive until the call ends, so that no other gets its key. */
#define SS_KEEP_OBJECT 7

/** From ss_tape_meet: add no record for the object. If it is a tail, add a dot and meet it again as a datum. */
#define SS_SKIP_OBJECT 8

#ifdef __cplusplus
extern "C" {
#endif // __cplusplus

/* ==== Version and errors ====================================================================== */

/** The version of the library that is loaded, such as "1.2.3". The text is static. */
SS_API const char *ss_version(void);

/** A few words on any status. The text is static. */
SS_API const char *ss_status_message(ss_status status);

/**
 * The last failure of a call that took this store and no port, or NULL if there was none. It lives,
 * with its texts, until the next such failure, or until the store is reset or freed.
 */
SS_API const ss_diagnostic *ss_store_error(const ss_store *store);

/**
 * The last failure of a call that took this port, or NULL if there was none. It lives, with its
 * texts, until the next such failure, or until the port is freed.
 */
SS_API const ss_diagnostic *ss_port_error(const ss_port *port);

/** The status of the failure. SS_OK for NULL. */
SS_API ss_status ss_diagnostic_status(const ss_diagnostic *diagnostic);

/** What is wrong, on one line and without the position. Never NULL: "" for NULL. */
SS_API const char *ss_diagnostic_message(const ss_diagnostic *diagnostic);

/**
 * The message without its advice on switches, options and flags: what to show the users of your
 * interpreter, who cannot set those. Never NULL: "" for NULL.
 */
SS_API const char *ss_diagnostic_problem(const ss_diagnostic *diagnostic);

/**
 * The line of bad input, from 1; 0 if the failure has no place. An unclosed list, string or
 * comment is placed where it began.
 */
SS_API uint64_t ss_diagnostic_line(const ss_diagnostic *diagnostic);

/** The column of bad input, from 1 and in characters; 0 if the failure has no place. */
SS_API uint64_t ss_diagnostic_column(const ss_diagnostic *diagnostic);

/** How many bytes of the source come before bad input; 0 if the failure has no place. */
SS_API uint64_t ss_diagnostic_offset(const ss_diagnostic *diagnostic);

/**
 * The source line of bad input, clipped if it is long and safe to show on a terminal. Never NULL:
 * "" if the failure has no place. Unless `caret` is NULL, it gets how many characters of this text
 * come before the place. A terminal shows some characters in two columns, and some in none.
 */
SS_API const char *ss_diagnostic_excerpt(const ss_diagnostic *diagnostic, size_t *caret);

/* ==== Stores and graphs ======================================================================= */

/** A new, empty store. */
SS_API ss_store *ss_store_new(void);

/** Frees a store and all its nodes. */
SS_API void ss_store_free(ss_store *store);

/**
 * Drops all the nodes and the last error, and keeps the memory for reuse. There is no collector:
 * memory comes back this way, or by copying what is still wanted to another store.
 */
SS_API ss_status ss_store_reset(ss_store *store);

/** Sets the most that the store may hold for nodes. The default is 4 GiB. */
SS_API ss_status ss_store_set_memory_limit(ss_store *store, size_t bytes);

/** The bytes that the nodes take up. 0 for NULL. */
SS_API size_t ss_store_memory_used(const ss_store *store);

/** The bytes held for nodes, with the room for more. This is what the limit bounds. 0 for NULL. */
SS_API size_t ss_store_memory_reserved(const ss_store *store);

/** What a node is: an SS_KIND_ constant, which is positive, or else an error. */
SS_API int32_t ss_node_kind(ss_store *store, ss_node node);

/**
 * Scheme's equal?: whether two data unfold to the same tree. It ends on cycles. `other_store` may
 * be `store`, which gets any error. All NaNs are alike, and 0.0 is not -0.0.
 */
SS_API
ss_status ss_equal(ss_store *store,
                   ss_node node,
                   ss_store *other_store,
                   ss_node other_node,
                   bool *out);

/** Like ss_equal, but the two must also share the same parts, as their labels would show. */
SS_API
ss_status ss_same_graph(ss_store *store,
                        ss_node node,
                        ss_store *other_store,
                        ss_node other_node,
                        bool *out);

/**
 * Copies the graph at `node` in `source` into `store`, which must be another store, and gets any
 * error. The copy has the same sharing, and is frozen where the original is. Spans are not copied.
 */
SS_API ss_node ss_copy_from(ss_store *store, ss_store *source, ss_node node);

/**
 * Makes every string and container that `node` reaches immutable, as a literal is. Storing into
 * one is then SS_ERROR_FROZEN. A foreign object reaches the strings that are its text.
 */
SS_API ss_status ss_freeze(ss_store *store, ss_node node);

/** Whether `node` is a string or a container that is frozen. */
SS_API ss_status ss_is_frozen(ss_store *store, ss_node node, bool *out);

/**
 * Where child `index` of a container stood, if it was read with ss_options_set_spans. A car is
 * child 0 and a cdr child 1; a cdr has a span only if it stood after a dot. The elements of an
 * untyped array count in row-major order. ss_port_datum_span has the span of the whole datum.
 */
SS_API ss_status ss_child_span(ss_store *store, ss_node container, size_t index, ss_span *out);

/* ==== Reading and writing ===================================================================== */

/**
 * Reads the next datum, and leaves the port at the first character past it.
 *
 * SS_EOF means that the input ended before a datum began, and SS_ERROR_INCOMPLETE that it ended
 * inside one. After SS_NEED_INPUT, call again with the same store to go on with the same datum.
 * Any calls may come between, but a character that they read is lost to the datum. After an error
 * the store is as it was, and the port is just past the offending token: see ss_read_recover.
 */
SS_API ss_status ss_read(ss_store *store, ss_port *port, const ss_options *options, ss_node *out);

/**
 * Skips the rest of the datum that the last ss_read failed or stopped in, so that no part of it is
 * taken for a datum. More faults in it are passed over. With no such datum, this does nothing.
 *
 * It gives SS_OK, or SS_EOF if the input ends first. After SS_NEED_INPUT, either this or ss_read goes
 * on skipping.
 */
SS_API
ss_status ss_read_recover(ss_port *port,
                          const ss_options *options);

/**
 * Writes a datum, with nothing before or after it. After an error an output string port is as it
 * was; a stream may have got the start of a long datum.
 */
SS_API ss_status ss_write(ss_store *store, ss_node node, ss_port *port, const ss_options *options);

/**
 * Reads the one datum that `text` holds. No datum is SS_ERROR_INCOMPLETE, and anything but
 * comments after it is SS_ERROR_SYNTAX.
 */
SS_API
ss_status ss_read_from_string(ss_store *store,
                              const char *text,
                              size_t len,
                              const ss_options *options,
                              ss_node *out);

/**
 * The text of a datum. It lives until the next ss_write_to_string or ss_number_to_string on this
 * store, or until the store is freed.
 */
SS_API
ss_status ss_write_to_string(ss_store *store,
                             ss_node node,
                             const ss_options *options,
                             const char **text,
                             size_t *len);

/**
 * Ends the host's own # syntax, which stands for `datum`.
 *
 * When ss_read gives SS_HOST_SYNTAX, the port is just past the #. Read the rest with ss_read_char,
 * and any data in it with ss_read, which shares the labels of the datum around it. Then call this
 * or ss_read_skip, and the next ss_read goes on with that datum. From the first SS_HOST_SYNTAX on,
 * a read that fails keeps the memory that it took, since the host may hold its nodes.
 */
SS_API ss_status ss_read_resume(ss_store *store, ss_port *port, ss_node datum);

/** Ends the host's own # syntax, which stands for nothing, as a comment does. */
SS_API ss_status ss_read_skip(ss_store *store, ss_port *port);

/**
 * Drops a datum that is partly read, with the input that it has seen: after an interrupt in a REPL,
 * or when the host finds its own syntax malformed. The next ss_read starts afresh.
 */
SS_API ss_status ss_read_abandon(ss_port *port);

/** Where the datum of the last ss_read stood, if it was read with ss_options_set_spans. */
SS_API ss_status ss_port_datum_span(ss_port *port, ss_span *out);

/* ==== Source text ============================================================================= */

/**
 * Reads the next token; or gives SS_EOF or SS_NEED_INPUT. Every byte of the input is in one token, white
 * space and comments too, and any chunking gives the same tokens. Bad text is no failure: it is
 * SS_TOKEN_BAD or SS_TOKEN_INCOMPLETE, and ss_port_error then says what is wrong with it. While a datum
 * is partly read, this is SS_ERROR_PORT.
 */
SS_API
ss_status ss_read_token(ss_port *port,
                        const ss_options *options,
                        ss_token *out);

/**
 * Formats all the rest of an input port as source code. Only white space changes: each line is indented
 * afresh, by the table that ss_options_set_indent adds to, and loses its trailing spaces. Text that
 * ss_read would refuse is an error, and so is a port that would give SS_NEED_INPUT or has a datum partly
 * read.
 *
 * The text is in the input's own encoding, with any byte-order mark. It lives until the next
 * ss_format_source or ss_read_string on this port, or until the port is freed.
 */
SS_API
ss_status ss_format_source(ss_port *port,
                           const ss_options *options,
                           const char **text,
                           size_t *len);

/* ==== Pairs and lists ========================================================================= */

/** The empty list. */
SS_API ss_node ss_node_nil(void);

/** A new pair. */
SS_API ss_node ss_node_new_pair(ss_store *store, ss_node car, ss_node cdr);

/** A new list of `count` items whose last cdr is `tail`: ss_node_nil() for a proper list. */
SS_API ss_node ss_node_new_list(ss_store *store, const ss_node *items, size_t count, ss_node tail);

/** The car of a pair. */
SS_API ss_node ss_car(ss_store *store, ss_node pair);

/** The cdr of a pair. */
SS_API ss_node ss_cdr(ss_store *store, ss_node pair);

/** Changes the car of a pair. */
SS_API ss_status ss_set_car(ss_store *store, ss_node pair, ss_node value);

/** Changes the cdr of a pair. */
SS_API ss_status ss_set_cdr(ss_store *store, ss_node pair, ss_node value);

/* ==== Vectors, bytevectors and boxes ========================================================== */

/** A new vector of `len` elements, each of them `fill`. */
SS_API ss_node ss_node_new_vector(ss_store *store, size_t len, ss_node fill);

/** How many elements a vector has. */
SS_API ss_status ss_vector_length(ss_store *store, ss_node vector, size_t *out);

/** Element `index` of a vector. */
SS_API ss_node ss_vector_ref(ss_store *store, ss_node vector, size_t index);

/** Changes element `index` of a vector. */
SS_API ss_status ss_vector_set(ss_store *store, ss_node vector, size_t index, ss_node value);

/** A new bytevector. */
SS_API ss_node ss_node_new_bytevector(ss_store *store, const uint8_t *bytes, size_t len);

/** The bytes of a bytevector, with no NUL after them. They live until the store is reset or freed. */
SS_API
ss_status ss_bytevector_bytes(ss_store *store,
                              ss_node bytevector,
                              const uint8_t **bytes,
                              size_t *len);

/** Changes byte `index` of a bytevector. */
SS_API
ss_status ss_bytevector_set(ss_store *store,
                            ss_node bytevector,
                            size_t index,
                            uint8_t value);

/** A new box. */
SS_API ss_node ss_node_new_box(ss_store *store, ss_node content);

/** What a box holds. */
SS_API ss_node ss_box_ref(ss_store *store, ss_node node);

/** Changes what a box holds. */
SS_API ss_status ss_box_set(ss_store *store, ss_node node, ss_node value);

/* ==== Foreign objects ========================================================================= */

/**
 * A stand-in for an object of the host's, such as a record, which `id` identifies to the host.
 *
 * It is written as the strings `pieces`, of which there is at least one, with a child between each
 * two; so a cycle through it gets a label. The children are #f until they are set. `readable`
 * promises that the host can read that text back, so that ss_options_set_strict allows it.
 */
SS_API
ss_node ss_node_new_foreign(ss_store *store,
                            uint64_t id,
                            const ss_node *pieces,
                            size_t count,
                            bool readable);

/** The host's id of a foreign object. */
SS_API ss_status ss_foreign_id(ss_store *store, ss_node foreign, uint64_t *out);

/** How many children a foreign object has. */
SS_API ss_status ss_foreign_length(ss_store *store, ss_node foreign, size_t *out);

/** Child `index` of a foreign object. */
SS_API ss_node ss_foreign_ref(ss_store *store, ss_node foreign, size_t index);

/** Changes child `index` of a foreign object. */
SS_API ss_status ss_foreign_set(ss_store *store, ss_node foreign, size_t index, ss_node value);

/* ==== Looping over a list ===================================================================== */

/**
 * Gives the next element of `list`, and SS_OK. Every call of one loop takes the same list.
 *
 *     ss_list_iterator iterator = {0};
 *     while ((status = ss_list_next(store, list, &iterator, &element)) == SS_OK) use(element);
 *
 * After each element has been given once, the status tells how the list ends: SS_EOF if it is proper,
 * SS_ERROR_CYCLE if it is circular, and SS_ERROR_WRONG_KIND if it is dotted or is no list.
 *
 * The first call counts the elements, and the loop gives no more than that, however the list is
 * changed meanwhile. If more are left then, that is SS_ERROR_ARGUMENT.
 */
SS_API
ss_status ss_list_next(ss_store *store,
                       ss_node list,
                       ss_list_iterator *iterator,
                       ss_node *out);

/* ==== Booleans, characters and constants ====================================================== */

/** #t or #f. */
SS_API ss_node ss_node_boolean(bool value);

/** The value of a boolean. */
SS_API ss_status ss_boolean_value(ss_store *store, ss_node boolean, bool *out);

/** A character. A surrogate is an error. */
SS_API ss_node ss_node_new_char(ss_store *store, uint32_t code_point);

/** The code point of a character. */
SS_API ss_status ss_char_value(ss_store *store, ss_node character, uint32_t *out);

/** The object for an SS_CONSTANT_, such as #!eof. */
SS_API ss_node ss_node_new_constant(ss_store *store, int32_t which);

/** Which SS_CONSTANT_ a node is. */
SS_API ss_status ss_constant_value(ss_store *store, ss_node constant, int32_t *out);

/* ==== Symbols, keywords and strings =========================================================== */

/** The symbol with this name. The same name gives the same node. */
SS_API ss_node ss_node_new_symbol(ss_store *store, const char *name, size_t len);

/** The keyword with this name, which has no colon. The same name gives the same node. */
SS_API ss_node ss_node_new_keyword(ss_store *store, const char *name, size_t len);

/** A new string. */
SS_API ss_node ss_node_new_string(ss_store *store, const char *text, size_t len);

/**
 * The text of a string, or the name of a symbol or a keyword. It lives until the string is
 * changed, or the store is reset or freed.
 */
SS_API ss_status ss_node_text(ss_store *store, ss_node node, const char **text, size_t *len);

/**
 * How many characters a string has. Unless the string is ASCII, this and the next two take time in
 * proportion to its length.
 */
SS_API ss_status ss_string_length(ss_store *store, ss_node string, size_t *out);

/** Character `index` of a string. */
SS_API ss_status ss_string_ref(ss_store *store, ss_node string, size_t index, uint32_t *out);

/** Changes character `index` of a string. */
SS_API ss_status ss_string_set(ss_store *store, ss_node string, size_t index, uint32_t code_point);

/* ==== Numbers ================================================================================= */

/** An exact integer. */
SS_API ss_node ss_node_new_integer(ss_store *store, int64_t value);

/** The value of an integer. One that does not fit is SS_ERROR_RANGE. */
SS_API ss_status ss_integer_value(ss_store *store, ss_node integer, int64_t *out);

/** An exact integer of any size from its sign and magnitude, least significant limb first. */
SS_API
ss_node ss_node_new_integer_from_limbs(ss_store *store,
                                       bool negative,
                                       const uint64_t *limbs,
                                       size_t count);

/**
 * The sign of any integer, and the limbs of its magnitude, least significant first; zero has none.
 * They live until the next call of this function on the store, or until the store is freed.
 */
SS_API
ss_status ss_integer_limbs(ss_store *store,
                           ss_node integer,
                           bool *negative,
                           const uint64_t **limbs,
                           size_t *count);

/** The quotient of two integers, in lowest terms. It may be an integer. */
SS_API ss_node ss_node_new_ratio(ss_store *store, ss_node numerator, ss_node denominator);

/** The numerator of a ratio, which has the sign. */
SS_API ss_node ss_numerator(ss_store *store, ss_node ratio);

/** The denominator of a ratio. */
SS_API ss_node ss_denominator(ss_store *store, ss_node ratio);

/** An inexact real. */
SS_API ss_node ss_node_new_flonum(ss_store *store, double value);

/** The value of a flonum, or the double nearest to an integer or a ratio. */
SS_API ss_status ss_real_value(ss_store *store, ss_node real, double *out);

/**
 * A number from two real parts. If one is inexact both become so; an exact zero imaginary part
 * makes the number real.
 */
SS_API ss_node ss_node_new_complex(ss_store *store, ss_node real_part, ss_node imag_part);

/** The real part of a complex number. */
SS_API ss_node ss_real_part(ss_store *store, ss_node number);

/** The imaginary part of a complex number. */
SS_API ss_node ss_imag_part(ss_store *store, ss_node number);

/**
 * Scheme's string->number. `radix` is from 2 to 36, and a prefix in the text overrides it. Text
 * that is not a number is SS_ERROR_SYNTAX. It takes all that ss_number_to_string gives.
 */
SS_API
ss_status ss_string_to_number(ss_store *store,
                              const char *text,
                              size_t len,
                              uint32_t radix,
                              const ss_options *options,
                              ss_node *out);

/**
 * Scheme's number->string, with no prefix. `radix` is from 2 to 36. The text lives as that of
 * ss_write_to_string does.
 */
SS_API
ss_status ss_number_to_string(ss_store *store,
                              ss_node number,
                              uint32_t radix,
                              const char **text,
                              size_t *len);

/* ==== Arrays ================================================================================== */

/**
 * The SS_ELEMENT_ type with this name, in any letter case, or SS_ERROR_ARGUMENT. Every name in
 * SRFI 58 and its drafts will do: "fixn16b", "A:fixN16b", "au16".
 */
SS_API int32_t ss_element_from_name(const char *name);

/** The name of an SS_ELEMENT_ type, such as "fixn16b", or NULL. The text is static. */
SS_API const char *ss_element_name(int32_t element);

/** The bytes in a packed element of an SS_ELEMENT_ type; 0 if it has no packed form. */
SS_API size_t ss_element_size(int32_t element);

/**
 * A new array of an SS_ELEMENT_ type, each of whose elements is `fill`. At rank 1, an array of
 * SS_ELEMENT_ANY is a vector and one of SS_ELEMENT_CHAR is a string, here and in the next two. A
 * shape that overflows or passes the store's limit is refused before anything is allocated.
 */
SS_API
ss_node ss_node_new_array(ss_store *store,
                          int32_t element,
                          const uint64_t *dimensions,
                          size_t rank,
                          ss_node fill);

/** A new array of the elements in `rows`, which is lists or vectors nested `rank` deep. */
SS_API
ss_node ss_node_new_array_from_list(ss_store *store,
                                    int32_t element,
                                    size_t rank,
                                    ss_node rows);

/** A new typed array from `len` bytes in the layout of ss_array_data. They need no alignment. */
SS_API
ss_node ss_node_new_array_from_data(ss_store *store,
                                    int32_t element,
                                    const uint64_t *dimensions,
                                    size_t rank,
                                    const void *data,
                                    size_t len);

/**
 * The SS_ELEMENT_ type of an array. Here and below, a vector, a string and a bytevector count as
 * arrays of rank 1.
 */
SS_API ss_status ss_array_type(ss_store *store, ss_node array, int32_t *out);

/** How many dimensions an array has. */
SS_API ss_status ss_array_rank(ss_store *store, ss_node array, size_t *out);

/** The length of dimension `axis`, counted from 0. */
SS_API ss_status ss_array_dimension(ss_store *store, ss_node array, size_t axis, uint64_t *out);

/**
 * The element at `indices`, one for each dimension. A packed number becomes a new node: a decimal
 * an exact number, and a 128-bit float a flonum if that holds it, and an exact number if not.
 */
SS_API ss_node ss_array_ref(ss_store *store, ss_node array, const uint64_t *indices, size_t rank);

/**
 * Changes the element at `indices`. A binary float rounds to nearest; any other type must hold the
 * value exactly.
 */
SS_API
ss_status ss_array_set(ss_store *store,
                       ss_node array,
                       const uint64_t *indices,
                       size_t rank,
                       ss_node value);

/** The elements as new nested lists. At rank 0 that is the element itself. */
SS_API ss_node ss_array_to_list(ss_store *store, ss_node array);

/**
 * The elements of a typed array or a bytevector where they lie, and their length in bytes.
 *
 * They are in row-major order, without padding, in the machine's byte order, at an address that is
 * a multiple of 16; each SS_ELEMENT_ constant gives its layout. They live until the store is reset
 * or freed. A string is UTF-8, and has no packed form.
 */
SS_API ss_status ss_array_data(ss_store *store, ss_node array, const void **data, size_t *len);

/** Like ss_array_data, for changing the elements. A frozen array is an error. */
SS_API ss_status ss_array_mutable_data(ss_store *store, ss_node array, void **data, size_t *len);

/* ==== Extensions ============================================================================== */

/**
 * A new extension of this SS_EXTENSION_ type: a form of some system that is no datum of ours, such as
 * a regular expression. It must have as many children as its type can. If they are of other kinds than
 * the type says, it cannot be written.
 */
SS_API
ss_node ss_node_new_extension(ss_store *store,
                              int32_t which,
                              const ss_node *children,
                              size_t count);

/** The SS_EXTENSION_ type of an extension. */
SS_API ss_status ss_extension_type(ss_store *store, ss_node extension, int32_t *out);

/** How many children an extension has. */
SS_API ss_status ss_extension_length(ss_store *store, ss_node extension, size_t *out);

/** Child `index` of an extension. */
SS_API ss_node ss_extension_ref(ss_store *store, ss_node extension, size_t index);

/** Changes child `index` of an extension. */
SS_API ss_status ss_extension_set(ss_store *store, ss_node extension, size_t index, ss_node value);

/* ==== Opening and closing ports =============================================================== */

/**
 * An input port on a copy of `text`. Here and below, errno says why NULL was returned. Input is
 * checked as it is read; a byte-order mark is skipped, and one for UTF-16 switches to it.
 */
SS_API ss_port *ss_open_input_string(const char *text, size_t len);

/** An input port that borrows `text`, which must stay as it is until the port is closed or freed. */
SS_API ss_port *ss_open_input_buffer(const char *text, size_t len);

/**
 * An input port on the file at `path`. On Windows a path is UTF-8, and a file or a descriptor is in
 * binary mode for every port; a FILE * keeps the mode that it has.
 */
SS_API ss_port *ss_open_input_file(const char *path);

/**
 * An input port that borrows `stream`, which must stay open until the port is closed or freed.
 * After each call the stream is at the port's next character, so the caller may go on reading it.
 * But what a read that gave SS_NEED_INPUT has seen stays in the port.
 */
SS_API ss_port *ss_open_input_stdio(FILE *stream);

/**
 * An input port that borrows a file descriptor. It reads ahead, but never waits for more than it
 * needs; closing it seeks back to the next character, if the descriptor can. On one that does not
 * block, a read may give SS_NEED_INPUT.
 */
SS_API ss_port *ss_open_input_fd(int fd);

/** An input port that gets its bytes from `fill`. */
SS_API ss_port *ss_open_input_callback(ss_fill_fn fill, void *context);

/** An input port that reads what ss_port_push gives it: for a REPL, a socket or a host's own port. */
SS_API ss_port *ss_open_input_pushed(void);

/** An output port that keeps what is written, for ss_get_output_string. */
SS_API ss_port *ss_open_output_string(void);

/**
 * An output port on the file at `path`, which is made or emptied. It buffers, so close it to learn
 * whether all was written.
 */
SS_API ss_port *ss_open_output_file(const char *path);

/**
 * An output port that borrows `stream`, which must stay open until the port is closed or freed.
 * This and the next two hand over all their bytes before each call returns, so those keep their
 * place among the caller's own. A signal loses nothing, unless the stream has a buffer and no
 * descriptor: the C library then drops the buffer, and the call gives SS_ERROR_IO.
 */
SS_API ss_port *ss_open_output_stdio(FILE *stream);

/** An output port that borrows a file descriptor, which should block. SIGPIPE is the host's affair. */
SS_API ss_port *ss_open_output_fd(int fd);

/** An output port that gives its bytes to `drain`. */
SS_API ss_port *ss_open_output_callback(ss_drain_fn drain, void *context);

/**
 * Sets an SS_ENCODING_, before anything is read or written. Text and nodes in the API stay UTF-8.
 * Latin-1 also serves a host whose strings are bytes. After this, SS_SWITCH_CODING_LINES has no
 * effect.
 */
SS_API ss_status ss_port_set_encoding(ss_port *port, int32_t encoding);

/**
 * Flushes an output port, and closes either kind, even if flushing fails. Closing it again does
 * nothing. What the port borrows is left open.
 */
SS_API ss_status ss_port_close(ss_port *port);

/** Closes a port, without reporting any failure, and frees it. */
SS_API void ss_port_free(ss_port *port);

/** Whether this is an input port, open or closed. False for NULL, here and in the next two. */
SS_API bool ss_port_is_input(const ss_port *port);

/** Whether this is an output port, open or closed. */
SS_API bool ss_port_is_output(const ss_port *port);

/** Whether the port has not been closed. */
SS_API bool ss_port_is_open(const ss_port *port);

/* ==== Characters and strings on ports ========================================================= */

/** The next character, which stays unread; or SS_EOF, or SS_NEED_INPUT. */
SS_API ss_status ss_peek_char(ss_port *port, uint32_t *code_point);

/** Reads the next character; or gives SS_EOF or SS_NEED_INPUT. Line ends come as they are. */
SS_API ss_status ss_read_char(ss_port *port, uint32_t *code_point);

/**
 * Reads up to `count` characters. If it is stopped after the first, it gives those that it has, and
 * the next call meets what stopped it. The text lives until the next ss_read_string on this port, or
 * until the port is freed.
 */
SS_API
ss_status ss_read_string(ss_port *port,
                         size_t count,
                         const char **text,
                         size_t *len);

/** The position of an input port's next character. */
SS_API ss_status ss_port_position(ss_port *port, ss_position *out);

/** Writes a character as it is. */
SS_API ss_status ss_write_char(ss_port *port, uint32_t code_point);

/** Writes text as it is. */
SS_API ss_status ss_write_string(ss_port *port, const char *text, size_t len);

/** Hands a file or a stream all that has been written, and flushes it. */
SS_API ss_status ss_port_flush(ss_port *port);

/**
 * All that has been written to an output string port, open or closed. It clears nothing. The text
 * lives until the port is next written, cleared or freed.
 */
SS_API ss_status ss_get_output_string(ss_port *port, const char **text, size_t *len);

/** Empties an output string port, and keeps its memory for what is written next. */
SS_API ss_status ss_clear_output_string(ss_port *port);

/* ==== Pushed input ============================================================================ */

/**
 * Gives a port from ss_open_input_pushed more bytes. A chunk may stop anywhere, even inside a
 * character: any chunking gives the same data and the same errors, in linear time.
 */
SS_API ss_status ss_port_push(ss_port *port, const char *bytes, size_t len);

/** Says that no more will be pushed, so that a last atom can end and a read can give SS_EOF. */
SS_API ss_status ss_port_push_eof(ss_port *port);

/** Superseded by ss_port_take_back_bytes. This gives only the count of the bytes, which the host may no longer have. */
SS_API
ss_status ss_port_take_back(ss_port *port,
                            size_t *count);

/**
 * Takes back the last bytes pushed that no read has used, so that a host can put them back in its own port.
 * If there were any, ss_port_push_eof is undone too. What a read that gave SS_NEED_INPUT has seen counts as
 * used. Some may be from a push before the last. They live until the next such call, or until the port is freed.
 */
SS_API
ss_status ss_port_take_back_bytes(ss_port *port,
                                  const char **bytes,
                                  size_t *len);

/**
 * Whether a datum or a block comment has begun on this input port and not ended. After
 * SS_NEED_INPUT, it tells a REPL whether the input so far is complete. False for NULL.
 */
SS_API bool ss_port_is_partway(const ss_port *port);

/* ==== Options for reading and writing ========================================================= */

/**
 * New options with the defaults: the default dialect, and all sharing labelled from 1, on one line.
 * A setter fails with a status alone, and then changes nothing.
 */
SS_API ss_options *ss_options_new(void);

/** Frees options. */
SS_API void ss_options_free(ss_options *options);

/**
 * Sets every switch as a dialect has it: "default", "r5rs", "r6rs", "r7rs", "guile", "chez",
 * "gambit", "chicken", "mit", "racket", "chibi", "s7", "gauche", "guix" or "plain".
 */
SS_API ss_status ss_options_set_dialect(ss_options *options, const char *name);

/** Sets one SS_SWITCH_. With any set of switches, what is written reads back or is an error. */
SS_API ss_status ss_options_set_switch(ss_options *options, int32_t which, bool on);

/** Whether an SS_SWITCH_ is on. */
SS_API ss_status ss_options_switch(const ss_options *options, int32_t which, bool *out);

/** Sets one SS_LIMIT_. Passing it is SS_ERROR_LIMIT. */
SS_API ss_status ss_options_set_limit(ss_options *options, int32_t which, uint64_t value);

/**
 * Sets every limit as an interpreter's own data need it: any value can be written, and read back. Only
 * short text that stands for huge data is still refused: an exact exponent may be up to 10,000,000, and
 * the read expansion is 1 GiB. Keep the defaults for text that you do not trust.
 */
SS_API
ss_status ss_options_lift_limits(ss_options *options);

/* ==== Options for reading ===================================================================== */

/** Reads data frozen, as quote needs. */
SS_API ss_status ss_options_set_frozen(ss_options *options, bool on);

/** Records where each datum stood, for ss_child_span and ss_port_datum_span. */
SS_API ss_status ss_options_set_spans(ss_options *options, bool on);

/**
 * Makes # syntax that the dialect lacks give SS_HOST_SYNTAX, and not an error. So do the forms of the
 * switches any-radix, feature-prefix, records, gensyms and uninterned-symbols.
 */
SS_API
ss_status ss_options_set_host_syntax(ss_options *options,
                                     bool on);

/** Makes # followed by a visible ASCII character give SS_HOST_SYNTAX, whatever the dialect has there. */
SS_API
ss_status ss_options_set_host_prefix(ss_options *options,
                                     uint32_t code_point,
                                     bool on);

/* ==== Options for writing ===================================================================== */

/** Sets which shared parts get a label: an SS_LABELS_ constant. */
SS_API ss_status ss_options_set_labels(ss_options *options, int32_t labels);

/** Which shared parts get a label: an SS_LABELS_ constant, or else an error. */
SS_API int32_t ss_options_labels(const ss_options *options);

/** Sets the number of each datum's first label. */
SS_API ss_status ss_options_set_first_label(ss_options *options, uint64_t number);

/** Writes strings, characters and symbols as their bare text, as display does. */
SS_API ss_status ss_options_set_display(ss_options *options, bool on);

/**
 * Escapes all that is not ASCII. Where there is no escape for it, as in display style or a foreign
 * object, that is SS_ERROR_UNWRITABLE.
 */
SS_API ss_status ss_options_set_ascii(ss_options *options, bool on);

/**
 * Writes (quote x) as 'x, and its kin likewise, where that hides no label. Until this is called, it
 * is on just when pretty printing.
 */
SS_API ss_status ss_options_set_abbreviations(ss_options *options, bool on);

/** Writes the dimensions of every array, and not only where the contents would lose them. */
SS_API ss_status ss_options_set_array_dimensions(ss_options *options, bool on);

/**
 * Makes what would not read back SS_ERROR_UNWRITABLE: a foreign object that is not marked readable,
 * a part that a print limit would cut, and text in display style.
 */
SS_API ss_status ss_options_set_strict(ss_options *options, bool on);

/** Writes ... for a container inside `depth` others. The default is SS_UNLIMITED. */
SS_API ss_status ss_options_set_print_depth(ss_options *options, int64_t depth);

/**
 * Writes ... for the rest of a list, vector or row after `length` elements. The default is
 * SS_UNLIMITED. With this and the depth set, a cycle needs no label.
 */
SS_API ss_status ss_options_set_print_length(ss_options *options, int64_t length);

/**
 * Writes ... for the rest of a string after `length` characters, inside its quotes. The default is
 * SS_UNLIMITED.
 */
SS_API ss_status ss_options_set_print_string_length(ss_options *options, int64_t length);

/** Pretty prints to lines of `width` terminal cells. The default, 0, writes one line. */
SS_API ss_status ss_options_set_pretty_width(ss_options *options, size_t width);

/**
 * Tells the pretty printer how many cells of the first line are already taken, as by a prompt. The
 * other lines are indented to match. The default is 0.
 */
SS_API ss_status ss_options_set_start_column(ss_options *options, size_t column);

/**
 * Tells the pretty printer and ss_format_source how to lay out a list that starts with the symbol
 * `name`: it keeps `operands` beside the name, and indents the rest as a body. lambda has 1 and do has
 * 2. With -1 the list is laid out as a procedure call.
 */
SS_API
ss_status ss_options_set_indent(ss_options *options,
                                const char *name,
                                size_t len,
                                int32_t operands);

/* ==== Bridges ================================================================================= */

/**
 * A new bridge, for reading into one heap of a host and writing from it with ssexp_bridge.h. It
 * keeps the names that the host has seen, and scratch memory, until it is freed. It serves any number
 * of ports. Each thread needs its own, and so does each C stack of a host with coroutines.
 */
SS_API
ss_bridge *ss_bridge_new(void);

/** Frees a bridge, its tapes, and any reads that are paused on it. */
SS_API void ss_bridge_free(ss_bridge *bridge);

/**
 * Sets the most bytes that one read or write may hold, together with the reads that are paused. There is
 * no limit at first. It covers text, tables and slots, but not the objects that the host makes. It is
 * checked after each few kilobytes of work, and passing it is SS_ERROR_LIMIT.
 */
SS_API
ss_status ss_bridge_set_memory_limit(ss_bridge *bridge,
                                     size_t bytes);

/**
 * The last failure of a call on this bridge, or NULL if there was none. It lives, with its texts,
 * until the next such failure, or until the bridge is freed.
 */
SS_API const ss_diagnostic *ss_bridge_error(const ss_bridge *bridge);

/**
 * For a callback that fails with a message of its own: `return ss_bridge_fail(bridge, SS_ERROR_SYNTAX,
 * "unknown record type");`. This gives the status back, and the call ends with that message, at the place
 * that a read has reached. The message ends at a NUL, and is copied.
 */
SS_API
ss_status ss_bridge_fail(ss_bridge *bridge,
                         ss_status status,
                         const char *message);

/**
 * Takes the excerpt of the last failure from `len` bytes of the input, which start at its `offset`.
 * A read sees only the bytes that it has yet to use, so its own excerpt may lack the start of the line,
 * or be empty for a list that is never closed. This does nothing if the place is not in the bytes.
 * It ends the life of what ss_bridge_error has given.
 */
SS_API
ss_status ss_bridge_set_excerpt(ss_bridge *bridge,
                                const char *text,
                                size_t len,
                                uint64_t offset);

/**
 * Superseded by `recovers` in ss_input. Call this right after a read has failed, to have the next read of the
 * same input skip the rest of the broken datum. Other inputs may be read meanwhile. After ss_tape_read, it is
 * the next read on the same tape that skips.
 */
SS_API
ss_status ss_bridge_recover(ss_bridge *bridge);

/**
 * Moves an input and its cursor past the next byte that it holds, or gives SS_EOF if it holds none.
 * ss_input_next does this once it has got one from the port.
 */
SS_API ss_status ss_input_advance(ss_input *input);

/**
 * Starts a read or a write, and gives its tape, or NULL on failure. `nesting` is above 0, and is
 * greater in a call that is made inside another, as by a record's printer. So a call that was left by
 * an escape needs no cleaning up: the next call that is not inside it takes its tape.
 */
SS_API
ss_tape *ss_bridge_enter(ss_bridge *bridge,
                         size_t nesting);

/**
 * One of 16 blocks of scratch memory, numbered from 0, that the tape owns. It has at least `len`
 * bytes, is aligned to 16, keeps its contents, and is zero where it is new. It may move when the same
 * block is next asked for.
 */
SS_API
ss_status ss_tape_memory(ss_bridge *bridge,
                         ss_tape *tape,
                         size_t block,
                         size_t len,
                         void **out);

/**
 * Fails with an SS_ERROR_ status and a message that ends at a NUL, and returns the status. If ss_bridge_fail
 * has just given the same status, its message stays instead. The error is placed at the cursor, unless that is
 * NULL. With a NULL tape, no tape is freed.
 */
SS_API
ss_status ss_tape_fail(ss_bridge *bridge,
                       ss_tape *tape,
                       ss_status status,
                       const char *message,
                       const ss_cursor *cursor);

/* ==== Reading on a tape ======================================================================= */

/**
 * Reads on in a datum from the bytes that `input` holds, moves it past those that it has used, and makes the
 * next records. `flags` are SS_TAPE_ bits. It calls none of the input's functions. Unless it fails, do as the
 * records say, and then:
 *
 *     SS_OK            Pop the datum.
 *     SS_EOF           The input ended before a datum began, or the tape's `closer` came.
 *     SS_NEED_INPUT    Call again. If the input holds no more bytes, first give it some, or add
 *                      SS_TAPE_ENDED; or if the port has none yet, call ss_tape_set_aside.
 *     SS_HOST_SYNTAX   Read your syntax from your port, and any data in it with this function. Then
 *                      call again with SS_TAPE_RESUME or SS_TAPE_SKIP.
 *
 * The records work a stack of the host's objects. An atom is pushed. A container pops its children,
 * the last on top, and is pushed; so do a ratio and a complex number. An array's parts follow it.
 * A list may have no pairs. With SS_POSITIONS_LINES, the `value` of a list, a vector or a box is its
 * line, or 0. The host keeps a vector of names and one of objects, for each tape, that records set
 * and use by number. (a "b" a . 1) is:
 *
 *     SYMBOL "a"   KEEP_NAME 0   STRING "b"   NAME 0   INTEGER 1   LIST count 3, DOTTED
 *
 * After SS_NEED_INPUT the cursor may lag behind the input, at the start of a token that is not yet whole.
 * After an error in the text, it is just past the offending token.
 */
SS_API
ss_status ss_tape_read_input(ss_bridge *bridge,
                             ss_tape *tape,
                             ss_input *input,
                             uint32_t flags,
                             const ss_options *options);

/**
 * Call this when a read of `input` has failed, or when its port has no more bytes yet. If the host itself cannot
 * go on, it calls ss_tape_fail first. This sets the input's `ticket`. After a failure, that tells the next read
 * what to skip if the input `recovers`. Otherwise the read is paused, and keeps its tape, which the host must
 * leave alone until ss_bridge_resume gives it back.
 */
SS_API
ss_status ss_tape_set_aside(ss_bridge *bridge,
                            ss_tape *tape,
                            ss_input *input);

/**
 * ss_bridge_enter, for a read of `input`. If the input's ticket names a paused read, this gives the tape of that,
 * with `is_partway` set. It fails with SS_ERROR_PORT if that read is not on this bridge.
 */
SS_API
ss_tape *ss_bridge_resume(ss_bridge *bridge,
                          size_t nesting,
                          ss_input *input);

/** Scheme's string->number: makes the records of the number that `text` spells, as ss_string_to_number takes it. */
SS_API
ss_status ss_tape_read_number(ss_bridge *bridge,
                              ss_tape *tape,
                              const char *text,
                              size_t len,
                              uint32_t radix,
                              const ss_options *options);

/**
 * Superseded by ss_tape_read_input, which also keeps the state of each port apart. This reads from `len`
 * borrowed bytes instead, and sets the tape's `used` and `ahead`, by which the host must move its port.
 */
SS_API
ss_status ss_tape_read(ss_bridge *bridge,
                       ss_tape *tape,
                       const char *text,
                       size_t len,
                       uint32_t flags,
                       ss_cursor *cursor,
                       const ss_options *options);

/* ==== Writing on a tape ======================================================================= */

/**
 * The number of a name, for SS_RECORD_NAME in a write; or an error, which is negative. `kind` is
 * SS_KIND_SYMBOL or SS_KIND_KEYWORD. A host that remembers the number need not spell the name again.
 */
SS_API
int32_t ss_tape_name(ss_bridge *bridge,
                     ss_tape *tape,
                     int32_t kind,
                     const char *name,
                     size_t len);

/**
 * Makes the text of the datum that `count` records describe, in the tape's `data`, with a NUL after
 * it. The records and their `len` bytes of `data` are as for ss_import, with these changes, which let
 * a tree be written straight from them:
 *
 * - A list is SS_RECORD_OPEN, its elements, and SS_RECORD_CLOSE, with SS_RECORD_DOT before any last
 *   cdr. With SS_FLAG_KEEP, each pair takes a number just before its car.
 * - SS_RECORD_CLOSE follows the elements of a vector.
 * - A symbol or a keyword may be SS_RECORD_NAME.
 *
 * A host that gives no references needs no flags. Records that are malformed are an error, or give
 * text that is malformed too. This suits a host for which a call is costly, and which has its own eq? table.
 */
SS_API
ss_status ss_tape_write(ss_bridge *bridge,
                        ss_tape *tape,
                        const ss_record *records,
                        size_t count,
                        const void *data,
                        size_t len,
                        const ss_options *options);

/**
 * Takes the records that the host has put on the tape. `flags` is SS_TAPE_ENDED, SS_TAPE_DOUBT, or 0 if the tape
 * is only full. It gives SS_NEED_INPUT if the walk is to go on, SS_TAKE_TEXT, SS_WALK_AGAIN, or SS_OK with the
 * last of the text in `data`. A NUL follows each text. After any of these, `forgot_names` may be set.
 */
SS_API
ss_status ss_tape_write_part(ss_bridge *bridge,
                             ss_tape *tape,
                             uint32_t flags,
                             const ss_options *options);

/**
 * Adds the records of a string, a bytevector, a bignum or an array, and sets the tape's `children`. A stream
 * takes a long one in pieces, and gives SS_NEED_INPUT until the last: call ss_tape_write_part, describe the
 * object again, and call this again.
 */
SS_API
ss_status ss_tape_add(ss_bridge *bridge,
                      ss_tape *tape,
                      const ss_item *item,
                      const ss_options *options);

/**
 * Adds to the text of a foreign object. `flags` are SS_FOREIGN_ bits. With SS_FOREIGN_BEGIN it gives
 * SS_NEED_INPUT if this walk must run no printer: call ss_tape_write_part, which then gives SS_WALK_AGAIN.
 */
SS_API
ss_status ss_tape_add_foreign(ss_bridge *bridge,
                              ss_tape *tape,
                              const char *text,
                              size_t len,
                              uint32_t flags);

/**
 * With SS_WATCH_TABLE, call this before the records of each string, container and foreign object, and before
 * the car of each later pair of a list. `key` is the object's identity, and `flags` are SS_MEET_ bits. It gives
 * SS_OK if the walk is to go into the object, SS_KEEP_OBJECT or SS_SKIP_OBJECT.
 */
SS_API
ss_status ss_tape_meet(ss_bridge *bridge,
                       ss_tape *tape,
                       uint64_t key,
                       uint32_t flags);

/* ==== Export and import ======================================================================= */

/**
 * A datum as a flat array of records, for a host to build its own objects from in one loop.
 *
 * A container's record comes before those of its children, so the host makes each object, attaches
 * it to its parent, and then fills it; nothing is patched later. The SS_RECORD_ constants give the
 * grammar. #0=(a (1 2) a . #0#) is:
 *
 *     LIST      count 1, KEEP | DOTTED       number 0
 *       SYMBOL    "a", KEEP | ASCII          number 1
 *       LIST      count 2, DOTTED
 *         LIST      count 2
 *           INTEGER   1
 *           INTEGER   2
 *         REFERENCE 1
 *         REFERENCE 0
 *
 * Every symbol and keyword has SS_FLAG_KEEP where it first stands, and is a reference after that.
 * Anything else has the flag only if a reference to it follows, and a list that has it is one pair.
 * In the data, a NUL follows each text, and limbs and the parts of an array are aligned to 16.
 * There are spans if the options have ss_options_set_spans on.
 *
 * The result is a copy. It lives until the next ss_export or driver of ssexp_host.h on this store,
 * or until the store is freed; a reset leaves it alone.
 */
SS_API
ss_status ss_export(ss_store *store,
                    ss_node node,
                    const ss_options *options,
                    const ss_records **out);

/**
 * The datum that `count` records describe, with `len` bytes of `data` for them to point into. The
 * data need no alignment and no NULs. Records that are not exactly one datum are an error.
 *
 * A host can make the records in one walk, without knowing what is shared. It counts the objects
 * that it gives SS_FLAG_KEEP, notes each one's number in an eq? table, and gives a reference when
 * it meets one again. For a list it first follows the cdrs, numbering each pair, up to one that has
 * a number or is no pair; then it gives the list record, the cars and any last cdr. A symbol may
 * be given by name each time, but a reference is quicker.
 */
SS_API
ss_node ss_import(ss_store *store,
                  const ss_record *records,
                  size_t count,
                  const void *data,
                  size_t len);

/* ==== Superseded: for the drivers in ssexp_host.h ============================================= */

/**
 * Starts a driver's turn at the store's scratch memory. `turn` gets a counter that lives as long
 * as the store, and that each call of this or of ss_export raises by one: so a driver can tell that
 * a callback has taken the memory from under it.
 */
SS_API ss_status ss_driver_begin(ss_store *store, const uint64_t **turn);

/**
 * One of eight blocks of scratch memory, numbered from 0, that the store owns. It has at least `len`
 * bytes, is aligned to 16, keeps its contents, and is zero where it is new. It may move when the
 * same block is next asked for. More than the store's memory limit is refused.
 */
SS_API
ss_status ss_driver_memory(ss_store *store,
                           size_t block,
                           size_t len,
                           void **out);

/** Makes an SS_ERROR_ status the store's last failure, and returns it. The message ends at a NUL. */
SS_API ss_status ss_driver_fail(ss_store *store, ss_status status, const char *message);

#ifdef __cplusplus
}  // extern "C"
#endif  // __cplusplus

/* ==== Errors ================================================================================== */

/** The text is malformed, or uses a form that the dialect refuses. */
#define SS_ERROR_SYNTAX -1
/** The input ended inside a datum or a comment. */
#define SS_ERROR_INCOMPLETE -2
/** Bytes are not valid in their encoding, or a character has no place in it. */
#define SS_ERROR_ENCODING -3
/** The system or a callback reported a failure. */
#define SS_ERROR_IO -4
/** A limit was passed. */
#define SS_ERROR_LIMIT -5
/** Memory ran out. */
#define SS_ERROR_NO_MEMORY -6
/** An argument is null, or is none of the values allowed. */
#define SS_ERROR_ARGUMENT -7
/** A node is from another store, from before a reset, or made up. */
#define SS_ERROR_BAD_NODE -8
/** A node is of the wrong kind. */
#define SS_ERROR_WRONG_KIND -9
/** An index or a value is out of range, or a key is missing. */
#define SS_ERROR_RANGE -10
/** The node is frozen. */
#define SS_ERROR_FROZEN -11
/** The port is closed, or cannot do this now. */
#define SS_ERROR_PORT -12
/** The dialect has no way to spell the datum. */
#define SS_ERROR_UNWRITABLE -13
/** The datum has a cycle, and labels are off or a proper list is needed. */
#define SS_ERROR_CYCLE -14
/** A fault in the library itself. */
#define SS_ERROR_INTERNAL -15
/** For a host's callback that fails for a reason of its own. The library never fails so by itself. */
#define SS_ERROR_HOST -16

/* ==== Kinds of node =========================================================================== */

/** The empty list. */
#define SS_KIND_NIL 1
/** `#t` or `#f`. */
#define SS_KIND_BOOLEAN 2
/** A Unicode scalar value. */
#define SS_KIND_CHAR 3
/** An exact integer of any size. */
#define SS_KIND_INTEGER 4
/** An exact ratio in lowest terms that is not an integer. */
#define SS_KIND_RATIO 5
/** An inexact real: a double. */
#define SS_KIND_FLONUM 6
/** A number that is not real. Its parts differ in exactness only if it was read with the switch
 *  `mixed-complex`. */
#define SS_KIND_COMPLEX 7
/** A symbol. */
#define SS_KIND_SYMBOL 8
/** A keyword, such as `#:key`. */
#define SS_KIND_KEYWORD 9
/** A string. */
#define SS_KIND_STRING 10
/** A pair. */
#define SS_KIND_PAIR 11
/** A vector. */
#define SS_KIND_VECTOR 12
/** A bytevector. */
#define SS_KIND_BYTEVECTOR 13
/** An array that is not a vector, a string or a bytevector. */
#define SS_KIND_ARRAY 14
/** A box, such as `#&1`. */
#define SS_KIND_BOX 15
/** A named constant, such as `#!eof`. */
#define SS_KIND_CONSTANT 16
/** A host's own object, known by its text and its children. */
#define SS_KIND_FOREIGN 17
/** A form of some system that is none of the above, such as a regular expression or a hash table. */
#define SS_KIND_EXTENSION 29

/* ==== Named constants ========================================================================= */

/** `#!eof`, the end-of-file object. */
#define SS_CONSTANT_EOF 0
/** `#!void`, Gambit's unspecified value. */
#define SS_CONSTANT_VOID 1
/** `#!default`, MIT Scheme's missing argument. */
#define SS_CONSTANT_DEFAULT 2
/** `#!optional`, in a list of parameters. */
#define SS_CONSTANT_OPTIONAL 3
/** `#!rest`, in a list of parameters. */
#define SS_CONSTANT_REST 4
/** `#!key`, in a list of parameters. */
#define SS_CONSTANT_KEY 5
/** `#!unbound`, Gambit's mark of a variable with no value. */
#define SS_CONSTANT_UNBOUND 6
/** `#!unbound2`, Gambit's second such mark. */
#define SS_CONSTANT_UNBOUND2 7
/** `#nil`, Guile's false and empty list for Emacs Lisp. */
#define SS_CONSTANT_NIL 8
/** `#!bwp`, Chez Scheme's broken weak pointer. */
#define SS_CONSTANT_BWP 9
/** `#!base-rtd`, Chez Scheme's type of record types. */
#define SS_CONSTANT_BASE_RTD 10
/** `#!unspecific`, MIT Scheme's unspecified value. */
#define SS_CONSTANT_UNSPECIFIC 11
/** `#!aux`, in a list of parameters. */
#define SS_CONSTANT_AUX 12

/* ==== Types of extension ====================================================================== */

/** Racket's `#rx"a+"`: a string, or for `#rx#"a+"` a bytevector. */
#define SS_EXTENSION_REGEXP 0
/** Racket's `#px"a+"`: a string or a bytevector. */
#define SS_EXTENSION_PERL_REGEXP 1
/** Gauche's `#/a+/`: a string, and `#t` if an `i` follows or else `#f`. */
#define SS_EXTENSION_SLASH_REGEXP 2
/** Gauche's `#[a-z]`: a string of what stands between the brackets. */
#define SS_EXTENSION_CHARACTER_SET 3
/** Racket's `#hash((a . 1))`: each key and then its value, in the order written. */
#define SS_EXTENSION_HASH 4
/** Racket's `#hasheq((a . 1))`: keys and values. */
#define SS_EXTENSION_HASH_EQ 5
/** Racket's `#hasheqv((a . 1))`: keys and values. */
#define SS_EXTENSION_HASH_EQV 6
/** Racket's `#hashalw((a . 1))`: keys and values. */
#define SS_EXTENSION_HASH_ALWAYS 7
/** Racket's `#s(point 1 2)`: the key, and the fields. */
#define SS_EXTENSION_PREFAB 8
/** Chez Scheme's `#[point 1 2]`: the name of the type, often a gensym, and the fields. */
#define SS_EXTENSION_RECORD 9
/** Chez Scheme's `#{name unique}`: two strings. */
#define SS_EXTENSION_GENSYM 10
/** `#:name` in Chez Scheme, Gambit and Gauche: a string. */
#define SS_EXTENSION_UNINTERNED_SYMBOL 11
/** MIT Scheme's `#\c-x`: a character, and the sum of 1 for meta, 2 for control, 4 for super and 8
 *  for hyper. */
#define SS_EXTENSION_MODIFIED_CHARACTER 12
/** Gauche's `#"a ~x"`: a string. */
#define SS_EXTENSION_INTERPOLATION 13
/** Gauche's older interpolation, with a backquote before the string and commas in it: a string. */
#define SS_EXTENSION_COMMA_INTERPOLATION 14
/** Gauche's `#**"a"`, or a string of s7's that is not UTF-8: a bytevector. */
#define SS_EXTENSION_INCOMPLETE_STRING 15
/** SRFI 10's `#,(tag x)`: the tag, and the arguments. */
#define SS_EXTENSION_CONSTRUCTOR 16
/** s7's `#_car`: a string of the name. */
#define SS_EXTENSION_BUILTIN 17
/** s7's `#<name>`: a string of all its text. */
#define SS_EXTENSION_UNKNOWN_CONSTANT 18
/** Racket's `1.5t0`: a string of its text. */
#define SS_EXTENSION_EXTFLONUM 19
/** chibi-scheme's `#u1(0 1)`: the elements. */
#define SS_EXTENSION_U1_VECTOR 20
/** chibi-scheme's `#f8(1.5)`: the elements, as they were written. */
#define SS_EXTENSION_F8_VECTOR 21

/* ==== Types of array element ================================================================== */

/** Any datum. Such an array has no packed form. */
#define SS_ELEMENT_ANY 0
/** A boolean: one byte, 0 or 1. */
#define SS_ELEMENT_BOOL 1
/** A character: its code point as a `u32`. */
#define SS_ELEMENT_CHAR 2
/** A signed integer: an `i8`. */
#define SS_ELEMENT_FIXZ8B 3
/** A signed integer: an `i16`. */
#define SS_ELEMENT_FIXZ16B 4
/** A signed integer: an `i32`. */
#define SS_ELEMENT_FIXZ32B 5
/** A signed integer: an `i64`. */
#define SS_ELEMENT_FIXZ64B 6
/** A nonnegative integer: a `u8`. */
#define SS_ELEMENT_FIXN8B 7
/** A nonnegative integer: a `u16`. */
#define SS_ELEMENT_FIXN16B 8
/** A nonnegative integer: a `u32`. */
#define SS_ELEMENT_FIXN32B 9
/** A nonnegative integer: a `u64`. */
#define SS_ELEMENT_FIXN64B 10
/** An inexact real: an IEEE 754 binary16. */
#define SS_ELEMENT_FLOR16B 11
/** An inexact real: an IEEE 754 binary32, as `f32` is. */
#define SS_ELEMENT_FLOR32B 12
/** An inexact real: an IEEE 754 binary64, as `f64` is. */
#define SS_ELEMENT_FLOR64B 13
/** An inexact real: an IEEE 754 binary128. */
#define SS_ELEMENT_FLOR128B 14
/** An inexact complex number: two IEEE 754 binary16, the real part first. */
#define SS_ELEMENT_FLOC16B 15
/** An inexact complex number: two IEEE 754 binary32, the real part first. */
#define SS_ELEMENT_FLOC32B 16
/** An inexact complex number: two IEEE 754 binary64, the real part first. */
#define SS_ELEMENT_FLOC64B 17
/** An inexact complex number: two IEEE 754 binary128, the real part first. */
#define SS_ELEMENT_FLOC128B 18
/** An exact decimal of 7 digits: an IEEE 754 decimal32 in the binary integer encoding. */
#define SS_ELEMENT_FLOR32D 19
/** An exact decimal of 16 digits: an IEEE 754 decimal64 in the binary integer encoding. */
#define SS_ELEMENT_FLOR64D 20
/** An exact decimal of 34 digits: an IEEE 754 decimal128 in the binary integer encoding. */
#define SS_ELEMENT_FLOR128D 21

/* ==== Kinds of token ========================================================================== */

/** White space, up to and with the first LF; or a byte-order mark. */
#define SS_TOKEN_SPACE 0
/** A comment, without the LF that ends it. The first line of a script is one. */
#define SS_TOKEN_COMMENT 1
/** Such as `#!fold-case`, or a `#lang` line. */
#define SS_TOKEN_DIRECTIVE 2
/** An opening bracket, which is its last character: `(`, `[`, `#(`, `#u8(` and their kin. */
#define SS_TOKEN_OPEN 3
/** A closing bracket. */
#define SS_TOKEN_CLOSE 4
/** The dot of a pair. */
#define SS_TOKEN_DOT 5
/** What makes one datum with what follows it: a quote, `#1=`, `#&`, or an array's `#2A`. */
#define SS_TOKEN_PREFIX 6
/** `#;`. The datum that it hides has its own tokens. */
#define SS_TOKEN_DATUM_COMMENT 7
/** A symbol. */
#define SS_TOKEN_SYMBOL 8
/** A keyword. */
#define SS_TOKEN_KEYWORD 9
/** A number. */
#define SS_TOKEN_NUMBER 10
/** A string. */
#define SS_TOKEN_STRING 11
/** A character. */
#define SS_TOKEN_CHARACTER 12
/** A boolean. */
#define SS_TOKEN_BOOLEAN 13
/** Any other datum of one token, such as `#!eof`, `#1#`, a bit vector or a regular expression. */
#define SS_TOKEN_ATOM 14
/** The `#` of the host's own syntax, if the options ask for that. */
#define SS_TOKEN_HOST_SYNTAX 15
/** Text that is no token of the dialect. */
#define SS_TOKEN_BAD 16
/** A string, a comment or another token that the input ends in. */
#define SS_TOKEN_INCOMPLETE 17

/* ==== Encodings =============================================================================== */

/** UTF-8, the default. Input with the byte-order mark of UTF-16, which is never UTF-8, is read
 *  as that. */
#define SS_ENCODING_UTF8 0
/** ISO 8859-1: each byte is the character of that number. */
#define SS_ENCODING_LATIN1 1
/** UTF-16, low byte first. */
#define SS_ENCODING_UTF16_LE 2
/** UTF-16, high byte first. */
#define SS_ENCODING_UTF16_BE 3
/** UTF-16 in the order that its byte-order mark gives, or else with the low byte first. */
#define SS_ENCODING_UTF16 4
/** UTF-8 and nothing else. */
#define SS_ENCODING_UTF8_ONLY 5

/* ==== Label modes ============================================================================= */

/** All of them, as with R7RS's `write-shared`. This is the default. */
#define SS_LABELS_ALL 0
/** Only those that close a cycle, as with R7RS's `write`. */
#define SS_LABELS_CYCLES 1
/** None, as with R7RS's `write-simple`. A cycle is an error. */
#define SS_LABELS_NONE 2

/* ==== Limits, with their defaults ============================================================= */

/** How deep data and block comments may nest when read, and the rank of an array: 10,000,000. */
#define SS_LIMIT_DEPTH 0
/** Digits in an integer that is read, as it stands and in decimal: 1,000,000. */
#define SS_LIMIT_INTEGER_DIGITS 1
/** Digits in each part of a ratio that is read, likewise: 100,000. */
#define SS_LIMIT_RATIO_DIGITS 2
/** The size of the exponent in an exact decimal, such as `#e1e50`: 100,000. */
#define SS_LIMIT_EXACT_EXPONENT 3
/** Bytes that exact exponents, filled vectors, labelled rows and repeated atoms may add to the
 *  data of one port, beyond 100 times the text read from it: 16 MiB. */
#define SS_LIMIT_READ_EXPANSION 4
/** Objects that repeating shared parts may add to the output, beyond 100 times the datum's:
 *  16,000,000. A long atom counts as many. */
#define SS_LIMIT_WRITE_EXPANSION 5

/* ==== Switches ================================================================================ */

/** Names are read in lower case, as after `#!fold-case`. */
#define SS_SWITCH_FOLD_CASE 0
/** Datum labels: `#1=` and `#1#`. */
#define SS_SWITCH_LABELS 1
/** `[a b]` is a list. */
#define SS_SWITCH_SQUARE_BRACKETS 2
/** `{a b}` is a list. */
#define SS_SWITCH_CURLY_BRACES 3
/** `#| ... |#` is a comment. These nest. */
#define SS_SWITCH_BLOCK_COMMENTS 4
/** `#;` makes a comment of the next datum. */
#define SS_SWITCH_DATUM_COMMENTS 5
/** `#! ... !#` is a comment. */
#define SS_SWITCH_SCRIPT_COMMENTS 6
/** `#!fold-case` and `#!no-fold-case` are obeyed. */
#define SS_SWITCH_FOLD_CASE_DIRECTIVES 7
/** `#!r6rs` is read. After it, R6RS's escapes take the place of Guile's. */
#define SS_SWITCH_R6RS_DIRECTIVE 8
/** `#!chezscheme` is skipped. */
#define SS_SWITCH_CHEZ_DIRECTIVE 9
/** All of Unicode's white space separates tokens, the vertical tab included. */
#define SS_SWITCH_UNICODE_WHITESPACE 10
/** `'` and `,` end a token. */
#define SS_SWITCH_QUOTE_DELIMITERS 11
/** A backquote ends a token. */
#define SS_SWITCH_BACKQUOTE_DELIMITER 12
/** `#` ends a token, unless it may be a digit there. */
#define SS_SWITCH_HASH_DELIMITER 13
/** The abbreviations of `syntax` and its three kin, such as `#'x` and `#,@x`. */
#define SS_SWITCH_SYNTAX_QUOTES 14
/** `#true` and `#false`. */
#define SS_SWITCH_LONG_BOOLEANS 15
/** A boolean needs no delimiter after it, as in `(#t#f)`. */
#define SS_SWITCH_UNDELIMITED_BOOLEANS 16
/** Symbols that start with `->`. */
#define SS_SWITCH_ARROW_SYMBOLS 17
/** R7RS's symbols that start with a sign or a dot, such as `+a`, `->b` and `.c`. */
#define SS_SWITCH_PECULIAR_SYMBOLS 18
/** Symbols such as `1+`, `@x` and `a#b`, which no report allows, are read. */
#define SS_SWITCH_LOOSE_SYMBOLS 19
/** `1/0` is a symbol, not an error. It needs loose symbols. */
#define SS_SWITCH_ZERO_RATIO_SYMBOLS 20
/** Loose symbols and hash symbols are written bare, if they are read. */
#define SS_SWITCH_LOOSE_SPELLING 21
/** In a symbol, any character with no other meaning stands for itself, as in `a'b`. */
#define SS_SWITCH_RAW_SYMBOLS 22
/** Symbols that start with `##`. */
#define SS_SWITCH_HASH_SYMBOLS 23
/** Symbols that start with `#%`. Primitives win over these. */
#define SS_SWITCH_PERCENT_SYMBOLS 24
/** `|a b|` is a symbol, with the escapes of a string. */
#define SS_SWITCH_BAR_SYMBOLS 25
/** Bars may quote any part of a symbol, as in `a|b c|d`. It needs bar symbols. */
#define SS_SWITCH_INNER_BARS 26
/** Between bars, a backslash stands for itself. */
#define SS_SWITCH_LITERAL_BARS 27
/** `#{a b}#` is a symbol. */
#define SS_SWITCH_BRACE_SYMBOLS 28
/** `a\x20;b` is a symbol. */
#define SS_SWITCH_SYMBOL_HEX_ESCAPES 29
/** In a symbol, a backslash quotes the next character, as in `a\ b`. */
#define SS_SWITCH_SYMBOL_BACKSLASHES 30
/** `#:key` is a keyword. */
#define SS_SWITCH_HASH_KEYWORDS 31
/** `key:` is a keyword. */
#define SS_SWITCH_SUFFIX_KEYWORDS 32
/** `:key` is a keyword. */
#define SS_SWITCH_PREFIX_KEYWORDS 33
/** R6RS's character names, such as `#\nul`, `#\linefeed` and `#\page`. */
#define SS_SWITCH_R6RS_CHARACTER_NAMES 34
/** R7RS's character names, such as `#\null` and `#\escape`. */
#define SS_SWITCH_R7RS_CHARACTER_NAMES 35
/** ASCII's names for its controls, such as `#\soh` and `#\cr`, with `#\nl` and `#\np`. */
#define SS_SWITCH_ASCII_CHARACTER_NAMES 36
/** `#\rubout`, `#\bel`, `#\vt`, `#\nel` and `#\ls`. */
#define SS_SWITCH_CHEZ_CHARACTER_NAMES 37
/** Character names in any letter case, such as `#\Space`. */
#define SS_SWITCH_ANY_CASE_CHARACTER_NAMES 38
/** `#\x41` is a character. */
#define SS_SWITCH_HEX_CHARACTERS 39
/** `#\101` is a character. */
#define SS_SWITCH_OCTAL_CHARACTERS 40
/** `#\u0041` and `#\U00000041` are characters. */
#define SS_SWITCH_UNICODE_CHARACTERS 41
/** A character that is itself a delimiter needs none after it, as in `#\(a`. */
#define SS_SWITCH_UNDELIMITED_CHARACTERS 42
/** In a string, `\a \b \t \n \v \f \r`, and a backslash that joins two lines. */
#define SS_SWITCH_R6RS_ESCAPES 43
/** In a string, `\a \b \t \n \r \|`, and a backslash that joins two lines. */
#define SS_SWITCH_R7RS_ESCAPES 44
/** In a string, `\0`, `\(` and `\U` with six digits; joined lines keep their indentation. */
#define SS_SWITCH_GUILE_ESCAPES 45
/** In a string, `\'` and `\?` stand for the second character. */
#define SS_SWITCH_PUNCTUATION_ESCAPES 46
/** In a string, a backslash and a space stand for a space. */
#define SS_SWITCH_SPACE_ESCAPES 47
/** In a string, `\x41;`. These win over short hex escapes. */
#define SS_SWITCH_HEX_ESCAPES 48
/** In a string, `\x41`, with two digits and no semicolon. */
#define SS_SWITCH_SHORT_HEX_ESCAPES 49
/** In a string, `\101`, with up to three digits. */
#define SS_SWITCH_OCTAL_ESCAPES 50
/** In a string, `\u0041` and `\U00000041`. */
#define SS_SWITCH_UNICODE_ESCAPES 51
/** Short hex and octal escapes stand for the bytes of UTF-8, not for characters. */
#define SS_SWITCH_BYTE_ESCAPES 52
/** In a string, a backslash that has no other meaning is dropped, as in `\q`. */
#define SS_SWITCH_UNKNOWN_ESCAPES 53
/** `#<<END` opens a string that runs up to the line `END`. */
#define SS_SWITCH_HERE_STRINGS 54
/** `s`, `f`, `d` and `l` mark an exponent, as `e` does. */
#define SS_SWITCH_EXPONENT_LETTERS 55
/** `#` stands for an unknown digit, as in `12#.#`. */
#define SS_SWITCH_HASH_DIGITS 56
/** A decimal may have a mantissa width, as in `1.5|53`. */
#define SS_SWITCH_MANTISSA_WIDTHS 57
/** A point or an exponent may stand in any radix, as in `#x1.8`. */
#define SS_SWITCH_RADIX_POINTS 58
/** `+inf.0`, `-inf.0` and `+nan.0` are numbers. */
#define SS_SWITCH_INFINITIES 59
/** Complex numbers may be exact. Without it, `1+2i` is `1.0+2.0i`. */
#define SS_SWITCH_EXACT_COMPLEX 60
/** `1.0+0.0i` is not `1.0`, and `-0.0+1.0i` is not `0.0+1.0i`. */
#define SS_SWITCH_COMPLEX_ZEROS 61
/** `#vu8(1 2)` is a bytevector. */
#define SS_SWITCH_R6RS_BYTEVECTORS 62
/** `#u8(1 2)` is a bytevector. */
#define SS_SWITCH_R7RS_BYTEVECTORS 63
/** `#${01ff}` is a bytevector. */
#define SS_SWITCH_BLOBS 64
/** `#f64(1.5)` and the like are typed arrays of rank 1; `#u8(1 2)` is a bytevector. */
#define SS_SWITCH_SRFI4_VECTORS 65
/** SRFI 58's arrays, such as `#2A:fixn8b((1 2) (3 4))`. */
#define SS_SWITCH_SRFI58_ARRAYS 66
/** Guile's arrays, such as `#2u8((1 2) (3 4))`. Where both fit, these win over SRFI 58's. */
#define SS_SWITCH_GUILE_ARRAYS 67
/** `#*101` is an array of booleans. */
#define SS_SWITCH_BIT_VECTORS 68
/** `#vfx(1 2)` is an array of 64-bit integers, and so is `#2vfx(1)`, which is filled. */
#define SS_SWITCH_FXVECTORS 69
/** `#3(a)` is `#(a a a)`. Where both fit, these win over arrays. */
#define SS_SWITCH_FILLED_VECTORS 70
/** `#&x` is a box. */
#define SS_SWITCH_BOXES 71
/** `#%car` is `($primitive car)`, and `#2%car` is `($primitive 2 car)`. */
#define SS_SWITCH_PRIMITIVES 72
/** `#!eof`. */
#define SS_SWITCH_EOF_CONSTANT 73
/** `#!optional`, `#!rest` and `#!key`. */
#define SS_SWITCH_DSSSL_CONSTANTS 74
/** `#!void`, `#!unbound` and `#!unbound2`. */
#define SS_SWITCH_GAMBIT_CONSTANTS 75
/** `#!bwp` and `#!base-rtd`. */
#define SS_SWITCH_CHEZ_CONSTANTS 76
/** `#!default`, `#!unspecific` and `#!aux`. */
#define SS_SWITCH_MIT_CONSTANTS 77
/** `#nil`. */
#define SS_SWITCH_NIL_CONSTANT 78
/** U+0085 and U+2028 end a line in a string or a comment, and U+2029 ends a comment. Where
 *  a backslash joins two lines, it drops all of Unicode's spaces. */
#define SS_SWITCH_UNICODE_LINE_ENDS 79
/** `#VU8(`, `#!R6RS`, `#\X41` and `\X41;` mean what they do in lower case. */
#define SS_SWITCH_ANY_CASE_PREFIXES 80
/** U+200C and U+200D, which some scripts need, may stand in a symbol. */
#define SS_SWITCH_SYMBOL_JOINERS 81
/** A comment in the first 500 bytes may name the encoding, as in `; coding: iso-8859-1`. */
#define SS_SWITCH_CODING_LINES 82
/** A carriage return is no line end: it stays in a string, and does not end a comment. */
#define SS_SWITCH_KEPT_RETURNS 83
/** Block comments do not nest. */
#define SS_SWITCH_FLAT_COMMENTS 84
/** `#!` and a space or a slash start a comment on any line, and not only on the first. */
#define SS_SWITCH_SCRIPT_LINES 85
/** `#lang name` and `#!name` are skipped, if the language is known to have the ordinary reader. */
#define SS_SWITCH_LANG_LINES 86
/** So is a language that is not known. It needs lang lines. */
#define SS_SWITCH_ANY_LANGUAGE 87
/** `#!name` is skipped, if it has no other meaning. */
#define SS_SWITCH_UNKNOWN_DIRECTIVES 88
/** `#ci` folds the case of the next datum, and `#cs` keeps it. */
#define SS_SWITCH_CASE_PREFIXES 89
/** `(a . < . b)` is `(< a b)`. */
#define SS_SWITCH_INFIX_DOTS 90
/** `(. a)` is `a`. */
#define SS_SWITCH_LEADING_DOTS 91
/** `#[a]` and `#{a}` are vectors, and any bracket may follow `#3`, `#s` or `#hash`. */
#define SS_SWITCH_BRACKET_VECTORS 92
/** All but lists, strings and `;` comments is a symbol, as it stands. Of the other switches,
 *  only those for brackets and strings then count. */
#define SS_SWITCH_BARE_WORDS 93
/** Brackets and braces end a token, even among raw symbols. */
#define SS_SWITCH_BRACKET_DELIMITERS 94
/** A bar quotes only at the start of a symbol. Elsewhere it is a character, as in `a|b`. */
#define SS_SWITCH_LEADING_BARS 95
/** Symbols that start with `@`. */
#define SS_SWITCH_AT_SYMBOLS 96
/** MIT Scheme's character names, such as `#\altmode` and `#\nbsp`, and `#\U+41`. */
#define SS_SWITCH_MIT_CHARACTER_NAMES 97
/** Racket's character names, `#\101` and `#\u41`. A character needs no delimiter after it. */
#define SS_SWITCH_RACKET_CHARACTERS 98
/** A character past `#\xff` cannot be written. */
#define SS_SWITCH_BYTE_CHARACTERS 99
/** In a string, `\e`, `\'`, and `\x`, `\u` and `\U` with up to 2, 4 and 8 digits; joined lines
 *  keep their indentation. */
#define SS_SWITCH_RACKET_ESCAPES 100
/** In a string, `\101`, with just three digits. These win over octal escapes. */
#define SS_SWITCH_MIT_ESCAPES 101
/** In a string, `\0` and `\f`; a hex escape with no semicolon has two digits. */
#define SS_SWITCH_GAUCHE_ESCAPES 102
/** In a string, a hex escape needs no semicolon. */
#define SS_SWITCH_CHIBI_ESCAPES 103
/** In a string, `\b \t \n \f \r \/ \|`, and `\x` with two digits for each byte; joined lines
 *  keep their indentation. A string that is not UTF-8 is an incomplete string. */
#define SS_SWITCH_S7_ESCAPES 104
/** `#36rZ` is a number, and so in any radix from 2 to 36. */
#define SS_SWITCH_ANY_RADIX 105
/** A ratio may have an exponent, as in `1/2e2`. */
#define SS_SWITCH_RATIO_EXPONENTS 106
/** `p` marks a power of two, as in `#x1.8p1`. */
#define SS_SWITCH_BINARY_EXPONENTS 107
/** An exponent has decimal digits in any radix, and `@` marks one too. No number is polar. */
#define SS_SWITCH_S7_EXPONENTS 108
/** A NaN keeps its sign and its payload, as in `-nan.123` and `+snan.1`. */
#define SS_SWITCH_NAN_PAYLOADS 109
/** `+inf.f`, `-inf.f` and `+nan.f` are doubles. */
#define SS_SWITCH_SINGLE_INFINITIES 110
/** An underscore may stand between digits, as in `1_000` and `#x8000_0000`. */
#define SS_SWITCH_DIGIT_SEPARATORS 111
/** `1/0` is `+nan.0`. It needs infinities. */
#define SS_SWITCH_ZERO_RATIO_NANS 112
/** `+i` and `-2i` are no numbers: a complex number needs its real part. */
#define SS_SWITCH_IMAGINARY_SYMBOLS 113
/** Each part of a complex number has its own exactness, as in `1/2+0.5i`. It needs exact
 *  complex numbers. */
#define SS_SWITCH_MIXED_COMPLEX 114
/** `#"a\377"` is a bytevector. */
#define SS_SWITCH_QUOTED_BYTEVECTORS 115
/** `#f16(`, `#c32(`, `#c64(` and `#c128(` are typed arrays. The number counts the bits of both
 *  parts. */
#define SS_SWITCH_SRFI160_VECTORS 116
/** `#2a((a))` and `#2f64((1.5))` are arrays, as in SRFI 163. */
#define SS_SWITCH_SRFI163_ARRAYS 117
/** `#fl(1.5)` and `#fx(1)` are arrays of doubles and of 64-bit integers. */
#define SS_SWITCH_RACKET_VECTORS 118
/** s7's arrays: `#r(1.5)`, `#i(1)`, `#u(1)`, `#2d((a))`, `#r2d((1.5))` and their kin. */
#define SS_SWITCH_S7_VECTORS 119
/** In a bit vector, the last digit is the first element. */
#define SS_SWITCH_REVERSED_BITS 120
/** `#!true`, `#!false` and `#!null`. */
#define SS_SWITCH_MIT_LITERALS 121
/** The abbreviations of `gexp` and its four kin: `#~x`, `#$x`, `#$@x`, `#+x` and `#+@x`. */
#define SS_SWITCH_GEXPS 122
/** `#?=x` is `(debug-print x)`, and likewise Gauche's `#?,`, `#?@=`, `#??=` and `#??,`. */
#define SS_SWITCH_DEBUG_PREFIXES 123
/** `#+f x` is `(cond-expand (f x) (else))`. */
#define SS_SWITCH_FEATURE_PREFIX 124
/** The extensions `#rx"a+"` and `#px"a+"`. */
#define SS_SWITCH_RACKET_REGEXPS 125
/** The extension `#/a+/`. */
#define SS_SWITCH_SLASH_REGEXPS 126
/** The extension `#[a-z]`. */
#define SS_SWITCH_CHARACTER_SETS 127
/** The extensions `#hash((a . 1))`, `#hasheq(`, `#hasheqv(` and `#hashalw(`. */
#define SS_SWITCH_HASH_TABLES 128
/** The extension `#s(point 1 2)`. */
#define SS_SWITCH_PREFABS 129
/** The extension `#[point 1 2]`. It needs square brackets. */
#define SS_SWITCH_RECORDS 130
/** The extension `#{name unique}`. */
#define SS_SWITCH_GENSYMS 131
/** The extension `#:name`. */
#define SS_SWITCH_UNINTERNED_SYMBOLS 132
/** The extension `#\c-x`. */
#define SS_SWITCH_MODIFIED_CHARACTERS 133
/** The extension `#"a ~x"`, and its older form with a backquote. */
#define SS_SWITCH_INTERPOLATION 134
/** The extension `#**"a"`, also with one star. */
#define SS_SWITCH_INCOMPLETE_STRINGS 135
/** The extension `#,(tag x)`. */
#define SS_SWITCH_CONSTRUCTORS 136
/** `#<eof>`, `#<unspecified>` and `#<undefined>`, and the extensions `#<name>` and `#_car`. */
#define SS_SWITCH_S7_CONSTANTS 137
/** The extension `1.5t0`. */
#define SS_SWITCH_EXTFLONUMS 138
/** The extensions `#u1(0 1)` and `#f8(1.5)`. */
#define SS_SWITCH_CHIBI_VECTORS 139
/** Doubles and characters are written as Guile does: `1.0e21`, `#\nul`, `#\240`. */
#define SS_SWITCH_GUILE_SPELLING 140
/** Doubles and characters are written as Chez Scheme does: `1e10`, `0+1i`, `#\esc`. */
#define SS_SWITCH_CHEZ_SPELLING 141
/** Doubles and characters are written as Gambit does: `.5`, `100.`, `#\page`. */
#define SS_SWITCH_GAMBIT_SPELLING 142
/** Doubles and characters are written as Chicken does: `1e+21`, `1e-07`, `#\x3bb`. */
#define SS_SWITCH_CHICKEN_SPELLING 143
/** Doubles and characters are written as MIT Scheme does: `.0001`, `100.`. */
#define SS_SWITCH_MIT_SPELLING 144
/** Doubles and characters are written as Racket does: `1e+21`, `0+1i`, `#\rubout`. */
#define SS_SWITCH_RACKET_SPELLING 145
/** Doubles and characters are written as chibi-scheme does: `1e+21`, `0+i`, `#\x03bb`. */
#define SS_SWITCH_CHIBI_SPELLING 146
/** Doubles and characters are written as s7 does: `1e+21`, `:key`. Abbreviations are on until
 *  they are set, since s7 expands a backquote as it reads. */
#define SS_SWITCH_S7_SPELLING 147
/** Doubles and characters are written as Gauche does: `1.0e21`, `#\x01`. */
#define SS_SWITCH_GAUCHE_SPELLING 148

/* ==== Positions in a read through a bridge ==================================================== */

/** Of none. This is the default. */
#define SS_POSITIONS_NONE 0
/** The line on which each list, vector and box begins. This costs next to nothing. */
#define SS_POSITIONS_LINES 1
/** Where each datum begins and ends. */
#define SS_POSITIONS_SPANS 2

/* ==== How a write in parts watches for sharing ================================================ */

/** In any way of its own, and say SS_TAPE_DOUBT if it may have met one. The first walk is such. */
#define SS_WATCH_TRIAL 0
/** With ss_tape_meet. */
#define SS_WATCH_TABLE 1
/** Not at all: the datum is known to need no label. */
#define SS_WATCH_NOTHING 2

/* ==== Kinds of record ========================================================================= */

/** The empty list. */
#define SS_RECORD_NIL 1
/** `value` is 0 for `#f` and 1 for `#t`. */
#define SS_RECORD_BOOLEAN 2
/** A character. `value` is its code point. */
#define SS_RECORD_CHAR 3
/** The exact integer `value`. */
#define SS_RECORD_INTEGER 4
/** Two records follow, each an integer or a bignum: the numerator, then the denominator. */
#define SS_RECORD_RATIO 5
/** `value` has the bits of a double. */
#define SS_RECORD_FLONUM 6
/** Two real numbers follow: the real part, then the imaginary one. Either may be a ratio. */
#define SS_RECORD_COMPLEX 7
/** The name is `count` bytes of UTF-8 at offset `value` of the data. */
#define SS_RECORD_SYMBOL 8
/** Like a symbol. The name has no colon. */
#define SS_RECORD_KEYWORD 9
/** The text is `count` bytes of UTF-8 at offset `value` of the data. */
#define SS_RECORD_STRING 10
/** A run of `count` pairs, at least one, each the cdr of the one before. Their cars follow. The
 *  last cdr follows those with SS_FLAG_DOTTED, and is the empty list without. */
#define SS_RECORD_LIST 11
/** `count` elements follow. */
#define SS_RECORD_VECTOR 12
/** `count` bytes at offset `value` of the data. */
#define SS_RECORD_BYTEVECTOR 13
/** `count` elements of the SS_ELEMENT_ type `value`. A part follows, with a uint64_t for each
 *  dimension. Then come the elements in row-major order: `count` data for SS_ELEMENT_ANY, and
 *  for any other type one more part, in the layout of ss_array_data. */
#define SS_RECORD_ARRAY 14
/** The content follows. */
#define SS_RECORD_BOX 15
/** The SS_CONSTANT_ `value`. */
#define SS_RECORD_CONSTANT 16
/** A host's own object, whose id is `value`. `count` + 1 parts follow, which are its pieces of
 *  text in UTF-8, and then its `count` children. */
#define SS_RECORD_FOREIGN 17
/** An exact integer whose magnitude is `count` uint64_t limbs at offset `value` of the data,
 *  least significant first. ss_export uses it only for what does not fit an int64_t. */
#define SS_RECORD_BIGNUM 18
/** The earlier object whose number is `value`: see SS_FLAG_KEEP. It may be a container that is
 *  still being filled. A part of a number is never a reference. */
#define SS_RECORD_REFERENCE 19
/** No datum, but `count` bytes at offset `value` of the data, for an array or a foreign object. */
#define SS_RECORD_PART 20
/** Only on a tape, as are the next seven: the symbol or keyword whose name has the number `value`. */
#define SS_RECORD_NAME 21
/** In a write: the start of a list that has at least one pair. `value` is 0. */
#define SS_RECORD_OPEN 22
/** In a write: the end of a list or a vector. `value` is 0. */
#define SS_RECORD_CLOSE 23
/** In a write: the last cdr of the list comes next. */
#define SS_RECORD_DOT 24
/** In a read: keep the top datum as the name whose number is `value`, in the place of any other. */
#define SS_RECORD_KEEP_NAME 25
/** In a read: keep the top datum as the object whose number is `value`, for SS_RECORD_REFERENCE. */
#define SS_RECORD_KEEP 26
/** In a read: pop the top datum. */
#define SS_RECORD_DROP 27
/** In a read with SS_POSITIONS_SPANS: the top datum stood at the ss_span at offset `value` of the
 *  data. */
#define SS_RECORD_SPAN 28
/** An extension of the SS_EXTENSION_ type `value`. Its `count` children follow. In a read from a tape
 *  it pops a list of them, unless it has SS_FLAG_FILL. With SS_FLAG_EMPTY that list has at most the
 *  first, as ss_item says. */
#define SS_RECORD_EXTENSION 29
/** In a read with the tape's `takes_placeholders`, as its last record: the top datum may hold `count`
 *  placeholders, each of which must be replaced. A placeholder is a pair whose car is the object with the
 *  number `value`, and whose cdr is what it stands for. */
#define SS_RECORD_PLACEHOLDERS 30

/* ==== Flags of a record ======================================================================= */

/** The object takes the next number, counting from 0, so that a reference can name it. Each pair
 *  of a list takes one, in order, before any car does. A reference, a part and the parts of a
 *  number cannot have this flag. */
#define SS_FLAG_KEEP 1
/** The last cdr of a list follows its cars. */
#define SS_FLAG_DOTTED 2
/** Each byte of a name or a string is a character. ss_import has no need of it. */
#define SS_FLAG_ASCII 4
/** A bignum is negative. */
#define SS_FLAG_NEGATIVE 8
/** The host can read the text of a foreign object back, so ss_options_set_strict allows it. */
#define SS_FLAG_READABLE 16
/** In a read from a tape: the container is part of a cycle, so it pops no children, and is made with
 *  any for now. A list has one pair, but for a proper one with the tape's `indexed_lists`. */
#define SS_FLAG_EMPTY 32
/** In a read from a tape: the container is one that was made empty, and is on top of the stack. Pop
 *  it, store in it the children that lie below, and push it in their place. */
#define SS_FLAG_FILL 64
/** The parts of a complex number keep their own exactness. Without it, ss_import makes both inexact
 *  if one is. */
#define SS_FLAG_MIXED 128

#endif  /* SSEXP_H */
