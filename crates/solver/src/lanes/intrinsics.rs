//! The one way in which the instruction sets call their intrinsics.

/// Calls intrinsics that touch no memory.
macro_rules! detected {
    ($call:expr) => {{
        // SAFETY: the vector type is private to its module, which hands it to a job only after
        // detecting the instruction set.
        unsafe { $call }
    }};
}

/// Implements methods, each as one intrinsic that takes the wrapped values in the same order.
macro_rules! methods {
    ($($method:ident($($argument:ident),*) = $intrinsic:ident;)*) => {$(
        #[inline(always)]
        fn $method(self $(, $argument: Self)*) -> Self {
            Self(detected!($intrinsic(self.0 $(, $argument.0)*)))
        }
    )*};
}

/// The same for operators.
macro_rules! operators {
    ($type:ident: $($trait:ident $method:ident $intrinsic:ident),*) => {$(
        impl std::ops::$trait for $type {
            type Output = Self;
            methods! { $method(other) = $intrinsic; }
        }
    )*};
}

pub(super) use {detected, methods, operators};
