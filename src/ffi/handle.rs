//! What lies behind the opaque handles.

use std::cell::{Cell, UnsafeCell};

use super::entry::{guarded, silence_panics};
use super::host_code::FloatKeeper;
use super::{ss_bridge, ss_diagnostic, ss_options, ss_port, ss_status, ss_store};
use crate::buffer::Buffer;
use crate::error::{Error, Result, error};
use crate::fallible::try_box;
use crate::read::Session;
use crate::{Options, Output, Reader, Store, Writer};

/// An opaque C type, and the Rust state that it stands for.
pub(super) trait Opaque: Sized {
    type State;
    fn tag() -> u64;
}

/// The tag comes first, so that a handle of another type is told by it. During a call the tag is
/// cleared, so that a port's callback cannot get at the state that is calling it.
#[repr(C)]
pub(super) struct Handle<T: Opaque> {
    tag: Cell<u64>,
    state: UnsafeCell<T::State>,
}

/// Exclusive use of a handle's state.
pub(super) struct Entered<'a, T: Opaque>(&'a Handle<T>);

impl<T: Opaque> Handle<T> {
    pub fn new(state: T::State) -> Self {
        Self { tag: Cell::new(T::tag()), state: UnsafeCell::new(state) }
    }

    /// A new handle for C to own, or null.
    pub fn make(state: impl FnOnce() -> Result<T::State>) -> *mut T {
        silence_panics();
        guarded(|| try_box(Self::new(state()?)))
            .map_or(std::ptr::null_mut(), |handle| Box::into_raw(handle).cast())
    }

    #[inline(always)]
    unsafe fn find<'a>(pointer: *const T) -> Option<&'a Self> {
        let tag = pointer.cast::<u64>();
        (!tag.is_null() && tag.is_aligned() && *tag == T::tag()).then(|| &*pointer.cast::<Self>())
    }

    /// The state, for a call that changes nothing and calls nothing back.
    #[inline(always)]
    pub unsafe fn peek<'a>(pointer: *const T) -> Option<&'a T::State> {
        Self::find(pointer).map(|handle| &*handle.state.get())
    }

    /// The state, for a call that calls nothing back and takes no other handle of this type.
    #[inline(always)]
    pub unsafe fn change<'a>(pointer: *mut T) -> Option<&'a mut T::State> {
        Self::find(pointer).map(|handle| &mut *handle.state.get())
    }

    #[inline(always)]
    pub unsafe fn enter<'a>(pointer: *mut T) -> Option<Entered<'a, T>> {
        Self::find(pointer).inspect(|handle| handle.tag.set(0)).map(Entered)
    }

    pub unsafe fn free(pointer: *mut T) {
        if let Some(handle) = Self::find(pointer) {
            handle.tag.set(0);
            let _ = guarded(|| {
                drop(Box::from_raw(pointer.cast::<Self>()));
                Ok(())
            });
        }
    }
}

impl<T: Opaque> Entered<'_, T> {
    #[inline(always)]
    pub fn state(&mut self) -> &mut T::State {
        // SAFETY: the tag is cleared while this lives, so the state is handed out nowhere else.
        unsafe { &mut *self.0.state.get() }
    }
}

impl<T: Opaque> Drop for Entered<'_, T> {
    #[inline(always)]
    fn drop(&mut self) {
        self.0.tag.set(T::tag());
    }
}

/// The last failure of a store or a port.
#[derive(Default)]
pub(super) struct LastError(Option<Handle<ss_diagnostic>>);

impl LastError {
    #[cold]
    pub fn keep(&mut self, error: Error) -> ss_status {
        let status = error.kind() as ss_status;
        let error =
            if error.is_no_node() { error!(BadNode, "SS_NO_NODE is not a node") } else { error };
        self.0 = Some(Handle::new(error));
        status
    }

    pub fn status(&mut self) -> Option<ss_status> {
        self.0.as_mut().map(|handle| handle.state.get_mut().kind() as ss_status)
    }

