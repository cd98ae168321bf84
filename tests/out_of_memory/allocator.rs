//! A global allocator that refuses as it is told to, but only during a call of the library.

use std::alloc::{GlobalAlloc, Layout, System};
use std::cell::Cell;

/// Which requests are refused. They are counted from 0.
#[derive(Clone, Copy, Debug)]
pub enum Plan {
    Grant,
    Once(usize),
    From(usize),
}

#[derive(Clone, Copy)]
pub struct Ledger {
    plan: Plan,
    is_watching: bool,
    requests: usize,
    pub refusals: usize,
    /// The bytes that the library holds.
    pub held: usize,
}

thread_local! {
    static LEDGER: Cell<Ledger> = const {
        Cell::new(Ledger { plan: Plan::Grant, is_watching: false, requests: 0, refusals: 0, held: 0 })
    };
}

pub fn ledger() -> Ledger {
    LEDGER.get()
}

pub fn follow(plan: Plan) {
    LEDGER.set(Ledger { plan, requests: 0, refusals: 0, ..ledger() });
}

/// Runs calls of the library. The test's own allocations must stay outside.
pub fn watched<T>(calls: impl FnOnce() -> T) -> T {
    LEDGER.set(Ledger { is_watching: true, ..ledger() });
    let result = calls();
    LEDGER.set(Ledger { is_watching: false, ..ledger() });
    result
}

struct Failing;

#[global_allocator]
static ALLOCATOR: Failing = Failing;

// SAFETY: it hands on what the system gives, or null. The default `realloc` comes through both methods.
unsafe impl GlobalAlloc for Failing {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        let mut ledger = ledger();
        if ledger.is_watching {
            let refuses = match ledger.plan {
                Plan::Grant => false,
                Plan::Once(nth) => ledger.requests == nth,
                Plan::From(nth) => ledger.requests >= nth,
            };
            ledger.requests += 1;
            ledger.refusals += usize::from(refuses);
            ledger.held += if refuses { 0 } else { layout.size() };
            LEDGER.set(ledger);
            if refuses {
                return std::ptr::null_mut();
            }
        }
        System.alloc(layout)
    }

    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        let ledger = ledger();
        if ledger.is_watching {
            LEDGER.set(Ledger { held: ledger.held - layout.size(), ..ledger });
        }
        System.dealloc(block, layout);
    }
}
