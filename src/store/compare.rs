//! Comparing two graphs, by their contents alone or by their sharing too.

use super::{Contents, Marks, Node, Store, View, Word};
use crate::array::ElementType;
use crate::error::Result;
use crate::fallible::TryGrow;

impl Store {
    /// Scheme's `equal?`: whether `node` here and `other_node` in `other`, which may be this store,
    /// unfold to the same tree. It ends on cycles. All NaNs are alike, and `0.0` is not `-0.0`.
    pub fn equal(&self, node: Node, other: &Self, other_node: Node) -> Result<bool> {
        Comparison::new([self, other], false)?.run([self.word(node)?, other.word(other_node)?])
    }

    /// Whether the two are equal and also share the same parts, as their labels would show.
    pub fn same_graph(&self, node: Node, other: &Self, other_node: Node) -> Result<bool> {
        Comparison::new([self, other], true)?.run([self.word(node)?, other.word(other_node)?])
    }
}

/// Nodes that were met together are taken to be alike from then on. They form classes, and a node's
/// mark is the number of its class, from 1.
struct Comparison<'a> {
    stores: [&'a Store; 2],
    marks: [Marks<'a>; 2],
    /// Each class's parent, in a union-find forest.
    parents: Vec<u32>,
    /// Whether a node with identity may be alike to one node only.
    one_to_one: bool,
}

impl<'a> Comparison<'a> {
    fn new(stores: [&'a Store; 2], one_to_one: bool) -> Result<Self> {
        let marks = [stores[0].marks_in(0)?, stores[1].marks_in(1)?];
        Ok(Self { stores, marks, parents: Vec::new(), one_to_one })
    }

    fn run(mut self, mut words: [Word; 2]) -> Result<bool> {
        let [left, right] = self.stores;
        let mut pending: Vec<[&[Word]; 2]> = Vec::new();
        loop {
            if words[0].tag() != words[1].tag() {
                return Ok(false);
            }
            let exact = self.one_to_one && left.has_identity(words[0]);
            let classes = if Marks::covers(words[0]) { self.classes(words) } else { [0; 2] };
            if classes[0] == 0 || classes[0] != classes[1] {
                if exact && classes != [0; 2] || !alike(self.stores, words) {
                    return Ok(false);
                }
                if Marks::covers(words[0]) {
                    self.join(words, classes)?;
                }
                let children = [left.children(words[0]), right.children(words[1])];
                if !children[0].is_empty() {
                    pending.try_push(children)?;
                }
            }
            let Some(rest) = pending.last_mut() else { return Ok(true) };
            words = rest.map(|children| children[0]);
            *rest = rest.map(|children| &children[1..]);
            if rest[0].is_empty() {
                pending.pop();
            }
        }
    }

    fn classes(&mut self, words: [Word; 2]) -> [u32; 2] {
        [0, 1].map(|side| {
            let mut class = self.marks[side].get(words[side]);
            while class != 0 && self.parents[class as usize - 1] != class {
                let parent = self.parents[class as usize - 1];
                self.parents[class as usize - 1] = self.parents[parent as usize - 1];
                class = parent;
            }
            class
        })
    }

    /// A class is new only when both nodes are, so there are no more than either store has nodes.
    fn join(&mut self, words: [Word; 2], classes: [u32; 2]) -> Result<()> {
        let class = match classes {
            [0, 0] => {
                let new = self.parents.len() as u32 + 1;
                self.parents.try_push(new)?;
                new
            }
            [0, class] | [class, 0] => class,
            [first, second] => {
                self.parents[first.max(second) as usize - 1] = first.min(second);
                first.min(second)
            }
        };
        self.marks[0].set(words[0], class);
        self.marks[1].set(words[1], class);
        Ok(())
    }
}

/// Whether two values are the same apart from their children, of which they then have as many.
fn alike(stores: [&Store; 2], words: [Word; 2]) -> bool {
    let all = |a: &[Word], b: &[Word]| {
        a.len() == b.len() && a.iter().zip(b).all(|(&a, &b)| alike(stores, [a, b]))
    };
    match (stores[0].view(words[0]), stores[1].view(words[1])) {
        (View::Pair(_), View::Pair(_)) | (View::Box(_), View::Box(_)) => true,
        (View::Vector(a), View::Vector(b)) => a.len() == b.len(),
        (View::Flonum(a), View::Flonum(b)) => {
            a.to_bits() == b.to_bits() || a.is_nan() && b.is_nan()
        }
        (View::Bignum { negative, limbs }, View::Bignum { negative: sign, limbs: other }) => {
            negative == sign && limbs == other
        }
        (View::Ratio(a), View::Ratio(b)) | (View::Complex(a), View::Complex(b)) => all(&a, &b),
        (View::Symbol(a), View::Symbol(b))
        | (View::Keyword(a), View::Keyword(b))
        | (View::String(a), View::String(b))
        | (View::Bytevector(a), View::Bytevector(b)) => a == b,
        (View::Array(a), View::Array(b)) => {
            a.element == b.element
                && a.dimensions == b.dimensions
                && match (a.contents, b.contents) {
                    (Contents::Packed(x), Contents::Packed(y)) => same_elements(a.element, x, y),
                    _ => true,
                }
        }
        (View::Foreign(a), View::Foreign(b)) => a.id == b.id && all(a.pieces, b.pieces),
        (View::Extension(which, a), View::Extension(other, b)) => {
            which == other && a.len() == b.len()
        }
        _ => !words[0].is_stored() && words[0] == words[1],
    }
}

fn same_elements(element: ElementType, left: &[u8], right: &[u8]) -> bool {
    left == right
        || left.chunks(element.size()).zip(right.chunks(element.size())).all(|(a, b)| match element
        {
            ElementType::Bool => (a[0] == 0) == (b[0] == 0),
            ElementType::Char => a == b,
            _ => element.same_value(a, b),
        })
}
