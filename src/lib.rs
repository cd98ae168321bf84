//! A Scheme reader and printer that keeps sharing and cycles (SRFI 38), with arrays (SRFI 58) and
//! string ports (SRFI 6). C programs use it through `ssexp.h`; this is the same library for Rust.
//!
//! This loads a configuration. A [`Document`] owns what was read, and a [`Datum`] borrows a part of it,
//! to be looked into, looped over, shown, or matched on as a [`Value`].
//!
//! ```
//! use ssexp::{Document, Options};
//!
//! let text = r#"((name . "mirror")
//!                (port 8080)
//!                (hosts "north" "south"))"#;
//! let document = Document::parse(text, Options::new().set_spans(true))?;
//! let config = document.datum();
//!
//! let name = config.get("name")?.string()?;
//! let port: u16 = config.get("port")?.single()?.integer()?;
//! for host in config.get("hosts")?.list()? {
//!     println!("{name} serves {}:{port}", host.string()?);
//! }
//! let error = config.get("name")?.boolean().unwrap_err();
//! assert_eq!(error.to_string(), "1:10: expected a boolean, not a string");
//! # Ok::<(), ssexp::Error>(())
//! ```
//!
//! Beneath those, a [`Store`] owns the nodes of graphs, and makes and changes them. A [`Reader`] fills it
//! from an [`Input`], and a [`Writer`] writes from it to an [`Output`]; [`parse`] and [`format()`] do that
//! for one datum in memory.
//!
//! ```
//! use ssexp::{Options, Store};
//!
//! let (mut store, options) = (Store::new(), Options::new());
//! let ring = ssexp::parse(&mut store, "#0=(a b . #0#)", &options)?;
//! assert_eq!(store.cdr(store.cdr(ring)?)?, ring);
//!
//! let name = store.new_string("first")?;
//! store.set_car(ring, name)?;
//! assert_eq!(ssexp::format(&store, ring, &options)?, r#"#1=("first" b . #1#)"#);
//! # Ok::<(), ssexp::Error>(())
//! ```

mod array;
mod bridge;
mod buffer;
mod datum;
mod error;
mod fallible;
mod ffi;
mod hash;
mod limit;
mod number;
mod options;
mod parse;
mod port;
mod read;
mod scan;
mod simd;
mod source;
mod store;
mod syntax;
mod system;
mod tape;
mod unicode;
mod write;

pub use array::ElementType;
pub use datum::{Datum, Document, Elements, Value};
pub use error::{Error, ErrorKind, Position, Result};
pub use limit::Limit;
pub use options::{Labels, Options};
pub use port::{Encoding, Input, Next, Output};
pub use read::{Reader, Token, TokenKind, parse, parse_number};
pub use source::{Fault, check, format_source};
pub use store::{Kind, Node, Span, Store};
pub use syntax::{Constant, Dialect, Extension, Switch};
pub use write::{Graphviz, Writer, format, format_number};

#[cfg(doctest)]
#[doc = include_str!("../docs/rust.md")]
struct RustManual;

#[cfg(doctest)]
#[doc = include_str!("../README.md")]
struct Readme;
