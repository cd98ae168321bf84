//! What a handle can say of itself without its store.

use std::fmt;

use super::Node;
use crate::store::{View, Word, tag};

/// A value that needs no store is shown, as in `Node(42)`. Any other is named by its sort, its number
/// and its store's, as in `Node(pair 8 of store 3)`; [`Store::datum`](crate::Store::datum) shows it.
impl fmt::Debug for Node {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let word = Word(self.0);
        let sort = match (word.immediate(), word.tag()) {
            (Some(View::Nil), _) => return f.write_str("Node(())"),
            (Some(View::Boolean(true)), _) => return f.write_str("Node(#t)"),
            (Some(View::Boolean(false)), _) => return f.write_str("Node(#f)"),
            (Some(View::Character(c)), _) => return write!(f, "Node({c:?})"),
            (Some(View::Fixnum(value)), _) => return write!(f, "Node({value})"),
            (Some(View::Constant(constant)), _) => {
                return write!(f, "Node({}{})", constant.prefix(), constant.name());
            }
            (_, tag::FLONUM) => "flonum",
            (_, tag::KEYWORD) => "keyword",
            (_, tag::SYMBOL) => "symbol",
            (_, tag::STRING) => "string",
            (_, tag::PAIR) => "pair",
            (_, tag::VECTOR) => "vector",
            (_, tag::OBJECT) => "object",
            _ => return write!(f, "Node(invalid {:#x})", self.0),
        };
        // The stamp lies between the tag and the index: see `Store::node`.
        write!(f, "Node({sort} {} of store {})", word.index(), self.0 as u32 >> 8)
    }
}
