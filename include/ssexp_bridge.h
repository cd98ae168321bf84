/* ssexp_bridge.h: an interpreter's read and write, from its own ports to its own objects.
 * SPDX-License-Identifier: MIT OR Apache-2.0
 *
 *     static const ss_heap heap = {.make = make, .cons = cons, .set_child = set_child,
 *                                  .kind = kind, .describe = describe, .child = child,
 *                                  .needs_no_roots = true};
 *     ss_bridge *bridge = ss_bridge_new();
 *
 *     ss_input in;
 *     ss_input_from_buffer(&in, text, len);
 *     status = ss_bridge_read(bridge, &heap, context, &in, NULL, &value);
 *
 *     ss_output out = {.put = ss_put_stdio, .port = stdout};
 *     status = ss_bridge_write(bridge, &heap, context, value, &out, NULL);
 *
 * Both keep sharing and cycles, and neither recurses. They are compiled into your program, as C99 or
 * C++11, so a constant ss_heap has its callbacks inlined. The rules of ssexp.h hold here, and these.
 *
 * Failure. A callback that gives a status may give any SS_ERROR_, which ends the call with that status.
 * SS_ERROR_HOST is for this alone. ss_bridge_fail adds a message of your own. ss_bridge_error then has the
 * details, as it has for an error in the text. What has been made by then is left to the host's collector.
 *
 * Escapes. A callback may leave by longjmp or by a C++ exception. Only inline C lies in between, and
 * all memory belongs to the bridge, so nothing leaks and nothing needs cleaning up. A callback must not
 * return twice, as it could through a continuation that copies the C stack.
 *
 * Nesting. A callback may read and write with the same bridge, to any depth. A call tells that it is
 * inside another by being deeper in the same C stack, so each thread or stack needs its own bridge. For
 * that, each of the outermost eight calls takes 3 KB more of the stack.
 *
 * Collectors. A bridge holds objects during a call, and symbols between calls. Unless the host says
 * that it needs no roots, it holds them in the host's slots: see ss_heap. It holds no value anywhere
 * else over a callback that may allocate. A callback's arguments are in slots too, so only a host
 * that moves objects need protect them. A bridge must always have the same heap and the same slots.
 *
 * Counted references. The bridge takes no reference of its own. Let each slot own one. Hold one to the
 * object that your callback returned last, and release it when a callback returns the next. Take one to
 * the finished datum in `retain`. Then nothing leaks when a call fails.
 */

#ifndef SSEXP_BRIDGE_H
#define SSEXP_BRIDGE_H

#include "ssexp.h"

#if defined(__GNUC__)
#define ss_inline_ static inline __attribute__((always_inline))
#define ss_outline_ static __attribute__((noinline, cold, unused))
#define ss_unlikely_(condition) __builtin_expect(!!(condition), 0)
#else
#define ss_inline_ static inline
#define ss_outline_ static inline
#define ss_unlikely_(condition) (condition)
#endif

/* A function that starts a call, which has an array of variable length: see ssexp/call.h. */
#if defined(_MSC_VER) && !defined(__GNUC__)
#define ss_entry_function_ static inline __declspec(noinline)
#else
#define ss_entry_function_ ss_inline_
#endif

/* ==== Ports ==================================================================================== */

/** What `peek` and `next` give at the end of the input, if they would block, and if they fail. */
#define SS_INPUT_END (-1)
#define SS_INPUT_WAIT (-2)
#define SS_INPUT_FAILED (-3)

/** How many bytes an input can hold `ahead`. */
#define SS_INPUT_AHEAD 512

/** An ss_input that starts with these borrowed bytes. Set `fill` if more may follow. */
static inline void ss_input_from_buffer(ss_input *in, const char *bytes, size_t len);

/**
 * An input on a FILE *, which each read leaves at the first byte past its datum. As with getc_unlocked,
 * no other thread may use the file during a read.
 */
static inline void ss_input_from_stdio(ss_input *in, FILE *file);

/**
 * An input on a port that can only look at its next item and take it. The items are code points if
 * `are_characters`, and otherwise bytes. A read that succeeds takes no more than its datum, unless it
 * takes two items to tell where that ends; see `ahead`.
 */
static inline void ss_input_from_peeking(ss_input *in, void *port, int32_t (*peek)(void *port),
                                         int32_t (*next)(void *port), bool are_characters);

/**
 * For a host's own syntax: the next byte of any input, or an SS_INPUT_ constant. ss_input_next takes
 * it, and moves the cursor.
 */
