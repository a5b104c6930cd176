//! The hashes behind `Hashtbl` and `Random`. They are OCaml's, since programs can see them.

use smallvec::SmallVec;

use super::format::untyped_int;
use super::{ConstructorId, Fault, Kind, Origin, Shape, Value, World, int, primitives};

primitives! {
    "hash" (world, meaningful, total, seed, value) => {
        let total = usize::try_from(int(total)?).map_or(MAX_VISITED, |it| it.min(MAX_VISITED));
        let murmur = Murmur(int(seed)? as u32);
        Ok(Value::int(hash(world, murmur, int(meaningful)?, total, value)?.into()))
    },
    "md5" (world, text) => {
        let digest = md5::compute(world.scanned(text)?);
        world.new_string(&digest.0)
    },
}

const MAX_VISITED: usize = 256;

/// Goes breadth first through at most `total` values, and stops after `meaningful` leaves.
fn hash(
    world: &mut World,
    mut murmur: Murmur,
    mut meaningful: i64,
    total: usize,
    root: Value,
) -> Result<u32, Fault> {
    let (mut queue, mut next) = (SmallVec::<[Value; 16]>::from_slice(&[root]), 0);
    while let Some(value) = queue.get(next).copied().filter(|_| meaningful > 0) {
        next += 1;
        world.meter.spend(1)?;
        if let Some(number) = untyped_int(world, value) {
            let tagged = number << 1 | 1;
            murmur.mix((tagged >> 32 ^ tagged >> 63 ^ tagged) as u32);
        } else if let Some(number) = world.heap.as_float(value) {
            murmur.mix_float(number);
        } else if world.heap.has_shape(value, Shape::STRING) {
            murmur.mix_bytes(world.scanned(value)?);
        } else if is_flat_floats(world, value) {
            let fields = world.heap.fields(value).iter().take(MAX_VISITED.min(meaningful as usize));
            meaningful -= fields.len() as i64;
            fields.filter_map(|it| world.heap.as_float(*it)).for_each(|it| murmur.mix_float(it));
            continue;
        } else {
            if let Some(tag) = block_tag(world, value) {
                let fields = world.heap.fields(value);
                murmur.mix((fields.len() << 10 | tag) as u32);
                queue.extend(fields.iter().copied().take(total.saturating_sub(queue.len())));
            }
            continue;
        }
        meaningful -= 1;
    }
    Ok(murmur.finish() & 0x3fff_ffff)
}

/// OCaml stores the floats of such an array or record in place, and hashes them without a header.
fn is_flat_floats(world: &World, value: Value) -> bool {
    let is_float = |field: &Value| world.heap.has_shape(*field, Shape::FLOAT);
    let fields = world.heap.fields(value);
    match world.heap.shape(value) {
        Some(Shape::ARRAY) => fields.first().is_some_and(is_float),
        Some(Shape::REF) | None => false,
        Some(shape) => shape.is(Kind::Record) && fields.iter().all(is_float),
    }
}

/// None for a function or a lazy value, whose hash in OCaml depends on an address.
fn block_tag(world: &World, value: Value) -> Option<usize> {
    let shape = world.heap.shape(value)?;
    match shape.kind() {
        Kind::Tuple | Kind::Record | Kind::Array => Some(0),
        Kind::Constructor => match world.shapes.constructor(ConstructorId(shape.tag())).origin {
            Origin::Variant(tag) => Some(tag),
            _ => Some(0),
        },
        _ => None,
    }
}

/// The state of the 32-bit MurmurHash3.
struct Murmur(u32);

impl Murmur {
    fn mix(&mut self, word: u32) {
        let word = word.wrapping_mul(0xcc9e_2d51).rotate_left(15).wrapping_mul(0x1b87_3593);
        self.0 = (self.0 ^ word).rotate_left(13).wrapping_mul(5).wrapping_add(0xe654_6b64);
    }

    /// Floats that `compare` finds equal must hash alike: both zeros, and all NaNs.
    fn mix_float(&mut self, number: f64) {
        let bits = if number.is_nan() { 0x7ff0_0000_0000_0001 } else { (number + 0.0).to_bits() };
        self.mix(bits as u32);
        self.mix((bits >> 32) as u32);
    }

    fn mix_bytes(&mut self, bytes: &[u8]) {
        for chunk in bytes.chunks(4) {
            self.mix(chunk.iter().rev().fold(0, |word, byte| word << 8 | u32::from(*byte)));
        }
        self.0 ^= bytes.len() as u32;
    }

    fn finish(self) -> u32 {
        let hash = (self.0 ^ self.0 >> 16).wrapping_mul(0x85eb_ca6b);
        let hash = (hash ^ hash >> 13).wrapping_mul(0xc2b2_ae35);
        hash ^ hash >> 16
    }
}
