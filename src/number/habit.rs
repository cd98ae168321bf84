//! Where each system puts the point and the exponent among the digits of a double.

use super::format::format_f64;

/// Whose way of spelling to follow. The digits are the shortest in each, whether or not the system's are.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Habit {
    /// That of [`format_f64`].
    #[default]
    Common,
    Guile,
    Chez,
    Gambit,
    Chicken,
    Mit,
    Racket,
    Chibi,
    S7,
    Gauche,
}

impl Habit {
    /// Writes `value`, and gives its length. The rest of `out` is scratch. Inlined, this would take
    /// registers from the printer's loop, and slow down text that has no doubles.
    #[inline(never)]
    pub fn format(self, value: f64, out: &mut [u8; 40]) -> usize {
        let len = format_f64(value, out);
        // Most doubles are in this range, and most systems agree on it.
        if self == Self::Common || (0.01..1e7).contains(&value.abs()) && self.keeps_zeros() {
            return len;
        }
        if value.is_finite() { self.rearrange(out, len) } else { len }
    }

    /// `0.5` and `1.0`, and not `.5` and `1.`.
    #[inline(always)]
    fn keeps_zeros(self) -> bool {
        !matches!(self, Self::Gambit | Self::Mit)
    }

    /// Whether `count` digits go without an exponent, if the first is worth ten to the power `order`.
    fn is_positional(self, order: i32, count: i32) -> bool {
        // The zeros between the digits and the point, or if this is negative, the digits after the point.
        let zeros = order + 1 - count;
        match self {
            Self::Common => (-5..16).contains(&order),
            Self::Guile => order >= -3 && (order < 7 || zeros <= 3),
            Self::Chez | Self::Gambit => (-3..10).contains(&order),
            Self::Chicken => order >= -4 && (order < 19 || order == 19 && count > 15),
            Self::Mit => order < 18 && zeros > -18,
            Self::Racket => order >= -4 && (order < 14 || zeros <= 3),
            Self::Chibi => order >= -4 && order < count.max(15),
            Self::S7 if zeros >= 0 => zeros < 8,
            Self::S7 => zeros > -7 || order.abs() < 4,
            Self::Gauche => (-3..9).contains(&order),
        }
    }

    /// Changes the text of a finite double, which is the first `len` bytes, and gives its new length.
    #[inline(never)]
    fn rearrange(self, text: &mut [u8; 40], len: usize) -> usize {
        let (source, sign) = (*text, usize::from(text[0] == b'-'));
        let mut buffer = [b'0'; 40];
        let (digits, order) = take_apart(&source[sign..len], &mut buffer);
        let mut end = sign;
        let mut put = |piece: &[u8]| {
            text[end..][..piece.len()].copy_from_slice(piece);
            end += piece.len();
        };
        let zero: &[u8] = if self.keeps_zeros() { b"0" } else { b"" };
        if !self.is_positional(order, digits.len() as i32) {
            let point: &[u8] = match digits {
                [_] if matches!(self, Self::Guile | Self::Gauche) => b".0",
                [_] => b"",
                _ => b".",
            };
            let is_printf = matches!(self, Self::Chicken | Self::Chibi);
            let mark: &[u8] = match order {
                -9..0 if is_printf => b"e-0",
                ..0 => b"e-",
                _ if is_printf || matches!(self, Self::Racket | Self::S7) => b"e+",
                _ => b"e",
            };
            let mut size = itoa::Buffer::new();
            let size = size.format(order.abs()).as_bytes();
            [&digits[..1], point, &digits[1..], mark, size].into_iter().for_each(put);
        } else if order < 0 {
            [zero, b".", &ZEROS[..(-1 - order) as usize], digits].into_iter().for_each(put);
        } else {
            let (whole, fraction) = digits.split_at(digits.len().min(order as usize + 1));
            [whole, &ZEROS[..order as usize + 1 - whole.len()], b"."]
                .into_iter()
                .for_each(&mut put);
            put(if fraction.is_empty() { zero } else { fraction });
        }
        end
    }
}

const ZEROS: [u8; 20] = [b'0'; 20];

/// The digits of an unsigned decimal, and the power of ten that the first is worth. They have no zero at
/// either end, unless that is all of them. `buffer` must be full of zeros.
fn take_apart<'a>(text: &[u8], buffer: &'a mut [u8; 40]) -> (&'a [u8], i32) {
    let (mantissa, exponent) = text.split_at(text.iter().take_while(|&&byte| byte != b'e').count());
    let exponent = std::str::from_utf8(exponent).ok().and_then(|text| text.get(1..)?.parse().ok());
    let point = mantissa.iter().take_while(|&&byte| byte != b'.').count();
    let digits = mantissa.iter().filter(|&&byte| byte != b'.');
    buffer.iter_mut().zip(digits).for_each(|(place, &digit)| *place = digit);
    let is_significant = |&digit: &u8| digit != b'0';
    match (buffer.iter().position(is_significant), buffer.iter().rposition(is_significant)) {
        (Some(first), Some(last)) => {
            (&buffer[first..=last], exponent.unwrap_or(0) + point as i32 - 1 - first as i32)
        }
        _ => (b"0", 0),
    }
}
