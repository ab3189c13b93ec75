package dev.cdt.api;

import java.util.Collection;

/**
 * The data or options cannot be analysed as given, and the user can mend that. The message names the thing, the cause
 * and the remedy. The command line prints it and exits with 2.
 */
public class InputException extends RuntimeException {
    private static final long serialVersionUID = 1;

    public InputException(String message) {
        super(message);
    }

    public InputException(String message, Throwable cause) {
        super(message, cause);
    }

    /**
     * The error for a name that is not among the known ones. It suggests the nearest and lists the rest.
     *
     * @param kind what was looked for, in the singular and lower case: {@code "column"}
     */
    public static InputException unknown(String kind, String name, Collection<String> known) {
        return new InputException(Spelling.unknown(kind, name, known));
    }
}
