package dev.cdt.io.value;

/** The order of day, month and year in a date written in digits. */
public enum DateOrder {
    DMY,
    MDY,
    YMD
}
