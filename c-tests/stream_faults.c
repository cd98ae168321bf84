/* A FILE * gives what a descriptor does, with a signal, a short transfer, EAGAIN or an error at each byte.
 *
 * The faults come from this program's own read and write, which the library calls in place of the C
 * library's, and from streams that are made with fopencookie. */
#define _GNU_SOURCE
#include <errno.h>
#include <signal.h>
#include <ssexp_bridge.h>
#include <sys/syscall.h>
#include <sys/time.h>
#include <sys/wait.h>
#include <unistd.h>

#include "check.h"

enum { SHORT = 0 };
static const int FAULTS[] = {SHORT, EINTR, EAGAIN, ECONNRESET};
static const int MODES[] = {_IONBF, _IOLBF, _IOFBF};

static ss_store *store;
static int ends[2];

/* The far end. A transfer stops before byte `fault_at`, and the next one fails, once. */
static struct {
    char bytes[1000];
    size_t at, len, fault_at;
    int fault;
    bool is_on;
} wire;

static void set_wire(const char *text, size_t fault_at, int fault) {
    wire.at = 0, wire.len = text ? strlen(text) : sizeof wire.bytes - 1;
    wire.fault_at = fault_at, wire.fault = fault, wire.is_on = true;
    memset(wire.bytes, 0, sizeof wire.bytes);
    if (text) strcpy(wire.bytes, text);
}

static ssize_t transfer(size_t len) {
    if (wire.at == wire.fault_at) {
        wire.fault_at = SIZE_MAX;
        if (wire.fault != SHORT) return errno = wire.fault, -1;
    }
    if (len > wire.len - wire.at) len = wire.len - wire.at;
    if (len > wire.fault_at - wire.at) len = wire.fault_at - wire.at;
    wire.at += len;
    return (ssize_t)len;
}

static ssize_t take(void *cookie, char *bytes, size_t len) {
    ssize_t count = ((void)cookie, transfer(len));
    if (count > 0) memcpy(bytes, wire.bytes + wire.at - count, (size_t)count);
    return count;
}

static ssize_t give(const void *bytes, size_t len) {
    ssize_t count = transfer(len);
    if (count > 0) memcpy(wire.bytes + wire.at - count, bytes, (size_t)count);
    return count;
}

/* A cookie reports an error as a count of 0. */
static ssize_t give_from_cookie(void *cookie, const char *bytes, size_t len) {
    ssize_t count = ((void)cookie, give(bytes, len));
    return count < 0 ? 0 : count;
}

ssize_t read(int fd, void *bytes, size_t len) {
    return wire.is_on && fd == ends[0] ? take(NULL, bytes, len) : syscall(SYS_read, fd, bytes, len);
}

ssize_t write(int fd, const void *bytes, size_t len) {
    return wire.is_on && fd != STDERR_FILENO ? give(bytes, len) : syscall(SYS_write, fd, bytes, len);
}

static FILE *with_mode(FILE *stream, int mode) {
    static char buffer[16];
    CHECK(stream && setvbuf(stream, mode == _IONBF ? NULL : buffer, mode, sizeof buffer) == 0);
    return stream;
}

static FILE *cookie_stream(const char *direction, int mode) {
    const cookie_io_functions_t functions = {.read = take, .write = give_from_cookie};
    return with_mode(fopencookie(NULL, direction, functions), mode);
}

typedef struct {
    char text[4000];
} transcript;

static void note(transcript *log, ss_status status, const char *text) {
    size_t len = strlen(log->text);
    CHECK(snprintf(log->text + len, sizeof log->text - len, "%d %s\n", status, text) < 200);
}

/* Reads to the end, as data or else three characters at a time, and frees the port. */
static transcript read_all(ss_port *port, bool as_data) {
    transcript log = {""};
    for (ss_status status = SS_OK; status != SS_EOF;) {
        const char *text = "";
        ss_node node;
        status = as_data ? ss_read(store, port, NULL, &node) : ss_read_string(port, 3, &text, NULL);
        if (status == SS_OK && as_data) CHECK_OK(ss_write_to_string(store, node, NULL, &text, NULL));
        note(&log, status, status < 0 ? ss_diagnostic_message(ss_port_error(port)) : status ? "" : text);
    }
    ss_port_free(port);
    return log;
}

static void input(void) {
    const char *text = "\xef\xbb\xbf(a \"λ b\") 123 #|c|# 水x ;d\n#(#\\e 1.5) |f g| last";
    for (int as_data = 0; as_data < 2; as_data++)
        for (size_t at = 0; at <= strlen(text); at++)
            for (size_t fault = 0; fault < 4; fault++) {
                set_wire(text, at, FAULTS[fault]);
                const transcript wanted = read_all(ss_open_input_fd(ends[0]), as_data);
                CHECK_EQ(strstr(wanted.text, strerror(ECONNRESET)) != NULL, FAULTS[fault] == ECONNRESET);
                for (size_t mode = 0; mode < 3; mode++) {
                    FILE *stream = cookie_stream("r", MODES[mode]);
                    set_wire(text, at, FAULTS[fault]);
                    const transcript found = read_all(ss_open_input_stdio(stream), as_data);
                    CHECK_STR(found.text, wanted.text);
                    fclose(stream);
                }
            }
}

