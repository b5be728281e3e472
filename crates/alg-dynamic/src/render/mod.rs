//! Answers and their working as text, LaTeX, HTML, JSON, or in msolve's format.

mod format;
mod formula;
mod html;
mod json;
mod latex;
mod layout;
mod markup;
mod page;
mod sentence;
mod steps;
mod working;

use std::fmt::{self, Display, Write};

use itertools::Itertools;

pub use self::format::Format;
use self::latex::Fit;
use self::markup::Markup;
use self::sentence::Writer;
use crate::answer::Answer;
use crate::error::{Error, Result};
use crate::item::{Item, Kind};

impl Format {
    fn markup(self) -> Markup {
        match self {
            Format::Latex | Format::LatexDocument => Markup::Latex(Fit::Whole),
            Format::Html => Markup::Html,
            _ => Markup::Text,
        }
    }

    /// An expression as `alg` prints it, typeset.
    #[doc(hidden)]
    pub fn formula(self, text: &str) -> String {
        self.markup().formula(text)
    }
}

impl Answer {
    /// The answer, with its working if it has any. Only JSON and whole documents say whether it is
    /// proven; with the others, show the user [`doubt`](Self::doubt).
    pub fn render(&self, format: Format) -> Result<String> {
        Ok(self.display(format)?.to_string())
    }

    /// As [`Self::render`], to be written piece by piece: a long answer then needs no room as text.
    pub fn display(&self, format: Format) -> Result<impl Display> {
        let body = self.body(format)?;
        Ok(fmt::from_fn(move |f| write!(f, "{}{body}{}", format.opening(), format.closing())))
    }

    /// As [`Self::display`], without what opens and closes a document.
    #[doc(hidden)]
    pub fn body(&self, format: Format) -> Result<impl Display> {
        let polynomials = if format == Format::Msolve { self.for_msolve()? } else { &[] };
        Ok(fmt::from_fn(move |f| match format {
            Format::Text => self.write_blocks(f, Markup::Text),
            Format::Latex if self.working.is_none() => {
                self.write_blocks(f, Markup::Latex(Fit::Whole))
            }
            Format::Latex => self.write_blocks(f, Markup::Latex(Fit::Page)),
            Format::LatexDocument => self.write_page(f, format, Markup::Latex(Fit::Page)),
            Format::Html => self.write_page(f, format, Markup::Html),
            Format::Json => writeln!(f, "{}", json::answer(self)),
            Format::Msolve => self.write_msolve(f, polynomials),
        }))
    }

    /// The answer without its working. The format is one for people.
    #[doc(hidden)]
    pub fn conclusion(&self, format: Format) -> impl Display {
        let markup = format.markup();
        fmt::from_fn(move |f| markup.write_blocks(f, &layout::lines(self, markup)))
    }

    /// The working alone. The format is one for people.
    #[doc(hidden)]
    pub fn working(&self, format: Format) -> Option<String> {
        let markup = format.markup();
        let blocks = working::blocks(self.working.as_ref()?, markup);
        Some(fmt::from_fn(|f| markup.write_blocks(f, &blocks)).to_string())
    }

    fn write_page(&self, f: &mut fmt::Formatter, format: Format, markup: Markup) -> fmt::Result {
        self.write_blocks(f, markup)?;
        let doubt = Vec::from_iter(self.doubt().map(str::to_owned));
        write!(f, "{}{}", format.notes(&self.notes), format.notes(&doubt))
    }

    fn write_blocks(&self, f: &mut fmt::Formatter, markup: Markup) -> fmt::Result {
        let mut blocks = Vec::<layout::Line>::new();
        if let Some(modulus) = self.ring.description().moduli.iter().find(|m| m.is_chosen) {
            let fields = [("modulus", Item::written(Kind::Polynomial, modulus.text.clone()))];
            let writer = Writer { markup, taken: &[] };
            blocks.push(Box::new(writer.sentence("with $a$ a root of ${modulus}$", &fields)));
        }
        let parts = Vec::from_iter(self.lines.iter().map(|line| line.blocks(markup)));
        // The answers to a table stand apart, unless each is one line.
        let are_apart = parts.iter().any(|part| part.len() > 1);
        for (i, part) in parts.into_iter().enumerate() {
            if i > 0 && are_apart {
                blocks.push(Box::new(""));
            }
            blocks.extend(part);
        }
        if self.lines.is_empty() {
            blocks.extend(self.blocks(markup));
        }
        markup.write_blocks(f, &blocks)
    }

    fn blocks(&self, markup: Markup) -> Vec<layout::Line<'_>> {
        let mut blocks = Vec::<layout::Line>::new();
        if let Some(working) = &self.working {
            for block in working::blocks(working, markup) {
                blocks.push(Box::new(block));
            }
            blocks.push(Box::new(""));
        }
        blocks.extend(layout::lines(self, markup));
        blocks
    }

    /// The polynomials of the answer, if msolve's format can hold them.
    fn for_msolve(&self) -> Result<&[Item]> {
        let polynomials = match &self.found.fields[..] {
            [("basis", basis)] => basis.members(),
            [("result", result @ Item::Math(_))] => std::slice::from_ref(result),
            _ => {
                return Err(Error::usage(
                    "--format msolve needs an answer that is a polynomial or a basis",
                ));
            }
        };
        if !self.ring.is_prime_ring() || self.variables.is_empty() {
            return Err(Error::usage(
                "--format msolve needs a variable, and Z, Q or GF(p) as the ring",
            ));
        }
        Ok(polynomials)
    }

    /// The variables, the characteristic, and the polynomials with commas between them.
    fn write_msolve(&self, f: &mut fmt::Formatter, polynomials: &[Item]) -> fmt::Result {
        writeln!(f, "{}\n{}", self.variables.join(","), self.ring.characteristic())?;
        if polynomials.is_empty() {
            return writeln!(f, "0");
        }
        writeln!(WithoutSpaces(f), "{}", polynomials.iter().format(",\n"))
    }
}

struct WithoutSpaces<W>(W);

impl<W: Write> Write for WithoutSpaces<W> {
    fn write_str(&mut self, text: &str) -> fmt::Result {
        self.0.write_str(&text.replace(' ', ""))
    }
}
