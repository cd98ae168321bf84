/* SRFI 6, and every kind of port: where a read leaves it, what it waits for, and how it fails. */
#define _XOPEN_SOURCE 700
#include <errno.h>
#include <fcntl.h>
#include <ssexp.h>
#include <unistd.h>

#if !defined(_WIN32) && !defined(__wasi__)
#define HAS_UNIX_PIPES
#include <signal.h>
#include <sys/time.h>
#endif

#include "check.h"

static ss_store *store;

static ss_node datum(const char *text) {
    ss_node node;
    CHECK_OK(ss_read_from_string(store, text, strlen(text), NULL, &node));
    return node;
}

/* The next datum of a port, as it is written; or the message of the failure. */
static const char *next(ss_port *port) {
    ss_node node;
    const char *text;
    ss_status status = ss_read(store, port, NULL, &node);
    if (status == SS_EOF) return "<eof>";
    if (status == SS_NEED_INPUT) return "<more>";
    if (status != SS_OK) return ss_diagnostic_message(ss_port_error(port));
    CHECK_OK(ss_write_to_string(store, node, NULL, &text, NULL));
    return text;
}

static void save(const char *bytes, size_t len) {
    FILE *file = fopen("file", "wb");
    CHECK(file && fwrite(bytes, 1, len, file) == len && fclose(file) == 0);
}

static char saved[256];

static size_t load(void) {
    FILE *file = fopen("file", "rb");
    CHECK(file);
    size_t len = fread(saved, 1, sizeof saved - 1, file);
    saved[len] = 0;
    fclose(file);
    return len;
}

/* Callbacks that move one byte a call, and are interrupted before each. After `len` bytes they fail
 * with `failure`, or if that is 0 they report the end. */
typedef struct {
    char bytes[256];
    size_t at, len;
    int calls, failure;
} trickle;

static ptrdiff_t may_move(trickle *t) {
    errno = t->calls++ % 2 == 0 ? EINTR : t->at == t->len ? t->failure : 0;
    return errno ? -1 : t->at < t->len;
}

static ptrdiff_t fill(void *context, char *buffer, size_t len) {
    trickle *t = context;
    ptrdiff_t count = may_move(t);
    CHECK(len > 0);
    if (count > 0) *buffer = t->bytes[t->at++];
    return count;
}

static ptrdiff_t drain(void *context, const char *bytes, size_t len) {
    trickle *t = context;
    ptrdiff_t count = may_move(t);
    CHECK(len > 0);
    if (count > 0) t->bytes[t->at++] = *bytes;
    return count;
}

static void srfi_6(void) {
    uint32_t c;
    ss_port *p = ss_open_input_string(TEXT("(a . (b . (c . ()))) 34"));
    CHECK(ss_port_is_input(p) && !ss_port_is_output(p));
    CHECK_STR(next(p), "(a b c)");
    CHECK_STR(next(p), "34");
    CHECK_EQ(ss_peek_char(p, &c), SS_EOF);

    const char *text;
    ss_port *q = ss_open_output_string();
    ss_node x = datum("(a b c)");
    CHECK(ss_port_is_output(q) && !ss_port_is_input(q));
    CHECK_OK(ss_write(store, ss_car(store, x), q, NULL));
    CHECK_OK(ss_get_output_string(q, &text, NULL));
    CHECK_STR(text, "a");
    CHECK_OK(ss_write(store, ss_cdr(store, x), q, NULL));
    CHECK_OK(ss_get_output_string(q, &text, NULL));
    CHECK_STR(text, "a(b c)");

    CHECK_EQ(ss_write_char(p, 'x'), SS_ERROR_PORT);
    CHECK_EQ(ss_read_char(q, &c), SS_ERROR_PORT);
    CHECK_OK(ss_port_close(p));
    CHECK_OK(ss_port_close(p));
    CHECK_OK(ss_port_close(q));
    CHECK(!ss_port_is_open(p) && !ss_port_is_open(q));
    CHECK_STR(next(p), "the port is closed");
    CHECK_EQ(ss_write(store, x, q, NULL), SS_ERROR_PORT);
    CHECK_OK(ss_get_output_string(q, &text, NULL));
    CHECK_STR(text, "a(b c)");
    ss_port_free(p);
    ss_port_free(q);
}

