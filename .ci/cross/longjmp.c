/* What Clang turns setjmp and longjmp into on WebAssembly, which Zig's C library lacks. A jump is an
 * exception, and each function that has called setjmp asks whether it is meant. */
#include <stdint.h>

struct jump {
    void *target;
    int value;
};

/* It lies in a jmp_buf. */
struct target {
    void *call;
    uint32_t place;
    struct jump jump;
};

void __wasm_setjmp(struct target *target, uint32_t place, void *call) { target->call = call, target->place = place; }

uint32_t __wasm_setjmp_test(struct target *target, void *call) { return target->call == call ? target->place : 0; }

void __wasm_longjmp(struct target *target, int value) {
    enum { LONGJMP_TAG = 1 };
    target->jump = (struct jump){target, value ? value : 1};
    __builtin_wasm_throw(LONGJMP_TAG, &target->jump);
}
