package dev.cdt.teacher.script;

import dev.cdt.api.InputException;
import dev.cdt.api.spi.Option;
import java.io.File;
import java.nio.file.Path;
import java.util.Locale;

/**
 * A language that scripts are written in.
 *
 * @param bridge the resource that the interpreter runs, to answer requests
 * @param program the option that names the interpreter
 */
record Language(String name, String bridge, Option<String> program) {
    static final Language PYTHON = new Language(
            "Python",
            "bridge.py",
            Option.text(
                    "python", File.separatorChar == '/' ? "python3" : "python", "The Python to run; it needs pandas"));
    static final Language R = new Language("R", "bridge.R", Option.text("rscript", "Rscript", "The Rscript to run"));

    static Language of(Path script) {
        String name = script.toString().toLowerCase(Locale.ROOT);
        if (!name.endsWith(".py") && !name.endsWith(".r")) {
            throw new InputException(script + " ends in neither .py nor .R, which tell its language. Rename it.");
        }
        return name.endsWith(".py") ? PYTHON : R;
    }

    String remedy() {
        return "To choose the " + name + " that runs it, add --set script." + program.name() + "=PATH.";
    }
}