static void characters_and_strings(void) {
    char source[] = "aλ\0\r\n(b)";
    ss_port *in = ss_open_input_string(source, sizeof source - 1), *out = ss_open_output_string();
    memset(source, 'x', sizeof source);
    const char *text;
    size_t len;
    uint32_t c;
    CHECK_OK(ss_read_char(in, &c));
    CHECK_OK(ss_write_char(out, c));
    CHECK_OK(ss_peek_char(in, &c));
    CHECK_EQ(c, 0x3BB);
    CHECK_OK(ss_read_string(in, 4, &text, &len));
    CHECK_OK(ss_write_string(out, text, len));
    CHECK_STR(next(in), "(b)");
    CHECK_EQ(ss_read_string(in, 4, &text, &len), SS_EOF);
    CHECK_OK(ss_get_output_string(out, &text, &len));
    CHECK_BYTES(text, len + 1, "aλ\0\r\n\0");
    CHECK_OK(ss_clear_output_string(out));
    CHECK_OK(ss_get_output_string(out, &text, &len));
    CHECK_STR(text, "");
    ss_port_free(in);
    ss_port_free(out);
}

enum { STRING, FILE_NAME, STDIO, DESCRIPTOR, CALLBACK, OUTPUT_KINDS };
enum { BUFFER = OUTPUT_KINDS, PUSHED, INPUT_KINDS };

/* The bytes are (café "x") and b, on lines 1 and 2, and a stray ) on line 3. */
static void read_on_every_kind(const char *bytes, size_t len, int32_t encoding, size_t width) {
    save(bytes, len);
    for (int kind = 0; kind < INPUT_KINDS; kind++) {
        trickle t = {.len = len};
        memcpy(t.bytes, bytes, len);
        FILE *file = fopen("file", "rb");
        ss_port *port = kind == STRING       ? ss_open_input_string(bytes, len)
                        : kind == FILE_NAME  ? ss_open_input_file("file")
                        : kind == STDIO      ? ss_open_input_stdio(file)
                        : kind == DESCRIPTOR ? ss_open_input_fd(fileno(file))
                        : kind == CALLBACK   ? ss_open_input_callback(fill, &t)
                        : kind == BUFFER     ? ss_open_input_buffer(bytes, len)
                                             : ss_open_input_pushed();
        CHECK_OK(ss_port_set_encoding(port, encoding));
        if (kind == PUSHED) CHECK_OK(ss_port_push(port, bytes, len) || ss_port_push_eof(port));
        CHECK_STR(next(port), "(café \"x\")");
        CHECK_STR(next(port), "b");
        ss_node node;
        CHECK_EQ(ss_read(store, port, NULL, &node), SS_ERROR_SYNTAX);
        CHECK_EQ(ss_diagnostic_line(ss_port_error(port)), 3);
        CHECK_EQ(ss_diagnostic_column(ss_port_error(port)), 2);
        CHECK_EQ(ss_diagnostic_offset(ss_port_error(port)), len - width);
        CHECK_STR(next(port), "<eof>");
        CHECK_STR(next(port), "<eof>");
        ss_port_free(port);
        CHECK_EQ(fclose(file), 0);
    }
}

static void input_encodings(void) {
    read_on_every_kind(TEXT("(café \"x\")\nb\n )"), SS_ENCODING_UTF8, 1);
    read_on_every_kind(TEXT("\xEF\xBB\xBF(café \"x\")\rb\r )"), SS_ENCODING_UTF8, 1);
    const char latin1[] = "(caf\xE9 \"x\")\r\nb\r\n )";
    read_on_every_kind(TEXT(latin1), SS_ENCODING_LATIN1, 1);
    for (int big = 0; big < 2; big++) {
        char wide[2 * sizeof latin1] = {0};
        memcpy(wide, big ? "\xFE\xFF" : "\xFF\xFE", 2);
        for (size_t i = 0; latin1[i]; i++) wide[2 + 2 * i + big] = latin1[i];
        read_on_every_kind(wide, sizeof wide, SS_ENCODING_UTF8, 2);
        read_on_every_kind(wide + 2, sizeof wide - 2,
                           big ? SS_ENCODING_UTF16_BE : SS_ENCODING_UTF16_LE, 2);
    }
}

