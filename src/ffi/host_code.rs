//! Calling out to the host from inside a port: its callbacks, and its `FILE *`, which may have some.

use std::cell::Cell;
use std::io;
use std::ptr::NonNull;

use crate::error::Result;
use crate::fallible::try_box;
use crate::port::{Sink, Source};
use crate::system::{HostFloats, uncancelled};

type Kept = Cell<Option<HostFloats>>;

/// Where a port keeps the host's floating-point settings during a call, so that they are in force again
/// whenever the host's code runs.
pub(super) struct FloatKeeper(NonNull<Kept>);

impl FloatKeeper {
    pub fn new() -> Result<Self> {
        Ok(Self(Box::leak(try_box(Kept::new(None))?).into()))
    }

    pub fn kept(&self) -> &Kept {
        // SAFETY: this owns the box.
        unsafe { self.0.as_ref() }
    }

    /// The result must be dropped before this is.
    pub unsafe fn wrap<S>(&self, stream: S) -> HostCode<S> {
        HostCode { stream, floats: self.0 }
    }
}

impl Drop for FloatKeeper {
    fn drop(&mut self) {
        // SAFETY: this owns the box, and its stream is gone.
        let kept = unsafe { Box::from_raw(self.0.as_ptr()) };
        // Closing the stream may have called the host for a last time.
        HostFloats::put_back(kept.take());
    }
}

/// A stream that runs the host's code.
pub(super) struct HostCode<S> {
    stream: S,
    floats: NonNull<Kept>,
}

impl<S> HostCode<S> {
    fn call<T>(&mut self, call: impl FnOnce(&mut S) -> T) -> T {
        // SAFETY: the keeper outlives this.
        let floats = unsafe { self.floats.as_ref() };
        HostFloats::put_back(floats.take());
        let result = uncancelled(|| call(&mut self.stream));
        floats.set(HostFloats::set_aside());
        result
    }
}

impl<S: Source> Source for HostCode<S> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.call(|source| source.read(buffer))
    }

    fn unread(&mut self, bytes: &[u8]) -> bool {
        self.stream.unread(bytes)
    }

    fn is_shared(&self) -> bool {
        self.stream.is_shared()
    }
}

impl<S: Sink> Sink for HostCode<S> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.call(|sink| sink.write(bytes))
    }

    fn flush(&mut self) -> io::Result<()> {
        self.call(Sink::flush)
    }
}
