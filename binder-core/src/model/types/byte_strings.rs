//! The lists of `u8` that an upload or a byte string fills as a whole.

use std::rc::Rc;
use std::sync::Arc;

use crate::model::{Shape, Slot};

type PutBytes = fn(Vec<u8>, &mut dyn Slot);

impl Shape {
    /// What makes this type from bytes, if it is a list of them.
    pub(crate) fn put_bytes(&self) -> Option<PutBytes> {
        (self.if_is::<Vec<u8>>())
            .or_else(|| self.if_is::<Box<[u8]>>())
            .or_else(|| self.if_is::<Arc<[u8]>>())
            .or_else(|| self.if_is::<Rc<[u8]>>())
            .or_else(|| self.put_text_bytes())
    }

    /// The same, for the types that also take a text as its UTF-8, as they do with serde.
    #[cfg(feature = "bytes")]
    #[inline]
    pub(crate) fn put_text_bytes(&self) -> Option<PutBytes> {
        let put_mut: PutBytes = |all, out| out.put(bytes::BytesMut::from(&all[..]));
        self.if_is::<bytes::Bytes>().or_else(|| self.is::<bytes::BytesMut>().then_some(put_mut))
    }

    #[cfg(not(feature = "bytes"))]
    #[expect(clippy::unused_self, reason = "it stands in for the method above")]
    #[inline]
    pub(crate) fn put_text_bytes(&self) -> Option<PutBytes> {
        None
    }

    fn if_is<T: From<Vec<u8>> + 'static>(&self) -> Option<PutBytes> {
        self.is::<T>().then_some(|bytes, out| out.put(T::from(bytes)))
    }
}