static inline int32_t ss_input_peek(ss_input *in);
static inline int32_t ss_input_next(ss_input *in);

/** A host's output port. Name the members that you set: later versions may add some at the end. */
typedef struct ss_output {
    /** Room for text. A datum that fits is put here, and `at` is moved past it. No NUL follows. */
    char *at, *end;

    /**
     * Takes a datum that does not fit, all at once, and returns SS_OK or an SS_ERROR_. With NULL such a
     * datum is SS_ERROR_RANGE. The text has a NUL after it, and lives until this returns.
     */
    ss_status (*put)(struct ss_output *out, const char *text, size_t len);

    /** For your callback. */
    void *port;

    /**
     * Set this to get a long text in pieces, each of which goes in the room or to `put` as a datum would. The
     * write then holds little memory, but:
     *
     * - After an error, the output may have got the start of the text.
     * - A long datum is walked several times, and must not change meanwhile. `print` may run in each walk, each
     *   time that its object is written.
     * - `put` is called in the middle of a walk, so if it may move objects, the heap needs `identity`.
     * - A long string, bytevector or array is described again for each piece: see `describe_copies`.
     */
    bool streams;
} ss_output;

/** A `put` for a `port` that is a FILE *. Any failure is an error, even that from a signal. */
static inline ss_status ss_put_stdio(ss_output *out, const char *text, size_t len);

/* ==== The heap ================================================================================= */

/** A read that has stopped at the host's own syntax. */
typedef struct ss_reading ss_reading;

/** A write that has stopped at one of the host's own objects. */
typedef struct ss_printing ss_printing;

/** What `syntax` returns for text that stands for nothing, as a comment does. */
#define SS_NO_DATUM 4

/** What `identity` returns for an object that has none, and so never gets a label. */
#define SS_NO_IDENTITY UINT64_MAX

/**
 * The host's objects, as callbacks. Each gets the `context` that the call was given, and may allocate
 * unless it says otherwise. Those for a direction that is never used may be NULL.
 *
 * Name the members that you set, or start from `= {}` in C++: later versions may add optional ones at
 * the end. The library itself never sees the table, so that breaks no compiled program.
 */
