package dev.cdt.engine.plugin;

import com.google.common.base.Throwables;
import dev.cdt.api.InputException;

/**
 * Something that was not loaded.
 *
 * @param reason whole sentences, with the cause and the remedy
 */
record Problem(String source, String reason) {
    static Problem of(String source, Throwable thrown) {
        return new Problem(source, explain(thrown));
    }

    public String message() {
        return "Could not load " + source + ". " + reason;
    }

    static String missingClass(String name) {
        return name.startsWith(PluginLoader.API_PREFIX)
                ? newerApi("uses " + name)
                : "It needs the class " + name + ", which is missing. A plugin sees only the JDK, the API and its own"
                        + " jars: put it in a folder of its own, with the libraries it needs.";
    }

    static String newerApi(String evidence) {
        return "It was built for a newer API: it " + evidence + ", which this cdt lacks. Upgrade cdt, or rebuild the"
                + " plugin against this release.";
    }

    private static String explain(Throwable thrown) {
        if (thrown instanceof InputException) {
            return String.valueOf(thrown.getMessage());
        }

        for (Throwable cause : Throwables.getCausalChain(thrown)) {
            if (cause instanceof UnsupportedClassVersionError
                    || String.valueOf(cause.getMessage()).startsWith("Unsupported major.minor version")) {
                return "It was compiled for a newer Java than "
                        + Runtime.version().feature()
                        + ". Run cdt on that Java, or compile the plugin with --release 17.";
            }
        }
        Throwable root = Throwables.getRootCause(thrown);
        if (root instanceof ClassNotFoundException) {
            return missingClass(String.valueOf(root.getMessage()));
        }
        return "It failed with " + root + ". Remove it, or report this to its author.";
    }
}
