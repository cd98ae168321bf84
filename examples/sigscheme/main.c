/* SigScheme with ssexp's reader and printer. It needs Debian's libsscm-dev and libgcroots-dev.
 *
 *     cc -O2 main.c ssexp-sigscheme.c -Wl,--wrap=scm_read -l:libsscm.a -lgcroots -lssexp -o sigscheme
 *     ./sigscheme SCRIPT ARGUMENT...
 *
 * Beyond SigScheme's own names, the script has these:
 *
 *     arguments                          a list of strings
 *     own:read own:write own:write/ss    the procedures that ssexp's have replaced
 *     (data-loaded)                      how many data `load` has got from ssexp
 *     (cpu-microseconds)                 the time used so far
 */
#define _XOPEN_SOURCE 700
#include <stdlib.h>
#include <time.h>

#include <sigscheme/sigscheme.h>

/* From ssexp-sigscheme.c. `arguments` is the list that `read` is applied to. */
void ssexp_install(void);
ScmObj ssexp_read(ScmObj arguments);

static scm_int_t loaded;

static ScmObj data_loaded(void) { return SCM_MAKE_INT(loaded); }

static ScmObj cpu_microseconds(void) { return SCM_MAKE_INT(clock() * (1e6 / CLOCKS_PER_SEC)); }

static void install(void) {
    scm_require_module("srfi-38");
    scm_define_alias("own:read", "read");
    scm_define_alias("own:write", "write");
    scm_define_alias("own:write/ss", "write/ss");
    scm_register_func("data-loaded", (ScmFuncType)data_loaded, SCM_PROCEDURE_FIXED_0);
    scm_register_func("cpu-microseconds", (ScmFuncType)cpu_microseconds, SCM_PROCEDURE_FIXED_0);
    ssexp_install();
}

/* The linker sends SigScheme's `load` here for each datum. The first call comes from inside
 * scm_initialize, so even the files that SigScheme starts with are read by ssexp. */
ScmObj __wrap_scm_read(ScmObj port) {
    static scm_bool is_installed;
    if (!is_installed) install();
    is_installed = scm_true;

    ScmObj datum = ssexp_read(SCM_LIST_1(port));
    if (!SCM_EOFP(datum)) loaded++;
    return datum;
}

/* `words` is the script and its arguments, and ends with NULL. */
static void *run(void *words) {
    char **script = words, **word = script + 1;
    ScmObj arguments = SCM_NULL;
    for (; *word; word++) arguments = SCM_CONS(SCM_CONST_STRING(*word), arguments);
    SCM_SYMBOL_SET_VCELL(scm_intern("arguments"), scm_p_reverse(arguments));
    scm_load(*script);
    return NULL;
}

int main(int argc, char **argv) {
    /* SigScheme loads a file only by its absolute path. */
    char *script = argc > 1 ? realpath(argv[1], NULL) : NULL;
    if (!script) {
        fputs("usage: sigscheme SCRIPT ARGUMENT...\n", stderr);
        return 2;
    }
    argv[1] = script;
    scm_initialize(NULL, NULL);
    scm_call_with_gc_ready_stack(run, argv + 1);
    scm_finalize();
    free(script);
    return 0;
}