typedef struct {
    /* ---- Reading. Objects are made after their children. ---- */

    /**
     * Makes anything but a pair: see ss_item. Return SS_ERROR_WRONG_KIND for a kind that you lack. A
     * vector, a box or an array may hold anything for now. It is asked for each symbol and keyword
     * only once, until some 65,000 names have been met or a call fails. What the item points to lives
     * until the callback returns.
     */
    ss_status (*make)(void *context, const ss_item *item, ss_value *out);

    ss_status (*cons)(void *context, ss_value car, ss_value cdr, ss_value *out);

    /**
     * Stores a child in a container of this `kind`. A pair, an extension or a foreign object gets one only
     * if it is part of a cycle; a car is child 0 and a cdr child 1. A host that leaves this NULL has lists
     * alone, and no cycles.
     */
    ss_status (*set_child)(void *context, int32_t kind, ss_value parent, size_t index, ss_value child);

    /**
     * Optional. Says where a datum that has just been made stood, be it the whole or a part, as the
     * cursor's `positions` asks. With SS_POSITIONS_LINES only `start.line` is set. It may replace
     * *value, as with a syntax object.
     */
    ss_status (*locate)(void *context, const ss_span *span, ss_value *value);

    /**
     * Optional. Reads the host's own syntax, which starts with `character`; the input is just past
     * that. It is # if the options ask for that, with ss_options_set_host_syntax or
     * ss_options_set_host_prefix, or else one of `claimed`. Take text with ss_input_next or from your
     * port. Leave data to the bridge with ss_reading_defer, or take them with ss_reading_datum. Return
     * SS_OK with the object, SS_NO_DATUM or an SS_ERROR_.
     */
    ss_status (*syntax)(void *context, ss_reading *reading, uint32_t character, ss_value *out);

    /**
     * Optional: the ASCII characters that start the host's own syntax, such as "{}". Each also ends
     * the token before it, unless every report allows it in a symbol. Parentheses cannot be claimed.
     */
    const char *claimed;

    /* ---- Writing. Unless it is long and streams, a datum is walked at most twice. ---- */

    /**
     * What an object is: an SS_KIND_, which for any exact integer is SS_KIND_INTEGER, and for what is
     * no datum SS_KIND_FOREIGN; or an SS_ERROR_. It must not allocate.
     */
    int32_t (*kind)(void *context, ss_value value);

    /**
     * Fills in an item whose `kind` is set, and which is otherwise zero: see ss_item. It changes the
     * kind only to SS_HOST_BIGNUM. A write does not ask about kinds with no fields, foreign objects,
     * or a symbol that the bridge remembers. What the item points to must live until the next callback.
     */
    ss_status (*describe)(void *context, ss_value value, ss_item *item);

    /** A child of a value of this `kind`. */
    ss_status (*child)(void *context, int32_t kind, ss_value parent, size_t index, ss_value *out);

    /**
     * Optional. Prints a foreign object, such as a procedure or a record, with ss_printing_text and
     * ss_printing_child. Unless a long datum is streamed, it is called once for each, however often that
     * is reached.
     */
    ss_status (*print)(void *context, ss_value value, ss_printing *printing);

    /**
     * Optional. A number that is the same only for live objects that are eq?, or SS_NO_IDENTITY. It must
     * not change during a write, which keeps alive each object whose number it relies on. With NULL it is
     * the value itself, so a host that moves objects needs this only if a callback of a write may allocate,
     * `reserve` and `poll` included. It must not allocate.
     */
    uint64_t (*identity)(void *context, ss_value value);

    /* ---- Both. ---- */

    /**
     * Slots are the elements of a vector that is a root for the host's collector for as long as the
     * bridge lives. It starts with SS_HOST_SLOTS of them, each with some harmless value, as must be any
     * that are added. `reserve` grows it to at least `count`, and keeps its contents. `save` and `load`
     * must not allocate or call the library.
     */
    ss_status (*reserve)(void *context, size_t count);
    void (*save)(void *context, size_t slot, ss_value value);
    ss_value (*load)(void *context, size_t slot);

    /**
     * Set this in the place of those three if nothing is collected or moved during a call, and no
     * symbol, keyword or empty list ever is.
     */
    bool needs_no_roots;

    /**
     * Strings and names are bytes, which need not be UTF-8, and are read and written unchanged. An
     * escape below 256, such as \xe9;, stands for one byte, and so does a column.
     */
    bool byte_strings;

    /**
     * A proper list is one object with numbered elements, as in Python. It is made, filled and walked
     * as a vector is, with the kind SS_HOST_LIST; `make` gets each empty one as SS_KIND_NIL. `cons`
     * makes only the pairs of a list that is dotted, and those before a tail that is shared. It may
     * also make those before a tail that has a span, or that the host's syntax is in or next to.
     */
    bool indexed_lists;

    /**
     * Optional, for a host that counts references. It gets the datum of a read that has
     * succeeded, before the slots let go of it. It must not allocate or call the library.
     */
    void (*retain)(void *context, ss_value datum);

    /**
     * Optional. A long read or write calls this after every few hundred objects, so that the host can see to
     * signals. An SS_ERROR_ ends the call. The conversion of a single number is not interrupted.
     */
    ss_status (*poll)(void *context);

    /**
     * Strings and names are UTF-8, but may hold stray bytes, which are read and written as they are. A
     * character may be a surrogate, as #\xd800 is. In a string or a name, that is three stray bytes.
     */
    bool loose_text;

    /**
     * `describe` gives the `count` of a foreign object's fields, which may be 0, and `child` and `set_child`
     * reach them. Only a read asks, to close a cycle that goes through such an object: see ss_reading_defer.
     */
    bool foreign_fields;

    /**
     * `describe` has to copy or convert a string, a bytevector or an array. A write that streams then asks
     * once and holds all of it, and does not ask again for each piece.
     */
    bool describe_copies;

    /**
     * Optional, for a host that counts references. True says that, slots apart, an object's only reference is
     * from the container in which the walk has found it. A write then need not remember the object in order to
     * count its repeats. `identity` must give SS_NO_IDENTITY for it. It must not allocate.
     */
    bool (*has_one_parent)(void *context, ss_value value);
} ss_heap;

/* ==== Reading and writing ====================================================================== */

/**
 * Reads the next datum, and leaves the input just past it; or after an error in the text, just past
 * the offending token. SS_EOF means that the input ended before a datum began.
 *
 * SS_NEED_INPUT comes from the input's callbacks. If a datum has begun, the read is then paused: the bridge
 * keeps it under the input's `ticket`, and the next read with that ticket goes on with it. Any other ports may
 * be read and written meanwhile. A read cannot pause while `syntax` is running, and gives SS_ERROR_PORT then.
 */
ss_entry_function_ ss_status ss_bridge_read(ss_bridge *bridge, const ss_heap *heap, void *context,
                                            ss_input *in, const ss_options *options, ss_value *out);

