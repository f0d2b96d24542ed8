//! The perilune and perilunec programs.
