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
