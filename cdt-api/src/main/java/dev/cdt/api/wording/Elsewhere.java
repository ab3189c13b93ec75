package dev.cdt.api.wording;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.Optional;
import java.util.Properties;

/** Where to get a plugin that is not installed. A front end lists the ones that its distributions may leave out. */
public final class Elsewhere {
    private static final String LIST = "META-INF/cdt/elsewhere.properties";

    private Elsewhere() {}

    /** Sentences that say what to add, if the id is listed. */
    public static Optional<String> remedy(String id) {
        Properties listed = new Properties();
        try (InputStream in = Elsewhere.class.getClassLoader().getResourceAsStream(LIST)) {
            if (in != null) {
                listed.load(in);
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return Optional.ofNullable(listed.getProperty(Copies.original(id)))
                .map(module -> "This distribution lacks \"" + id + "\". " + listed.getProperty(module));
    }
}