static void write_on_every_kind(const char *bytes, size_t len, int32_t encoding) {
    for (int kind = 0; kind < OUTPUT_KINDS; kind++) {
        trickle t = {.len = sizeof t.bytes};
        FILE *file = fopen("file", "wb");
        ss_port *port = kind == STRING       ? ss_open_output_string()
                        : kind == FILE_NAME  ? ss_open_output_file("file")
                        : kind == STDIO      ? ss_open_output_stdio(file)
                        : kind == DESCRIPTOR ? ss_open_output_fd(fileno(file))
                                             : ss_open_output_callback(drain, &t);
        CHECK_OK(ss_port_set_encoding(port, encoding));
        CHECK_OK(ss_write(store, datum("(é)"), port, NULL));
        if (encoding == SS_ENCODING_LATIN1)
            CHECK_EQ(ss_write(store, datum("(a λ)"), port, NULL), SS_ERROR_ENCODING);
        CHECK_OK(ss_write_char(port, '\n'));
        CHECK_OK(ss_port_close(port));
        const char *found = kind == CALLBACK ? t.bytes : saved;
        size_t found_len = kind == CALLBACK ? t.at : load();
        if (kind == STRING) CHECK_OK(ss_get_output_string(port, &found, &found_len));
        CHECK(found_len == len && memcmp(found, bytes, len) == 0);
        ss_port_free(port);
        CHECK_EQ(fclose(file), 0);
    }
}

static void output_encodings(void) {
    write_on_every_kind(TEXT("(é)\n"), SS_ENCODING_UTF8);
    write_on_every_kind(TEXT("(\xE9)\n"), SS_ENCODING_LATIN1);
    write_on_every_kind(TEXT("\xFF\xFE(\0\xE9\0)\0\n\0"), SS_ENCODING_UTF16_LE);
    write_on_every_kind(TEXT("\xFE\xFF\0(\0\xE9\0)\0\n"), SS_ENCODING_UTF16_BE);
}

/* Data as they are written, each with what follows it at once. */
static const char *const ENDINGS[][2] = {
    {"(a b)", "X"}, {"\"s\"", "X"}, {"|a b|", " "}, {"abc", " "},  {"λ", "("},     {"12", ")"},
    {"1.5", ";"},   {"#t", "\r"},   {"#\\a", "\""}, {"#(1)", "#"}, {"#u8(1)", "1"}, {"#1=(#1#)", "X"},
};
#define ENDING_COUNT (sizeof ENDINGS / sizeof *ENDINGS)

static void a_stream_is_left_at_the_next_character(void) {
    FILE *file = fopen("file", "w+b");
    for (size_t i = 0; i < ENDING_COUNT; i++) fprintf(file, "%s%s", ENDINGS[i][0], ENDINGS[i][1]);
    fputs("λ rest\n", file);
    rewind(file);
    ss_port *port = ss_open_input_stdio(file);
    for (size_t i = 0; i < ENDING_COUNT; i++) {
        CHECK_STR(next(port), ENDINGS[i][0]);
        CHECK_EQ(getc(file), ENDINGS[i][1][0]);
    }
    uint32_t c;
    CHECK_OK(ss_peek_char(port, &c));
    CHECK_EQ(c, 0x3BB);
    CHECK_STR(fgets(saved, sizeof saved, file), "λ rest\n");
    CHECK_STR(next(port), "<eof>");
    ss_port_free(port);
    fclose(file);

    save(TEXT("(a) b c"));
    int fd = open("file", O_RDONLY);
    port = ss_open_input_fd(fd);
    CHECK_STR(next(port), "(a)");
    ss_port_free(port);
    CHECK_EQ(lseek(fd, 0, SEEK_CUR), 3);
    close(fd);
}

#ifdef HAS_UNIX_PIPES

static void put(int fd, const char *text) { CHECK_EQ(write(fd, text, strlen(text)), strlen(text)); }

