/* The library through dlopen alone, loaded and unloaded again and again. Its path is the argument.
 * The header gives only types and constants: this program is not linked with the library. */
#include <pthread.h>
#include <ssexp.h>

#ifdef _WIN32
#include <windows.h>
#undef TEXT
#else
#include <dlfcn.h>
#endif

#include "check.h"

#ifdef _WIN32
static void *load(const char *path) { return LoadLibraryA(path); }
static void *find(void *library, const char *name) { return (void *)GetProcAddress(library, name); }
static bool unload(void *library) { return FreeLibrary(library); }
static bool is_loaded(const char *path) { return GetModuleHandleA(strrchr(path, '/') + 1) != NULL; }
#else
static void *load(const char *path) {
    void *library = dlopen(path, RTLD_NOW | RTLD_LOCAL);
    if (!library) CHECK_STR(dlerror(), "");
    return library;
}
static void *find(void *library, const char *name) { return dlsym(library, name); }
static bool unload(void *library) { return dlclose(library) == 0; }
static bool is_loaded(const char *path) {
    void *library = dlopen(path, RTLD_NOW | RTLD_NOLOAD);
    return library && unload(library);
}
#endif

static void *library;

/* Declares a pointer to one of the library's functions, under the function's own name. */
#define LOAD(name) \
    __typeof__(&name) name##_found = (__typeof__(&name))find(library, #name), name = name##_found; \
    CHECK(name != NULL)

static void use_library(void) {
    LOAD(ss_store_new);
    LOAD(ss_store_free);
    LOAD(ss_open_input_string);
    LOAD(ss_open_output_string);
    LOAD(ss_get_output_string);
    LOAD(ss_port_free);
    LOAD(ss_read);
    LOAD(ss_write);
    LOAD(ss_car);
    LOAD(ss_cdr);
    LOAD(ss_port_error);
    LOAD(ss_diagnostic_line);
    LOAD(ss_diagnostic_column);
    LOAD(ss_version);

    char version[32];
    snprintf(version, sizeof version, "%d.%d.%d", SS_VERSION_MAJOR, SS_VERSION_MINOR,
             SS_VERSION_PATCH);
    CHECK_STR(ss_version(), version);

    ss_store *store = ss_store_new();
    ss_port *in = ss_open_input_string(TEXT("#5=(#3=\"s\" #3# . #5#)\n  (open"));
    ss_port *out = ss_open_output_string();
    ss_node ring;
    const char *text;
    CHECK_OK(ss_read(store, in, NULL, &ring));
    CHECK(ss_cdr(store, ss_cdr(store, ring)) == ring);
    CHECK(ss_car(store, ss_cdr(store, ring)) == ss_car(store, ring));
    CHECK_OK(ss_write(store, ring, out, NULL));
    CHECK_OK(ss_get_output_string(out, &text, NULL));
    CHECK_STR(text, "#1=(#2=\"s\" #2# . #1#)");

    CHECK_EQ(ss_read(store, in, NULL, &ring), SS_ERROR_INCOMPLETE);
    CHECK_EQ(ss_diagnostic_line(ss_port_error(in)), 2);
    CHECK_EQ(ss_diagnostic_column(ss_port_error(in)), 3);
    ss_port_free(out);
    ss_port_free(in);
    ss_store_free(store);
}

static void *load_use_and_unload(void *path) {
    CHECK((library = load(path)) && is_loaded(path));
    use_library();
    /* A thread-local destructor would keep it loaded. */
    CHECK(unload(library) && !is_loaded(path));
    return NULL;
}

int main(int argc, char **argv) {
    CHECK_EQ(argc, 2);
    for (int round = 0; round < (is_slow() ? 3 : 200); round++) load_use_and_unload(argv[1]);

    /* This thread ends after the library has gone, so nothing may be left for it to run. */
    pthread_t thread;
    CHECK_EQ(pthread_create(&thread, NULL, load_use_and_unload, argv[1]), 0);
    CHECK_EQ(pthread_join(thread, NULL), 0);
    return 0;
}
