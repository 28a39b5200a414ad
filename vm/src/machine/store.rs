//! Interned profiles, and the operations that make one from others.
//!
//! Every result is remembered by its recipe, so a search through thousands of blocks works out each
//! distinct day once.

use alloc::boxed::Box;
use alloc::sync::Arc;
use alloc::vec::Vec;
use core::ops::Index;

use hashbrown::HashTable;

use super::profile::{Draft, Profile, Span, overlaps};
use crate::hash::{HASHER, Map};
use crate::time::DAY_U32;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct ProfileId(pub u32);

impl ProfileId {
    pub const EMPTY: ProfileId = ProfileId(0);
    /// The whole day, with no start of its own.
    pub const FULL: ProfileId = ProfileId(1);
}

/// The first word of a recipe's key.
#[derive(Clone, Copy)]
pub enum Recipe {
    Complement,
    Merge,
    Open,
    Split,
    Intersect,
    Unite,
    Times,
    Clock,
    Every,
    Splice,
    Stretch,
}

pub struct Store {
    profiles: Vec<Arc<Profile>>,
    by_content: HashTable<ProfileId>,
    by_recipe: Map<Box<[u32]>, ProfileId>,
    weight: usize,
}

impl Index<ProfileId> for Store {
    type Output = Arc<Profile>;

    fn index(&self, id: ProfileId) -> &Arc<Profile> {
        &self.profiles[id.0 as usize]
    }
}

impl Store {
    pub fn new() -> Store {
        let mut store = Store {
            profiles: Vec::with_capacity(7),
            by_content: HashTable::with_capacity(7),
            by_recipe: Map::with_hasher(HASHER),
            weight: 0,
        };
        store.intern(Draft::default());
        store.between(0, DAY_U32);
        store
    }

    /// Roughly the memory held, in spans.
    pub fn weight(&self) -> usize {
        self.weight
    }

    pub fn intern(&mut self, draft: Draft) -> ProfileId {
        let profile = draft.finish();
        let profiles = &mut self.profiles;
        if let Some(&id) = self
            .by_content
            .find(profile.hash, |id| *profiles[id.0 as usize] == profile)
        {
            return id;
        }
        let id = ProfileId(profiles.len() as u32);
        self.weight += profile.spans.len() + 8;
        self.by_content
            .insert_unique(profile.hash, id, |id| profiles[id.0 as usize].hash);
        profiles.push(Arc::new(profile));
        id
    }

    /// `key` begins with a [`Recipe`] and holds everything that `draw` depends on.
    pub fn derive(&mut self, key: &[u32], draw: impl FnOnce(&Store, &mut Draft)) -> ProfileId {
        if let Some(&id) = self.by_recipe.get(key) {
            return id;
        }
        let mut draft = Draft::default();
        draw(self, &mut draft);
        let id = self.intern(draft);
        self.weight += key.len() + 4;
        self.by_recipe.insert(key.into(), id);
        id
    }

    pub fn between(&mut self, start: u32, end: u32) -> ProfileId {
        let mut draft = Draft::default();
        draft.reserve(1);
        draft.add(start, end, false);
        self.intern(draft)
    }

    pub fn complement(&mut self, id: ProfileId) -> ProfileId {
        match id {
            ProfileId::EMPTY => ProfileId::FULL,
            ProfileId::FULL => ProfileId::EMPTY,
            _ => self.derive(&[Recipe::Complement as u32, id.0], |store, draft| {
                store[id]
                    .gaps()
                    .for_each(|gap| draft.add(gap.start, gap.end, false));
            }),
        }
    }

    pub fn merge(&mut self, id: ProfileId) -> ProfileId {
        if self[id].spans.len() <= 1 && !self[id].opens {
            return id;
        }
        self.derive(&[Recipe::Merge as u32, id.0], |store, draft| {
            store[id]
                .spans
                .iter()
                .for_each(|span| draft.add(span.start, span.end, false));
        })
    }

    /// Starts a window at midnight, if midnight is in the profile.
    pub fn open(&mut self, id: ProfileId) -> ProfileId {
        if self[id].opens || !self[id].covers_midnight() {
            return id;
        }
        self.derive(&[Recipe::Open as u32, id.0], |store, draft| {
            draft.reserve(store[id].spans.len());
            store[id]
                .spans
                .iter()
                .for_each(|span| draft.add(span.start, span.end, true));
        })
    }

    /// Starts a window at each multiple of `step`.
    pub fn split(&mut self, id: ProfileId, step: u32) -> ProfileId {
        self.derive(&[Recipe::Split as u32, id.0, step], |store, draft| {
            let spans = &store[id].spans;
            draft.reserve(
                spans
                    .iter()
                    .map(|span| (span.end.div_ceil(step) - span.start / step) as usize)
                    .sum(),
            );
            for span in spans {
                for cell in span.start / step..span.end.div_ceil(step) {
                    draft.add(
                        span.start.max(cell * step),
                        span.end.min((cell + 1) * step),
                        true,
                    );
                }
            }
        })
    }

    pub fn intersect(
        &mut self,
        left: ProfileId,
        right: ProfileId,
        keeps_starts: bool,
    ) -> ProfileId {
        match (left, right) {
            (ProfileId::EMPTY, _) | (_, ProfileId::EMPTY) => ProfileId::EMPTY,
            (ProfileId::FULL, other) | (other, ProfileId::FULL) => {
                self.merge_unless(keeps_starts, other)
            }
            _ => self.derive(
                &[
                    Recipe::Intersect as u32,
                    left.0,
                    right.0,
                    keeps_starts.into(),
                ],
                |store, draft| {
                    let (left, right) = (&store[left], &store[right]);
                    for span in overlaps(left.spans.iter().copied(), right.spans.iter().copied()) {
                        draft.add(
                            span.start,
                            span.end,
                            keeps_starts && (left.is_start(span) || right.is_start(span)),
                        );
                    }
                },
            ),
        }
    }

    pub fn unite(&mut self, left: ProfileId, right: ProfileId, keeps_starts: bool) -> ProfileId {
        match (left, right) {
            (ProfileId::EMPTY, other) | (other, ProfileId::EMPTY) => {
                self.merge_unless(keeps_starts, other)
            }
            (ProfileId::FULL, _) | (_, ProfileId::FULL) if !keeps_starts => ProfileId::FULL,
            _ => self.derive(
                &[Recipe::Unite as u32, left.0, right.0, keeps_starts.into()],
                |store, draft| {
                    let (left, right) = (&store[left], &store[right]);
                    draft.reserve(left.spans.len().max(right.spans.len()));
                    let mut rest = right.spans.iter().peekable();
                    let mut add = |of: &Profile, &span| draft_span(draft, of, span, keeps_starts);
                    for span in &left.spans {
                        while let Some(earlier) = rest.next_if(|other| other.start < span.start) {
                            add(right, earlier);
                        }
                        add(left, span);
                    }
                    rest.for_each(|span| add(right, span));
                },
            ),
        }
    }

    fn merge_unless(&mut self, keeps_starts: bool, id: ProfileId) -> ProfileId {
        if keeps_starts { id } else { self.merge(id) }
    }
}

fn draft_span(draft: &mut Draft, of: &Profile, span: Span, keeps_starts: bool) {
    draft.add(span.start, span.end, keeps_starts && of.is_start(span));
}
