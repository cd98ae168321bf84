//! Runs a scenario again and again as allocations fail, and checks what is left each time.

use std::ffi::{CStr, c_char};
use std::ptr::null;

use crate::abi::*;
use crate::allocator::{Plan, follow, ledger, watched};

/// A call has reported that memory ran out.
#[derive(Debug)]
pub struct NoMemory;

pub type Outcome<T = ()> = Result<T, NoMemory>;
pub type Scenario<'a> = &'a dyn Fn(&mut Trial) -> Outcome;

/// What a scenario has opened, and what it has seen.
pub struct Trial {
    pub store: *mut ss_store,
    stores: Vec<*mut ss_store>,
    ports: Vec<*mut ss_port>,
    options: Vec<*mut ss_options>,
    bridges: Vec<*mut ss_bridge>,
    seen: Vec<String>,
}

const WITNESS: &str = r#"#1=(witness "text" 1.5 #(a) . #1#)"#;

fn kept<T>(handles: &mut Vec<*mut T>, open: impl FnOnce() -> *mut T) -> Outcome<*mut T> {
    let handle = watched(open);
    handles.push(handle);
    if handle.is_null() { Err(NoMemory) } else { Ok(handle) }
}

impl Trial {
    pub unsafe fn new_store(&mut self) -> Outcome<*mut ss_store> {
        kept(&mut self.stores, || ss_store_new())
    }

    pub unsafe fn new_options(&mut self) -> Outcome<*mut ss_options> {
        kept(&mut self.options, || ss_options_new())
    }

    /// The same bridge for each run of a scenario, so that the second shows it to be unharmed.
    pub unsafe fn bridge(&mut self) -> Outcome<*mut ss_bridge> {
        match self.bridges.last() {
            Some(&bridge) if !bridge.is_null() => Ok(bridge),
            _ => kept(&mut self.bridges, || ss_bridge_new()),
        }
    }

    pub fn port(&mut self, open: impl FnOnce() -> *mut ss_port) -> Outcome<*mut ss_port> {
        kept(&mut self.ports, open).inspect_err(|_| assert_eq!(errno::errno().0, libc::ENOMEM))
    }

    /// A call that may end in any way.
    pub fn status(&mut self, call: impl FnOnce() -> ss_status) -> Outcome<ss_status> {
        let status = watched(call);
        if status == SS_ERROR_NO_MEMORY {
            return Err(NoMemory);
        }
        assert_ne!(status, SS_ERROR_INTERNAL);
        self.seen.push(status.to_string());
        Ok(status)
    }

    #[track_caller]
    pub fn ok(&mut self, call: impl FnOnce() -> ss_status) -> Outcome {
        assert_eq!(self.status(call)?, SS_OK);
        Ok(())
    }

    /// A call that makes one node in `store`. If it fails, it must leave nothing there.
    #[track_caller]
    pub unsafe fn node_in(
        &mut self,
        store: *mut ss_store,
        call: impl FnOnce() -> ss_node,
    ) -> Outcome<ss_node> {
        let (used, node) = (ss_store_memory_used(store), watched(call));
        if node == SS_NO_NODE {
            let error = ss_store_error(store);
            let message = CStr::from_ptr(ss_diagnostic_message(error));
            assert_eq!(ss_diagnostic_status(error), SS_ERROR_NO_MEMORY, "{message:?}");
            assert_eq!(ss_store_memory_used(store), used);
            return Err(NoMemory);
        }
        Ok(node)
    }

    #[track_caller]
    pub unsafe fn node(&mut self, call: impl FnOnce() -> ss_node) -> Outcome<ss_node> {
        self.node_in(self.store, call)
    }

    #[track_caller]
    pub unsafe fn parse(&mut self, text: &str, options: *const ss_options) -> Outcome<ss_node> {
        let (store, mut node) = (self.store, SS_NO_NODE);
        self.node(|| {
            ss_read_from_string(store, text.as_ptr().cast(), text.len(), options, &mut node);
            node
        })
    }

    /// Notes the text that a call lends.
    #[track_caller]
    pub unsafe fn text(
        &mut self,
        call: impl FnOnce(*mut *const c_char, *mut usize) -> ss_status,
    ) -> Outcome {
        let (mut text, mut len) = (null(), 0);
        self.ok(|| call(&mut text, &mut len))?;
        self.note(String::from_utf8_lossy(std::slice::from_raw_parts(text.cast(), len)));
        Ok(())
    }

    #[track_caller]
    pub unsafe fn show(&mut self, node: ss_node) -> Outcome {
        let store = self.store;
        self.text(|text, len| ss_write_to_string(store, node, null(), text, len))
    }

    pub fn note(&mut self, what: impl ToString) {
        self.seen.push(what.to_string());
    }

    /// The scenario either reports a refusal, or sees what it sees with memory to spare. Either way
    /// it then runs as usual in the same store, whose earlier nodes are unharmed, and nothing leaks.
    /// Gives whether anything was refused.
    unsafe fn run(scenario: Scenario, plan: Plan, usual: &mut Option<Vec<String>>) -> bool {
        let (stores, ports, options, bridges, seen) = Default::default();
        let mut trial = Self { store: std::ptr::null_mut(), stores, ports, options, bridges, seen };
        trial.store = trial.new_store().unwrap();
        let witness = trial.parse(WITNESS, null()).unwrap();

        follow(plan);
        let outcome = scenario(&mut trial);
        let has_refused = ledger().refusals > 0;
        follow(Plan::Grant);
        let seen = std::mem::take(&mut trial.seen);
        let usual = usual.get_or_insert_with(|| seen.clone());
        match outcome {
            Ok(()) => assert!(seen == *usual, "{plan:?} gives {seen:?}"),
            Err(NoMemory) => assert!(has_refused && usual.starts_with(&seen), "{plan:?}: {seen:?}"),
        }

        scenario(&mut trial).unwrap();
        assert!(trial.seen == *usual, "after {plan:?}: {:?}", trial.seen);
        trial.show(witness).unwrap();
        assert_eq!(trial.seen.last().unwrap(), WITNESS);

        follow(Plan::From(0));
        watched(|| {
            trial.ports.iter().for_each(|&port| ss_port_free(port));
            trial.bridges.iter().for_each(|&bridge| ss_bridge_free(bridge));
            trial.stores.iter().for_each(|&store| ss_store_free(store));
            trial.options.iter().for_each(|&options| ss_options_free(options));
        });
        follow(Plan::Grant);
        assert_eq!(ledger().held, 0, "{plan:?} leaks");
        has_refused
    }
}

/// Tries each of `plans` until one refuses nothing.
pub fn try_plans(scenario: Scenario, plans: impl Iterator<Item = Plan>) {
    let mut usual = None;
    // SAFETY: a trial uses only the handles that it opens.
    let mut run = |plan| unsafe { Trial::run(scenario, plan, &mut usual) };
    run(Plan::Grant);
    assert!(plans.take_while(|&plan| run(plan)).count() > 0, "the scenario allocates nothing");
}

/// Fails the nth allocation, once and from then on, for every n.
pub fn fail_each(scenario: impl Fn(&mut Trial) -> Outcome) {
    try_plans(&scenario, (0..).map(Plan::Once));
    try_plans(&scenario, (0..).map(Plan::From));
}
