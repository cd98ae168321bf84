//! What must hold of any text from the pretty printer.

use ssexp::{Input, Next, Options, Reader, TokenKind};
use unicode_width::UnicodeWidthStr as _;

/// Each line starts right of the bracket that it is in, and not with a closing one. None ends in an opening
/// one. The first starts in `column`.
#[track_caller]
pub fn check_shape(text: &str, mut column: usize, options: &Options) {
    let mut reader = Reader::new(Input::from_bytes(text.as_bytes()));
    let (mut open, mut last, mut starts_line) = (Vec::new(), TokenKind::Space, false);
    while let Next::Item(token) = reader.read_token(options).unwrap() {
        let (kind, spelling) = (token.kind, std::str::from_utf8(token.text).unwrap());
        if spelling == "\n" {
            assert!(
                !matches!(last, TokenKind::Open | TokenKind::Prefix | TokenKind::Dot),
                "{text}"
            );
            (column, starts_line) = (0, true);
            continue;
        } else if kind != TokenKind::Space && std::mem::take(&mut starts_line) {
            assert!(kind != TokenKind::Close && column > *open.last().unwrap(), "{text}");
        }
        (column, last) = (column + spelling.width(), kind);
        match kind {
            TokenKind::Open => open.push(column - 1),
            TokenKind::Close => _ = open.pop(),
            _ => {}
        }
    }
}
