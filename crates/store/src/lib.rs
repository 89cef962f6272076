//! Every SQL statement of pellsweep.
