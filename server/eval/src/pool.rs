//! Numbered items whose numbers are used again. Unlike in a slab, a free place holds a default
//! item, so the hot loop and the collector can treat the whole as a plain slice.

use std::ops::{Deref, DerefMut};

#[derive(Default)]
pub(crate) struct Pool<T> {
    items: Vec<T>,
    free: Vec<u32>,
}

impl<T: Default> Pool<T> {
    pub fn add(&mut self, item: T) -> u32 {
        let index = self.free.pop().unwrap_or_else(|| {
            self.items.push(T::default());
            self.items.len() as u32 - 1
        });
        self.items[index as usize] = item;
        index
    }

    pub fn remove(&mut self, index: u32) {
        self.items[index as usize] = T::default();
        self.free.push(index);
    }
}

impl<T> Deref for Pool<T> {
    type Target = [T];

    #[inline(always)]
    fn deref(&self) -> &[T] {
        &self.items
    }
}

impl<T> DerefMut for Pool<T> {
    #[inline(always)]
    fn deref_mut(&mut self) -> &mut [T] {
        &mut self.items
    }
}
