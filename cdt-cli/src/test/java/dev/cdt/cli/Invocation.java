package dev.cdt.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.cdt.testsupport.Prerequisites;
import java.io.IOException;
import java.io.InputStream;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Path;
import java.util.stream.Stream;

/** One run of the command in this JVM. */
record Invocation(int status, String out, String err) {
    static final Path EXAMPLE = Prerequisites.root().resolve("examples/data/simulated-trial.csv");

    /** Runs {@code cdt fit}. The flags are split at spaces; {@code more} are taken whole. */
    static Invocation fit(Path file, String flags, String... more) {
        return of(
                false,
                Stream.of(Stream.of("fit", file.toString()), Stream.of(flags.split(" ")), Stream.of(more))
                        .flatMap(words -> words)
                        .toArray(String[]::new));
    }

    static Invocation of(boolean terminal, String... args) {
        StringWriter out = new StringWriter();
        StringWriter err = new StringWriter();
        Console console =
                new Console(InputStream.nullInputStream(), new PrintWriter(out), new PrintWriter(err), terminal);
        return new Invocation(Main.run(console, args), out.toString(), err.toString());
    }

    JsonNode json() throws IOException {
        assertThat(status).as(err).isZero();
        return new ObjectMapper().readTree(out);
    }
}
