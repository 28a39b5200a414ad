//! The text that a schedule was compiled from, which is the optional last section of a `.dmk` file.

use std::ops::Range;

use daymask_vm::raw::{Reader, Wire};

use crate::library::Entry;
use crate::syntax::Dialect;

/// Bytes of one of a source's texts. Empty means nowhere.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Place {
    pub text: u32,
    pub start: u32,
    pub end: u32,
}

impl Place {
    pub fn span(self) -> Range<usize> {
        self.start as usize..self.end as usize
    }

    /// From the first to the last of both, or only this one if they are in different texts.
    pub fn cover(self, other: Place) -> Place {
        match self.text == other.text {
            true => Place {
                start: self.start.min(other.start),
                end: self.end.max(other.end),
                ..self
            },
            false => self,
        }
    }
}

/// The expression, or a library entry that it uses.
#[derive(Clone, Debug)]
pub struct Text {
    pub id: Option<String>,
    /// Its dialect is the one that was recognised.
    pub entry: Entry,
}

#[derive(Clone, Debug)]
pub struct Source {
    /// The expression comes first.
    pub texts: Vec<Text>,
    /// The zone of whatever has none of its own.
    pub zone: Option<String>,
    /// From cron's `E[name]`.
    pub labels: Vec<String>,
    /// One for each instruction.
    pub places: Vec<Place>,
}

impl Source {
    pub fn excerpt(&self, place: Place) -> &str {
        let text = self.texts.get(place.text as usize);
        text.and_then(|text| text.entry.expression.get(place.span()))
            .unwrap_or("")
    }
}

/// In the order of their numbers in the file.
const DIALECTS: [Dialect; 4] = [
    Dialect::Ptw,
    Dialect::Cron,
    Dialect::Timeslot,
    Dialect::Rule,
];

impl Wire for Place {
    fn put(&self, out: &mut Vec<u8>) {
        [self.text, self.start, self.end]
            .iter()
            .for_each(|number| number.put(out));
    }

    fn take(reader: &mut Reader<'_>) -> Option<Place> {
        Some(Place {
            text: Wire::take(reader)?,
            start: Wire::take(reader)?,
            end: Wire::take(reader)?,
        })
    }
}

impl Wire for Text {
    fn put(&self, out: &mut Vec<u8>) {
        let Entry {
            expression,
            dialect,
            zone,
            title,
            ..
        } = &self.entry;
        [&self.id, title, zone]
            .iter()
            .for_each(|name| name.put(out));
        DIALECTS
            .iter()
            .position(|&known| Some(known) == *dialect)
            .map(|number| number as u32)
            .put(out);
        expression.to_string().put(out);
    }

    fn take(reader: &mut Reader<'_>) -> Option<Text> {
        let (id, title, zone) = (
            Wire::take(reader)?,
            Wire::take(reader)?,
            Wire::take(reader)?,
        );
        let dialect = match <Option<u32> as Wire>::take(reader)? {
            Some(number) => Some(*DIALECTS.get(number as usize)?),
            None => None,
        };
        Some(Text {
            id,
            entry: Entry {
                title,
                zone,
                dialect,
                ..Entry::new(&String::take(reader)?)
            },
        })
    }
}

impl Wire for Source {
    fn put(&self, out: &mut Vec<u8>) {
        self.texts.put(out);
        self.zone.put(out);
        self.labels.put(out);
        self.places.put(out);
    }

    fn take(reader: &mut Reader<'_>) -> Option<Source> {
        let texts = Vec::take(reader).filter(|texts| !texts.is_empty())?;
        Some(Source {
            texts,
            zone: Wire::take(reader)?,
            labels: Wire::take(reader)?,
            places: Wire::take(reader)?,
        })
    }
}
