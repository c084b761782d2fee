//! Bytes that the page holds but never reads: a large file, or a run's packed samples.
//!
//! In a browser they stay in JavaScript's memory, since copying a large file would stall the page.
//! Two values are `==` only if they are the same bytes in memory, which is quick to tell.

#[cfg(feature = "web")]
pub(crate) use in_browser::Bytes;
#[cfg(not(feature = "web"))]
pub(crate) use native::Bytes;

#[cfg(feature = "web")]
mod in_browser {
    use js_sys::Uint8Array;
    use wasm_bindgen::prelude::*;

    #[wasm_bindgen(js_namespace = annealab)]
    extern "C" {
        #[wasm_bindgen(js_name = areEqual)]
        fn are_equal(bytes: &Uint8Array, other: &Uint8Array) -> bool;
    }

    #[derive(Clone)]
    pub(crate) struct Bytes(pub Uint8Array);

    impl PartialEq for Bytes {
        fn eq(&self, other: &Self) -> bool {
            js_sys::Object::is(&self.0, &other.0)
        }
    }

    impl Bytes {
        pub fn as_js(&self) -> &Uint8Array {
            &self.0
        }

        pub fn has_same_content(&self, other: &Self) -> bool {
            are_equal(&self.0, &other.0)
        }
    }
}

#[cfg(not(feature = "web"))]
mod native {
    use std::rc::Rc;

    #[derive(Clone)]
    pub(crate) struct Bytes(pub Rc<[u8]>);

    impl PartialEq for Bytes {
        fn eq(&self, other: &Self) -> bool {
            Rc::ptr_eq(&self.0, &other.0)
        }
    }

    impl Bytes {
        pub fn has_same_content(&self, other: &Self) -> bool {
            self.0 == other.0
        }
    }
}