/* The pipe does not block, so a read that would have waited shows as <more>. */
static void a_read_waits_for_no_more_than_it_needs(void) {
    for (int stdio = 0; stdio < 2; stdio++) {
        int ends[2];
        CHECK_OK(pipe(ends) || fcntl(ends[0], F_SETFL, O_NONBLOCK));
        FILE *file = fdopen(ends[0], "r");
        ss_port *port = stdio ? ss_open_input_stdio(file) : ss_open_input_fd(ends[0]);
        const char *const whole[] = {"()", "(a b)", "\"s\"", "#(1)", "#u8(1)", "#1=(#1#)"};
        for (size_t i = 0; i < sizeof whole / sizeof *whole; i++) {
            put(ends[1], whole[i]);
            CHECK_STR(next(port), whole[i]);
        }
        put(ends[1], "ab");
        CHECK_STR(next(port), "<more>");
        put(ends[1], "c\r");
        CHECK_STR(next(port), "abc");
        put(ends[1], "last");
        close(ends[1]);
        CHECK_STR(next(port), "last");
        CHECK_STR(next(port), "<eof>");
        ss_port_free(port);
        fclose(file);
    }
}

static int late_end;
static volatile sig_atomic_t signals;

static void answer_on_the_third_signal(int number) {
    (void)number;
    if (++signals == 3 && write(late_end, "b)", 2) != 2) _exit(1);
}

static void a_signal_does_not_break_a_read(void) {
    struct sigaction action = {.sa_handler = answer_on_the_third_signal};
    CHECK_OK(sigaction(SIGALRM, &action, NULL));
    for (int stdio = 0; stdio < 2; stdio++) {
        int ends[2];
        CHECK_OK(pipe(ends));
        FILE *file = fdopen(ends[0], "r");
        ss_port *port = stdio ? ss_open_input_stdio(file) : ss_open_input_fd(ends[0]);
        put(late_end = ends[1], "(a");
        signals = 0;
        struct itimerval ticking = {{0, 10000}, {0, 10000}}, still = {{0, 0}, {0, 0}};
        CHECK_OK(setitimer(ITIMER_REAL, &ticking, NULL));
        CHECK_STR(next(port), "(ab)");
        CHECK_OK(setitimer(ITIMER_REAL, &still, NULL));
        ss_port_free(port);
        fclose(file);
        close(ends[1]);
    }
}

#endif

static void output_keeps_its_place_among_the_owners(void) {
    for (int stdio = 0; stdio < 2; stdio++) {
        FILE *file = fopen("file", "w");
        if (!stdio) setbuf(file, NULL);
        ss_port *port = stdio ? ss_open_output_stdio(file) : ss_open_output_fd(fileno(file));
        fputs("<", file);
        CHECK_OK(ss_write(store, datum("(a)"), port, NULL));
        fputs(">", file);
        ss_port_free(port);
        fclose(file);
        load();
        CHECK_STR(saved, "<(a)>");
    }
}

static void check_failure(ss_port *port, ss_status status, int code) {
    CHECK_EQ(status, SS_ERROR_IO);
    CHECK_CONTAINS(ss_diagnostic_message(ss_port_error(port)), strerror(code));
    ss_port_free(port);
}

static void failures_give_the_systems_reason(void) {
    ss_node node, x = datum("(a b c)");
    CHECK(ss_open_input_file("missing") == NULL && errno == ENOENT);
    CHECK(ss_open_output_file("missing/file") == NULL && errno == ENOENT);

    trickle source = {"(a b", .len = 4, .failure = ECONNRESET};
    ss_port *port = ss_open_input_callback(fill, &source);
    check_failure(port, ss_read(store, port, NULL, &node), ECONNRESET);
    trickle destination = {.len = 3, .failure = ENOSPC};
    port = ss_open_output_callback(drain, &destination);
    check_failure(port, ss_write(store, x, port, NULL), ENOSPC);
    CHECK_STR(destination.bytes, "(a ");

    int fd = open("file", O_WRONLY);
    port = ss_open_input_fd(fd);
    CHECK_EQ(read(fd, saved, 1), -1);
    const int code = errno;
    check_failure(port, ss_read(store, port, NULL, &node), code);
    close(fd);

#ifdef __linux__
    port = ss_open_input_file(".");
    check_failure(port, ss_read(store, port, NULL, &node), EISDIR);
    port = ss_open_output_file("/dev/full");
    CHECK_OK(ss_write(store, x, port, NULL));
    check_failure(port, ss_port_close(port), ENOSPC);
    FILE *full = fopen("/dev/full", "w");
    port = ss_open_output_fd(fileno(full));
    check_failure(port, ss_write(store, x, port, NULL), ENOSPC);
    port = ss_open_output_stdio(full);
    CHECK_OK(ss_write(store, x, port, NULL));
    check_failure(port, ss_port_flush(port), ENOSPC);
    port = ss_open_input_stdio(full);
    /* Only glibc gives a reason. */
    errno = 0, getc(full);
    const int reason = errno ? errno : EIO;
    check_failure(port, ss_read(store, port, NULL, &node), reason);
    fclose(full);
#endif
}

