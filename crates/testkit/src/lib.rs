//! Throwaway servers and processes for pellsweep's tests.
