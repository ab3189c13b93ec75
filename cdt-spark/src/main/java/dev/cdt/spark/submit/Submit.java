package dev.cdt.spark.submit;

import dev.cdt.cli.Console;
import dev.cdt.cli.Main;
import dev.cdt.spark.jobs.SparkVersion;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.Supplier;

/** The jar's main class: the commands of cdt that run under spark-submit. It exits as cdt does. */
public final class Submit {
    private Submit() {}

    public static void main(String[] args) {
        int status = run(Main.standardConsole(), args);
        // A cluster manager takes any call to exit as a failure.
        if (status != 0) {
            System.exit(status);
        }
    }

    static int run(Console console, String... args) {
        Map<String, Supplier<Object>> commands = new LinkedHashMap<>();
        commands.put("fit", () -> new FitCommand(console));
        commands.put("estimate", () -> EstimateCommand.create(console));
        commands.put("sim", () -> SimCommand.create(console));
        commands.put("benchmark", () -> new BenchmarkCommand(console));
        return Main.run(
                () -> {
                    SparkVersion.require();
                    return Main.commandLine(commands, console, args);
                },
                console,
                args);
    }
}
