//! What the parser does with each token.

use super::frames::{Form, Frame, nodes};
use super::labels::Name;
use super::{At, Builder, Failure, Nodes, Parser, Step};
use crate::array::ElementType;
use crate::error::{Error, Result, error};
use crate::number::{self, Plain};
use crate::options::Options;
use crate::scan::{Extent, Lexeme, Text, Token};
use crate::simd::{Lanes, Portable, rarely};
use crate::store::{Array, Contents, Word};

fn no_datum_after(noun: &str, bracket: u8) -> Error {
    error!(Syntax, "a datum is missing between the {noun} and this {}", char::from(bracket))
}

impl Parser {
    /// Takes a token, anywhere but right inside an array: see [`Self::accept_in_rows`].
    #[inline(always)]
    pub(super) fn accept<'a>(
        &mut self,
        lanes: impl Lanes,
        builder: &mut impl Builder<'a>,
        lexeme: Lexeme,
        options: &Options,
    ) -> Result<Step, Failure> {
        let Lexeme { token, extent, text, .. } = lexeme;
        let start = extent.start;
        macro_rules! open {
            ($form:expr, $close:expr) => {
                self.frames.push(lanes, builder, $form, $close, start, options).at(start)?
            };
        }
        macro_rules! nodes {
            () => {
                match builder.nodes() {
                    Some(nodes) => nodes,
                    None => return Ok(Step::NeedsNodes),
                }
            };
        }
        let pushed = 'atom: {
            match token {
                Token::NeedInput => return Ok(Step::NeedInput),
                Token::End => return self.end_of_input(),
                Token::Directive(directive) => return Ok(Step::Directive(directive)),
                Token::Space | Token::Comment => {}

                Token::Symbol => break 'atom builder.symbol(lanes, text),
                Token::Keyword => break 'atom builder.keyword(text.bytes),
                Token::String => break 'atom builder.string(text),
                Token::Boolean(value) => break 'atom builder.immediate(Word::boolean(value)),
                Token::Character(value) => break 'atom builder.immediate(Word::character(value)),
                Token::Constant(value) => break 'atom builder.immediate(Word::constant(value)),
                Token::PlainNumber(Plain::Integer(value)) => break 'atom builder.integer(value),
                Token::PlainNumber(Plain::Float(value)) => break 'atom builder.flonum(value),
                Token::Number => break 'atom self.number(builder, text.bytes, extent.end, options),
                Token::LabelReference => {
                    break 'atom self.refer(nodes!(), Name::of(text), extent.end, options);
                }

                Token::Open(close) => open!(Form::List, close),
                Token::Vector => open!(Form::Vector, b')'),
                Token::Close(bracket) => return self.close(builder, bracket, extent, options),
                Token::Dot if self.frames.dot(builder.height()) => {}
                Token::Dot => return Err(self.stray_dot()).at(start),
                Token::Box => open!(Form::Box, 0),
                Token::Abbreviation(kind) => {
                    open!(Form::Abbreviation(kind), 0);
                    builder.symbol(lanes, Text::of_abbreviation(kind)).at(start)?;
                    self.frames.note_token(builder, extent).at(start)?;
                }
                Token::Primitive(level) => {
                    open!(Form::Primitive, 0);
                    self.primitive_head(builder, level, extent).at(start)?;
                }
                Token::HostSyntax(first) => {
                    open!(Form::Host, 0);
                    return Ok(Step::HostSyntax(first));
                }
                Token::DatumComment => {
                    nodes!();
                    open!(Form::Comment, 0);
                }
                Token::LabelDefinition => {
                    self.define(lanes, nodes!(), Name::of(text), start, options).at(start)?;
                }
                Token::Bits
                | Token::Blob
                | Token::Bytevector
                | Token::FilledVector(_)
                | Token::FilledBytevector(_)
                | Token::Array { .. } => return self.accept_bulk(nodes!(), &lexeme, options),
            }
            return Ok(Step::More);
        };
        pushed.at(start)?;
        self.end_atom(builder, extent, options)
    }

    /// Takes a token that is or starts an array, or that may stand for more elements than it has text.
    #[inline(never)]
    fn accept_bulk(
        &mut self,
        nodes: &mut Nodes,
        lexeme: &Lexeme,
        options: &Options,
    ) -> Result<Step, Failure> {
        let (extent, bytes) = (lexeme.extent, lexeme.text.bytes);
        let opened = match lexeme.token {
            Token::FilledVector(len) => self.open_filled_vector(nodes, len, extent, options),
            Token::Bytevector => self.open_bytevector(nodes, None, extent, options),
            Token::FilledBytevector(len) => self.open_bytevector(nodes, Some(len), extent, options),
            Token::Array { parenthesised: true, element, .. } => {
                self.open_parenthesised(nodes, element, extent, options)
            }
            Token::Array { element, rank, .. } => {
                self.open_array(nodes, element, rank, lexeme.dimensions, extent, options)
            }
            token => {
                let made = match token {
                    Token::Blob => nodes.store.add_bytevector(bytes),
                    _ => nodes.store.add_array(Array {
                        element: ElementType::Bool,
                        dimensions: &[bytes.len() as u64],
                        contents: Contents::Packed(bytes),
                    }),
                };
                made.and_then(|word| nodes.push(word)).at(extent.start)?;
                self.frames.note_token(nodes, extent).at(extent.start)?;
                return self.end_and_yield(nodes, extent, options);
            }
        };
        opened.map(|()| Step::Yield).at(extent.start)
    }

    /// `#%x` is `($primitive x)`, and `#2%x` is `($primitive 2 x)`.
    fn primitive_head<'a>(
        &mut self,
        builder: &mut impl Builder<'a>,
        level: Option<u8>,
        extent: Extent,
    ) -> Result<()> {
        builder.symbol(Portable, Text::of(b"$primitive"))?;
        self.frames.note_token(builder, extent)?;
        let Some(level) = level else { return Ok(()) };
        builder.integer(level.into())?;
        self.frames.note_token(builder, extent)
    }

    fn number<'a>(
        &mut self,
        builder: &mut impl Builder<'a>,
        text: &[u8],
        end: u64,
        options: &Options,
    ) -> Result<()> {
        self.expansion.text = end;
        let grammar = options.switches().grammar();
        let number = number::parse(text, 10, grammar, &options.limits, &mut self.expansion)?
            .ok_or_else(|| error!(Internal, "the scanner took a non-number for a number"))?;
        builder.number(&options.switches().narrow(number)?)?;
        builder.nodes().map_or(Ok(()), |nodes| self.arrays.note_numeral(nodes.top(), text))
    }

    #[cold]
    fn stray_dot(&self) -> Error {
        match self.frames.top() {
            Some(Form::List | Form::Row { is_list: true }) => {
                error!(Syntax, "a datum must come before the dot")
            }
            Some(Form::BeforeTail | Form::AfterTail | Form::RowTail { .. }) => {
                error!(Syntax, "a list may have only one dot")
            }
            _ => error!(Syntax, "a dot may stand only in a list"),
        }
    }

    #[inline(always)]
    fn close<'a>(
        &mut self,
        builder: &mut impl Builder<'a>,
        bracket: u8,
        extent: Extent,
        options: &Options,
    ) -> Result<Step, Failure> {
        let Some(&mut Frame { start, base, line, form, was_gathering, .. }) =
            self.frames.open.last_mut().filter(|frame| frame.close == bracket)
        else {
            return Err(self.stray_bracket(builder, bracket)).at(extent.start);
        };
        let count = builder.height() - base as usize;
        if form == Form::List {
            builder.list(count, false, line)
        } else if form == Form::AfterTail {
            builder.list(count, true, line)
        } else if form == Form::Vector {
            builder.vector(count, line)
        } else {
            rarely();
            return self.close_other(builder, bracket, extent.start, extent.end, options);
        }
        .at(start)?;
        if was_gathering {
            self.frames.pop_into_gathering();
            return Ok(Step::More);
        }
        self.frames.pop_as_datum(builder, Form::List, extent.end).at(start)?;
        self.end_datum(builder, Extent { start, end: extent.end }, options)
    }

    /// Takes the right `bracket` for a form that is neither a whole list nor a plain vector.
    #[inline(never)]
    fn close_other<'a>(
        &mut self,
        builder: &mut impl Builder<'a>,
        bracket: u8,
        bracket_at: u64,
        end: u64,
        options: &Options,
    ) -> Result<Step, Failure> {
        let frame = *self.frames.innermost();
        match frame.form {
            Form::Row { .. } | Form::RowTail { is_done: true } => {
                self.close_row(nodes(builder), end, options)
            }
            Form::FilledVector => {
                let nodes = nodes(builder);
                self.fill_vector(nodes, &frame, end, options).at(frame.start)?;
                self.frames.pop_as_datum(nodes, frame.form, end).at(frame.start)?;
                self.end_and_yield(nodes, Extent { start: frame.start, end }, options)
            }
            _ => Err(no_datum_after("dot", bracket)).at(bracket_at),
        }
    }

    #[cold]
    fn stray_bracket<'a>(&self, builder: &mut impl Builder<'a>, bracket: u8) -> Error {
        let shown = char::from(bracket);
        match self.frames.open.last() {
            None => error!(Syntax, "this {shown} closes nothing"),
            Some(frame) if frame.close == 0 => no_datum_after(frame.noun(), bracket),
            Some(frame) => {
                let (noun, wanted, at) =
                    (frame.noun(), char::from(frame.close), builder.locate(frame.start));
                let (line, column) = (at.line, at.column);
                error!(
                    Syntax,
                    "{shown} cannot close the {noun} at line {line}, column {column}, which needs {wanted}"
                )
            }
        }
    }

    fn open_filled_vector(
        &mut self,
        nodes: &mut Nodes,
        len: u64,
        extent: Extent,
        options: &Options,
    ) -> Result<()> {
        let bytes = len.saturating_mul(size_of::<Word>() as u64);
        self.charge(bytes, extent.end, options, "the filled vector")?;
        let len = nodes.store.checked_count(ElementType::Any, &[len])?;
        let number =
            u32::try_from(len).map_err(|_| error!(Range, "no vector has {len} elements"))?;
        self.frames.push(Portable, nodes, Form::FilledVector, b')', extent.start, options)?;
        self.frames.innermost().number = number;
        Ok(())
    }

    /// The last element fills the rest, or zero if there is none.
    fn fill_vector(
        &mut self,
        nodes: &mut Nodes,
        frame: &Frame,
        end: u64,
        options: &Options,
    ) -> Result<()> {
        let (len, given) = (frame.number as usize, nodes.height() - frame.base as usize);
        if given > len {
            return Err(error!(
                Syntax,
                "the vector has {given} elements, but its prefix says {len}"
            ));
        }
        let fill = if given > 0 { nodes.top() } else { Word::ZERO };
        if given < len {
            self.charge_repeats(nodes.store, fill, (len - given) as u64, end, options)?;
        }
        nodes.filled_vector(given, len, fill, frame.line)
    }

    fn end_of_input(&self) -> Result<Step, Failure> {
        match self.frames.open.last() {
            Some(frame) if frame.close == 0 => {
                let noun = frame.noun();
                Err(error!(
                    Incomplete,
                    "the input ends before the datum that must follow this {noun}"
                ))
                .at(frame.start)
            }
            _ => self.unclosed_bracket().map_or(Ok(Step::End), Err),
        }
    }

    /// The error for input that ends in the innermost open bracket, if there is one.
    pub(super) fn unclosed_bracket(&self) -> Option<Failure> {
        let frame = self.frames.open.iter().rfind(|frame| frame.close != 0)?;
        let is_row = matches!(frame.form, Form::Row { .. } | Form::RowTail { .. });
        let noun = self.open_array_noun().filter(|_| is_row).unwrap_or(frame.noun());
        let close = char::from(frame.close);
        let error =
            error!(Incomplete, "the input ends before the {close} that would close this {noun}");
        Some(Failure { error, at: frame.start })
    }
}