/**
 * Drops what the input's `ticket` names, if anything: a paused read with the objects that it has made, or the
 * rest of a broken datum. Call it when you close a port on which a read may be paused. Setting an input up again
 * drops these too, but their memory stays until that input is next paused. A finaliser may call this, even
 * inside any callback that may allocate.
 */
ss_entry_function_ ss_status ss_bridge_drop(ss_bridge *bridge, const ss_heap *heap, void *context,
                                            ss_input *in);

/**
 * Writes a datum, with nothing before or after it. Unless the output streams, it has got nothing after an error.
 */
ss_inline_ ss_status ss_bridge_write(ss_bridge *bridge, const ss_heap *heap, void *context,
                                     ss_value value, ss_output *out, const ss_options *options);

/**
 * Scheme's string->number, in a radix from 2 to 36, which a prefix in the text overrides. Text that is not a
 * number is SS_ERROR_SYNTAX. It takes all that ss_bridge_number_to_string gives.
 */
ss_entry_function_ ss_status ss_bridge_string_to_number(ss_bridge *bridge, const ss_heap *heap, void *context,
                                                        const char *text, size_t len, uint32_t radix,
                                                        const ss_options *options, ss_value *out);

/** Scheme's number->string, in a radix from 2 to 36, with no prefix. It spells as the dialect does. */
ss_inline_ ss_status ss_bridge_number_to_string(ss_bridge *bridge, const ss_heap *heap, void *context,
                                                ss_value number, uint32_t radix, ss_output *out,
                                                const ss_options *options);

/** In `syntax`: the input that is being read. */
static inline ss_input *ss_reading_input(ss_reading *reading);

/**
 * In `syntax`: `return ss_reading_defer(reading, '}', tag);` leaves the rest of the syntax to the bridge. That
 * reads data up to the ASCII character `closer`, or just one datum if that is 0. It then calls `make` with
 * SS_KIND_FOREIGN, `tag` as the `integer`, their `count`, and a list of them as `parts[0]`. What you make may be
 * of any kind. Such a read does not recurse, and can pause. Outside brackets, strings and bars, `closer` ends any
 * token before it.
 *
 * The data share their labels with the datum around them. One may refer to a container that is still being read,
 * as in #0={node #0#}. You then get a pair in its place, which you must store and not look into. When the whole
 * datum has been read, the bridge goes through it with the callbacks of a write, and puts the real object in with
 * `set_child`. If it meets a foreign object, that takes `foreign_fields`. A read that cannot close a cycle fails.
 */
static inline ss_status ss_reading_defer(ss_reading *reading, uint32_t closer, int64_t tag);

/**
 * In `syntax`: reads such a datum at once, for syntax that must see it to go on. If this fails, return its
 * status. Syntax within syntax then recurses, so count the depth if the text is not trusted.
 */
static inline ss_status ss_reading_datum(ss_reading *reading, ss_value *out);

/**
 * The same, but if the next thing after any spaces and comments is `closer`, this takes that and gives SS_EOF.
 */
static inline ss_status ss_reading_until(ss_reading *reading, uint32_t closer, ss_value *out);

/**
 * In `print`: adds text, or a child. The child is written in its place once `print` has returned, with
 * the same dialect and labels as the rest of the datum, and on one line. If one of these fails, return
 * its status.
 */
static inline ss_status ss_printing_text(ss_printing *printing, const char *text, size_t len);
static inline ss_status ss_printing_child(ss_printing *printing, ss_value child);

/** In `print`: says that the host can read the text back, so that ss_options_set_strict allows it. */
static inline void ss_printing_set_readable(ss_printing *printing);

/* How all this is done. Names that end in _ are private, and may change. */
#if defined(__GNUC__)
#pragma GCC diagnostic push
#pragma GCC diagnostic ignored "-Wvla"
#endif

#include "ssexp/call.h"
#include "ssexp/ports.h"

#include "ssexp/placeholders.h"

#include "ssexp/build.h"
#include "ssexp/syntax.h"

#include "ssexp/read.h"

#include "ssexp/draft.h"
#include "ssexp/watch.h"

#include "ssexp/walk.h"
#include "ssexp/write.h"

#if defined(__GNUC__)
#pragma GCC diagnostic pop
#endif

#undef ss_check_
#undef ss_take_stack_
#undef ss_keep_stack_
#undef ss_nesting_at_
#undef ss_entry_function_
#undef ss_inline_
#undef ss_outline_
#undef ss_unlikely_

#endif /* SSEXP_BRIDGE_H */
