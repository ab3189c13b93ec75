package dev.cdt.teacher.script;

/** What went wrong with a script, as the rest of a sentence that starts with its name. */
final class ScriptFailure extends RuntimeException {
    private static final long serialVersionUID = 1;

    ScriptFailure(String message) {
        super(message);
    }
}
