//! What the parser does with any token: the rarer ones, and the errors of those that are out of place.

use super::frames::{Form, Frame, Frames};
use super::prefixes::nodes;
use super::{At, Builder, Failure, Nodes, Parser, Stack, Step};
use crate::array::ElementType;
use crate::error::{Error, Result, error};
use crate::number;
use crate::options::Options;
use crate::scan::everyday::{Flow, Kind, Sink};
use crate::scan::{Extent, Lexeme, Token};
use crate::simd::Portable;
use crate::store::{Array, Contents, Word};

fn no_datum_after(noun: &str, bracket: u8) -> Error {
    error!(Syntax, "a datum is missing between the {noun} and this {}", char::from(bracket))
}

impl Parser {
    /// Takes a token, anywhere but right inside an array: see [`Self::accept_in_rows`].
    pub(super) fn accept<'a>(
        &mut self,
        builder: &mut impl Builder<'a>,
        lexeme: Lexeme,
        options: &Options,
    ) -> Result<Step, Failure> {
        let Lexeme { token, extent, text, .. } = lexeme;
        let Extent { start, end } = extent;
        match token {
            Token::NeedInput => return Ok(Step::NeedInput),
            Token::End => return self.end_of_input(),
            Token::Directive(directive) => return Ok(Step::Directive(directive)),
            _ => self.frames.make_room().and_then(|()| builder.make_room()).at(start)?,
        }
        let mut everyday = self.everyday(builder, options);
        let taken = match everyday.take::<{ Kind::Unknown as u8 }>(Portable, lexeme) {
            Flow::Continue => Some(None),
            Flow::Settle(ended) => Some(everyday.settle(ended, extent)),
            Flow::Refuse => None,
        };
        drop(everyday);
        if let Some(stop) = taken {
            return stop.map_or(Ok(Step::More), |stop| self.go_on(stop, builder, end, options));
        }
        match token {
            Token::Close(bracket) => return self.close_other(builder, bracket, extent, options),
            Token::Dot => return self.other_dot(builder, options).at(start),
            Token::Nil => {
                builder.stack().list(0, false, 0).at(start)?;
                self.frames.note_token(builder, extent).at(start)?;
                return self.end_datum(builder, extent, options);
            }
            Token::Surrogate(code) => {
                builder.stack().immediate(Word::surrogate(code)).at(start)?;
                self.frames.note_token(builder, extent).at(start)?;
                return self.end_datum(builder, extent, options);
            }
            Token::BracketVector(close) => {
                self.frames.push(builder, Form::Vector, close, start, options)
            }
            Token::Conditional(kind) => self.open_conditional(builder, kind, extent, options),
            Token::CasePrefix(folds) => {
                return self.open_case(builder, folds, start, options).at(start);
            }
            Token::Number => {
                self.number(builder, text.bytes, end, options).at(start)?;
                self.frames.note_token(builder, extent).at(start)?;
                return self.end_datum(builder, extent, options);
            }
            Token::Box => self.frames.push(builder, Form::Box, 0, start, options),
            Token::Primitive(level) => self.open_primitive(builder, level, extent, options),
            Token::HostSyntax(closer) if closer == self.frames.host_closer() => {
                if !self.frames.awaits_host() {
                    return Err(no_datum_after(self.frames.innermost().noun(), closer)).at(start);
                }
                self.frames.set_host_closer(0);
                return Ok(Step::End);
            }
            Token::HostSyntax(first) => {
                self.frames.push(builder, Form::Host, 0, start, options).at(start)?;
                return Ok(Step::HostSyntax(first));
            }
            Token::Open(_) | Token::Vector | Token::Abbreviation(_) => {
                Err(Frames::too_deep(options))
            }
            _ => match (token, builder.nodes()) {
                (_, None) => return Ok(Step::NeedsNodes),
                (Token::LabelDefinition, _) => Err(Frames::too_deep(options)),
                (Token::DatumComment, Some(nodes)) => {
                    self.frames.push(nodes, Form::Comment, 0, start, options)
                }
                (_, Some(nodes)) => return self.accept_bulk(nodes, &lexeme, options),
            },
        }
        .map(|()| Step::More)
        .at(start)
    }

    /// Takes a token that is or starts an array or an extension, or that may stand for more elements
    /// than it has text.
    #[inline(never)]
    fn accept_bulk(
        &mut self,
        nodes: &mut Nodes,
        lexeme: &Lexeme,
        options: &Options,
    ) -> Result<Step, Failure> {
        let (extent, bytes) = (lexeme.extent, lexeme.text.bytes);
        let opened = match lexeme.token {
            Token::FilledVector(len, close) => {
                self.open_filled_vector(nodes, len, close, extent, options)
            }
            Token::Bytevector => self.open_bytevector(nodes, None, extent, options),
            Token::FilledBytevector(len) => self.open_bytevector(nodes, Some(len), extent, options),
            Token::FilledArray(element, len) => {
                self.open_filled_array(nodes, element, len, extent, options)
            }
            Token::OpenExtension(which, close) => {
                self.open_extension(nodes, which, close, extent.start, options)
            }
            Token::Extension(which, children) => {
                self.push_extension(nodes, which, children, bytes, extent).at(extent.start)?;
                return self.end_and_yield(nodes, extent, options);
            }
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

    fn number<'a>(
        &mut self,
        builder: &mut impl Builder<'a>,
        text: &[u8],
        end: u64,
        options: &Options,
    ) -> Result<()> {
        self.aside.expansion.text = end;
        let grammar = options.switches().grammar();
        let number = number::parse(text, 10, grammar, &options.limits, &mut self.aside.expansion)?
            .ok_or_else(|| error!(Internal, "the scanner took a non-number for a number"))?;
        builder.stack().number(&options.switches().narrow(number)?)?;
        builder.nodes().map_or(Ok(()), |nodes| self.aside.arrays.note_numeral(nodes.top(), text))
    }

    /// Takes a `bracket` that ends neither a whole list nor a plain vector.
    fn close_other<'a>(
        &mut self,
        builder: &mut impl Builder<'a>,
        bracket: u8,
        Extent { start: bracket_at, end }: Extent,
        options: &Options,
    ) -> Result<Step, Failure> {
        let Some(&frame) = self.frames.open.last().filter(|frame| frame.close == bracket) else {
            return Err(self.stray_bracket(builder, bracket)).at(bracket_at);
        };
        let count = builder.stack().height() - frame.base as usize;
        let made = match frame.form {
            Form::Row { .. } | Form::RowTail { is_done: true } => {
                return self.close_row(nodes(builder), end, options);
            }
            Form::FilledVector => self.fill_vector(nodes(builder), &frame, end, options),
            Form::Items | Form::Entries => {
                nodes(builder).extension(frame.extension(), count, frame.line)
            }
            Form::AfterInfix if count > frame.number as usize => {
                builder.stack().list(count, false, frame.line)
            }
            Form::LoneTail { is_done: true } => Ok(()),
            _ => return Err(no_datum_after("dot", bracket)).at(bracket_at),
        };
        made.and_then(|()| self.frames.pop_as_datum(builder, end)).at(frame.start)?;
        self.end_and_yield(builder, Extent { start: frame.start, end }, options)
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
        close: u8,
        extent: Extent,
        options: &Options,
    ) -> Result<()> {
        let bytes = len.saturating_mul(size_of::<Word>() as u64);
        self.aside.charge(bytes, extent.end, options, "the filled vector")?;
        let len = nodes.store.checked_count(ElementType::Any, &[len])?;
        let number =
            u32::try_from(len).map_err(|_| error!(Range, "no vector has {len} elements"))?;
        self.frames.push(nodes, Form::FilledVector, close, extent.start, options)?;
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
            self.aside.charge_repeats(nodes.store, fill, (len - given) as u64, end, options)?;
        }
        nodes.filled_vector(given, len, fill, frame.line)
    }

    fn end_of_input(&self) -> Result<Step, Failure> {
        match self.frames.open.last() {
            Some(frame) if frame.form == Form::Host && frame.number != 0 => {
                let closer = char::from(frame.number as u8);
                Err(error!(
                    Incomplete,
                    "the input ends before the {closer} that would close this syntax"
                ))
                .at(frame.start)
            }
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
