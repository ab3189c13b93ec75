package dev.cdt.io.source;

/** What is known of a file's decimal mark. It settles whether 1,234 and 1.234 are about one or about a thousand. */
public enum DecimalMark {
    POINT,
    COMMA,
    /** Nothing has shown it yet, but the format makes 1.234 a decimal. */
    PROBABLY_POINT,
    UNKNOWN
}