/* In Windows' text mode, which a descriptor of open() has, 0x1A ends the input and line ends change. */
static void files_are_bytes_and_paths_are_utf8(void) {
    static const char bytes[] = "(a)\r\n\x1a\n\r\nz";
    for (int by_name = 0; by_name < 2; by_name++) {
        const char *text, *path = by_name ? "λ水😀" : "file";
        size_t len;
        int fd = open("file", O_RDWR | O_TRUNC);
        ss_port *out = by_name ? ss_open_output_file(path) : ss_open_output_fd(fd);
        CHECK_OK(ss_write_string(out, TEXT(bytes)) || ss_port_close(out));
        CHECK_EQ(lseek(fd, 0, SEEK_CUR), by_name ? 0 : sizeof bytes - 1);
        lseek(fd, 0, SEEK_SET);
        ss_port *in = by_name ? ss_open_input_file(path) : ss_open_input_fd(fd);
        CHECK_OK(ss_read_string(in, 100, &text, &len));
        CHECK_BYTES(text, len, bytes);
        ss_port_free(in), ss_port_free(out);
#ifdef _WIN32
        CHECK_EQ(_setmode(fd, _O_BINARY), _O_TEXT);
        CHECK_EQ(_waccess(L"λ水😀", 0) == 0, by_name);
        CHECK(ss_open_input_file("\xff") == NULL && errno == EILSEQ);
#endif
        close(fd);
    }
}

static void a_long_datum_passes_through_a_file(void) {
    ss_node vector = ss_node_new_vector(store, 50000, datum("λ😀")), copy;
    ss_port *port = ss_open_output_file("file");
    CHECK_OK(ss_port_set_encoding(port, SS_ENCODING_UTF16_BE));
    CHECK_OK(ss_write(store, vector, port, NULL));
    ss_port_free(port);
    port = ss_open_input_file("file");
    CHECK_OK(ss_read(store, port, NULL, &copy));
    bool same;
    CHECK_OK(ss_equal(store, vector, store, copy, &same));
    CHECK(same);
    ss_port_free(port);
}

/* The byte that shows where the symbol ends comes in a later push than the start of that space. */
static void bytes_are_taken_back_from_earlier_pushes(void) {
    ss_port *port = ss_open_input_pushed();
    const char *bytes;
    size_t len;
    ss_node node;
    CHECK_OK(ss_port_push(port, TEXT("x\xc2")));
    CHECK_EQ(ss_read(store, port, NULL, &node), SS_NEED_INPUT);
    CHECK_OK(ss_port_push(port, TEXT("\xa0y")));
    CHECK_OK(ss_port_push_eof(port));
    CHECK_OK(ss_read(store, port, NULL, &node));
    CHECK_EQ(node, ss_node_new_symbol(store, TEXT("x")));
    CHECK_OK(ss_port_take_back_bytes(port, &bytes, &len));
    CHECK_EQ(ss_read(store, port, NULL, &node), SS_NEED_INPUT);
    CHECK_BYTES(bytes, len, "\xc2\xa0y");
    CHECK(bytes[len] == 0);
    CHECK_OK(ss_port_take_back_bytes(port, &bytes, &len));
    CHECK_EQ(len, 0);
    ss_port_free(port);
}

int main(void) {
    store = ss_store_new();
    srfi_6();
    characters_and_strings();
    input_encodings();
    output_encodings();
    a_stream_is_left_at_the_next_character();
    bytes_are_taken_back_from_earlier_pushes();
#ifdef HAS_UNIX_PIPES
    a_read_waits_for_no_more_than_it_needs();
    a_signal_does_not_break_a_read();
#endif
    files_are_bytes_and_paths_are_utf8();
    output_keeps_its_place_among_the_owners();
    failures_give_the_systems_reason();
    a_long_datum_passes_through_a_file();
    ss_store_free(store);
    return 0;
}
