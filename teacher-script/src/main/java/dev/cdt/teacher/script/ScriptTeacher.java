package dev.cdt.teacher.script;

import dev.cdt.api.InputException;
import dev.cdt.api.data.Column;
import dev.cdt.api.data.Study;
import dev.cdt.api.data.Table;
import dev.cdt.api.spi.Capability;
import dev.cdt.api.spi.Context;
import dev.cdt.api.spi.Model;
import dev.cdt.api.spi.Option;
import dev.cdt.api.spi.Teacher;
import dev.cdt.learn.encoding.Encoding;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Set;
import java.util.function.UnaryOperator;

/** A Python or R file that defines fit and predict. It is trusted code. */
public final class ScriptTeacher implements Teacher {
    private static final Option<String> FILE = Option.text("file", "", "The .py or .R file; --script sets it");
    private static final Option<Integer> SECONDS =
            Option.integer("seconds", 3600, 1, Integer.MAX_VALUE, "Time limit for one fit with its predictions");
    private static final Option<Boolean> NUMERIC = Option.flag(
            "numeric", false, "Hand it only numbers: categories as 0/1 columns, and gaps filled and marked");
    private static final Option<Boolean> ECHO = Option.flag("echo", false, "Show what it prints, on standard error");

    public ScriptTeacher() {}

    @Override
    public String id() {
        return "script";
    }

    @Override
    public String description() {
        return "A teacher of your own, in Python or R";
    }

    @Override
    public List<Option<?>> options() {
        return List.of(FILE, Language.PYTHON.program(), Language.R.program(), SECONDS, NUMERIC, ECHO);
    }

    /** A script that does not ask for the weights of weighted rows is refused when it is loaded. */
    @Override
    public Set<Capability> capabilities() {
        return Set.of(Capability.MISSING_VALUES, Capability.CATEGORIES, Capability.WEIGHTS);
    }

    @Override
    public boolean isConfigured(Context context) {
        return !context.get(FILE).isEmpty();
    }

    /** Nothing shows beforehand whether a script does. */
    @Override
    public boolean classifies() {
        return true;
    }

    /**
     * The script's fit runs when predictions are asked for, which the engine does once. So no model outlives its
     * exchange, and an interpreter is free for any other fit as soon as it has answered.
     */
    @Override
    public Model fit(Study study, Context context) {
        Path file = file(context);
        context.note("sha256", sha256(file));
        Language language = Language.of(file);
        UnaryOperator<Table> encode = encoding(study.covariates(), context);
        return covariates -> {
            Request request = new Request(
                    file, study.withCovariates(encode.apply(study.covariates())), context, encode.apply(covariates));
            try {
                Reply reply = context.resources()
                        .get(Interpreters.class, Interpreters::new)
                        .with(
                                language,
                                context.get(language.program()),
                                file,
                                interpreter -> interpreter.ask(
                                        request, context.workers(), context.get(SECONDS), context.get(ECHO)));
                reply.warnings().forEach(warning -> context.warn(file + " warns: " + warning));
                context.note("interpreter", reply.version());
                return checked(reply.predictions(), covariates.rowCount());
            } catch (ScriptFailure e) {
                throw new InputException(file + " " + e.getMessage(), e);
            }
        };
    }

    private static Path file(Context context) {
        if (context.get(FILE).isEmpty()) {
            throw new InputException("No script is named. Give --script a .py or .R file.");
        }
        return Path.of(context.get(FILE));
    }

    private static String sha256(Path file) {
        try {
            return HexFormat.of().formatHex(MessageDigest.getInstance("SHA-256").digest(Files.readAllBytes(file)));
        } catch (IOException e) {
            throw new InputException(file + " is not a file that can be read. Check the path given to --script.", e);
        } catch (NoSuchAlgorithmException e) {
            throw new IllegalStateException("Every Java platform has SHA-256.", e);
        }
    }

    private static UnaryOperator<Table> encoding(Table training, Context context) {
        if (!context.get(NUMERIC)) {
            return table -> table;
        }
        Encoding encoding = Encoding.numeric(training);
        for (String column : encoding.pooledColumns()) {
            context.warn("As 0/1 columns, only the 50 most frequent categories in \"" + column + "\" are told apart.");
        }
        return table -> Table.of(encoding.apply(table).columns().stream()
                .map(column -> Column.numeric(column.name(), column.toArray()))
                .toList());
    }

    private static double[] checked(double[] predictions, int rows) {
        if (predictions.length != rows) {
            throw new ScriptFailure("returned " + predictions.length + " predictions for " + rows
                    + " rows. Its predict must give one for each row.");
        }
        double[] bad = Arrays.stream(predictions)
                .filter(value -> !Double.isFinite(value))
                .toArray();
        if (bad.length > 0) {
            throw new ScriptFailure("returned " + bad[0] + " for " + bad.length + " of " + rows
                    + " rows. Its predict must give a finite number for each, even where a covariate is missing.");
        }
        return predictions;
    }
}