    /// What to report elsewhere for `error`, which came of a node of this store. For `SS_NO_NODE`
    /// that is the failure which gave it.
    #[cold]
    fn cause_of(&mut self, error: Error) -> Error {
        match self.0.as_mut().map(|handle| handle.state.get_mut()) {
            Some(earlier) if error.is_no_node() => earlier.copy(),
            _ => error,
        }
    }

    pub fn pointer(&self) -> *const ss_diagnostic {
        self.0.as_ref().map_or(std::ptr::null(), |handle| std::ptr::from_ref(handle).cast())
    }
}

pub(super) struct StoreState {
    pub store: Store,
    pub error: LastError,
    /// Scratch memory for the calls that need no port, and what they lend.
    pub session: Session,
    pub writer: Writer<'static>,
    pub limbs: Vec<u64>,
    pub exchange: super::host::Exchange,
}

impl StoreState {
    /// Runs `call` on a node of this store for a function that reports to another handle.
    #[inline(always)]
    pub fn lend<T>(&mut self, call: impl FnOnce(&mut Store) -> Result<T>) -> Result<T> {
        call(&mut self.store).map_err(|error| self.error.cause_of(error))
    }

    pub fn new() -> Self {
        let writer = Writer::new(Output::in_memory());
        Self {
            store: Store::new(),
            error: LastError::default(),
            session: Session::default(),
            writer,
            limbs: Vec::new(),
            exchange: Default::default(),
        }
    }
}

#[expect(clippy::large_enum_variant, reason = "a port is boxed as a whole")]
pub(super) enum Direction {
    Input(Reader<'static>),
    Output(Writer<'static>),
}

pub(super) struct PortState {
    pub direction: Direction,
    pub error: LastError,
    /// Scratch text, which `ss_read_string` lends.
    pub text: Buffer,
    /// For a port that runs the host's code. It must be dropped after `direction`.
    pub keeper: Option<FloatKeeper>,
}

impl PortState {
    pub fn new(direction: Direction, keeper: Option<FloatKeeper>) -> Self {
        Self { direction, error: LastError::default(), text: Buffer::default(), keeper }
    }

    /// Runs `call` with options that last until it ends, whatever the host's code does to its own.
    #[inline(always)]
    pub unsafe fn with_options<T>(
        &mut self,
        options: *const ss_options,
        call: impl FnOnce(&mut Direction, &Options) -> Result<T>,
    ) -> Result<T> {
        let (mut options, copy) = (options_or_default(options)?, &mut None);
        if self.keeper.is_some() {
            options = copy.insert(options.copy()?);
        }
        call(&mut self.direction, options)
    }
}

impl Direction {
    #[inline]
    pub fn reader(&mut self) -> Result<&mut Reader<'static>> {
        if let Self::Input(reader) = self {
            Ok(reader)
        } else {
            Err(error!(Port, "not an input port"))
        }
    }

    #[inline]
    pub fn writer(&mut self) -> Result<&mut Writer<'static>> {
        if let Self::Output(writer) = self {
            Ok(writer)
        } else {
            Err(error!(Port, "not an output port"))
        }
    }
}

macro_rules! opaque {
    ($($c_type:ident, $state:ty, $tag:literal;)+) => {$(
        impl Opaque for $c_type {
            type State = $state;

            #[inline(always)]
            fn tag() -> u64 {
                u64::from_le_bytes(*$tag)
            }
        }
    )+};
}

opaque! {
    ss_store, StoreState, b"\xffssstore";
    ss_port, PortState, b"\xffss_port";
    ss_bridge, super::bridge::BridgeState, b"\xffsbridge";
    ss_options, Options, b"\xffss_opts";
    ss_diagnostic, Error, b"\xffss_diag";
}

#[inline(always)]
pub(super) unsafe fn options_or_default<'a>(options: *const ss_options) -> Result<&'a Options> {
    static DEFAULTS: Options = Options::new();
    if options.is_null() {
        return Ok(&DEFAULTS);
    }
    Handle::peek(options).ok_or_else(|| error!(Argument, "the options are not from ss_options_new"))
}