static const char *const PIECES[] = {"(a b)", "\n", "λ", "(a piece that is longer than the buffer)\n", "z"};
static const char WRITTEN[] = "(a b)\nλ(a piece that is longer than the buffer)\nz";

/* Writes and flushes until a call fails, and frees the port. Gives the last status. */
static ss_status write_all(ss_port *port, transcript *sent) {
    ss_status status = SS_OK;
    for (size_t i = 0; i < 5 && status == SS_OK; i++)
        status = ss_write_string(port, PIECES[i], strlen(PIECES[i]));
    if (status == SS_OK) status = ss_port_flush(port);
    strcpy(sent->text, wire.bytes);
    ss_port_free(port);
    return status;
}

static void output(void) {
    for (size_t at = 0; at < strlen(WRITTEN); at++)
        for (size_t fault = 0; fault < 4; fault++) {
            transcript wanted, found;
            set_wire(NULL, at, FAULTS[fault]);
            const ss_status status = write_all(ss_open_output_fd(ends[1]), &wanted);
            CHECK_EQ(status, fault < 2 ? SS_OK : SS_ERROR_IO);
            CHECK_EQ(strlen(wanted.text), fault < 2 ? strlen(WRITTEN) : at);
            for (size_t kind = 0; kind < 6; kind++) {
                const int mode = MODES[kind % 3];
                FILE *stream =
                    kind < 3 ? with_mode(fdopen(dup(ends[1]), "w"), mode) : cookie_stream("w", mode);
                set_wire(NULL, at, FAULTS[fault]);
                const ss_status given = write_all(ss_open_output_stdio(stream), &found);
                fclose(stream);
                /* With a buffer and no descriptor, nothing can be tried again, and a call says so. */
                if (kind > 3 && given == SS_ERROR_IO) {
                    CHECK(strlen(found.text) == at && memcmp(found.text, WRITTEN, at) == 0);
                    continue;
                }
                CHECK_EQ(given, status);
                CHECK_STR(found.text, wanted.text);
            }
        }
}

static void the_bridge_hears_of_a_line_that_was_dropped(void) {
    ss_output out = {.port = cookie_stream("w", _IOLBF)};
    set_wire(NULL, 1, EINTR);
    CHECK_OK(ss_put_stdio(&out, TEXT("a")));
    CHECK_EQ(ss_put_stdio(&out, TEXT("b\n")), SS_ERROR_IO);
    fclose(out.port);
}

static void ignore(int number) { (void)number; }

/* The reader starts only once signals have been interrupting a full pipe for a while. */
static void real_signals_lose_nothing(void) {
    enum { COUNT = 20000 };
    wire.is_on = false;
    if (fork() == 0) {
        close(ends[1]), dup2(ends[0], STDIN_FILENO);
        execlp("sh", "sh", "-c", "sleep 0.2; test $(wc -c) = 180000", (char *)NULL);
        _exit(1);
    }
    struct itimerval ticking = {{0, 5000}, {0, 5000}}, still = {{0, 0}, {0, 0}};
    CHECK_OK(sigaction(SIGALRM, &(struct sigaction){.sa_handler = ignore}, NULL));
    CHECK_OK(setitimer(ITIMER_REAL, &ticking, NULL));
    FILE *stream = fdopen(ends[1], "w");
    ss_port *port = ss_open_output_stdio(stream);
    for (int i = 0; i < COUNT; i++) CHECK_OK(ss_write_string(port, TEXT("(a b 123)")));
    CHECK_OK(ss_port_close(port));
    CHECK_OK(setitimer(ITIMER_REAL, &still, NULL));
    ss_port_free(port);
    int status;
    CHECK(fclose(stream) == 0 && wait(&status) > 0 && status == 0);
}

/* Each character takes only its own bytes from the system, so none waits, and the time is linear. */
static void a_character_takes_no_more_than_it_needs(void) {
    FILE *stream = cookie_stream("r", _IONBF);
    ss_port *port = ss_open_input_stdio(stream);
    uint32_t c;
    set_wire("aλword", SIZE_MAX, SHORT);
    CHECK(ss_read_char(port, &c) == SS_OK && c == 'a' && wire.at == 1);
    CHECK(ss_peek_char(port, &c) == SS_OK && c == 0x3bb && wire.at == 3);
    CHECK_EQ(getc(stream), 0xce);
    ss_port_free(port);
    fclose(stream);
}

int main(void) {
    store = ss_store_new();
    CHECK_OK(pipe(ends));
    input();
    output();
    the_bridge_hears_of_a_line_that_was_dropped();
    a_character_takes_no_more_than_it_needs();
    real_signals_lose_nothing();
    ss_store_free(store);
    return 0;
}
