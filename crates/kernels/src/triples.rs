//! Reading lines of the form `u v value` quickly. Large graphs and QUBOs consist of little else.
//!
//! Only the plainest spelling is understood. For anything else the caller has a reader that is
//! slower, but that knows the other spellings and can say what is wrong.

use crate::lists::Lists;

/// The most digits of an index, which then fits in 32 bits.
const INDEX_DIGITS: usize = 9;
/// The most digits of a whole number that f64 is sure to hold exactly.
const EXACT_DIGITS: usize = 15;
const LINES_PER_CALL: usize = 256;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Triple {
    pub u: u32,
    pub v: u32,
    pub value: f64,
}

/// The text's lines, if each is empty or two indices and a finite number, and there are no more
/// than `most`. Cells are separated by `separator`, or without one by blanks.
#[inline(never)]
pub fn read(text: &str, separator: Option<u8>, most: usize) -> Option<Vec<Triple>> {
    let mut scanner = Scanner { text, position: 0, separator };
    let mut triples = Vec::new();
    while scanner.position < text.len() && triples.len() <= most {
        scanner.read_lines(&mut triples)?;
    }
    (triples.len() <= most).then_some(triples)
}

/// For each of `count` indices, the other index and the value of each triple that has it.
pub fn neighbours(count: usize, triples: &[Triple]) -> Lists<(u32, f64)> {
    let entry = |position: usize| {
        let Triple { u, v, value } = triples[position / 2];
        let (own, other) = if position.is_multiple_of(2) { (u, v) } else { (v, u) };
        (own as usize, (other, value))
    };
    Lists::new(count, (0..2 * triples.len()).map(entry))
}

#[derive(Clone, Copy)]
struct Scanner<'a> {
    text: &'a str,
    position: usize,
    separator: Option<u8>,
}

impl Scanner<'_> {
    /// Reads some more lines. A wasm engine replaces a function by its optimised code only between
    /// calls, so one call for a whole file would run unoptimised.
    #[inline(never)]
    fn read_lines(&mut self, triples: &mut Vec<Triple>) -> Option<()> {
        // A local copy stays in registers.
        let mut scanner = *self;
        for _ in 0..LINES_PER_CALL {
            scanner.skip_spaces();
            if !scanner.takes_line_end() && !scanner.is_at_end() {
                triples.push(scanner.line()?);
            }
        }
        *self = scanner;
        Some(())
    }

    #[inline(always)]
    fn line(&mut self) -> Option<Triple> {
        let u = self.index()?;
        let v = self.index()?;
        let value = self.number()?;
        self.skip_spaces();
        (self.takes_line_end() || self.is_at_end()).then_some(Triple { u, v, value })
    }

    #[inline(always)]
    fn is_at_end(&self) -> bool {
        self.position == self.text.len()
    }

    /// The next byte, or 0 at the end.
    #[inline(always)]
    fn peek(&self) -> u8 {
        self.text.as_bytes().get(self.position).copied().unwrap_or(0)
    }

    #[inline(always)]
    fn takes(&mut self, byte: u8) -> bool {
        if self.peek() != byte {
            return false;
        }
        self.position += 1;
        true
    }

    #[inline(always)]
    fn takes_line_end(&mut self) -> bool {
        if self.takes(b'\n') {
            return true;
        }
        let has_return = self.text.as_bytes()[self.position..].starts_with(b"\r\n");
        has_return && self.takes(b'\r') && self.takes(b'\n')
    }

    #[inline(always)]
    fn skip_spaces(&mut self) {
        while self.peek() == b' ' {
            self.position += 1;
        }
    }

    /// The value of a run of digits, which wraps if they are too many, and their number.
    #[inline(always)]
    fn digits(&mut self) -> (u64, usize) {
        let start = self.position;
        let mut value: u64 = 0;
        while self.peek().is_ascii_digit() {
            value = value.wrapping_mul(10).wrapping_add(u64::from(self.peek() - b'0'));
            self.position += 1;
        }
        (value, self.position - start)
    }

    /// An index with the separator after it. One such as `007` may be a name, and is not plain.
    #[inline(always)]
    fn index(&mut self) -> Option<u32> {
        let starts_with_zero = self.peek() == b'0';
        let (value, digits) = self.digits();
        let is_plain = digits == 1 || (2..=INDEX_DIGITS).contains(&digits) && !starts_with_zero;
        let is_separated = match self.separator {
            Some(separator) => self.takes(separator),
            None => self.takes(b' ') || self.takes(b'\t'),
        };
        self.skip_spaces();
        (is_plain && is_separated).then_some(value as u32)
    }

    #[inline(always)]
    fn number(&mut self) -> Option<f64> {
        let is_in_number = |byte| matches!(byte, b'0'..=b'9' | b'.' | b'e' | b'E' | b'+' | b'-');
        let start = self.position;
        let is_negative = self.takes(b'-');
        let (whole, digits) = self.digits();
        if (1..=EXACT_DIGITS).contains(&digits) && !is_in_number(self.peek()) {
            let sign = if is_negative { -1.0 } else { 1.0 };
            return Some((whole as i64 as f64).copysign(sign));
        }
        while is_in_number(self.peek()) {
            self.position += 1;
        }
        self.text[start..self.position].parse().ok().filter(|value: &f64| value.is_finite())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_number_is_read_as_the_standard_parser_reads_it() {
        let numbers = "0 -0 7 -12 +3 007 1.250 -.5 2. 1e3 -1E-7 999999999999999 \
                       9007199254740993 123456789012345678901234567890 0.1234567890123456789";
        for number in numbers.split(' ') {
            let triples = read(&format!("\n 0\t10  {number} \r\n3 4 {number}"), None, 2).unwrap();
            let expected: f64 = number.parse().unwrap();
            assert_eq!(triples.iter().map(|t| (t.u, t.v)).collect::<Vec<_>>(), [(0, 10), (3, 4)]);
            assert!(triples.iter().all(|t| t.value.to_bits() == expected.to_bits()), "{number}");
        }
        assert_eq!(read("1, 2,3\n", Some(b','), 1).unwrap(), [Triple { u: 1, v: 2, value: 3.0 }]);
    }

    #[test]
    fn anything_else_is_left_to_the_caller() {
        let others = "1 2|1 2 |1 2\n3|1 2 3 4|1 2 3 # note|01 2 3|1.0 2 3|-1 2 3|1 2 1,5|1 2 1e999|\
                      1 2 nan|1 2 -|1 2 3-4|1 2 3x|1,2,3|4294967297 2 3|1 2 3\r4 5 6|1 2 3\0|é 2 3|\
                      1 2 3\n4 5 6\n7 8 9";
        for text in others.split('|') {
            assert_eq!(read(text, None, 2), None, "{text:?}");
        }
        assert_eq!(read("1,,2,3", Some(b','), 2), None);
    }
}
