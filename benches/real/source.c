/* The rates of ss_format_source and of ss_read_token on the files that are named, in MB a second. */
#define _POSIX_C_SOURCE 200809L
#include <ssexp.h>
#include <stdlib.h>
#include <time.h>

enum { ROUNDS = 10, MOST_BYTES = 16 << 20 };

static double now(void) {
    struct timespec time;
    clock_gettime(CLOCK_THREAD_CPUTIME_ID, &time);
    return (double)time.tv_sec + (double)time.tv_nsec / 1e9;
}

static ss_status format(ss_port *port, const ss_options *options) {
    const char *text;
    return ss_format_source(port, options, &text, NULL);
}

static ss_status tokens(ss_port *port, const ss_options *options) {
    ss_token token;
    ss_status status;
    while ((status = ss_read_token(port, options, &token)) == SS_OK) continue;
    return status;
}

int main(int count, char **paths) {
    ss_status (*const jobs[])(ss_port *, const ss_options *) = {format, tokens};
    ss_options *options = ss_options_new();
    char *text = malloc(MOST_BYTES);
    double bytes = 0, seconds[2] = {0, 0};
    if (!text || ss_options_set_dialect(options, "guile") != SS_OK) return 1;
    for (int i = 1; i < count; i++) {
        FILE *file = fopen(paths[i], "rb");
        if (!file) return 1;
        const size_t len = fread(text, 1, MOST_BYTES, file);
        fclose(file);
        bytes += (double)len;
        for (int job = 0; job < 2; job++) {
            double best = 1e9;
            for (int round = 0; round < ROUNDS; round++) {
                const double start = now();
                ss_port *port = ss_open_input_buffer(text, len);
                if (jobs[job](port, options) < 0) return 1;
                ss_port_free(port);
                const double taken = now() - start;
                if (taken < best) best = taken;
            }
            seconds[job] += best;
        }
    }
    printf("%f %f\n", bytes / seconds[0] / 1e6, bytes / seconds[1] / 1e6);
    return 0;
}
